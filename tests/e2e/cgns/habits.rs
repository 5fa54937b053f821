//! What writers put in files, against the standard or beside it.

use boco::model::names::*;
use boco::model::{Basis, BcType, Case, GridLocation, IndexRange, Node, Scale, resolve};

use super::support::*;
use crate::support::{Scratch, assert_close};

fn case_of(children: impl IntoIterator<Item = Node>) -> Case {
    let scratch = Scratch::new();
    plant(&scratch.path("in.cgns"), 3.3, children);
    read(scratch.path("in.cgns")).case
}

fn cfl3d(bc_type: &str, code: &str, values: &str) -> Node {
    let descriptors =
        [word("CFL3DType", "Descriptor_t", code, []), word("CFL3DAuxData", "Descriptor_t", values, [])];
    block("zone", [one_bc(bc_type, descriptors)])
}

fn ratio(case: &Case, name: &str, to: &str) -> Option<f64> {
    Some(resolve(case)[0].read(name, Scale::RatioTo(to))?.unwrap().values[0])
}

#[test]
fn values_of_cfl3d_keep_their_ratios() {
    let outlet = case_of([cfl3d("BCTunnelOutflow", "  2002", "   0.9500")]);
    assert_close(ratio(&outlet, PRESSURE, PRESSURE).unwrap(), 0.95, 1e-14);
    assert_close(value(&outlet, "bc", PRESSURE).unwrap().0, 0.95 / 1.4, 1e-14);

    let inlet = case_of([cfl3d("BCTunnelInflow", "  2009", "1.02828 1.008 0. 0.")]);
    assert_close(ratio(&inlet, PRESSURE_STAGNATION, PRESSURE).unwrap(), 1.02828, 1e-14);
    assert_close(ratio(&inlet, TEMPERATURE_STAGNATION, TEMPERATURE).unwrap(), 1.008, 1e-14);
    assert_eq!(value(&inlet, "bc", DIRECTION[0]), Some((1.0, Basis::Pure)));

    let primitive = case_of([cfl3d("UserDefined", "  2007", "1.1 .3 0 0 0.8")]);
    assert_eq!(value(&primitive, "bc", VELOCITY[0]), Some((0.3, Basis::Normalized)));
    assert_eq!(value(&primitive, "bc", PRESSURE), Some((0.8, Basis::Normalized)));
}

#[test]
fn a_wall_temperature_of_cfl3d_follows_a_free_stream_in_rankine() {
    let mut temperature = reals(TEMPERATURE, [540.0]);
    let units: String = ["Null", "Null", "Null", "Rankine", "Null"].map(|word| format!("{word:32}")).concat();
    temperature.children = vec![
        word("DataClass", "DataClass_t", "Dimensional", []),
        word("DimensionalUnits", "DimensionalUnits_t", &units, []),
    ];
    let state = node("ReferenceState", "ReferenceState_t", [temperature]);
    let case = case_of([state, cfl3d("BCWallViscousIsothermal", "  2004 + WallFunction", "1.5d0 0.")]);
    let (kelvins, basis) = value(&case, "bc", TEMPERATURE).unwrap();
    assert_close(kelvins, 450.0, 1e-14);
    assert!(basis == Basis::Si && resolve(&case)[0].has_wall_function());
}

#[test]
fn values_whose_meaning_is_not_sure_stay_where_they_are() {
    let has_data = |zone| !case_of([zone]).bases[0].zones[0].bcs[0].data_sets.is_empty();
    let elsa = |bc_type, kind| {
        let values = [word("type", "DataArray_t", kind, []), reals("pressure", [0.5])];
        block("zone", [one_bc(bc_type, [node(".Solver#BC", "UserDefinedData_t", values)])])
    };
    assert!(has_data(elsa("BCOutflowSubsonic", "outpres")));
    assert!(!has_data(elsa("BCOutflowSubsonic", "outradeq")));
    assert!(!has_data(elsa("BCWallInviscid", "outpres")));
    assert!(!has_data(cfl3d("BCWallInviscid", "  2002", "0.95")));
    assert!(!has_data(cfl3d("BCWallViscousHeatFlux", "  2004", "0. 0.")));
    assert!(!has_data(cfl3d("BCTunnelOutflow", "  2002", "backpressure.dat")));
    assert!(!has_data(cfl3d("BCTunnelOutflow", "  2002", &format!("{:>80}", "0.95"))));
    let turned = case_of([cfl3d("BCTunnelInflow", "  2009", "1.02 1.0 5. 0.")]);
    assert_eq!(value(&turned, "bc", DIRECTION[0]), None);
}

#[test]
fn the_gas_of_the_equation_set_completes_the_free_stream() {
    let gas = word("GasModel", "GasModel_t", "Ideal", [reals(GAMMA, [1.3])]);
    let case =
        case_of([node("FlowEquationSet", "FlowEquationSet_t", [gas]), block("zone", [one_bc("BCWall", [])])]);
    assert_eq!(resolve(&case)[0].freestream.certain(GAMMA, Basis::Pure), Some(1.3));
}

fn data_set(quantity: Node, more: impl IntoIterator<Item = Node>) -> Node {
    word(
        "set",
        "BCDataSet_t",
        "Null",
        [node("DirichletData", "BCData_t", [quantity])].into_iter().chain(more),
    )
}

