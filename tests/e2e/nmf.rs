//! Neutral Map Files.

use std::collections::BTreeSet;

use crate::lattice::*;
use crate::support::{Scratch, cgns_bcs, corpus, program, sample, table, text};

/// The fixed, primary and secondary directions of faces 1 and 2, 3 and 4, and 5 and 6.
const FACES: [[usize; 3]; 3] = [[2, 0, 1], [0, 1, 2], [1, 2, 0]];

/// The corners that `F S1 E1 S2 E2` stands for.
fn corners(size: &[i64], row: &[i64]) -> Vec<i64> {
    let [fixed, primary, secondary] = FACES[(row[0] as usize - 1) / 2];
    let corner = |end: usize| {
        let mut corner = [if row[0] % 2 == 1 { 1 } else { size[fixed] }; 3];
        (corner[primary], corner[secondary]) = (row[1 + end], row[3 + end]);
        corner
    };
    [corner(0), corner(1)].concat()
}

/// `B F S1 E1 S2 E2`.
fn place(blocks: &[Block], block: usize, [begin, end]: [Index; 2]) -> String {
    let side = blocks[block].side_of([begin, end]);
    let at = FACES.iter().position(|face| face[0] == side / 2).unwrap();
    let [_, a, b] = FACES[at];
    format!("{} {} {} {} {} {}", block + 1, 2 * at + side % 2 + 1, begin[a], end[a], begin[b], end[b])
}

/// A map of those rows, with a far field on each side that is not `taken`.
fn map(blocks: &[Block], rows: &[String], taken: &BTreeSet<(usize, usize)>) -> String {
    let mut text = format!("{}\n", blocks.len());
    text.extend(blocks.iter().map(|Block { size: [i, j, k], .. }| format!("{i} {j} {k}\n")));
    text.extend(rows.iter().map(|row| format!("{row}\n")));
    let free = (0..blocks.len())
        .flat_map(|block| (0..6).map(move |side| (block, side)))
        .filter(|side| !taken.contains(side));
    text.extend(
        free.map(|(block, side)| format!("FARFIELD {}\n", place(blocks, block, blocks[block].side(side)))),
    );
    text
}

fn step() -> Scratch {
    let scratch = Scratch::new();
    for name in ["step.nmf", "step.xyz"] {
        scratch.write(name, std::fs::read(sample(&format!("nmf/{name}"))).unwrap());
    }
    scratch
}

fn type_of(name: &str) -> &'static str {
    match name {
        "FARFIELD" | "farfield_riem" => "BCFarfield",
        "VISCOUS" | "viscous_solid" | "viscous_solid_rot" => "BCWallViscous",
        "back_pressure" => "BCOutflowSubsonic",
        "extrapolate" => "BCExtrapolate",
        "pole" => "BCDegenerateLine",
        "subsonic_inflow_pt" => "BCInflowSubsonic",
        "supersonic_inflow" => "BCInflowSupersonic",
        "periodic_1deg" | "periodic_5deg" => "UserDefined",
        _ if name.to_lowercase().starts_with("symmetry") => "BCSymmetryPlane",
        _ => panic!("{name}"),
    }
}

