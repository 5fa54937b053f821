//! What holds for every conversion: existing files, `--strict`, `--report`, streams and exit statuses.

use std::fs;

use crate::support::{BOCO, Scratch, sample};

fn with_a_deck() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("plate.inp", fs::read(sample("cfl3d/plate.inp")).unwrap());
    scratch
}

#[test]
fn an_existing_output_needs_force_and_an_input_is_never_replaced() {
    let scratch = with_a_deck();
    scratch.write("plate.yaml", "mine");
    scratch.boco(&["convert", "plate.inp", "plate.yaml"]).exits(1).says("--force");
    assert_eq!(scratch.read("plate.yaml"), "mine");
    scratch.boco(&["convert", "plate.inp", "plate.yaml", "--force"]).succeeds();
    scratch.boco(&["convert", "plate.yaml", "./plate.yaml", "--force"]).exits(1).says("replace an input");
    scratch
        .boco(&["convert", "plate.yaml", "plate.inp", "--template", "plate.inp", "--force"])
        .exits(1)
        .says("replace an input");
}

#[test]
fn the_report_names_each_loss_and_strict_writes_nothing() {
    let scratch = with_a_deck();
    scratch.boco(&["convert", "plate.inp", "a.nmf", "--strict"]).exits(1).says("not carried: Temperature");
    assert_eq!(fs::read_dir(scratch.path("")).unwrap().count(), 1);
    scratch
        .boco(&["convert", "plate.inp", "a.nmf", "--report", "a.json"])
        .succeeds()
        .says("7 BCs: 4 exact, 3 approximated");
    let report: serde_json::Value = serde_json::from_str(&scratch.read("a.json")).unwrap();
    assert_eq!(report["counts"], serde_json::json!({"exact": 4, "approximated": 3, "dropped": 0}));
    let outlet = report["bcs"].as_array().unwrap().iter().find(|bc| bc["name"] == "block1/jmax").unwrap();
    assert_eq!(outlet["reasons"], serde_json::json!(["not carried: Pressure"]));
}

#[test]
fn text_goes_through_pipes() {
    let line = format!("'{BOCO}' convert - - --to toml <plate.inp | '{BOCO}' show -");
    with_a_deck().run("sh", &["-c", &line]).succeeds().prints("Temperature 330 K");
}

#[test]
fn a_gzipped_deck_of_any_name_is_told_by_its_content() {
    with_a_deck()
        .run("sh", &["-c", &format!("gzip <plate.inp >'run 7 é' && '{BOCO}' show 'run 7 é'")])
        .succeeds()
        .prints("BCFarfield");
}

#[test]
fn wrong_usage_is_status_two() {
    let scratch = with_a_deck();
    scratch.boco(&["convert", "plate.inp", "a.yaml", "--ref", "Presure=1"]).exits(2).says("Pressure");
    scratch.boco(&["convert", "plate.inp", "a.yaml", "--ref", "Pressure=300K"]).exits(2).says("Pa");
    scratch.boco(&["convert", "plate.inp", "a", "--to", "su3"]).exits(2).says("su2");
    scratch.boco(&["convert", "plate.inp", "a.unknown"]).exits(2).says("--to");
    scratch.boco(&["convert", "plate.inp", "a.yaml", "--write-mesh"]).exits(2).says("does not apply");
    scratch.boco(&["convert", "plate.inp", "-", "--to", "json", "--report", "-"]).exits(2).says("both");
    scratch.boco(&["view", "plate.inp", "-o", "a.png"]).exits(2).says(".html");
    scratch.boco(&["diff", "-", "-"]).exits(2).says("only one");
    scratch.boco(&["convert", "absent.inp", "a.yaml"]).exits(1).says("absent.inp");
}

#[test]
fn a_stream_may_be_gzipped_or_have_a_path() {
    let scratch = with_a_deck();
    let shell = |line: &str| scratch.run("sh", &["-c", &line.replace("boco", &format!("'{BOCO}'"))]);
    for line in ["gzip <plate.inp | boco show -", "cat plate.inp | boco show /dev/stdin"] {
        shell(line).succeeds().prints("Temperature 330 K");
    }
    shell("boco convert plate.inp a.cgns; boco show - <a.cgns")
        .exits(1)
        .says("a CGNS file cannot be read from");
    shell("echo 1 | boco show plate.inp --mesh /dev/stdin")
        .exits(1)
        .says("a grid cannot be read from a pipe");
}

#[test]
fn plain_text_does_not_get_the_name_of_an_archive() {
    let scratch = with_a_deck();
    scratch.boco(&["convert", "plate.inp", "a.yaml.gz"]).exits(1).says("not written gzipped");
    assert!(!scratch.path("a.yaml.gz").exists());
}

#[test]
fn an_output_goes_through_a_link_whose_target_is_not_there_yet() {
    let scratch = Scratch::new();
    scratch.run("ln", &["-s", "real.yaml", "link.yaml"]).succeeds();
    scratch.boco(&["convert", &sample("cfl3d/plate.inp"), "link.yaml", "--force"]).succeeds();
    assert!(scratch.path("link.yaml").is_symlink() && scratch.read("real.yaml").contains("boco: 1"));
}

#[test]
fn a_thousands_mark_is_named() {
    for value in ["101_325", "101 325 Pa", "101'325"] {
        let flag = format!("--ref=Pressure={value}");
        Scratch::new().boco(&["show", &sample("cfl3d/plate.inp"), &flag]).exits(2).says("thousands mark");
    }
}
