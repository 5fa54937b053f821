//! Points and directions in space.

pub(crate) type Vector = [f64; 3];

pub(crate) fn add(a: Vector, b: Vector) -> Vector {
    [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
}

pub(crate) fn sub(a: Vector, b: Vector) -> Vector {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

pub(crate) fn times(a: Vector, factor: f64) -> Vector {
    [a[0] * factor, a[1] * factor, a[2] * factor]
}

pub(crate) fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub(crate) fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

pub(crate) fn length(a: Vector) -> f64 {
    dot(a, a).sqrt()
}

pub(crate) fn distance(a: Vector, b: Vector) -> f64 {
    length(sub(a, b))
}

/// None for a vector without length.
pub(crate) fn unit(a: Vector) -> Option<Vector> {
    let length = length(a);
    (length > 0.0 && length.is_finite()).then(|| a.map(|part| part / length + 0.0))
}

pub(crate) fn along(axis: usize) -> Vector {
    std::array::from_fn(|other| f64::from(other == axis))
}

/// The axis of the largest component.
pub(crate) fn main_axis(a: Vector) -> usize {
    (0..3).max_by(|&i, &j| a[i].abs().total_cmp(&a[j].abs())).unwrap_or(2)
}

pub(crate) fn mean(points: impl IntoIterator<Item = Vector>) -> Vector {
    let (sum, count) = points.into_iter().fold(([0.0; 3], 0.0), |(sum, count), p| (add(sum, p), count + 1.0));
    sum.map(|part| part / f64::max(count, 1.0))
}

/// The lowest and the highest corner of the box around the points.
pub(crate) fn bounds(points: impl IntoIterator<Item = Vector>) -> [Vector; 2] {
    let mut points = points.into_iter();
    let first = points.next().unwrap_or_default();
    points.fold([first; 2], |[low, high], p| {
        [std::array::from_fn(|a| low[a].min(p[a])), std::array::from_fn(|a| high[a].max(p[a]))]
    })
}

/// The diagonal of the box around the points.
pub(crate) fn extent(points: impl IntoIterator<Item = Vector>) -> f64 {
    let [low, high] = bounds(points);
    distance(low, high)
}

/// The axis that all those points lie in one plane of, if there is one.
pub(crate) fn flat_axis(points: impl IntoIterator<Item = Vector>) -> Option<usize> {
    let [low, high] = bounds(points);
    [2, 1, 0].into_iter().find(|&axis| high[axis] - low[axis] <= 1e-6 * distance(low, high))
}

/// For messages, without the noise of rounding.
pub(crate) fn shown(point: Vector) -> String {
    let point = point.map(|part| if part.abs() < 1e-12 * length(point) { 0.0 } else { part });
    format!("({})", point.map(|part| boco_format::number::rounded(part, 6)).join(", "))
}
