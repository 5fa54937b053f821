//! Laying a new reference state over an old one without leaving the two at odds.

use crate::names::{self, *};
use crate::{Basis, DataGroup, DataKind, Qualifiers, Quantity, Reference, ReferenceState};

/// The quantities that a state is usually given by. The others follow from them.
const PRIMARY: [&str; 10] = [
    GAMMA,
    GAS_CONSTANT,
    PRANDTL,
    LENGTH_REFERENCE,
    REYNOLDS_LENGTH,
    GRID_UNIT,
    TEMPERATURE,
    PRESSURE,
    MACH,
    DENSITY,
];

/// A group that means under `to` what it meant under `from`.
pub(super) fn moved(group: &DataGroup, from: Qualifiers, to: Qualifiers) -> DataGroup {
    let qualifiers = if from == to { group.qualifiers } else { group.qualifiers.within(from) };
    DataGroup { qualifiers, ..group.clone() }
}

/// Old quantities stay unless the new ones contradict the old state. Then only those stay that the new
/// ones leave open, and the returned note names the rest.
pub(super) fn merge(
    new: &Option<ReferenceState>,
    from: Qualifiers,
    target: &mut Option<ReferenceState>,
    to: Qualifiers,
) -> Option<String> {
    let mut merged = moved(new.as_ref()?, from, to);
    let Some(old) = target.take() else {
        *target = Some(merged);
        return None;
    };
    let complete = |state: &ReferenceState| Reference::of_state(state, to, &Reference::default());
    let (old_outer, new_outer) = (old.qualifiers.within(to), merged.qualifiers.within(to));
    let before = complete(&old);
    let contradicts = merged.quantities.iter().any(|quantity| {
        let measure = quantity.measure(new_outer, DataKind::Dirichlet);
        let value = quantity.values.scalar().map(|value| measure.conversion.apply(value));
        match value.zip(before.get(&quantity.name, measure.basis).ok()) {
            Some((value, known)) => (value - known.value).abs() > 1e-6 * value.abs(),
            None => old.get(&quantity.name).is_some(),
        }
    });

    let mut left: Vec<&Quantity> =
        old.quantities.iter().filter(|quantity| merged.get(&quantity.name).is_none()).collect();
    if contradicts {
        left.sort_by_key(|quantity| {
            PRIMARY.iter().position(|name| *name == quantity.name).unwrap_or(PRIMARY.len())
        });
    }
    let mut dropped = Vec::new();
    for quantity in left {
        let (name, now) = (quantity.name.as_str(), complete(&merged));
        let follows = match name {
            GAMMA | GAS_CONSTANT => now.certain(name, Basis::Si).is_some(),
            _ if VELOCITY.contains(&name) || MOMENTUM.contains(&name) => {
                now.states(MACH)
                    || now.states(VELOCITY_MAGNITUDE)
                    || new.as_ref()?.quantities.iter().any(|q| VELOCITY.contains(&&*q.name))
            }
            _ => now.get(name, quantity.measure(old_outer, DataKind::Dirichlet).basis).is_ok(),
        };
        if contradicts && follows {
            dropped.push(name);
        } else {
            let qualifiers = if old_outer == new_outer {
                quantity.qualifiers
            } else {
                quantity.qualifiers.within(old_outer)
            };
            merged.quantities.push(Quantity { qualifiers, ..quantity.clone() });
        }
    }
    if complete(&merged).get(DIRECTION[0], Basis::Pure).is_err() {
        let direction = names::DIRECTION
            .map(|name| before.certain(name, Basis::Pure).map(|value| Quantity::new(name, value)));
        merged.quantities.extend(direction.into_iter().flatten());
    }
    let mut extras = old.extras.clone();
    extras.merge(&merged.extras);
    *target = Some(ReferenceState { extras, ..merged });
    (!dropped.is_empty()).then(|| format!("the new reference state overrules the old {}", dropped.join(", ")))
}
