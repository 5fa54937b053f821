//! Seeded random cases through the lossless formats.

use boco::model::*;

use super::{SPELLINGS, assert_same, through};

/// Any case that the model can hold, with names and texts that are hard to quote.
pub fn wild(seed: u64) -> Case {
    Dice { state: seed, is_wild: true, serial: 0 }.case()
}

/// A case that is valid CGNS.
fn tame(seed: u64) -> Case {
    Dice { state: seed, is_wild: false, serial: 0 }.case()
}

#[test]
fn any_case_survives_each_spelling() {
    for seed in 0..120 {
        let case = wild(seed);
        SPELLINGS.iter().for_each(|format| {
            assert_same(&through(&case, format), &case, &format!("{format}, seed {seed}"))
        });
    }
}

#[test]
fn a_valid_case_survives_all_four_formats_in_turn() {
    for seed in 0..40 {
        let case = tame(seed);
        let back =
            ["yaml", "cgns", "toml", "json"].iter().fold(case.clone(), |case, format| through(&case, format));
        assert_same(&back, &case, &format!("seed {seed}"));
    }
}

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "wall", "no", "null", "1e3", "007", "1 Pa", "1:2", " ", "  ", "\n", "\n", "\n\n", "\t", "\r", "\0", ": ", " #", "'",
    "'''", "\"", "\\", "[", "}", ",", ".", "-", "---", "*", "&", "|", "<<", "é", "翼", "🛩", "\u{85}", "\u{2028}",
    "\u{feff}", "\u{a0}", "\u{7f}", "units", "bcs", "Native#",
];

struct Dice {
    state: u64,
    is_wild: bool,
    serial: usize,
}

/// A model type, which cannot be built field by field from outside in any other way.
macro_rules! build {
    ($start:expr, $($field:ident: $value:expr),* $(,)?) => {{
        let mut built = $start;
        $(built.$field = $value;)*
        built
    }};
}

impl Dice {
    /// SplitMix64.
    fn bits(&mut self) -> u64 {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.state ^ self.state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    fn below(&mut self, end: usize) -> usize {
        (self.bits() % end as u64) as usize
    }

    fn pick<T: Copy>(&mut self, all: &[T]) -> T {
        all[self.below(all.len())]
    }

    fn maybe<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> Option<T> {
        (self.below(3) == 0).then(|| make(self))
    }

    fn if_wild<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if self.is_wild { self.maybe(make) } else { None }
    }

    fn several<T>(&mut self, most: usize, make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        let count = self.below(most + 1);
        self.times(count, make)
    }

