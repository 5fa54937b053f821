//! `--map`.

use boco::model::{BcType, Case, Effective, Scale, resolve};

use crate::support::{Run, Scratch, assert_close, sample};

const CASE: &str = "boco: 1
units: {length: Millimeter, temperature: Celsius}
families:
  hot: {type: BCWallViscousIsothermal, dirichlet: {Temperature: 100, VelocityX: 2000}, wall_function: true}
  out: {type: BCOutflowSubsonic, dirichlet: {PressureGauge: 5 Pa}}
  fluid: {}
zones:
  one:
    size: [3, 3, 3]
    units: US
    bcs:
      a: {family: hot, face: imin}
      b: {family: hot, face: imax, dirichlet: {Temperature: 400 K}}
      exit: {family: out, face: jmax}
  two:
    size: [3, 3, 3]
    bcs:
      a: {family: hot, face: imin}
      odd[1]: {type: UserDefined, face: jmin, native: {cfl3d: 2016 0.5}}
";

fn run(folder: &Scratch, name: &str, rules: &str, more: &[&str]) -> Run {
    folder.write("case.yaml", CASE);
    folder.write(name, rules);
    folder.boco(&[&["convert", "case.yaml", "out.yaml", "--force", "--map", name], more].concat())
}

/// The case after those rules, one to a line, and how the conversion went.
#[track_caller]
fn mapped(rules: &[&str]) -> (Case, Run) {
    let folder = Scratch::new();
    let rules: String = rules.iter().map(|rule| format!("  - {{{rule}}}\n")).collect();
    let run = run(&folder, "rules.yaml", &format!("rules:\n{rules}"), &[]).succeeds();
    (load(&folder, "out.yaml"), run)
}

fn load(folder: &Scratch, name: &str) -> Case {
    boco::read(folder.path(name), &Default::default()).unwrap().case
}

/// Each BC on a line: its label, family, type, and values in SI units.
fn lines(case: &Case) -> Vec<String> {
    let line = |bc: &Effective| {
        let value = |at: usize| {
            let value = bc.read_datum(at, Scale::Si).unwrap().map_or(f64::NAN, |read| read.values[0]);
            format!(" {}={}", bc.data[at].name, (value * 1e6).round() / 1e6)
        };
        let mut values: Vec<String> = (0..bc.data.len()).map(value).collect();
        values.sort();
        format!("{} {} {}{}", bc.label(), bc.family_name().unwrap_or("-"), bc.bc_type, values.concat())
    };
    resolve(case).iter().map(line).collect()
}

#[test]
fn a_value_on_a_family_reaches_all_its_bcs_in_si_units() {
    let (case, _) = mapped(&[
        "select: {name: hot}, dirichlet: {Temperature: 250}",
        "select: {name: out}, dirichlet: {Pressure: 1 bar}",
    ]);
    let hot = "hot BCWallViscousIsothermal Temperature=250 VelocityX=2";
    let expected = [
        format!("one/a {hot}"),
        format!("one/b {hot}"),
        "one/exit out BCOutflowSubsonic Pressure=100000".into(),
    ];
    assert_eq!(lines(&case)[..3], expected);
    assert!(case.bases[0].zones[0].bcs.iter().all(|bc| bc.bc_type == BcType::FamilySpecified));
}

#[test]
fn a_value_on_one_member_leaves_the_others_alone() {
    for select in ["{name: a, zone: one}", "{name: one/a}"] {
        let (case, _) = mapped(&[&format!("select: {select}, dirichlet: {{Temperature: 0 C}}")]);
        let lines = lines(&case);
        assert_eq!(lines[0], "one/a hot BCWallViscousIsothermal Temperature=273.15 VelocityX=2");
        assert_eq!(lines[1], "one/b hot BCWallViscousIsothermal Temperature=400 VelocityX=2");
        assert_eq!(lines[3], "two/a hot BCWallViscousIsothermal Temperature=373.15 VelocityX=2");
        assert!(resolve(&case)[0].has_wall_function());
    }
    let (case, _) = mapped(&["select: {name: b}, dirichlet: {VelocityY: 1}"]);
    assert_eq!(lines(&case)[1], "one/b hot BCWallViscousIsothermal Temperature=400 VelocityX=2 VelocityY=1");
}

