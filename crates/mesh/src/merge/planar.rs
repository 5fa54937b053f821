//! Between the ways to hold a 2-D mesh: flat, or one or two cells thick.

use std::collections::BTreeMap;

use super::MeshKind;
use super::draft::{Draft, GONE, Origin, Piece, Plane};
use crate::cell::{self, Kind, Vertex};
use crate::rows::{Cells, Rows};
use crate::turn::Turn;
use crate::vector;

/// The share of a grid's thickness within which a point lies on a plane.
const ON_PLANE: f64 = 1e-5;

/// How a 2-D source lies.
#[derive(Clone, Copy, Debug)]
pub(super) struct Planar {
    /// The axis that it is normal to.
    pub normal: usize,
    /// Its cells along that axis; none in a flat mesh.
    pub layers: usize,
    pub thickness: f64,
}

impl Draft {
    /// The low and the high end of the mesh along an axis.
    fn ends(&self, axis: usize) -> [f64; 2] {
        vector::bounds(self.points.iter().copied()).map(|corner| corner[axis])
    }

    fn plane_of(&self, vertex: Vertex, axis: usize, [low, high]: [f64; 2]) -> Option<Plane> {
        let is_at = |end: f64| (self.point(vertex)[axis] - end).abs() <= ON_PLANE * (high - low);
        is_at(low).then_some(Plane::Back).or(is_at(high).then_some(Plane::Front))
    }

    fn plane_of_face(&self, face: &[Vertex], axis: usize, ends: [f64; 2]) -> Option<Plane> {
        let plane = self.plane_of(*face.first()?, axis, ends);
        plane.filter(|_| face.iter().all(|&vertex| self.plane_of(vertex, axis, ends) == plane))
    }

    /// How a 3-D mesh lies if it is a 2-D one. `may_bound` says if a BC can be a side of so many layers.
    pub(super) fn slab(&self, may_bound: impl Fn(Origin, usize) -> bool) -> Option<Planar> {
        let [low, high] = vector::bounds(self.points.iter().copied());
        let as_slab = |normal: usize| {
            let (ends, mut counts, mut sides) = ([low[normal], high[normal]], [0, 0], Vec::new());
            for piece in &self.pieces {
                for face in piece.faces.iter() {
                    if let Some(plane) = self.plane_of_face(face, normal, ends) {
                        counts[plane as usize] += 1;
                        sides.extend(Some(piece.origin).filter(|origin| sides.last() != Some(origin)));
                        continue;
                    }
                    let area = cell::area_vector(face, &|vertex| self.point(vertex));
                    if face.len() != 4 || area[normal].abs() > 1e-3 * vector::length(area) {
                        return None;
                    }
                }
            }
            let layers = [1, 2]
                .into_iter()
                .find(|layers| counts.map(|count| count * layers) == [self.cells.len(); 2])?;
            let planar = Planar { normal, layers, thickness: ends[1] - ends[0] };
            sides.into_iter().all(|origin| may_bound(origin, layers)).then_some(planar)
        };
        [1, 2, 0].into_iter().find_map(as_slab)
    }

    /// Brings a 2-D mesh into the form and the plane that the target wants. A flat one becomes `depth` thick.
    pub(super) fn conform(&mut self, planar: Planar, kind: MeshKind, depth: f64) {
        let turn = Turn::between(planar.normal, 2);
        self.turn(turn);
        let ends = if planar.layers == 0 { [0.0, depth] } else { self.ends(2) };
        let is_thick = kind != MeshKind::Su2;
        match planar.layers {
            0 if turn.apply(vector::along(planar.normal))[2] < 0.0 => self.mirror_flat(),
            0 => {}
            1 if is_thick => self.mark_sides(ends),
            _ => self.flatten(ends),
        }
        if self.dimension == 2 {
            self.points.iter_mut().for_each(|point| point[2] = 0.0);
            if is_thick {
                self.extrude(ends);
            }
        }
        self.turn(Turn::between(2, kind.normal()));
    }

