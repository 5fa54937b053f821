//! The free stream, derived as SU2 derives it.

use boco_format::{Error, Result, number};
use boco_model::names::*;
use boco_model::{Base, Basis, Quantity, Reference, ReferenceState};

use crate::dialect::{Dialect, Gas, Regime, Turbulence};
use crate::release::{self, Release};
use crate::syntax::Config;

pub const DEFAULT_TEMPERATURE: f64 = 288.15;
pub const DEFAULT_INTENSITY: f64 = 0.05;
pub const DEFAULT_EDDY_RATIO: f64 = 10.0;
pub const DEFAULT_NU_FACTOR: f64 = 3.0;

/// What the mesh adds to the configuration.
#[derive(Clone, Copy, Debug, Default)]
pub struct MeshFacts {
    pub dimension: Option<u8>,
    /// `AOA_OFFSET` and `AOS_OFFSET`, in degrees.
    pub offsets: [f64; 2],
}

impl MeshFacts {
    pub fn of(mesh: &Base) -> Self {
        let offset = |key| mesh.extras.descriptor(key).and_then(|text| number::parse_real(text.trim()));
        let offsets = ["AOA_OFFSET", "AOS_OFFSET"].map(|key| offset(key).unwrap_or(0.0));
        Self { dimension: Some(mesh.cell_dimension), offsets }
    }

    /// The offsets that SU2 uses under that configuration.
    pub fn offsets_under(&self, config: &Config) -> [f64; 2] {
        if config.is_on("DISCARD_INFILES") { [0.0; 2] } else { self.offsets }
    }
}

/// Quantities in SI units.
#[derive(Clone, Debug, Default)]
pub struct Freestream(Vec<(&'static str, f64)>);

/// Reads options in SI units.
struct Reader<'a> {
    config: &'a Config,
    dialect: &'a Dialect,
}

impl Reader<'_> {
    fn stated(&self, option: &str, quantity: &str) -> Result<Option<f64>> {
        Ok(self.config.number(option)?.map(|value| value * self.dialect.unit(quantity)))
    }

    /// SU2 does not convert these defaults to US units.
    fn positive(&self, option: &str, quantity: &str, default: f64) -> Result<f64> {
        match (self.stated(option, quantity)?, self.config.get(option)) {
            (Some(value), Some(statement)) if value <= 0.0 => {
                Err(statement.error(format!("{option} must be above zero")))
            }
            (value, _) => Ok(value.unwrap_or(default * self.dialect.unit(quantity))),
        }
    }

    fn length(&self, option: &str) -> Result<f64> {
        Ok(self.config.number(option)?.unwrap_or(1.0) * self.dialect.mesh_unit())
    }

    fn viscosity(&self, temperature: f64) -> Result<Option<f64>> {
        Ok(match self.config.choice("VISCOSITY_MODEL", "SUTHERLAND").as_str() {
            _ if !self.dialect.is_viscous => None,
            "CONSTANT_VISCOSITY" => Some(self.stated("MU_CONSTANT", VISCOSITY)?.unwrap_or(AIR.viscosity)),
            "SUTHERLAND" => {
                let law = Sutherland {
                    viscosity: self.stated("MU_REF", VISCOSITY)?.unwrap_or(AIR.viscosity),
                    temperature: self.stated("MU_T_REF", TEMPERATURE)?.unwrap_or(AIR.temperature),
                    constant: self.stated("SUTHERLAND_CONSTANT", TEMPERATURE)?.unwrap_or(AIR.constant),
                };
                Some(law.at(temperature))
            }
            _ => None,
        })
    }
}

pub struct Sutherland {
    pub viscosity: f64,
    pub temperature: f64,
    constant: f64,
}

pub const AIR: Sutherland = Sutherland { viscosity: 1.716e-5, temperature: 273.15, constant: 110.4 };

impl Sutherland {
    pub fn at(&self, t: f64) -> f64 {
        self.viscosity * (t / self.temperature).powf(1.5) * (self.temperature + self.constant)
            / (t + self.constant)
    }
}