#[test]
fn retyping_keeps_what_still_applies_and_names_the_rest() {
    for (bc_type, kept, gone) in [
        ("BCWallViscous", " Temperature=400 VelocityX=2", ""),
        ("BCWallViscousHeatFlux", " VelocityX=2", ": Temperature\n"),
        ("BCFarfield", "", ": Temperature, VelocityX, the wall function\n"),
    ] {
        for select in ["{type: wallviscousisothermal}", "{name: b}"] {
            let (case, run) = mapped(&[&format!("select: {select}, type: {bc_type}")]);
            assert_eq!(lines(&case)[1], format!("one/b hot {bc_type}{kept}"));
            assert!(resolve(&case).iter().all(|bc| bc.ignored.is_empty()));
            run.says(gone);
        }
    }
    let (case, _) = mapped(&["select: {name: exit}, type: BCOutflow"]);
    assert_eq!(resolve(&case)[2].data[0].quantity.name, "PressureGauge");
}

#[test]
fn a_native_code_selects_and_its_record_goes_with_the_type() {
    let folder = Scratch::new();
    let rules = "[[rules]]\nselect = {native = 2016}\ntype = 'WallViscousHeatFlux'\nneumann = {NormalHeatFlux = '1 kW/m2'}\n";
    for name in ["rules.toml", "rules"] {
        run(&folder, name, rules, &[]).succeeds();
        let case = load(&folder, "out.yaml");
        assert_eq!(lines(&case)[4], "two/odd[1] - BCWallViscousHeatFlux NormalHeatFlux=1000");
        assert_eq!(resolve(&case)[4].native("cfl3d"), None);
    }
}

#[test]
fn a_wildcard_makes_no_boundary_of_a_volume() {
    let (case, _) = mapped(&["select: {name: '*'}, type: BCSymmetryPlane"]);
    assert_eq!(resolve(&case).iter().map(|bc| bc.bc_type).collect::<Vec<_>>(), [BcType::SymmetryPlane; 5]);
}

#[test]
fn rules_see_the_names_that_earlier_ones_gave() {
    let (case, _) = mapped(&[
        "select: {name: hot}, rename: skin",
        "select: {name: 'odd[[]1[]]'}, rename: 007",
        "select: {family: skin, zone: two}, rename: lid",
    ]);
    let names: Vec<_> =
        resolve(&case).iter().map(|bc| (bc.name, bc.family.map(|it| it.name.as_str()))).collect();
    let skin = Some("skin");
    assert_eq!(names, [("a", skin), ("b", skin), ("exit", Some("out")), ("lid", skin), ("007", None)]);
}

#[test]
fn a_new_family_changes_no_bc_and_an_old_one_gives_its_condition() {
    let (before, _) = mapped(&["select: {name: exit}, rename: exit"]);
    let (case, run) = mapped(&["select: {family: hot}, family: skin"]);
    assert_eq!(lines(&case).join("\n"), lines(&before).join("\n").replace(" hot ", " skin "));
    assert!(resolve(&case)[0].has_wall_function());
    run.says("differ");

    let (case, _) = mapped(&["select: {name: exit}, family: hot"]);
    assert_eq!(lines(&case)[2], "one/exit hot BCWallViscousIsothermal Temperature=373.15 VelocityX=2");
    assert_eq!(lines(&case).len(), 5);
}

#[test]
fn a_dropped_bc_is_a_loss() {
    let (case, report) = mapped(&["select: {name: '{exit,a}'}, drop: true"]);
    assert_eq!(resolve(&case).iter().map(|bc| bc.name).collect::<Vec<_>>(), ["b", "odd[1]"]);
    report.says("dropped: one/a, one/exit, two/a: rule 1").says("5 BCs: 2 exact, 0 approximated, 3 dropped");
    run(&Scratch::new(), "r.yaml", "rules: [{select: {name: exit}, drop: true}]", &["--strict"]).exits(1);
}

