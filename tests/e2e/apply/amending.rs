//! A few new values change what they must, and nothing else.

use boco::model::names::*;
use boco::model::{Basis, BcType, Case, Effective, Reference, Scale, resolve};

use crate::cgns::support::read;
use crate::support::{Run, Scratch, assert_close};

const MESH: &str = "
units: {mass: Gram, length: Millimeter, temperature: Celsius, angle: Degree}
reference: {Pressure: 100000, Temperature: 15, Mach: 0.3}
families:
  walls: {type: BCWallViscousIsothermal, dirichlet: {Temperature: 50}}
  feed: {type: BCInflowSubsonic, dirichlet: {VelocityX: 3000, VelocityY: 4000, Pressure: 100000}}
  fluid: {}
  spare: BCWall
zones:
  Z:
    size: [3, 4, 5]
    family: fluid
    bcs:
      imin: {family: feed, face: imin}
      imax: {type: BCOutflowSubsonic, face: imax, dirichlet: {Pressure: 90000, Temperature: 20}}
      jmin: {family: walls, face: jmin, wall_function: true}
      jmax: {family: walls, face: jmax, dirichlet: {Temperature: 90}}
      kmin: {type: BCWallViscous, face: kmin}
      kmax: {type: BCInflowSubsonic, family: top, face: kmax, dirichlet: {VelocityUnitVectorNormal: 1, Mach: 0.1}}
";

struct Mesh(Scratch);

impl Mesh {
    fn new(yaml: &str) -> Self {
        let scratch = Scratch::new();
        scratch.write("mesh.yaml", yaml);
        scratch.boco(&["convert", "mesh.yaml", "mesh.cgns"]).succeeds();
        Self(scratch)
    }

    /// A mesh with that reference state, and an outlet at a pressure of 0.7.
    fn with_state(units: &str, state: &str) -> Self {
        let outlet = "{type: BCOutflowSubsonic, face: imax, dirichlet: {Pressure: 0.7}}";
        Self::new(&format!(
            "units: {units}\nreference: {{{state}}}\nzones: {{Z: {{size: [2, 2, 2], bcs: {{out: {outlet}}}}}}}"
        ))
    }

    fn try_apply(&self, yaml: &str) -> Run {
        self.0.write("new.yaml", yaml);
        self.0.boco(&["apply", "new.yaml", "mesh.cgns"])
    }

    #[track_caller]
    fn apply(&self, yaml: &str) -> Case {
        self.try_apply(yaml).succeeds();
        self.try_apply(yaml).succeeds().says("has these BCs already");
        read(self.0.path("mesh.cgns")).case
    }
}

fn bc<'c>(case: &'c Case, name: &str) -> Effective<'c> {
    resolve(case).into_iter().find(|bc| bc.name == name).unwrap()
}

/// The BC states these values in SI units, and no others.
#[track_caller]
fn assert_states(case: &Case, name: &str, values: &[(&str, f64)]) {
    let bc = bc(case, name);
    assert_eq!(bc.data.len(), values.len(), "{:?}", bc.data.iter().map(|it| it.name).collect::<Vec<_>>());
    for &(name, value) in values {
        assert!(bc.data.iter().any(|datum| datum.name == name), "no {name}");
        assert_close(bc.read(name, Scale::Si).unwrap().unwrap().values[0], value, 1e-9);
    }
}

#[track_caller]
fn assert_freestream(case: &Case, values: &[(&str, f64)]) {
    let state = Reference::of_base(&case.bases[0]);
    for &(name, value) in values {
        assert_close(state.get(name, Basis::Si).unwrap().value, value, 1e-9);
    }
}