#[test]
fn every_published_map_agrees_with_the_expected_tables_and_comes_back() {
    let (folder, judge) = (or_skip!(corpus("nmf")), or_skip!(cgns_bcs()));
    let (rows, joins) = (table(&folder.join("EXPECTED.tsv")), table(&folder.join("EXPECTED_1TO1.tsv")));
    let (mut files, mut grids) = (0, 0);
    for rows in rows.chunk_by(|a, b| a["file"] == b["file"]) {
        let (scratch, name) = (Scratch::new(), &rows[0]["file"]);
        let path = text(&folder.join(name));
        let run = scratch.boco(&["convert", &path, "case.cgns"]).succeeds();
        let listing = Listing::read(&scratch, &judge, "case.cgns");
        let (mut bcs, mut sides) = (Vec::new(), BTreeSet::new());
        for row in rows {
            let side = |prefix: &str| {
                let values = ["block", "face", "s1", "e1", "s2", "e2"]
                    .map(|column| row[&format!("{prefix}{column}")].parse::<i64>().unwrap());
                (values[0] as usize - 1, corners(&listing.sizes[values[0] as usize - 1], &values[1..]))
            };
            match row["type"].as_str() {
                "one-to-one" => sides.extend([[side(""), side("donor_")], [side("donor_"), side("")]]),
                name => bcs.push((side(""), type_of(name), name)),
            }
        }
        let mut found: Vec<_> =
            listing.bcs.iter().map(|bc| ((bc.zone, bc.range.clone()), &*bc.bc_type, &*bc.family)).collect();
        [&mut found, &mut bcs].into_iter().for_each(|bcs| bcs.sort());
        assert_eq!(found, bcs, "{name}");
        let found =
            listing.joins.iter().map(|join| [0, 1].map(|at| (join.zones[at], join.ranges[at].clone())));
        assert_eq!(found.collect::<BTreeSet<_>>(), sides, "{name}");
        for join in joins.iter().filter(|join| join["file"] == *name) {
            let expected = ListedJoin {
                zones: ["zone", "donor_zone"].map(|column| join[column].parse::<usize>().unwrap() - 1),
                ranges: ["point_range", "point_range_donor"].map(|column| numbers(&join[column])),
                transform: numbers(&join["transform"]),
            };
            assert!(listing.joins.contains(&expected), "{name}: {expected:?}");
        }
        if !run.stderr.contains("coordinates") {
            scratch.cgnscheck("case.cgns");
            assert_joins_meet(&listing, &blocks_of(&scratch.path("case.cgns")), name);
            grids += 1;
        }
        let (mut case, fresh) = (loaded(&scratch.path("case.cgns")), scratch.path("fresh.nmf"));
        assert_same_bytes(&case, &scratch, path.as_ref());
        case.case.strip_natives();
        assert!(written(&case, &fresh, None).unwrap().is_lossless(), "{name}");
        assert_same_case(&case, &fresh, name);
        files += 1;
    }
    assert_eq!((files, grids), (86, 7));
}

#[test]
fn interfaces_with_swap_and_unlike_faces_meet_point_for_point_both_ways() {
    let (judge, scratch, (blocks, meetings)) = (or_skip!(cgns_bcs()), Scratch::new(), all_orientations());
    let (mut rows, mut taken) = (Vec::new(), BTreeSet::new());
    for Meeting { blocks: pair, ranges } in &meetings {
        let sides = [0, 1].map(|at| place(&blocks, pair[at], ranges[at]));
        // No two directions of a block have the same length, so lengths show which run together.
        let primary = sides.each_ref().map(|side| numbers::<i64>(side)).map(|side| side[2].abs_diff(side[3]));
        rows.push(format!("ONE_TO_ONE {} {} {}", sides[0], sides[1], primary[0] != primary[1]));
        taken.extend([0, 1].map(|at| (pair[at], blocks[pair[at]].side_of(ranges[at]))));
    }
    assert_eq!(rows.iter().filter(|row| row.ends_with("true")).count(), 144);
    scratch.write("a.nmf", map(&blocks, &rows, &taken));
    scratch.write("a.p3d", plot3d(&blocks));
    let run = scratch.boco(&["convert", "a.nmf", "a.cgns", "--strict"]).succeeds();
    assert!(!run.stderr.contains("warning") && !run.stderr.contains("coordinates"), "{}", run.stderr);
    let joins = Listing::read(&scratch, &judge, "a.cgns").joins;
    assert_eq!(joins.len(), 2 * 288);
    joins.iter().for_each(|join| join.assert_meets(&blocks));

    scratch.boco(&["convert", "a.nmf", "b.nmf"]).succeeds();
    let written = scratch.read("b.nmf").to_lowercase();
    let written = written.lines().filter(|line| line.starts_with("one_to_one"));
    let written: Vec<String> =
        written.map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    assert_eq!(written, rows.iter().map(|row| row.to_lowercase()).collect::<Vec<_>>());
}

#[test]
fn periodic_faces_are_joined_only_if_the_grid_confirms_the_turn() {
    let scratch = Scratch::new();
    let wedge = |degrees: f64| {
        [Block::new([2, 3, 4], |[i, j, k]| {
            let (sin, cos) = (degrees.to_radians() * (i - 1) as f64).sin_cos();
            [j as f64, -sin * k as f64, cos * k as f64]
        })]
    };
    let rows = ["periodic_5deg 1 3 1 3 1 4", "periodic_5deg 1 4 1 3 1 4"].map(str::to_owned);
    scratch.write("a.nmf", map(&wedge(5.0), &rows, &[(0, 0), (0, 1)].into()));
    scratch.write("a.xyz", plot3d(&wedge(3.0)));
    scratch.boco(&["show", "a.nmf"]).succeeds().prints("UserDefined").says("does not show which faces");
    scratch.write("a.xyz", plot3d(&wedge(5.0)));
    scratch.boco(&["convert", "a.nmf", "a.cgns", "--strict"]).succeeds();
    scratch.cgnscheck("a.cgns");
    let base = boco::read(scratch.path("a.cgns"), &Default::default()).unwrap().case.bases.remove(0);
    let angle = base.zones[0].interfaces[0].periodic.as_ref().unwrap().motion(base.qualifiers).angle;
    assert!((angle[0].to_degrees() - 5.0).abs() < 1e-5 && angle[1..] == [0.0; 2], "{angle:?}");
    scratch.boco(&["convert", "a.cgns", "same.nmf", "--template", "a.nmf", "--strict"]).succeeds();
    assert_eq!(scratch.read("same.nmf"), scratch.read("a.nmf"));
}

