//! The nearest of many points, by a k-d tree that is kept in one array.

use crate::cell::Vertex;
use crate::vector::{self, Vector};

pub(super) struct Nearest {
    /// Each slice has its splitting point in the middle, with the axis that it splits.
    nodes: Vec<(Vector, Vertex, usize)>,
}

impl Nearest {
    pub(super) fn new(points: impl IntoIterator<Item = (Vertex, Vector)>) -> Self {
        let mut nodes: Vec<_> = points.into_iter().map(|(vertex, point)| (point, vertex, 0)).collect();
        split(&mut nodes);
        Self { nodes }
    }

    pub(super) fn to(&self, point: Vector) -> Option<Vertex> {
        let mut best = (f64::INFINITY, None);
        search(&self.nodes, point, &mut best);
        best.1
    }
}

fn split(nodes: &mut [(Vector, Vertex, usize)]) {
    if nodes.len() > 1 {
        let [low, high] = vector::bounds(nodes.iter().map(|node| node.0));
        let axis = vector::main_axis(vector::sub(high, low));
        let (below, middle, above) =
            nodes.select_nth_unstable_by(nodes.len() / 2, |a, b| a.0[axis].total_cmp(&b.0[axis]));
        middle.2 = axis;
        split(below);
        split(above);
    }
}

fn search(nodes: &[(Vector, Vertex, usize)], point: Vector, best: &mut (f64, Option<Vertex>)) {
    let (below, rest) = nodes.split_at(nodes.len() / 2);
    let Some((&(middle, vertex, axis), above)) = rest.split_first() else { return };
    let distance = vector::distance(middle, point);
    if distance < best.0 {
        *best = (distance, Some(vertex));
    }
    let offset = point[axis] - middle[axis];
    let (near, far) = if offset < 0.0 { (below, above) } else { (above, below) };
    search(near, point, best);
    if offset.abs() < best.0 {
        search(far, point, best);
    }
}
