//! From a patch's entries to a condition.

use boco_format::{Error, Result};
use boco_model::names::*;
use boco_model::{BcType, Condition, DataKind, PressureLevel, Quantity, nearest};

use super::table::TYPES;
use super::{Column, Kind, Role, Row, classify, constraint};
use crate::deck::Physics;
use crate::syntax::{Dict, Unread, Value};

/// What is known of the patch's faces.
pub struct Faces<'a> {
    /// Their number, if values can be kept face by face.
    pub count: Option<usize>,
    /// Whether a velocity, or one for each face, goes through them.
    pub is_crossed: &'a dyn Fn(&[f64]) -> bool,
}

/// Something that the entries say and the condition does not.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Caveat {
    pub text: String,
    /// It is OpenFOAM's way of imposing the condition, and does not make it another.
    pub is_manner: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Mapped {
    pub condition: Condition,
    pub has_wall_function: bool,
    pub is_overset: bool,
    pub caveats: Vec<Caveat>,
    pub warnings: Vec<String>,
}

pub fn read(column: &Column, physics: &Physics, faces: &Faces) -> Result<Mapped> {
    let kind = column.patch.type_name();
    let bc_type = constraint(kind).unwrap_or_else(|| classify::bc_type(column, physics, faces));
    let mut mapped =
        Mapped { condition: Condition::new(bc_type), is_overset: kind == "overset", ..Mapped::default() };
    if constraint(kind).is_some() {
        mapped.manner(match bc_type {
            BcType::AxisymmetricWedge => {
                Some("it is a side plane of a wedge, not the collapsed axis".to_owned())
            }
            BcType::UserDefined if !mapped.is_overset => Some(format!("it is a patch of type {kind}")),
            _ => None,
        });
        return Ok(mapped);
    }
    let mut backflow = Vec::new();
    for (field, dict) in &column.fields {
        let role = physics.role(field);
        let row = Row::named(dict.type_name());
        let mut entry = Reading { field, dict, row, physics, faces, bc_type, mapped: &mut mapped };
        match role {
            Role::Unused | Role::Derived => {}
            _ if row.kind == Kind::Backflow && !entry.is_entered() => {
                let is_still = role == Role::Velocity && dict.row(row.key).is_some_and(|row| row == [0.0; 3]);
                backflow.extend((!is_still).then_some(field.as_str()));
            }
            Role::Other if matches!(row.kind, Kind::Free | Kind::Slip | Kind::Calculated) => {}
            Role::Other => entry.mapped.manner(Some(format!("the field {field} is {}", dict.type_name()))),
            _ => entry.read(role)?,
        }
    }
    mapped.manner((!backflow.is_empty()).then(|| format!("the backflow values of {}", backflow.join(", "))));
    if bc_type == BcType::InflowSubsonic
        && column.kind("U") == Some(Kind::FromPressure)
        && column.fields.keys().all(|name| {
            !matches!(column.kind(name), Some(Kind::TotalTemperature | Kind::Fixed | Kind::Intensity))
        })
    {
        mapped
            .warnings
            .push("totalPressure lets the flow go either way, and is taken as an inflow".to_owned());
    }
    Ok(mapped)
}

impl Mapped {
    fn manner(&mut self, text: Option<String>) {
        self.caveats.extend(text.map(|text| Caveat { text, is_manner: true }));
    }
}

/// The entries that give the heat through a wall. One dialect chooses by `mode`, the other by what is there.
pub(super) fn heat_keys(dict: &Dict) -> Vec<&'static str> {
    let modes = [("flux", "q"), ("power", "Q"), ("coefficient", "h"), ("coefficient", "Ta")];
    let applies =
        |&(mode, key): &(&str, &str)| dict.word("mode").map_or(dict.get(key).is_some(), |own| own == mode);
    modes.into_iter().filter(applies).map(|(_, key)| key).collect()
}

/// One field's entry on its way into the condition.
struct Reading<'a> {
    field: &'a str,
    dict: &'a Dict,
    row: &'static Row,
    physics: &'a Physics,
    faces: &'a Faces<'a>,
    bc_type: BcType,
    mapped: &'a mut Mapped,
}

