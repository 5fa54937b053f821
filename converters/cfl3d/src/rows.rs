//! Writing a deck's rows: one record a line, in columns of ten that never run together.

use crate::deck::{Control, Counts, Flow, Options, PairSide};
use crate::setting::exact;

pub fn words<T: std::fmt::Display>(words: impl IntoIterator<Item = T>) -> String {
    words.into_iter().map(|word| format!(" {word:>9}")).collect()
}

pub fn integers(values: impl IntoIterator<Item = i64>) -> String {
    words(values)
}

pub fn reals(values: impl IntoIterator<Item = f64>) -> String {
    words(values.into_iter().map(exact))
}

pub fn flow(flow: Flow) -> String {
    reals([flow.mach, flow.alpha, flow.beta, flow.reue, flow.tinf]) + &integers([flow.ialph, flow.ihstry])
}

pub fn control(control: Control) -> String {
    integers([&[control.ngrid][..], &control.output, &[control.i2d], &control.time].concat())
}

pub fn options(options: Options) -> String {
    let Options { coarse_levels, embedded, advance, forces, viscous } = options;
    integers([coarse_levels, embedded, advance, forces].into_iter().chain(viscous))
}

pub fn counts(grid: usize, counts: Counts) -> String {
    words([grid + 1]) + &integers(counts.segments.into_iter().chain([counts.overset]))
}

pub fn pair_side(number: usize, side: &PairSide) -> String {
    let corners = side.range.begin.iter().chain(&side.range.end);
    words([number, side.grid + 1]) + &words(corners) + &words(side.varying.map(|axis| axis + 1))
}
