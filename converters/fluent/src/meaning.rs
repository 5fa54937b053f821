//! What a zone's keys mean, as a condition of the model.

use boco_model::names::*;
use boco_model::{BcType, Condition, DataKind, Quantity};

use crate::keys::{AXIS, COMPONENTS, HEADING, Key, Keys, ORIGIN, SHEAR, Setting, Value};
use crate::models::{Models, Viscous};
use crate::zone_type::Role;

/// The turbulence length scale of a developed duct flow, in hydraulic diameters.
pub const LENGTH_PER_DIAMETER: f64 = 0.07;

/// Total over static pressure at Mach 1, in air.
const CRITICAL_RATIO: f64 = 1.893;

#[derive(Clone, Debug)]
pub struct Meaning {
    pub condition: Condition,
    /// The keys that are live.
    pub live: Keys,
    /// What the condition cannot hold.
    pub caveats: Vec<String>,
    /// A live key that holds no number, with what it does hold.
    pub unreadable: Option<(Key, String)>,
}

impl Meaning {
    pub fn of(setting: &Setting, models: &Models) -> Self {
        let mut reader = Reader {
            keys: &setting.keys,
            models,
            values: Vec::new(),
            live: Keys::default(),
            caveats: Vec::new(),
            unreadable: None,
        };
        let bc_type = reader.zone(setting);
        let mut condition = Condition::new(bc_type);
        for (kind, name, value) in reader.values {
            condition.set(kind, Quantity::new(name, value + 0.0));
        }
        reader.caveats.dedup();
        Self { condition, live: reader.live, caveats: reader.caveats, unreadable: reader.unreadable }
    }
}

struct Reader<'a> {
    keys: &'a Keys,
    models: &'a Models,
    values: Vec<(DataKind, &'static str, f64)>,
    live: Keys,
    caveats: Vec<String>,
    unreadable: Option<(Key, String)>,
}

