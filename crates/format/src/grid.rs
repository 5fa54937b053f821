//! A grid on disk, as converters see it. Its arrays stream from file to file, and never enter the model.

use std::path::{Path, PathBuf};

use boco_model::{Case, ElementType, ZoneId};

use crate::{Error, Result};

/// A piece of one array of a zone. An array's pieces come in order, but arrays may take turns.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Chunk<'a> {
    /// Values of one coordinate; in a structured zone the first index runs fastest.
    Coordinate {
        /// 0, 1 or 2 for x, y or z.
        axis: usize,
        /// The position of the first value in the array, from 0.
        start: u64,
        /// The values.
        values: &'a [f64],
    },
    /// Plot3D blanking flags, one for each vertex.
    Blanking {
        /// The position of the first value in the array, from 0.
        start: u64,
        /// The values.
        values: &'a [i32],
    },
}

/// The coordinates of one zone: x, y and z. Those beyond the physical dimension are zero.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Coordinates(pub [Vec<f64>; 3]);

impl Coordinates {
    /// The number of vertices.
    pub fn count(&self) -> usize {
        self.0[0].len()
    }

    /// The vertex at that position, from 0.
    pub fn point(&self, position: usize) -> Option<[f64; 3]> {
        let [x, y, z] = &self.0;
        Some([*x.get(position)?, *y.get(position)?, *z.get(position)?])
    }

    /// The vertex with those indices, from 1, in a structured zone of that size.
    pub fn at(&self, index: &[i64], size: &[i64]) -> Option<[f64; 3]> {
        let position = index.iter().zip(size).rev().try_fold(0i64, |position, (&index, &count)| {
            (1..=count).contains(&index).then(|| position.checked_mul(count)?.checked_add(index - 1))?
        })?;
        self.point(usize::try_from(position).ok()?)
    }
}

/// The connectivity of one section, with vertex numbers from 1 and nodes in CGNS order.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Elements {
    /// The section's type.
    pub element_type: ElementType,
    /// The rows, one after another. A `MIXED` row starts with its type's code; an `NFACE_n` row holds signed
    /// element numbers; no row holds a count.
    pub connectivity: Vec<i64>,
    /// Where each row starts, and where the last ends. Empty for a type with a fixed number of nodes.
    pub offsets: Vec<u64>,
}

impl Elements {
    /// Elements of one type with a fixed number of nodes.
    pub fn fixed(element_type: ElementType, connectivity: Vec<i64>) -> Self {
        Self { element_type, connectivity, offsets: Vec::new() }
    }

    /// `MIXED`, `NGON_n` or `NFACE_n` elements.
    pub fn with_offsets(element_type: ElementType, connectivity: Vec<i64>, offsets: Vec<u64>) -> Self {
        Self { element_type, connectivity, offsets }
    }

    /// The number of elements.
    pub fn count(&self) -> usize {
        self.element_type
            .nodes()
            .map_or(self.offsets.len().saturating_sub(1), |nodes| self.connectivity.len() / nodes)
    }

    /// The type and nodes of the element at that position, from 0.
    pub fn get(&self, position: usize) -> Option<(ElementType, &[i64])> {
        if let Some(nodes) = self.element_type.nodes() {
            return Some((self.element_type, self.connectivity.chunks_exact(nodes).nth(position)?));
        }
        let offset = |at| usize::try_from(*self.offsets.get(at)?).ok();
        let row = self.connectivity.get(offset(position)?..offset(position + 1)?)?;
        match self.element_type {
            ElementType::MIXED => {
                row.split_first().and_then(|(&code, nodes)| Some((ElementType::from_code(code)?, nodes)))
            }
            other => Some((other, row)),
        }
    }

    /// The type and nodes of each element.
    pub fn iter(&self) -> impl Iterator<Item = (ElementType, &[i64])> {
        (0..self.count()).map_while(|position| self.get(position))
    }
}

/// A grid file, opened lazily.
pub trait Grid {
    /// The file or folder.
    fn path(&self) -> &Path;

    /// Every file that it reads, which no output may replace.
    fn files(&self) -> Vec<PathBuf> {
        vec![self.path().to_owned()]
    }

    /// Whether it is a CGNS file, which a CGNS output copies whole.
    fn is_cgns(&self) -> bool {
        false
    }

    /// Whether it holds coordinates. A CGNS file may have zones and BCs alone, and then streaming is an error.
    fn has_coordinates(&self) -> bool {
        true
    }

    /// The grid itself, for the converter that opened it and knows its type.
    fn as_any(&self) -> Option<&dyn std::any::Any> {
        None
    }

    /// Its bases, zones and sections, with such BCs, families and interfaces as the file itself holds. A
    /// boundary that has only a name is a BC of type `Null`.
    fn outline(&self) -> &Case;

    /// Hands a zone's coordinates to `sink` in pieces of bounded size. Fastest with zones in their order.
    fn stream(&self, zone: ZoneId, sink: &mut dyn FnMut(Chunk) -> Result<()>) -> Result<()>;

    /// The connectivity of the section at that position among the zone's sections.
    fn elements(&self, zone: ZoneId, section: usize) -> Result<Elements> {
        Err(Error::new(format!("zone {} has no element section {}", zone.zone + 1, section + 1))
            .in_file(self.path()))
    }

    /// Whether the file holds its coordinates in single precision.
    fn is_single_precision(&self) -> bool {
        false
    }

    /// The length of one grid unit in metres, if the coordinate arrays state it themselves.
    fn length_unit(&self) -> Option<f64> {
        None
    }

    /// A zone's coordinates, all in memory.
    fn coordinates(&self, zone: ZoneId) -> Result<Coordinates> {
        let mut axes: [Vec<f64>; 3] = Default::default();
        self.stream(zone, &mut |chunk| {
            if let Chunk::Coordinate { axis, values, .. } = chunk {
                axes.get_mut(axis).into_iter().for_each(|array| array.extend_from_slice(values));
            }
            Ok(())
        })?;
        let count = axes[0].len();
        axes.iter_mut().for_each(|array| array.resize(count, 0.0));
        Ok(Coordinates(axes))
    }
}

/// The order of values in a structured grid file, which the file itself cannot always show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GridLayout {
    /// i fastest, then j, then k.
    Plot3d,
    /// j fastest, then k, then i, with the sizes in that order too.
    Cfl3d,
}

/// What a deck says of its grid.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct GridHint {
    /// Where the deck says that the grid is; the first that exists is used when there is no `--mesh`.
    pub named: Vec<PathBuf>,
    /// Where it may be though the deck does not say; used only if it opens and has the deck's sizes.
    pub guessed: Vec<PathBuf>,
    /// The vertex counts of the structured zones, if the deck has them.
    pub sizes: Vec<Vec<i64>>,
    /// The layout that the deck expects. It decides only between readings that all fit the file.
    pub layout: Option<GridLayout>,
}

impl GridHint {
    /// The sizes of a case's structured zones.
    pub fn of(case: &Case) -> Self {
        let sizes =
            case.zones().filter_map(|(_, zone)| zone.structured_size()).map(<[i64]>::to_vec).collect();
        Self { sizes, ..Self::default() }
    }
}
