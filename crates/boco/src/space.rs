//! Faces in space: how far apart, and which lie on each other.

use boco_mesh::{Face, Geometry};

use crate::Loaded;

pub(crate) type Vector = [f64; 3];

pub(crate) fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub(crate) fn length(a: Vector) -> f64 {
    dot(a, a).sqrt()
}

pub(crate) fn distance(a: Vector, b: Vector) -> f64 {
    length([a[0] - b[0], a[1] - b[1], a[2] - b[2]])
}

/// The lowest and the highest corner of the box around the finite points; zeros if there are none.
pub(crate) fn bounds(points: impl IntoIterator<Item = Vector>) -> [Vector; 2] {
    let boxes =
        points.into_iter().filter(|point| point.iter().all(|x| x.is_finite())).map(|point| [point; 2]);
    let joined = |[low, high]: [Vector; 2], [p, _]: [Vector; 2]| {
        [std::array::from_fn(|a| low[a].min(p[a])), std::array::from_fn(|a| high[a].max(p[a]))]
    };
    boxes.reduce(joined).unwrap_or_default()
}

/// The diagonal of the box around the points.
pub(crate) fn extent(points: impl IntoIterator<Item = Vector>) -> f64 {
    let [low, high] = bounds(points);
    distance(low, high)
}

/// How far a point may be off for having been kept in single precision.
pub(crate) fn noise(point: Vector) -> f64 {
    2.0 * f64::from(f32::EPSILON) * length(point)
}

/// Whether a face is no more than a line, or an edge no more than a point.
pub(crate) fn has_collapsed(face: &Face) -> bool {
    let size = extent(face.corners.iter().copied());
    match face.corners.len() {
        1 => false,
        2 => size <= 1e-12 * length(face.center),
        _ => face.area <= 1e-9 * size * size,
    }
}

/// For messages.
pub(crate) fn shown(point: Vector) -> String {
    format!("({})", point.map(|part| boco_format::number::rounded(part, 5)).join(", "))
}

impl Loaded {
    /// The geometry of the grid, if there is one with coordinates.
    pub(crate) fn geometry(&self) -> Option<Geometry> {
        self.grid.clone().filter(|grid| grid.has_coordinates()).map(Geometry::new)
    }
}

/// A face's centre, and how near another's must be to be the same face.
#[derive(Clone, Copy)]
pub(crate) struct Spot {
    pub center: Vector,
    pub reach: f64,
}

impl Spot {
    pub fn of(face: &Face) -> Self {
        let size = extent(face.corners.iter().copied());
        // A boundary layer's faces are far thinner than they are long.
        let width = if face.corners.len() > 2 && size > 0.0 { face.area / size } else { size };
        Self { center: face.center, reach: 0.05 * width + noise(face.center) }
    }
}

/// Spots in an order that makes near ones quick to find.
pub(crate) struct Spots(Vec<(f64, usize, Vector)>);

/// No grid line follows this direction, so few faces share a place along it.
const SKEW: Vector = [0.5403023058681398, 0.6442176872376911, 0.5413248546129181];

impl Spots {
    /// Bounds the cost where thousands of faces have collapsed to one place.
    const SEARCHED: usize = 2000;

    pub fn new(centers: impl IntoIterator<Item = Vector>) -> Self {
        let mut all: Vec<_> = centers.into_iter().enumerate().map(|(at, p)| (dot(p, SKEW), at, p)).collect();
        all.sort_by(|a, b| a.0.total_cmp(&b.0));
        Self(all)
    }

    /// The position of the nearest centre within a spot's reach, among those that are `wanted`.
    pub fn nearest(&self, spot: Spot, wanted: impl Fn(usize) -> bool) -> Option<usize> {
        let place = dot(spot.center, SKEW);
        let (below, above) = self.0.split_at(self.0.partition_point(|entry| entry.0 < place));
        let (mut reach, mut found) = (spot.reach, None);
        let sides: [&mut dyn Iterator<Item = &(f64, usize, Vector)>; 2] =
            [&mut above.iter(), &mut below.iter().rev()];
        for side in sides {
            for &(along, at, center) in side.take(Self::SEARCHED) {
                if (along - place).abs() > reach {
                    break;
                }
                let apart = distance(center, spot.center);
                if apart <= reach && wanted(at) {
                    (reach, found) = (apart, Some(at));
                }
            }
        }
        found
    }
}
