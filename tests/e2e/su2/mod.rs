//! SU2 configurations: reading, writing, templates and meshes.

mod corpus;
mod meshes;
mod reading;
mod releases;
mod templates;
mod writing;

use serde_json::Value;

use crate::support::*;

/// The words of a statement in a configuration that boco wrote.
#[track_caller]
fn words(config: &str, option: &str) -> Vec<String> {
    let joined = config.replace("\\\n", " ");
    let line = joined.lines().find_map(|line| line.strip_prefix(&format!("{option}=")));
    let value = line.unwrap_or_else(|| panic!("no {option} in\n{config}")).split('%').next().unwrap();
    value.split([' ', ',', '(', ')']).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

/// Asserts that the numbers of a statement are these, to nine digits.
#[track_caller]
fn assert_numbers(config: &str, option: &str, expected: &[f64]) {
    let found: Vec<f64> = words(config, option).iter().filter_map(|word| word.parse().ok()).collect();
    assert_eq!(found.len(), expected.len(), "{option}: {found:?}");
    found.iter().zip(expected).for_each(|(&found, &expected)| assert_close(found, expected, 1e-9));
}

/// The row of `boco show --json` for the BC of that family.
#[track_caller]
fn bc<'a>(shown: &'a Value, family: &str) -> &'a Value {
    let found = shown["bcs"].as_array().unwrap().iter().find(|bc| bc["family"] == family);
    found.unwrap_or_else(|| panic!("no BC {family}"))
}

fn named<'a>(values: &'a Value, name: &str) -> Option<&'a Value> {
    values.as_array().unwrap().iter().find(|value| value["name"] == name)
}

#[track_caller]
fn value(values: &Value, name: &str) -> f64 {
    named(values, name).unwrap_or_else(|| panic!("no {name} in {values}"))["value"].as_f64().unwrap()
}

/// A scratch folder with the sample's two files.
fn with_channel() -> Scratch {
    let scratch = Scratch::new();
    for name in ["channel.cfg", "channel.su2"] {
        scratch.write(name, std::fs::read(sample(&format!("su2/{name}"))).unwrap());
    }
    scratch
}

const AIR: &str =
    "boco: 1\nunits: SI\nreference: {Mach: 0.2, Pressure: 100000, Temperature: 300}\nfamilies:\n";