impl Reading<'_> {
    fn is_entered(&self) -> bool {
        self.physics.role(self.field).is_mapped()
            && (self.bc_type == BcType::Farfield || self.bc_type.is_inflow())
    }

    fn caveat(&mut self, text: String) {
        self.mapped.caveats.push(Caveat { text, is_manner: false });
    }

    fn fault(&self, key: &str, message: String) -> Error {
        let entry = self.dict.get(key).or(self.dict.get("type")).or(self.dict.0.values().next());
        entry.map_or_else(|| Error::new(&message), |entry| entry.error(&message))
    }

    /// The value of an entry, if it is numbers.
    fn value(&mut self, key: &str, width: usize) -> Result<Option<Value>> {
        let (field, name) = (self.field, self.dict.type_name());
        let Some(entry) = self.dict.get(key) else {
            return Err(self.fault(key, format!("{name} for {field} needs the entry `{key}`")));
        };
        let value = match Value::read(&entry.items) {
            Ok(value) => value,
            Err(Unread::Malformed(reason)) => return Err(entry.error(reason)),
            Err(unread) => {
                self.mapped.warnings.extend(
                    (unread == Unread::Code)
                        .then(|| format!("{field} has no value here, since boco runs no code")),
                );
                self.caveat(match unread {
                    Unread::Function(function) => {
                        format!("the {key} of {field} is the function `{function}`")
                    }
                    _ => format!("the {key} of {field} comes from code, which boco does not run"),
                });
                return Ok(None);
            }
        };
        let value = match (value, self.faces.count) {
            (Value::Local(list), Some(count)) if list.count() != count => {
                return Err(
                    entry.error(format!("the list has {} values, and the patch {count} faces", list.count()))
                );
            }
            (Value::Local(list), _) if list.count() == 0 => return Ok(None),
            (Value::Local(list), _)
                if list.values.chunks(list.width).all(|row| row == &list.values[..list.width]) =>
            {
                Value::Uniform(list.values[..list.width].to_vec())
            }
            (Value::Local(list), None) => {
                self.caveat(format!(
                    "{field} has a value for each face, and without the mesh their mean is taken"
                ));
                Value::Uniform(list.mean())
            }
            (Value::Final(row), _) => {
                self.caveat(format!(
                    "the {key} of {field} is a table in time, of which the last value is taken"
                ));
                Value::Uniform(row)
            }
            (value, _) => value,
        };
        if value.mean().len() != width {
            return Err(entry.error(if width == 1 {
                "expected a scalar"
            } else {
                "expected a vector of three numbers"
            }));
        }
        Ok(Some(value))
    }

    fn set(&mut self, kind: DataKind, names: &[&str], value: Option<Value>) {
        for (at, &name) in names.iter().enumerate() {
            self.mapped.condition.set(
                kind,
                match &value {
                    Some(Value::Local(list)) => Quantity::new(name, list.component(at)),
                    Some(Value::Uniform(row) | Value::Final(row)) => Quantity::new(name, row[at]),
                    None => return,
                },
            );
        }
    }

    fn copy(&mut self, key: &str, names: &[&str]) -> Result<()> {
        let value = self.value(key, names.len())?;
        self.set(DataKind::Dirichlet, names, value);
        Ok(())
    }

    /// For a value along the outward normal.
    fn copy_inward(&mut self, kind: DataKind, name: &str) -> Result<()> {
        let value =
            self.value(self.row.key, 1)?.filter(|value| kind == DataKind::Dirichlet || !value.is_zero());
        self.set(kind, &[name], value.map(|value| value.times(-1.0)));
        Ok(())
    }

    fn read(&mut self, role: Role) -> Result<()> {
        let (field, name) = (self.field, self.dict.type_name());
        if name.is_empty() {
            return Err(self.fault("type", format!("this entry of {field} has no `type`")));
        }
        if let Some(beyond) = self.row.beyond {
            self.mapped.manner(Some(format!("{field} is {name}, which {beyond}")));
        }
        let is_known = match role {
            Role::Velocity => self.velocity()?,
            Role::Pressure => self.pressure()?,
            Role::Temperature => self.temperature()?,
            Role::Turbulence(quantity) => self.turbulence(quantity)?,
            _ => self.eddy_viscosity()?,
        };
        if !is_known {
            self.caveat(format!("{field} is {name}, which has no standard form"));
            let is_slip_of = |near: &&str| {
                let shared = |a: &str, b: &str| {
                    a.bytes().zip(b.bytes()).take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count()
                };
                let reversed = |text: &str| text.chars().rev().collect::<String>();
                *near != name
                    && shared(near, name) + shared(&reversed(near), &reversed(name)) + 2
                        >= near.len().max(name.len())
            };
            let near = nearest(name, TYPES.iter().map(|row| row.name)).filter(is_slip_of);
            self.mapped
                .warnings
                .extend(near.map(|near| format!("the type `{name}` is not known; did you mean `{near}`?")));
        }
        Ok(())
    }

    fn velocity(&mut self) -> Result<bool> {
        let key = self.row.key;
        match self.row.kind {
            Kind::Fixed | Kind::Backflow | Kind::FreestreamVelocity | Kind::Freestream => {
                let value = self.value(key, 3)?.filter(|value| !self.bc_type.is_wall() || !value.is_zero());
                self.set(DataKind::Dirichlet, &VELOCITY, value);
            }
            Kind::SupersonicFreestream => {
                self.copy(key, &VELOCITY)?;
                self.copy("pInf", &[PRESSURE])?;
                self.copy("TInf", &[TEMPERATURE])?;
            }
            Kind::Normal => self.copy_inward(DataKind::Dirichlet, VELOCITY_NORMAL)?,
            Kind::RateIn | Kind::RateOut => self.flow_rate()?,
            Kind::Directed => {
                let unit = |value: Value| match &value {
                    Value::Uniform(row) if !value.is_zero() => {
                        value.clone().times(row.iter().map(|part| part * part).sum::<f64>().sqrt().recip())
                    }
                    _ => value,
                };
                let direction = self.value(key, 3)?.map(unit);
                self.set(DataKind::Dirichlet, &DIRECTION, direction);
            }
            Kind::Rotating => {
                let rate = self.value(key, 1)?.map(|rate| rate.mean()[0]);
                let axis = self.value("axis", 3)?.map(|axis| axis.mean());
                if let Some((rate, axis)) = rate.zip(axis) {
                    let length = axis.iter().map(|part| part * part).sum::<f64>().sqrt();
                    if !length.is_normal() {
                        return Err(self.fault("axis", "the axis has no length".to_owned()));
                    }
                    self.set(
                        DataKind::Dirichlet,
                        &ROTATION_RATE,
                        Some(Value::Uniform(axis).times(rate / length)),
                    );
                    self.copy("origin", &ROTATION_CENTER)?;
                }
            }
            Kind::NoSlip
            | Kind::Slip
            | Kind::Free
            | Kind::FromPressure
            | Kind::InFromPressure
            | Kind::Wave => {}
            _ => return Ok(false),
        }
        for extra in ["ramp", "profile", "tangentialVelocity"]
            .into_iter()
            .filter(|extra| self.dict.get(extra).is_some())
        {
            self.caveat(format!("the {extra} of U"));
        }
        Ok(true)
    }

    fn flow_rate(&mut self) -> Result<()> {
        let has = |key| self.dict.get(key).is_some();
        if has("meanVelocity") {
            let sign = if self.row.kind == Kind::RateIn { 1.0 } else { -1.0 };
            let speed = self.value("meanVelocity", 1)?.map(|speed| speed.times(sign));
            self.set(DataKind::Dirichlet, &[VELOCITY_NORMAL], speed);
            return Ok(());
        }
        let is_kinematic = self.physics.level == PressureLevel::Kinematic;
        // Old versions have one `flowRate`, in the units of the solver's flux.
        let (key, name) = match has("flowRate") {
            _ if has("volumetricFlowRate") => ("volumetricFlowRate", VOLUME_FLOW_RATE),
            true => ("flowRate", if is_kinematic { VOLUME_FLOW_RATE } else { MASS_FLOW_RATE }),
            false => ("massFlowRate", MASS_FLOW_RATE),
        };
        // Beside a density field this one is only a first guess.
        let density = ["rhoInlet", "rhoOutlet"]
            .into_iter()
            .find(|&key| has(key) && is_kinematic && name == MASS_FLOW_RATE);
        self.copy(key, &[name])?;
        density.map_or(Ok(()), |key| self.copy(key, &[DENSITY]))
    }

    /// The kinds that mean the same for every scalar.
    fn scalar(&mut self, name: &str) -> Result<bool> {
        match self.row.kind {
            Kind::Fixed | Kind::Backflow | Kind::Freestream => self.copy(self.row.key, &[name])?,
            Kind::Gradient => self.copy_inward(DataKind::Neumann, name)?,
            Kind::Free | Kind::Slip | Kind::Wave => {}
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn pressure(&mut self) -> Result<bool> {
        let [pressure, stagnation] = self.physics.pressure_names();
        let key = self.row.key;
        let name = match self.row.kind {
            Kind::TotalPressure if self.bc_type.is_outflow() => {
                self.mapped
                    .manner(Some("backflow enters with this pressure as its stagnation pressure".to_owned()));
                pressure
            }
            Kind::TotalPressure => stagnation,
            // Old versions have no value for these.
            Kind::Wave | Kind::FreestreamPressure if self.dict.get(key).is_none() => return Ok(true),
            Kind::Fixed | Kind::Leaving | Kind::Wave | Kind::FreestreamPressure | Kind::Freestream => {
                pressure
            }
            Kind::Gradient if self.physics.level == PressureLevel::Kinematic => {
                return Ok(self.value(key, 1)?.is_some_and(|gradient| gradient.is_zero()));
            }
            Kind::Backflow => return Ok(false),
            _ => return self.scalar(PRESSURE),
        };
        if self.field == "p_rgh" && self.physics.gravity.is_some() {
            self.mapped.manner(Some("the pressure is p_rgh, without its hydrostatic part".to_owned()));
        }
        let is_old = self.dict.get(key).is_none() && self.dict.get("pressure").is_some();
        self.copy(if is_old { "pressure" } else { key }, &[name]).map(|()| true)
    }

    fn temperature(&mut self) -> Result<bool> {
        match self.row.kind {
            Kind::TotalTemperature => self.copy(self.row.key, &[TEMPERATURE_STAGNATION])?,
            Kind::Heat => {
                let names = [
                    ("q", HEAT_FLUX),
                    ("Q", HEAT_FLOW_RATE),
                    ("h", HEAT_TRANSFER_COEFFICIENT),
                    ("Ta", TEMPERATURE_AMBIENT),
                ];
                for (key, name) in names.into_iter().filter(|(key, _)| heat_keys(self.dict).contains(key)) {
                    let value = self.value(key, 1)?;
                    self.set(DataKind::Neumann, &[name], value);
                }
                let has_layers = self.dict.list("thicknessLayers").is_some_and(|layers| !layers.is_empty());
                if has_layers || self.dict.number("emissivity").is_some_and(|value| value > 0.0) {
                    self.caveat("the wall's layers or its radiation".to_owned());
                }
            }
            _ => return self.scalar(TEMPERATURE),
        }
        Ok(true)
    }

    fn turbulence(&mut self, name: &str) -> Result<bool> {
        let key = self.row.key;
        match self.row.kind {
            Kind::Intensity if self.dict.get(key).is_some() => self.copy(key, &[TURBULENCE_INTENSITY])?,
            Kind::LengthForEpsilon | Kind::LengthForOmega if self.dict.get(key).is_some() => {
                self.copy(key, &[TURBULENCE_LENGTH])?
            }
            Kind::WallFunction => {}
            // Every solver has its own values for a resolved wall.
            Kind::Fixed if self.bc_type.is_viscous_wall() => {
                let is_nil = self.dict.number(key).is_some_and(|value| value.abs() < 1e-8);
                self.mapped.manner((!is_nil).then(|| format!("the wall value of {}", self.field)));
            }
            // A model that only estimates the field.
            Kind::Calculated => {}
            _ => return self.scalar(name),
        }
        Ok(true)
    }

    fn eddy_viscosity(&mut self) -> Result<bool> {
        let name = self.dict.type_name();
        if Row::is_wall_function(self.dict) && self.bc_type.is_wall() && self.bc_type != BcType::WallInviscid
        {
            self.mapped.has_wall_function = true;
            self.mapped.manner(
                (!name.starts_with("nutk") || name.contains("Atm"))
                    .then(|| format!("the wall function is {name}")),
            );
            if let Some(key) = ["Ks", "roughnessHeight"].into_iter().find(|key| self.dict.get(key).is_some())
            {
                self.copy(key, &[ROUGHNESS])?;
            }
        }
        Ok(true)
    }
}
