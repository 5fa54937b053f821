//! An inflow's direction, velocity and momentum, from its data and the shape of its faces.

use boco_format::structured::Block;
use boco_mesh::Surface;
use boco_model::names::*;
use boco_model::{BcType, Effective, IndexRange, Patch, Scale};

use super::{Chooser, Context, SOLVER};
use crate::setting::{Column, at, combined};

type Vector = [Column; 3];

impl Context<'_> {
    fn surface(&self, block: &Block, patch: &Patch) -> Option<Surface> {
        let own = patch.vertices.spans().skip(usize::from(block.thickness.is_some()));
        self.geometry?.surface(block.id, &IndexRange::from_spans(own).into(), None).ok()
    }

    /// The area of all the BCs that share a BC's flow rate, in grid units.
    fn area(&self, bc: &Effective) -> Option<f64> {
        let family =
            |bc: &Effective| bc.bc.filter(|own| own.bc_type == BcType::FamilySpecified)?.family.clone();
        let shares = |other: &Effective| {
            other.bc.zip(bc.bc).is_some_and(|(a, b)| std::ptr::eq(a, b))
                || family(bc).is_some() && family(other) == family(bc)
        };
        let members = self.layout.bcs.iter().filter(|placed| shares(&placed.bc));
        let patches = members.flat_map(|placed| placed.patches.iter().map(|patch| (placed.block, patch)));
        patches.map(|(block, patch)| Some(self.surface(&self.layout.blocks[block], patch)?.area())).sum()
    }
}

impl Chooser<'_, '_, '_> {
    /// In the axes of the grid file.
    pub(super) fn vector(&mut self, names: [&str; 3]) -> Option<Vector> {
        let parts = names.map(|name| self.column(name, Scale::Solver));
        parts.iter().any(Option::is_some).then_some(())?;
        let [x, y, z] = parts.map(|part| part.unwrap_or_else(|| vec![0.0]));
        Some(if self.context.layout.is_turned() {
            [x, z.iter().map(|z| 0.0 - z).collect(), y]
        } else {
            [x, y, z]
        })
    }

    /// The inward normal of each face, or one for all if they lie in a plane.
    fn normals(&self) -> Option<Vector> {
        let surface = self.context.surface(self.block, self.patch)?;
        let normals = match surface.plane_normal() {
            Some(normal) => vec![normal],
            None => surface.faces.iter().map(|face| face.normal).collect(),
        };
        let part =
            |axis: usize, normal| (self.context.layout.turned(normal)[axis] * 1e14).round() / 1e14 + 0.0;
        Some([0, 1, 2].map(|axis| normals.iter().map(|&normal| part(axis, normal)).collect()))
    }

    fn reference_direction(&mut self) -> Vector {
        self.context.layout.turned(self.transfer.direction_or_reference()).map(|part| vec![part])
    }

    /// The BC's own direction; or else that of the reference state, unless the grid shows that it does not
    /// lead into a subsonic inlet.
    pub(super) fn direction(&mut self) -> Vector {
        if let Some(direction) = self.vector(DIRECTION) {
            return direction;
        }
        if self.transfer.is_along_normal() {
            return self.normals().unwrap_or_else(|| {
                self.transfer.approximate(
                    "the flow is along the normal, which needs the grid: check it, or give --mesh",
                );
                self.reference_direction()
            });
        }
        if self.transfer.imposes_reference() {
            return self.reference_direction();
        }
        let far = self.context.layout.turned(self.transfer.clone().direction_or_reference());
        let leads_in = |normals: &Vector| {
            (0..normals[0].len())
                .all(|face| (0..3).map(|axis| far[axis] * at(&normals[axis], face)).sum::<f64>() > 0.01)
        };
        match self.normals().filter(|normals| !leads_in(normals)) {
            Some(normals) => {
                self.transfer.note("the flow direction is not stated, and is taken along the inward normal");
                normals
            }
            None => self.reference_direction(),
        }
    }

    /// The vector that has that inward normal component: along the stated direction, or else the normal.
    fn through(&mut self, size: &[f64]) -> Vector {
        self.transfer.implied(DIRECTION_NORMAL);
        let (direction, normals) = (self.vector(DIRECTION), self.normals());
        let direction = direction.or(normals.clone()).unwrap_or_else(|| self.reference_direction());
        let Some(normals) = normals else {
            self.transfer.approximate("without the grid, the flow is taken to cross the boundary squarely");
            return direction.map(|part| combined(&part, size, |part, size| part * size));
        };
        let products = [0, 1, 2].map(|axis| combined(&direction[axis], &normals[axis], |a, b| a * b));
        let cosine = products.iter().fold(vec![0.0], |sum, part| combined(&sum, part, |a, b| a + b));
        let length = combined(size, &cosine, |size, cosine| size / cosine);
        direction.map(|part| combined(&part, &length, |part, length| part * length))
    }

    /// A flow rate over the area that it goes through.
    fn flux_of(&mut self, rate: &str) -> Option<Column> {
        let total = self.transfer.value(rate, Scale::Solver)?;
        self.transfer.approximate(format!("{rate} is spread evenly over the boundary"));
        let area = self.context.area(self.transfer.bc()).unwrap_or_else(|| {
            self.transfer.refuse(format!("{SOLVER} takes {rate} per area, which needs the grid (--mesh)"));
            1.0
        });
        Some(vec![total / area])
    }

    pub(super) fn velocity(&mut self) -> Vector {
        let is_normal =
            self.transfer.has(VELOCITY_NORMAL) && !VELOCITY.iter().any(|name| self.transfer.has(name));
        if let Some(velocity) = (!is_normal).then(|| self.vector(VELOCITY)).flatten() {
            return velocity;
        }
        if let Some(size) =
            self.column(VELOCITY_NORMAL, Scale::Solver).or_else(|| self.flux_of(VOLUME_FLOW_RATE))
        {
            return self.through(&size);
        }
        let speed = self.column(VELOCITY_MAGNITUDE, Scale::Solver).unwrap_or_else(|| {
            // A Mach number with no temperature is at that of the reference state.
            self.column(MACH, Scale::Solver)
                .unwrap_or_else(|| vec![self.transfer.or_reference(VELOCITY_MAGNITUDE, Scale::Solver)])
        });
        self.direction().map(|part| combined(&part, &speed, |part, speed| part * speed))
    }

    pub(super) fn momentum(&mut self) -> Vector {
        self.vector(MOMENTUM).unwrap_or_else(|| {
            let flux = self.column(MASS_FLOW, Scale::Solver).or_else(|| self.flux_of(MASS_FLOW_RATE));
            self.through(&flux.unwrap_or_default())
        })
    }
}
