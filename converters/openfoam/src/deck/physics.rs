//! What gives the fields their meaning: the kind of pressure, the fluid, the turbulence model and gravity.

use boco_format::Report;
use boco_model::names::*;
use boco_model::{PressureLevel, Scale};

use super::{Field, Folder};
use crate::mapping::Role;
use crate::syntax::{Dict, Item, Unit};

/// OpenFOAM's universal gas constant, in J/(kmol K).
pub const UNIVERSAL_GAS_CONSTANT: f64 = 8_314.470_066_505_45;

pub const SUTHERLAND: [&str; 3] =
    ["ViscosityMolecularReference", "TemperatureReference", "SutherlandLawConstant"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// openfoam.com, and old versions of both.
    Com,
    /// openfoam.org since version 11.
    Org,
}

#[derive(Clone, Debug)]
pub struct Physics {
    pub dialect: Dialect,
    /// The field that has the pressure's conditions.
    pub pressure_field: &'static str,
    pub level: PressureLevel,
    /// The properties of the fluid, by SIDS name in SI units.
    pub fluid: Vec<(&'static str, f64)>,
    /// The file that states them.
    pub fluid_file: Option<&'static str>,
    pub gravity: Option<[f64; 3]>,
    /// The turbulence model: `laminar`, or none if the case does not say.
    model: Option<String>,
}

impl Physics {
    /// A file that cannot be read is a warning, since the BCs stand without it.
    pub fn read(folder: &Folder, region: Option<&str>, fields: &[Field], report: &mut Report) -> Self {
        let mut first = |names: &[&'static str]| {
            // All regions share their gravity.
            let own = |name: &str| {
                Some(super::of_region(name, region))
                    .filter(|own| name != "constant/g" || folder.find(own).is_some())
            };
            names.iter().find_map(|&name| match folder.parse(own(name).as_deref().unwrap_or(name)) {
                Ok(parsed) => Some((name, parsed?.dict)),
                Err(error) => {
                    let place = error.place().map_or(name.to_owned(), ToString::to_string);
                    report.warn(format!("{name} is not used: {place}: {}", error.message()));
                    None
                }
            })
        };
        let field = |name: &str| fields.iter().find(|field| field.name == name);
        let initial = |name| field(name)?.initial()?.first().copied();
        let pressure_field = if field("p_rgh").is_some() { "p_rgh" } else { "p" };
        let dimensions =
            field(pressure_field).and_then(|field| match field.head.get("dimensions")?.items.first()? {
                Item::Units(text) => Unit::parse(text),
                _ => None,
            });
        let offset =
            first(&["constant/pRef"]).and_then(|(_, dict)| dict.number("value")).filter(|&value| value > 0.0);
        let level = match dimensions {
            Some(unit) if unit.powers[0] == 0.0 => PressureLevel::Kinematic,
            // No solver starts from a vacuum.
            _ if offset.is_some() || initial(pressure_field).is_some_and(|value| value <= 0.0) => {
                PressureLevel::Gauge
            }
            _ => PressureLevel::Absolute,
        };
        let properties = match level {
            PressureLevel::Kinematic => {
                first(&["constant/physicalProperties", "constant/transportProperties"])
            }
            _ => first(&[
                "constant/physicalProperties",
                "constant/thermophysicalProperties",
                "constant/transportProperties",
            ]),
        };
        let mut fluid = properties.as_ref().map(|(_, dict)| fluid(dict, initial("T"))).unwrap_or_default();
        fluid.extend(offset.map(|value| (PRESSURE, value)));
        let turbulence =
            first(&["constant/momentumTransport", "constant/turbulenceProperties", "constant/RASProperties"]);
        let is_org = properties
            .iter()
            .chain(&turbulence)
            .any(|(name, _)| name.ends_with("/physicalProperties") || name.ends_with("Transport"));
        Self {
            dialect: if is_org { Dialect::Org } else { Dialect::Com },
            pressure_field,
            level,
            fluid,
            fluid_file: properties.map(|(name, _)| name),
            gravity: first(&["constant/g"])
                .and_then(|(_, dict)| dict.vector("value"))
                .filter(|g| *g != [0.0; 3]),
            model: turbulence.and_then(|(_, dict)| model(&dict)),
        }
    }

    pub fn property(&self, name: &str) -> Option<f64> {
        self.fluid.iter().find(|(known, _)| *known == name).map(|&(_, value)| value)
    }

    pub fn is_compressible(&self) -> bool {
        self.level == PressureLevel::Absolute || self.property(GAMMA).is_some()
    }

    pub fn pressure_scale(&self) -> Scale<'static> {
        match self.level {
            PressureLevel::Kinematic => Scale::Kinematic,
            PressureLevel::Gauge => Scale::Gauge,
            _ => Scale::Si,
        }
    }

    /// The names of the static and the stagnation pressure as this case states them.
    pub fn pressure_names(&self) -> [&'static str; 2] {
        match self.level {
            PressureLevel::Kinematic => [PRESSURE_KINEMATIC, PRESSURE_STAGNATION_KINEMATIC],
            PressureLevel::Gauge => [PRESSURE_GAUGE, PRESSURE_STAGNATION_GAUGE],
            _ => [PRESSURE, PRESSURE_STAGNATION],
        }
    }

