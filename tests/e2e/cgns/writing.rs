//! New files: their names, their bytes, and what is refused.

use boco::model::names::*;
use boco::model::*;

use super::support::{listing, read, stored, write};
use crate::support::Scratch;

fn zone(name: &str) -> Zone {
    let mut zone = Zone::new(name, Shape::Structured(vec![3, 3, 3]));
    zone.bcs.push(Bc::new("bc", BcType::Wall, IndexRange::new([1, 1, 1], [1, 3, 3])));
    zone
}

fn case_with(change: impl FnOnce(&mut Base)) -> Case {
    let mut base = Base::new("Base", 3, 3);
    base.qualifiers = Qualifiers::SI;
    base.zones.push(zone("zone"));
    change(&mut base);
    Case::new(base)
}

#[test]
fn names_that_cannot_be_held_change_and_their_references_follow() {
    let long = |end: &str| format!("{}{end}", "é".repeat(17));
    let families = [long("1"), long("2"), "a/b".into(), "a_b".into(), "zone".into(), "ReferenceState".into()];
    let types = &BcType::ALL[2..8];
    let case = case_with(|base| {
        base.name = "my/base".into();
        base.reference = Some(ReferenceState::new([Quantity::new(MACH, 0.5)]));
        base.zones.push(zone(&long("zone")));
        let side = IndexRange::new([3, 1, 1], [3, 3, 3]);
        base.zones[0].interfaces.push(Interface::one_to_one(
            "join",
            long("zone"),
            side.clone(),
            side.clone(),
            vec![1, 2, 3],
        ));
        base.zones[0].bcs.clear();
        for (name, &bc_type) in families.iter().zip(types) {
            base.families.push(Family::new(name).with(Condition::new(bc_type)));
            let mut bc = Bc::new("same", BcType::FamilySpecified, side.clone());
            bc.family = Some(name.clone());
            base.zones[0].bcs.push(bc);
        }
        let mut patch = SolutionPatch::default();
        (patch.bc.name, patch.pointer) =
            ("patch".into(), Some(format!("/my/base/{}/ZoneBC/x/y", long("zone"))));
        let mut solution = SolutionBc::default();
        (solution.solution, solution.patches) = ("Flow".into(), vec![patch]);
        base.zones[1].solutions.push(solution);
        base.zones[1].bcs[0].name = "x/y".into();
    });
    let scratch = Scratch::new();
    let report = write(&scratch, "a.cgns", &case).unwrap();
    assert!(
        report.notes.contains(&"the name `a/b` is written as `a_b_2`, since CGNS cannot hold it".into()),
        "{report}"
    );

    let mut back = read(scratch.path("a.cgns")).case;
    assert_eq!(resolve(&back).iter().map(|bc| bc.bc_type).take(6).collect::<Vec<_>>(), types);
    let base = &back.bases[0];
    assert_eq!(
        [&base.families[3].name, &base.families[4].name, &base.zones[0].name],
        ["a_b", "zone", "zone_2"]
    );
    assert_eq!(base.zones[0].interfaces[0].donor, base.zones[1].name);
    assert_eq!(back.fold_solution("Flow"), Ok(()));
    listing(&scratch, "a.cgns");
}

