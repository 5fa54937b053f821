//! A zone's BCs, local data and interfaces under the indices of its block.

use std::collections::{BTreeSet, HashMap};

use boco_format::{Error, Result};
use boco_model::{Bc, GridLocation, IndexList, IndexRange, Interface, Patch, PointSet};

use super::map::IndexMap;
use crate::geometry::local::{Local, Sites};
use crate::geometry::zone::{self, Form, Loaded, counts_vertices};
use crate::lattice::{self, Index};
use crate::prepare;

fn list(points: impl IntoIterator<Item = Index>) -> PointSet {
    PointSet::List(IndexList::new(3, points.into_iter().flatten().collect()))
}

/// The vertices of some patches as one point set, and one by one in its order.
fn vertices(patches: &[Patch]) -> (PointSet, Vec<Index>) {
    if let [patch] = patches {
        return (patch.vertices.clone().into(), lattice::walk(&patch.vertices).collect());
    }
    let all: BTreeSet<Index> = patches.iter().flat_map(|patch| lattice::walk(&patch.vertices)).collect();
    (list(all.iter().copied()), all.into_iter().collect())
}

/// The faces of some patches as one point set, with its location.
fn faces(patches: &[Patch]) -> (PointSet, GridLocation) {
    let axis = patches
        .first()
        .map(|first| first.side.axis)
        .filter(|&axis| patches.iter().all(|p| p.side.axis == axis));
    let points = match patches {
        [patch] => patch.faces().into(),
        _ => list(patches.iter().flat_map(|patch| lattice::walk(&patch.faces()))),
    };
    (points, axis.map_or(GridLocation::FaceCenter, GridLocation::faces_normal_to))
}

pub(super) fn bc(old: &Bc, map: &IndexMap, loaded: &Loaded) -> Result<Bc> {
    let mut bc = old.clone();
    (bc.normal_index, bc.normal_list) = (None, None);
    let (Some(points), Form::Structured(lattice)) = (&old.points, &loaded.form) else { return Ok(bc) };
    let moved = zone::patches(&map.old_size, points, old.location).ok().and_then(|old| {
        let new = old.iter().map(|patch| map.patch(patch).ok()).collect::<Option<_>>()?;
        Some((old, Patch::merged(new)))
    });
    // What is no patch stays none, and the exporter says so.
    let Some((old_patches, patches)) = moved else {
        bc.points = Some(point_set(points, map));
        return Ok(bc);
    };
    let (at_vertices, corners) = vertices(&patches);
    let (at_faces, face_location) = faces(&patches);
    (bc.points, bc.location) = match patches.len() == 1 || counts_vertices(old.location) {
        true => (Some(at_vertices.clone()), None),
        false => (Some(at_faces.clone()), Some(face_location)),
    };
    for set in &mut bc.data_sets {
        let (own_points, own_location) = (set.points.take(), set.location.take());
        let Some(length) = prepare::local_length(set) else { continue };
        let order: Option<Vec<usize>> = match Local::new(loaded, old, own_points.as_ref(), own_location)?
            .sites(length)?
        {
            Sites::Vertices(given) => {
                let position: HashMap<_, usize> = given.into_iter().zip(0..).collect();
                (set.points, set.location) = (Some(at_vertices.clone()), Some(GridLocation::Vertex));
                corners
                    .iter()
                    .map(|&index| position.get(&lattice.vertex(map.old_vertex(index))).copied())
                    .collect()
            }
            Sites::Faces(places) => {
                let stated = points.range().map(|range| range.closed(&map.old_size));
                let old_faces = old_patches.iter().flat_map(|patch| {
                    let side = map.patch(patch).ok().map(|new| new.side);
                    lattice::lowest_corners(patch, stated.as_ref()).map(move |index| (side, index))
                });
                let position: HashMap<_, usize> = old_faces.zip(places).collect();
                (set.points, set.location) = (Some(at_faces.clone()), Some(face_location));
                let new_faces = patches
                    .iter()
                    .flat_map(|patch| lattice::walk(&patch.faces()).map(|index| (patch.side, index)));
                new_faces
                    .map(|(side, index)| position.get(&(Some(side), map.old_face(index, side.axis))).copied())
                    .collect()
            }
        };
        prepare::reorder(
            set,
            &order.ok_or_else(|| Error::new("its local data covers only a part of the BC"))?,
        )?;
    }
    Ok(bc)
}

/// A set of vertices, point for point.
fn point_set(points: &PointSet, map: &IndexMap) -> PointSet {
    match points {
        PointSet::Range(range) => map.range(range).into(),
        PointSet::List(old) => {
            list(old.points().flat_map(|point| lattice::walk(&map.range(&IndexRange::new(point, point)))))
        }
    }
}

pub(super) fn interface(interface: &mut Interface, map: &IndexMap, donor: Option<&IndexMap>) {
    if map.is_identity() && donor.is_none_or(IndexMap::is_identity) {
        return;
    }
    interface.points = point_set(&interface.points, map);
    interface.donor_points =
        interface.donor_points.as_ref().zip(donor).map(|(points, donor)| point_set(points, donor));
    if let Some(donor) =
        donor.filter(|_| interface.points.range().is_some() && interface.donor_points.is_some())
    {
        interface.transform = Some(map.transform(interface.transform.as_deref(), donor));
    }
}
