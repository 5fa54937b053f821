//! What a deck may say, and the solver would stop at.

use boco_format::{Report, Source};

use crate::codes::Code;
use crate::deck::{Deck, face_name, letter};
use crate::stream::{STATE_KEYWORDS, WALL_VELOCITY};

/// With those of the free stream and the moving wall, the keywords that bear on BCs. Versions of the solver
/// differ in their others, so only a near miss of one of these is sure to be wrong.
const KEYWORDS: &str = "gamma cbar icgns cltarg roll_angle noninflag xrotrate yrotrate zrotrate xcentrot \
    ycentrot zcentrot i_specialtop_kmax1001 vvb_xaxisrot2034 tur20 tur30 tur40 tur50 tur60 tur70";

pub fn keywords(deck: &Deck, source: &Source, report: &mut Report) {
    let known = || KEYWORDS.split(' ').chain(STATE_KEYWORDS.map(|entry| entry.keyword)).chain(WALL_VELOCITY);
    for keyword in deck.keywords.iter().filter(|keyword| known().all(|name| name != keyword.name)) {
        let typed = keyword.name.to_lowercase();
        let near = known().find(|name| *name == typed);
        if let Some(near) = near.or_else(|| known().find(|name| name.len() > 3 && is_one_slip(name, &typed)))
        {
            let (place, name) = (source.place(keyword.span.start), &keyword.name);
            report.warn(format!(
                "{place}: `{name}` is ignored, and CFL3D stops at a keyword that it does not know; did you mean `{near}`?"
            ));
        }
    }
}

/// Whether one letter is added, dropped or changed, or two are swapped.
fn is_one_slip(a: &str, b: &str) -> bool {
    let (mut a, mut b) = (a.as_bytes(), b.as_bytes());
    while let ([x, rest @ ..], [y, others @ ..]) = (a, b)
        && x == y
    {
        (a, b) = (rest, others);
    }
    while let ([rest @ .., x], [others @ .., y]) = (a, b)
        && x == y
    {
        (a, b) = (rest, others);
    }
    a.len().max(b.len()) == 1 || matches!((a, b), ([p, q], [r, s]) if (p, q) == (s, r))
}

pub fn walls(deck: &Deck, report: &mut Report) {
    for (number, grid) in (1..).zip(&deck.grids) {
        let inviscid = grid.faces.iter().filter(|face| grid.options.value.viscous[face.side.axis] == 0);
        for face in inviscid.filter(|face| !deck.is_embedded(grid, face.side)) {
            let mut codes = face.segments.iter().filter_map(|segment| Code::find(segment.code));
            if let Some(wall) = codes.find(|code| code.bc_type.is_viscous_wall()) {
                let (name, axis, code) = (face_name(face.side), letter(face.side.axis), wall.number);
                report.warn(format!(
                    "{name} of grid {number} has a viscous wall ({code}), but IVISC({axis}) is 0, at which CFL3D stops"
                ));
            }
        }
    }
}
