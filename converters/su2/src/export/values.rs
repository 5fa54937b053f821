//! A BC's values as the numbers of a tuple, or as the columns of a profile.

use boco_format::{Result, Transfer, number};
use boco_mesh::Surface;
use boco_model::names::*;
use boco_model::{DataKind, Effective, Scale};

use super::Job;
use super::choice::has_flow_rate;
use crate::dialect::{Dialect, Regime};
use crate::freestream::DEFAULT_TEMPERATURE;
use crate::mapping::{self, Form, Slot};

/// The free stream that a nondimensional case's values are multiples of, in SI units.
#[derive(Clone, Copy, Debug)]
pub struct Ratios {
    pub density: f64,
    pub sound: f64,
    pub temperature: f64,
}

/// One value for the whole boundary, or one for each of its vertices.
pub type Column = Vec<f64>;

pub fn at(column: &[f64], row: usize) -> f64 {
    column.get(row).or(column.first()).copied().unwrap_or(0.0)
}

pub fn mean(column: &[f64]) -> f64 {
    match column {
        [first, rest @ ..] if rest.iter().all(|value| value == first) => *first,
        _ => column.iter().sum::<f64>() / column.len().max(1) as f64,
    }
}

fn times(column: Column, factor: f64) -> Column {
    column.into_iter().map(|value| value * factor).collect()
}

/// Takes values from a transfer, in SI units unless it says otherwise.
pub struct Values<'v, 't, 'a> {
    pub transfer: &'v mut Transfer<'t, 'a>,
    pub members: &'v [Effective<'a>],
    pub dialect: &'v Dialect,
    pub job: &'v Job<'v>,
    /// Whether local values are kept for a profile.
    pub is_local: bool,
}

