//! What a configuration means.

use super::*;

fn shown(config: &str) -> Value {
    let scratch = Scratch::new();
    scratch.write("a.cfg", config);
    scratch.boco(&["show", "a.cfg", "--json"]).succeeds().json()
}

#[test]
fn us_units_become_si_and_come_home() {
    let config = "SOLVER= NAVIER_STOKES\nSYSTEM_MEASUREMENTS= US\nMACH_NUMBER= 0.5\nINIT_OPTION= TD_CONDITIONS\n\
        FREESTREAM_PRESSURE= 2116.216\nFREESTREAM_TEMPERATURE= 518.67\nMARKER_ISOTHERMAL= ( wall, 540 )\n\
        MARKER_SUPERSONIC_INLET= ( jet, 900, 1000, 2000, 0, 0 )\nMARKER_ENGINE_INFLOW= ( fan, 10 )\n\
        ENGINE_INFLOW_TYPE= FAN_FACE_MDOT\n";
    let found = shown(config);
    assert_close(value(&found["bases"][0]["reference"], "Pressure"), 101_325.0, 1e-6);
    assert_close(value(&found["bases"][0]["reference"], "ViscosityMolecular"), 1.7893e-5, 1e-5);
    assert_close(value(&bc(&found, "wall")["values"], "Temperature"), 300.0, 1e-12);
    assert_close(value(&bc(&found, "jet")["values"], "Pressure"), 47_880.258_98, 1e-9);
    assert_close(value(&bc(&found, "jet")["values"], "VelocityX"), 609.6, 1e-12);
    assert_close(value(&bc(&found, "fan")["values"], "MassFlowRate"), 4.535_923_7, 1e-12);

    let scratch = Scratch::new();
    scratch.write("us.cfg", config);
    scratch.write("rules.yaml", "rules:\n  - select: {name: wall}\n    dirichlet: {Temperature: 400 K}\n");
    scratch.boco(&["convert", "us.cfg", "b.cfg", "--map", "rules.yaml", "--strict"]).succeeds();
    assert_numbers(&scratch.read("b.cfg"), "MARKER_ISOTHERMAL", &[720.0]);
}

#[test]
fn the_reynolds_number_sets_the_pressure_and_the_earlier_option_wins() {
    let found = shown(
        "SOLVER= NAVIER_STOKES\nMACH_NUMBER= 2\nREYNOLDS_NUMBER= 1E5\nFREESTREAM_PRESSURE= 5\nAOA= 30\n\
         SIDESLIP_ANGLE= 10\nMARKER_HEATFLUX= ( w, 7 )\nMARKER_SYM= ( w )\n",
    );
    let state = &found["bases"][0]["reference"];
    assert_close(value(state, "Pressure"), 217.462, 5e-6);
    assert_close(value(state, "VelocityY"), 680.594 * 10f64.to_radians().sin(), 5e-6);
    assert_close(value(state, "VelocityZ"), 680.594 * 0.5 * 10f64.to_radians().cos(), 5e-6);
    assert_eq!(bc(&found, "w")["type"], "BCSymmetryPlane");
}

#[test]
fn additions_become_standard_data() {
    let found = shown(
        "SOLVER= INC_RANS\nKIND_TURB_MODEL= SST\nMARKER_HEATFLUX= ( a, 0, b, 0 )\nMARKER_MOVING= ( b, a )\n\
         SURFACE_MOVEMENT= MOVING_WALL, MOVING_WALL\nSURFACE_TRANSLATION_RATE= 0 0 0 2 0 0\n\
         SURFACE_ROTATION_RATE= 0 0 -9 0 0 0\nSURFACE_MOTION_ORIGIN= 0.5 0 0 0 0 0\nWALL_ROUGHNESS= ( a, 1e-4 )\n\
         MARKER_WALL_FUNCTIONS= ( b, STANDARD_WALL_FUNCTION )\nINC_INLET_TYPE= VELOCITY_INLET\n\
         MARKER_INLET= ( in, 300, 10, 3, 4, 0 )\nMARKER_INLET_TURBULENT= ( in, 0.1, 50 )\n",
    );
    for (family, name, expected) in [
        ("a", "VelocityX", 2.0),
        ("a", "RoughnessHeight", 1e-4),
        ("b", "RotationRateZ", -9.0),
        ("b", "RotationCenterX", 0.5),
        ("in", "VelocityY", 8.0),
        ("in", "TurbulenceIntensity", 0.1),
        ("in", "ViscosityEddyRatio", 50.0),
    ] {
        assert_close(value(&bc(&found, family)["values"], name), expected, 1e-12);
    }
    assert_eq!([&bc(&found, "a")["wall_function"], &bc(&found, "b")["wall_function"]], [false, true]);
}

#[test]
fn faults_are_pointed_at() {
    let scratch = Scratch::new();
    for (statement, said) in [
        ("MARKER_OUTLET= ( out, 1000,5 )", "decimal comma"),
        ("MARKER_OUTLET= ( out, 12kPa )", "a.cfg:2:23"),
        ("MARKER_INLET= ( in, 300, 1e5, 1, 0 )", "`in` has too few values"),
        ("MARKER_RIEMANN= ( in, STATIC_PRESURE, 1, 0, 0, 0, 0 )", "did you mean `STATIC_PRESSURE`"),
        ("MARKER_OUTLET= ( out, 10", "cut off"),
        ("MULTIZONE= YES\nCONFIG_LIST= ( gone.cfg )", "`gone.cfg` cannot be read"),
    ] {
        scratch.write("a.cfg", format!("SOLVER= EULER\n{statement}"));
        scratch.boco(&["show", "a.cfg"]).exits(1).says(said);
    }
}