#[test]
fn a_sweep_keeps_what_it_does_not_change() {
    let vector = "VelocityUnitVectorX: 0.8, VelocityUnitVectorY: 0, VelocityUnitVectorZ: 0.6";
    let mesh = Mesh::with_state("normalized", &format!("Mach: 0.5, Reynolds: 2e6, {vector}"));
    let case = mesh.apply("reference: {Mach: 0.6}");
    assert_freestream(&case, &[(MACH, 0.6), (REYNOLDS, 2e6), (DIRECTION[0], 0.8), (DIRECTION[2], 0.6)]);
    let case = mesh.apply("reference: {AngleofAttack: 30 deg}");
    assert_freestream(&case, &[(MACH, 0.6), (DIRECTION[0], 0.75f64.sqrt()), (DIRECTION[2], 0.5)]);
    let case = mesh.apply("reference: {VelocityUnitVectorZ: 1}");
    assert_freestream(&case, &[(ANGLE_OF_ATTACK, 90f64.to_radians()), (DIRECTION[0], 0.0)]);
}

#[test]
fn a_steep_angle_with_no_unit_is_pointed_out() {
    let mesh = Mesh::with_state("normalized", "Mach: 0.5");
    mesh.try_apply("reference: {AngleofAttack: 4}").succeeds().says("in radians");
}

#[test]
fn a_bcs_own_reference_state_is_amended_too() {
    let mesh = Mesh::new(MESH);
    mesh.apply("units: SI\nzones: {Z: {bcs: {imax: {reference: {Pressure: 8e4}}}}}");
    let case = mesh.apply("units: SI\nzones: {Z: {bcs: {imax: {reference: {Temperature: 250}}}}}");
    let own = |name| bc(&case, "imax").read_reference(name, Scale::Si).unwrap().value;
    assert_eq!([own(PRESSURE), own(TEMPERATURE)], [8e4, 250.0]);
}

#[test]
fn an_angle_turns_the_flow_in_the_plane_that_it_was_in() {
    let state = "AngleofAttack: 90 deg, VelocityX: 0, VelocityY: 10";
    let case = Mesh::with_state("SI", state).apply("reference: {AngleofAttack: 30 deg}");
    assert_freestream(&case, &[(VELOCITY[0], 75f64.sqrt()), (VELOCITY[1], 5.0), (VELOCITY[2], 0.0)]);
    let case = Mesh::with_state("SI", "VelocityX: 10").apply("reference: {AngleofAttack: 30 deg}");
    assert_freestream(&case, &[(VELOCITY[0], 75f64.sqrt()), (VELOCITY[1], 0.0), (VELOCITY[2], 5.0)]);
}

#[test]
fn a_new_reference_value_keeps_the_other_components_and_the_fluid() {
    let mesh =
        Mesh::with_state("SI", "Pressure: 1e5, Temperature: 250, Density: 2, VelocityX: 100, VelocityY: 20");
    let case = mesh.apply("units: SI\nreference: {VelocityX: 120, Temperature: 500}");
    assert_freestream(&case, &[(VELOCITY[0], 120.0), (VELOCITY[1], 20.0), (PRESSURE, 1e5), (DENSITY, 1.0)]);
    let water = Mesh::with_state("SI", "Pressure: 1e5, Temperature: 290, Density: 998");
    let case = water.apply("units: SI\nreference: {Pressure: 2e5}");
    assert_freestream(&case, &[(TEMPERATURE, 290.0), (DENSITY, 998.0)]);
}

#[test]
fn a_free_stream_that_is_kept_in_the_zones_changes_there() {
    let mesh = Mesh::new(
        "units: SI\nzones: {Z: {size: [2, 2, 2], reference: {Mach: 0.3, Pressure: 9e4}, bcs: {imin: {type: Farfield, face: imin}}}}",
    );
    let case = mesh.apply("reference: {Mach: 0.6}");
    assert_freestream(&case, &[(MACH, 0.6), (PRESSURE, 9e4)]);
    assert_eq!(bc(&case, "imin").read_reference(MACH, Scale::Si).unwrap().value, 0.6);
}

