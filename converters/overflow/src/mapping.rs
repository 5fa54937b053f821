//! From a BC's number and parameters to the SIDS condition that it is.

use boco_model::names::*;
use boco_model::{Condition, DataKind, Effective, Qualifiers, Quantity, Units};

use crate::codes::{Kind, NORMAL_NOZZLE, Setting};
use crate::deck::Flow;

/// A setting in the model's terms. Values are under `Qualifiers::NORMALIZED`.
pub(crate) struct Mapped {
    pub condition: Condition,
    /// What the condition does not say.
    pub caveats: Vec<String>,
    /// What the user should look at.
    pub warning: Option<String>,
}

impl Mapped {
    pub fn new(setting: &Setting, flow: &Flow) -> Self {
        let (kind, code, flight) = (setting.kind(), setting.code, &flow.flight);
        let mut mapped =
            Self { condition: Condition::new(kind.bc_type()), caveats: Vec::new(), warning: None };
        match (kind, setting.parameters) {
            (Kind::IsothermalSlipWall | Kind::IsothermalWall, [Some(rankine), _]) if rankine > 0.0 => {
                mapped.put(Quantity::new(TEMPERATURE, rankine).in_units(Units::US));
            }
            (Kind::RotatingWall, [Some(rate), Some(axis @ (1.0 | 2.0 | 3.0))]) => {
                let rate = rate * flow.reference_mach.unwrap_or(1.0);
                for (number, name) in [1.0, 2.0, 3.0].into_iter().zip(ROTATION_RATE) {
                    mapped.put(Quantity::new(name, if number == axis { rate } else { 0.0 }));
                }
            }
            (Kind::Pressure, [Some(ratio), _]) => mapped.put(Quantity::new(PRESSURE, ratio / flight.gamma)),
            (Kind::Jet, [Some(ratio), _]) => {
                mapped.put(Quantity::new(MASS_FLOW, ratio * flight.mach.unwrap_or(0.0)))
            }
            (
                Kind::IsothermalSlipWall
                | Kind::IsothermalWall
                | Kind::RotatingWall
                | Kind::Pressure
                | Kind::Jet,
                _,
            ) => {
                mapped.caveats.push(format!("OVERFLOW's default for the parameters of {code}"));
                mapped.warning =
                    Some(format!("type {code} lacks a usable BCPAR1 or BCPAR2, so it has no value"));
            }
            (Kind::Nozzle, [pressure, temperature]) => {
                // The ratios are to the free stream's totals, where FUN3D's and CFL3D's are to its statics.
                let [far_pressure, far_temperature] = flight.totals();
                mapped.put(Quantity::new(
                    PRESSURE_STAGNATION,
                    pressure.unwrap_or(1.0) * far_pressure / flight.gamma,
                ));
                mapped.put(
                    flight
                        .temperature_at(TEMPERATURE_STAGNATION, temperature.unwrap_or(1.0) * far_temperature),
                );
                if pressure.is_none() || temperature.is_none() {
                    mapped.warning =
                        Some(format!("type {code} lacks BCPAR1 or BCPAR2; the free stream's total is taken"));
                }
                if matches!(code, NORMAL_NOZZLE | 143) {
                    mapped.put(Quantity::new(DIRECTION_NORMAL, 1.0));
                }
                match code {
                    143 => mapped.caveats.push("the averaging over a component".to_owned()),
                    151 => mapped.caveats.push("the flow direction, which is read from a file".to_owned()),
                    _ => {}
                }
            }
            (Kind::Axisymmetric, _) => {
                mapped.caveats.push(
                    "the flow is axisymmetric; the sides of the wedge stand as symmetry planes".to_owned(),
                );
            }
            (Kind::Other(_, what), _) => mapped.caveats.push(format!("OVERFLOW's {code} is {what}")),
            (Kind::Unknown | Kind::Fold(_), _) => {
                mapped.caveats.push(format!("the OVERFLOW type {code}"));
                mapped.warning = Some(format!(
                    "the meaning of type {code} is not confirmed, so it is kept as user-defined"
                ));
            }
            _ => {}
        }
        mapped
    }

    fn put(&mut self, quantity: Quantity) {
        self.condition.set(DataKind::Dirichlet, quantity);
    }

    /// Whether the BC is still what the setting says.
    pub fn describes(&self, bc: &Effective) -> bool {
        !bc.is_overset() && bc.agrees_with(&self.condition, Qualifiers::NORMALIZED)
    }
}