    fn turn(&mut self, turn: Turn) {
        self.points.iter_mut().for_each(|point| *point = turn.apply(*point));
    }

    fn mirror_flat(&mut self) {
        for cell in std::mem::take(&mut self.cells).iter() {
            let mut row = cell.row.to_vec();
            cell::reverse(&mut row);
            self.cells.push(cell.kind, &row);
        }
        for piece in &mut self.pieces {
            (0..piece.faces.len()).for_each(|at| cell::reverse(piece.faces.get_mut(at)));
        }
    }

    /// Parts the faces on the side planes from the others of their BCs.
    fn mark_sides(&mut self, ends: [f64; 2]) {
        for piece in std::mem::take(&mut self.pieces) {
            let mut parts = BTreeMap::new();
            for (face, position) in piece.iter() {
                let plane = self.plane_of_face(face, 2, ends);
                parts
                    .entry(plane)
                    .or_insert_with(|| Piece::new(piece.origin, plane))
                    .push(face.iter().copied(), position);
            }
            self.pieces.extend(parts.into_values());
        }
    }

    /// Keeps the back plane: its faces become the cells, and its rim the boundary.
    fn flatten(&mut self, ends: [f64; 2]) {
        let (mut points, mut cells, mut pieces) = (Vec::new(), Cells::default(), Vec::new());
        let mut numbers = vec![GONE; self.points.len()];
        for (vertex, number) in (0..).zip(&mut numbers) {
            if self.plane_of(vertex, 2, ends) == Some(Plane::Back) {
                *number = points.len() as Vertex;
                points.push(self.point(vertex));
            }
        }
        for piece in &self.pieces {
            let mut rim = Piece::new(piece.origin, None);
            for (face, position) in piece.iter() {
                let mut row: Vec<Vertex> = face.iter().map(|&vertex| numbers[vertex as usize]).collect();
                if !row.contains(&GONE) {
                    cell::reverse(&mut row);
                    cells.push(Kind::Polygon, &row);
                } else if let Some((&a, &b)) =
                    row.iter().zip(row.iter().cycle().skip(1)).find(|(a, b)| **a != GONE && **b != GONE)
                {
                    rim.push([a, b], position);
                }
            }
            pieces.extend((rim.faces.len() > 0).then_some(rim));
        }
        self.moved
            .iter_mut()
            .filter(|vertex| **vertex != GONE)
            .for_each(|vertex| *vertex = numbers[*vertex as usize]);
        (self.dimension, self.points, self.cells, self.pieces) = (2, points, cells, pieces);
    }

    fn extrude(&mut self, ends: [f64; 2]) {
        let rise = self.points.len() as Vertex;
        self.points =
            ends.iter().flat_map(|&z| self.points.iter().map(move |&[x, y, _]| [x, y, z])).collect();
        let wall = |edge: &[Vertex]| [edge[0], edge[1], edge[1] + rise, edge[0] + rise];
        for piece in &mut self.pieces {
            for edge in std::mem::take(&mut piece.faces).iter() {
                piece.faces.push(wall(edge));
            }
        }
        let [mut back, mut front] =
            [Plane::Back, Plane::Front].map(|plane| Piece::new(Origin::Added, Some(plane)));
        for cell in std::mem::take(&mut self.cells).iter() {
            let below = back.push(cell.row.iter().copied(), 0);
            cell::reverse(below);
            let above = front.push(cell.row.iter().map(|vertex| vertex + rise), 0);
            match cell.kind {
                Kind::Triangle => self.cells.push(Kind::Prism, &[cell.row, above].concat()),
                Kind::Quadrilateral => self.cells.push(Kind::Hexahedron, &[cell.row, above].concat()),
                _ => {
                    let mut faces = Rows::default();
                    faces.push(below.iter().copied());
                    faces.push(above.iter().copied());
                    cell.for_each_face(|edge| _ = faces.push(wall(edge)));
                    self.cells.push_solid(&faces);
                }
            }
        }
        self.pieces.extend([back, front]);
        (self.dimension, self.rise) = (3, Some(rise));
    }
}
