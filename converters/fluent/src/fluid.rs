//! The material of the fluid zones, as the constants of a reference state.

use boco_model::Quantity;
use boco_model::names::*;

use crate::keys::Value;
use crate::scheme::Expr;
use crate::variables::Variables;

/// In J/(kmol K), as Fluent's molecular weights are per kilomole.
const UNIVERSAL_GAS_CONSTANT: f64 = 8314.462618;

/// Where Sutherland's law is anchored if its two coefficients name no temperature, in K.
const ICE_POINT: f64 = 273.15;

#[derive(Clone, Debug, Default)]
pub struct Fluid {
    pub is_gas: Option<bool>,
    /// Its properties, for the reference state.
    pub properties: Vec<Quantity>,
    /// What those cannot hold.
    pub caveats: Vec<String>,
    /// Whether any property is that of one temperature only.
    pub is_evaluated: bool,
}

impl Fluid {
    /// The material of that name. Properties that follow the temperature are taken at `temperature`.
    pub fn named(name: &str, variables: &Variables, temperature: f64) -> Self {
        let materials = variables.get("materials").map_or(&[][..], Expr::items);
        let Some(material) = materials.iter().find(|material| material.head() == Some(name)) else {
            return Self::default();
        };
        let mut reader = Reader { material, variables, temperature, fluid: Self::default() };
        reader.density();
        if variables.model("rp-inviscid?") != Some(true) {
            reader.viscosity();
            if reader.has_energy() {
                reader.carry("thermal-conductivity", CONDUCTIVITY);
            }
        }
        reader.fluid
    }

    pub fn property(&self, name: &str) -> Option<f64> {
        self.properties.iter().find(|property| property.name == name)?.values.scalar()
    }
}

struct Reader<'a> {
    material: &'a Expr,
    variables: &'a Variables,
    temperature: f64,
    fluid: Fluid,
}

impl<'a> Reader<'a> {
    fn has_energy(&self) -> bool {
        self.variables.model("rf-energy?") == Some(true)
    }

    /// The name and the terms of a property's live law.
    fn law(&self, key: &str) -> Option<(&'a str, &'a [Expr])> {
        let law = self.material.first(key)?;
        Some((law.head()?, law.tail()))
    }

    fn state(&mut self, name: &str, value: Option<f64>) {
        let value = value.filter(|value| value.is_normal() && *value > 0.0);
        self.fluid.properties.extend(value.map(|value| Quantity::new(name, value)));
    }

    fn carry(&mut self, key: &str, name: &str) {
        let value = self.value(key, name);
        self.state(name, value);
    }

    fn varies(&mut self, key: &str) {
        self.fluid.caveats.push(format!("how the fluid's `{key}` varies with temperature"));
    }

    fn value(&mut self, key: &str, name: &str) -> Option<f64> {
        if let Value::Number(value) = Value::live(self.material.get(key)?, name, self.variables)? {
            return Some(value);
        }
        let (law, terms) = self.law(key)?;
        let value = evaluate(law, terms, self.temperature).filter(|value| value.is_normal() && *value > 0.0);
        if value.is_some() {
            self.fluid.is_evaluated = true;
            self.varies(key);
        } else {
            let law = law.replace(char::is_control, " ");
            self.fluid.caveats.push(format!("the fluid's `{key}`, which is given by `{law}`"));
        }
        value
    }

    fn gas_constant(&mut self) -> Option<f64> {
        Some(UNIVERSAL_GAS_CONSTANT / self.value("molecular-weight", "")?)
    }

    fn density(&mut self) {
        let Some((law, terms)) = self.law("density") else { return };
        self.fluid.is_gas = Some(law == "ideal-gas" || law.starts_with("real-gas"));
        match law {
            "ideal-gas" => {
                let gas_constant = self.gas_constant();
                let heat = self.has_energy().then(|| self.value("specific-heat", SPECIFIC_HEAT)).flatten();
                self.state(GAS_CONSTANT, gas_constant);
                self.state(GAMMA, heat.zip(gas_constant).map(|(cp, r)| cp / (cp - r)));
            }
            "boussinesq" => {
                self.state(DENSITY, terms.first().and_then(Expr::number));
                self.fluid.caveats.push("the buoyancy of the Boussinesq model".to_owned());
            }
            "incompressible-ideal-gas" => {
                let pressure = self.variables.number("operating-pressure", PRESSURE).ok().flatten();
                let density = pressure.zip(self.gas_constant()).map(|(p, r)| p / (r * self.temperature));
                self.state(DENSITY, density);
                self.fluid.is_evaluated = true;
                self.varies("density");
            }
            _ => self.carry("density", DENSITY),
        }
    }

