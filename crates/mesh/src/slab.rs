//! Carrying the values of a 2-D case onto another 2-D mesh.

use std::rc::Rc;

use boco_format::{Grid, Report};
use boco_model::{Case, Effective, ZoneId, resolve};

use crate::geometry::Geometry;
use crate::turn::{self, Turn};
use crate::vector;

/// The share of a depth within which two are the same, and a point lies on a plane.
const CLOSE: f64 = 1e-5;

/// How a 2-D mesh lies.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Slab {
    /// The axis that it is normal to, 0 to 2 for x to z.
    pub normal: usize,
    /// The depth that its flow rates refer to, in metres.
    pub depth: Option<f64>,
}

impl Slab {
    /// How a case's first base lies, if that or its grid shows it to be 2-D. `meters` is the length of a
    /// grid unit.
    pub fn of(case: &Case, grid: Option<Rc<dyn Grid>>, meters: Option<f64>) -> Option<Self> {
        let base = case.bases.first()?;
        let geometry = grid.filter(|grid| grid.has_coordinates()).map(Geometry::new);
        let load = |zone| geometry.as_ref()?.load(ZoneId { base: 0, zone }).ok();
        let zones: Vec<_> = (0..base.zones.len()).map(load).collect::<Option<_>>().unwrap_or_default();
        let points = || zones.iter().flat_map(|zone| zone.points());
        let flat = zones.first().and_then(|_| vector::flat_axis(points()));
        if flat.is_some() || base.physical_dimension == 2 {
            return Some(Self { normal: flat.unwrap_or(2), depth: Some(1.0) });
        }
        let (geometry, bcs, [low, high]) = (geometry.as_ref()?, resolve(case), vector::bounds(points()));
        // Only OVERFLOW's structured grids are 2-D with two layers of cells.
        let layers = if base.zones.iter().all(|zone| zone.structured_size().is_some()) { 2.0 } else { 1.0 };
        let is_normal = |&axis: &usize| {
            let is_on_plane = |point: vector::Vector| {
                let level = (point[axis] - low[axis]) / (high[axis] - low[axis]) * layers;
                (level - level.round()).abs() <= CLOSE
            };
            let is_side = |bc: &&Effective| {
                let surface = bc.zone.zip(bc.bc).and_then(|((id, _), bc)| geometry.of_bc(id, bc).ok());
                surface.is_some_and(|surface| surface.plane_axis() == Some(axis))
            };
            let mut sides = bcs.iter().filter(is_side).peekable();
            points().all(is_on_plane)
                && sides.peek().is_some()
                && sides.all(|bc| turn::is_side_type(bc.bc_type))
        };
        let normal = [1, 2, 0].into_iter().find(is_normal)?;
        let meters = meters.or(base.qualifiers.grid_unit());
        Some(Self { normal, depth: meters.map(|meters| meters * (high[normal] - low[normal])) })
    }

    /// Whether a case states anything that flows through a whole boundary, and so depends on the depth.
    pub fn has_rates(case: &Case) -> bool {
        resolve(case).iter().flat_map(|bc| &bc.data).any(|datum| turn::RATES.contains(&datum.name))
    }

    /// Turns the vectors of a case that lies like this into the plane of `to`, and scales its flow rates to
    /// that depth. Its grid stays as it is.
    pub fn carry(self, case: &mut Case, to: Self, report: &mut Report) {
        let factor = to.depth.zip(self.depth).map(|(new, old)| new / old);
        if factor.is_none() && Self::has_rates(case) {
            report.loss("flow rates are not scaled from one 2-D mesh to the other, since the depth of one is not known");
        }
        let Some(base) = case.bases.first_mut() else { return };
        if self.normal != to.normal {
            let cells = base.cell_dimension;
            Turn::between(self.normal, to.normal).base(base, self.normal, 3, report);
            base.cell_dimension = cells;
            let (from, to) = (turn::plane(self.normal), turn::plane(to.normal));
            report.note(format!(
                "the case is 2-D: its vectors are turned from the {from} plane into the {to} plane"
            ));
        }
        if let Some(factor) = factor.filter(|factor| (factor - 1.0).abs() > CLOSE) {
            turn::scale_flow_rates(base, factor, report);
        }
    }
}
