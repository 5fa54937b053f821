//! `--write-mesh`, judged by checkMesh and the solvers.

use std::collections::BTreeMap;

use boco::model::boundaries;
use boco_mesh::Geometry;

use super::foam::{Foam, numbers};
use super::*;
use crate::support::{assert_close, corpus, text};

/// The area of each boundary, and the volume that they enclose. The side planes of a 2-D mesh, which are
/// normal to `thin`, become a patch of their own and count for no area.
fn measures(input: &Path, mesh: Option<&Path>, thin: usize) -> (BTreeMap<String, f64>, f64) {
    let mut options = boco::Options::default();
    options.mesh = mesh.map(Path::to_owned);
    let loaded = boco::read(input, &options).unwrap();
    let geometry = Geometry::new(loaded.grid.clone().unwrap());
    let (mut areas, mut flux) = (BTreeMap::new(), 0.0);
    for boundary in boundaries(&loaded.case).list {
        for face in boundary
            .members
            .iter()
            .flat_map(|bc| geometry.of_bc(bc.zone.unwrap().0, bc.bc.unwrap()).unwrap().faces)
        {
            flux -= face.area * (0..3).map(|axis| face.center[axis] * face.normal[axis]).sum::<f64>();
            if face.normal[thin].abs() < 0.5 {
                *areas.entry(boundary.name.clone()).or_default() += face.area;
            }
        }
    }
    (areas, flux / f64::from(loaded.case.bases[0].cell_dimension))
}

/// Converts a case of the corpus, has its mesh checked and measured, and runs it for 20 steps.
fn runs(deck: &str, grid: &str, thin: usize, more: &[&str]) -> Option<foam::Solution> {
    let (foam, scratch, deck, grid) = (Foam::find()?, Scratch::new(), corpus(deck)?, corpus(grid)?);
    let convert =
        ["convert", &text(&deck), "out", "--to", "openfoam", "--write-mesh", "--mesh", &text(&grid)];
    scratch.boco(&[&convert, more].concat()).succeeds();
    let printed = foam.check_mesh(&scratch, "out");
    let ((areas, volume), (new_areas, _)) =
        (measures(&deck, Some(&grid), thin), measures(&scratch.path("out"), None, 2));
    let total = printed.split_once("Total volume = ").unwrap().1.split(". ").next().unwrap();
    assert_close(numbers(total)[0], volume, 1e-6);
    assert!(areas.len() >= 2 && areas.keys().eq(new_areas.keys()), "{areas:?} {new_areas:?}");
    areas.iter().for_each(|(name, area)| assert_close(new_areas[name], *area, 1e-9));
    Some(foam.solve(&scratch, "out", 20))
}

#[test]
fn the_flat_plate_of_cfl3d_runs() {
    let more = ["--ref", "LengthReference=1m", "--ref", "TurbulentSANuTildeRatio=3"];
    let solution =
        or_skip!(runs("cfl3d/nasa/flatplate/grdflat5.inp", "cfl3d/nasa/flatplate/grdflat5.fmt.gz", 1, &more));
    // Mach 0.2 at 460 degrees Rankine.
    let speed = 0.2 * (1.4 * 287.058 * 460.0 / 1.8f64).sqrt();
    assert_close(solution.on_patch("U", "inflow").chunks(3).last().unwrap()[0], speed, 2e-2);
}

#[test]
fn the_c_grid_of_the_rae_2822_runs() {
    let solution = or_skip!(runs(
        "cfl3d/nasa/rae2822/cfl3d.inp",
        "cfl3d/nasa/rae2822/rae10.fmt.gz",
        1,
        &["--ref", "LengthReference=1m"]
    ));
    // The angle of attack has turned from the x-z plane with the mesh.
    let far = solution.on_patch("U", "farfield");
    let middle = &far[far.len() / 6 * 3..];
    assert_close(middle[1].atan2(middle[0]).to_degrees(), 2.72, 1e-3);
}

#[test]
fn the_wedge_of_su2_runs() {
    let solution = or_skip!(runs(
        "su2/cases/wedge_hdf5/inv_wedge_HLLC.cfg",
        "su2/cases/wedge_hdf5/mesh_wedge_inv.cgns",
        2,
        &[]
    ));
    assert_close(solution.on_patch("U", "inlet")[0], 695.429, 1e-5);
}