    fn viscosity(&mut self) {
        let sutherland = self.law("viscosity").filter(|law| law.0 == "sutherland");
        let constants = match sutherland.and_then(|law| numbers(law.1)).as_deref() {
            Some(&[viscosity, temperature, s]) => [viscosity, temperature, s],
            Some(&[factor, s]) => [factor * ICE_POINT.powf(1.5) / (ICE_POINT + s), ICE_POINT, s],
            _ => return self.carry("viscosity", VISCOSITY),
        };
        let names = ["ViscosityMolecularReference", "TemperatureReference", "SutherlandLawConstant"];
        names.into_iter().zip(constants).for_each(|(name, value)| self.state(name, Some(value)));
    }
}

fn numbers(terms: &[Expr]) -> Option<Vec<f64>> {
    terms.iter().map(Expr::number).collect()
}

/// A law of temperature at `t`. Beyond its ranges, it has the value at their end.
fn evaluate(law: &str, terms: &[Expr], t: f64) -> Option<f64> {
    let polynomial = |coefficients: &[f64], t: f64| coefficients.iter().rev().fold(0.0, |sum, c| sum * t + c);
    match (law, numbers(terms).as_deref()) {
        ("power-law", Some(&[value, at, power])) => return Some(value * (t / at).powf(power)),
        ("power-law", Some(&[factor, power])) => return Some(factor * t.powf(power)),
        ("polynomial", Some(coefficients)) => return Some(polynomial(coefficients, t)),
        ("polynomial", None) => {}
        _ => return None,
    }
    let (form, rows) = terms.split_first()?;
    let rows: Vec<Vec<f64>> = rows.iter().map(|row| numbers(row.items())).collect::<Option<_>>()?;
    if form.word()? == "piecewise-linear" {
        let above = rows.iter().position(|row| row.first() >= Some(&t)).unwrap_or(rows.len().checked_sub(1)?);
        let (&[t0, v0], &[t1, v1]) = (&rows[above.saturating_sub(1)][..], &rows[above][..]) else {
            return None;
        };
        return Some(if above == 0 || t >= t1 { v1 } else { v0 + (v1 - v0) * (t - t0) / (t1 - t0) });
    }
    let range = rows.iter().find(|row| row.get(1) >= Some(&t)).or(rows.last())?;
    let [low, high, coefficients @ ..] = &range[..] else { return None };
    let t = t.max(*low).min(*high);
    match form.word()? {
        "piecewise-polynomial" => Some(polynomial(coefficients, t)),
        "nasa-9-piecewise-polynomial" => Some(polynomial(coefficients, t) / (t * t)),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_law_of_temperature_has_its_value() {
        for (text, expected) in [
            ("polynomial 1 2 3", Some(321.0)),
            ("polynomial piecewise-polynomial (0 5 9) (5 20 1 2)", Some(21.0)),
            ("polynomial piecewise-polynomial (20 30 1 2)", Some(41.0)),
            ("polynomial nasa-9-piecewise-polynomial (1 20 100 20 3 1)", Some(16.0)),
            ("polynomial piecewise-linear (0 . 1) (40 . 9)", Some(3.0)),
            ("polynomial piecewise-linear (0 . 1) (5 . 9)", Some(9.0)),
            ("polynomial piecewise-linear (20 . 4)", Some(4.0)),
            ("polynomial piecewise-linear", None),
            ("power-law 3 5 2", Some(12.0)),
            ("power-law 3 2", Some(300.0)),
            ("kinetic-theory #f", None),
        ] {
            let items = crate::scheme::parse(text.as_bytes(), 0).unwrap();
            assert_eq!(evaluate(items[0].word().unwrap(), &items[1..], 10.0), expected, "{text}");
        }
    }
}
