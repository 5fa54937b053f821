//! Markers on the sections of a CGNS mesh, and `--write-mesh`.

use super::*;

/// The sample's mesh as CGNS, under BCs that have nothing of the sections' names.
fn with_bcs(bcs: &str) -> Scratch {
    let scratch = with_channel();
    let rest = "      a: {type: BCFarfield, range: '9:12', location: EdgeCenter}\n      b: {type: BCSymmetryPlane, range: '17:20', location: EdgeCenter}\n";
    scratch.write(
        "a.yaml",
        format!("{}dimension: 2\nzones:\n  duct:\n    bcs:\n{rest}{bcs}", AIR.replace("families:\n", "")),
    );
    scratch.boco(&["convert", "a.yaml", "mesh/a.cgns", "--mesh", "channel.su2"]).succeeds();
    scratch
}

#[test]
fn a_bc_over_several_sections_gets_a_marker_for_each() {
    let scratch = with_bcs(
        "      c: {type: BCWallViscousHeatFlux, neumann: {HeatFlowRate: 10}, range: '13:16', location: EdgeCenter}\n",
    );
    scratch
        .boco(&["convert", "mesh/a.cgns", "run/a.cfg"])
        .succeeds()
        .says("shared among its sections by area");
    let config = scratch.read("run/a.cfg");
    assert_eq!(words(&config, "MARKER_FAR"), ["inlet", "outlet"]);
    assert_eq!(words(&config, "MARKER_HEATFLUX"), ["floor", "5.0", "heater", "5.0"]);
    assert_eq!(
        [words(&config, "MESH_FORMAT"), words(&config, "MESH_FILENAME")].concat(),
        ["CGNS", "../mesh/a.cgns"]
    );
    let found = scratch.boco(&["show", "run/a.cfg", "--json"]).succeeds().json();
    assert_eq!(bc(&found, "heater")["patch"]["range"], serde_json::json!([[15], [16]]));
}

#[test]
fn a_section_with_two_conditions_needs_a_new_mesh() {
    let scratch = with_bcs(
        "      c: {type: BCWallInviscid, range: '13:15', location: EdgeCenter}\n      d: {type: BCWallViscous, range: '16', location: EdgeCenter}\n",
    );
    scratch
        .boco(&["convert", "mesh/a.cgns", "a.cfg"])
        .exits(1)
        .says("`heater` holds faces of both `c` and `d`")
        .says("--write-mesh");
    scratch.boco(&["convert", "mesh/a.cgns", "a.cfg", "--write-mesh"]).succeeds();
    assert!(scratch.read("a.su2").contains("MARKER_TAG= c\nMARKER_ELEMS= 3\n"));
    assert_eq!(words(&scratch.read("a.cfg"), "MARKER_EULER"), ["c"]);
}

#[test]
fn a_cfl3d_case_becomes_a_true_2d_case() {
    let scratch = Scratch::new();
    let deck = sample("cfl3d/plate.inp");
    scratch
        .boco(&["convert", &deck, "a.cfg", "--ref", "LengthReference=1m"])
        .succeeds()
        .says("since it is structured");
    scratch
        .boco(&["convert", &deck, "b.cfg", "--ref", "LengthReference=1m", "--write-mesh", "--strict"])
        .succeeds();
    assert!(scratch.read("b.su2").starts_with("NDIME= 2\n"));
    scratch.boco(&["check", "b.cfg", "--strict"]).succeeds();
}

#[test]
fn the_free_stream_turns_with_the_mesh_and_lengths_become_metres() {
    let scratch = Scratch::new();
    scratch.write("a.xyz", "1\n2 2 2\n0 0 4 4 0 0 4 4\n0 -1 0 -1 0 -1 0 -1\n0 0 0 0 2 2 2 2\n");
    scratch.write(
        "a.yaml",
        "boco: 1\nunits: normalized\nreference: {Mach: 0.5, Pressure: 1e5 Pa, Temperature: 300 K, VelocityUnitVectorX: 0.8, \
         VelocityUnitVectorZ: 0.6}\nzones:\n  block1:\n    size: [2, 2, 2]\n    bcs:
      left: {type: BCSymmetryPlane, face: imin}
      right: {type: BCSymmetryPlane, face: imax}
      in: {type: BCInflowSubsonic, face: jmin}
      out: {type: BCOutflow, face: jmax}
      floor: {type: BCWallInviscid, face: kmin}
      top: {type: BCFarfield, face: kmax}
",
    );
    scratch
        .boco(&[
            "convert",
            "a.yaml",
            "a.cfg",
            "--mesh",
            "a.xyz",
            "--write-mesh",
            "--ref",
            "LengthReference=0.5m",
        ])
        .succeeds();
    let config = scratch.read("a.cfg");
    assert_numbers(&config, "AOA", &[0.75f64.atan().to_degrees()]);
    assert_numbers(&config, "MARKER_INLET", &[315.0, 1e5 * 1.05f64.powf(3.5), 0.8, 0.6, 0.0]);
    let script = "import meshio; mesh = meshio.read('a.su2'); print(mesh.points.max(axis=0).tolist(), len(mesh.cells_dict['line']))";
    scratch.run(or_skip!(python()), &["-c", script]).succeeds().prints("[2.0, 1.0] 4");
}

#[test]
fn periodic_markers_become_connectivity_with_donors() {
    let scratch = with_channel();
    let pair = "MARKER_PERIODIC= ( inlet, outlet, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0 )\n";
    scratch.write(
        "a.cfg",
        scratch.read("channel.cfg").replace("MARKER_INLET", "%").replace("MARKER_OUTLET", "%") + pair,
    );
    scratch.boco(&["convert", "a.cfg", "a.cgns"]).succeeds();
    scratch.cgnscheck("a.cgns");
    let loaded = boco::read(scratch.path("a.cgns"), &Default::default()).unwrap();
    let donors = loaded.case.bases[0].zones[0]
        .interfaces
        .iter()
        .map(|found| found.donor_points.as_ref().unwrap().runs());
    assert_eq!(donors.collect::<Vec<_>>(), [[(11, 12)], [(9, 10)]]);
    scratch.strip_natives("a.cgns", "bare.cgns");
    scratch.boco(&["convert", "bare.cgns", "b.cfg", "--strict"]).succeeds();
    assert!(scratch.read("b.cfg").contains(pair));
    scratch.boco(&["diff", "a.cfg", "b.cfg"]).succeeds();
}
