//! Giving the faces of two grids common numbers, for one mesh that is numbered or blocked in two ways.

use boco_mesh::{Face, Geometry};
use boco_model::{
    Bc, Case, DataKind, Effective, GridLocation, IndexList, PointSet, Qualifiers, ReferenceState, Shape,
    Zone, resolve,
};

use crate::Loaded;
use crate::space::{Spot, Spots, dot, extent};

/// A BC that no longer leans on its zone, with its faces. Its local data are one value for each face.
struct Loose {
    bc: Bc,
    faces: Vec<Face>,
}

/// A reference state that means the same under any parent.
fn detached(state: &ReferenceState, outer: Qualifiers) -> ReferenceState {
    let mut state = state.clone();
    state.qualifiers = state.qualifiers.within(outer);
    state
}

fn loosen(effective: &Effective, geometry: &Geometry) -> Option<Loose> {
    let ((id, zone), own) = effective.zone.zip(effective.bc)?;
    let mut bc = own.clone();
    let outer = zone.bc_qualifiers(effective.base.qualifiers);
    bc.name = effective.label();
    bc.qualifiers = own.qualifiers.within(outer);
    let above = zone.zone_bc.reference.as_ref().or(zone.reference.as_ref());
    bc.reference = bc.reference.or_else(|| above.map(|state| detached(state, outer)));
    for set in bc.data_sets.iter_mut().filter(|set| set.is_local()) {
        for datum in effective.data.iter().filter(|datum| datum.set.name == set.name) {
            let on_faces = geometry.on_faces(id, own, datum, &datum.quantity.values.reals()?).ok()?;
            let data = if datum.kind == DataKind::Dirichlet { &mut set.dirichlet } else { &mut set.neumann };
            let mut quantity = datum.quantity.clone();
            quantity.values = on_faces.into();
            data.as_mut()?.set(quantity);
        }
        (set.points, set.location) = (None, None);
    }
    Some(Loose { bc, faces: geometry.of_bc(id, own).ok()?.faces })
}

fn loosen_all(loaded: &Loaded) -> Option<Vec<Loose>> {
    let geometry = loaded.geometry().filter(|_| loaded.case.bases.len() == 1)?;
    resolve(&loaded.case).iter().filter(|bc| bc.bc.is_some()).map(|bc| loosen(bc, &geometry)).collect()
}

/// The case with those BCs in one zone. `numbers` has one for each of their faces in turn.
fn renumbered(case: &Case, all: &[Loose], numbers: Vec<usize>) -> Option<Case> {
    let mut base = case.bases.first()?.clone();
    base.reference = base.freestream().map(|(state, outer)| detached(state, outer));
    let mut numbers = numbers.into_iter().map(|number| number as i64 + 1);
    let mut zone = Zone::new("", Shape::Unstructured { vertices: 0, cells: 0 });
    for Loose { bc, faces } in all {
        let mut bc = bc.clone();
        bc.points = Some(PointSet::List(IndexList::new(1, numbers.by_ref().take(faces.len()).collect())));
        bc.location = Some(GridLocation::FaceCenter);
        // A merged mesh has no faces where a block has collapsed.
        zone.bcs.extend(faces.iter().any(|face| face.area > 0.0).then_some(bc));
    }
    base.zones = vec![zone];
    Some(Case::new(base))
}

/// Both cases on common face numbers. None unless both have grids, and nearly all the faces of one are
/// faces of the other, in whatever unit of length.
pub(super) fn on_common_faces(loaded: [&Loaded; 2]) -> Option<[Case; 2]> {
    let all = [loosen_all(loaded[0])?, loosen_all(loaded[1])?];
    let [own, other] =
        all.each_ref().map(|all| all.iter().flat_map(|loose| &loose.faces).collect::<Vec<_>>());
    let spots = Spots::new(own.iter().map(|face| face.center));
    let find = |face: &Face, scale: f64| {
        let Spot { center, reach } = Spot::of(face);
        let spot = Spot { center: center.map(|x| x * scale), reach: reach * scale };
        spots.nearest(spot, |at| dot(own[at].normal, face.normal) > 0.5)
    };
    // A face that two BCs share must have one number.
    let own_numbers: Vec<usize> =
        own.iter().enumerate().map(|(at, face)| find(face, 1.0).unwrap_or(at)).collect();
    let [a, b] =
        [&own, &other].map(|faces| extent(faces.iter().flat_map(|face| face.corners.iter().copied())));
    let found = [1.0, a / b].into_iter().find_map(|scale| {
        let found: Vec<Option<usize>> = other.iter().map(|face| find(face, scale)).collect();
        (found.iter().flatten().count() * 10 > own.len().min(other.len()) * 9).then_some(found)
    })?;
    let other_numbers =
        found.iter().enumerate().map(|(at, twin)| twin.map_or(own.len() + at, |twin| own_numbers[twin]));
    let other_case = renumbered(&loaded[1].case, &all[1], other_numbers.collect())?;
    Some([renumbered(&loaded[0].case, &all[0], own_numbers)?, other_case])
}
