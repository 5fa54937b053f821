//! Configurations for the releases before 7.

use super::*;

const WATER: &str = "PHYSICAL_PROBLEM= NAVIER_STOKES\nREGIME_TYPE= INCOMPRESSIBLE\nFREESTREAM_DENSITY= 998.2\n\
    FREESTREAM_VELOCITY= ( 0.5, 0.0, 0.0 )\nFREESTREAM_VISCOSITY= 8E-4\nMARKER_INLET= ( in, 288, 0.25, 0, 1, 0 )\n\
    MARKER_OUTLET= ( out, 101325 )\nMARKER_HEATFLUX= ( lid, 0, belt, 0 )\nMARKER_OUT_1D= ( out )\n";
const MOTION: &str = "GRID_MOVEMENT= YES\nGRID_MOVEMENT_KIND= MOVING_WALL MOVING_WALL\nMARKER_MOVING= ( belt, lid )\n\
    TRANSLATION_RATE_X = 2 0\nROTATION_RATE_Z = 0 -9\nMOTION_ORIGIN_Y= 0 0.5\n";

fn with_deck(config: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("a.cfg", config);
    scratch
}

fn edited(scratch: &Scratch, rule: &str) -> Run {
    scratch.write("rules.yaml", format!("rules:\n  - {rule}\n"));
    scratch
        .boco(&["convert", "a.cfg", "b.cfg", "--template", "a.cfg", "--map", "rules.yaml", "--force"])
        .succeeds()
}

#[test]
fn an_early_incompressible_case_has_its_own_free_stream_and_kinds() {
    let scratch = with_deck(WATER);
    let found = scratch.boco(&["show", "a.cfg", "--json"]).succeeds().says("are taken as 0").json();
    for (name, expected) in [("Density", 998.2), ("VelocityX", 0.5), ("ViscosityMolecular", 8e-4)] {
        assert_eq!(value(&found["bases"][0]["reference"], name), expected);
    }
    assert_eq!(value(&bc(&found, "in")["values"], "VelocityY"), 0.25);
    assert_eq!(value(&bc(&found, "out")["values"], "PressureGauge"), 0.0);
    edited(&scratch, "{select: {name: in}, dirichlet: {VelocityY: 3}}");
    assert_eq!(scratch.read("b.cfg"), WATER.replace("288, 0.25, 0, 1, 0", "288.0, 3.0, 0.0, 1.0, 0.0"));
    edited(&scratch, "{select: {name: out}, dirichlet: {PressureGauge: 3}}")
        .says("`out` will not act as stated");
}

#[test]
fn walls_move_by_their_components_and_come_home() {
    let scratch = with_deck(&format!("{WATER}{MOTION}"));
    let found = scratch.boco(&["show", "a.cfg", "--json"]).succeeds().json();
    assert_eq!(value(&bc(&found, "belt")["values"], "VelocityX"), 2.0);
    assert_eq!(value(&bc(&found, "lid")["values"], "RotationRateZ"), -9.0);
    assert_eq!(value(&bc(&found, "lid")["values"], "RotationCenterY"), 0.5);
    scratch.boco(&["convert", "a.cfg", "a.cgns", "--strict"]).succeeds();
    scratch.boco(&["convert", "a.cgns", "b.cfg", "--strict"]).succeeds();
    scratch.boco(&["diff", "a.cfg", "b.cfg"]).succeeds();
    assert!(!scratch.read("b.cfg").contains("SURFACE_") && !scratch.read("b.cfg").contains("INC_INLET"));
    scratch.boco(&["convert", "a.cgns", "c.cfg", "--template", "a.cfg"]).succeeds();
    assert_eq!(scratch.read("c.cfg"), scratch.read("a.cfg"));

    scratch.write("a.cfg", format!("{WATER}{}", MOTION.replace("YES", "NO")));
    let found = scratch.boco(&["show", "a.cfg", "--json"]).succeeds().json();
    assert!(named(&bc(&found, "belt")["values"], "VelocityX").is_none());
}

#[test]
fn release_six_has_zones_and_outlets_of_one_kind() {
    let scratch = with_deck("PHYSICAL_PROBLEM= MULTIZONE\nCONFIG_LIST= ( solid.cfg, fluid.cfg )\n");
    scratch.write("solid.cfg", "PHYSICAL_PROBLEM= HEAT_EQUATION_FVM\nMARKER_ISOTHERMAL= ( core, 400 )\n");
    scratch.write("fluid.cfg", format!("{WATER}INC_DENSITY_INIT= 800\n").replace("101325", "20"));
    let found = scratch.boco(&["show", "a.cfg", "--json"]).succeeds().json();
    assert_eq!(value(&found["bases"][0]["reference"], "Density"), 800.0);
    assert_eq!(value(&bc(&found, "out")["values"], "PressureGauge"), 20.0);
    assert_eq!(value(&bc(&found, "core")["values"], "Temperature"), 400.0);
}
