//! `--write-mesh`, judged by meshio and the CGNS project's converters against measures from the definitions.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use serde_json::{Value, json};

use crate::support::*;

const FLOW: [&str; 4] =
    ["--ref=Mach=0.2", "--ref=Temperature=300", "--ref=Pressure=1e5", "--ref=LengthReference=1m"];

const PENCIL: &str = "2\n1 3 4 3\n2 2 4 3
pole 1 1 1 3 1 4\nviscous_solid 1 2 1 3 1 4\nfarfield_riem 1 3 1 4 1 3\nsymmetry_z 1 5 1 3 1 3\nsymmetry_y 1 6 1 3 1 3
ONE_TO_ONE 1 4 1 4 1 3 2 4 1 4 1 3 FALSE
pole 2 1 1 2 1 4\nviscous_solid 2 2 1 2 1 4\npole 2 3 1 4 1 3\nsymmetry_z 2 5 1 3 1 2\nsymmetry_y 2 6 1 3 1 2\n";

/// A quarter of a pencil of radius 2 in three sectors: a left-handed block of length 2, and a tip of length 1.
/// Its axis and its point give cells of every shape.
fn pencil() -> Scratch {
    let mut grid = "2\n3 4 3\n2 4 3\n".to_owned();
    for stations in [&[0.0, 1.0, 2.0][..], &[3.0, 2.0]] {
        for (axis, ring, sector) in (0..36).map(|at| (at / 12, at / 4 % 3, at % 4)) {
            for &x in stations {
                let (radius, angle) = (ring as f64 * f64::min(3.0 - x, 1.0), sector as f64 * PI / 6.0);
                grid += &format!("{:e}\n", [x, radius * angle.cos(), radius * angle.sin()][axis]);
            }
        }
    }
    let scratch = Scratch::new();
    scratch.write("pencil.p3dfmt", grid);
    scratch.write("pencil.nmf", PENCIL);
    scratch
}

fn write_mesh(scratch: &Scratch, arguments: &[&str]) -> Run {
    scratch.boco(&[&["convert", "--write-mesh"], arguments].concat())
}

fn measures(scratch: &Scratch, file: &str) -> Option<Value> {
    let judge = text(&root().join("tests/judges/mesh_measures.py"));
    Some(scratch.run(python()?, &[&judge, file]).succeeds().json())
}

#[track_caller]
fn assert_measures(found: &Value, volume: f64, mut areas: Vec<f64>) {
    assert!(found["smallest"].as_f64().unwrap() > 0.0, "{found}");
    assert_close(found["volume"].as_f64().unwrap(), volume, 1e-9);
    assert_close(found["enclosed"].as_f64().unwrap(), volume, 1e-9);
    areas.sort_by(f64::total_cmp);
    let found = found["areas"].as_array().unwrap();
    assert_eq!(found.len(), areas.len());
    found.iter().zip(areas).for_each(|(found, area)| assert_close(found.as_f64().unwrap(), area, 1e-9));
}

#[track_caller]
fn assert_is_pencil(scratch: &Scratch, file: &str, unit: f64, sides: &[f64]) {
    let found = or_skip!(measures(scratch, file));
    assert_eq!(found["cells"], json!({"tetra": 3, "pyramid": 3, "wedge": 6, "hexahedron": 6}));
    let (chord, apothem) = (4.0 * (PI / 12.0).sin(), 2.0 * (PI / 12.0).cos());
    let areas = [&[3.0, 3.0 * chord * (2.0 + apothem.hypot(1.0) / 2.0)], sides].concat();
    assert_measures(&found, 7.0 * unit.powi(3), areas.iter().map(|area| area * unit * unit).collect());
}

#[test]
fn every_cell_shape_reaches_su2_in_metres() {
    let scratch = pencil();
    let arguments = ["pencil.nmf", "out.cfg", "--mesh=pencil.p3dfmt", "--ref=LengthReference=1in"];
    write_mesh(&scratch, &[&FLOW[..3], &arguments].concat()).succeeds().says("10 BCs");
    assert_is_pencil(&scratch, "out.su2", 0.0254, &[5.0, 5.0]);
}

