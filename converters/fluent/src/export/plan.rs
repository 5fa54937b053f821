//! The setting of one zone, from its BC, its record and what the template has.

use boco_format::Transfer;
use boco_model::{Effective, Qualifiers};

use super::depth::{self, Depth};
use super::values::{self, Target};
use crate::keys::{Key, Keys, Setting};
use crate::meaning::Meaning;
use crate::models::Models;
use crate::zone_type::Role;
use crate::{NAME, record};

/// Options that change the meaning of the values, so that they must not outlast them.
const MODIFIERS: [Key; 3] = ["coordinate-system", "frame-of-reference", "roughness-height"];

/// The meaning of a setting, if that is the BC.
fn agreeing(setting: &Setting, bc: &Effective, models: &Models) -> Option<Meaning> {
    let meaning = Meaning::of(setting, models);
    let is_overset = setting.zone_type.role() == Role::Overset;
    let is_sound = meaning.unreadable.is_none()
        && setting.zone_type.role().is_boundary()
        && is_overset == bc.is_overset();
    (is_sound && bc.agrees_with(&meaning.condition, Qualifiers::SI)).then_some(meaning)
}

/// The setting that a zone is to have. None if the BC is refused.
pub fn plan(transfer: &mut Transfer, target: Target) -> Option<Setting> {
    let Target { models, current, .. } = target;
    let bc = transfer.bc();
    let recorded = bc.native(NAME).and_then(record::setting);
    // Equal numbers are no equal conditions in another frame, or over another depth.
    let absolute = current.filter(|current| !Meaning::of(current, models).is_relative);
    let is_comparable = target.depth == Depth::Same || !depth::has_rate(transfer);
    let whole =
        [recorded.as_ref(), absolute].into_iter().flatten().filter(|_| is_comparable).find_map(|setting| {
            Some(Setting { zone_type: setting.zone_type.clone(), keys: agreeing(setting, bc, models)?.live })
        });
    let old = current.or(recorded.as_ref());
    let is_whole = whole.is_some();
    let mut setting = match whole {
        Some(setting) => setting,
        None => values::setting(transfer, target, old.map_or(&Keys::default(), |old| &old.keys))?,
    };

    // A zone of the same kind keeps all that the BC does not speak of.
    let old = old.filter(|old| match is_whole {
        true => old.zone_type == setting.zone_type,
        false => old.zone_type.role() == setting.zone_type.role(),
    });
    let mut outcome = setting.clone();
    if let Some(old) = old {
        let live = Meaning::of(old, models).live;
        let has_values = setting.keys.iter().next().is_some();
        for key in MODIFIERS.into_iter().filter(|key| has_values && live.is_on(key)) {
            if setting.keys.get(key).is_none() && current.is_some() {
                setting.keys.put(key, 0.0);
            }
        }
        outcome = Setting { zone_type: old.zone_type.clone(), keys: old.keys.with(&setting.keys) };
    }
    let agreed = agreeing(&outcome, bc, models);
    match (current, &agreed) {
        (Some(_), _) => setting.zone_type = outcome.zone_type.clone(),
        (None, Some(meaning)) => {
            setting = Setting { zone_type: outcome.zone_type.clone(), keys: meaning.live.clone() }
        }
        (None, None) => outcome = setting.clone(),
    }

    let caveats = Meaning::of(&outcome, models).caveats;
    let natives = bc.extras().flat_map(|extras| extras.natives()).filter(|native| native.format == NAME);
    let wanted: Vec<&str> = natives.flat_map(|native| native.caveats).collect();
    if is_whole || agreed.is_some() {
        bc.data.iter().for_each(|datum| transfer.implied(datum.name));
        if recorded.is_some() && wanted.iter().all(|caveat| caveats.iter().any(|kept| kept == caveat)) {
            transfer.use_native(NAME);
        }
    }
    for caveat in caveats.iter().filter(|caveat| current.is_some() && !wanted.contains(&caveat.as_str())) {
        transfer.note(format!("the template's zone keeps {}", caveat.trim_start_matches("not carried: ")));
    }
    Some(setting)
}
