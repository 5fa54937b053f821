//! All of a minimal deck but its markers: the solver that fits the case, and the free stream.

use boco_format::{Export, Result, Source, number};
use boco_model::names::*;
use boco_model::{Base, Basis, BcType, Case, DataKind, Effective, PressureLevel, Reference, Scale, resolve};

use crate::deck::Deck;
use crate::dialect::{Dialect, Regime, Turbulence};
use crate::freestream::{AIR, MeshFacts};
use crate::statements::Setting;
use crate::syntax::Config;

/// The Reynolds number from which a flow is taken as turbulent, if the case does not say.
const TURBULENT_FROM: f64 = 5e5;
/// The Mach number from which a flow is taken as compressible, if the case does not say.
const COMPRESSIBLE_FROM: f64 = 0.3;

fn has(bcs: &[Effective], names: &[&str]) -> bool {
    bcs.iter().flat_map(|bc| &bc.data).any(|datum| names.contains(&datum.name))
}

fn is_incompressible(bcs: &[Effective], state: &Reference) -> bool {
    let states = |names: &[&str]| names.iter().any(|name| state.states(name));
    let is_supersonic =
        |bc: &Effective| matches!(bc.bc_type, BcType::InflowSupersonic | BcType::OutflowSupersonic);
    if state.is_liquid()
        || bcs.iter().flat_map(|bc| &bc.data).any(|datum| datum.level == PressureLevel::Kinematic)
    {
        return true;
    }
    if states(&[MACH, GAMMA, GAS_CONSTANT, VELOCITY_SOUND]) || bcs.iter().any(is_supersonic) {
        return false;
    }
    let is_gauge = bcs.iter().flat_map(|bc| &bc.data).any(|datum| datum.level == PressureLevel::Gauge);
    let has_gas_state = states(&[PRESSURE]) && states(&[TEMPERATURE]) && !states(&[DENSITY]);
    let is_fast = state.get(MACH, Basis::Pure).is_ok_and(|mach| mach.value > COMPRESSIBLE_FROM);
    is_gauge
        || !has_gas_state
            && !is_fast
            && !has(bcs, &[TEMPERATURE_STAGNATION, DENSITY, MACH])
            && states(&[DENSITY, VISCOSITY, VISCOSITY_KINEMATIC])
}

fn turbulence(bcs: &[Effective], state: &Reference) -> Option<&'static str> {
    let mentions = |names: &[&str]| has(bcs, names) || names.iter().any(|name| state.states(name));
    let reynolds = state.get(REYNOLDS, Basis::Pure).or_else(|_| state.reynolds_per_grid_unit());
    if mentions(&[NU_TILDE, NU_TILDE_RATIO]) {
        Some("SA")
    } else if mentions(&[K, OMEGA, EPSILON, TURBULENCE_INTENSITY, TURBULENCE_LENGTH, VISCOSITY_EDDY_RATIO]) {
        Some("SST")
    } else {
        let has_wall_model = has(bcs, &[ROUGHNESS]) || bcs.iter().any(Effective::has_wall_function);
        (has_wall_model || reynolds.is_ok_and(|known| known.value >= TURBULENT_FROM)).then_some("SA")
    }
}

fn has_heat(bcs: &[Effective], state: &Reference) -> bool {
    let is_thermal =
        |name: &str| [TEMPERATURE, HEAT_FLUX, HEAT_FLOW_RATE, HEAT_TRANSFER_COEFFICIENT].contains(&name);
    let is_heated = |bc: &Effective| {
        let mut thermal = bc.data.iter().filter(|datum| is_thermal(datum.name));
        bc.bc_type.is_wall()
            && thermal
                .any(|datum| datum.kind == DataKind::Dirichlet || datum.quantity.values.scalar() != Some(0.0))
    };
    let inlets = bcs.iter().filter(|bc| bc.bc_type.is_inflow());
    let temperatures: Vec<f64> =
        inlets.filter_map(|bc| bc.read(TEMPERATURE, Scale::Si)?.ok()).flat_map(|read| read.values).collect();
    state.states(TEMPERATURE)
        || bcs.iter().any(is_heated)
        || temperatures.windows(2).any(|pair| pair[0] != pair[1])
}

