//! An unstructured grid in memory, as the SU2 and UGRID readers build it.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use boco_format::{Chunk, Coordinates, Elements, Error, Grid, Result};
use boco_model::{
    Base, Bc, BcType, Case, ElementType, GridLocation, IndexRange, Section, Shape, Zone, ZoneId,
};

use super::numbers::BATCH;
use crate::cell::{self, Kind, Vertex};
use crate::vector;

/// The faces of one named boundary, in file order.
#[derive(Default)]
pub(super) struct Marker {
    pub name: String,
    pub tag: Option<i32>,
    pub types: Vec<ElementType>,
    pub vertices: Vec<Vertex>,
}

/// One zone. Its reader has checked every vertex number.
#[derive(Default)]
pub(super) struct Part {
    pub coordinates: Coordinates,
    pub cells: BTreeMap<ElementType, Vec<Vertex>>,
    pub markers: Vec<Marker>,
}

impl Part {
    /// Published meshes have cells of either handedness.
    fn orient_cells(&mut self) {
        let point = |vertex: Vertex| self.coordinates.point(vertex as usize).unwrap_or_default();
        for (element_type, vertices) in &mut self.cells {
            let Some((kind, nodes)) = Kind::of(*element_type).zip(element_type.nodes()) else { continue };
            vertices
                .chunks_exact_mut(nodes)
                .for_each(|row| cell::orient(kind, row, &point, vector::along(2)));
        }
    }

    fn outline(&self, name: String, location: GridLocation) -> Zone {
        let mut zone = Zone::new(name, Shape::Unknown);
        let mut last = 0;
        let mut section = |name: &str, element_type, count: usize| {
            last += count as i64;
            Section::new(name, element_type, last + 1 - count as i64, last)
        };
        let taken: HashSet<&str> = self.markers.iter().map(|marker| marker.name.as_str()).collect();
        for (&element_type, vertices) in &self.cells {
            let mut name = format!("Cells_{element_type}");
            while taken.contains(name.as_str()) {
                name.push('_');
            }
            zone.sections.push(section(
                &name,
                element_type,
                vertices.len() / element_type.nodes().unwrap_or(1),
            ));
        }
        let in_cells = zone.sections.len();
        for marker in &self.markers {
            let section = section(&marker.name, marker.element_type(), marker.types.len());
            let mut bc =
                Bc::new(&marker.name, BcType::Null, IndexRange::new([section.first], [section.last]));
            (bc.location, bc.ordinal) = (Some(location), marker.tag);
            zone.bcs.push(bc);
            zone.sections.push(section);
        }
        let cells = if in_cells == 0 { last } else { zone.sections[in_cells - 1].last };
        zone.shape = Shape::Unstructured { vertices: self.coordinates.count() as i64, cells };
        zone
    }
}

impl Marker {
    fn element_type(&self) -> ElementType {
        let first = self.types.first().copied();
        first.filter(|first| self.types.iter().all(|other| other == first)).unwrap_or(ElementType::MIXED)
    }

    fn elements(&self) -> Elements {
        if self.element_type() != ElementType::MIXED {
            return Elements::fixed(self.element_type(), numbered(&self.vertices));
        }
        let (mut connectivity, mut offsets, mut vertices) = (Vec::new(), vec![0], self.vertices.iter());
        for element_type in &self.types {
            connectivity.push(element_type.code().into());
            let row = vertices.by_ref().take(element_type.nodes().unwrap_or(0));
            connectivity.extend(row.map(|&vertex| i64::from(vertex) + 1));
            offsets.push(connectivity.len() as u64);
        }
        Elements::with_offsets(ElementType::MIXED, connectivity, offsets)
    }
}

fn numbered(vertices: &[Vertex]) -> Vec<i64> {
    vertices.iter().map(|&vertex| i64::from(vertex) + 1).collect()
}

pub(super) struct Unstructured {
    path: PathBuf,
    parts: Vec<Part>,
    dimension: u8,
    pub outline: Case,
    pub is_single_precision: bool,
}

impl Unstructured {
    /// In a grid without cells, the boundary faces are the cells of a surface.
    pub(super) fn new(path: &Path, dimension: u8, mut parts: Vec<Part>) -> Self {
        for part in &mut parts {
            part.cells.retain(|_, vertices| !vertices.is_empty());
            part.markers.retain(|marker| !marker.types.is_empty());
            part.orient_cells();
        }
        let (cell_dimension, location) = match parts.iter().all(|part| part.cells.is_empty()) {
            true => (dimension - 1, GridLocation::CellCenter),
            false => (dimension, GridLocation::of_boundary(dimension)),
        };
        let mut base = Base::new(Base::DEFAULT_NAME, cell_dimension, dimension);
        let zones = parts.iter().enumerate();
        base.zones
            .extend(zones.map(|(at, part)| part.outline(Zone::default_name(at, parts.len()), location)));
        Self { path: path.into(), parts, dimension, outline: Case::new(base), is_single_precision: false }
    }

    fn part(&self, zone: ZoneId) -> Result<&Part> {
        let part = self.parts.get(zone.zone).filter(|_| zone.base == 0);
        part.ok_or_else(|| Error::new(format!("the grid has no zone {}", zone.zone + 1)).in_file(&self.path))
    }
}

impl Grid for Unstructured {
    fn path(&self) -> &Path {
        &self.path
    }

    fn outline(&self) -> &Case {
        &self.outline
    }

    fn stream(&self, zone: ZoneId, sink: &mut dyn FnMut(Chunk) -> Result<()>) -> Result<()> {
        for (axis, array) in self.part(zone)?.coordinates.0.iter().enumerate().take(self.dimension.into()) {
            for (at, values) in array.chunks(BATCH).enumerate() {
                sink(Chunk::Coordinate { axis, start: (at * BATCH) as u64, values })?;
            }
        }
        Ok(())
    }

    fn elements(&self, zone: ZoneId, section: usize) -> Result<Elements> {
        let part = self.part(zone)?;
        let elements = match part.cells.iter().nth(section) {
            Some((&element_type, vertices)) => Some(Elements::fixed(element_type, numbered(vertices))),
            None => part.markers.get(section - part.cells.len()).map(Marker::elements),
        };
        elements
            .ok_or_else(|| Error::new(format!("the grid has no section {}", section + 1)).in_file(&self.path))
    }

    fn is_single_precision(&self) -> bool {
        self.is_single_precision
    }
}
