//! The vertices, cells and side faces of a structured zone, from its indices.

use boco_format::{Coordinates, Error, Result};
use boco_model::{IndexRange, Patch, Side};

use crate::cell::{self, Cell, Kind, Vertex};
use crate::rows::Rows;
use crate::vector::{self, Vector};

/// Three indices from 1. Those that a zone does not have are 1.
pub(crate) type Index = [i64; 3];

pub(crate) fn padded(index: &[i64]) -> Index {
    std::array::from_fn(|axis| index.get(axis).copied().unwrap_or(1))
}

/// The points of a range from its first corner to its last, the first index running fastest.
pub(crate) fn walk(range: &IndexRange) -> impl Iterator<Item = Index> + use<> {
    let (begin, end) = (padded(&range.begin), padded(&range.end));
    let run = move |axis: usize| {
        let (from, to) = (begin[axis], end[axis]);
        (0..=from.abs_diff(to) as i64).map(move |step| if to < from { from - step } else { from + step })
    };
    run(2).flat_map(move |k| run(1).flat_map(move |j| run(0).map(move |i| [i, j, k])))
}

/// The lowest vertex of each face of a patch, in the directions in which `stated` runs.
pub(crate) fn lowest_corners(
    patch: &Patch,
    stated: Option<&IndexRange>,
) -> impl Iterator<Item = Index> + use<> {
    let falls = |axis: usize| stated.and_then(|range| range.spans().nth(axis)).is_some_and(|(a, b)| b < a);
    let lowest = patch.faces();
    let spans = lowest.spans().enumerate().map(|(axis, (a, b))| if falls(axis) { (b, a) } else { (a, b) });
    walk(&IndexRange::from_spans(spans))
}

#[derive(Clone, Debug)]
pub(crate) struct Lattice {
    pub size: Vec<i64>,
    /// The directions with more than one vertex.
    pub axes: Vec<usize>,
    /// The side from which the cells of a flat zone are seen.
    pub up: Vector,
    pub is_left_handed: bool,
    /// Whether many of its solid cells are flat, or turn the other way than the rest.
    pub is_folded: bool,
}

impl Lattice {
    pub(crate) fn new(size: &[i64], coordinates: &Coordinates) -> Result<Self> {
        let count = size.iter().try_fold(1i64, |count, &n| count.checked_mul(n).filter(|_| n > 0));
        if size.len() > 3 || count != Some(coordinates.count() as i64) {
            return Err(Error::new(format!(
                "the zone has {} coordinates, which is not its size",
                coordinates.count()
            )));
        }
        let axes = (0..size.len()).filter(|&axis| size[axis] > 1).collect();
        let mut lattice =
            Self { size: size.to_vec(), axes, up: vector::along(2), is_left_handed: false, is_folded: false };
        let point = |vertex: Vertex| coordinates.point(vertex as usize).unwrap_or_default();
        let sample: Vec<(Kind, Vec<Vertex>)> = lattice.sample().collect();
        if lattice.axes.len() == 2 {
            let sum =
                sample.iter().map(|(_, row)| cell::area_vector(row, &point)).fold([0.0; 3], vector::add);
            lattice.up = vector::along(vector::main_axis(sum));
        }
        let sizes: Vec<f64> =
            sample.iter().map(|(kind, row)| Cell { kind: *kind, row }.size(&point, lattice.up)).collect();
        let total: f64 = sizes.iter().sum();
        lattice.is_left_handed = total < 0.0;
        let wrong = sizes.iter().filter(|&size| size * total <= 0.0).count();
        lattice.is_folded = lattice.axes.len() == 3 && wrong * 4 > sizes.len();
        Ok(lattice)
    }