    fn times<T>(&mut self, count: usize, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..count).map(|_| make(self)).collect()
    }

    fn text(&mut self) -> String {
        match self.is_wild {
            true => self.several(6, |dice| dice.pick(PIECES)).concat().repeat(self.pick(&[1, 1, 1, 1, 30])),
            false => self.pick(&["one line", "two\n  lines", "no"]).to_owned(),
        }
    }

    fn name(&mut self) -> String {
        self.serial += 1;
        let serial = self.serial;
        match self.is_wild {
            true => format!("{}_{serial}_{}", self.text(), self.pick(PIECES)),
            false => format!("{}{:04}", self.pick(&["", "n ", "1e"]), self.serial),
        }
    }

    fn real(&mut self) -> f64 {
        match self.below(4) {
            0 => f64::from_bits(self.bits()),
            1 => self.pick(&[0.0, -0.0, 1e15, 1e-4, 1e22, f64::INFINITY, f64::NAN]),
            _ => self.below(2000) as f64 / 8.0 - 100.0,
        }
    }

    fn values(&mut self, count: usize) -> Values {
        match self.below(if self.is_wild { 12 } else { 7 }) {
            0 => Values::R4(self.times(count, |dice| f32::from_bits(dice.bits() as u32))),
            1 => Values::I4(self.times(count, |dice| dice.bits() as i32)),
            7 => Values::I8(self.times(count, |dice| dice.bits() as i64)),
            8 => Values::U8(self.times(count, Self::bits)),
            9 => Values::U4(self.times(count, |dice| dice.bits() as u32)),
            10 => self.pick(&[Values::B1, Values::C1])(self.times(count, |dice| dice.bits() as u8)),
            11 => self.text().as_str().into(),
            _ => Values::R8(self.times(count, Self::real)),
        }
    }

    fn qualifiers(&mut self) -> Qualifiers {
        let units = |dice: &mut Self| {
            let more =
                dice.maybe(|dice| build!(AdditionalUnits::default(), current: dice.pick(CurrentUnit::ALL)));
            build!(Units::US, mass: dice.pick(MassUnit::ALL), length: dice.pick(LengthUnit::ALL), additional: more)
        };
        match self.below(10) {
            0 => Qualifiers::SI,
            1 => Qualifiers::NORMALIZED,
            2 => Qualifiers::dimensional(Units::US),
            3 => {
                build!(Qualifiers::default(), class: self.maybe(|dice| dice.pick(DataClass::ALL)), units: self.maybe(units))
            }
            _ => Qualifiers::default(),
        }
    }

    fn node(&mut self, depth: usize) -> Node {
        let node = Node::new(self.name(), Node::USER_DEFINED);
        let array = |dice: &mut Self| Node::new(dice.name(), "DataArray_t").with(dice.values(2));
        let children =
            self.several(
                2,
                |dice| if depth > 0 && dice.below(2) == 0 { dice.node(depth - 1) } else { array(dice) },
            );
        build!(node, children: children, label: self.if_wild(Self::text).unwrap_or(Node::USER_DEFINED.into()))
    }

    fn extras(&mut self) -> Extras {
        let mut extras = Extras::default();
        match self.below(14) {
            0 => extras.set_descriptor(&self.name(), self.text()),
            1 => extras.set_native("solver", &self.text(), &[]),
            2 => extras.nodes.push(self.node(2)),
            3 if self.is_wild => extras.set_overset(true),
            _ => {}
        }
        extras
    }

    fn quantity(&mut self, name: &str, points: usize) -> Quantity {
        let count = self.if_wild(|dice| dice.pick(&[0, 3, 40])).unwrap_or(self.pick(&[1, points]));
        build!(Quantity::new(name, self.values(count)),
            qualifiers: self.qualifiers(),
            exponents: self.if_wild(|dice| build!(Exponents::new([1.0, -0.5, 0.0, 2.0, 0.0]), additional: dice.maybe(|_| [1.0; 3]))),
            conversion: self.if_wild(|dice| Conversion::new(dice.real(), dice.real())),
            extras: self.if_wild(Self::extras).unwrap_or_default(),
        )
    }

    fn group(&mut self, points: usize) -> DataGroup {
        let names = ["Pressure", "Temperature", "VelocityAngleX", "Dye", "units"];
        let quantities: Vec<_> =
            names.iter().filter_map(|name| self.maybe(|dice| dice.quantity(name, points))).collect();
        build!(DataGroup::new(quantities), qualifiers: self.qualifiers(), extras: self.extras())
    }

    fn state(&mut self) -> Option<DataGroup> {
        self.maybe(|dice| dice.maybe(|dice| dice.group(1))).flatten()
    }

    fn data_sets(&mut self, bc_type: BcType, points: usize) -> Vec<DataSet> {
        let plain = |dice: &mut Self, set_type| build!(DataSet::new(set_type), dirichlet: Some(dice.group(points)), neumann: dice.maybe(|dice| dice.group(points)));
        if bc_type != BcType::FamilySpecified && self.below(2) == 0 {
            return vec![plain(self, bc_type.data_set_type())];
        }
        self.several(2, |dice| {
            let set_type = dice.pick(BcType::ALL).data_set_type();
            build!(plain(dice, set_type),
                name: dice.name(),
                location: dice.if_wild(|dice| dice.pick(GridLocation::ALL)),
                points: dice.if_wild(|dice| dice.points(&[4, 3])),
                reference: dice.state(),
                qualifiers: dice.qualifiers(),
                extras: dice.extras(),
            )
        })
    }

    fn property(&mut self) -> BcProperty {
        let area = |dice: &mut Self| build!(Area::default(), kind: dice.pick(AreaType::ALL), surface_area: dice.real() as f32, region: "slot".into());
        build!(BcProperty::generic_wall_function(), area: self.maybe(area), extras: self.extras())
    }

    fn family(&mut self, depth: usize) -> Family {
        let condition = |dice: &mut Self| {
            let bc_type = dice.pick(&BcType::ALL[..BcType::ALL.len() - 1]);
            build!(Condition::new(bc_type), data_sets: dice.data_sets(bc_type, 1), name: dice.maybe(Self::name))
        };
        let geometry = |dice: &mut Self| {
            build!(GeometryReference::default(),
                name: dice.name(), format: "IGES".into(), file: dice.name(), entities: dice.several(2, Self::name))
        };
        build!(Family::new(self.name()),
            condition: (self.below(4) > 0).then(|| condition(self)),
            property: self.maybe(Self::property),
            interface: self.if_wild(|dice| FamilyInterface::new(dice.text(), InterfaceKind::Abutting, None)),
            geometry: self.maybe(geometry).into_iter().collect(),
            rotating: self.if_wild(|dice| dice.group(3)),
            family_names: self.several(1, |dice| FamilyName::new(dice.name(), dice.name())),
            families: self.several(depth, |dice| dice.family(depth - 1)),
            ordinal: self.maybe(|dice| dice.bits() as i32),
            extras: self.extras(),
        )
    }

    fn points(&mut self, size: &[i64]) -> PointSet {
        let side = Side { axis: self.below(size.len()), high: self.below(2) == 0 }.range(size);
        match self.below(3) {
            0 => PointSet::List(IndexList::new(size.len(), [side.begin, side.end].concat())),
            1 => {
                IndexRange::from_spans(side.spans().map(|(first, last)| (first, last.min(first + 1)))).into()
            }
            _ => side.into(),
        }
    }

    fn bc(&mut self, size: &[i64], families: &[Family]) -> Bc {
        let (bc_type, points) = (self.pick(BcType::ALL), self.points(size));
        let family = families.get(self.below(3)).map(|family| family.name.clone());
        let count = points.count() as usize;
        build!(Bc::new(self.name(), bc_type, points),
            family: self.if_wild(Self::text).or(family),
            location: self.if_wild(|dice| dice.pick(GridLocation::ALL)),
            additional_families: self.several(1, |dice| FamilyName::new(dice.name(), dice.name())),
            normal_index: self.maybe(|_| vec![1; size.len()]),
            normal_list: self.maybe(|dice| Values::R8(dice.times(3 * count, Self::real))),
            data_sets: self.data_sets(bc_type, count),
            property: self.maybe(Self::property),
            reference: self.state(),
            qualifiers: self.qualifiers(),
            ordinal: self.maybe(|dice| dice.bits() as i32),
            extras: self.extras(),
        )
    }

    fn interface(&mut self, zone: &str, size: &[i64]) -> Interface {
        let [range, donor] = [false, true].map(|high| Side { axis: 0, high }.range(size));
        let transform = (1..).take(size.len()).collect();
        build!(Interface::one_to_one(self.name(), zone, range, donor, transform),
            kind: self.if_wild(|_| InterfaceKind::Overset).unwrap_or(InterfaceKind::OneToOne),
            periodic: self.if_wild(|dice| build!(Periodic::default(), data: dice.group(3))),
            family: self.if_wild(Self::text),
            extras: self.extras(),
        )
    }

    fn zone(&mut self, dimension: usize, families: &[Family]) -> Zone {
        let (name, size) = (self.name(), self.times(dimension, |dice| 2 + dice.below(3) as i64));
        let other = self.if_wild(|dice| {
            if dice.below(2) == 0 { Shape::Unknown } else { Shape::Unstructured { vertices: 9, cells: 0 } }
        });
        let solution = |dice: &mut Self| {
            let patch = build!(SolutionPatch::default(),
                bc: dice.bc(&size, families), pointer: dice.maybe(Self::text), arrays: dice.group(2).quantities);
            build!(SolutionBc::default(), solution: dice.name(), patches: vec![patch])
        };
        build!(Zone::new(&name, other.unwrap_or(Shape::Structured(size.clone()))),
            sections: self.if_wild(|dice| Section::new(dice.name(), ElementType::NGON_N, 3, 8)).into_iter().collect(),
            bcs: self.several(3, |dice| dice.bc(&size, families)),
            zone_bc: build!(ZoneBc::default(), reference: self.state(), qualifiers: self.qualifiers()),
            interfaces: self.several(1, |dice| dice.interface(&name, &size)),
            solutions: self.if_wild(solution).into_iter().collect(),
            family: self.maybe(Self::name),
            reference: self.state(),
            qualifiers: self.qualifiers(),
            ordinal: self.maybe(|_| 7),
            extras: self.extras(),
        )
    }

    fn base(&mut self) -> Base {
        let (dimension, families) = (2 + self.below(2), self.several(3, |dice| dice.family(1)));
        build!(Base::new(self.name(), dimension as u8, 3),
            qualifiers: self.qualifiers(),
            reference: self.maybe(|dice| dice.group(1)),
            gravity: self.if_wild(|dice| dice.group(3)),
            zones: self.several(2, |dice| dice.zone(dimension, &families)),
            families: families,
            extras: self.extras(),
        )
    }

    fn case(&mut self) -> Case {
        let count = self.pick(&[1, 1, 2]);
        build!(Case::default(), bases: self.times(count, Self::base))
    }
}
