//! The worked examples of the SIDS, judged by the CGNS C library.

use super::{assert_same, read};
use crate::support::{Scratch, cgns_bcs, program};

fn converted() -> Scratch {
    let folder = Scratch::new();
    folder.write("sids.yaml", include_str!("sids.yaml"));
    folder.boco(&["convert", "sids.yaml", "sids.cgns", "--strict"]).succeeds().says("6 BCs: 6 exact");
    folder
}

#[test]
fn the_c_library_reads_what_the_standard_states() {
    let folder = converted();
    let checked = folder.run(or_skip!(program("cgnscheck")), &["-w0", "sids.cgns"]).succeeds().stdout;
    // The examples have no grid, which is all that the checker may miss.
    let errors: Vec<_> = checked.lines().filter(|line| line.contains("ERROR")).collect();
    assert_eq!(errors, ["ERROR:no grid coordinates defined"; 3]);
    let listing = folder.run(or_skip!(cgns_bcs()), &["sids.cgns"]).succeeds().stdout.replace('\t', " ");
    for line in [
        "BC Solid first BC1 BCSymmetryPlane - Vertex PointRange 2 1,1,1,1,9,17",
        "BC Solid first BC2 BCWallViscousIsothermal - Vertex PointRange 2 1,1,1,33,1,9",
        "DATA Solid first BC2 BCDataSet1 BCWallViscousIsothermal Dirichlet Temperature 1 273",
        "BC Plane third BC3 BCInflowSubsonic - FaceCenter PointRange 2 1,2,1,6",
        "DATA Plane third BC3 BCDataSet1 BCInflowSubsonic Dirichlet EntropyApprox 1 0.94",
        "DATA Plane third BC3 BCDataSet1 BCInflowSubsonic Dirichlet EnthalpyStagnation 1 2.85",
        "DATA Plane third BC3 BCDataSet1 BCInflowSubsonic Dirichlet VelocityY 5 0.1",
        "BC Solid first BC4 BCOutflow - Vertex PointRange 2 33,1,1,33,9,17",
        "DATA Solid first BC4 BCDataSetSubsonic BCOutflowSubsonic Dirichlet Pressure 1 0.7",
        "BC Plane third BC5 BCFarfield - Vertex PointRange 2 1,9,5,9",
        "DATA Plane third BC5 BCDataSetInflowSubsonic BCInflowSubsonic Dirichlet CharacteristicAcousticPlus 1 2",
        "DATA Plane third BC5 BCDataSetOutflowSubsonic BCOutflowSubsonic Dirichlet CharacteristicAcousticMinus 1 3",
        "DATA Solid second BC2 BCDataSet1 BCWallViscousIsothermal Dirichlet Temperature 1 273",
    ] {
        assert!(listing.contains(line), "{line}\n{listing}");
    }
}

#[test]
fn they_come_back_from_cgns_unchanged() {
    let folder = converted();
    folder.boco(&["convert", "sids.cgns", "back.yaml"]).succeeds();
    let back = read(folder.path("back.yaml"));
    assert_same(&back, &read(folder.path("sids.yaml")), "after CGNS");
    let on_faces = &back.bases[0].zones[1].bcs[0].data_sets[0];
    assert_eq!(on_faces.points.as_ref().unwrap().count(), 256);
    let farfield = &back.bases[1].zones[0].bcs[1];
    assert_eq!((farfield.data_sets.len(), farfield.normal_index.as_deref()), (4, Some(&[0, -1][..])));
}