#[test]
fn values_in_units_give_the_scale_of_normalized_ones_whichever_came_first() {
    let mesh = Mesh::with_state("normalized", "Pressure: 0.5, Density: 1, Temperature: 1");
    let case = mesh.apply("units: SI\nreference: {Pressure: 1e5, Temperature: 300}");
    assert_states(&case, "out", &[(PRESSURE, 1.4e5)]);
    assert_states(&mesh.apply("units: SI\nreference: {Pressure: 5e4}"), "out", &[(PRESSURE, 7e4)]);

    let deck = "units: normalized\nreference: {Pressure: 0.5}\nfamilies: {out: {dirichlet: {Pressure: 0.4}}}";
    let case = Mesh::with_state("SI", "Pressure: 1e5").apply(deck);
    assert_states(&case, "out", &[(PRESSURE, 8e4)]);
}

#[test]
fn values_with_no_type_amend_a_bc_that_has_its_own() {
    let case = Mesh::new(MESH).apply(
        "units: SI\nfamilies: {imax: {dirichlet: {Pressure: 95000}}, top: {dirichlet: {Temperature: 280}}}",
    );
    assert_eq!(
        ["imax", "kmax"].map(|name| bc(&case, name).bc_type),
        [BcType::OutflowSubsonic, BcType::InflowSubsonic]
    );
    assert_states(&case, "imax", &[(PRESSURE, 95000.0), (TEMPERATURE, 293.15)]);
    assert_states(&case, "kmax", &[(DIRECTION_NORMAL, 1.0), (MACH, 0.1), (TEMPERATURE, 280.0)]);
    assert_eq!(case.bases[0].families.len(), 4);
}

#[test]
fn a_member_keeps_its_own_values_until_they_are_amended() {
    let mesh = Mesh::new(MESH);
    let case = mesh.apply("units: SI\nfamilies: {walls: {dirichlet: {RoughnessHeight: 0.001}}}");
    assert_states(&case, "jmin", &[(TEMPERATURE, 323.15), (ROUGHNESS, 0.001)]);
    assert_states(&case, "jmax", &[(TEMPERATURE, 363.15), (ROUGHNESS, 0.001)]);
    assert!(bc(&case, "jmin").has_wall_function());
    let case = mesh.apply("units: SI\nfamilies: {walls: {dirichlet: {Temperature: 400}}}");
    assert_states(&case, "jmax", &[(TEMPERATURE, 400.0), (ROUGHNESS, 0.001)]);
}

#[test]
fn a_wall_function_is_switched_by_any_name_and_goes_with_the_type() {
    let after = |families: &str| {
        let case = Mesh::new(MESH).apply(&format!("families: {{{families}}}"));
        ["jmin", "jmax", "kmin"].map(|name| bc(&case, name).has_wall_function())
    };
    assert_eq!(after("kmin: {wall_function: true}"), [true, false, true]);
    assert_eq!(after("walls: {wall_function: true}, jmin: {wall_function: false}"), [false, true, false]);
    assert_eq!(after("walls: {type: WallViscous, wall_function: false}"), [false; 3]);
    assert_eq!(after("walls: Farfield"), [false; 3]);
    Mesh::new(MESH)
        .try_apply("families: {wals: {wall_function: true}}")
        .exits(1)
        .says("did you mean `walls`");
}

#[test]
fn a_family_that_reaches_no_boundary_is_refused_and_not_counted() {
    let mesh = Mesh::new(MESH);
    mesh.try_apply("families: {fluid: Farfield, spare: Farfield}").exits(1).says("`fluid` or `spare`");
    mesh.try_apply("families: {spare: Wall, kmin: Farfield}").succeeds().says("6 BCs: 6 exact");
}

