//! The text files of cgnsUtilities, and CGNS for ADflow.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use crate::support::*;

fn with_duct() -> Scratch {
    let scratch = Scratch::new();
    scratch
        .boco(&["convert", &sample("adflow/duct.info"), "duct.cgns", "--mesh", &sample("adflow/duct.xyz")])
        .succeeds();
    scratch
}

/// A line for each BC of a file: its zone, type, family, range and stored Dirichlet arrays.
fn listing(scratch: &Scratch, file: &str) -> BTreeSet<String> {
    let case = boco::read(scratch.path(file), &Default::default()).unwrap().case;
    let mut lines = BTreeSet::new();
    for (zone, bc) in case.zones().flat_map(|(_, zone)| zone.bcs.iter().map(move |bc| (zone, bc))) {
        let range: Vec<_> =
            bc.points.as_ref().unwrap().range().unwrap().spans().map(|(a, b)| format!("{a} {b}")).collect();
        let arrays = bc.data_sets.iter().flat_map(|set| &set.dirichlet).flat_map(|data| &data.quantities);
        let data: String =
            arrays.map(|array| format!(" {}={:?}", array.name, array.values.reals().unwrap())).collect();
        let (bc_type, family) = (bc.bc_type.word().to_lowercase(), bc.family.as_deref().unwrap_or("default"));
        lines.insert(format!("{} {bc_type} {family} {}{data}", zone.name, range.join(" ")));
    }
    lines
}

/// The table's `A=1 2;B=3` as [`listing`] spells it.
fn arrays(data: &str) -> String {
    let mut arrays: Vec<(String, Vec<f64>)> = Vec::new();
    for word in data.split([' ', ';', ',']).filter(|word| !word.is_empty() && *word != "-") {
        let (name, number) = word.split_once('=').unwrap_or(("", word));
        arrays.extend((!name.is_empty()).then(|| (name.to_owned(), Vec::new())));
        arrays.last_mut().unwrap().1.push(number.parse().unwrap());
    }
    arrays.iter().map(|(name, values)| format!(" {name}={values:?}")).collect()
}

#[test]
fn apply_does_what_cgnsutilities_does() {
    let top = or_skip!(corpus("adflow"));
    let mut expected: BTreeMap<(String, String), BTreeSet<String>> = BTreeMap::new();
    for row in table(&top.join("EXPECTED.tsv")) {
        let line = format!(
            "{} {} {} {}{}",
            row["zone"],
            row["type"],
            row["family"],
            row["i1 i2 j1 j2 k1 k2"],
            arrays(&row["data"])
        );
        expected.entry((row["mesh"].clone(), row["applied"].clone())).or_default().insert(line);
    }
    assert_eq!(expected.len(), 6);
    for ((mesh, applied), lines) in expected {
        let (scratch, mesh, file) = (Scratch::new(), text(&top.join(mesh)), text(&top.join(&applied)));
        if applied == "-" {
            scratch.boco(&["convert", &mesh, "bcs.info", "--strict"]).succeeds();
            scratch.boco(&["convert", "bcs.info", "a.cgns", "--mesh", &mesh]).succeeds();
        } else {
            scratch.boco(&["convert", &mesh, "a.cgns"]).succeeds();
            scratch.boco(&["apply", &file, "a.cgns"]).succeeds();
            scratch.cgnscheck("a.cgns");
            scratch.boco(&["convert", &file, "same", "--template", &file]).succeeds();
            assert_eq!(scratch.read("same"), std::fs::read_to_string(&file).unwrap());
        }
        assert_eq!(listing(&scratch, "a.cgns"), lines, "{mesh} {applied}");
    }
}

#[test]
fn a_bc_file_comes_back_with_or_without_its_grid() {
    let scratch = with_duct();
    let lines: String =
        std::fs::read_to_string(sample("adflow/duct.info")).unwrap().split_inclusive('\n').skip(1).collect();
    scratch.cgnscheck("duct.cgns");
    scratch.boco(&["convert", "duct.cgns", "a.info", "--strict"]).succeeds();
    assert_eq!(scratch.read("a.info"), lines);
    scratch.boco(&["convert", "a.info", "a.yaml"]).succeeds();
    scratch.boco(&["convert", "a.yaml", "b.info", "--strict"]).succeeds();
    assert_eq!(scratch.read("b.info"), lines);
    scratch.strip_natives("duct.cgns", "bare.cgns");
    scratch.boco(&["convert", "bare.cgns", "c.info", "--strict"]).succeeds();
    scratch.boco(&["diff", "a.info", "c.info"]).succeeds();
}

