//! From a code and its values to a condition in standard data.

use boco_format::number::real;
use boco_model::names::*;
use boco_model::{BcType, Condition, DataKind, Quantity, Side, Units};

use crate::codes::{Code, JET, MOVING_WALL, VISCOUS_WALL, Value};
use crate::setting::{Column, Setting, combined, compact};
use crate::stream::{Stream, tidy};

/// A setting as standard data under `Qualifiers::NORMALIZED`.
pub struct Mapped {
    pub condition: Condition,
    /// What the condition does not say.
    pub caveats: Vec<String>,
}

/// None if the code needs more values than the setting has.
pub fn mapped(setting: &Setting, side: Side, stream: &Stream) -> Option<Mapped> {
    if let Some(wall) = as_blowing_wall(setting, side) {
        return mapped(&wall, side, stream);
    }
    let Some(code) = Code::find(setting.code) else {
        let caveats = vec![format!("code {} is not one of CFL3D 6", setting.code)];
        return Some(Mapped { condition: Condition::new(BcType::UserDefined), caveats });
    };
    let (columns, rest) = setting.columns.split_at_checked(code.values.len())?;
    let mut data = Data { stream, bc_type: code.bc_type, quantities: Vec::new(), caveats: Vec::new() };
    for (at, (value, column)) in code.values.iter().zip(columns).enumerate() {
        data.add(*value, column, columns.get(at + 1));
    }
    if code.takes_turbulence && code.bc_type != BcType::UserDefined {
        data.add_turbulence(rest);
    }
    if code.number == MOVING_WALL {
        VELOCITY.into_iter().zip(stream.wall_velocity).for_each(|(name, part)| data.push(name, vec![part]));
    }
    if setting.second_plane.is_some() && code.takes_turbulence {
        data.caveats.push("the second ghost plane of the data file");
    }
    let mut condition = Condition::new(data.bc_type);
    data.quantities.into_iter().for_each(|quantity| condition.set(DataKind::Dirichlet, quantity));
    let own = code.caveat.map(|caveat| with_kept_values(caveat, code, columns));
    Some(Mapped {
        condition,
        caveats: own.into_iter().chain(data.caveats.into_iter().map(str::to_owned)).collect(),
    })
}

/// A steady jet along the normal is a wall with blowing, but that its CQ points towards rising index.
fn as_blowing_wall(setting: &Setting, side: Side) -> Option<Setting> {
    let [temperature, flux, amplitude, x, y, z, frequency, ..] = &setting.columns[..] else { return None };
    let is_zero = |column: &Column| column.iter().all(|&value| value == 0.0);
    // A negative frequency asks for a ramp, which with no rate never starts.
    let is_steady = is_zero(frequency) || is_zero(amplitude) && frequency.iter().all(|&value| value >= 0.0);
    (setting.code.abs() == JET && is_steady && [x, y, z].into_iter().all(is_zero)).then(|| Setting {
        code: VISCOUS_WALL.number,
        columns: vec![temperature.clone(), times(flux, if side.high { -1.0 } else { 1.0 })],
        second_plane: None,
    })
}

/// A code's caveat with the values that it stands for, so that two jets can be told apart.
fn with_kept_values(caveat: &str, code: &Code, columns: &[Column]) -> String {
    let kept = code.values.iter().zip(columns).filter(|(value, _)| matches!(value, Value::Kept(_)));
    let stated = |(value, column): (&Value, &Column)| {
        let [least, most] = [f64::min, f64::max].map(|pick| column.iter().copied().fold(f64::NAN, pick));
        let span = if least < most { format!("{} to ", real(least)) } else { String::new() };
        format!("{} {span}{}", value.label(), real(most))
    };
    let values: Vec<String> = kept.map(stated).collect();
    if values.is_empty() { caveat.to_owned() } else { format!("{caveat}: {}", values.join(", ")) }
}

struct Data<'a> {
    stream: &'a Stream,
    bc_type: BcType,
    quantities: Vec<Quantity>,
    caveats: Vec<&'static str>,
}

fn times(column: &[f64], factor: f64) -> Column {
    column.iter().map(|value| value * factor).collect()
}

impl Data<'_> {
    fn push(&mut self, name: &str, column: Column) {
        self.quantities.push(Quantity::new(name, compact(column)));
    }

    /// Temperatures are dimensional, as the free stream's is.
    fn push_temperature(&mut self, name: &str, ratios: &[f64]) {
        let rankine = times(ratios, self.stream.rankine()).into_iter().map(tidy).collect();
        self.quantities.push(Quantity::new(name, compact(rankine)).in_units(Units::US));
    }

    fn add(&mut self, value: Value, column: &[f64], next: Option<&Column>) {
        let flight = self.stream.flight;
        let [total_pressure, total_temperature] = flight.totals();
        let has_zero = column.contains(&0.0);
        let is_zero = column.iter().all(|&value| value == 0.0);
        match value {
            Value::Scaled(name) => {
                if name == MACH && column.iter().all(|&mach| mach >= 1.0) {
                    self.bc_type = BcType::InflowSupersonic;
                }
                self.push(name, column.to_vec());
            }
            Value::PressureRatio(name) => {
                self.push(name, column.iter().map(|ratio| ratio / flight.gamma).collect())
            }
            Value::TemperatureRatio(name) => self.push_temperature(name, column),
            Value::TotalPressure | Value::TotalTemperature if has_zero => {
                let caveat = "a total that is 0 keeps its local value (CFL3D 2019)";
                self.caveats.extend(Some(caveat).filter(|_| self.caveats.last() != Some(&caveat)));
            }
            Value::TotalPressure => {
                self.push(PRESSURE_STAGNATION, times(column, total_pressure / flight.gamma))
            }
            Value::TotalTemperature => {
                self.push_temperature(TEMPERATURE_STAGNATION, &times(column, total_temperature));
            }
            Value::Alpha => {
                let beta = next.map_or(&[][..], |beta| beta);
                for (axis, name) in DIRECTION.into_iter().enumerate() {
                    self.push(
                        name,
                        combined(column, beta, |alpha, beta| self.stream.direction([alpha, beta])[axis]),
                    );
                }
            }
            Value::WallTemperature if is_zero => {}
            Value::WallTemperature if has_zero => {
                self.caveats.push("part of the wall has a fixed temperature")
            }
            Value::WallTemperature => {
                self.bc_type = BcType::WallViscousIsothermal;
                let ratio = |&twtype: &f64| if twtype < 0.0 { total_temperature } else { twtype };
                self.push_temperature(TEMPERATURE, &column.iter().map(ratio).collect::<Column>());
            }
            Value::Blowing if !is_zero => self.push(MASS_FLOW, times(column, self.stream.mach())),
            Value::Beta | Value::Blowing | Value::Kept(_) => {}
        }
    }

    /// The solver ignores values beyond its model's equations, and the algebraic models have none.
    fn add_turbulence(&mut self, columns: &[Column]) {
        let known = self.stream.turbulence();
        for (&(name, factor), column) in known.iter().zip(columns) {
            self.push(name, column.iter().map(|value| value / factor).collect());
        }
        let has_more = self.stream.model >= 4 && known.is_empty() || self.stream.model >= 30;
        if has_more && columns.len() > known.len() {
            self.caveats.push("the inflow values of this turbulence model");
        }
    }
}