#[test]
fn names_in_the_wild_are_read_and_an_unknown_one_is_kept() {
    let scratch = Scratch::new();
    let rows = "' Symmetry-X ' 1 1 1 2 1 3\n\"my bleed\" 1 2 1 2 1 3 \\\n\tPOLE_DIR2, 1, 3, 1, 3, 1, 4\nviscus_solid 1 4 1 3 1 4\n\
        Patched 1 5 1 4 1 2 1 6 1 4 1 2 # two sides";
    scratch.write("a.nmf", format!("# it's a map\n1\n\n7 2 3 4\n{rows}"));
    let shown = scratch
        .boco(&["show", "a.nmf"])
        .succeeds()
        .says("did you mean `viscous_solid`")
        .says("has the label 7");
    shown.prints("BCSymmetryPlane").prints("BCDegenerateLine").prints("my bleed").prints("patched1b");
    scratch.boco(&["convert", "a.nmf", "a.cgns"]).succeeds().says("2 approximated");
    scratch.boco(&["convert", "a.cgns", "b.nmf"]).succeeds();
    assert!(scratch.read("b.nmf").contains("\n'my bleed' "));
    scratch.boco(&["diff", "a.nmf", "b.nmf"]).succeeds();
    scratch.boco(&["convert", "a.cgns", "same.nmf", "--template", "a.nmf"]).succeeds();
    assert_eq!(scratch.read("same.nmf"), scratch.read("a.nmf"));
}

#[test]
fn construct2d_in_two_dimensions_has_its_own_face_numbers() {
    let (judge, scratch) = (or_skip!(cgns_bcs()), Scratch::new());
    let rows = "VISCOUS 1 3 1 5 1 1 TRUE\nFARFIELD 1 4 1 5 1 1\nONE_TO_ONE 1 1 1 2 1 1 1 2 1 2 1 1 FALSE\n";
    scratch.write("o.nmf", format!("# Neutral Map File generated by Construct2D\n1\n1 5 2 1\n{rows}"));
    scratch.write("o.p3d", "5 2\n1 0 -1 0 1 2 0 -2 0 2\n0 -1 0 1 0 0 -2 0 2 0\n");
    scratch.boco(&["convert", "o.nmf", "o.cgns", "--strict"]).succeeds();
    scratch.cgnscheck("o.cgns");
    let listing = Listing::read(&scratch, &judge, "o.cgns");
    assert_eq!(listing.places(), [(0, &[1, 1, 5, 1][..]), (0, &[1, 2, 5, 2])].into());
    assert_eq!(listing.joins.first().unwrap().ranges, [[1, 1, 1, 2], [5, 1, 5, 2]]);
    scratch.boco(&["convert", "o.cgns", "same.nmf", "--template", "o.nmf"]).succeeds();
    assert_eq!(scratch.read("same.nmf"), scratch.read("o.nmf"));
}

#[test]
fn the_sample_is_written_again_from_its_standard_data_and_its_grid() {
    let scratch = step();
    scratch.strip_natives("step.nmf", "bare.cgns");
    scratch.boco(&["convert", "bare.cgns", "out/step.nmf", "--write-mesh", "--strict"]).succeeds();
    assert!(scratch.read("out/step.nmf").lines().skip(1).eq(scratch.read("step.nmf").lines().skip(1)));
    scratch
        .run(or_skip!(program("plot3d_to_cgns")), &["-f", "-d", "out/step.p3dfmt", "judge.cgns"])
        .succeeds();
    let [own, judged] = ["bare.cgns", "judge.cgns"].map(|file| blocks_of(&scratch.path(file)));
    assert!(own.iter().map(|block| &block.points).eq(judged.iter().map(|block| &block.points)));
}