#[test]
fn every_cell_shape_reaches_fun3d() {
    let scratch = pencil();
    write_mesh(&scratch, &[&FLOW[..], &["pencil.nmf", "out.mapbc", "--mesh=pencil.p3dfmt"]].concat())
        .succeeds();
    assert_is_pencil(&scratch, "out.b8.ugrid", 1.0, &[5.0, 5.0]);

    // The CGNS project's reader, and back through boco's own.
    scratch.run(or_skip!(program("aflr3_to_cgns")), &["out.b8.ugrid", "theirs.cgns"]).succeeds();
    scratch.boco(&["convert", "out.mapbc", "own.cgns", "--mesh=out.b8.ugrid"]).succeeds();
    scratch.cgnscheck("own.cgns");
    for (input, output) in [("own.cgns", "own.cfg"), ("theirs.cgns", "theirs.cfg")] {
        write_mesh(&scratch, &[&FLOW[..], &[input, output]].concat()).succeeds();
    }
    assert_is_pencil(&scratch, "own.su2", 1.0, &[5.0, 5.0]);
    // That reader parts the triangles of each boundary from its quadrilaterals.
    let (chord, apothem) = (4.0 * (PI / 12.0).sin(), 2.0 * (PI / 12.0).cos());
    let areas = vec![0.75, 2.25, 1.0, 4.0, 1.0, 4.0, 6.0 * chord, 1.5 * chord * apothem.hypot(1.0)];
    assert_measures(&or_skip!(measures(&scratch, "theirs.su2")), 7.0, areas);
}

#[test]
fn plot3d_to_cgns_reads_the_turned_blocks() {
    let converter = or_skip!(program("plot3d_to_cgns"));
    for (format, deck, grid, flag) in
        [("cfl3d", "out.inp", "out.p3d", "-u"), ("nmf", "out.nmf", "out.p3dfmt", "-f")]
    {
        let scratch = pencil();
        let arguments = ["pencil.nmf", deck, "--to", format, "--mesh=pencil.p3dfmt"];
        write_mesh(&scratch, &[&FLOW[..], &arguments].concat())
            .succeeds()
            .says("block1: one index is reversed");
        scratch.run(&converter, &[flag, "-d", grid, "theirs.cgns"]).succeeds();
        write_mesh(&scratch, &[&FLOW[..], &[deck, "out.cfg", "--mesh=theirs.cgns"]].concat()).succeeds();
        // CFL3D has one code for all planes of symmetry.
        assert_is_pencil(&scratch, "out.su2", 1.0, if format == "cfl3d" { &[10.0] } else { &[5.0, 5.0] });
    }
}

#[test]
fn a_face_without_a_bc_stops_the_conversion() {
    let scratch = pencil();
    scratch.write(
        "pencil.nmf",
        PENCIL.replace("farfield_riem 1 3 1 4", "UNPROCESSED 1 3 3 4 1 3\nfarfield_riem 1 3 1 3"),
    );
    scratch.write("drop.yaml", "rules: [{select: {name: UNPROCESSED}, drop: true}]");
    let arguments = ["pencil.nmf", "out.cfg", "--mesh=pencil.p3dfmt", "--map=drop.yaml"];
    write_mesh(&scratch, &[&FLOW[..], &arguments].concat())
        .exits(1)
        .says("2 boundary faces have no BC")
        .says("zone `block1`: imin at 1, 3:4, 1:3");
    assert!(!scratch.path("out.cfg").exists() && !scratch.path("out.su2").exists());
}

