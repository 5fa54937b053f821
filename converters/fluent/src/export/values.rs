//! Which type of zone a BC becomes, and with which values.

use boco_format::{Support, Transfer};
use boco_model::names::*;
use boco_model::{BcType, DataKind, PressureLevel, Reference, Scale};

use crate::keys::{AXIS, COMPONENTS, HEADING, Key, Keys, ORIGIN, SHEAR, Setting, Value};
use crate::meaning::LENGTH_PER_DIAMETER;
use crate::models::{Models, Viscous};
use crate::zone_type::{Role, ZoneType};

pub fn support(bc_type: BcType) -> Support {
    use BcType::*;
    match bc_type {
        TunnelInflow | TunnelOutflow | Extrapolate | DegeneratePoint | AxisymmetricWedge => {
            Support::Approximated
        }
        Farfield | SymmetryPlane | SymmetryPolar | DegenerateLine => Support::Exact,
        _ if bc_type.is_wall() || bc_type.is_inflow() || bc_type.is_outflow() => Support::Exact,
        _ => Support::None,
    }
}

/// The setting of a BC. `old` are the zone's values so far, whose methods are kept where they can be.
pub fn setting(transfer: &mut Transfer, models: &Models, old: &Keys) -> Option<Setting> {
    let bc = transfer.bc();
    let of_gas = [MACH, GAMMA, GAS_CONSTANT, VELOCITY_SOUND, TEMPERATURE, "EnergyStagnationDensity"];
    let is_gas = models.is_gas.unwrap_or_else(|| {
        of_gas.iter().any(|name| bc.reference.states(name) || bc.freestream.states(name))
            || transfer.has(MACH)
            || transfer.has(TEMPERATURE) && transfer.has(PRESSURE)
    });
    let mut writer = Writer { transfer, models, old, is_gas, keys: Keys::default() };
    let role = writer.zone()?;
    Some(Setting { zone_type: ZoneType::of_role(role), keys: writer.keys })
}

/// The pressure of a free stream in pascals, if it has one.
pub fn pressure_of(freestream: &Reference) -> Option<f64> {
    freestream.read(PRESSURE, Scale::Si, freestream).ok().map(|known| known.value)
}

struct Writer<'w, 't, 'a> {
    transfer: &'w mut Transfer<'t, 'a>,
    models: &'w Models,
    old: &'w Keys,
    is_gas: bool,
    keys: Keys,
}

