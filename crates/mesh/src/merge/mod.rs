//! One unstructured mesh from all the zones of a case, for a solver that goes by boundary names.
//!
//! The zones get common vertex numbers (`zones`), interfaces and singular faces join vertices (`weld`), and
//! the cells and boundary faces are collected (`draft`). A 2-D mesh then takes the target's form (`planar`),
//! periodic faces are paired (`periodic`), and the case is restated on the result (`outline`).

mod account;
mod donors;
mod draft;
mod faces;
mod nearest;
mod outline;
mod periodic;
mod planar;
mod wedge;
mod weld;
mod zones;

use std::collections::HashMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use boco_format::{Chunk, Elements, Export, Fidelity, Grid, Report, Result};
use boco_model::{
    Base, BcType, Boundaries, Boundary, Case, ElementType, PointSet, ZoneId, boundaries, resolve,
};

pub use donors::with_donors;
pub use faces::FaceList;

use crate::cell::Vertex;
use crate::geometry::{Claims, Geometry};
use crate::prepare::{self, refusal};
use crate::rows::{Cells, Rows};
use crate::turn::{self, Turn};
use crate::vector::{self, Vector};
use draft::{Draft, Origin};
use outline::{Outline, Outliner};
use periodic::Matching;
use planar::Planar;
use weld::Welds;
use zones::Zones;

/// The file that a mesh is meant for, which decides its cell shapes and the form of a 2-D case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MeshKind {
    /// SU2: a 2-D mesh is flat, in the x-y plane.
    Su2,
    /// FUN3D: a 2-D mesh is one cell thick along y, with a boundary for each side plane.
    Ugrid,
    /// OpenFOAM: a 2-D mesh is one cell thick along z. Cells may be polyhedra.
    PolyMesh,
}

impl MeshKind {
    fn normal(self) -> usize {
        if self == Self::Ugrid { 1 } else { 2 }
    }
}

/// The faces of one named boundary, or of one side of a periodic pair.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MeshPatch {
    /// The name that [`boundaries`] gives it in [`Mesh::case`].
    pub name: String,
    /// Whether it lies on the side planes of a 2-D mesh that is one cell thick.
    pub is_side: bool,
    /// The number of its faces. They are in the order of the boundary's members.
    pub face_count: usize,
    /// If it has both side planes of a wedge, for OpenFOAM: how many faces lie on the first. These then come
    /// before the others.
    pub first_plane: Option<usize>,
    runs: Vec<Range<usize>>,
}

/// A conforming unstructured mesh in grid units, with the case that goes with it.
///
/// As a [`Grid`] it has its points and its boundary faces, which is what [`Geometry`] needs.
pub struct Mesh {
    pub(crate) dimension: u8,
    pub(crate) points: Vec<Vector>,
    pub(crate) cells: Cells,
    faces: Rows,
    patches: Vec<MeshPatch>,
    case: Case,
    path: PathBuf,
    length_unit: Option<f64>,
}

impl Mesh {
    /// Merges the zones of a case on the export's grid, and makes the result that export's grid.
    ///
    /// The exporter goes on with [`Self::case`]. BCs that have no faces there, such as a singular axis, are
    /// in the report already. Overset, patched and high-order grids are refused, as is a face without a BC.
    pub fn merge(case: &Case, export: &mut Export, kind: MeshKind) -> Result<Rc<Self>> {
        let (grid, position) = prepare::source(case, export)?;
        prepare::refuse_overset(case, position)?;
        prepare::refuse_patched(case, position)?;
        let report = &mut export.report;
        let source = only_base(case, position, report);
        let depth = turn::unit_depth(&source.bases[0], &*grid);
        let zones = Zones::load(&source.bases[0], position, &Geometry::new(grid.clone()))?;
        for (zone, loaded) in zones.base.zones.iter().zip(&zones.loaded) {
            prepare::report_folded(&zone.name, loaded, report);
        }
        let (draft, Outline { mut base, faces, is_side }, planar) =
            join(&source, &zones, kind, depth, report)?;
        drop(zones);
        if let Some(planar) = planar {
            follow(&mut base, planar, kind, depth, report);
        }
        let case = Case::new(base);
        let Draft { dimension, points, cells, .. } = draft;
        let (patches, path, length_unit) = (patches(&case, &is_side), grid.path().into(), grid.length_unit());
        let mut mesh = Self { dimension, points, cells, faces, patches, case, path, length_unit };
        match kind {
            MeshKind::PolyMesh => mesh.part_wedges(report),
            _ => mesh.refuse_polyhedra()?,
        }
        let mesh = Rc::new(mesh);
        export.grid = Some(mesh.clone());
        Ok(mesh)
    }

