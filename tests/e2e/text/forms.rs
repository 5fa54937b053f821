//! What the keys mean, and how files are laid out.

use boco::format::Probe;
use boco::model::{BcType, Case, DataClass, Scale, Units, Values, resolve};

use super::{SPELLINGS, assert_same, parse, read, through};
use crate::support::{Scratch, assert_close, root, sample};

fn si(case: &Case, bc: &str, name: &str) -> f64 {
    let all = resolve(case);
    let bc = all.iter().find(|found| found.name == bc).unwrap();
    let at = bc.data.iter().position(|datum| datum.name == name).unwrap();
    bc.read_datum(at, Scale::Si).unwrap().unwrap().values[0]
}

fn ranges(case: &Case) -> Vec<String> {
    case.bases[0].zones[0].bcs.iter().map(|bc| bc.points.as_ref().unwrap().to_string()).collect()
}

#[test]
fn the_sample_means_what_it_says() {
    let case = read(sample("text/plate.yaml"));
    assert_close(si(&case, "out", "Pressure"), 101_352.932_209_575, 1e-12);
    assert_eq!(si(&case, "in", "TemperatureStagnation"), 302.4);
    assert_eq!(ranges(&case)[5..], ["1:2, 7:35, 1", "1:2, 1:35, 25"]);
    assert_eq!(resolve(&case)[5].bc_type, BcType::WallViscousHeatFlux);
}

