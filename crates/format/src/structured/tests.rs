use boco_model::names::TEMPERATURE;
use boco_model::{Bc, BcType, Condition, DataKind, Interface, Quantity, Scale};

use super::*;

/// A 2-D C-grid of 9 x 3 whose wake cut is stated from both sides, with no BC on imax.
fn c_grid() -> Case {
    let mut zone = Zone::new("c", Shape::Structured(vec![9, 3]));
    let (lower, upper) = (IndexRange::new([1, 1], [3, 1]), IndexRange::new([9, 1], [7, 1]));
    let cut = Interface::one_to_one("lower", "c", lower, upper, vec![-1, -2]);
    zone.interfaces = vec![cut.clone(), cut.mirrored("upper", "c").unwrap()];
    let hot = Condition::new(BcType::WallViscousIsothermal)
        .dirichlet(Quantity::new(TEMPERATURE, (1..=9).map(f64::from).collect::<Vec<_>>()));
    zone.bcs = vec![
        Bc::new("wall", BcType::Null, IndexRange::new([1, 1], [9, 1])).with(hot),
        Bc::new("far", BcType::Farfield, IndexRange::new([1, 3], [9, 3])),
        Bc::new("out", BcType::Outflow, IndexRange::new([1, 1], [1, 3])),
    ];
    let mut base = Base::new("Base", 2, 2);
    base.qualifiers = boco_model::Qualifiers::SI;
    base.zones.push(zone);
    Case::new(base)
}

#[test]
fn a_flat_zone_gets_its_planes_and_each_join_once() {
    let case = c_grid();
    for (thickness, size, transform, gap) in [
        (Thickness::TwoPlanesFirst, [2, 9, 3], [1, -2, -3], "1:2, 9, 1:3"),
        (Thickness::ThreePlanesLast, [9, 3, 3], [-1, -2, 3], "9, 1:3, 1:3"),
    ] {
        let layout = Layout::new(&case, "X", thickness, &mut Report::default()).unwrap();
        assert_eq!(layout.blocks[0].size, size);
        assert_eq!(layout.joins.iter().map(|join| join.transform).collect::<Vec<_>>(), [transform]);
        let uncovered: Vec<_> =
            layout.uncovered()[0].iter().map(|patch| patch.vertices.to_string()).collect();
        assert_eq!(uncovered, [gap]);
    }
}

#[test]
fn a_join_cuts_the_bc_under_it_and_local_values_follow() {
    let (case, mut report) = (c_grid(), Report::default());
    let mut layout = Layout::new(&case, "X", Thickness::TwoPlanesFirst, &mut report).unwrap();
    layout.tile(&mut report);
    assert!(report.warnings[0].starts_with("c/wall:"));
    let wall = &layout.bcs[0];
    assert_eq!(wall.patches[0].vertices.to_string(), "1:2, 3:7, 1");
    let profile = Transfer::new(&wall.bc).profile(TEMPERATURE, DataKind::Dirichlet, Scale::Si).unwrap();
    let block = &layout.blocks[0];
    assert_eq!(block.on_faces(&profile, &wall.patches[0]).unwrap(), [3.5, 4.5, 5.5, 6.5]);
    assert_eq!(block.on_vertices(&profile, &wall.patches[0]).unwrap()[..4], [3.0, 3.0, 4.0, 4.0]);
}
