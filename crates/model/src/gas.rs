//! What follows from what in an ideal gas. The relations hold in any consistent set of units.

use std::collections::BTreeMap;
use std::ops::BitOr;

use crate::Known;
use crate::names::*;

/// A default that stood in for something that the case does not state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Assumption {
    /// Air's ratio of specific heats.
    Gamma,
    /// Air's gas constant.
    GasConstant,
    /// Air's viscosity.
    Sutherland,
    /// The free stream's viscosity at a boundary.
    FreestreamViscosity,
}

impl std::fmt::Display for Assumption {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&Sources::assumed(*self).notes().concat())
    }
}

/// What a value was worked out from: assumptions, and data of the BC by position.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Sources(u128);

impl Sources {
    const FIRST_DATUM: usize = 8;

    pub(crate) fn assumed(assumption: Assumption) -> Self {
        Self(1 << assumption as u8)
    }

    /// Data past the last bit have none, so they count as unused and are reported.
    pub(crate) fn datum(position: usize) -> Self {
        let bit = u32::try_from(position.saturating_add(Self::FIRST_DATUM)).ok();
        Self(bit.and_then(|bit| 1u128.checked_shl(bit)).unwrap_or(0))
    }

    /// The assumptions among the sources.
    pub fn assumptions(self) -> impl Iterator<Item = Assumption> {
        use Assumption::*;
        let all = [Gamma, GasConstant, Sutherland, FreestreamViscosity];
        all.into_iter().filter(move |&assumption| self.0 & Self::assumed(assumption).0 != 0)
    }

    /// The assumptions in words, those about the gas on one line.
    pub fn notes(self) -> Vec<String> {
        let (mut air, mut notes) = (Vec::new(), Vec::new());
        for assumption in self.assumptions() {
            match assumption {
                Assumption::Gamma => air.push("gamma 1.4"),
                Assumption::GasConstant => air.push("R 287.058 J/(kg K)"),
                Assumption::Sutherland => air.push("viscosity by Sutherland's law"),
                Assumption::FreestreamViscosity => {
                    notes.push(
                        "turbulence at a boundary is converted with the free stream's viscosity".to_owned(),
                    );
                }
            }
        }
        notes.extend((!air.is_empty()).then(|| format!("the gas is taken as air: {}", air.join(", "))));
        notes
    }

    /// Whether the datum at that position of `Effective::data` is among the sources.
    pub fn has_datum(self, position: usize) -> bool {
        self.0 & Self::datum(position).0 != 0
    }
}