fn section(title: &str, settings: &[Setting]) -> String {
    let lines = settings
        .iter()
        .filter_map(|setting| Some(format!("{}= {}\n", setting.name, setting.value.as_ref()?)));
    format!("% {title}\n{}\n", lines.collect::<String>())
}

pub fn minimal(case: &Case, base: &Base, facts: &MeshFacts, export: &mut Export) -> Result<Deck> {
    let (bcs, state) = (resolve(case), Reference::of_base(base));
    let is_incompressible = is_incompressible(&bcs, &state);
    let states_viscosity = [REYNOLDS, VISCOSITY, VISCOSITY_KINEMATIC].iter().any(|name| state.states(name));
    let is_viscous = states_viscosity || bcs.iter().any(|bc| bc.bc_type.is_viscous_wall());
    let model = turbulence(&bcs, &state).filter(|_| is_viscous);
    let equations = if model.is_some() {
        "RANS"
    } else if is_viscous {
        "NAVIER_STOKES"
    } else {
        "EULER"
    };
    let solver = format!("{}{equations}", if is_incompressible { "INC_" } else { "" });
    let with_model = model.map_or(String::new(), |model| format!(" with {model}"));
    export.report.note(format!(
        "SOLVER= {solver}{with_model} and the numerics are boco's choice; --template keeps your own"
    ));

    let mut physics = vec![Setting::new("SOLVER", solver)];
    physics.extend(model.map(|model| Setting::new("KIND_TURB_MODEL", model)));
    if is_incompressible {
        physics.push(Setting::new("FLUID_MODEL", "CONSTANT_DENSITY"));
        physics.push(Setting::new("INC_ENERGY_EQUATION", if has_heat(&bcs, &state) { "YES" } else { "NO" }));
        physics.push(Setting::new("INC_NONDIM", "DIMENSIONAL"));
    }
    let mut numerics = vec![
        ("NUM_METHOD_GRAD", "WEIGHTED_LEAST_SQUARES"),
        ("CONV_NUM_METHOD_FLOW", if is_incompressible { "FDS" } else { "ROE" }),
        ("MUSCL_FLOW", "YES"),
        ("SLOPE_LIMITER_FLOW", "VENKATAKRISHNAN"),
        ("TIME_DISCRE_FLOW", "EULER_IMPLICIT"),
    ];
    if model.is_some() {
        numerics.extend([
            ("CONV_NUM_METHOD_TURB", "SCALAR_UPWIND"),
            ("MUSCL_TURB", "NO"),
            ("TIME_DISCRE_TURB", "EULER_IMPLICIT"),
        ]);
    }
    numerics.extend([("CFL_NUMBER", "5.0"), ("ITER", "1000")]);
    let numerics: Vec<_> = numerics.into_iter().map(|(name, value)| Setting::new(name, value)).collect();

    let source = |text: &str| Source::from_bytes(export.path(), text);
    let mut text = section("Physics", &physics);
    let dialect = Dialect::of(&Config::parse(source(&text))?, facts.dimension == Some(2))?;
    text += &section("Free stream, in SI units", &freestream(case, base, &dialect, facts.offsets, export));
    text += &section("Numerics", &numerics);
    text +=
        &section("Mesh", &[Setting::new("MESH_FORMAT", "SU2"), Setting::new("MESH_FILENAME", "mesh.su2")]);
    text += "% Boundary conditions\n";
    Deck::read(Source::from_bytes(export.path(), text), |file| Source::read(file.as_ref()))
}

/// Writes the case's free stream as options.
struct Writer<'a> {
    state: Reference,
    dialect: &'a Dialect,
    export: &'a mut Export,
    settings: Vec<Setting>,
}

