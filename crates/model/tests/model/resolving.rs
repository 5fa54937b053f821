use super::*;

fn with_bcs(mut case: Case, bcs: Vec<Bc>) -> Case {
    let mut zone = Zone::new("zone", Shape::Structured(vec![5, 5, 5]));
    zone.bcs = bcs;
    case.bases[0].zones.push(zone);
    case
}

fn bc(name: &str, bc_type: BcType, family: &str) -> Bc {
    let mut bc = Bc::new(name, bc_type, range(&[1, 1, 1], &[5, 5, 1]));
    bc.family = Some(family.into());
    bc
}

fn hot_family() -> Case {
    case_of(Qualifiers::SI, None, condition(BcType::WallViscousIsothermal, &[("Temperature", 400.0)]))
}

#[test]
fn only_family_specified_follows_the_family() {
    let bcs = vec![
        bc("a", BcType::FamilySpecified, "it"),
        bc("b", BcType::FamilySpecified, "/Base/it"),
        bc("c", BcType::Farfield, "it"),
        bc("d", BcType::FamilySpecified, "other"),
    ];
    let case = with_bcs(hot_family(), bcs);
    let found: Vec<_> = resolve(&case).iter().map(|bc| (bc.bc_type, bc.data.len())).collect();
    let hot = (BcType::WallViscousIsothermal, 1);
    assert_eq!(found, [hot, hot, (BcType::Farfield, 0), (BcType::FamilySpecified, 0)]);
}

#[test]
fn a_zones_units_reach_its_bcs_but_not_their_family() {
    let mut case = with_bcs(hot_family(), vec![bc("a", BcType::FamilySpecified, "it")]);
    case.bases[0].zones[0].qualifiers.units = Some(Units::US);
    assert_eq!(read(&case, "Temperature", Scale::Si), Ok(400.0));
    case.bases[0].zones[0].bcs[0].data_sets =
        condition(BcType::WallViscousIsothermal, &[("Temperature", 900.0)]).data_sets;
    assert_close(read(&case, "Temperature", Scale::Si).unwrap(), 500.0);
}

#[test]
fn data_sets_match_by_the_association_table() {
    let set = |bc_type, pressure| condition(bc_type, &[("Pressure", pressure)]).data_sets.remove(0);
    let mut inlet = Condition::new(BcType::InflowSupersonic);
    inlet.data_sets = vec![set(BcType::OutflowSubsonic, 1.0), set(BcType::Dirichlet, 2.0)];
    let case = case_of(Qualifiers::SI, None, inlet.clone());
    assert_eq!((read(&case, "Pressure", Scale::Si), resolve(&case)[0].ignored.len()), (Ok(2.0), 1));
    inlet.data_sets.push(set(BcType::InflowSupersonic, 3.0));
    assert_eq!(read(&case_of(Qualifiers::SI, None, inlet), "Pressure", Scale::Si), Ok(3.0));
}

#[test]
fn the_nearest_reference_state_fills_in_but_ratios_are_to_the_free_stream() {
    let mut outlet = bc("outlet", BcType::OutflowSubsonic, "none");
    outlet.reference = state(&[("Pressure", 5e4)]);
    let case =
        with_bcs(case_of(Qualifiers::SI, state(&[("Pressure", 1e5)]), Condition::default()), vec![outlet]);
    assert_eq!(resolve(&case)[0].read_reference("Pressure", Scale::RatioTo("Pressure")).unwrap().value, 0.5);
}

#[test]
fn a_family_is_one_boundary_only_while_its_members_agree() {
    let names = |bcs| {
        boundaries(&with_bcs(hot_family(), bcs)).list.iter().map(|b| b.name.clone()).collect::<Vec<_>>()
    };
    assert_eq!(
        names(vec![bc("a", BcType::FamilySpecified, "it"), bc("b", BcType::FamilySpecified, "it")]),
        ["it"]
    );
    assert_eq!(
        names(vec![bc("a", BcType::FamilySpecified, "it"), bc("b", BcType::Farfield, "it")]),
        ["a", "b"]
    );
}

#[test]
fn a_solutions_temperature_makes_one_member_of_a_family_isothermal() {
    let adiabatic = case_of(Qualifiers::SI, None, Condition::new(BcType::WallViscousHeatFlux));
    let mut case = with_bcs(
        adiabatic,
        vec![bc("a", BcType::FamilySpecified, "it"), bc("b", BcType::FamilySpecified, "it")],
    );
    let (mut solution, mut patch) = (SolutionBc::default(), SolutionPatch::default());
    patch.pointer = Some("/Base/zone/ZoneBC/a".into());
    patch.arrays.push(Quantity::new("SpecifiedTemperature", 900.0).in_units(Units::US));
    (solution.solution, solution.patches) = ("hot".into(), vec![patch]);
    case.bases[0].zones[0].solutions.push(solution);
    assert!(case.fold_solution("hto").unwrap_err().to_string().contains("hot"));
    case.fold_solution("hot").unwrap();
    let types: Vec<_> = resolve(&case).iter().map(|bc| bc.bc_type).collect();
    assert_eq!(types, [BcType::WallViscousIsothermal, BcType::WallViscousHeatFlux]);
    assert_close(read(&case, "Temperature", Scale::Si).unwrap(), 500.0);
}

#[test]
fn a_mirrored_interface_has_the_inverse_transform() {
    let own = Interface::one_to_one(
        "a",
        "B",
        range(&[9, 1, 1], &[9, 5, 7]),
        range(&[7, 1, 1], &[1, 1, 5]),
        vec![2, 3, -1],
    );
    assert_eq!(own.mirrored("b", "A").unwrap().transform, Some(vec![-3, 1, 2]));
}
