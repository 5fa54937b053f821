//! The models that decide which of a zone's keys are live, and the fluid.

use boco_model::names::{DENSITY, GAMMA, GAS_CONSTANT, VISCOSITY};
use boco_model::{Quantity, names};

use crate::keys::Value;
use crate::scheme::{Expr, Fault};
use crate::variables::Variables;

/// In J/(kmol K), as Fluent's molecular weights are per kilomole.
const UNIVERSAL_GAS_CONSTANT: f64 = 8314.462618;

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
            operating_pressure: variables.number("operating-pressure")?.filter(is_true),
            energy: variables.model("rf-energy?"),
            viscous: VISCOUS.into_iter().find(|row| is_on(row.2)).map(|row| row.0),
            is_gas: fluid.is_gas,
            has_moving_zones: false,
        })
    }

    pub fn dimension(&self) -> u8 {
        if self.is_planar { 2 } else { 3 }
    }

    pub fn may_have_energy(&self) -> bool {
        self.energy != Some(false)
    }

    pub fn may_be_turbulent(&self) -> bool {
        !matches!(self.viscous, Some(Viscous::Inviscid | Viscous::Laminar))
    }
}

/// The material of the fluid zones.
#[derive(Clone, Debug, Default)]
pub struct Fluid {
    pub is_gas: Option<bool>,
    /// Its constant properties, for the reference state.
    pub properties: Vec<Quantity>,
}

impl Fluid {
    pub fn named(name: &str, variables: &Variables) -> Self {
        let materials = variables.get("materials").map_or(&[][..], Expr::items);
        let Some(material) = materials.iter().find(|material| material.head() == Some(name)) else {
            return Self::default();
        };
        let constant = |key| match Value::live(material.get(key)?, variables)? {
            Value::Number(value) if value > 0.0 => Some(value),
            _ => None,
        };
        let law = |key| material.first(key).and_then(Expr::head);
        let gas_constant = constant("molecular-weight").filter(|_| law("density") == Some("ideal-gas"));
        let gas_constant = gas_constant.map(|weight| UNIVERSAL_GAS_CONSTANT / weight);
        let heat = constant("specific-heat").filter(|_| variables.model("rf-energy?") == Some(true));
        let gamma = heat.zip(gas_constant).filter(|(cp, r)| cp > r).map(|(cp, r)| cp / (cp - r));
        let is_viscous = variables.model("rp-inviscid?") != Some(true);
        let mut properties = vec![
            (DENSITY, constant("density")),
            (GAS_CONSTANT, gas_constant),
            (GAMMA, gamma),
            (VISCOSITY, constant("viscosity").filter(|_| is_viscous)),
            (names::CONDUCTIVITY, constant("thermal-conductivity").filter(|_| is_viscous && heat.is_some())),
        ];
        let sutherland = material.first("viscosity").filter(|_| law("viscosity") == Some("sutherland"));
        if let Some(coefficients @ [_, _, _]) = sutherland.map(Expr::tail).filter(|_| is_viscous) {
            let names = ["ViscosityMolecularReference", "TemperatureReference", "SutherlandLawConstant"];
            properties.extend(names.into_iter().zip(coefficients.iter().map(Expr::number)));
        }
        let stated = |(name, value): (&str, Option<f64>)| Some(Quantity::new(name, value?));
        Self {
            is_gas: law("density").map(|law| law == "ideal-gas" || law.starts_with("real-gas")),
            properties: properties.into_iter().filter_map(stated).collect(),
        }
    }
}