/// The statements that give SU2 the case's free stream. SU2 adds `offsets` to the two angles.
pub fn freestream(
    case: &Case,
    base: &Base,
    dialect: &Dialect,
    offsets: [f64; 2],
    export: &mut Export,
) -> Vec<Setting> {
    let mut writer = Writer { state: Reference::of_base(base), dialect, export, settings: Vec::new() };
    match dialect.regime {
        Regime::Compressible => writer.compressible(offsets),
        Regime::Incompressible => writer.incompressible(&resolve(case)),
        Regime::Solid => {}
    }
    match dialect.turbulence {
        Turbulence::Sst => {
            writer.optional("FREESTREAM_TURBULENCEINTENSITY", TURBULENCE_INTENSITY);
            writer.optional("FREESTREAM_TURB2LAMVISCRATIO", VISCOSITY_EDDY_RATIO);
        }
        Turbulence::SpalartAllmaras => writer.optional("FREESTREAM_NU_FACTOR", NU_TILDE_RATIO),
        Turbulence::None => {}
    }
    if let Some(length) = writer.stated(LENGTH_REFERENCE) {
        writer.settings.push(Setting::number("REF_LENGTH", length / dialect.mesh_unit()));
    }
    writer.settings
}

impl Writer<'_> {
    fn word(&mut self, option: &'static str, word: &str) {
        self.settings.push(Setting::new(option, word));
    }

    fn put(&mut self, option: &'static str, quantity: &str, si: f64) {
        self.settings.push(Setting::number(option, si / self.dialect.unit(quantity)));
    }

    fn need(&mut self, quantity: &str) -> f64 {
        self.export.freestream(&self.state, quantity, Scale::Si)
    }

    fn required(&mut self, option: &'static str, quantity: &str) -> f64 {
        let value = self.need(quantity);
        self.put(option, quantity, value);
        value
    }

    fn optional(&mut self, option: &'static str, quantity: &str) {
        if let Some(value) = self.export.try_freestream(&self.state, quantity, Scale::Si) {
            self.put(option, quantity, value);
        }
    }

    fn stated(&mut self, quantity: &str) -> Option<f64> {
        self.state
            .states(quantity)
            .then(|| self.export.try_freestream(&self.state, quantity, Scale::Si))
            .flatten()
    }

    fn direction(&mut self) -> [f64; 3] {
        let dimension = self.dialect.axes() as u8;
        let direction = self.export.flow_direction(&Base::new("", dimension, dimension), &self.state);
        if self.dialect.is_planar && direction[2].abs() > 1e-9 {
            self.export.report.loss("the free stream's z component has no place on a 2-D mesh");
        }
        direction
    }

    fn compressible(&mut self, offsets: [f64; 2]) {
        let mach = self.export.need(&self.state, self.state.get(MACH, Basis::Pure));
        self.put("MACH_NUMBER", MACH, mach);
        let [x, y, z] = if mach > 0.0 { self.direction() } else { [1.0, 0.0, 0.0] };
        let angles =
            if self.dialect.is_planar { [y.atan2(x), 0.0] } else { [z.atan2(x), y.clamp(-1.0, 1.0).asin()] };
        for ((option, angle), offset) in ["AOA", "SIDESLIP_ANGLE"].into_iter().zip(angles).zip(offsets) {
            let angle = if angle.abs() < 1e-14 { 0.0 } else { angle };
            self.word(option, &number::rounded(angle.to_degrees() - offset, 12));
        }
        self.word("INIT_OPTION", "TD_CONDITIONS");
        self.word("FREESTREAM_OPTION", "TEMPERATURE_FS");
        let pressure = self.required("FREESTREAM_PRESSURE", PRESSURE);
        let temperature = self.required("FREESTREAM_TEMPERATURE", TEMPERATURE);
        let Some(gas) = self.dialect.gas else { return };
        let (gamma, constant) = (self.need(GAMMA), self.need(GAS_CONSTANT));
        if !number::same(gamma, gas.gamma) || !number::same(constant, gas.constant) {
            self.word("FLUID_MODEL", "IDEAL_GAS");
            self.put("GAMMA_VALUE", GAMMA, gamma);
            self.put("GAS_CONSTANT", GAS_CONSTANT, constant);
        }
        if !self.dialect.is_viscous {
            return;
        }
        // Sutherland's law through the case's own point keeps its Reynolds number.
        let viscosity = self.need(VISCOSITY);
        let sutherland = self.stated(SUTHERLAND_CONSTANT);
        let is_air = number::same(viscosity, AIR.at(temperature)) && sutherland.is_none();
        self.word("VISCOSITY_MODEL", "SUTHERLAND");
        self.put("MU_REF", VISCOSITY, if is_air { AIR.viscosity } else { viscosity });
        self.put("MU_T_REF", TEMPERATURE, if is_air { AIR.temperature } else { temperature });
        sutherland.into_iter().for_each(|kelvins| self.put("SUTHERLAND_CONSTANT", TEMPERATURE, kelvins));
        let length = self.state.get(REYNOLDS_LENGTH, Basis::Si).map_or(1.0, |known| known.value);
        let momentum = pressure * mach * (gamma / (constant * temperature)).sqrt();
        self.word("REYNOLDS_NUMBER", &number::rounded(momentum * length / viscosity, 12));
        self.word("REYNOLDS_LENGTH", &number::real(length / self.dialect.mesh_unit()));
        if let Some(prandtl) = self.stated(PRANDTL) {
            self.put("PRANDTL_LAM", PRANDTL, prandtl);
        }
    }

    fn incompressible(&mut self, bcs: &[Effective]) {
        let [density, initial_velocity, viscosity] = self.dialect.release.incompressible_state();
        self.required(density, DENSITY);
        let of_inlet = |name| {
            let inlets = bcs.iter().filter(|bc| bc.bc_type.is_inflow());
            let values = inlets.filter_map(|bc| bc.read(name, Scale::Si)?.ok()).next()?.values;
            Some(values.iter().sum::<f64>() / values.len() as f64)
        };
        let has_far_field = bcs.iter().any(|bc| bc.bc_type == BcType::Farfield);
        let velocity = if has_far_field || self.state.get(VELOCITY_MAGNITUDE, Basis::Si).is_ok() {
            let speed = self.need(VELOCITY_MAGNITUDE);
            if speed > 0.0 { self.direction().map(|component| component * speed) } else { [0.0; 3] }
        } else {
            // With no far field this is only where the iteration starts.
            let velocity = VELOCITY.map(|name| of_inlet(name).unwrap_or(0.0));
            self.export
                .report
                .note("the reference state has no velocity, so the flow starts at an inlet's, or at 1 m/s");
            if velocity == [0.0; 3] { [1.0, 0.0, 0.0] } else { velocity }
        };
        let unit = self.dialect.unit(VELOCITY_MAGNITUDE);
        self.settings.push(Setting::vector(initial_velocity, velocity.map(|component| component / unit)));
        if self.dialect.has_energy {
            match of_inlet(TEMPERATURE).filter(|_| !self.state.states(TEMPERATURE) && !has_far_field) {
                Some(temperature) => self.put("INC_TEMPERATURE_INIT", TEMPERATURE, temperature),
                None => _ = self.required("INC_TEMPERATURE_INIT", TEMPERATURE),
            }
            match self.stated(SPECIFIC_HEAT) {
                Some(heat) => self.put("SPECIFIC_HEAT_CP", SPECIFIC_HEAT, heat),
                None => self
                    .export
                    .report
                    .note("the reference state has no SpecificHeatPressure: check SPECIFIC_HEAT_CP"),
            }
            if let Some(prandtl) = self.state.certain(PRANDTL, Basis::Pure) {
                self.put("PRANDTL_LAM", PRANDTL, prandtl);
            }
        }
        if self.dialect.is_viscous {
            self.word("VISCOSITY_MODEL", "CONSTANT_VISCOSITY");
            self.required(viscosity, VISCOSITY);
        }
    }
}
