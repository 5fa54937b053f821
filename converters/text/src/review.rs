//! What is valid in itself and probably a slip: a family that is nowhere, a name that is nearly a known one,
//! a number that lacks its unit.

use std::collections::{BTreeSet, HashSet};

use boco_format::{Error, Report};
use boco_model::check::meant_as_degrees;
use boco_model::{Base, Basis, Case, DataGroup, DataKind, Qualifiers, Reference, names, nearest, resolve};

use crate::parse::{Lifted, Within};
use crate::schema::{Document, Form};

/// A BC that leaves its type to a family needs that family, in the file or in the mesh.
pub(crate) fn families(
    document: &Document,
    case: &Case,
    mesh: Option<&Case>,
    report: &mut Report,
) -> Lifted<()> {
    let mut known: BTreeSet<String> = BTreeSet::new();
    for base in mesh.iter().flat_map(|mesh| &mesh.bases) {
        known.extend(base.all_families().into_iter().map(|(path, _)| path));
    }
    let mut check = |table: &Document, base: &Base| {
        let mut known = known.clone();
        known.extend(base.all_families().into_iter().map(|(path, _)| path));
        let is_known = |name: &str| {
            let in_mesh = |mesh: &Case| mesh.bases.iter().any(|base| mesh.family(base, name).is_some());
            known.contains(name)
                || name.contains('/') && (case.family(base, name).is_some() || mesh.is_some_and(in_mesh))
        };
        for (zone_name, zone) in table.zones.iter().flat_map(|zones| &zones.0) {
            for (bc_name, bc) in zone.bcs.iter().flat_map(|bcs| &bcs.0) {
                let Form::Long(bc) = bc else { continue };
                let Some(name) = bc.family.as_deref().filter(|name| bc.r#type.is_none() && !is_known(name))
                else {
                    continue;
                };
                if known.is_empty() && mesh.is_none() {
                    report.warn(
                        "the file has no `families`, so the BCs that name one have no type without a mesh",
                    );
                    continue;
                }
                let error = Error::new(format!("unknown family `{name}`"))
                    .with_help("add it to `families`, or give this BC a `type`")
                    .suggesting(name, known.iter().map(String::as_str));
                return ["family", bc_name, "bcs", zone_name, "zones"]
                    .into_iter()
                    .fold(Err(error.into()), Within::within);
            }
        }
        Ok(())
    };
    match &document.bases {
        None => case.bases.iter().try_for_each(|base| check(document, base)),
        Some(bases) => (bases.0.iter().zip(&case.bases))
            .try_for_each(|((name, table), base)| check(table, base).within(name).within("bases")),
    }
}

/// Any name is allowed for a quantity, so a misspelt one can only be warned of.
pub(crate) fn quantity_names(case: &mut Case, report: &mut Report) {
    let mut seen = HashSet::new();
    let mut review = |group: &DataGroup| {
        for quantity in group.quantities.iter().filter(|quantity| quantity.exponents.is_none()) {
            if !seen.contains(&quantity.name) {
                seen.insert(quantity.name.clone());
                misspelling(&quantity.name).into_iter().for_each(|line| report.warn(line));
            }
        }
    };
    for base in &mut case.bases {
        base.reference.iter().for_each(&mut review);
        base.for_each_data_set(&mut |set, _| set.data().for_each(|(_, data)| review(data)));
    }
}

/// A plain angle is in radians unless the units in force say otherwise.
pub(crate) fn angles(case: &mut Case, report: &mut Report) {
    let mut review = |group: &DataGroup, outer: Qualifiers| {
        meant_as_degrees(group, outer).into_iter().for_each(|line| report.warn(line));
    };
    for base in &mut case.bases {
        base.freestream().into_iter().for_each(|(state, outer)| review(state, outer));
        base.for_each_data_set(&mut |set, outer| {
            set.dirichlet.iter().for_each(|data| review(data, set.qualifiers.within(outer)));
        });
    }
}

/// A number without units has no meaning where the reference state has its like in units only.
pub(crate) fn bare_numbers(case: &Case, report: &mut Report) {
    let exponents = |name| names::exponents(name, DataKind::Dirichlet);
    let in_units_only = |state: &Reference, name: &str| {
        state.states(name)
            && state.get(name, Basis::Si).is_ok()
            && state.get(name, Basis::Normalized).is_err()
    };
    for bc in resolve(case) {
        for datum in
            bc.data.iter().filter(|own| matches!(own.measure.basis, Basis::Normalized | Basis::Unstated))
        {
            let like = [names::TEMPERATURE, names::PRESSURE, names::DENSITY, names::VELOCITY_MAGNITUDE]
                .into_iter()
                .find(|name| {
                    exponents(name) == datum.measure.exponents && in_units_only(&bc.freestream, name)
                });
            let value = datum.quantity.values.scalar().filter(|&value| value != 0.0);
            if let (Some(like), Some(value), Some(own)) = (like, value, datum.measure.exponents) {
                let (name, unit) = (&datum.quantity.name, own.symbol());
                report.warn(format!(
                    "`{name}: {value}` has no unit here, but the reference {like} has one, so neither gives \
                     the scale of the other; write a unit, such as `{value} {unit}`"
                ));
            }
        }
    }
}

/// A warning, if the name is not a known one and is close to one.
pub(crate) fn misspelling(name: &str) -> Option<String> {
    if names::exponents(name, DataKind::Dirichlet).is_some() {
        return None;
    }
    let sorted = |name: &str| {
        let mut letters: Vec<char> = name.to_lowercase().chars().filter(|&c| c != '_').collect();
        letters.sort_unstable();
        letters
    };
    let is_close = |near: &&str| {
        strsim::damerau_levenshtein(&name.to_lowercase(), &near.to_lowercase())
            <= near.len().div_ceil(6).min(2)
    };
    // People say "stagnation pressure" and "total pressure" for PressureStagnation.
    let spelt = name.replace("Total", "Stagnation").replace("total", "Stagnation");
    let letters = sorted(&spelt.replace("Static", "").replace("static", ""));
    let reordered =
        names::all().find(|known| known.len().abs_diff(letters.len()) < 3 && sorted(known) == letters);
    let near = symbol(name).or(reordered).or_else(|| nearest(name, names::all()).filter(is_close))?;
    Some(format!("`{name}` is no quantity that boco knows; did you mean `{near}`?"))
}

/// The quantity that a textbook's symbol stands for.
fn symbol(name: &str) -> Option<&'static str> {
    Some(match name {
        "p" | "P" => names::PRESSURE,
        "T" => names::TEMPERATURE,
        "rho" => names::DENSITY,
        "M" | "Ma" => names::MACH,
        "p0" | "P0" | "pt" | "Pt" => names::PRESSURE_STAGNATION,
        "T0" | "Tt" => names::TEMPERATURE_STAGNATION,
        "mdot" => names::MASS_FLOW_RATE,
        _ => return None,
    })
}