    /// The case on this mesh: one unstructured zone, with its vectors turned as the points were.
    pub fn case(&self) -> &Case {
        &self.case
    }

    /// The points, in grid units.
    pub fn points(&self) -> &[[f64; 3]] {
        &self.points
    }

    /// The number of cells.
    pub fn cell_count(&self) -> usize {
        self.cells.len()
    }

    /// The boundaries that have faces, in the order of [`boundaries`], then the sides of the periodic pairs.
    /// The faces of two such sides match one for one, from their first corners.
    pub fn patches(&self) -> &[MeshPatch] {
        &self.patches
    }

    /// A patch's faces, with outward normals.
    pub(crate) fn faces_of<'a>(&'a self, patch: &'a MeshPatch) -> impl Iterator<Item = &'a [Vertex]> {
        patch.runs.iter().cloned().flatten().map(|at| self.faces.get(at))
    }

    pub(crate) fn refuse_polyhedra(&self) -> Result<()> {
        let mut odd = self.cells.iter().filter(|cell| cell.kind.element_type().is_none());
        let Some(first) = odd.next() else { return Ok(()) };
        let mut corners = Vec::new();
        first.for_each_vertex(|vertex| corners.push(self.points[vertex as usize]));
        let (count, near) = (1 + odd.count(), vector::shown(vector::mean(corners)));
        let what = if self.dimension == 2 { "polygons" } else { "polyhedra" };
        let found = format!("{count} of the cells have no standard shape, the first at {near}");
        Err(refusal(&format!("{what} for this solver"), &found)
            .with_help("OpenFOAM takes cells of any shape"))
    }
}

/// A case of the one base that is written.
fn only_base(case: &Case, position: usize, report: &mut Report) -> Case {
    let mut base = case.bases[position].clone();
    for bc in resolve(case).iter().filter(|bc| bc.zone.is_some_and(|(id, _)| id.base != position)) {
        report.bc(bc.label(), Fidelity::Dropped, vec!["its base is not written".to_owned()]);
    }
    let others = case.bases.iter().enumerate().filter(|&(at, _)| at != position).map(|(_, other)| other);
    for other in others.filter(|other| !other.zones.is_empty()) {
        report.loss(format!("the mesh holds one base, so `{}` is not written", other.name));
    }
    // A family of another base comes along under the path that names it.
    for path in case.bases[position].zones.iter().flat_map(|zone| &zone.bcs).flat_map(|bc| &bc.family) {
        let found = path.contains('/').then(|| case.family(&case.bases[position], path)).flatten();
        let foreign = found.filter(|(owner, _)| owner.name != base.name);
        if let Some((owner, family)) =
            foreign.filter(|_| base.families.iter().all(|known| known.name != *path))
        {
            let mut family = family.clone();
            family.name = path.clone();
            let sets = family.condition.iter_mut().flat_map(|condition| &mut condition.data_sets);
            sets.for_each(|set| set.qualifiers = set.qualifiers.within(owner.qualifiers));
            base.families.push(family);
        }
    }
    periodic::add_mirrors(&mut base);
    Case::new(base)
}

