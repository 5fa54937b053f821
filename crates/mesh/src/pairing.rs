//! Finding the faces that two cells share, at a cost that is linear in the cells.

use crate::cell::Vertex;
use crate::rows::{Cells, Rows, distinct};

/// What a face is known by, whichever corner it starts at and whichever way it turns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Key {
    lowest: Vertex,
    neighbours: [Vertex; 2],
    sum: Vertex,
}

impl Key {
    pub(crate) fn of(face: &[Vertex]) -> Self {
        let Some((at, &lowest)) = face.iter().enumerate().min_by_key(|&(_, vertex)| vertex) else {
            return Self { lowest: Vertex::MAX, neighbours: [0; 2], sum: 0 };
        };
        let mut around = face[at..].iter().chain(&face[..at]).copied().filter(|&vertex| vertex != lowest);
        let next = around.next().unwrap_or(lowest);
        let previous = around.next_back().unwrap_or(next);
        let sum = distinct(face).fold(0, Vertex::wrapping_add);
        Self { lowest, neighbours: [next.min(previous), next.max(previous)], sum }
    }
}

/// One face of one cell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct CellFace {
    pub cell: u32,
    pub face: u32,
}

/// Visits each distinct face with the cells that have it, in rising order: one on the boundary, else two.
pub(crate) fn for_each_face(cells: &Cells, vertices: usize, mut visit: impl FnMut(&[(Key, CellFace)])) {
    let lowest = |face: &[Vertex]| face.iter().min().map_or(0, |&vertex| vertex as usize);
    // A counting sort by the lowest vertex leaves only a few faces to compare with each other.
    let mut next = vec![0; vertices + 1];
    cells.iter().for_each(|cell| cell.for_each_face(|face| next[lowest(face) + 1] += 1));
    for vertex in 0..vertices {
        next[vertex + 1] += next[vertex];
    }
    let mut sorted = vec![CellFace::default(); next[vertices]];
    for (number, cell) in (0..).zip(cells.iter()) {
        let mut place = CellFace { cell: number, face: 0 };
        cell.for_each_face(|face| {
            let slot = &mut next[lowest(face)];
            sorted[*slot] = place;
            *slot += 1;
            place.face += 1;
        });
    }
    let (mut start, mut bucket) = (0, Vec::new());
    for &end in &next[..vertices] {
        bucket.clear();
        bucket.extend(sorted[start..end].iter().map(|&place| {
            (Key::of(cells.get(place.cell as usize).face(place.face as usize, &mut [0; 4])), place)
        }));
        bucket.sort_unstable();
        bucket.chunk_by(|a, b| a.0 == b.0).for_each(&mut visit);
        start = end;
    }
}

/// Faces that can be looked up by their vertices.
#[derive(Debug, Default)]
pub(crate) struct FaceIndex {
    pub faces: Rows,
    keys: Vec<(Key, usize)>,
}

impl FaceIndex {
    pub(crate) fn new(faces: Rows) -> Self {
        let mut keys: Vec<(Key, usize)> = faces.iter().map(Key::of).zip(0..).collect();
        keys.sort_unstable();
        Self { faces, keys }
    }

    pub(crate) fn find(&self, face: &[Vertex]) -> Option<usize> {
        let key = Key::of(face);
        let found = self.keys.get(self.keys.partition_point(|(other, _)| *other < key))?;
        (found.0 == key).then_some(found.1)
    }

    /// The faces whose corners are all among those vertices, in the order of their lowest vertices.
    pub(crate) fn within(&self, mut vertices: Vec<Vertex>) -> Vec<usize> {
        vertices.sort_unstable();
        vertices.dedup();
        let starting_at = |&vertex: &Vertex| {
            let first = self.keys.partition_point(|(key, _)| key.lowest < vertex);
            self.keys[first..].iter().take_while(move |(key, _)| key.lowest == vertex).map(|&(_, at)| at)
        };
        let is_within =
            |&at: &usize| self.faces.get(at).iter().all(|vertex| vertices.binary_search(vertex).is_ok());
        vertices.iter().flat_map(starting_at).filter(is_within).collect()
    }
}