#[test]
fn family_files_rename_and_divide_and_keep_the_condition() {
    let scratch = with_duct();
    scratch.write("hot.yaml", "boco: 1\nunits: SI\nfamilies:\n  side: {type: BCWallViscousIsothermal, dirichlet: {Temperature: 400}}\n");
    scratch.boco(&["apply", "hot.yaml", "duct.cgns"]).succeeds();
    scratch.write("names", "1 jLow flank\n");
    scratch.boco(&["apply", "names", "duct.cgns"]).succeeds();
    scratch.write("patches", "1\nkLow\n1,2,1,3,1,1 front\n2,4,1,3,1,1 back\n");
    scratch.boco(&["apply", "patches", "duct.cgns"]).succeeds();
    let found = listing(&scratch, "duct.cgns");
    for line in [
        "flank 1 4 1 1 1 3 Temperature=[400.0]",
        "front 1 2 1 3 1 1 Temperature=[350.0]",
        "back 2 4 1 3 1 1 Temperature=[350.0]",
    ] {
        assert!(found.contains(&format!("block1 bcwallviscousisothermal {line}")), "{found:?}");
    }
    assert_eq!(found.len(), 7);
    scratch.boco(&["convert", "duct.cgns", "duct.fam"]).succeeds().says("this face has BCs that differ");
    assert!(scratch.read("duct.fam").contains("1 jLow flank\n"));
}

#[test]
fn lines_that_do_not_fit_the_grid_are_errors() {
    let scratch = with_duct();
    for (line, said) in [
        ("2 iLow bcwall w", "only 1 block"),
        ("1 iLow bcwall w S bcwall Dirichlet Temperature 1 2", "has 9 vertices"),
    ] {
        scratch.write("a.info", line);
        scratch.boco(&["apply", "a.info", "duct.cgns"]).exits(1).says(said).says("a.info:1:1");
    }
}

#[test]
fn the_cgns_profile_has_types_values_and_units_on_each_bc() {
    let scratch = with_duct();
    scratch.write(
        "a.yaml",
        "boco: 1\nunits: SI\nfamilies:
  inlet: {type: BCInflowSupersonic, dirichlet: {Pressure: 1 bar, Temperature: 250, VelocityX: 700}}
  outlet: {type: BCOutflow, dirichlet: {Pressure: 10 psi}}
  side: {type: BCWallViscousHeatFlux, neumann: {NormalHeatFlux: 5}}
",
    );
    let run =
        scratch.boco(&["convert", "a.yaml", "b.cgns", "--to", "adflow", "--mesh", "duct.cgns"]).succeeds();
    run.says("not carried: NormalHeatFlux").says("5 exact, 1 approximated");
    scratch.cgnscheck("b.cgns");
    let case = boco::read(scratch.path("b.cgns"), &Default::default()).unwrap().case;
    let bcs = &case.bases[0].zones[0].bcs;
    let types: Vec<_> = bcs.iter().take(3).map(|bc| bc.bc_type.word()).collect();
    assert_eq!(types, ["BCInflowSupersonic", "BCOutflowSubsonic", "BCWallViscousHeatFlux"]);
    let data = |at: usize| bcs[at].data_sets[0].dirichlet.as_ref().unwrap();
    let stored = |at, name| data(at).get(name).unwrap().values.scalar().unwrap();
    assert_close(stored(0, "Density"), 1e5 / (287.058 * 250.0), 1e-12);
    assert_close(stored(1, "Pressure"), 68_947.572_93, 1e-9);
    assert_eq!(stored(0, "VelocityZ"), 0.0);
    assert_eq!(data(1).qualifiers, boco::model::Qualifiers::SI);
}

#[test]
fn a_nondimensional_deck_reaches_adflow_in_si_units() {
    let scratch = Scratch::new();
    let arguments = ["convert", &sample("cfl3d/plate.inp"), "a.cgns", "--to", "adflow"];
    scratch.boco(&arguments).exits(1).says("--ref");
    scratch.boco(&[&arguments[..], &["--ref", "Pressure=1e5"]].concat()).succeeds();
    scratch.cgnscheck("a.cgns");
    let shown = scratch.boco(&["show", "a.cgns", "--json"]).succeeds().json();
    let values = shown["bcs"].as_array().unwrap().iter().flat_map(|bc| bc["values"].as_array().unwrap());
    let total = values
        .filter(|value| value["name"] == "PressureStagnation")
        .map(|value| &value["value"])
        .find_map(Value::as_f64);
    assert_close(total.unwrap(), 102_828.0, 1e-9);
}
