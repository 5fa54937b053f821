//! The side planes of a wedge, of which OpenFOAM wants each in a patch of its own.

use boco_format::Report;
use boco_model::{BcType, boundaries};

use super::Mesh;
use crate::{cell, vector};

impl Mesh {
    /// Sorts the faces of each wedge boundary by plane.
    pub(super) fn part_wedges(&mut self, report: &mut Report) {
        let named = boundaries(&self.case);
        let wedges =
            named.list.iter().filter(|boundary| boundary.members[0].bc_type == BcType::AxisymmetricWedge);
        let area = |at: usize| cell::area_vector(self.faces.get(at), &|vertex| self.points[vertex as usize]);
        for boundary in wedges {
            let Some(patch) = self.patches.iter_mut().find(|patch| patch.name == boundary.name) else {
                continue;
            };
            let faces = || patch.runs.iter().cloned().flatten();
            let Some(first) = faces().find_map(|at| vector::unit(area(at))) else { continue };
            let (back, front): (Vec<_>, Vec<_>) =
                faces().partition(|&at| vector::dot(area(at), first) >= 0.0);
            let normal =
                |plane: &[usize]| vector::unit(plane.iter().map(|&at| area(at)).fold([0.0; 3], vector::add));
            if [&back, &front]
                .into_iter()
                .filter_map(|plane| normal(plane))
                .any(|normal| !is_beside_axes(normal))
            {
                report.warn(format!(
                    "{}: OpenFOAM takes a wedge only if a plane of the axes halves it; turn the mesh with transformPoints",
                    patch.name
                ));
            }
            if !front.is_empty() {
                patch.first_plane = Some(back.len());
                patch.runs = back.into_iter().chain(front).map(|at| at..at + 1).collect();
            }
        }
    }
}

/// OpenFOAM's test of a side plane: near to one plane of the axes, and not in it.
fn is_beside_axes(normal: vector::Vector) -> bool {
    let count = |least: f64| normal.iter().filter(|part| part.abs() > least).count();
    count(0.5) == 1 && count(1e-9) > 1
}
