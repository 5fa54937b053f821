//! What other options add to a BC: turbulence, roughness, wall functions and motion; and profile rows.

use boco_format::Result;
use boco_model::names::*;

use super::values::{Column, Values, at};
use crate::dialect::Turbulence;
use crate::freestream::{DEFAULT_EDDY_RATIO, DEFAULT_INTENSITY, DEFAULT_NU_FACTOR};
use crate::mapping::{MOVING_WALL, STANDARD_WALL_FUNCTION};
use crate::marker::{Entry, Keyword, Marker};
use crate::profile;

const TURBULENCE: [&str; 8] = [
    K,
    OMEGA,
    EPSILON,
    NU_TILDE,
    NU_TILDE_RATIO,
    TURBULENCE_INTENSITY,
    TURBULENCE_LENGTH,
    VISCOSITY_EDDY_RATIO,
];

impl Values<'_, '_, '_> {
    fn or_default(&self, name: &str, default: f64) -> f64 {
        self.job.freestream.get(name).unwrap_or(default)
    }

    pub fn add_turbulence(&mut self, marker: &mut Marker) {
        if self.dialect.turbulence != Turbulence::None {
            self.imply_freestream(|name| TURBULENCE.contains(&name));
        }
        let defaults: &[(&str, f64)] = match self.dialect.turbulence {
            _ if marker.bc.keyword != Keyword::Inlet || self.is_local => &[],
            Turbulence::None => &[],
            Turbulence::SpalartAllmaras => &[(NU_TILDE_RATIO, DEFAULT_NU_FACTOR)],
            Turbulence::Sst => {
                &[(TURBULENCE_INTENSITY, DEFAULT_INTENSITY), (VISCOSITY_EDDY_RATIO, DEFAULT_EDDY_RATIO)]
            }
        };
        let stated: Vec<Option<f64>> = defaults.iter().map(|(name, _)| self.scalar(name)).collect();
        if stated.iter().any(Option::is_some) {
            let number = |(own, &(name, default)): (Option<f64>, &(&str, f64))| {
                own.unwrap_or_else(|| {
                    self.transfer.note(format!("{name} is that of SU2's free stream"));
                    self.or_default(name, default)
                })
            };
            let numbers: Vec<f64> = stated.into_iter().zip(defaults).map(number).collect();
            marker.add(Entry::new(Keyword::InletTurbulent, "", numbers));
        }
    }

    pub fn add_to_wall(&mut self, marker: &mut Marker) {
        if self.dialect.turbulence != Turbulence::None {
            if let Some(height) = self.scalar(ROUGHNESS).filter(|&height| height != 0.0) {
                marker.add(Entry::new(Keyword::Roughness, "", [height / self.dialect.unit(ROUGHNESS)]));
            }
            if self.transfer.wall_function() {
                marker.add(Entry::new(Keyword::WallFunctions, STANDARD_WALL_FUNCTION, []));
            }
        }
        let units = [self.dialect.unit(VELOCITY_MAGNITUDE), 1.0, self.dialect.mesh_unit()];
        let mut numbers = Vec::new();
        for (names, unit) in [VELOCITY, ROTATION_RATE, ROTATION_CENTER].into_iter().zip(units) {
            numbers.extend(names.map(|name| {
                self.transfer.has(name).then(|| self.scalar(name)).flatten().unwrap_or(0.0) / unit
            }));
        }
        if numbers.iter().take(6).any(|&value| value != 0.0) {
            marker.add(Entry::new(Keyword::Moving, MOVING_WALL, numbers));
        }
    }

    /// The value of a turbulence variable in the deck's free stream.
    fn far_turbulence(&self, name: &str) -> f64 {
        let far = self.job.freestream;
        let viscosity = self.or_default(VISCOSITY, 0.0) / self.or_default(DENSITY, 1.0);
        let speed = match far.get(MACH).zip(far.get(VELOCITY_SOUND)) {
            Some((mach, sound)) => mach * sound,
            None => VELOCITY.iter().filter_map(|name| far.get(name)).fold(0.0, f64::hypot),
        };
        let k = 1.5 * (self.or_default(TURBULENCE_INTENSITY, DEFAULT_INTENSITY) * speed).powi(2);
        match name {
            K => k,
            OMEGA if viscosity > 0.0 => {
                k / (viscosity * self.or_default(VISCOSITY_EDDY_RATIO, DEFAULT_EDDY_RATIO))
            }
            _ => self.or_default(NU_TILDE_RATIO, DEFAULT_NU_FACTOR) * viscosity,
        }
    }

    /// The rows of an inlet's profile, from the columns of its tuple. `species` has the values for a BC
    /// that states none.
    pub fn rows(&mut self, tuple: &[Column], species: &[f64]) -> Result<Vec<Vec<f64>>> {
        let axes = self.dialect.axes();
        let mut columns: Vec<Column> = tuple.iter().take(2 + axes).cloned().collect();
        for &name in profile::turbulence_columns(self.dialect) {
            let column = self.column(name)?.unwrap_or_else(|| {
                self.transfer.note(format!("{name} is that of SU2's free stream"));
                vec![self.far_turbulence(name)]
            });
            columns.push(column.into_iter().map(|value| value / self.dialect.unit(name)).collect());
        }
        for (number, &default) in species.iter().enumerate() {
            columns.push(self.column(&profile::species(number))?.unwrap_or(vec![default]));
        }
        // SU2 holds a US mesh in feet.
        let scale = self.job.scale * self.dialect.mesh_unit() / self.dialect.unit(LENGTH_REFERENCE);
        let mut points = Vec::new();
        for member in self.members {
            let Some((((zone, _), bc), geometry)) =
                member.zone.zip(member.bc).zip(self.job.geometry.as_ref())
            else {
                continue;
            };
            points.extend(geometry.of_bc(zone, bc)?.vertices().into_iter().map(|(_, point)| point));
        }
        let row = |(number, point): (usize, [f64; 3])| {
            let values = columns.iter().map(|column| at(column, number));
            point.into_iter().take(axes).map(|x| x * scale).chain(values).collect()
        };
        Ok(points.into_iter().enumerate().map(row).collect())
    }
}
