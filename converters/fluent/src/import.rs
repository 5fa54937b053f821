//! From any of Fluent's files to a case of families.

use boco_format::{Binding, Import, Report, Result};
use boco_model::names::{DIRECTION, MACH, PRESSURE, PRESSURE_GAUGE, PRESSURE_STAGNATION_GAUGE, TEMPERATURE};
use boco_model::{
    Base, BcType, Case, Condition, DataGroup, Family, FamilyInterface, InterfaceKind, Qualifiers, Quantity,
    ReferenceState, nearest,
};

use crate::deck::{Deck, Zone};
use crate::input::Input;
use crate::meaning::Meaning;
use crate::scheme::Fault;
use crate::zone_type::{Role, ZoneType};
use crate::{NAME, record, wildcard};

pub fn import(import: &mut Import) -> Result<Case> {
    let input =
        if import.path().is_file() { Input::open(import.path())? } else { Input::Text(import.source()?) };
    let mut deck = Deck::read(&input, &mut import.report)?;
    wildcard::expand(&mut deck.zones, import)?;
    let dimension = deck.models.dimension();
    let mut base = Base::new(Base::DEFAULT_NAME, dimension, dimension);
    base.qualifiers = Qualifiers::SI;
    for zone in
        deck.zones.iter().filter(|zone| !matches!(zone.role(), Role::Fluid | Role::Solid | Role::Interior))
    {
        base.families.push(family(zone, &deck, &mut import.report).map_err(|fault| input.error(fault))?);
    }
    base.reference = reference(&deck, &base.families);
    base.gravity = deck.gravity.map(|gravity| {
        DataGroup::new([Quantity::new("GravityVector", gravity[..dimension.into()].to_vec())])
    });
    base.extras.set_native(NAME, &record::of_models(&deck.models), &deck.caveats);
    let is_gauge =
        |value: &Quantity| [PRESSURE_GAUGE, PRESSURE_STAGNATION_GAUGE].contains(&value.name.as_str());
    let has_gauge = base.families.iter().flat_map(|family| &family.condition).flat_map(values).any(is_gauge);
    if has_gauge && import.given(PRESSURE).is_none() {
        let cure = "--ref Pressure=<Pa> makes them absolute";
        import.report.warn(format!("the file gives no operating pressure, so pressures stay gauge; {cure}"));
    }
    // Fluent ignores the settings of zones that its mesh lacks, and keeps zones that have no faces.
    import.binding = Binding::Tolerant;
    Ok(Case::new(base))
}

fn family(zone: &Zone, deck: &Deck, report: &mut Report) -> Result<Family, Fault> {
    let zone_type = &zone.setting.zone_type;
    let Meaning { condition, live, mut caveats, unreadable, .. } = Meaning::of(&zone.setting, &deck.models);
    if let Some((key, word)) = unreadable {
        let mut entries = zone.section.iter().flat_map(|section| &section.entries);
        let offset = entries.find(|entry| entry.head() == Some(key)).map_or(0, |entry| entry.range.start);
        return Err(Fault::no_number(offset, key, &word));
    }
    if !zone_type.is_known() {
        let near = nearest(zone_type.name(), ZoneType::names());
        let cure = near.map_or(String::new(), |near| format!("; did you mean `{near}`?"));
        report.warn(format!("{}: the zone type `{zone_type}` is not known{cure}", zone.name));
    }
    if zone.role() == Role::MassFlowInlet && condition.bc_type.is_outflow() {
        report.note(format!("{}: the {zone_type} has outward normals, so it is an outflow", zone.name));
    }
    let mut family = Family::new(&zone.name);
    match (&zone.partner, zone.role()) {
        (Some(partner), role) => {
            let kind =
                if role == Role::Interface { InterfaceKind::Abutting } else { InterfaceKind::Abutting1to1 };
            family.interface = Some(FamilyInterface::new(partner, kind, None));
            // A joined family is no BC, so nothing else would tell of these.
            for caveat in caveats.drain(..).filter(|_| role != Role::Interface) {
                report.loss(format!("{}: {caveat}", zone.name));
            }
        }
        // An interface made these faces, and its two sides stand for them.
        (None, Role::Periodic | Role::Shadow) => {}
        (None, role) => {
            family.condition = Some(condition);
            family.extras.set_overset(role == Role::Overset);
        }
    }
    family.extras.set_native(NAME, &record::of_setting(zone_type, &live), &caveats);
    Ok(family)
}

fn values(condition: &Condition) -> impl Iterator<Item = &Quantity> {
    condition.data_sets.iter().flat_map(|set| &set.dirichlet).flat_map(|data| &data.quantities)
}

/// The fluid, at the state of the first far field or else at the operating pressure. Fluent's own reference
/// values only scale its reports, and are often left at their defaults.
fn reference(deck: &Deck, families: &[Family]) -> Option<ReferenceState> {
    let operating = deck.models.operating_pressure.filter(|&pressure| pressure > 0.0);
    let mut state = ReferenceState::new(operating.map(|pressure| Quantity::new(PRESSURE, pressure)));
    let mut conditions = families.iter().flat_map(|family| &family.condition);
    let far_field = conditions.find(|condition| condition.bc_type == BcType::Farfield);
    let is_state = |name: &str| [PRESSURE, TEMPERATURE, MACH].contains(&name) || DIRECTION.contains(&name);
    let of_far_field = far_field.into_iter().flat_map(values).filter(|value| is_state(&value.name));
    of_far_field.chain(&deck.fluid.properties).for_each(|value| state.set(value.clone()));
    (!state.quantities.is_empty()).then_some(state)
}