#[test]
fn the_usual_case_is_written_as_one_line() {
    let text = "boco: 1
units: normalized
reference: {Mach: 0.2, Temperature: 540 R, AngleofAttack: 2.5 deg}
families:
  \"no\": BCWall
  hot: {type: BCWallViscousIsothermal, dirichlet: {Temperature: 300 K}}
zones:
  block1:
    size: [2, 3, 4]
    bcs:
      a: {family: hot, face: kmin, native: {cfl3d: \"2004\"}}
      b: {type: BCOutflowSubsonic, range: \"1:2, 3, 1:2\", dirichlet: {Pressure: [1, 0.5, 1.0e-9, -0.0]}}
native:
  cfl3d: |
    first
      second
";
    let folder = Scratch::new();
    folder.write("case.yaml", text);
    assert_eq!(folder.boco(&["convert", "case.yaml", "-", "--to", "yaml"]).succeeds().stdout, text);
}

#[test]
fn a_typed_unit_keeps_its_meaning_under_any_units() {
    for units in ["", "units: US", "units: normalized", "units: {length: Millimeter, temperature: Celsius}"] {
        let values = "Pressure: 2 bar, Temperature: 80.33 F, TemperatureStagnation: 540R, \
                      VelocityX: {value: [10, 20], unit: ft/s}, Density: 1.2d0 kg/m3";
        let case =
            parse("a.yaml", &format!("{units}\nfamilies: {{a: {{type: inflow, dirichlet: {{{values}}}}}}}"));
        let expected = [
            ("Pressure", 2e5),
            ("Temperature", 300.0),
            ("TemperatureStagnation", 300.0),
            ("VelocityX", 3.048),
            ("Density", 1.2),
        ];
        expected.into_iter().for_each(|(name, value)| assert_close(si(&case, "a", name), value, 1e-12));
    }
}

#[test]
fn names_stay_names() {
    let names = ["no", "on", "1e3", "007", "null", "true", "0x1F", "1.50", "~", "2001-01-01"];
    let families: String = names.iter().map(|name| format!("  {name}: wall\n")).collect();
    let bcs: String = names.iter().map(|name| format!("      {name}: {{family: {name}}}\n")).collect();
    let case = parse("a.yaml", &format!("families:\n{families}zones:\n  1:\n    bcs:\n{bcs}"));
    let found: Vec<_> = resolve(&case).iter().map(|bc| (bc.name, bc.family.unwrap().name.as_str())).collect();
    assert_eq!(found, names.map(|name| (name, name)));
    SPELLINGS.iter().for_each(|format| assert_same(&through(&case, format), &case, format));
}

#[test]
fn a_type_that_is_left_out_is_the_familys_or_the_meshs() {
    let text = "families: {a: {dirichlet: {Mach: 1}}, b: {}, c: bcFARFIELD}
zones: {z: {bcs: {p: {family: c}, q: {dirichlet: {Mach: 1}}, r: {family: c, dirichlet: {Mach: 1}}}}}";
    let base = &parse("a.yaml", text).bases[0];
    let types: Vec<_> = base.families.iter().map(|it| it.condition.as_ref().map(|it| it.bc_type)).collect();
    assert_eq!(types, [Some(BcType::Null), None, Some(BcType::Farfield)]);
    let bcs = &base.zones[0].bcs;
    assert_eq!(
        [0, 1, 2].map(|at| bcs[at].bc_type),
        [BcType::FamilySpecified, BcType::Null, BcType::FamilySpecified]
    );
    assert_eq!(bcs[2].data_sets[0].bc_type, BcType::InflowSubsonic);
}

#[test]
fn a_face_follows_the_size_and_the_location() {
    let bcs = "bcs: {a: {face: jmax}, b: {face: jmax, location: JFaceCenter}, c: {face: JMAX, location: CellCenter}}";
    let sized = parse("a.yaml", &format!("zones: {{z: {{size: [5, 4, 3], {bcs}}}}}"));
    assert_eq!(ranges(&sized), ["1:5, 4, 1:3", "1:4, 4, 1:2", "1:4, 3, 1:2"]);
    let open = parse("a.yaml", &format!("zones: {{z: {{{bcs}}}}}"));
    assert_eq!(ranges(&open), ["1:-1, -1, 1:-1", "1:-2, -1, 1:-2", "1:-2, -2, 1:-2"]);
}

#[test]
fn a_mesh_gives_the_dimension_and_the_families() {
    let folder = Scratch::new();
    folder.write("mesh.yaml", "families: {far: BCFarfield}\nzones: {z: {size: [5, 4]}}");
    folder.write("bcs.yaml", "zones: {z: {bcs: {top: {family: far, face: jmax}}}}");
    folder.write("typo.yaml", "zones: {z: {bcs: {top: {family: fra, face: jmax}}}}");
    folder.boco(&["convert", "mesh.yaml", "mesh.cgns"]).succeeds();
    folder.boco(&["apply", "typo.yaml", "mesh.cgns"]).exits(1).says("unknown family `fra`");
    folder.boco(&["apply", "bcs.yaml", "mesh.cgns"]).succeeds();
    let case = read(folder.path("mesh.cgns"));
    assert_eq!((ranges(&case), resolve(&case)[0].bc_type), (vec!["1:5, 4".to_owned()], BcType::Farfield));
}

#[test]
fn every_bit_of_a_real_survives() {
    let doubles =
        [0, 1 << 63, 1, 0x7ff0 << 48, 0xfff0 << 48, 0xfff8 << 48, (0x7ff0 << 48) + 5, (0x7ff0 << 48) - 1];
    // The last is the one single whose shortest digits round wrongly by way of double precision.
    let singles = [0, 1 << 31, 1, 0x7f80_0000, 0xffc0_0000, 0x7f80_0005, 0x7f7f_ffff, 0x15ae_43fd];
    let mut case = parse("a.yaml", "reference: {A: 0, B: 0}");
    let state = &mut case.bases[0].reference.as_mut().unwrap().quantities;
    state[0].values = Values::R8(doubles.map(f64::from_bits).into());
    state[1].values = Values::R4(singles.map(f32::from_bits).into());
    for format in SPELLINGS {
        let back = through(&case, format);
        let state = &back.bases[0].reference.as_ref().unwrap().quantities;
        let (Values::R8(a), Values::R4(b)) = (&state[0].values, &state[1].values) else {
            panic!("{state:?}")
        };
        assert_eq!(a.iter().map(|value| value.to_bits()).collect::<Vec<_>>(), doubles, "{format}");
        assert_eq!(b.iter().map(|value| value.to_bits()).collect::<Vec<_>>(), singles, "{format}");
    }
}

#[test]
fn files_of_version_1_keep_their_meaning() {
    let frozen = |format| read(root().join(format!("tests/frozen/schema-1/every-key.{format}")));
    let case = frozen("yaml");
    for format in SPELLINGS {
        assert_same(&frozen(format), &case, format);
        assert_same(&through(&case, format), &case, format);
    }
    assert_eq!(si(&case, "no", "NormalHeatFlux"), 2000.0);
    assert_close(si(&case, "floor", "Temperature"), 301.0 / 1.8, 1e-14);
    let (base, zone) = (&case.bases[0], &case.bases[0].zones[0]);
    assert_eq!(
        (base.qualifiers.class, base.qualifiers.grid_unit()),
        (Some(DataClass::Dimensional), Some(1e-3))
    );
    assert_eq!((zone.qualifiers.class, zone.qualifiers.units), (None, Some(Units::US)));
    assert_eq!(ranges(&case), ["1, 1:3, 1:2", "3, 1:3, 1:2", "list of 2"]);
    assert_eq!(resolve(&case)[1].bc_type, BcType::WallInviscid);
    assert_eq!(base.extras.native("cfl3d"), Some("FILES:\n  grid.xyz\n"));
    assert!(base.families[2].extras.is_overset());
    let table = zone.bcs[2].extras.nodes[0].child("table").unwrap();
    assert_eq!(table.values, Some(Values::I8(vec![1, 2, 3, (1 << 53) + 1])));
}

#[test]
fn a_case_is_told_from_other_files_by_its_content() {
    let detected = |text: &str| {
        let format = boco::Registry::default().detect(&Probe::from_bytes("file".as_ref(), text.as_bytes()));
        format.ok().map(|format| format.name()).filter(|name| SPELLINGS.contains(name))
    };
    for (text, format) in [
        ("# mine\n---\nboco: 1\nfamilies: {a: [", "yaml"),
        ("families:\n  a: wall\n", "yaml"),
        ("{boco: 1, zones: {}}", "yaml"),
        ("boco = 1\n", "toml"),
        ("[families.a]\ntype = 'BCWall'\n", "toml"),
        ("{\"units\": \"SI\", \"boco\": 1, \"zones\": {", "json"),
    ] {
        assert_eq!(detected(text), Some(format), "{text}");
    }
    for text in [
        "boco: 1\nrules: []\n",
        "[[rules]]\nselect = {family = 'a'}\n",
        "{\"from\": \"cgns\", \"bcs\": [{\"zones\": 1}]}",
        "{\"boco\": \"0.1.0\"}",
        "services:\n  boco: 1\n",
        "[dependencies]\nboco = 1\n",
        "region: eu\nzones: [a, b]\n",
    ] {
        assert_eq!(detected(text), None, "{text}");
    }
}