    /// What the field of that name is to the solver.
    pub fn role(&self, name: &str) -> Role {
        match name {
            _ if !self.reads(name) => Role::Unused,
            _ if name == self.pressure_field => Role::Pressure,
            "U" => Role::Velocity,
            "T" => Role::Temperature,
            "k" => Role::Turbulence(K),
            "epsilon" => Role::Turbulence(EPSILON),
            "omega" => Role::Turbulence(OMEGA),
            "nuTilda" => Role::Turbulence(NU_TILDE),
            "nut" | "mut" | "nuSgs" | "muSgs" => Role::EddyViscosity,
            "p" | "alphat" | "phi" | "rho" => Role::Derived,
            _ => Role::Other,
        }
    }

    /// Cases often carry the fields of turbulence models that they do not use.
    fn reads(&self, name: &str) -> bool {
        const TURBULENT: [&str; 9] = ["k", "epsilon", "omega", "nuTilda", "v2", "f", "R", "nut", "alphat"];
        const MODELS: [(&[&str], &[&str]); 7] = [
            (&["laminar"], &[]),
            (&["Spalart"], &["nuTilda"]),
            (&["Omega"], &["k", "omega"]),
            (&["v2f"], &["k", "epsilon", "v2", "f"]),
            (&["Epsilon", "KE", "Leschziner"], &["k", "epsilon"]),
            (&["KEqn", "kEqn"], &["k"]),
            (&["Smagorinsky", "WALE"], &[]),
        ];
        let Some(model) = self.model.as_deref().filter(|_| TURBULENT.contains(&name)) else { return true };
        let known = MODELS.iter().find(|(marks, _)| {
            marks.iter().any(|mark| model.contains(mark) && (*mark != "KE" || !model.contains("KEqn")))
        });
        let is_computed = model != "laminar" && ["nut", "alphat"].contains(&name);
        is_computed
            || known.is_none_or(|(_, fields)| fields.contains(&name))
            || model.contains("PhitF") && name == "f"
    }
}

fn model(dict: &Dict) -> Option<String> {
    let within = |dict: &Dict| {
        ["model", "RASModel", "LESModel"].iter().find_map(|key| dict.word(key).map(str::to_owned))
    };
    match dict.word("simulationType") {
        Some("laminar") => Some("laminar".to_owned()),
        Some(kind) => within(dict.dict(kind)?),
        None => within(dict),
    }
}

fn fluid(dict: &Dict, temperature: Option<f64>) -> Vec<(&'static str, f64)> {
    let setting = |key| dict.dict("thermoType").and_then(|types| types.word(key));
    let part = |name| dict.dict("mixture").and_then(|mixture| mixture.dict(name));
    let number = |name, key| part(name).and_then(|part| part.number(key));
    let is_newtonian = ["transportModel", "viscosityModel"]
        .iter()
        .all(|key| dict.word(key).is_none_or(|model| ["Newtonian", "constant"].contains(&model)));
    let gas_constant = number("specie", "molWeight")
        .filter(|_| setting("equationOfState") == Some("perfectGas"))
        .map(|weight| UNIVERSAL_GAS_CONSTANT / weight);
    let gamma = gas_constant.and_then(|r| {
        let thermo = part("thermodynamics")?;
        let from_polynomial = || {
            let t = temperature?;
            let terms =
                thermo.row(if t < thermo.number("Tcommon")? { "lowCpCoeffs" } else { "highCpCoeffs" })?;
            Some(r * terms.iter().take(5).rev().fold(0.0, |sum, term| sum * t + term))
        };
        let cp = thermo.number("Cp").or(thermo.number("Cv").map(|cv| cv + r)).or_else(from_polynomial)?;
        Some(cp / (cp - r))
    });
    let is_sutherland = setting("transport") == Some("sutherland");
    let mut found = vec![
        (GAS_CONSTANT, gas_constant),
        (GAMMA, gamma),
        (
            DENSITY,
            number("equationOfState", "rho").filter(|_| setting("equationOfState") == Some("rhoConst")),
        ),
        (VISCOSITY, number("transport", "mu").filter(|_| !is_sutherland)),
        (VISCOSITY_KINEMATIC, dict.number("nu").filter(|_| is_newtonian)),
        (PRANDTL, number("transport", "Pr").or(dict.number("Pr")).filter(|_| !is_sutherland)),
    ];
    if let Some((factor, constant)) =
        number("transport", "As").zip(number("transport", "Ts")).filter(|_| is_sutherland)
    {
        let t0: f64 = 273.15;
        found.extend(
            SUTHERLAND.into_iter().zip([factor * t0.sqrt() / (1.0 + constant / t0), t0, constant].map(Some)),
        );
    }
    found
        .into_iter()
        .filter_map(|(name, value)| Some((name, value.filter(|value| value.is_finite() && *value > 0.0)?)))
        .collect()
}
