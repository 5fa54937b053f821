//! The SIDS rules, against values worked out from their definitions.

mod binding;
mod patches;
mod reference;
mod resolving;
mod units;

use boco_model::*;

#[track_caller]
fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-9 * expected.abs(), "found {found}, expected {expected}");
}

fn state(values: &[(&str, f64)]) -> Option<ReferenceState> {
    Some(ReferenceState::new(values.iter().map(|&(name, value)| Quantity::new(name, value))))
}

fn condition(bc_type: BcType, values: &[(&str, f64)]) -> Condition {
    values
        .iter()
        .fold(Condition::new(bc_type), |all, &(name, value)| all.dirichlet(Quantity::new(name, value)))
}

/// A case of one family, called `it`.
fn case_of(qualifiers: Qualifiers, reference: Option<ReferenceState>, condition: Condition) -> Case {
    let mut base = Base::new("Base", 3, 3);
    (base.qualifiers, base.reference) = (qualifiers, reference);
    base.families.push(Family::new("it").with(condition));
    Case::new(base)
}

/// A value of the first effective BC.
#[track_caller]
fn read(case: &Case, name: &str, scale: Scale) -> Result<f64, Missing> {
    resolve(case)[0].read(name, scale).unwrap().map(|reading| reading.values[0])
}

fn range(begin: &[i64], end: &[i64]) -> IndexRange {
    IndexRange::new(begin, end)
}