impl Reader<'_> {
    fn caveat(&mut self, what: impl AsRef<str>) {
        self.caveats.push(format!("not carried: {}", what.as_ref()));
    }

    /// The value of a live key, if it is a constant.
    fn number(&mut self, key: Key) -> Option<f64> {
        let value = self.keys.get(key)?;
        self.live.set(key, value.clone());
        match value {
            Value::Number(number) => return Some(*number),
            Value::Flag(flag) => return Some(f64::from(*flag)),
            Value::Word(word) => _ = self.unreadable.get_or_insert((key, word.clone())),
            Value::Formula(text) => {
                self.caveat(format!("`{key}`, which is the expression `{}`", one_line(text)))
            }
            Value::Profile { source, field } => {
                self.caveat(format!("`{key}`, which comes from {} `{}`", one_line(source), one_line(field)));
            }
        }
        None
    }

    fn choice(&mut self, key: Key, default: i64) -> i64 {
        self.number(key).map_or(default, |number| number as i64)
    }

    /// Whether an option is on that the condition cannot hold.
    fn option(&mut self, key: Key, what: &str) -> bool {
        let is_on = self.keys.is_on(key);
        if is_on {
            self.number(key);
            self.caveat(what);
        }
        is_on
    }

    fn state(&mut self, name: &'static str, value: f64) {
        self.values.push((DataKind::Dirichlet, name, value));
    }

    fn carry(&mut self, key: Key, name: &'static str) {
        if let Some(value) = self.number(key) {
            self.state(name, value);
        }
    }

    fn carry_neumann(&mut self, key: Key, name: &'static str) {
        let value = self.number(key);
        self.values.extend(value.map(|value| (DataKind::Neumann, name, value)));
    }

    fn state_vector(&mut self, names: [&'static str; 3], vector: [f64; 3]) {
        let components = names.into_iter().zip(vector).take(self.models.dimension().into());
        components.for_each(|(name, value)| self.state(name, value));
    }

    /// A vector of which some component is stated, and none varies.
    fn vector(&mut self, keys: [Key; 3]) -> Option<[f64; 3]> {
        let keys = &keys[..self.models.dimension().into()];
        let (mut vector, mut is_constant) = ([0.0; 3], true);
        for (component, key) in vector.iter_mut().zip(keys) {
            match self.number(key) {
                Some(value) => *component = value,
                None => is_constant &= self.keys.get(key).is_none(),
            }
        }
        (is_constant && keys.iter().any(|key| self.keys.get(key).is_some())).then_some(vector)
    }

    fn unit_vector(&mut self, keys: [Key; 3]) -> Option<[f64; 3]> {
        let vector = self.vector(keys)?;
        let length = vector[0].hypot(vector[1]).hypot(vector[2]);
        if !length.is_normal() {
            self.caveat(format!("the direction `{}`, which has no length", keys.join(" ")));
        }
        length.is_normal().then(|| vector.map(|component| component / length))
    }

    fn is_cartesian(&mut self) -> bool {
        self.models.is_planar
            || !self.option("coordinate-system", "the direction, which is in cylindrical components")
    }

    fn pressure(&mut self, key: Key, absolute: &'static str, gauge: &'static str) {
        match (self.number(key), self.models.operating_pressure) {
            (Some(value), Some(operating)) => self.state(absolute, operating + value),
            (Some(value), None) => self.state(gauge, value),
            (None, _) => {}
        }
    }

    fn temperature(&mut self, key: Key, name: &'static str) {
        if self.models.may_have_energy() {
            self.carry(key, name);
        }
    }

    fn zone(&mut self, Setting { zone_type, .. }: &Setting) -> BcType {
        let role = zone_type.role();
        match role {
            Role::Other => self.caveat(format!("Fluent's {zone_type}")),
            Role::Interface => self.caveat("Fluent's interface, which is joined to no single zone"),
            Role::PressureInlet | Role::PressureOutlet if !zone_type.is_plain() => {
                self.caveat(format!("the change of pressure across the {zone_type}"));
            }
            _ => {}
        }
        match role {
            Role::Wall => return self.wall(),
            Role::VelocityInlet => self.velocity_inlet(),
            Role::PressureInlet => self.pressure_inlet(),
            Role::MassFlowInlet => {
                self.mass_flow();
                self.stagnation_inlet();
            }
            Role::MassFlowOutlet => self.mass_flow(),
            Role::PressureOutlet => self.pressure_outlet(),
            Role::FarField => self.far_field(),
            Role::Outflow if self.keys.number("flowrate-frac") != Some(1.0) => {
                self.option("flowrate-frac", "the share of the flow rate");
            }
            Role::Periodic => {
                self.number("angular?");
                self.option("p-jump", "the periodic pressure jump");
            }
            _ => {}
        }
        match role {
            Role::VelocityInlet | Role::PressureInlet | Role::MassFlowInlet => BcType::InflowSubsonic,
            Role::PressureOutlet => BcType::Outflow,
            Role::MassFlowOutlet => BcType::OutflowSubsonic,
            Role::FarField => BcType::Farfield,
            Role::Outflow => BcType::Extrapolate,
            Role::Symmetry => BcType::SymmetryPlane,
            Role::Axis => BcType::SymmetryPolar,
            _ => BcType::UserDefined,
        }
    }

    fn frame(&mut self) {
        if self.models.has_moving_zones {
            self.option("frame-of-reference", "that the values are relative to the moving cell zone");
        }
        self.option("open-channel?", "the open channel");
    }

    /// `vmag` along `ni nj nk`.
    fn velocity_by_magnitude(&mut self) -> Option<[f64; 3]> {
        let (speed, direction) = (self.number("vmag"), self.unit_vector(HEADING));
        speed.zip(direction).map(|(speed, direction)| direction.map(|component| component * speed))
    }

    fn velocity_inlet(&mut self) {
        let velocity = match self.choice("velocity-spec", 2) {
            0 | 1 if !self.is_cartesian() => None,
            0 => self.velocity_by_magnitude(),
            1 => self.vector(COMPONENTS),
            _ => {
                self.carry("vmag", VELOCITY_NORMAL);
                None
            }
        };
        velocity.into_iter().for_each(|velocity| self.state_vector(VELOCITY, velocity));
        self.temperature("t", TEMPERATURE);
        self.frame();
        self.turbulence();
    }

    fn direction(&mut self) {
        if let Some(direction) = self.is_cartesian().then(|| self.unit_vector(HEADING)).flatten() {
            self.state_vector(DIRECTION, direction);
        }
    }

    /// What inlets by pressure and by mass flow have in common.
    fn stagnation_inlet(&mut self) {
        self.temperature("t0", TEMPERATURE_STAGNATION);
        if self.choice("direction-spec", 1) == 0 {
            self.direction();
        }
        // The static pressure starts the solution, and applies only if the inflow is supersonic.
        self.number("p");
        self.frame();
        self.turbulence();
    }

    fn pressure_inlet(&mut self) {
        self.pressure("p0", PRESSURE_STAGNATION, PRESSURE_STAGNATION_GAUGE);
        self.stagnation_inlet();
        let absolute = |key| Some(self.keys.number(key)? + self.models.operating_pressure?);
        let is_choked = absolute("p0").zip(absolute("p")).is_some_and(|(p0, p)| p0 > CRITICAL_RATIO * p);
        if is_choked && self.models.is_gas != Some(false) {
            self.option("p", "the static pressure, which makes the inflow supersonic");
        }
    }

    fn mass_flow(&mut self) {
        match self.choice("flow-spec", 0) {
            0 => self.carry("mass-flow", MASS_FLOW_RATE),
            1 => self.carry("mass-flux", MASS_FLOW),
            other => self.caveat(format!("the mass flow, which is given by method {other}")),
        }
    }

    fn pressure_outlet(&mut self) {
        self.pressure("p", PRESSURE, PRESSURE_GAUGE);
        let (values, live) = (self.values.len(), self.live.iter().count());
        self.temperature("t0", TEMPERATURE_STAGNATION);
        self.turbulence();
        self.values.truncate(values);
        if self.live.iter().count() > live {
            self.caveat("the values for backflow");
        }
        if self.keys.number("p-profile-multiplier") != Some(1.0) {
            self.option("p-profile-multiplier", "the multiplier of the pressure");
        }
        self.option("radial?", "the radial equilibrium of the pressure");
        self.option("avg-press-spec?", "that the pressure is an average");
        self.option("targeted-mf-boundary?", "the target mass flow rate");
        self.option("prevent-reverse-flow?", "the prevention of backflow");
        self.option("open-channel?", "the open channel");
    }

    fn far_field(&mut self) {
        self.pressure("p", PRESSURE, PRESSURE_GAUGE);
        self.carry("t", TEMPERATURE);
        self.carry("m", MACH);
        self.direction();
        self.turbulence();
    }

    fn turbulence(&mut self) {
        if !self.models.may_be_turbulent() {
            return;
        }
        let model = self.models.viscous;
        let spec = self.choice("ke-spec", 2);
        let is_one_equation = match model {
            Some(model) => model == Viscous::SpalartAllmaras,
            None => ["k", "turb-intensity"].iter().all(|key| self.keys.get(key).is_none()),
        };
        match spec {
            0 if is_one_equation => self.carry("nut", NU_TILDE),
            0 => {
                self.carry("k", K);
                match model == Some(Viscous::KOmega) || self.keys.get("e").is_none() {
                    true => self.carry("o", OMEGA),
                    false => self.carry("e", EPSILON),
                }
            }
            2 if is_one_equation && self.keys.get("turb-viscosity-ratio-profile").is_some() => {
                self.carry("turb-viscosity-ratio-profile", VISCOSITY_EDDY_RATIO);
            }
            1..=3 => {
                self.carry("turb-intensity", TURBULENCE_INTENSITY);
                match spec {
                    1 => self.carry("turb-length-scale", TURBULENCE_LENGTH),
                    2 => self.carry("turb-viscosity-ratio", VISCOSITY_EDDY_RATIO),
                    _ => {
                        if let Some(diameter) = self.number("turb-hydraulic-diam") {
                            self.state(TURBULENCE_LENGTH, LENGTH_PER_DIAMETER * diameter);
                        }
                    }
                }
            }
            other => self.caveat(format!("the turbulence, which is given by method {other}")),
        }
    }

    fn wall(&mut self) -> BcType {
        let slips = self.models.viscous == Some(Viscous::Inviscid) || self.slips();
        if !slips {
            self.motion();
            if self.models.may_be_turbulent() && self.keys.is_on("roughness-height") {
                self.carry("roughness-height", ROUGHNESS);
            }
        }
        let bc_type = if self.models.may_have_energy() { self.heat() } else { BcType::WallViscous };
        if !slips {
            return bc_type;
        }
        if self.values.drain(..).any(|(_, _, value)| value != 0.0) {
            self.caveat("the heat transfer at a wall that slips");
        }
        BcType::WallInviscid
    }

    fn slips(&mut self) -> bool {
        match self.choice("shear-bc", 0) {
            0 => return false,
            1 if self.vector(SHEAR).is_none_or(|shear| shear == [0.0; 3]) => {}
            1 => self.caveat("the shear stress"),
            other => self.caveat(format!("the shear condition, which is Fluent's number {other}")),
        }
        self.live.number("shear-bc") == Some(1.0)
    }

    fn motion(&mut self) {
        if self.choice("motion-bc", 0) == 0 {
            return;
        }
        if self.choice("relative?", 1) == 0 && self.models.has_moving_zones {
            self.caveat("that the wall's motion is absolute, beside a moving cell zone");
        }
        if self.choice("rotating?", 0) != 0 {
            return self.rotation();
        }
        let by_components = self.choice("components?", 0) != 0;
        let velocity = if by_components { self.vector(COMPONENTS) } else { self.velocity_by_magnitude() };
        if let Some(velocity) = velocity.filter(|velocity| *velocity != [0.0; 3]) {
            self.state_vector(VELOCITY, velocity);
        }
    }

    fn rotation(&mut self) {
        let rate = self.number("omega");
        let (axis, origin) = match (self.models.is_axisymmetric, self.models.is_planar) {
            (true, _) => (Some([1.0, 0.0, 0.0]), None),
            (false, true) => (Some([0.0, 0.0, 1.0]), self.vector(ORIGIN)),
            (false, false) => (self.unit_vector(AXIS), self.vector(ORIGIN)),
        };
        let Some((rate, axis)) = rate.zip(axis).filter(|(rate, _)| *rate != 0.0) else { return };
        ROTATION_RATE.into_iter().zip(axis).for_each(|(name, part)| self.state(name, rate * part));
        self.state_vector(ROTATION_CENTER, origin.unwrap_or_default());
    }

    fn heat(&mut self) -> BcType {
        if self.keys.get("thermal-bc").is_none() && self.keys.get("q").is_none() {
            return BcType::WallViscous;
        }
        self.option("d", "the thickness of the wall");
        self.option("planar-conduction?", "the conduction within the wall");
        match self.choice("thermal-bc", 1) {
            0 => {
                self.carry("t", TEMPERATURE);
                return BcType::WallViscousIsothermal;
            }
            1 => {
                self.carry_neumann("q", HEAT_FLUX);
                self.values.retain(|&(_, name, value)| name != HEAT_FLUX || value != 0.0);
                return BcType::WallViscousHeatFlux;
            }
            method @ (2 | 5) => {
                self.carry_neumann("h", HEAT_TRANSFER_COEFFICIENT);
                self.carry_neumann("tinf", TEMPERATURE_AMBIENT);
                if method == 5 {
                    self.caveat("the radiation from the wall");
                }
            }
            3 => self.caveat("the thermal coupling of the wall's two sides"),
            4 => self.caveat("the radiation from the wall"),
            other => self.caveat(format!("the thermal condition, which is Fluent's number {other}")),
        }
        BcType::WallViscous
    }
}

fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}