#[test]
fn names_that_the_mesh_lacks_are_mended_before_binding() {
    let folder = Scratch::new();
    folder.write("mesh.yaml", "zones: {z: {size: [3, 3], bcs: {Wing: {face: jmin}, Far: {face: jmax}}}}");
    folder.boco(&["convert", "mesh.yaml", "mesh.cgns"]).succeeds();
    folder.write("deck.yaml", "families: {airfoil: BCWallInviscid, Far: BCFarfield, spare: BCWall}");
    folder.write(
        "rules.yaml",
        "rules:
  - {select: {type: BCWallViscous}, type: BCSymmetryPlane}
  - {select: {name: airfoil}, type: BCWallViscous}
  - {select: {name: airfoil}, rename: Wing}
  - {select: {name: spare}, drop: true}
  - {select: {name: Wing}, dirichlet: {Temperature: 300}}",
    );
    folder.boco(&["apply", "deck.yaml", "mesh.cgns"]).exits(1);
    let apply = || folder.boco(&["apply", "deck.yaml", "mesh.cgns", "--map", "rules.yaml"]);
    // The first rule comes before there is a viscous wall, however the work is split.
    apply().exits(1).says("rules.yaml:2:").says("matches nothing");
    folder.write("rules.yaml", folder.read("rules.yaml").replace("  - {select: {type", "#"));
    apply().succeeds().says("dropped: spare");
    assert_eq!(
        lines(&load(&folder, "mesh.cgns")),
        ["z/Wing Wing BCWallViscous Temperature=300", "z/Far Far BCFarfield"]
    );
}

#[test]
fn the_rules_that_an_error_prints_work_once_filled_in() {
    let folder = Scratch::new();
    let plate = std::fs::read_to_string(sample("text/plate.yaml")).unwrap();
    let plate =
        plate.replace("BCWallViscousHeatFlux", "BCWallViscousIsothermal").replace("BCFarfield", "BCGeneral");
    folder.write("plate.yaml", plate);
    let convert = ["convert", "plate.yaml", "plate.inp", "--to", "cfl3d", "--map", "rules.yaml"];
    let printed = folder.boco(&convert[..5]).exits(1).stderr;
    let rules = &printed[printed.find("\nrules:").unwrap()..];
    folder.write("rules.yaml", rules);
    folder.boco(&convert).exits(1).says("FILL_IN is still here").says("rules.yaml:4:");
    folder.write("rules.yaml", rules.replace("FILL_IN K", "330 K").replace("FILL_IN", "BCFarfield"));
    folder.boco(&convert).succeeds();
    let case = load(&folder, "plate.inp");
    let wall = resolve(&case).into_iter().find(|bc| bc.bc_type == BcType::WallViscousIsothermal).unwrap();
    assert_close(wall.read("Temperature", Scale::Si).unwrap().unwrap().values[0], 330.0, 1e-9);
}

#[test]
fn the_sample_rules_cool_the_plate() {
    let folder = Scratch::new();
    folder
        .boco(&["convert", &sample("text/plate.yaml"), "out.cgns", "--map", &sample("text/plate.rules.yaml")])
        .succeeds();
    let expected = [
        "block1/ahead run_in BCWallInviscid",
        "block1/wall plate BCWallViscousIsothermal Temperature=293.15",
        "block1/sky - BCFarfield",
    ];
    assert_eq!(lines(&load(&folder, "out.cgns"))[4..], expected);
}

#[test]
fn a_faulty_rule_is_an_error_at_its_line() {
    for (rule, message) in [
        ("select: {name: exti}, drop: true", "did you mean `exit`?"),
        ("select: {native: 2004}, drop: true", "the case has 2016"),
        ("select: {name: exit, zone: two}, drop: true", "no BC fits all"),
        ("select: {type: farfeild}, drop: true", "did you mean `BCFarfield`?"),
        ("select: {name: 'a['}, drop: true", "is no pattern"),
        ("select: {name: a}, renam: b", "did you mean `rename`?"),
        ("select: {name: a}, rename: b", "two BCs called `b`"),
        ("select: {name: hot}, rename: out", "two families called `out`"),
        ("select: {name: a}, dirichlet: {Pressure: 3 K}", "no unit of Pressure"),
        ("select: {name: a}, drop: true, type: wall", "both drops and changes"),
        ("select: {name: a}", "does nothing"),
        ("type: wall", "has no `select`"),
    ] {
        let folder = Scratch::new();
        let rules = format!("rules:\n  - {{select: {{name: b}}, type: wall}}\n  - {{{rule}}}\n");
        run(&folder, "r.yaml", &rules, &[]).exits(1).says(message).says("r.yaml:3:");
        assert!(!folder.path("out.yaml").exists());
    }
}

#[test]
fn the_rules_file_is_never_overwritten() {
    let folder = Scratch::new();
    let rules = "rules: [{select: {}, type: wall}]";
    run(&folder, "out.yaml", rules, &[]).exits(1);
    assert_eq!(folder.read("out.yaml"), rules);
}