impl Freestream {
    pub fn of(config: &Config, dialect: &Dialect, mesh: &MeshFacts) -> Result<Self> {
        let (mut state, reader) = (Self::default(), Reader { config, dialect });
        match dialect.regime {
            Regime::Compressible => state.compressible(&reader, mesh)?,
            Regime::Incompressible => state.incompressible(&reader)?,
            Regime::Solid => return Ok(state),
        }
        if config.get("REF_LENGTH").is_some() {
            state.0.push((LENGTH_REFERENCE, reader.length("REF_LENGTH")?));
        }
        match dialect.turbulence {
            Turbulence::Sst => state.0.extend([
                (
                    TURBULENCE_INTENSITY,
                    config.number("FREESTREAM_TURBULENCEINTENSITY")?.unwrap_or(DEFAULT_INTENSITY),
                ),
                (
                    VISCOSITY_EDDY_RATIO,
                    config.number("FREESTREAM_TURB2LAMVISCRATIO")?.unwrap_or(DEFAULT_EDDY_RATIO),
                ),
            ]),
            Turbulence::SpalartAllmaras => state.add(NU_TILDE_RATIO, config.number("FREESTREAM_NU_FACTOR")?),
            Turbulence::None => {}
        }
        state.0.retain(|(_, value)| value.is_finite());
        Ok(state)
    }

    fn add(&mut self, name: &'static str, value: Option<f64>) {
        self.0.extend(value.map(|value| (name, value)));
    }

    fn incompressible(&mut self, reader: &Reader) -> Result<()> {
        let Reader { config, dialect } = reader;
        let temperature = config.number("INC_TEMPERATURE_INIT")?.unwrap_or(DEFAULT_TEMPERATURE);
        let [density, velocity, viscosity] = dialect.release.incompressible_state();
        let velocity = config.array(velocity)?.unwrap_or([1.0, 0.0, 0.0]);
        let velocity = velocity.map(|component| component * dialect.unit(VELOCITY_MAGNITUDE));
        let viscosity = match dialect.release {
            Release::Early if dialect.is_viscous => Some(reader.positive(viscosity, VISCOSITY, 1.853e-5)?),
            _ => reader.viscosity(temperature)?,
        };
        self.0.push((DENSITY, reader.positive(density, DENSITY, 1.2886)?));
        self.add(TEMPERATURE, dialect.has_energy.then_some(temperature));
        self.0.extend(VELOCITY.into_iter().zip(velocity).take(dialect.axes()));
        self.add(VISCOSITY, viscosity);
        Ok(())
    }

    fn compressible(&mut self, reader: &Reader, mesh: &MeshFacts) -> Result<()> {
        let Reader { config, dialect } = reader;
        let mach = config.number("MACH_NUMBER")?.unwrap_or(0.0);
        let by_density =
            config.one_of("FREESTREAM_OPTION", &["TEMPERATURE_FS", "DENSITY_FS"])? == "DENSITY_FS";
        let by_reynolds =
            dialect.is_viscous && config.one_of("INIT_OPTION", &["REYNOLDS", "TD_CONDITIONS"])? == "REYNOLDS";
        let pressure = || reader.positive("FREESTREAM_PRESSURE", PRESSURE, 101_325.0);
        let density = || reader.positive("FREESTREAM_DENSITY", DENSITY, 1.2886);
        let temperature = || reader.positive("FREESTREAM_TEMPERATURE", TEMPERATURE, DEFAULT_TEMPERATURE);
        self.0.push((MACH, mach));
        let Some(Gas { gamma, constant }) = dialect.gas else {
            self.add(PRESSURE, (!by_reynolds).then(pressure).transpose()?);
            self.0.push(if by_density { (DENSITY, density()?) } else { (TEMPERATURE, temperature()?) });
            return self.direction(reader, mesh, None);
        };

        let temperature = if by_density { pressure()? / (constant * density()?) } else { temperature()? };
        let sound = (gamma * constant * temperature).sqrt();
        let (viscosity, length) = (reader.viscosity(temperature)?, reader.length("REYNOLDS_LENGTH")?);
        let (pressure, stated_reynolds) = if by_reynolds {
            let is_moving =
                !config.words("SURFACE_MOVEMENT").is_empty() || release::grid_movement(config).is_some();
            let basis = if is_moving { config.number("MACH_MOTION")?.unwrap_or(0.0) } else { mach };
            let reynolds = config.number("REYNOLDS_NUMBER")?.unwrap_or(0.0);
            let density = viscosity.map(|viscosity| reynolds * viscosity / (basis * sound * length));
            let density = density.filter(|density| density.is_normal() && *density > 0.0);
            (density.map(|density| density * constant * temperature), (basis == mach).then_some(reynolds))
        } else {
            (Some(pressure()?), None)
        };
        let density = pressure.map(|pressure| pressure / (constant * temperature));
        let derived =
            density.zip(viscosity).map(|(density, viscosity)| density * mach * sound * length / viscosity);
        let reynolds = stated_reynolds.or(derived).filter(|&reynolds| reynolds > 0.0);
        self.add(REYNOLDS, reynolds);
        self.add(REYNOLDS_LENGTH, reynolds.map(|_| length));
        self.add(PRESSURE, pressure);
        self.0.push((TEMPERATURE, temperature));
        self.add(DENSITY, density);
        self.direction(reader, mesh, Some(mach * sound).filter(|&speed| speed > 0.0))?;
        self.0.push((VELOCITY_SOUND, sound));
        self.add(VISCOSITY, viscosity);
        let has_law = viscosity.is_some() && config.choice("VISCOSITY_MODEL", "SUTHERLAND") == "SUTHERLAND";
        let sutherland = reader.stated("SUTHERLAND_CONSTANT", TEMPERATURE)?;
        self.add(SUTHERLAND_CONSTANT, sutherland.filter(|&own| has_law && (own - AIR.constant).abs() > 0.2));
        self.0.extend([(GAMMA, gamma), (GAS_CONSTANT, constant)]);
        Ok(())
    }

