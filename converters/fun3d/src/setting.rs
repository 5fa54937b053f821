//! What FUN3D is told of one patch, and its form as a native record: `7011 total_pressure_ratio=1.2`.

use std::collections::BTreeMap;
use std::fmt;

use boco_format::Source;
use boco_format::namelist::{Namelists, parse_logical};
use boco_format::number::{parse_real, real};

use crate::codes::Kind;

/// An array's name, and the second subscript if it has one.
pub(crate) type Key = (String, Option<i64>);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Setting {
    pub code: i32,
    /// Namelist constants.
    pub values: BTreeMap<Key, String>,
}

impl Setting {
    pub fn new(code: i32) -> Self {
        Self { code, values: BTreeMap::new() }
    }

    pub fn of_record(record: &str) -> Option<Self> {
        let (code, values) = record.split_once(' ').unwrap_or((record, ""));
        let mut setting = Self::new(code.trim().parse().ok()?);
        let source = Source::from_bytes("", format!("&record {values}\n/"));
        let groups = Namelists::parse(&source).ok()?;
        let group = groups.group("record").ok()??;
        for assignment in group.assignments().iter().take(1000) {
            for (index, value) in group.array(assignment.name()).ok()? {
                let key = (assignment.name().to_owned(), (assignment.rank() > 0).then_some(index.row));
                setting.values.insert(key, value.to_string());
            }
        }
        Some(setting)
    }

    pub fn kind(&self) -> Kind {
        Kind::of(self.code)
    }

    fn get(&self, name: &str, column: Option<i64>) -> Option<&str> {
        self.values.get(&(name.to_owned(), column)).map(String::as_str)
    }

    pub fn real(&self, name: &str) -> Option<f64> {
        parse_real(self.get(name, None)?)
    }

    /// All of a patch's row of a table, if any of it is set. The rest is zero.
    pub fn reals<const N: usize>(&self, name: &str) -> Option<[f64; N]> {
        let row: [_; N] = std::array::from_fn(|at| parse_real(self.get(name, Some(at as i64 + 1))?));
        row.iter().any(Option::is_some).then(|| row.map(|value| value.unwrap_or(0.0)))
    }

    pub fn is_on(&self, name: &str) -> bool {
        self.get(name, None).and_then(parse_logical).unwrap_or(false)
    }

    /// A string, in lower case.
    pub fn word(&self, name: &str) -> Option<String> {
        Some(self.get(name, None)?.trim_matches(['\'', ' ']).to_ascii_lowercase())
    }

    pub fn with(mut self, name: &str, constant: impl Into<String>) -> Self {
        self.values.insert((name.to_owned(), None), constant.into());
        self
    }

    pub fn with_real(self, name: &str, value: f64) -> Self {
        self.with(name, real(value))
    }

    pub fn with_reals(mut self, name: &str, values: impl IntoIterator<Item = f64>) -> Self {
        self.values
            .extend((1..).zip(values).map(|(column, value)| ((name.to_owned(), Some(column)), real(value))));
        self
    }
}

impl From<Kind> for Setting {
    fn from(kind: Kind) -> Self {
        Self::new(kind.code())
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.code)?;
        self.values.iter().try_for_each(|((name, column), value)| match column {
            Some(column) => write!(f, " {name}({column})={value}"),
            None => write!(f, " {name}={value}"),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_record_reads_back() {
        let record = "7011 q_set(2)=0.5 subsonic_inflow_velocity='alpha,beta' total_pressure_ratio=1.2";
        let setting = Setting::of_record(record).unwrap();
        assert_eq!(setting.reals("q_set"), Some([0.0, 0.5, 0.0]));
        assert_eq!(setting.to_string(), record);
        assert_eq!(Setting::of_record("wall"), None);
    }
}