#[test]
fn a_template_changes_only_in_the_rows_that_differ() {
    let scratch = step();
    let bcs = "lid: {type: BCFarfield, face: kmax}\n      step: {type: BCWallInviscid, range: '1:2, 1, 1:2'}";
    scratch.write("new.yaml", format!("boco: 1\nzones:\n  block2:\n    bcs:\n      {bcs}\n"));
    scratch.boco(&["convert", "step.nmf", "step.cgns"]).succeeds();
    scratch.boco(&["apply", "new.yaml", "step.cgns"]).succeeds();
    scratch.boco(&["convert", "step.cgns", "new.nmf", "--template", "step.nmf"]).succeeds();
    let [old, new] = ["step.nmf", "new.nmf"].map(|name| scratch.read(name));
    let only_in = |a: &str, b: &str| -> BTreeSet<String> {
        let lines = a.lines().filter(|line| !b.lines().any(|other| other == *line));
        lines.map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
    };
    assert!(only_in(&old, &new).iter().eq(["tangency 2 2 1 2 1 7", "viscous_solid 2 5 1 4 1 2"]));
    assert!(only_in(&new, &old).iter().eq([
        "farfield_riem 2 2 1 2 1 7",
        "tangency 2 5 1 2 1 2",
        "viscous_solid 2 5 2 4 1 2"
    ]));
}

#[test]
fn values_are_reported_as_lost() {
    let scratch = Scratch::new();
    let run = scratch.boco(&["convert", &sample("cfl3d/plate.inp"), "plate.nmf"]).succeeds();
    run.says("has no reference state").says("not carried: Pressure").says("4 exact, 3 approximated");
}

#[test]
fn a_map_that_is_cut_off_or_wrong_is_an_error_with_its_line() {
    let scratch = step();
    let map = scratch.read("step.nmf");
    for length in 1..map.rfind("FALSE").unwrap() {
        scratch.write("cut.nmf", &map[..length]);
        assert!(boco::read(scratch.path("cut.nmf"), &Default::default()).is_err(), "{length}");
    }
    for (old, new, message) in [
        ("FALSE", "TRUE", "they would fit with Swap FALSE"),
        ("2   6     1     7", "2   6     1     8", "E1 (k on this face) must be from 1 to 7, not 8"),
        ("2   6     1     7", "2   7     1     7", "bad.nmf:21:28"),
        ("2   6     1     7", "2   6     1     6", "UNPROCESSED 2 6 6 7 1 2"),
        ("one-to-one", "one-on-one", "is no interface"),
        ("       2\n", "2000000000\n", "expected the label of block 3"),
    ] {
        scratch.write("bad.nmf", map.replacen(old, new, 1));
        scratch.boco(&["show", "bad.nmf"]).exits(1).says(message);
    }
}

#[test]
fn the_flat_plate_keeps_every_patch_in_place_through_cfl3d_and_overflow() {
    let (judge, scratch) = (or_skip!(cgns_bcs()), Scratch::new());
    let map =
        text(&or_skip!(corpus("nmf/turbmodels/FlatPlate/Grids/flatplate_clust2_4levelsdown_35x25.nmf")));
    let grid = map.replace(".nmf", ".p3dfmt");
    scratch.boco(&["convert", &map, "first.cgns"]).succeeds();
    scratch.boco(&["convert", &map, "plate.inp", "--ref", "Mach=0.2", "--ref", "Reynolds=5e6"]).succeeds();
    scratch.boco(&["convert", "plate.inp", "over.namelist", "--to", "overflow"]).succeeds();
    scratch.boco(&["convert", "over.namelist", "last.cgns", "--mesh", &grid]).succeeds();
    scratch.cgnscheck("last.cgns");
    let [first, last] = ["first.cgns", "last.cgns"].map(|file| Listing::read(&scratch, &judge, file));
    assert_eq!(first.places(), last.places());
    for bc in &first.bcs {
        let same = last.bcs.iter().find(|other| other.range == bc.range).unwrap();
        assert!(same.bc_type.starts_with(&bc.bc_type), "{bc:?} became {same:?}");
    }
}

#[test]
fn every_no_slip_wall_of_fun3d_is_a_viscous_wall() {
    let (scratch, step) = (Scratch::new(), std::fs::read_to_string(sample("nmf/step.nmf")).unwrap());
    for (name, status) in [("viscous_weak_wall", 0), ("viscous_wall_rough", 1), ("viscous_wall_function", 1)]
    {
        scratch.write("a.nmf", step.replace("viscous_solid", name));
        scratch.boco(&["convert", "a.nmf", "a.cgns", "--force", "--strict"]).exits(status);
        assert!(!scratch.boco(&["show", "a.nmf"]).prints("BCWallViscous").stdout.contains("UserDefined"));
    }
}
