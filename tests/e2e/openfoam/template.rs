//! Writing into the user's own case, and back into the case that a record holds.

use super::foam::Foam;
use super::*;

fn families(scratch: &Scratch, lines: &str) {
    scratch.write("bcs.yaml", format!("boco: 1\nunits: SI\nfamilies:\n{lines}\n"));
}

#[test]
fn only_the_value_changes() {
    let scratch = with_duct();
    families(&scratch, "  inlet: {type: BCInflowSubsonic, dirichlet: {VelocityX: 50, Temperature: 77 F}}");
    scratch.boco(&["convert", "bcs.yaml", "out", "--template", "duct"]).succeeds();
    assert_eq!(changed(&scratch.path("duct"), &scratch.path("out")), ["0/T"]);
    assert_eq!(
        scratch.read("out/0/T"),
        scratch.read("duct/0/T").replace("uniform 300;    //", "uniform 298.15;    //")
    );
}

#[test]
fn a_patch_that_shares_its_entry_changes_alone() {
    let scratch = with_duct();
    replace(
        &scratch,
        "duct/0/T",
        "    wall\n    {\n        type            zeroGradient;",
        "    ceiling\n    {\n        $floor;",
    );
    families(
        &scratch,
        "  floor: {type: BCWallViscousIsothermal, dirichlet: {Temperature: 400, VelocityX: 3}}",
    );
    scratch.boco(&["convert", "bcs.yaml", "out", "--template", "duct"]).succeeds();
    let foam = or_skip!(Foam::find());
    let solution = foam.solve(&scratch, "out", 1);
    assert_eq!([solution.on_patch("T", "floor"), solution.on_patch("T", "ceiling")], [[400.0], [350.0]]);
    assert_eq!(solution.on_patch("U", "floor"), [3.0, 0.0, 0.0]);
}

#[test]
fn a_new_kind_of_boundary_changes_the_mesh_and_every_field() {
    let scratch = with_duct();
    families(
        &scratch,
        "  ceiling: BCSymmetryPlane\n  floor: {type: BCOutflowSubsonic, dirichlet: {Pressure: 101300}}",
    );
    scratch.boco(&["convert", "bcs.yaml", "out", "--template", "duct"]).succeeds();
    assert_eq!(
        changed(&scratch.path("duct"), &scratch.path("out")),
        ["0/T", "0/U", "0/p", "constant/polyMesh/boundary"]
    );
    let foam = or_skip!(Foam::find());
    foam.run(&scratch, "out", &["patchSummary", "-time", "0", "-expand"])
        .succeeds()
        .prints("symmetry\t: ceiling")
        .prints("patch\t: floor");
    assert_eq!(foam.solve(&scratch, "out", 2).on_patch("p", "floor"), [101_300.0]);
}

#[test]
fn a_name_that_the_mesh_lacks_is_an_error() {
    let scratch = with_duct();
    families(&scratch, "  cieling: BCWallInviscid");
    scratch
        .boco(&["convert", "bcs.yaml", "out", "--template", "duct"])
        .exits(1)
        .says("did you mean `ceiling`");
    assert!(!scratch.path("out").exists());
}

#[test]
fn the_standard_data_wins_over_the_records() {
    let scratch = with_duct();
    scratch.boco(&["convert", "duct", "duct.yaml"]).succeeds();
    replace(&scratch, "duct.yaml", "Temperature: 350", "Temperature: 360");
    replace(&scratch, "duct.yaml", "Prandtl: 0.72", "Prandtl: 0.9");
    scratch.boco(&["convert", "duct.yaml", "out", "--to", "openfoam"]).succeeds();
    assert!(scratch.read("out/0/T").contains("uniform 360;"));
    assert!(scratch.read("out/constant/thermophysicalProperties").contains("Pr 0.9;"));
}

#[test]
fn without_a_mesh_the_patch_types_reach_it_through_change_dictionary() {
    let (foam, scratch) = (or_skip!(Foam::find()), with_duct());
    scratch.boco(&["convert", "duct", "duct.yaml"]).succeeds();
    replace(&scratch, "duct.yaml", "BCWallViscousHeatFlux", "BCSymmetryPlane");
    scratch
        .boco(&["convert", "duct.yaml", "out", "--to", "openfoam"])
        .succeeds()
        .says("run changeDictionary -constant");
    foam.run(&scratch, "out", &["blockMesh"]).succeeds();
    foam.run(&scratch, "out", &["changeDictionary", "-constant"]).succeeds();
    foam.solve(&scratch, "out", 2);
}