#[test]
fn what_the_library_could_not_open_is_not_written() {
    fn with_data(quantity: Quantity) -> impl FnOnce(&mut Base) {
        |base| base.zones[0].bcs[0].data_sets = Condition::new(BcType::Wall).dirichlet(quantity).data_sets
    }
    let local = || Quantity::new(TEMPERATURE, vec![300.0; 9]);
    let joined_at = |location| {
        let mut join =
            Interface::new("join", "zone", InterfaceKind::Abutting, IndexRange::new([1; 3], [1; 3]).into());
        join.location = Some(location);
        case_with(|base| base.zones[0].interfaces.push(join))
    };
    let mut user_data = Node::new("mine", Node::USER_DEFINED);
    user_data.children.push(Node::new("PointList", "IndexArray_t").with(Values::I4(vec![1, 2, 3])));
    let unsigned = ReferenceState::new([Quantity::new("Count", Values::U4(vec![1]))]);
    let cases = [
        (joined_at(GridLocation::UserDefined), "cannot have the location"),
        (case_with(|base| base.zones[0].bcs[0].extras.nodes.push(user_data)), "[3, 3]"),
        (case_with(|base| base.reference = Some(unsigned)), "found U4"),
        (case_with(|base| base.zones[0].bcs[0].points = None), "has no points"),
        (case_with(|base| base.zones[0].shape = Shape::Unknown), "size is not known"),
        (case_with(|base| base.zones[0].shape = Shape::Structured(vec![3, 3])), "2 index directions"),
        (case_with(|base| base.zones[0].bcs[0].points = Some(IndexRange::new([1], [3]).into())), "[3, 2]"),
        (
            case_with(|base| base.zones[0].bcs[0].points = Some(PointSet::List(IndexList::new(3, vec![])))),
            "empty",
        ),
        (case_with(|base| base.zones[0].bcs[0].normal_list = Some(vec![1.0; 6].into())), "[3, 9]"),
        (case_with(with_data(Quantity::new(TEMPERATURE, vec![300.0; 8]))), "each of 9 points"),
        (case_with(with_data(Quantity::new("Model", "k-omega"))), "expected numbers"),
        (case_with(|base| base.reference = Some(ReferenceState::new([local()]))), "expected one value"),
        (
            case_with(|base| {
                base.families.push(Family::new("f").with(Condition::new(BcType::Wall).dirichlet(local())))
            }),
            "family",
        ),
        (
            case_with(|base| {
                with_data(local())(base);
                base.zones[0].bcs[0].points = Some(IndexRange::new([1, 3, 1], [1, 1, 3]).into());
            }),
            "runs backwards",
        ),
    ];
    let scratch = Scratch::new();
    for (case, reason) in cases {
        let error = write(&scratch, "a.cgns", &case).unwrap_err().to_string();
        assert!(error.contains(reason) && error.contains("a.cgns: /Base/"), "{error}");
    }
    assert_eq!(scratch.path("").read_dir().unwrap().count(), 0);
}

#[test]
fn arrays_state_what_the_model_leaves_unsaid() {
    let case = case_with(|base| {
        let condition = Condition::new(BcType::Wall)
            .dirichlet(Quantity::new(MACH, 0.1))
            .neumann(Quantity::new(TEMPERATURE, 5.0));
        base.zones[0].bcs[0].data_sets = condition.data_sets;
    });
    let scratch = Scratch::new();
    write(&scratch, "a.cgns", &case).unwrap();
    let array = |path| {
        stored(&scratch.path("a.cgns"), &format!("Base/zone/ZoneBC/bc/BCDataSet/{path}"))
            .array()
            .unwrap()
            .unwrap()
    };
    assert_eq!(
        array("NeumannData/Temperature/DimensionalExponents").reals(0..5).unwrap(),
        [0.0, -1.0, 0.0, 1.0, 0.0]
    );
    assert_eq!(
        array("DirichletData/Mach/DataClass").values().unwrap().as_slice().bytes(),
        b"NondimensionalParameter"
    );
    assert_eq!(read(scratch.path("a.cgns")).case, case);
}

#[test]
fn interfaces_of_a_plane_unstructured_zone_come_back() {
    let mut base = Base::new("Base", 2, 2);
    let mut zone = Zone::new("zone", Shape::Unstructured { vertices: 9, cells: 4 });
    zone.sections.push(Section::new("all edges", ElementType::BAR_2, 5, 3_000_000_000));
    let edges = |indices| PointSet::List(IndexList::new(1, indices));
    let mut join = Interface::new("join", "zone", InterfaceKind::Abutting1to1, edges(vec![5, 6]));
    join.location = Some(GridLocation::EdgeCenter);
    join.periodic = Some(Periodic::new(&Motion { angle: [0.0, 0.0, 0.3], ..Motion::default() }, 2));
    join.donor_points = Some(IndexRange::new([8], [7]).into());
    zone.interfaces.push(join);
    base.zones.push(zone);
    let (mut case, scratch) = (Case::new(base), Scratch::new());
    write(&scratch, "a.cgns", &case).unwrap();
    listing(&scratch, "a.cgns");
    case.bases[0].zones[0].interfaces[0].donor_points = Some(edges(vec![8, 7]));
    assert_eq!(read(scratch.path("a.cgns")).case, case);
}