#[test]
fn face_data_on_a_range_of_vertices_gets_its_own_range() {
    let mut pressures = reals(PRESSURE, [1.0, 2.0, 3.0, 4.0]);
    pressures.dims = vec![2, 2];
    let set = data_set(pressures, [word("GridLocation", "GridLocation_t", "FaceCenter", [])]);
    let case = case_of([block("zone", [one_bc("BCOutflow", [set])])]);
    let set = &case.bases[0].zones[0].bcs[0].data_sets[0];
    assert_eq!(set.location, Some(GridLocation::IFaceCenter));
    assert_eq!(set.points, Some(IndexRange::new([1, 1, 1], [1, 2, 2]).into()));
}

#[test]
fn files_that_the_library_refuses_are_opened_and_mended() {
    let family = |name| word(name, "FamilyName_t", name, []);
    let mut faces = reals(PRESSURE, [1.0, 2.0, 3.0, 4.0]);
    faces.dims = vec![2, 2];
    let nul_padded: String =
        ["Kilogram", "Meter", "Second", "Kelvin", "Radian"].map(|word| format!("{word:\0<32}")).concat();
    let mut flat_list = one_bc("BCWall", []);
    flat_list.children[0].children = vec![integers("PointList", "IndexArray_t", &[6], &[1, 1, 1, 1, 2, 1])];
    let faults = [
        one_bc("BCTypeUserDefined", []),
        one_bc("BCWall  ", []),
        one_bc("BCWall", [word("GridLocation", "GridLocation_t", "GridLocationNull", [])]),
        one_bc("BCWall", [family("a"), family("b")]),
        one_bc("BCWall", [node("note", "Descriptor_t", [])]),
        one_bc("BCWall", [word("DimensionalUnits", "DimensionalUnits_t", &nul_padded, [])]),
        one_bc("BCWall", [integers("PointList", "IndexArray_t", &[3, 1], &[1; 3])]),
        one_bc("BCOutflow", [data_set(faces, [word("GridLocation", "GridLocation_t", "FaceCenter", [])])]),
        flat_list,
    ];
    for (number, fault) in faults.into_iter().enumerate() {
        let scratch = Scratch::new();
        plant(&scratch.path("in.cgns"), 3.3, [block("zone", [fault])]);
        assert_ne!(
            scratch.run(or_skip!(crate::support::cgns_bcs()), &["in.cgns"]).status,
            Some(0),
            "{number}"
        );
        scratch
            .boco(&["convert", "in.cgns", "out.cgns"])
            .succeeds()
            .says("C library refuses this file: /Base/zone/ZoneBC/bc");
        or_skip!(listing(&scratch, "out.cgns")).prints("BC\tBase\tzone\tbc");
        assert_eq!(read(scratch.path("out.cgns")).case, read(scratch.path("in.cgns")).case, "{number}");
    }
}

#[test]
fn a_fault_that_cannot_be_mended_is_not_copied() {
    let scratch = Scratch::new();
    plant(
        &scratch.path("in.cgns"),
        3.3,
        [block("zone", [one_bc("BCInflow", [data_set(reals("Velocity", [1.0, 0.0, 0.0]), [])])])],
    );
    scratch.boco(&["show", "in.cgns"]).succeeds();
    scratch.boco(&["convert", "in.cgns", "out.cgns"]).exits(1).says("set/DirichletData/Velocity");
    assert!(!scratch.path("out.cgns").exists());
}

#[test]
fn a_misspelt_word_is_named_with_its_node_and_its_cure() {
    let scratch = Scratch::new();
    plant(&scratch.path("in.cgns"), 3.3, [block("zone", [one_bc("BCWallViscus", [])])]);
    scratch
        .boco(&["show", "in.cgns"])
        .exits(1)
        .says("in.cgns: /Base/zone/ZoneBC/bc")
        .says("did you mean `BCWallViscous`");
}

#[test]
fn an_early_file_is_edited_in_its_own_forms() {
    let scratch = Scratch::new();
    plant(
        &scratch.path("in.cgns"),
        1.1,
        [block("zone", [one_bc("BCWall", [node("old", "FamilyName_t", [])])])],
    );
    let mut loaded = read(scratch.path("in.cgns"));
    let bc = &mut loaded.case.bases[0].zones[0].bcs[0];
    assert_eq!(bc.family.replace("new".into()).as_deref(), Some("old"));
    bc.bc_type = BcType::Farfield;
    boco::write(&loaded, scratch.path("out.cgns"), &Default::default()).unwrap();
    or_skip!(listing(&scratch, "out.cgns")).prints("bc\tBCFarfield\tnew\t");
}

#[test]
fn damaged_files_are_errors_in_plain_words() {
    for container in ["hdf5", "adf"] {
        let scratch = or_skip!(with_case(container));
        let bytes = std::fs::read(scratch.path("case.cgns")).unwrap();
        scratch.write("cut.cgns", &bytes[..bytes.len() / 2]);
        let run = scratch.boco(&["show", "cut.cgns"]).exits(1).says("damaged or cut off");
        assert!(!run.stderr.contains("HDF5-DIAG"), "{}", run.stderr);
    }
}

#[test]
fn data_under_another_name_draw_a_warning() {
    let scratch = Scratch::new();
    let data = node("Dirichlet", "BCData_t", [reals(PRESSURE, [9e4])]);
    let set = word("set", "BCDataSet_t", "BCOutflowSubsonic", [data]);
    plant(&scratch.path("in.cgns"), 3.3, [block("zone", [one_bc("BCOutflowSubsonic", [set])])]);
    let warning = "bc/set: the values in `Dirichlet` are ignored";
    scratch.boco(&["convert", "in.cgns", "out.yaml"]).succeeds().says(warning);
    scratch.boco(&["check", "in.cgns"]).prints(warning);
}