/// The area of a 2 x nj x nk grid in the x-z plane, and the length of each family within that plane.
fn planar_measures(deck: &str, grid: &str) -> (f64, Vec<f64>) {
    let mut options = boco::Options::default();
    options.mesh = Some(grid.into());
    let loaded = boco::read(deck, &options).unwrap();
    let (id, zone) = loaded.case.zones().next().unwrap();
    let (points, size) =
        (loaded.grid.as_ref().unwrap().coordinates(id).unwrap(), zone.structured_size().unwrap());
    let between = |a: [i64; 2], b: [i64; 2]| {
        let [a, b] = [a, b].map(|[j, k]| points.at(&[1, j, k], size).unwrap());
        [b[0] - a[0], b[2] - a[2]]
    };
    let mut area = 0.0;
    for (j, k) in (1..size[1]).flat_map(|j| (1..size[2]).map(move |k| (j, k))) {
        let (one, other) = (between([j, k], [j + 1, k + 1]), between([j + 1, k], [j, k + 1]));
        area += (one[0] * other[1] - one[1] * other[0]).abs() / 2.0;
    }
    let mut lengths: BTreeMap<_, f64> = BTreeMap::new();
    for bc in &zone.bcs {
        let range = bc.points.as_ref().unwrap().range().unwrap();
        let line = (range.begin[1]..=range.end[1])
            .flat_map(|j| (range.begin[2]..=range.end[2]).map(move |k| [j, k]));
        if range.begin[0] != range.end[0] {
            let edges = line.clone().zip(line.skip(1)).map(|(a, b)| between(a, b));
            *lengths.entry(&bc.family).or_default() += edges.map(|[x, z]| x.hypot(z)).sum::<f64>();
        }
    }
    (area, lengths.into_values().collect())
}

#[test]
fn real_2d_grids_keep_their_area_and_boundary_lengths() {
    // The wake cut of the C-grid has 41 points.
    let cases = [
        ("flatplate", "grdflat5.inp", "grdflat5.fmt.gz", 65 * 97),
        ("rae2822", "cfl3d.inp", "rae10.fmt.gz", 257 * 97 - 41),
    ];
    for (folder, deck, grid, points) in cases {
        let folder = or_skip!(corpus(&format!("cfl3d/nasa/{folder}")));
        let (deck, grid, scratch) = (text(&folder.join(deck)), text(&folder.join(grid)), Scratch::new());
        write_mesh(&scratch, &[&deck, "out.cfg", "--mesh", &grid, FLOW[3]]).succeeds();
        let found = or_skip!(measures(&scratch, "out.su2"));
        assert_eq!((&found["dimension"], &found["points"]), (&json!(2), &json!(points)));
        let (area, lengths) = planar_measures(&deck, &grid);
        assert_measures(&found, area, lengths);
    }
}

#[test]
fn a_flat_cgns_mesh_becomes_one_cell_thick_for_fun3d() {
    let (folder, scratch) = (or_skip!(corpus("su2/cases/wedge_hdf5")), Scratch::new());
    let (deck, mesh) = (text(&folder.join("inv_wedge_HLLC.cfg")), text(&folder.join("mesh_wedge_inv.cgns")));
    write_mesh(&scratch, &[&deck, "out.mapbc", "--mesh", &mesh]).succeeds();
    // A channel 1.5 long and 1 high, whose floor rises at 10 degrees from x = 0.5.
    let rise = 10f64.to_radians().tan();
    let area = 1.5 - rise / 2.0;
    let found = or_skip!(measures(&scratch, "out.b8.ugrid"));
    assert_eq!(found["cells"], json!({"hexahedron": 74 * 49}));
    assert_measures(&found, area, vec![1.0, 1.0 - rise, 1.5, 0.5 + rise.hypot(1.0), area, area]);
}

#[test]
fn real_overset_and_patched_grids_are_refused_by_name() {
    let folder = or_skip!(corpus("cfl3d/nasa"));
    let cases = [
        ("naca4412/cfl3d.inp_xmera", "naca4412/4412_xmera.fmt.gz", "is overset"),
        ("step_patched/step_grdgen.inp", "step_patched/step_grdgen.fmt.gz", "is patched"),
    ];
    for (deck, grid, word) in cases {
        let (deck, grid) = (text(&folder.join(deck)), text(&folder.join(grid)));
        write_mesh(&Scratch::new(), &[&deck, "out.cfg", "--mesh", &grid, FLOW[3]]).exits(1).says(word);
    }
}
