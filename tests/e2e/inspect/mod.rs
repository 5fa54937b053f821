//! `boco check`, `boco diff`, `boco show` and `boco view`, on small grids whose answers can be worked out by hand.

mod check;
mod diff;
mod show;
mod view;

use crate::support::Scratch;

/// A sound case on `box.xyz`.
const BOX: &str = "boco: 1
units: SI
reference: {Mach: 0.2, Pressure: 100000, Temperature: 300}
zones:
  box:
    size: [4, 3, 3]
    bcs:
      in: {type: BCInflowSubsonic, face: imin, dirichlet: {VelocityX: 60}}
      out: {type: BCOutflowSubsonic, face: imax, dirichlet: {Pressure: 90000}}
      floor: {type: BCWallViscous, face: jmin}
      roof: {type: BCSymmetryPlane, face: jmax}
    interfaces:
      low: {face: kmin, donor: box, donor_range: '1:4, 1:3, 3', periodic: {Translation: [0, 0, 2]}}
      high: {face: kmax, donor: box, donor_range: '1:4, 1:3, 1', periodic: {Translation: [0, 0, -2]}}
";

/// A sound case on `squares.su2`.
const SQUARES: &str = "boco: 1
families: {left: BCFarfield, right: BCExtrapolate, walls: BCWallInviscid}
";

/// The boundary edges of two unit squares side by side, whose vertices 0 to 2 lie below 3 to 5.
const MARKERS: &[(&str, &[[u32; 2]])] =
    &[("left", &[[0, 3]]), ("right", &[[2, 5]]), ("walls", &[[0, 1], [1, 2], [3, 4], [4, 5]])];

/// A Plot3D grid of blocks of one size, with each vertex where `place` puts its block and indices from 0.
fn plot3d(blocks: usize, [ni, nj, nk]: [usize; 3], place: impl Fn(usize, [f64; 3]) -> [f64; 3]) -> String {
    let mut text = format!("{blocks}\n{}", format!("{ni} {nj} {nk}\n").repeat(blocks));
    for (block, axis) in (0..3 * blocks).map(|n| (n / 3, n % 3)) {
        for n in 0..ni * nj * nk {
            let indices = [n % ni, n / ni % nj, n / (ni * nj)].map(|index| index as f64);
            text += &format!("{:?}\n", place(block, indices)[axis]);
        }
    }
    text
}

fn su2(markers: &[(&str, &[[u32; 2]])], scale: f64) -> String {
    let points: String =
        (0..6).map(|n| format!("{:?} {:?}\n", f64::from(n % 3) * scale, f64::from(n / 3) * scale)).collect();
    let marker = |(name, edges): &(&str, &[[u32; 2]])| {
        let rows: String = edges.iter().map(|[a, b]| format!("3 {a} {b}\n")).collect();
        format!("MARKER_TAG= {name}\nMARKER_ELEMS= {}\n{rows}", edges.len())
    };
    let all: String = markers.iter().map(marker).collect();
    format!("NDIME= 2\nNELEM= 2\n9 0 1 4 3\n9 1 2 5 4\nNPOIN= 6\n{points}NMARK= {}\n{all}", markers.len())
}

/// A folder with both cases and their grids.
fn scratch() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("box.yaml", BOX);
    scratch.write("box.xyz", plot3d(1, [4, 3, 3], |_, point| point));
    scratch.write("squares.yaml", SQUARES);
    scratch.write("squares.su2", su2(MARKERS, 1.0));
    scratch
}

#[track_caller]
fn edited(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "{old}");
    text.replace(old, new)
}
