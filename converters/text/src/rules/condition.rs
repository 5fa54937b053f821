//! Changing the type of one condition.

use boco_model::names::{MASS_FLOW, MASS_FLOW_RATE, VOLUME_FLOW_RATE};
use boco_model::{BcType, DataKind, DataSet, PressureLevel, Qualifiers, Quantity};

fn plain_name(quantity: &Quantity) -> &str {
    PressureLevel::split(&quantity.name).0
}

/// Whether a value that a BC of type `old` had means the same under `new`.
fn still_applies(old: BcType, new: BcType, kind: DataKind, name: &str) -> bool {
    use BcType::*;
    let is_open = |it: BcType| it.is_inflow() || it.is_outflow() || it == Farfield;
    let starts = |stems: &[&str]| stems.iter().any(|stem| name.starts_with(stem));
    let is_flow = [MASS_FLOW, MASS_FLOW_RATE, VOLUME_FLOW_RATE].contains(&name);
    let is_heat = starts(&["NormalHeatFlux", "Heat", "TemperatureAmbient"])
        || kind == DataKind::Neumann && name == "Temperature";
    let is_of_wall = starts(&[
        "VelocityX",
        "VelocityY",
        "VelocityZ",
        "VelocityNormal",
        "Rotation",
        "Roughness",
        "Turbulent",
    ]) || is_flow;
    match new {
        // An inlet's velocity is not a wall's, nor a wall's temperature an inlet's.
        _ if new.is_wall() && is_open(old) || is_open(new) && old.is_wall() => false,
        // A flow is counted outwards on an outflow, and inwards on all else.
        _ if is_flow && old.is_outflow() != new.is_outflow() && (is_open(old) || old.is_wall()) => false,
        SymmetryPlane | Extrapolate | OutflowSupersonic => false,
        _ if new.is_degenerate() => false,
        WallInviscid => is_flow || name == "VelocityNormal",
        WallViscousIsothermal => !is_heat && (is_of_wall || name == "Temperature"),
        WallViscousHeatFlux => is_heat || is_of_wall,
        Wall | WallViscous => is_heat || is_of_wall || name == "Temperature",
        _ if new.is_outflow() => old.is_outflow() || name == "Pressure" || is_flow,
        InflowSubsonic | TunnelInflow => !old.is_outflow(),
        _ => true,
    }
}

/// Fits data sets that served `old` to `new`, and returns the names of the values that no longer apply.
pub(super) fn retype(sets: &mut Vec<DataSet>, old: BcType, new: BcType) -> Vec<String> {
    let names = |sets: &[DataSet]| -> Vec<String> {
        let groups = sets.iter().flat_map(|set| set.data());
        groups.flat_map(|(_, data)| &data.quantities).map(|quantity| quantity.name.clone()).collect()
    };
    let before = names(sets);
    let serves_new = |set: &DataSet| new.associated().contains(&set.bc_type) || set.bc_type == new;
    // A set that is of the new type's own kind is right as it is.
    for set in sets.iter_mut().filter(|set| !serves_new(set)) {
        let was_in_use = old.rank_of_data_set(set.bc_type).is_some();
        for (kind, data) in [(DataKind::Dirichlet, &mut set.dirichlet), (DataKind::Neumann, &mut set.neumann)]
        {
            if let Some(group) = data {
                group
                    .quantities
                    .retain(|quantity| was_in_use && still_applies(old, new, kind, plain_name(quantity)));
            }
            data.take_if(|group| group.quantities.is_empty());
        }
    }
    sets.retain(|set| set.data().next().is_some());
    if sets.iter().any(serves_new) {
        sets.retain(serves_new);
    } else {
        sets.sort_by_key(|set| old.rank_of_data_set(set.bc_type));
        sets.truncate(1);
        sets.iter_mut().for_each(|set| set.bc_type = new.data_set_type());
    }
    let after = names(sets);
    before.into_iter().filter(|name| !after.contains(name)).collect()
}

/// Data sets that mean under `to` what they meant under `from`.
pub(super) fn moved(sets: &[DataSet], from: Qualifiers, to: Qualifiers) -> Vec<DataSet> {
    let mut sets = sets.to_vec();
    if from != to {
        sets.iter_mut().for_each(|set| set.qualifiers = set.qualifiers.within(from));
    }
    sets
}