    /// Some cells from all over the zone, which are enough to tell its handedness.
    fn sample(&self) -> impl Iterator<Item = (Kind, Vec<Vertex>)> {
        let cells = padded(&self.size).map(|count| (count - 1).max(1));
        let taken = cells.map(|count| count.min(9));
        let spread =
            move |at: Index| std::array::from_fn(|a| 1 + (2 * at[a] - 1) * cells[a] / (2 * taken[a]));
        walk(&IndexRange::new([1; 3], taken)).filter(|_| self.axes.len() > 1).map(move |at| {
            let (kind, row, nodes) = self.cell(spread(at));
            (kind, row[..nodes].to_vec())
        })
    }

    pub(crate) fn contains(&self, index: Index) -> bool {
        index.iter().zip(padded(&self.size)).all(|(index, count)| (1..=count).contains(index))
    }

    pub(crate) fn vertex(&self, [i, j, k]: Index) -> Vertex {
        let [ni, nj, _] = padded(&self.size);
        (i - 1 + ni * (j - 1 + nj * (k - 1))) as Vertex
    }

    pub(crate) fn index(&self, vertex: Vertex) -> Index {
        let ([ni, nj, _], vertex) = (padded(&self.size), i64::from(vertex));
        [vertex % ni + 1, vertex / ni % nj + 1, vertex / (ni * nj) + 1]
    }

    /// From one vertex to the next in that direction.
    pub(crate) fn stride(&self, axis: usize) -> Vertex {
        self.size[..axis].iter().product::<i64>() as Vertex
    }

    fn square(&self, first: Vertex, a: usize, b: usize) -> [Vertex; 4] {
        let (a, b) = (self.stride(a), self.stride(b));
        [first, first + a, first + a + b, first + b]
    }

    /// The cell at a lowest vertex, made right-handed: its kind, its vertices and their number.
    fn cell(&self, at: Index) -> (Kind, [Vertex; 8], usize) {
        let base = self.square(self.vertex(at), self.axes[0], self.axes[1]);
        let (kind, nodes, rise) = match self.axes.get(2) {
            Some(&axis) => (Kind::Hexahedron, 8, self.stride(axis)),
            None => (Kind::Quadrilateral, 4, 0),
        };
        let mut row = std::array::from_fn(|node| base[node % 4] + if node < 4 { 0 } else { rise });
        if self.is_left_handed {
            cell::mirror(kind, &mut row[..nodes]);
        }
        (kind, row, nodes)
    }

    pub(crate) fn for_each_cell(&self, mut visit: impl FnMut(Cell)) {
        let last = padded(&self.size).map(|count| (count - 1).max(1));
        for at in walk(&IndexRange::new([1; 3], last)).filter(|_| self.axes.len() > 1) {
            let (kind, row, nodes) = self.cell(at);
            visit(Cell { kind, row: &row[..nodes] });
        }
    }

    /// Adds a patch's faces with outward normals, in the directions in which `stated` runs.
    pub(crate) fn add_faces(&self, patch: &Patch, stated: Option<&IndexRange>, faces: &mut Rows) {
        let Side { axis, high } = patch.side;
        let across: Vec<usize> =
            [1, 2].into_iter().map(|n| (axis + n) % 3).filter(|a| self.axes.contains(a)).collect();
        for first in lowest_corners(patch, stated).map(|at| self.vertex(at)) {
            let (face, faces_high) = match across[..] {
                [a, b] => (faces.push(self.square(first, a, b)), true),
                [a] => (faces.push([first, first + self.stride(a)]), axis < a),
                _ => (faces.push([first]), true),
            };
            if (faces_high != high) != self.is_left_handed {
                cell::reverse(face);
            }
        }
    }

    /// The faces of every side that bounds cells.
    pub(crate) fn skin(&self) -> Rows {
        let mut faces = Rows::default();
        for side in Side::all(self.size.len()).filter(|side| self.axes.contains(&side.axis)) {
            if let Ok(patch) = Patch::of_vertices(&side.range(&self.size), &self.size) {
                self.add_faces(&patch, None, &mut faces);
            }
        }
        faces
    }
}