#[test]
fn zones_keep_their_own_conditions_under_one_name() {
    let scratch = with_channel();
    let sides =
        "MARKER_SYM= ( inlet, outlet, middle, floor )\nMESH_FILENAME= channel.su2\nSOLVER= HEAT_EQUATION\n";
    scratch
        .write("main.cfg", "SOLVER= MULTIPHYSICS\nMULTIZONE_MESH= NO\nCONFIG_LIST= ( hot.cfg, cold.cfg )\n");
    scratch.write("hot.cfg", format!("{sides}MARKER_ISOTHERMAL= ( heater, 500 )\n"));
    scratch.write("cold.cfg", format!("{sides}MARKER_ISOTHERMAL= ( heater, 200 )\n"));
    scratch.boco(&["convert", "main.cfg", "a.cgns"]).succeeds();
    scratch.cgnscheck("a.cgns");
    let found = scratch.boco(&["show", "a.cgns", "--json"]).succeeds().json();
    assert_eq!(bc(&found, "cold_heater")["zone"], "cold");
    assert_close(value(&bc(&found, "cold_heater")["values"], "Temperature"), 200.0, 0.0);
    scratch.boco(&["convert", "a.cgns", "b.cfg", "--strict"]).succeeds();
    assert_eq!(words(&scratch.read("b_zone1.cfg"), "MARKER_ISOTHERMAL"), ["heater", "500.0"]);
    assert_eq!(words(&scratch.read("b_zone2.cfg"), "MARKER_ISOTHERMAL"), ["heater", "200.0"]);
}

#[test]
fn a_profile_goes_to_its_vertices_and_back() {
    let scratch = with_channel();
    scratch.write("a.cfg", scratch.read("channel.cfg") + "SPECIFIED_INLET_PROFILE= YES\n");
    let head = "NMARK= 1\nMARKER_TAG= inlet\nNROW=3\nNCOL=7\n# COORD-X\n";
    scratch.write(
        "inlet.dat",
        format!("{head}0 0.1 330 1e5 1 0 1e-5\n0 0 310 1e5 1 0 1e-5\n0 0.05 320 1e5 3 4 1e-5\n"),
    );
    scratch.boco(&["convert", "a.cfg", "a.cgns", "--strict"]).succeeds();
    scratch.cgnscheck("a.cgns");
    scratch.strip_natives("a.cgns", "bare.cgns");
    for (output, extra) in [("b", "--strict"), ("c", "--write-mesh")] {
        scratch.boco(&["convert", "bare.cgns", &format!("{output}.cfg"), extra]).succeeds();
        let rows = scratch.read(&format!("{output}_inlet.dat"));
        assert!(rows.contains("0.0\t0.05\t320.0\t100000.0\t0.6\t0.8\t1.0e-5\n"), "{rows}");
        assert!(rows.contains("0.0\t0.1\t330.0\t"), "{rows}");
    }
    scratch.boco(&["convert", "a.cfg", "same.cfg", "--template", "a.cfg"]).succeeds();
    assert_eq!(scratch.read("same.cfg"), scratch.read("a.cfg"));

    scratch.write("inlet.dat", format!("{head}0 0.1 330 1e5 1 0 1e-5\n0 0 310 1e5 1 0 1e-5\n"));
    scratch.boco(&["show", "a.cfg"]).exits(1).says("cut off");
    scratch
        .write("inlet.dat", format!("{head}0 0.1 330 1e5 1 0 0\n0 0 310 1e5 1 0 0\n0 0.06 320 1e5 1 0 0\n"));
    scratch.boco(&["show", "a.cfg"]).exits(1).says("[0.0, 0.05]");
}

#[test]
fn slips_that_would_change_the_flow_are_pointed_out() {
    let scratch = with_channel();
    let config = scratch.read("channel.cfg");
    let show = |config: String| {
        scratch.write("a.cfg", config);
        scratch.boco(&["show", "a.cfg"])
    };
    show(config.replace("TD_CONDITIONS", "TD_CONDITION")).exits(1).says("INIT_OPTION is one of");
    show(format!("{config}SYSTEM_MEASUREMENTS= USA\n")).exits(1).says("is one of SI, US");
    show(format!("{config}WALL_ROUGHNESS= ( flor, 1e-4 )\n")).succeeds().says("did you mean `floor`?");
    show(format!("{config}FIXED_CL_MODE= YES\n")).succeeds().prints("TARGET_CL");
    scratch.write("rows.dat", "NMARK= 1\nMARKER_TAG= Inlet\nNROW= 1\nNCOL= 7\n0 0 300 1e5 1 0 0\n");
    let profiled = format!("{config}SPECIFIED_INLET_PROFILE= YES\nINLET_FILENAME= rows\n");
    show(profiled.replace("channel.su2", "channel"))
        .succeeds()
        .prints("edges 9:10")
        .says("no rows for `inlet`");
}
