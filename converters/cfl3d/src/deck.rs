//! What a deck says, with where it says it.

use std::ops::Range;

use boco_model::{IndexRange, Patch, Side};

/// A record, and its text from the start of its line to the end of its last value.
#[derive(Clone, Debug, Default)]
pub struct Row<T> {
    pub value: T,
    pub span: Range<usize>,
}

/// The rows of a deck that bear on BCs.
#[derive(Clone, Debug, Default)]
pub struct Deck {
    pub grid_file: Row<String>,
    pub keywords: Vec<Keyword>,
    /// Where the line that closes the keywords starts, if there is one.
    pub keywords_end: Option<usize>,
    pub title_start: usize,
    pub flow: Row<Flow>,
    /// Whether the grid moves or deforms in time.
    pub is_moving: bool,
    pub control: Row<Control>,
    pub grids: Vec<Grid>,
    /// NBLI.
    pub pair_count: Range<usize>,
    pub pairs: Vec<[Row<PairSide>; 2]>,
    /// The lines of each of the two 1-1 tables.
    pub pair_tables: [Range<usize>; 2],
    /// NINTER, without its sign.
    pub patch_count: Row<u64>,
}

impl Deck {
    /// Whether the deck announces a file of patched interfaces.
    pub fn is_patched(&self) -> bool {
        self.patch_count.value != 0
    }

    /// The last line that sets a keyword, which is the one that counts.
    pub fn keyword_line(&self, name: &str) -> Option<&Keyword> {
        self.keywords.iter().rev().find(|keyword| keyword.name == name)
    }

    pub fn keyword(&self, name: &str) -> Option<f64> {
        self.keyword_line(name).map(|keyword| keyword.value)
    }

    pub fn is_set(&self, keyword: &str) -> bool {
        self.keyword(keyword).is_some_and(|value| value != 0.0)
    }

    /// Whether the solver fills that side of a grid from the grid that it is embedded in, whatever its code.
    pub fn is_embedded(&self, grid: &Grid, side: Side) -> bool {
        let parent = grid.parent.as_ref().filter(|_| grid.options.value.embedded != 0);
        parent.is_some_and(|(parent, range)| {
            let size = self.grids.get(*parent).map_or([0; 3], |parent| parent.size);
            match side.high {
                true => range.end[side.axis] != size[side.axis],
                false => range.begin[side.axis] != 1,
            }
        })
    }
}

#[derive(Clone, Debug)]
pub struct Keyword {
    pub name: String,
    pub value: f64,
    /// The line, without its end.
    pub span: Range<usize>,
}

/// The free stream's row, as written.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Flow {
    pub mach: f64,
    pub alpha: f64,
    pub beta: f64,
    /// Per grid unit, in millions.
    pub reue: f64,
    /// In degrees Rankine.
    pub tinf: f64,
    pub ialph: i64,
    pub ihstry: i64,
}

/// The row that starts with NGRID.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Control {
    /// Negative for a Plot3D grid.
    pub ngrid: i64,
    /// NPLOT3D, NPRINT, NWREST and ICHK.
    pub output: [i64; 4],
    pub i2d: i64,
    /// NTSTEP and ITA.
    pub time: [i64; 2],
}

/// A grid's row that starts with NCG.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Options {
    pub coarse_levels: i64,
    pub embedded: i64,
    pub advance: i64,
    pub forces: i64,
    /// IVISC in each direction: the model, negative for a wall function.
    pub viscous: [i64; 3],
}

/// A grid's row of segment counts.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Counts {
    pub segments: [i64; 6],
    pub overset: i64,
}

#[derive(Clone, Debug, Default)]
pub struct Grid {
    pub options: Row<Options>,
    pub size: [i64; 3],
    /// The position of the grid that it would be embedded in, and its place there.
    pub parent: Option<(usize, IndexRange)>,
    pub counts: Row<Counts>,
    /// In the order of `Side::all`.
    pub faces: Vec<Face>,
}

#[derive(Clone, Debug)]
pub struct Face {
    pub side: Side,
    pub segments: Vec<Segment>,
    /// The lines of all its segments.
    pub lines: Range<usize>,
}

#[derive(Clone, Debug)]
pub struct Segment {
    /// Negative to leave a wall out of the force totals.
    pub number: i64,
    pub code: i64,
    pub patch: Patch,
    pub data: Data,
    /// Its own row.
    pub row: Range<usize>,
    /// Its lines, those of its data too.
    pub lines: Range<usize>,
}

#[derive(Clone, Debug)]
pub enum Data {
    Inline(Row<Vec<f64>>),
    File { name: Row<String>, count: usize },
}

/// One side of a 1-1 interface.
#[derive(Clone, Debug, PartialEq)]
pub struct PairSide {
    /// The grid's position, from 0.
    pub grid: usize,
    /// Not sorted: begin meets the other side's begin.
    pub range: IndexRange,
    pub patch: Patch,
    /// ISVA1 and ISVA2, from 0.
    pub varying: [usize; 2],
}

/// A face's name in the deck.
pub fn face_name(side: Side) -> String {
    format!("{}{}", letter(side.axis), if side.high { "DIM" } else { "0" })
}

pub fn letter(axis: usize) -> char {
    ['I', 'J', 'K'][axis % 3]
}

/// The two directions within a side, in the order of a segment's row.
pub fn directions(side: Side) -> [usize; 2] {
    [usize::from(side.axis == 0), if side.axis == 2 { 1 } else { 2 }]
}