#[test]
fn cyclic_patches_become_periodic_interfaces_and_come_back() {
    let (foam, scratch) = (or_skip!(Foam::find()), with_duct());
    // A quarter of an annulus about x, open along its length.
    let blocks = "FoamFile { version 2.0; format ascii; class dictionary; object blockMeshDict; }
        vertices ((0 1 0) (1 1 0) (1 2 0) (0 2 0) (0 0 1) (1 0 1) (1 0 2) (0 0 2));
        blocks (hex (0 1 2 3 4 5 6 7) (3 2 4) simpleGrading (1 2 1));
        boundary (
            inlet { type patch; faces ((0 4 7 3)); } outlet { type patch; faces ((1 2 6 5)); }
            floor { type wall; faces ((0 1 5 4)); } ceiling { type wall; faces ((3 7 6 2)); }
            low { type cyclic; neighbourPatch high; faces ((0 3 2 1)); }
            high { type cyclic; neighbourPatch low; faces ((4 7 6 5)); });";
    scratch.write("duct/system/blockMeshDict", blocks);
    foam.run(&scratch, "duct", &["blockMesh"]).succeeds();
    for field in ["U", "p", "T"] {
        replace(
            &scratch,
            &format!("duct/0/{field}"),
            "boundaryField\n{",
            "boundaryField\n{\n#includeEtc \"caseDicts/setConstraintTypes\"",
        );
    }
    replace(&scratch, "duct/0/U", "value           uniform ($speed 0 0)", "value uniform ($speed 5 0)");
    scratch.boco(&["convert", "duct", "duct.cgns"]).succeeds();
    scratch.cgnscheck("duct.cgns");
    let base = &load(scratch.path("duct.cgns")).bases[0];
    let low = base.zones[0].interfaces.iter().find(|interface| interface.name == "low").unwrap();
    assert_close(low.periodic.as_ref().unwrap().motion(base.qualifiers).angle[0].to_degrees(), 90.0, 1e-6);

    let original = foam.solve(&scratch, "duct", 3);
    scratch.boco(&["convert", "duct.cgns", "home", "--to", "openfoam", "--write-mesh"]).succeeds();
    foam.check_mesh(&scratch, "home");
    assert!(foam.solve(&scratch, "home", 3).distance(&original, "U") < 1e-8);
    scratch.strip_natives("duct.cgns", "stripped.cgns");
    scratch.boco(&["convert", "stripped.cgns", "stripped", "--template", "duct", "--write-mesh"]).succeeds();
    assert!(foam.solve(&scratch, "stripped", 3).distance(&original, "U") < 1e-8);
}

#[test]
fn each_side_of_a_wedge_gets_a_patch() {
    let (foam, scratch) = (or_skip!(Foam::find()), Scratch::new());
    scratch.write(
        "wedge.yaml",
        "boco: 1\nunits: SI\nreference: {Mach: 0.1, Pressure: 1e5, Temperature: 300}
families: {sides: BCAxisymmetricWedge}\nzones:\n  b:\n    size: [4, 3, 2]\n    bcs:
      in: {type: BCInflowSubsonic, face: imin}
      out: {type: BCOutflowSubsonic, face: imax}
      axis: {type: BCDegenerateLine, face: jmin}
      pipe: {type: BCWallViscous, face: jmax}
      left: {family: sides, face: kmin}
      right: {family: sides, face: kmax}\n",
    );
    let convert = |out| {
        scratch.boco(&["convert", "wedge.yaml", out, "--to=openfoam", "--mesh=grid.xyz", "--write-mesh"])
    };
    scratch.write("grid.xyz", block([4, 3, 2], |[i, j, k]| [i, j, j * (k - 0.5) * 0.08]));
    assert!(!convert("out").succeeds().says("sides_back and sides_front").stderr.contains("warning"));
    assert!(foam.check_mesh(&scratch, "out").contains("2 geometric (non-empty/wedge) directions"));
    foam.solve(&scratch, "out", 3);

    scratch.write("grid.xyz", block([4, 3, 2], |[i, j, k]| [i, j, j * k * 0.08]));
    convert("askew").succeeds().says("only if a plane of the axes halves it");
    foam.run(&scratch, "askew", &["checkMesh"]).exits(1);
}

#[test]
fn the_faults_of_a_broken_grid_are_reported() {
    let (grid, scratch) = (or_skip!(corpus("cgns/cgns-site/particles_example.cgns")), Scratch::new());
    scratch.write("slip.yaml", "rules: [{select: {name: '*'}, type: BCWallInviscid}]");
    let state = ["--ref=Mach=0.3", "--ref=Pressure=1e5", "--ref=Temperature=300", "--ref=LengthReference=1m"];
    let convert = ["convert", &text(&grid), "out", "--to=openfoam", "--write-mesh", "--map=slip.yaml"];
    let run = scratch.boco(&[&convert[..], &state].concat()).succeeds();
    run.says("WALLS: 12 of its 674 faces are not written").says("47 of its cells do not close");
    or_skip!(Foam::find())
        .run(&scratch, "out", &["checkMesh"])
        .prints("number of open cells 47")
        .prints(" 662 ");
}

#[test]
fn a_grid_that_is_written_plane_by_plane_is_called_scrambled() {
    let scratch = Scratch::new();
    let plane = |k: f64| block([4, 3, 1], |[i, j, _]| [i, j, k]).replace("1\n4 3 1\n", "");
    scratch.write("grid.xyz", format!("1\n4 3 3\n{}", [0.0, 1.0, 2.0].map(plane).concat()));
    let bcs = ["imin", "imax", "jmin", "jmax", "kmin", "kmax"]
        .map(|face| format!("{face}: {{type: BCWallInviscid, face: {face}}}"));
    scratch.write(
        "bcs.yaml",
        format!("boco: 1\nzones: {{b: {{size: [4, 3, 3], bcs: {{{}}}}}}}", bcs.join(", ")),
    );
    scratch
        .boco(&["convert", "bcs.yaml", "out.nmf", "--mesh=grid.xyz", "--write-mesh"])
        .says("zone `b` is scrambled");
}
