//! The solver's variables that bear on the zones.

use std::collections::HashMap;

use boco_format::limits;
use boco_model::{DataKind, Exponents, Measured, names};

use crate::keys::Value;
use crate::scheme::{Expr, Fault};

const PARAMETERS: &str = "parameters/input-parameters";
const EXPRESSIONS: &str = "named-expressions";

// What drives the flow between periodic zones.
pub const BY_MASS_FLOW: &str = "periodic/specify-mass-flow?";
pub const MASS_FLOW: &str = "periodic/mass-flow";
pub const PRESSURE_GRADIENT: &str = "periodic/pressure-derivative";

#[derive(Debug, Default)]
pub struct Variables {
    values: HashMap<String, Expr>,
    /// The definitions of named expressions, by name and by the identifier of a parameter.
    definitions: HashMap<String, String>,
}

impl Variables {
    /// Whether a variable is one of the few that are read, of some thousands.
    pub fn is_read(name: &str) -> bool {
        let gravity = matches!(name, "gravity?" | "gravity/x" | "gravity/y" | "gravity/z");
        gravity
            || matches!(name, "operating-pressure" | "case-config" | "materials" | "sliding-interfaces")
            || matches!(name, PARAMETERS | EXPRESSIONS | BY_MASS_FLOW | MASS_FLOW | PRESSURE_GRADIENT)
    }

    pub fn insert(&mut self, name: String, value: Expr) {
        for item in value.items().iter().filter(|_| name == EXPRESSIONS) {
            let word = |key| item.first(key).and_then(Expr::word).filter(|word| !word.is_empty());
            for (name, definition) in
                ["name", "parameterid"].into_iter().filter_map(|key| word(key).zip(word("definition")))
            {
                self.definitions.insert(name.to_owned(), definition.to_owned());
            }
        }
        self.values.insert(name, value);
    }

    pub fn get(&self, name: &str) -> Option<&Expr> {
        self.values.get(name)
    }

    pub fn is_on(&self, name: &str) -> bool {
        self.get(name).and_then(Expr::word) == Some("#t")
    }

    pub fn number(&self, name: &str, quantity: &str) -> Result<Option<f64>, Fault> {
        let Some(value) = self.get(name) else { return Ok(None) };
        let word = value.word().unwrap_or("(...)");
        let number = value.number().or_else(|| self.constant(word, quantity));
        number.map(Some).ok_or_else(|| Fault::no_number(value.range.start, name, word))
    }

    /// Whether a model is on. The variables of the same names are stale, so they are not asked.
    pub fn model(&self, name: &str) -> Option<bool> {
        Some(self.get("case-config")?.first(name)?.word()? != "#f")
    }

    /// The value of an input parameter, such as `real-1`.
    pub fn parameter(&self, id: &str, quantity: &str) -> Value {
        let stored = || {
            let entry = self.get(PARAMETERS)?.first(id)?;
            entry
                .get("parameter-value")?
                .iter()
                .find(|item| item.head() == Some("value"))?
                .tail()
                .first()?
                .number()
        };
        let formula = || Value::Formula(self.definitions.get(id).map_or(id, String::as_str).to_owned());
        self.constant(id, quantity).or_else(stored).map_or_else(formula, Value::Number)
    }

    /// In SI units, the value of an expression that is a number with a unit of that quantity, or names one.
    pub fn constant<'a>(&'a self, mut text: &'a str, quantity: &str) -> Option<f64> {
        for _ in 0..limits::NESTING {
            match self.definitions.get(text.trim()) {
                Some(definition) => text = definition,
                None => break,
            }
        }
        let (number, unit) = match text.trim().strip_suffix(']') {
            Some(start) => start.split_once('[')?,
            None => (text, ""),
        };
        let number: f64 = number.trim().parse().ok()?;
        let unit = unit.replace("rev min^-1", "rpm").replace("rev/min", "rpm").replace("radian", "rad");
        let measured = Measured::parse(&format!("{number:e} {unit}"), "", DataKind::Dirichlet).ok()?;
        // Radians may be left out.
        let kind =
            |exponents: Exponents| [exponents.mass, exponents.length, exponents.time, exponents.temperature];
        let both = measured.exponents.zip(names::exponents(quantity, DataKind::Dirichlet));
        let is_of_kind = both.is_none_or(|(found, wanted)| kind(found) == kind(wanted));
        Some(measured.si).filter(|value| value.is_finite() && is_of_kind)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_constant_is_a_number_with_a_unit_and_no_more() {
        let constant = |text| Variables::default().constant(text, "");
        for (text, si) in [
            ("2 [in]", 0.0508),
            ("3[m s^-1]", 3.0),
            ("20 [C]", 293.15),
            ("60 [rev min^-1]", std::f64::consts::TAU),
            ("5 [W m^-2 K^-1]", 5.0),
            ("0.5", 0.5),
        ] {
            assert!((constant(text).expect(text) - si).abs() < 1e-12, "{text}");
        }
        for text in ["2 [m/s] * 3 [m]", "3-1", "2 [m] * y", "1 [furlong]", "inf"] {
            assert_eq!(constant(text), None, "{text}");
        }
    }
}
