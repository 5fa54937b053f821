//! The models that decide which of a zone's keys are live.

use boco_model::names::{GAMMA, GAS_CONSTANT, PRESSURE};

use crate::fluid::Fluid;
use crate::scheme::Fault;
use crate::variables::Variables;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Viscous {
    Inviscid,
    Laminar,
    SpalartAllmaras,
    KEpsilon,
    KOmega,
    /// Any other model of turbulence.
    Turbulent,
}

/// Each with its name in a record, and its switch in a case. The first that is on counts.
pub const VISCOUS: [(Viscous, &str, &str); 6] = [
    (Viscous::Inviscid, "inviscid", "rp-inviscid?"),
    (Viscous::Laminar, "laminar", "rp-lam?"),
    (Viscous::SpalartAllmaras, "spalart-allmaras", "rp-sa?"),
    (Viscous::KEpsilon, "k-epsilon", "rp-ke?"),
    (Viscous::KOmega, "k-omega", "rp-kw?"),
    (Viscous::Turbulent, "turbulent", "rp-turb?"),
];

/// Where a file does not say, as a mesh or a journal does not, the keys that are there are the live ones.
#[derive(Clone, Copy, Debug, Default)]
pub struct Models {
    pub is_planar: bool,
    pub is_axisymmetric: bool,
    /// What pressures are measured from, if that is a true pressure.
    pub operating_pressure: Option<f64>,
    pub energy: Option<bool>,
    pub viscous: Option<Viscous>,
    /// Whether the density follows the pressure.
    pub is_gas: Option<bool>,
    pub gamma: Option<f64>,
    pub gas_constant: Option<f64>,
    /// Whether any cell zone moves, so that relative and absolute velocities differ.
    pub has_moving_zones: bool,
}

impl Models {
    pub fn of(variables: &Variables, fluid: &Fluid, dimension: Option<u8>) -> Result<Self, Fault> {
        let is_on = |name| variables.model(name) == Some(true);
        // With a constant density and no operating pressure, only differences of pressure have a meaning.
        let is_true = |&pressure: &f64| pressure != 0.0 || fluid.is_gas != Some(false);
        Ok(Self {
            is_planar: dimension.map_or(variables.model("rp-3d?") == Some(false), |dimension| dimension == 2),
            is_axisymmetric: is_on("rp-axi?"),
            operating_pressure: variables.number("operating-pressure", PRESSURE)?.filter(is_true),
            energy: variables.model("rf-energy?"),
            viscous: VISCOUS.into_iter().find(|row| is_on(row.2)).map(|row| row.0),
            is_gas: fluid.is_gas,
            gamma: fluid.property(GAMMA),
            gas_constant: fluid.property(GAS_CONSTANT),
            has_moving_zones: false,
        })
    }

    pub fn dimension(&self) -> u8 {
        if self.is_planar { 2 } else { 3 }
    }

    /// The speed of sound at a temperature, if the gas is known.
    pub fn sound(&self, temperature: f64) -> Option<f64> {
        Some((self.gamma? * self.gas_constant? * temperature).sqrt())
    }

    pub fn may_have_energy(&self) -> bool {
        self.energy != Some(false)
    }

    pub fn may_be_turbulent(&self) -> bool {
        !matches!(self.viscous, Some(Viscous::Inviscid | Viscous::Laminar))
    }
}
