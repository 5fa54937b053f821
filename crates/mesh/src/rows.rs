//! Many short lists of vertices in two arrays: faces, and cells.

use crate::cell::{self, Cell, Kind, Vertex};

#[derive(Clone, Debug, Default)]
pub(crate) struct Rows {
    ends: Vec<usize>,
    items: Vec<Vertex>,
}

impl Rows {
    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    fn span(&self, at: usize) -> std::ops::Range<usize> {
        at.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[at]
    }

    pub(crate) fn get(&self, at: usize) -> &[Vertex] {
        &self.items[self.span(at)]
    }

    pub(crate) fn get_mut(&mut self, at: usize) -> &mut [Vertex] {
        let span = self.span(at);
        &mut self.items[span]
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &[Vertex]> + Clone {
        (0..self.len()).map(|at| self.get(at))
    }

    /// The vertices of all rows.
    pub(crate) fn items(&self) -> &[Vertex] {
        &self.items
    }

    pub(crate) fn push(&mut self, row: impl IntoIterator<Item = Vertex>) -> &mut [Vertex] {
        let start = self.items.len();
        self.items.extend(row);
        self.ends.push(self.items.len());
        &mut self.items[start..]
    }

    pub(crate) fn clear(&mut self) {
        self.ends.clear();
        self.items.clear();
    }
}

/// A face without the corners that repeat the one before them.
pub(crate) fn distinct(face: &[Vertex]) -> impl Iterator<Item = Vertex> + Clone {
    let previous = face.last().into_iter().chain(face);
    face.iter().zip(previous).filter(|(vertex, previous)| vertex != previous).map(|(&vertex, _)| vertex)
}

/// Whether a face of a mesh of that dimension has shrunk to a line or a point.
pub(crate) fn is_collapsed(face: &[Vertex], dimension: u8) -> bool {
    let is_folded = matches!(face, &[a, b, c, d] if a == c || b == d);
    is_folded || distinct(face).count() < usize::from(dimension)
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Cells {
    kinds: Vec<Kind>,
    rows: Rows,
}

impl Cells {
    pub(crate) fn len(&self) -> usize {
        self.kinds.len()
    }

    pub(crate) fn get(&self, at: usize) -> Cell<'_> {
        Cell { kind: self.kinds[at], row: self.rows.get(at) }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = Cell<'_>> {
        (0..self.len()).map(|at| self.get(at))
    }

    /// Adds a cell that is not a polyhedron. Where vertices repeat it takes the shape that is left, if any.
    pub(crate) fn push(&mut self, kind: Kind, row: &[Vertex]) {
        if kind.is_flat() {
            if !is_collapsed(row, 3) {
                self.kinds.push(Kind::of_polygon(self.rows.push(distinct(row)).len()));
            }
        } else if (1..row.len()).any(|at| row[..at].contains(&row[at])) {
            self.push_renumbered(Cell { kind, row }, |vertex| vertex);
        } else {
            self.add(kind, row.iter().copied());
        }
    }

    /// Adds a cell of any kind under new vertex numbers, which may join its vertices.
    pub(crate) fn push_renumbered(&mut self, cell: Cell, new: impl Fn(Vertex) -> Vertex) {
        let mut faces = Rows::default();
        cell.for_each_face(|face| _ = faces.push(face.iter().map(|&vertex| new(vertex))));
        self.push_solid(&faces);
    }

    fn add(&mut self, kind: Kind, row: impl IntoIterator<Item = Vertex>) {
        self.kinds.push(kind);
        self.rows.push(row);
    }

    /// Adds the solid with those outward faces, in a fixed shape if it has one.
    pub(crate) fn push_solid(&mut self, all: &Rows) {
        let mut faces = Rows::default();
        all.iter().filter(|face| !is_collapsed(face, 3)).for_each(|face| _ = faces.push(distinct(face)));
        if faces.len() < 4 {
            return;
        }
        match fixed_shape(&faces) {
            Some((kind, row)) => self.add(kind, row),
            None => {
                let counted = faces
                    .iter()
                    .flat_map(|face| [face.len() as Vertex].into_iter().chain(face.iter().copied()));
                self.add(Kind::Polyhedron, counted);
            }
        }
    }
}

fn fixed_shape(faces: &Rows) -> Option<(Kind, Vec<Vertex>)> {
    let with = |corners: usize| faces.iter().filter(move |face| face.len() == corners);
    let (kind, base, nodes) = match (faces.len(), with(3).count(), with(4).count()) {
        (4, 4, 0) => (Kind::Tetrahedron, 3, 4),
        (5, 4, 1) => (Kind::Pyramid, 4, 5),
        (5, 2, 3) => (Kind::Prism, 3, 6),
        (6, 0, 6) => (Kind::Hexahedron, 4, 8),
        _ => return None,
    };
    let mut row = with(base).next()?.to_vec();
    cell::reverse(&mut row);
    for at in 0..nodes - base {
        let mut edges = faces.iter().flat_map(|face| face.iter().zip(face.iter().cycle().skip(1)));
        let (_, &above) = edges.find(|&(from, to)| *from == row[at] && !row.contains(to))?;
        row.push(above);
    }
    Some((kind, row))
}
