//! Every sample through every exporter, and back through its importer.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use boco::Registry;
use boco::format::{Format, Support};
use boco::model::BcType;
use serde_json::Value;

use crate::manual::assert_current;
use crate::support::{Scratch, root, sample};

/// The formats that hold the whole model.
const LOSSLESS: [&str; 4] = ["cgns", "yaml", "toml", "json"];

/// The decks among the files written, in order. Grids have tests of their own.
fn decks(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let is_deck = |path: &PathBuf| {
        let name = path.file_name().unwrap().to_str().unwrap();
        !["xyz", "p3d", "grid.in", ".su2", ".ugrid", ".cgns", "constant", "system"].iter().any(|end| name.ends_with(end))
    };
    paths.into_iter().filter(is_deck).flat_map(|path| if path.is_dir() { decks(&path) } else { vec![path] }).collect()
}

/// Whether the report owns up to a difference that `boco diff` finds.
fn is_reported(difference: &Value, report: &Value) -> bool {
    let lines = |key: &str| report[key].as_array().unwrap().iter().map(|line| line.as_str().unwrap().to_owned()).collect::<Vec<_>>();
    let place = difference["place"].as_str().unwrap();
    match difference["subject"].as_str().unwrap() {
        "bc" => {
            let names_it = |bc: &&Value| place.contains(bc["name"].as_str().unwrap());
            let is_inexact = report["bcs"].as_array().unwrap().iter().filter(names_it).any(|bc| bc["fidelity"] != "exact");
            let is_noted = lines("notes").iter().any(|note| note.split(": ").next().unwrap().split(", ").any(|name| place.contains(name)));
            is_inexact || is_noted
        }
        _ => !lines("losses").is_empty(),
    }
}

fn there_and_back(input: &str, flags: &[&str], format: &dyn Format, unreported: &mut Vec<String>) -> String {
    let (scratch, name) = (Scratch::new(), format.name());
    scratch.run("cp", &["-R", &sample(""), "samples"]).succeeds();
    let (input, output) = (format!("samples/{input}"), format!("out/{}", format.file_name("case")));
    let convert = |more: &[&str]| scratch.boco(&[&["convert", &input, &output, "--to", name, "--report", "report.json"], flags, more].concat());
    let mut run = convert(if format.exporter().unwrap().writes_mesh() { &["--write-mesh"] } else { &[] });
    if run.stderr.contains("--write-mesh needs a grid") {
        run = convert(&[]);
    }
    let mut text = format!("\n======== {name}\n{}", run.stderr);
    if run.status != Some(0) {
        assert!(run.status == Some(1) && !scratch.path("out").exists() && !LOSSLESS.contains(&name), "{input}{text}");
        return text;
    }
    for deck in decks(&scratch.path("out")).iter().filter(|_| name == "yaml" || !LOSSLESS.contains(&name)) {
        let shown = deck.strip_prefix(scratch.path("out")).unwrap().display();
        write!(text, "-------- {shown}\n{}", fs::read_to_string(deck).unwrap()).unwrap();
    }
    let report: Value = serde_json::from_str(&scratch.read("report.json")).unwrap();
    let compared = scratch.boco(&[&["diff", &input, &output, "--json"], flags].concat());
    assert!(!compared.stdout.is_empty(), "{input} to {name}: {}", compared.stderr);
    for difference in compared.json()["differences"].as_array().unwrap() {
        let [place, what, a, b] = ["place", "what", "a", "b"].map(|key| difference[key].as_str().unwrap());
        let line = format!("{place}: {what}: {a}, then {b}");
        writeln!(text, "-------- read back: {line}").unwrap();
        if LOSSLESS.contains(&name) || !is_reported(difference, &report) {
            unreported.push(format!("{name}: {line}"));
        }
    }
    text
}

fn through_every_exporter(name: &str, input: &str, flags: &[&str]) {
    let mut unreported = Vec::new();
    let texts: String = Registry::default().formats().map(|format| there_and_back(input, flags, format, &mut unreported)).collect();
    assert!(unreported.is_empty(), "{input} changes in silence:\n{}", unreported.join("\n"));
    insta::with_settings!({prepend_module_to_snapshot => false, omit_expression => true}, { insta::assert_snapshot!(name, texts) });
}

macro_rules! samples {
    ($($name:ident: $input:literal $($flag:literal)*;)*) => {
        $(#[test]
        fn $name() {
            through_every_exporter(stringify!($name), $input, &[$(concat!("--ref=", $flag)),*]);
        })*

        #[test]
        fn no_folder_of_samples_is_left_out() {
            for folder in fs::read_dir(sample("")).unwrap().map(|entry| entry.unwrap()).filter(|entry| entry.path().is_dir()) {
                assert!([$(stringify!($name)),*].contains(&folder.file_name().to_str().unwrap()), "{folder:?}");
            }
        }
    };
}

samples! {
    adflow: "adflow/duct.bc" "Mach=0.2" "Pressure=1e5" "Temperature=300";
    cfl3d: "cfl3d/plate.inp" "LengthReference=1m";
    fluent: "fluent/duct.cas";
    fun3d: "fun3d/plate.mapbc" "LengthReference=1m";
    mesher: "mesher/physics.yaml";
    nmf: "nmf/step.nmf" "Mach=0.2" "Pressure=1e5" "Temperature=300" "LengthReference=1m";
    openfoam: "openfoam/duct";
    overflow: "overflow/over.namelist" "LengthReference=1m";
    su2: "su2/channel.cfg";
    text: "text/plate.yaml";
}

#[test]
fn the_table_of_types_is_current() {
    let registry = Registry::default();
    let solvers: Vec<_> = registry.formats().filter(|format| !LOSSLESS.contains(&format.name())).collect();
    let links: String = solvers.iter().map(|format| format!(" [{0}](formats/{0}.md) |", format.name())).collect();
    let mut table = format!("| BC type |{links}\n|---|{}\n", "---|".repeat(solvers.len()));
    for &bc_type in BcType::ALL.iter().filter(|&&bc_type| bc_type != BcType::FamilySpecified) {
        let cell = |format: &&dyn Format| match format.exporter().unwrap().support(bc_type) {
            Support::Exact => " exact |",
            Support::Approximated => " approximated |",
            _ => " none |",
        };
        writeln!(table, "| `{bc_type}` |{}", solvers.iter().map(cell).collect::<String>()).unwrap();
    }
    let path = root().join("docs/formats.md");
    let page = fs::read_to_string(&path).unwrap();
    assert_current(&path, &(page.split("| BC type |").next().unwrap().to_owned() + &table));
}