fn join(
    source: &Case,
    zones: &Zones,
    kind: MeshKind,
    depth: f64,
    report: &mut Report,
) -> Result<(Draft, Outline, Option<Planar>)> {
    let (bcs, named) = (resolve(source), boundaries(source));
    let boundary_of = boundary_of(&named, zones.base);
    let mut paired = HashMap::new();
    for (pair, found) in named.pairs.iter().enumerate() {
        for (side, ids) in found.sides.iter().enumerate() {
            paired.extend(ids.iter().map(|id| ((id.zone.zone, id.interface), Origin::Pair { pair, side })));
        }
    }
    let claims: Vec<Claims> =
        zones.loaded.iter().zip(&zones.base.zones).map(|(loaded, zone)| Claims::new(loaded, zone)).collect();
    account::check_claims(zones, &claims, &bcs, report)?;
    let matchings = named.pairs.iter().map(|pair| {
        pair.sides.iter().any(|side| !side.is_empty()).then(|| Matching::new(zones, pair, report)).transpose()
    });
    let matchings: Vec<Option<Matching>> = matchings.collect::<Result<_>>()?;

    let welds = Welds::new(zones, &paired.keys().copied().collect(), &bcs)?;
    let mut draft = Draft::new(zones, welds.into_lowest());
    draft.add_faces(zones, &claims, &paired).map_err(|error| account::with_cause(error, report))?;
    account::report_left_out(zones, &claims, &draft, report);
    account::report_open_cells(&draft, report);
    let welded = account::present(&draft);

    // Only OVERFLOW's structured grids are 2-D with two layers of cells.
    let may_bound = |origin, layers| {
        let Origin::Bc { zone, bc } = origin else { return false };
        let bc_type = boundary_of[&(zone, bc)].members[0].bc_type;
        let is_structured = zones.base.zones[zone].structured_size().is_some();
        if layers == 1 {
            turn::is_side_type(bc_type)
        } else {
            is_structured && bc_type == BcType::SymmetryPlane
        }
    };
    let flat = zones.flat_axis.map(|normal| Planar { normal, layers: 0, thickness: 0.0 });
    let planar = flat.or_else(|| draft.slab(may_bound));
    // The rest of an OpenFOAM case has vectors that cannot be turned, and OpenFOAM takes any plane.
    let is_home = kind == MeshKind::PolyMesh && zones.base.extras.native("openfoam").is_some();
    let planar = planar.filter(|planar| !is_home || planar.layers != 1);
    if let Some(planar) = planar {
        draft.conform(planar, kind, depth);
    }
    for (number, (pair, matching)) in named.pairs.iter().zip(&matchings).enumerate() {
        matching.iter().try_for_each(|matching| matching.align(&mut draft, number, pair))?;
    }

    let origins = zones
        .base
        .zones
        .iter()
        .enumerate()
        .flat_map(|(zone, found)| (0..found.bcs.len()).map(move |bc| Origin::Bc { zone, bc }));
    account::record_absent(origins.zip(&bcs), &claims, &welded, &draft, report);
    let motions = matchings.iter().map(|matching| matching.as_ref().map(|found| found.motion)).collect();
    let outline = Outliner { zones, draft: &draft, named: &named, boundary_of: &boundary_of, motions, kind }
        .outline()?;
    Ok((draft, outline, planar))
}

/// The boundary of each BC, by zone and position.
fn boundary_of<'a>(named: &'a Boundaries<'a>, base: &Base) -> HashMap<(usize, usize), &'a Boundary<'a>> {
    let members =
        named.list.iter().flat_map(|boundary| boundary.members.iter().map(move |member| (member, boundary)));
    let by_address: HashMap<_, _> =
        members.filter_map(|(member, boundary)| Some((std::ptr::from_ref(member.bc?), boundary))).collect();
    let all = base
        .zones
        .iter()
        .enumerate()
        .flat_map(|(zone, found)| found.bcs.iter().enumerate().map(move |(at, bc)| ((zone, at), bc)));
    all.filter_map(|(place, bc)| Some((place, *by_address.get(&std::ptr::from_ref(bc))?))).collect()
}