impl BitOr for Sources {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

pub(crate) const AIR_GAMMA: f64 = 1.4;
pub(crate) const AIR_GAS_CONSTANT: f64 = 287.058;

const TOTAL_TEMPERATURE_RATIO: &str = "Tt/T";
const TOTAL_PRESSURE_RATIO: &str = "pt/p";
const MOMENTUM_MAGNITUDE: &str = "MomentumMagnitude";
const REFERENCE_VISCOSITY: &str = "ViscosityMolecularReference";
const REYNOLDS_VELOCITY: &str = "Reynolds_Velocity";
const REYNOLDS_VISCOSITY: &str = "Reynolds_ViscosityKinematic";
const V: &str = VELOCITY_MAGNITUDE;
const NU: &str = VISCOSITY_KINEMATIC;
/// The 0.09 of the k-epsilon model.
const C_MU: f64 = 0.09;

/// `left = constant * product(name ^ power)`, which is solved for whichever one name is unknown.
struct Product(&'static str, f64, &'static [(&'static str, f64)]);

#[rustfmt::skip]
const PRODUCTS: &[Product] = &[
    Product(PRESSURE, 1.0, &[(DENSITY, 1.0), (GAS_CONSTANT, 1.0), (TEMPERATURE, 1.0)]),
    Product(VELOCITY_SOUND, 1.0, &[(GAMMA, 0.5), (GAS_CONSTANT, 0.5), (TEMPERATURE, 0.5)]),
    Product(PRESSURE, 1.0, &[(DENSITY, 1.0), (VELOCITY_SOUND, 2.0), (GAMMA, -1.0)]),
    Product(V, 1.0, &[(MACH, 1.0), (VELOCITY_SOUND, 1.0)]),
    Product("Mach_Velocity", 1.0, &[(MACH, 1.0), ("Mach_VelocitySound", 1.0)]),
    Product(REYNOLDS, 1.0, &[(REYNOLDS_VELOCITY, 1.0), (REYNOLDS_LENGTH, 1.0), (REYNOLDS_VISCOSITY, -1.0)]),
    Product(VISCOSITY, 1.0, &[(DENSITY, 1.0), (NU, 1.0)]),
    Product(CONDUCTIVITY, 1.0, &[(VISCOSITY, 1.0), (SPECIFIC_HEAT, 1.0), (PRANDTL, -1.0)]),
    Product(SPECIFIC_HEAT, 1.0, &[(GAMMA, 1.0), ("SpecificHeatVolume", 1.0)]),
    Product(TEMPERATURE_STAGNATION, 1.0, &[(TEMPERATURE, 1.0), (TOTAL_TEMPERATURE_RATIO, 1.0)]),
    Product(PRESSURE_STAGNATION, 1.0, &[(PRESSURE, 1.0), (TOTAL_PRESSURE_RATIO, 1.0)]),
    Product(PRESSURE_STAGNATION, 1.0, &[(DENSITY_STAGNATION, 1.0), (GAS_CONSTANT, 1.0), (TEMPERATURE_STAGNATION, 1.0)]),
    Product(ENTHALPY_STAGNATION, 1.0, &[(SPECIFIC_HEAT, 1.0), (TEMPERATURE_STAGNATION, 1.0)]),
    Product(MOMENTUM_MAGNITUDE, 1.0, &[(DENSITY, 1.0), (V, 1.0)]),
    Product("PressureDynamic", 0.5, &[(DENSITY, 1.0), (V, 2.0)]),
    Product(K, 1.5, &[(TURBULENCE_INTENSITY, 2.0), (V, 2.0)]),
    Product(EPSILON, C_MU, &[(K, 1.0), (OMEGA, 1.0)]),
    Product(K, 1.0, &[(VISCOSITY_EDDY_KINEMATIC, 1.0), (OMEGA, 1.0)]),
    Product(EPSILON, C_MU, &[(K, 2.0), (VISCOSITY_EDDY_KINEMATIC, -1.0)]),
    // The constant is C_MU to the power 0.75.
    Product(EPSILON, 0.164_316_767_251_549_83, &[(K, 1.5), (TURBULENCE_LENGTH, -1.0)]),
    Product(VISCOSITY_EDDY_KINEMATIC, 1.0, &[(VISCOSITY_EDDY_RATIO, 1.0), (NU, 1.0)]),
    Product("ViscosityEddy", 1.0, &[(VISCOSITY_EDDY_KINEMATIC, 1.0), (DENSITY, 1.0)]),
    Product(NU_TILDE, 1.0, &[(NU_TILDE_RATIO, 1.0), (NU, 1.0)]),
];

/// Names that mean the same unless the state says otherwise. The second follows from the first.
const USUALLY_EQUAL: &[(&str, &str)] = &[
    (V, REYNOLDS_VELOCITY),
    (REYNOLDS_VELOCITY, V),
    ("Mach_Velocity", V),
    ("Mach_VelocitySound", VELOCITY_SOUND),
    (NU, REYNOLDS_VISCOSITY),
    (REYNOLDS_VISCOSITY, NU),
    (LENGTH_REFERENCE, REYNOLDS_LENGTH),
];

/// Quantities at one place, in one consistent set of units.
#[derive(Clone, Debug, Default)]
pub(crate) struct State(pub BTreeMap<String, Known>);

impl State {
    pub fn get(&self, name: &str) -> Option<Known> {
        self.0.get(name).copied()
    }

    /// What is known first stands. Returns whether the value was new.
    pub fn learn(&mut self, name: &str, known: Known) -> bool {
        let is_new = known.value.is_finite() && !self.0.contains_key(name);
        if is_new {
            self.0.insert(name.to_owned(), known);
        }
        is_new
    }

    fn derive<const N: usize>(&mut self, name: &str, from: [&str; N], rule: impl Fn([f64; N]) -> f64) {
        let mut sources = Sources::default();
        let mut values = [0.0; N];
        for (value, name) in values.iter_mut().zip(from) {
            let Some(known) = self.get(name) else { return };
            (*value, sources) = (known.value, sources | known.sources);
        }
        self.learn(name, Known { value: rule(values), sources });
    }

    /// Applies every relation until nothing more follows.
    pub fn settle(&mut self) {
        while self.step() || self.guess() {}
    }

    /// One pass over the relations that always hold. Returns whether anything was learnt.
    pub fn step(&mut self) -> bool {
        let before = self.0.len();
        self.step_vectors();
        PRODUCTS.iter().for_each(|product| self.solve(product));
        let (tt, pt) = (TOTAL_TEMPERATURE_RATIO, TOTAL_PRESSURE_RATIO);
        self.derive(tt, [GAMMA, MACH], |[g, mach]| 1.0 + (g - 1.0) / 2.0 * mach * mach);
        self.derive(pt, [GAMMA, tt], |[g, ratio]| ratio.powf(g / (g - 1.0)));
        self.derive(tt, [GAMMA, pt], |[g, ratio]| ratio.powf((g - 1.0) / g));
        self.derive(MACH, [GAMMA, tt], |[g, ratio]| (2.0 * (ratio - 1.0) / (g - 1.0)).sqrt());
        self.derive(SPECIFIC_HEAT, [GAMMA, GAS_CONSTANT], |[g, r]| g * r / (g - 1.0));
        self.derive(GAS_CONSTANT, [GAMMA, SPECIFIC_HEAT], |[g, cp]| cp * (g - 1.0) / g);
        self.derive(GAMMA, [SPECIFIC_HEAT, GAS_CONSTANT], |[cp, r]| cp / (cp - r));
        self.derive(TEMPERATURE, [TEMPERATURE_STAGNATION, V, SPECIFIC_HEAT], |[t, v, cp]| {
            t - v * v / (2.0 * cp)
        });
        self.0.len() > before
    }

    /// Applies what usually holds, for when nothing else follows. Returns whether anything was learnt.
    pub fn guess(&mut self) -> bool {
        let before = self.0.len();
        for &(known, name) in USUALLY_EQUAL {
            self.derive(name, [known], |[value]| value);
        }
        self.derive(V, [VELOCITY_NORMAL], |[normal]| normal.abs());
        self.0.len() > before
    }

    fn solve(&mut self, &Product(left, constant, factors): &Product) {
        let (mut rest, mut sources, mut unknown) = (constant, Sources::default(), None);
        for &(name, power) in factors {
            match (self.get(name), unknown) {
                (Some(known), _) => {
                    (rest, sources) = (rest * known.value.powf(power), sources | known.sources)
                }
                (None, None) => unknown = Some((name, power)),
                (None, Some(_)) => return,
            }
        }
        match (unknown, self.get(left)) {
            (None, None) => self.learn(left, Known { value: rest, sources }),
            (Some((name, power)), Some(left)) => self.learn(
                name,
                Known { value: (left.value / rest).powf(1.0 / power), sources: sources | left.sources },
            ),
            _ => false,
        };
    }

    fn step_vectors(&mut self) {
        for (component, angle) in DIRECTION.into_iter().zip(VELOCITY_ANGLE) {
            self.derive(component, [angle], |[angle]| angle.cos());
        }
        // Two angles of the cross flow leave the third to follow.
        let [_, angle_y, angle_z] = VELOCITY_ANGLE;
        self.derive(DIRECTION[0], [angle_y, angle_z], |[y, z]| {
            (1.0 - y.cos().powi(2) - z.cos().powi(2)).sqrt()
        });
        let length = |[x, y, z]: [f64; 3]| x.hypot(y).hypot(z);
        for vector in [VELOCITY, MOMENTUM, DIRECTION] {
            // A component that is left out beside a stated one is zero.
            if let Some(stated) = vector.iter().find_map(|name| self.get(name)) {
                vector.iter().for_each(|name| _ = self.learn(name, Known { value: 0.0, ..stated }));
            }
        }
        for (vector, magnitude) in [(VELOCITY, V), (MOMENTUM, MOMENTUM_MAGNITUDE)] {
            self.derive(magnitude, vector, length);
            for axis in 0..3 {
                self.derive(DIRECTION[axis], vector, |v| v[axis] / length(v));
                let [x, y, z] = DIRECTION;
                self.derive(vector[axis], [magnitude, x, y, z], |[size, d @ ..]| size * d[axis] / length(d));
                self.derive(vector[axis], [magnitude], |[size]| if size == 0.0 { 0.0 } else { f64::NAN });
            }
        }
    }

    /// Sutherland's law in SI units, with air's constants where the state has none.
    pub fn assume_sutherland(&mut self) {
        let Some(t) = self.get(TEMPERATURE) else { return };
        let constant = |name, air| self.get(name).map_or(air, |known| known.value);
        let (mu, t0) = (constant(REFERENCE_VISCOSITY, 1.716e-5), constant("TemperatureReference", 273.15));
        let s = constant(SUTHERLAND_CONSTANT, 110.4);
        let value = mu * (t.value / t0).powf(1.5) * (t0 + s) / (t.value + s);
        let is_airs = self.get(REFERENCE_VISCOSITY).is_none();
        let assumed = if is_airs { Sources::assumed(Assumption::Sutherland) } else { Sources::default() };
        self.learn(VISCOSITY, Known { value, sources: t.sources | assumed });
    }
}