#[test]
fn a_new_value_replaces_those_that_say_the_same_in_other_words() {
    let [x, y, z] = DIRECTION;
    type Values<'a> = &'a [(&'a str, f64)];
    let cases: [(&str, &str, Values); 5] = [
        (
            "imin",
            "VelocityMagnitude: 50",
            &[(VELOCITY_MAGNITUDE, 50.0), (x, 0.6), (y, 0.8), (z, 0.0), (PRESSURE, 1e5)],
        ),
        (
            "imin",
            "VelocityUnitVectorNormal: 1",
            &[(VELOCITY_MAGNITUDE, 5.0), (DIRECTION_NORMAL, 1.0), (PRESSURE, 1e5)],
        ),
        ("imin", "PressureGauge: 5000", &[(VELOCITY[0], 3.0), (VELOCITY[1], 4.0), (PRESSURE, 105e3)]),
        ("kmax", "VelocityUnitVectorZ: -1", &[(z, -1.0), (MACH, 0.1)]),
        ("kmax", "MassFlowRate: 2", &[(DIRECTION_NORMAL, 1.0), (MASS_FLOW_RATE, 2.0)]),
    ];
    for (name, value, expected) in cases {
        let (family, data) = (if name == "imin" { "feed" } else { "top" }, format!("dirichlet: {{{value}}}"));
        for spelling in [
            format!("families: {{{family}: {{{data}}}}}"),
            format!("families: {{{name}: {{{data}}}}}"),
            format!("zones: {{Z: {{bcs: {{{name}: {{{data}}}}}}}}}"),
        ] {
            assert_states(&Mesh::new(MESH).apply(&format!("units: SI\n{spelling}")), name, expected);
        }
        let Mesh(scratch) = Mesh::new(MESH);
        scratch.write("rules.yaml", format!("rules: [{{select: {{name: {name}}}, {data}}}]"));
        scratch.boco(&["convert", "mesh.cgns", "new.cgns", "--map", "rules.yaml"]).succeeds();
        assert_states(&read(scratch.path("new.cgns")).case, name, expected);
    }
}

#[test]
fn components_in_different_units_keep_their_direction() {
    let mesh = Mesh::new(MESH);
    mesh.apply("units: SI\nfamilies: {feed: {dirichlet: {VelocityX: -3}}}");
    let case = mesh.apply("units: SI\nfamilies: {feed: {dirichlet: {VelocityMagnitude: 10}}}");
    assert_close(bc(&case, "imin").read(VELOCITY[1], Scale::Si).unwrap().unwrap().values[0], 8.0, 1e-9);
}

#[test]
fn a_section_takes_its_faces_from_a_list_of_vertices() {
    let scratch = Scratch::new();
    let points = "NPOIN= 6\n0 0\n1 0\n2 0\n0 1\n1 1\n2 1\n";
    let markers =
        "NMARK= 2\nMARKER_TAG= left\nMARKER_ELEMS= 1\n3 3 0\nMARKER_TAG= right\nMARKER_ELEMS= 1\n3 2 5\n";
    scratch.write("grid.su2", format!("NDIME= 2\nNELEM= 2\n9 0 1 4 3\n9 1 2 5 4\n{points}{markers}"));
    scratch.write("old.yaml", "families: {left: Wall, right: Wall}");
    let mut options = boco::Options::default();
    options.mesh = Some(scratch.path("grid.su2"));
    let mut loaded = boco::read(scratch.path("old.yaml"), &options).unwrap();
    let listing = |name: &str, vertices: Vec<i64>| {
        boco::model::Bc::new(
            name,
            BcType::Wall,
            boco::model::PointSet::List(boco::model::IndexList::new(1, vertices)),
        )
    };
    loaded.case.bases[0].families.clear();
    loaded.case.bases[0].zones[0].bcs = vec![listing("a", vec![1, 4]), listing("b", vec![2, 3, 5, 6])];
    boco::write(&loaded, scratch.path("mesh.cgns"), &Default::default()).unwrap();

    scratch.write("far.yaml", "families: {left: Farfield, right: Farfield}");
    scratch.boco(&["convert", "far.yaml", "copy.cgns", "--mesh=mesh.cgns"]).succeeds().says("is removed");
    let mesh = Mesh(scratch);
    mesh.try_apply("families: {left: Farfield, right: Farfield}")
        .succeeds()
        .says("shares faces with `right`");
    let case = read(mesh.0.path("mesh.cgns")).case;
    assert_eq!(resolve(&case).iter().map(|bc| bc.name).collect::<Vec<_>>(), ["b", "left", "right"]);
}
