//! The fluid that a case's file of properties states.

use boco_model::names::*;

use crate::syntax::Dict;

/// OpenFOAM's universal gas constant, in J/(kmol K).
pub const UNIVERSAL_GAS_CONSTANT: f64 = 8_314.470_066_505_45;

pub const SUTHERLAND: [&str; 3] =
    ["ViscosityMolecularReference", "TemperatureReference", "SutherlandLawConstant"];

fn setting<'a>(dict: &'a Dict, key: &str) -> Option<&'a str> {
    dict.dict("thermoType")?.word(key)
}

fn is_gas(dict: &Dict) -> bool {
    setting(dict, "equationOfState").is_some_and(|law| law.ends_with("Gas"))
}

/// Whether the fluid is a gas whose energy equation is for the internal energy.
pub fn has_internal_energy(dict: &Dict) -> bool {
    is_gas(dict) && setting(dict, "energy").is_some_and(|energy| energy.ends_with("InternalEnergy"))
}

/// What the file says of the fluid beyond the properties that were found in it.
pub fn caveat(dict: &Dict, found: &[(&str, f64)]) -> Option<String> {
    let has = |wanted| found.iter().any(|(name, _)| *name == wanted);
    let law = setting(dict, "equationOfState");
    if has(GAMMA) {
        let law = law.filter(|&law| law != "perfectGas")?;
        return Some(format!(
            "the equation of state {law}, for which a perfect gas of the same molWeight and Cp stands"
        ));
    }
    let is_stated = ["thermoType", "phases"].iter().any(|key| dict.get(key).is_some());
    (is_stated && !has(DENSITY)).then(|| {
        "the fluid that the case states, which is neither one perfect gas nor of one density; --ref states one".to_owned()
    })
}

/// The properties, by SIDS name in SI units. Those that vary are taken at that temperature.
pub fn properties(dict: &Dict, temperature: Option<f64>) -> Vec<(&'static str, f64)> {
    let part = |name| dict.dict("mixture").and_then(|mixture| mixture.dict(name));
    let number = |name, key| part(name).and_then(|part| part.number(key));
    let is_newtonian = ["transportModel", "viscosityModel"]
        .iter()
        .all(|key| dict.word(key).is_none_or(|model| ["Newtonian", "constant"].contains(&model)));
    let gas_constant =
        number("specie", "molWeight").filter(|_| is_gas(dict)).map(|weight| UNIVERSAL_GAS_CONSTANT / weight);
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
    let is_sutherland = setting(dict, "transport") == Some("sutherland");
    let mut found = vec![
        (GAS_CONSTANT, gas_constant),
        (GAMMA, gamma),
        (
            DENSITY,
            number("equationOfState", "rho").filter(|_| setting(dict, "equationOfState") == Some("rhoConst")),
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