impl Values<'_, '_, '_> {
    /// The scale to read in, and the factor from it to SI units.
    fn scale(&self, name: &str) -> (Scale<'static>, f64) {
        let Some(Ratios { density, sound, temperature }) = self.job.ratios else { return (Scale::Si, 1.0) };
        let e = exponents(name, DataKind::Dirichlet).unwrap_or_default();
        let length = (self.job.scale * self.dialect.mesh_unit()).powf(3.0 * e.mass + e.length + e.time);
        (Scale::Solver, density.powf(e.mass) * sound.powf(-e.time) * temperature.powf(e.temperature) * length)
    }

    pub fn scalar(&mut self, name: &str) -> Option<f64> {
        let (scale, factor) = self.scale(name);
        Some(self.transfer.value(name, scale)? * factor)
    }

    /// Files have the heat of a wall in either kind of data.
    fn flux(&mut self, name: &str) -> Option<f64> {
        let (scale, factor) = self.scale(name);
        self.transfer.neumann(name, scale).map(|value| value * factor).or_else(|| self.scalar(name))
    }

    fn require(&mut self, name: &str) -> f64 {
        let (scale, factor) = self.scale(name);
        self.transfer.require(name, scale) * factor
    }

    fn column_in(&mut self, name: &str, (scale, factor): (Scale, f64)) -> Result<Option<Column>> {
        let bc = self.transfer.bc();
        let place = bc.zone.zip(bc.bc).zip(self.job.geometry.as_ref()).filter(|_| self.is_local);
        let Some((((zone, _), own), geometry)) = place else {
            return Ok(self.transfer.value(name, scale).map(|value| vec![value * factor]));
        };
        let Some(profile) = self.transfer.profile(name, DataKind::Dirichlet, scale) else { return Ok(None) };
        let datum = bc.data.iter().find(|datum| {
            (datum.location, datum.points) == (profile.location, profile.points)
                && datum.quantity.values.len() > 1
        });
        let values = match datum.filter(|_| profile.values.len() > 1) {
            Some(datum) => geometry.on_vertices(zone, own, datum, &profile.values)?,
            None => profile.values,
        };
        if values.iter().any(|value| !value.is_finite()) {
            self.transfer.refuse(format!("its {name} is not a number everywhere"));
        }
        Ok(Some(times(values, factor)))
    }

    pub fn column(&mut self, name: &str) -> Result<Option<Column>> {
        self.column_in(name, self.scale(name))
    }

    fn or_reference(&mut self, name: &str, (scale, factor): (Scale, f64)) -> Result<Column> {
        let own = self.column_in(name, (scale, factor))?;
        Ok(own.unwrap_or_else(|| vec![self.transfer.or_reference(name, scale) * factor]))
    }

    /// The faces of the boundary, if there is a mesh.
    pub fn surface(&self) -> Result<Option<Surface>> {
        let Some(geometry) = &self.job.geometry else { return Ok(None) };
        let placed = self.members.iter().filter_map(|member| Some((member.zone?.0, member.bc?)));
        let surface =
            Surface::joined(placed.map(|(zone, bc)| geometry.of_bc(zone, bc)).collect::<Result<Vec<_>>>()?);
        Ok((!surface.faces.is_empty()).then_some(surface))
    }

    /// The area in square metres; on a 2-D mesh, for a depth of one metre. `purpose` is what needs it.
    fn area(&mut self, purpose: &str) -> Result<f64> {
        let unit = (self.job.scale * self.dialect.mesh_unit()).powi(self.dialect.axes() as i32 - 1);
        let area = self.surface()?.map(|surface| surface.area() * unit).filter(|area| area.is_normal());
        Ok(area.unwrap_or_else(|| {
            self.transfer
                .refuse(format!("{purpose} needs the area of the boundary: give the mesh with --mesh"));
            1.0
        }))
    }

    fn heat(&mut self, name: &str) -> Result<f64> {
        let (mut flux, rate) = (self.flux(HEAT_FLUX), self.flux(HEAT_FLOW_RATE));
        let conductivity = self.transfer.bc().read_reference(CONDUCTIVITY, Scale::Si).ok();
        if let Some(conductivity) =
            conductivity.filter(|_| flux.or(rate).is_none() && self.job.ratios.is_none())
        {
            flux = self.transfer.neumann(TEMPERATURE, Scale::Si).map(|slope| -conductivity.value * slope);
        }
        let purpose = "heat given both by area and as a total";
        Ok(match (name, flux.filter(|&flux| flux != 0.0), rate.filter(|&rate| rate != 0.0)) {
            (HEAT_FLUX, Some(flux), _) => flux,
            (HEAT_FLUX, None, Some(rate)) => rate / self.area(purpose)?,
            (_, _, Some(rate)) => rate,
            (_, Some(flux), None) => flux * self.area(purpose)?,
            _ => 0.0,
        })
    }

    fn density(&mut self) -> Result<Column> {
        let (scale, factor) = self.scale(DENSITY);
        let bc = self.transfer.bc();
        if self.dialect.regime == Regime::Incompressible && !self.transfer.has(DENSITY) {
            let own = bc.freestream.read(DENSITY, scale, &bc.freestream).map(|known| known.value * factor);
            return Ok(vec![own.ok().or(self.job.freestream.get(DENSITY)).unwrap_or(1.0)]);
        }
        let name = [TEMPERATURE, TEMPERATURE_STAGNATION].into_iter().find(|name| self.transfer.has(name));
        if let Some((name, gas)) = name.zip(self.dialect.gas).filter(|_| !self.transfer.can_give(DENSITY)) {
            let (scale, factor) = self.scale(PRESSURE);
            let pressure = self.transfer.or_reference(PRESSURE, scale) * factor;
            self.transfer.approximate(format!(
                "SU2 holds the density, which is worked out from {name} at the reference pressure"
            ));
            let temperatures = self.column(name)?.unwrap_or_default();
            return Ok(temperatures.into_iter().map(|t| pressure / (gas.constant * t)).collect());
        }
        self.or_reference(DENSITY, (scale, factor))
    }

    fn mass_flow_rate(&mut self) -> Result<f64> {
        Ok(if let Some(rate) = self.scalar(MASS_FLOW_RATE) {
            rate
        } else if let Some(volume) = self.scalar(VOLUME_FLOW_RATE) {
            volume * mean(&self.density()?)
        } else {
            self.require(MASS_FLOW) * self.area("a mass flow by area")?
        })
    }

    /// The direction of a BC that states none.
    fn default_direction(&mut self) -> Result<[f64; 3]> {
        let bc = self.transfer.bc();
        let is_normal = self.transfer.is_along_normal() || has_flow_rate(self.transfer);
        if !is_normal && self.transfer.imposes_reference() {
            return Ok(self.transfer.direction_or_reference());
        }
        let stated = bc.reference.direction(bc.base.physical_dimension).unwrap_or_default();
        let enters = |normal: &[f64; 3]| normal.iter().zip(stated).map(|(n, d)| n * d).sum::<f64>() > 1e-3;
        let surface = self.surface()?;
        let Some(normal) =
            surface.as_ref().and_then(Surface::mean_normal).filter(|normal| is_normal || !enters(normal))
        else {
            if is_normal {
                self.transfer.approximate(
                    "the flow is along the normal, which SU2 needs as one vector: check it, or give --mesh",
                );
            }
            return Ok(self.transfer.direction_or_reference());
        };
        match surface.as_ref().and_then(Surface::plane_normal) {
            Some(_) => self.transfer.note("the flow direction is the inward normal"),
            None => self
                .transfer
                .approximate("the boundary is not plane, and the flow direction is its mean inward normal"),
        }
        Ok(normal.map(|component| if component.abs() < 1e-12 { 0.0 } else { component }))
    }

    fn vector(&mut self, names: [&str; 3]) -> Result<Option<[Column; 3]>> {
        let columns = [self.column(names[0])?, self.column(names[1])?, self.column(names[2])?];
        if self.dialect.is_planar && columns[2].iter().flatten().any(|z| z.abs() > 1e-9) {
            self.transfer.approximate("the flow's z component has no place on a 2-D mesh");
        }
        Ok(columns.iter().any(Option::is_some).then(|| columns.map(|column| column.unwrap_or(vec![0.0]))))
    }

    /// The lengths and directions of vectors. One of no length takes the mean direction.
    fn split(&self, vector: &[Column; 3]) -> [Column; 4] {
        let (size, usual) = mapping::split(vector.each_ref().map(|column| mean(column)), self.dialect);
        let usual = if size > 0.0 { usual } else { [1.0, 0.0, 0.0] };
        let mut columns: [Column; 4] = Default::default();
        for row in 0..vector.iter().map(Vec::len).max().unwrap_or(0) {
            let (length, own) = mapping::split(vector.each_ref().map(|column| at(column, row)), self.dialect);
            let [x, y, z] = if length > 0.0 { own } else { usual };
            columns.iter_mut().zip([length, x, y, z]).for_each(|(column, value)| column.push(value));
        }
        columns
    }

    fn direction(&mut self) -> Result<[Column; 3]> {
        let names = if VELOCITY.iter().any(|name| self.transfer.has(name)) && self.is_local {
            VELOCITY
        } else {
            DIRECTION
        };
        let vector = match self.vector(names)? {
            Some(vector) => vector,
            None => self.default_direction()?.map(|component| vec![component]),
        };
        let [_, x, y, z] = self.split(&vector);
        Ok([x, y, z])
    }

    fn velocity(&mut self) -> Result<[Column; 3]> {
        if let Some(vector) = self.vector(VELOCITY)? {
            return Ok(vector);
        }
        let speed = if self.transfer.has(VELOCITY_NORMAL) {
            self.column(VELOCITY_NORMAL)?.unwrap_or_default()
        } else if has_flow_rate(self.transfer) && !self.transfer.can_give(VELOCITY_MAGNITUDE) {
            let flux = match self.scalar(MASS_FLOW) {
                Some(flux) => flux,
                None => self.mass_flow_rate()? / self.area("an inlet by flow rate")?,
            };
            self.transfer
                .approximate("SU2 has no inlet by flow rate, so it has the uniform velocity that gives it");
            vec![flux / mean(&self.density()?)]
        } else {
            self.or_reference(VELOCITY_MAGNITUDE, self.scale(VELOCITY_MAGNITUDE))?
        };
        let rows = |column: Column| {
            (0..speed.len().max(column.len())).map(|row| at(&speed, row) * at(&column, row)).collect()
        };
        Ok(self.direction()?.map(rows))
    }

    fn value(&mut self, name: &'static str, form: &Form) -> Result<Column> {
        Ok(match name {
            TEMPERATURE if form.bc_type.is_wall() => vec![self.require(name)],
            TEMPERATURE if !self.dialect.has_energy && !self.transfer.has(name) => vec![DEFAULT_TEMPERATURE],
            DENSITY => self.density()?,
            MASS_FLOW_RATE => vec![self.mass_flow_rate()?],
            _ => self.or_reference(name, self.scale(name))?,
        })
    }

    /// One column for each number of the form, in the deck's units.
    pub fn columns(&mut self, form: &Form) -> Result<Vec<Column>> {
        let mut columns = Vec::new();
        let per_speed = self.dialect.unit(VELOCITY_MAGNITUDE).recip();
        for &slot in form.slots {
            match slot {
                Slot::Value(name) => {
                    columns.push(times(self.value(name, form)?, form.unit(name, self.dialect).recip()))
                }
                Slot::Flux(name) => {
                    let value = match name {
                        HEAT_FLUX | HEAT_FLOW_RATE => self.heat(name)?,
                        _ => self.flux(name).unwrap_or_else(|| self.require(name)),
                    };
                    columns.push(vec![value / form.unit(name, self.dialect)]);
                }
                Slot::Gauge(PRESSURE_STAGNATION, _) if !self.transfer.has(PRESSURE_STAGNATION) => {
                    self.transfer.approximate(
                        "SU2 has no inlet by static pressure, so it is held as the total pressure",
                    );
                    columns.push(self.or_reference(PRESSURE, (Scale::Gauge, 1.0))?);
                }
                Slot::Gauge(name, _) => columns.push(self.or_reference(name, (Scale::Gauge, 1.0))?),
                Slot::Direction => columns.extend(self.direction()?),
                Slot::Speed => {
                    let velocity = self.velocity()?.map(|column| times(column, per_speed));
                    columns.extend(self.split(&velocity));
                }
                Slot::Velocity => columns.extend(self.velocity()?.map(|column| times(column, per_speed))),
                Slot::Mach => {
                    let mach = self.require(MACH);
                    columns.extend(self.direction()?.map(|column| times(column, mach)));
                }
            }
        }
        Ok(columns)
    }

    /// Marks as carried what SU2 takes from its free stream, where the BC says the same.
    pub fn imply_freestream(&mut self, is_implied: impl Fn(&str) -> bool) {
        let bc = self.transfer.bc();
        for (position, datum) in bc.data.iter().enumerate().filter(|(_, datum)| is_implied(datum.name)) {
            let is_same = |scale| {
                let (own, far) = (
                    bc.read_datum(position, scale)?.ok()?,
                    bc.freestream.read(datum.name, scale, &bc.freestream).ok()?,
                );
                Some(
                    own.values
                        .iter()
                        .all(|&value| number::same(value, far.value) || (value - far.value).abs() < 1e-12),
                )
            };
            if datum.kind == DataKind::Dirichlet
                && [Scale::Si, Scale::Solver, Scale::Gauge].into_iter().find_map(is_same) == Some(true)
            {
                self.transfer.implied(datum.name);
            }
        }
    }
}