/// Makes the values of a 2-D case follow its mesh, and says what was done.
fn follow(base: &mut Base, planar: Planar, kind: MeshKind, depth: f64, report: &mut Report) {
    let is_flat = kind == MeshKind::Su2;
    let turn = Turn::between(planar.normal, kind.normal());
    if turn != Turn::NONE
        || base.physical_dimension != if is_flat { 2 } else { 3 }
        || base.cell_dimension == 2 && !is_flat
    {
        turn.base(base, planar.normal, if is_flat { 2 } else { 3 }, report);
    }
    if is_flat && planar.layers > 0 {
        turn::scale_flow_rates(base, depth / planar.thickness, report);
    }
    let (from, to) = (turn::plane(planar.normal), turn::plane(kind.normal()));
    let form = if is_flat { "flat" } else { "one cell thick" };
    if from != to {
        report.note(format!("the case is 2-D: its mesh is {form}, and is turned with its vectors from the {from} plane into the {to} plane"));
    } else if planar.layers != usize::from(!is_flat) {
        report.note(format!("the case is 2-D: its mesh is {form}, in the {to} plane"));
    }
}

fn patches(case: &Case, is_side: &[bool]) -> Vec<MeshPatch> {
    let Some((_, zone)) = case.zones().next() else { return Vec::new() };
    let sides: Vec<_> =
        zone.bcs.iter().zip(is_side).filter(|(_, is_side)| **is_side).map(|(bc, _)| bc).collect();
    let patch = |name: &str, is_side, sets: &mut dyn Iterator<Item = &PointSet>| {
        let runs: Vec<_> =
            sets.flat_map(PointSet::runs).map(|(first, last)| first as usize - 1..last as usize).collect();
        MeshPatch {
            name: name.to_owned(),
            is_side,
            face_count: runs.iter().map(Range::len).sum(),
            first_plane: None,
            runs,
        }
    };
    let named = boundaries(case);
    let of_bcs = named.list.iter().map(|boundary| {
        let is_side =
            boundary.members[0].bc.is_some_and(|bc| sides.iter().any(|&side| std::ptr::eq(side, bc)));
        patch(
            &boundary.name,
            is_side,
            &mut boundary.members.iter().filter_map(|member| member.bc?.points.as_ref()),
        )
    });
    let of_pairs =
        named.pairs.iter().flat_map(|pair| pair.names.iter().zip(&pair.sides)).map(|(name, ids)| {
            patch(name, false, &mut ids.iter().map(|id| &zone.interfaces[id.interface].points))
        });
    of_bcs.chain(of_pairs).filter(|patch| patch.face_count > 0).collect()
}

impl Grid for Mesh {
    fn path(&self) -> &Path {
        &self.path
    }

    fn outline(&self) -> &Case {
        &self.case
    }

    fn stream(&self, _: ZoneId, sink: &mut dyn FnMut(Chunk) -> Result<()>) -> Result<()> {
        const BATCH: usize = 1 << 16;
        for (at, points) in self.points.chunks(BATCH).enumerate() {
            for axis in 0..self.dimension.into() {
                let values: Vec<f64> = points.iter().map(|point| point[axis]).collect();
                sink(Chunk::Coordinate { axis, start: (at * BATCH) as u64, values: &values })?;
            }
        }
        Ok(())
    }

    fn elements(&self, _: ZoneId, _: usize) -> Result<Elements> {
        let numbers = self.faces.items().iter().map(|&vertex| i64::from(vertex) + 1).collect();
        if self.dimension == 2 {
            return Ok(Elements::fixed(ElementType::BAR_2, numbers));
        }
        let ends = self.faces.iter().scan(0, |end, face| {
            *end += face.len() as u64;
            Some(*end)
        });
        Ok(Elements::with_offsets(ElementType::NGON_N, numbers, std::iter::once(0).chain(ends).collect()))
    }

    fn length_unit(&self) -> Option<f64> {
        self.length_unit
    }
}
