use super::*;

/// Three boundaries, each of which a different kind of name reaches; in millimetres.
fn mesh() -> Case {
    let mut zone = Zone::new("zone", Shape::Unstructured { vertices: 99, cells: 10 });
    zone.sections = [("cells", 1, 10), ("s1", 11, 20), ("s2", 21, 30), ("top lid", 31, 40)]
        .map(|(name, first, last)| {
            Section::new(
                name,
                if first == 1 { ElementType::HEXA_8 } else { ElementType::QUAD_4 },
                first,
                last,
            )
        })
        .into();
    for (name, family, first) in [("bc1", "walls", 11), ("bc2", "geometry", 21)] {
        let mut bc = Bc::new(name, BcType::Null, range(&[first], &[first + 9]))
            .with(condition(BcType::Outflow, &[("Pressure", 1.0)]));
        (bc.family, bc.location) = (Some(family.into()), Some(GridLocation::FaceCenter));
        zone.bcs.push(bc);
    }
    let mut base = Base::new("Mesh", 3, 3);
    base.qualifiers = Qualifiers::dimensional(Units::new(
        MassUnit::Gram,
        LengthUnit::Millimeter,
        TemperatureUnit::Celsius,
        AngleUnit::Degree,
    ));
    base.zones.push(zone);
    Case::new(base)
}

fn families(names: &[&str]) -> Case {
    let mut base = Base::new("Base", 3, 3);
    base.qualifiers = Qualifiers::SI;
    let hot = condition(BcType::WallViscousIsothermal, &[("Temperature", 400.0)]);
    base.families = names.iter().map(|name| Family::new(*name).with(hot.clone())).collect();
    Case::new(base)
}

fn on_cgns(case: &Case, mesh: &Case) -> Result<Case, BindError> {
    let mut options = BindOptions::default();
    options.mesh_is_cgns = true;
    bind(case, mesh, options).map(|bound| bound.case)
}

#[test]
fn families_match_by_family_then_bc_then_section_and_keep_their_units() {
    let source = families(&["walls", "bc2", "toplid"]);
    let bound = on_cgns(&source, &mesh()).unwrap();
    let effective = resolve(&bound);
    assert_eq!(
        effective.iter().map(|bc| (bc.name, bc.family_name().unwrap())).collect::<Vec<_>>(),
        [("bc1", "walls"), ("bc2", "bc2"), ("top lid", "toplid")]
    );
    for bc in &effective {
        assert_eq!((bc.data.len(), bc.ignored.len()), (1, 0));
        assert_eq!(bc.read("Temperature", Scale::Si).unwrap().unwrap().values, [400.0]);
    }
    assert_eq!(bound.bases[0].qualifiers, mesh().bases[0].qualifiers);
    assert_eq!(on_cgns(&source, &bound).unwrap(), bound);
}

#[test]
fn a_name_that_matches_nothing_gets_the_nearest() {
    let error = on_cgns(&families(&["wals"]), &mesh()).unwrap_err().to_string();
    assert!(error.contains("`wals` (did you mean `walls`?)"), "{error}");
}

fn block(name: &str, size: &[i64], bcs: Vec<Bc>) -> Case {
    let (mut base, mut zone) = (Base::new("Base", 3, 3), Zone::new(name, Shape::Structured(size.to_vec())));
    zone.bcs = bcs;
    base.zones.push(zone);
    Case::new(base)
}

#[test]
fn a_new_patch_takes_its_faces_from_the_old() {
    let mesh = block("a", &[9, 5, 3], vec![Bc::new("floor", BcType::Wall, range(&[1, 1, 1], &[9, 5, 1]))]);
    let deck =
        block("block1", &[9, 5, 3], vec![Bc::new("slot", BcType::Inflow, range(&[4, 1, 1], &[6, -1, 1]))]);
    let bound = on_cgns(&deck, &mesh).unwrap();
    let found: Vec<_> = resolve(&bound)
        .iter()
        .map(|bc| format!("{} {}", bc.label(), bc.bc.unwrap().points.as_ref().unwrap()))
        .collect();
    assert_eq!(found, ["a/floor 1:4, 1:5, 1", "a/floor_2 6:9, 1:5, 1", "a/slot 4:6, 1:5, 1"]);
}

#[test]
fn a_size_that_differs_names_both() {
    let error = on_cgns(&block("a", &[9, 5, 3], vec![]), &block("a", &[9, 5, 4], vec![])).unwrap_err();
    assert_eq!(error.to_string(), "zone `a` is 9 x 5 x 3 in the BCs, but 9 x 5 x 4 in the grid");
}

#[test]
fn a_new_mach_number_leaves_no_stale_velocity() {
    let with_state = |values: &[(&str, f64)]| {
        let mut case = block("a", &[2, 2, 2], vec![]);
        (case.bases[0].qualifiers, case.bases[0].reference) = (Qualifiers::SI, state(values));
        case
    };
    let old = with_state(&[
        ("Mach", 0.2),
        ("Pressure", 1e5),
        ("Temperature", 300.0),
        ("VelocityX", 0.0),
        ("VelocityY", 69.4),
    ]);
    let bound = on_cgns(&with_state(&[("Mach", 0.4)]), &old).unwrap();
    let si = |name| Reference::of_base(&bound.bases[0]).get(name, Basis::Si).unwrap().value;
    assert_eq!(si("Pressure"), 1e5);
    assert_close(si("VelocityY"), 0.4 * (1.4f64 * 287.058 * 300.0).sqrt());
}
