use super::*;
use crate::support::*;

#[test]
fn a_case_equals_itself_in_another_format_and_other_words() {
    let scratch = scratch();
    scratch.boco(&["convert", "box.yaml", "box.cgns", "--mesh", "box.xyz"]).succeeds();
    let halves = "a: {family: wall, range: '1:2, 1, 1:3'}\n      b: {family: wall, range: '2:4, 1, 1:3'}";
    let other = edited(BOX, "floor: {type: BCWallViscous, face: jmin}", halves).replace("box", "block");
    scratch.write("other.yaml", edited(&other, "90000", "0.9 bar") + "families: {wall: BCWallViscous}\n");
    assert_eq!(scratch.boco(&["diff", "box.cgns", "other.yaml"]).succeeds().stdout, "equal\n");
}

#[test]
fn a_difference_is_shown_with_both_sides() {
    let scratch = scratch();
    scratch.write("other.yaml", edited(BOX, "90000", "90009"));
    let run = scratch.boco(&["diff", "box.yaml", "other.yaml"]).exits(1);
    assert_eq!(run.stdout, "box/out: Pressure\n  A: 90000 Pa\n  B: 90009 Pa\n1 difference\n");
    let json = scratch.boco(&["diff", "box.yaml", "other.yaml", "--json"]).exits(1).json();
    assert_eq!((&json["equal"], &json["differences"][0]["b"]), (&false.into(), &"90009 Pa".into()));
    scratch.boco(&["diff", "box.yaml", "other.yaml", "--tolerance", "2e-4"]).succeeds();
    scratch.boco(&["diff", "box.yaml", "other.yaml", "--tolerance", "nan"]).exits(2);
}

#[test]
fn one_mesh_numbered_in_two_ways_is_compared_in_space() {
    let scratch = scratch();
    let convert = |markers: &[(&str, &[[u32; 2]])], scale, output| {
        scratch.write("grid.su2", su2(markers, scale));
        scratch.boco(&["convert", "squares.yaml", output, "--mesh", "grid.su2"]).succeeds();
    };
    let [left, right, walls] = [0, 1, 2].map(|at| MARKERS[at]);
    convert(MARKERS, 1.0, "a.cgns");
    convert(&[walls, right, left], 25.4, "renumbered.cgns");
    convert(&[walls, ("left", right.1), ("right", left.1)], 1.0, "swapped.cgns");
    scratch.boco(&["diff", "a.cgns", "renumbered.cgns"]).succeeds().says("place in space");
    scratch.boco(&["diff", "a.cgns", "swapped.cgns"]).exits(1).prints("A: BCFarfield\n  B: BCExtrapolate");
    scratch
        .boco(&["diff", "squares.yaml", "swapped.cgns"])
        .succeeds()
        .prints("equal (boundaries paired by name)");
}

#[test]
fn real_twins_are_equal() {
    let twins = [
        ["sqnz_s.adf.cgns", "sqnz_s.hdf.cgns"],
        ["tut21.cgns", "tut21_hdf5.cgns"],
        // One states its interfaces on vertices, and the other on faces.
        ["bump_3df_unstr.cgns", "bump_3df_unstr_native_pw.cgns"],
    ];
    let folder = or_skip!(corpus("cgns/cgns-site"));
    for [a, b] in twins.map(|names| names.map(|name| text(&folder.join(name)))) {
        assert_eq!(Scratch::new().boco(&["diff", &a, &b]).succeeds().stdout, "equal\n");
    }
}
