//! `Native#fluent` records, which are written as Fluent's own lists are.
//!
//! On a family: `velocity-inlet (velocity-spec . 2) (vmag . 1.5)`. On the base: `models (energy? . #t) ...`.

use crate::keys::{Keys, Setting, Value};
use crate::models::{Models, VISCOUS};
use crate::scheme::{self, Expr};
use crate::variables::Variables;
use crate::zone_type::ZoneType;

fn entry(key: &str, value: &Value) -> String {
    value
        .atom()
        .map_or_else(|| format!("({key} {})", value.alternatives()), |atom| format!("({key} . {atom})"))
}

pub fn of_setting(zone_type: &ZoneType, live: &Keys) -> String {
    live.iter().fold(zone_type.to_string(), |text, (key, value)| format!("{text} {}", entry(key, value)))
}

pub fn setting(record: &str) -> Option<Setting> {
    let items = scheme::parse(record.as_bytes(), 0).ok()?;
    let (name, entries) = items.split_first()?;
    // The name goes into journals as it is.
    let name = name.word().filter(|name| name.starts_with(|c: char| c.is_ascii_alphabetic()));
    let name = name.filter(|name| name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-'))?;
    Some(Setting { zone_type: ZoneType::named(name), keys: Keys::of(entries, &Variables::default()) })
}

pub fn of_models(models: &Models) -> String {
    let viscous = VISCOUS.into_iter().find(|row| Some(row.0) == models.viscous);
    let entries = [
        ("operating-pressure", models.operating_pressure.map(Value::Number)),
        ("energy?", models.energy.map(Value::Flag)),
        ("viscous", viscous.map(|row| Value::Word(row.1.to_owned()))),
        ("gas?", models.is_gas.map(Value::Flag)),
        ("axisymmetric?", models.is_axisymmetric.then_some(Value::Flag(true))),
        ("moving-zones?", models.has_moving_zones.then_some(Value::Flag(true))),
    ];
    let stated = entries.into_iter().filter_map(|(key, value)| Some(entry(key, &value?)));
    stated.fold("models".to_owned(), |text, entry| format!("{text} {entry}"))
}

pub fn models(record: &str) -> Models {
    let entries = scheme::parse(record.as_bytes(), 0).unwrap_or_default();
    let get =
        |key| entries.iter().find(|entry| entry.head() == Some(key)).and_then(|entry| entry.tail().first());
    let flag = |key| get(key).map(|value| value.word() == Some("#t"));
    Models {
        is_axisymmetric: flag("axisymmetric?") == Some(true),
        operating_pressure: get("operating-pressure").and_then(Expr::number),
        energy: flag("energy?"),
        viscous: VISCOUS
            .into_iter()
            .find(|row| Some(row.1) == get("viscous").and_then(Expr::word))
            .map(|row| row.0),
        is_gas: flag("gas?"),
        has_moving_zones: flag("moving-zones?") == Some(true),
        ..Models::default()
    }
}