    fn direction(&mut self, reader: &Reader, mesh: &MeshFacts, speed: Option<f64>) -> Result<()> {
        let angle = |option, offset: f64| {
            Ok::<_, Error>((reader.config.number(option)?.unwrap_or(0.0) + offset).to_radians())
        };
        let offsets = mesh.offsets_under(reader.config);
        let (alpha, beta) = (angle("AOA", offsets[0])?, angle("SIDESLIP_ANGLE", offsets[1])?);
        let direction = match mesh.dimension {
            // It turns towards y in 2-D and towards z in 3-D, and only the mesh can say which.
            None if alpha != 0.0 && beta == 0.0 => {
                self.0.push((ANGLE_OF_ATTACK, alpha));
                return Ok(());
            }
            Some(2) => [alpha.cos(), alpha.sin(), 0.0],
            _ => [alpha.cos() * beta.cos(), beta.sin(), alpha.sin() * beta.cos()],
        };
        let direction = direction.map(|component| if component.abs() < 1e-15 { 0.0 } else { component });
        let names = if speed.is_some() { VELOCITY } else { DIRECTION };
        let vector = direction.map(|component| component * speed.unwrap_or(1.0));
        self.0.extend(names.into_iter().zip(vector).take(reader.dialect.axes()));
        Ok(())
    }

    pub fn get(&self, name: &str) -> Option<f64> {
        self.0.iter().find(|(own, _)| *own == name).map(|&(_, value)| value)
    }

    pub fn state(&self) -> Option<ReferenceState> {
        let quantities = self.0.iter().map(|&(name, value)| Quantity::new(name, value));
        (!self.0.is_empty()).then(|| ReferenceState::new(quantities))
    }

    /// The quantities of which a case's free stream has other values: the name, this value and the case's.
    pub fn differences(&self, case: &Reference) -> Vec<(&'static str, f64, f64)> {
        let speed = VELOCITY.iter().filter_map(|name| self.get(name)).fold(0.0, f64::hypot);
        let differing = |&(name, own): &(&'static str, f64)| {
            let theirs = case.certain(name, Basis::Si)?;
            let size = match name {
                _ if VELOCITY.contains(&name) => speed,
                _ if DIRECTION.contains(&name) => 1.0,
                _ => own.abs(),
            };
            ((own - theirs).abs() > 1e-6 * size).then_some((name, own, theirs))
        };
        self.0.iter().filter_map(differing).collect()
    }
}