impl Writer<'_, '_, '_> {
    fn zone(&mut self) -> Option<Role> {
        use BcType::*;
        let bc = self.transfer.bc();
        match bc.bc_type {
            TunnelInflow | TunnelOutflow => {
                self.transfer.approximate("Fluent has no tunnel conditions, so it is a plain subsonic one");
            }
            DegeneratePoint | AxisymmetricWedge => {
                self.transfer.approximate(format!("a {} is written as an axis", bc.bc_type))
            }
            _ => {}
        }
        Some(match bc.bc_type {
            SymmetryPlane => Role::Symmetry,
            Farfield => self.far_field(),
            Extrapolate if !self.is_gas => Role::Outflow,
            other if other.is_wall() => self.wall(),
            other if other.is_inflow() => self.inlet(),
            other if other.is_outflow() || other == Extrapolate => self.outlet(),
            other if other.is_degenerate() => Role::Axis,
            _ if bc.is_overset() => Role::Overset,
            _ => {
                self.transfer.no_equivalent("Fluent");
                return None;
            }
        })
    }

    fn put_vector(&mut self, keys: [Key; 3], vector: [f64; 3]) {
        let components = keys.into_iter().zip(vector).take(self.models.dimension().into());
        components.for_each(|(key, value)| self.keys.put(key, value));
        if self.models.is_planar && vector[2].abs() > 1e-12 * vector[0].hypot(vector[1]) {
            self.transfer.approximate("the z component is left out in 2-D");
        }
    }

    fn has_reference(&self, name: &str) -> bool {
        self.transfer.bc().read_reference(name, Scale::Si).is_ok()
    }

    /// Puts a pressure as its excess over the operating pressure.
    fn pressure(&mut self, key: Key, name: &str) {
        let bc = self.transfer.bc();
        let stated = bc.data.iter().find(|datum| datum.name == name);
        let is_gauge = stated.is_some_and(|datum| datum.level != PressureLevel::Absolute);
        let gauge = if is_gauge && pressure_of(&bc.freestream).is_none() {
            self.transfer.require(name, Scale::Gauge)
        } else {
            let excess =
                self.transfer.or_reference(name, Scale::Si) - self.models.operating_pressure.unwrap_or(0.0);
            // Without the noise of the subtraction.
            if excess.abs() < 1e6 { (excess * 1e8).round() / 1e8 } else { excess }
        };
        self.keys.put(key, gauge);
    }

    fn temperature(&mut self, key: Key, name: &str) {
        if !self.models.may_have_energy() {
            return;
        }
        let is_derived = self.is_gas && (self.transfer.can_give(name) || self.has_reference(name));
        if self.transfer.has(name) || is_derived {
            let temperature = self.transfer.or_reference(name, Scale::Si);
            self.keys.put(key, temperature);
        } else if self.transfer.has(TEMPERATURE) || self.transfer.has(TEMPERATURE_STAGNATION) {
            if self.is_gas {
                self.transfer.approximate("the static and the total temperature are taken as equal");
            }
            let other = if name == TEMPERATURE { TEMPERATURE_STAGNATION } else { TEMPERATURE };
            let temperature = self.transfer.require(other, Scale::Si);
            self.keys.put(key, temperature);
        } else if self.is_gas || self.models.energy == Some(true) {
            self.transfer.note("no temperature is given, so Fluent's stays");
        }
    }

    fn far_field(&mut self) -> Role {
        if !self.is_gas {
            self.transfer.approximate("Fluent's far field needs an ideal gas, so it is a velocity inlet");
            let velocity = self.transfer.velocity_or_reference(Scale::Si);
            return self.velocity_inlet(Some(velocity));
        }
        self.pressure("p", PRESSURE);
        for (key, name) in [("m", MACH), ("t", TEMPERATURE)] {
            let value = self.transfer.or_reference(name, Scale::Si);
            self.keys.put(key, value);
        }
        let direction = self.transfer.direction_or_reference();
        self.put_vector(HEADING, direction);
        self.turbulence();
        boco_format::Flight::imply(self.transfer);
        Role::FarField
    }

    fn has_flow_rate(&self) -> bool {
        [MASS_FLOW_RATE, VOLUME_FLOW_RATE, MASS_FLOW].iter().any(|name| self.transfer.has(name))
    }

    fn inlet(&mut self) -> Role {
        let bc = self.transfer.bc();
        let mach = match bc.read(MACH, Scale::Solver) {
            Some(Ok(reading)) => reading.values.into_iter().reduce(f64::min),
            _ => bc
                .read_reference(MACH, Scale::Solver)
                .ok()
                .filter(|_| bc.data.is_empty())
                .map(|known| known.value),
        };
        if bc.bc_type == BcType::InflowSupersonic || bc.bc_type == BcType::Inflow && mach > Some(1.0) {
            self.is_gas |= self.models.is_gas.is_none();
            return self.far_field();
        }
        let has_speed = self.transfer.has(VELOCITY_NORMAL) || self.transfer.can_give(VELOCITY_MAGNITUDE);
        let role = if self.has_flow_rate() {
            self.mass_flow();
            Role::MassFlowInlet
        } else if self.transfer.has(PRESSURE_STAGNATION) || self.is_gas && !has_speed {
            self.pressure("p0", PRESSURE_STAGNATION);
            if self.transfer.has(PRESSURE) {
                self.pressure("p", PRESSURE);
                self.transfer
                    .approximate("Fluent applies the static pressure only where the inflow is supersonic");
            }
            Role::PressureInlet
        } else if self.transfer.has(PRESSURE) && !has_speed {
            self.pressure("p0", PRESSURE);
            self.transfer
                .approximate("Fluent's inlet takes a total pressure, so the static one stands for it");
            Role::PressureInlet
        } else {
            let is_normal =
                has_speed && !self.transfer.can_give(DIRECTION[0]) && !self.transfer.has(VELOCITY[0]);
            let velocity = (!is_normal).then(|| self.transfer.velocity_or_reference(Scale::Si));
            return self.velocity_inlet(velocity);
        };
        self.temperature("t0", TEMPERATURE_STAGNATION);
        let direction = self.transfer.direction();
        self.keys.put("direction-spec", f64::from(direction.is_none()));
        direction.into_iter().for_each(|direction| self.put_vector(HEADING, direction));
        self.turbulence();
        role
    }

    /// An inlet with that velocity, or else with the BC's speed along the normal.
    fn velocity_inlet(&mut self, velocity: Option<[f64; 3]>) -> Role {
        self.keys.put("velocity-spec", if velocity.is_some() { 1.0 } else { 2.0 });
        if let Some(velocity) = velocity {
            self.put_vector(COMPONENTS, velocity);
        } else {
            let name = if self.transfer.has(VELOCITY_NORMAL) { VELOCITY_NORMAL } else { VELOCITY_MAGNITUDE };
            let speed = self.transfer.require(name, Scale::Si);
            self.keys.put("vmag", speed);
        }
        if self.old.number("velocity-spec") == Some(0.0) {
            self.keys.restate_by_magnitude();
        }
        self.temperature("t", TEMPERATURE);
        self.turbulence();
        Role::VelocityInlet
    }

    fn mass_flow(&mut self) {
        let transfer = &mut *self.transfer;
        let (spec, key, value) = if transfer.has(MASS_FLOW_RATE) {
            (0.0, "mass-flow", transfer.require(MASS_FLOW_RATE, Scale::Si))
        } else if transfer.has(MASS_FLOW) {
            (1.0, "mass-flux", transfer.require(MASS_FLOW, Scale::Si))
        } else {
            if self.is_gas {
                transfer.approximate("the volume flow rate becomes a mass flow rate at one density");
            }
            (
                0.0,
                "mass-flow",
                transfer.require(VOLUME_FLOW_RATE, Scale::Si) * transfer.or_reference(DENSITY, Scale::Si),
            )
        };
        self.keys.put("flow-spec", spec);
        self.keys.put(key, value);
    }

    fn outlet(&mut self) -> Role {
        let bc_type = self.transfer.bc().bc_type;
        if self.has_flow_rate() && !self.transfer.has(PRESSURE) {
            self.mass_flow();
            return Role::MassFlowOutlet;
        }
        if bc_type == BcType::Extrapolate {
            self.transfer.approximate(
                "Fluent extrapolates a gas only where it leaves supersonically, so it is a pressure outlet",
            );
        }
        let is_free = matches!(bc_type, BcType::Extrapolate | BcType::OutflowSupersonic);
        if is_free && !self.transfer.can_give(PRESSURE) && !self.has_reference(PRESSURE) {
            self.transfer.note("no pressure is given, so Fluent's stays");
        } else {
            self.pressure("p", PRESSURE);
        }
        Role::PressureOutlet
    }

    /// Takes the first pair of quantities that the BC states and the model has; or else the free stream's.
    fn turbulence(&mut self) {
        const INTENSITY: (Key, &str) = ("turb-intensity", TURBULENCE_INTENSITY);
        const RATIO: (Key, &str) = ("turb-viscosity-ratio", VISCOSITY_EDDY_RATIO);
        type Method = (f64, &'static [(Key, &'static str)]);
        const BY_RATIO: Method = (2.0, &[INTENSITY, RATIO]);
        const BY_LENGTH: Method = (1.0, &[INTENSITY, ("turb-length-scale", TURBULENCE_LENGTH)]);
        const BY_EPSILON: Method = (0.0, &[("k", K), ("e", EPSILON)]);
        const BY_OMEGA: Method = (0.0, &[("k", K), ("o", OMEGA)]);
        const BY_NU_TILDE: Method = (0.0, &[("nut", NU_TILDE)]);
        const BY_RATIO_ALONE: Method = (2.0, &[("turb-viscosity-ratio-profile", VISCOSITY_EDDY_RATIO)]);
        let methods: &[Method] = match self.models.viscous {
            Some(Viscous::Inviscid | Viscous::Laminar) => return,
            Some(Viscous::SpalartAllmaras) => &[BY_NU_TILDE, BY_LENGTH, BY_RATIO_ALONE],
            Some(Viscous::KOmega) => &[BY_RATIO, BY_LENGTH, BY_OMEGA],
            Some(Viscous::KEpsilon | Viscous::Turbulent) => &[BY_RATIO, BY_LENGTH, BY_EPSILON],
            None => &[
                BY_RATIO,
                BY_LENGTH,
                BY_OMEGA,
                BY_EPSILON,
                BY_NU_TILDE,
                (2.0, &[INTENSITY]),
                (2.0, &[RATIO]),
            ],
        };
        let transfer = &*self.transfer;
        let find = |test: &dyn Fn(&str) -> bool| {
            methods.iter().find(|method| method.1.iter().all(|pair| test(pair.1)))
        };
        let found = find(&|name| transfer.has(name))
            .or_else(|| {
                methods.iter().rev().find(|method| method.1.iter().all(|pair| transfer.can_give(pair.1)))
            })
            .or_else(|| {
                find(&|name| {
                    transfer.has(name) || transfer.bc().reference.states(name) && self.has_reference(name)
                })
            });
        let Some(&(spec, pairs)) = found else { return };
        self.keys.put("ke-spec", spec);
        for &(key, name) in pairs {
            let value = self.transfer.or_reference(name, Scale::Si);
            if name == TURBULENCE_LENGTH && self.old.number("ke-spec") == Some(3.0) {
                self.keys.put("ke-spec", 3.0);
                self.keys.put("turb-hydraulic-diam", value / LENGTH_PER_DIAMETER);
            } else {
                self.keys.put(key, value);
            }
        }
    }

    fn wall(&mut self) -> Role {
        let bc_type = self.transfer.bc().bc_type;
        if self.models.viscous == Some(Viscous::Inviscid) {
            if bc_type.is_viscous_wall() {
                self.transfer.approximate("the model is inviscid, so the wall slips");
            }
            return Role::Wall;
        }
        if bc_type == BcType::Wall {
            self.transfer.note("BCWall is taken as no-slip");
        }
        self.keys.put("shear-bc", f64::from(bc_type == BcType::WallInviscid));
        if bc_type == BcType::WallInviscid {
            self.put_vector(SHEAR, [0.0; 3]);
        } else {
            self.motion();
            let roughness = self.models.may_be_turbulent().then(|| self.transfer.value(ROUGHNESS, Scale::Si));
            roughness.flatten().into_iter().for_each(|height| self.keys.put("roughness-height", height));
        }
        if self.models.may_have_energy() {
            self.heat();
        }
        Role::Wall
    }

    fn motion(&mut self) {
        let is_moving = |vector: &[f64; 3]| *vector != [0.0; 3];
        let rate = self.transfer.vector(ROTATION_RATE, Scale::Si).filter(is_moving);
        let velocity =
            rate.is_none().then(|| self.transfer.vector(VELOCITY, Scale::Si)).flatten().filter(is_moving);
        self.keys.put("motion-bc", f64::from(rate.or(velocity).is_some()));
        if let Some(velocity) = velocity {
            self.keys.set("rotating?", Value::Flag(false));
            self.keys.set("components?", Value::Flag(true));
            self.put_vector(COMPONENTS, velocity);
            if self.old.get("components?").is_some_and(Value::is_off) {
                self.keys.restate_by_magnitude();
            }
        }
        let Some(rate) = rate else { return };
        self.keys.set("rotating?", Value::Flag(true));
        let mut center = self.transfer.vector(ROTATION_CENTER, Scale::Si).unwrap_or_default();
        let magnitude = rate[0].hypot(rate[1]).hypot(rate[2]);
        if self.models.is_planar {
            let omega = if self.models.is_axisymmetric { rate[0] } else { rate[2] };
            if omega.abs() < magnitude * (1.0 - 1e-9) {
                self.transfer.approximate("a 2-D wall can turn about one axis only");
            }
            self.keys.put("omega", omega);
            center[2] = 0.0;
        } else {
            self.keys.put("omega", magnitude);
            self.put_vector(AXIS, rate.map(|component| component / magnitude));
        }
        self.put_vector(ORIGIN, center);
    }

    /// A quantity that cases state as either kind of data.
    fn either(&mut self, name: &str) -> Option<f64> {
        let stated = self.transfer.neumann(name, Scale::Si);
        stated.or_else(|| self.transfer.has(name).then(|| self.transfer.require(name, Scale::Si)))
    }

    fn heat(&mut self) {
        let bc = self.transfer.bc();
        let has_temperature = bc.bc_type != BcType::WallViscousHeatFlux && self.transfer.has(TEMPERATURE);
        if bc.bc_type == BcType::WallViscousIsothermal || has_temperature {
            let temperature = self.transfer.or_reference(TEMPERATURE, Scale::Si);
            self.keys.put("thermal-bc", 0.0);
            self.keys.put("t", temperature);
        } else if let Some(coefficient) = self.either(HEAT_TRANSFER_COEFFICIENT) {
            let ambient = self.either(TEMPERATURE_AMBIENT);
            self.keys.put("thermal-bc", 2.0);
            self.keys.put("h", coefficient);
            self.keys.put(
                "tinf",
                ambient.unwrap_or_else(|| self.transfer.require(TEMPERATURE_AMBIENT, Scale::Si)),
            );
        } else {
            let gradient = bc.position(TEMPERATURE, DataKind::Neumann).map(|at| &bc.data[at].quantity.values);
            let conducted = gradient.is_some_and(|values| values.scalar() != Some(0.0))
                && self.has_reference(CONDUCTIVITY);
            let flux = self.either(HEAT_FLUX).or_else(|| {
                let gradient = conducted.then(|| self.transfer.neumann(TEMPERATURE, Scale::Si))??;
                Some(-gradient * self.transfer.or_reference(CONDUCTIVITY, Scale::Si))
            });
            self.keys.put("thermal-bc", 1.0);
            self.keys.put("q", flux.unwrap_or(0.0));
        }
    }
}
