//! `--template`.

use super::*;

#[test]
fn only_the_statements_of_changed_markers_change() {
    let scratch = with_channel();
    let template = scratch.read("channel.cfg").replace('\n', "\r\n");
    scratch.write("channel.cfg", &template);
    scratch.write(
        "a.yaml",
        "boco: 1\nunits: SI\nfamilies:\n  floor: {type: BCWallViscousIsothermal, dirichlet: {Temperature: 280}}\n  \
         middle: BCWallInviscid\n  outlet: BCOutflow\n",
    );
    scratch
        .boco(&["convert", "a.yaml", "b.cfg", "--template", "channel.cfg"])
        .succeeds()
        .says("stay: inlet, heater");
    let expected = template
        .replace("MARKER_HEATFLUX= ( floor, 0.0 )\r\n", "")
        .replace("( heater, 350.0 )  % K", "( heater, 350.0, floor, 280.0 )  % K")
        .replace("MARKER_SYM= ( middle )", "MARKER_EULER= ( middle )");
    assert_eq!(scratch.read("b.cfg"), expected);
}

#[test]
fn a_nondimensional_case_is_scaled_by_the_templates_free_stream() {
    let scratch = with_channel();
    scratch.write("t.cfg", scratch.read("channel.cfg").replace("TEMPERATURE= 300.0", "TEMPERATURE= 250.0"));
    let deck = sample("cfl3d/plate.inp");
    scratch
        .boco(&["convert", &deck, "b.cfg", "--template", "t.cfg", "--write-mesh"])
        .succeeds()
        .says("Temperature 250.0 against 300.0");
    let config = scratch.read("b.cfg");
    assert_numbers(&config, "MARKER_INLET", &[1.008 * 250.0, 1.02828e5, 1.0, 0.0, 0.0]);
    assert_eq!(words(&config, "MARKER_OUTLET"), ["outflow", "100000.0"]);
    assert_eq!(words(&config, "MESH_FILENAME"), ["b.su2"]);
}

#[test]
fn an_euler_template_gets_no_open_wall() {
    let scratch = Scratch::new();
    scratch.write("t.cfg", "SOLVER= EULER\nMARKER_FAR= ( far )");
    scratch.write("a.yaml", "boco: 1\nfamilies: {wing: BCWallViscous}\n");
    scratch.boco(&["convert", "a.yaml", "b.cfg", "--template", "t.cfg"]).succeeds().says("the wall slips");
    assert_eq!(scratch.read("b.cfg"), "SOLVER= EULER\nMARKER_FAR= ( far )\nMARKER_EULER= ( wing )\n");
}

#[test]
fn a_zone_file_overrides_what_it_inherits() {
    let scratch = Scratch::new();
    scratch.write(
        "t/main.cfg",
        "SOLVER= NAVIER_STOKES\nMULTIZONE= YES\nCONFIG_LIST= ( a.cfg, b.cfg )\nMARKER_SYM= ( side )\n",
    );
    scratch.write("t/a.cfg", "MARKER_SYM= ( lid ) % top\n");
    scratch.write("t/b.cfg", "ITER= 1\n");
    scratch.write("a.yaml", "boco: 1\nfamilies: {lid: BCFarfield}\n");
    scratch.boco(&["convert", "a.yaml", "out/main.cfg", "--template", "t/main.cfg"]).succeeds();
    assert_eq!(scratch.read("out/main.cfg"), scratch.read("t/main.cfg"));
    assert_eq!(scratch.read("out/a.cfg"), "MARKER_SYM= NONE % top\nMARKER_FAR= ( lid )\n");
    assert_eq!(scratch.read("out/b.cfg"), "ITER= 1\n");
}

#[test]
fn a_boundary_with_only_a_name_keeps_the_templates_condition() {
    let scratch = with_channel();
    scratch.write("a.yaml", "boco: 1\nfamilies: {inlet: UserDefined}\n");
    let run =
        scratch.boco(&["convert", "a.yaml", "b.cfg", "--mesh", "channel.su2", "--template", "channel.cfg"]);
    run.succeeds().says("keeps the template's condition");
    assert_eq!(scratch.read("b.cfg"), scratch.read("channel.cfg"));
}

#[test]
fn a_wall_that_starts_to_move_leaves_the_free_stream_as_it_is() {
    let scratch = Scratch::new();
    let config = "SOLVER= NAVIER_STOKES\nMACH_NUMBER= 0.2\nREYNOLDS_NUMBER= 1E4\nMACH_MOTION= 0.8\n";
    scratch.write("a.cfg", format!("{config}MARKER_HEATFLUX= ( road, 0 )\n"));
    scratch.write("rules.yaml", "rules:\n  - {select: {name: road}, dirichlet: {VelocityX: 60}}\n");
    scratch.boco(&["convert", "a.cfg", "b.cfg", "--template", "a.cfg", "--map", "rules.yaml"]).succeeds();
    assert_numbers(&scratch.read("b.cfg"), "MACH_MOTION", &[0.2]);
}

#[test]
fn a_renamed_marker_that_no_mesh_confirms_is_warned_of() {
    let scratch = with_channel();
    scratch.write("a.yaml", format!("{AIR}  stove: BCWallInviscid\n"));
    let run = scratch.boco(&["convert", "a.yaml", "out/b.cfg", "--template", "channel.cfg"]).succeeds();
    run.says("no marker `stove`, so it is added");
}
