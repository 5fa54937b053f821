//! Which BC or interface covers each boundary face of a zone.

use std::collections::BTreeMap;

use boco_format::Error;
use boco_model::{InterfaceKind, PatchError, Zone};

use super::Surface;
use super::zone::{Form, Loaded, counts_vertices};
use crate::rows;

/// A BC or an interface, by its position in its zone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Owner {
    /// One of `Zone::interfaces`.
    Interface(usize),
    /// One of `Zone::bcs`.
    Bc(usize),
}

impl Owner {
    /// Its name in that zone.
    pub fn name(self, zone: &Zone) -> &str {
        let name = match self {
            Self::Interface(at) => zone.interfaces.get(at).map(|interface| &interface.name),
            Self::Bc(at) => zone.bcs.get(at).map(|bc| &bc.name),
        };
        name.map_or("", String::as_str)
    }
}

/// Faces that two BCs or interfaces both cover.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Overlap {
    /// The one that [`Cover::owners`] gives them to.
    pub first: Owner,
    /// The other.
    pub second: Owner,
    /// Their positions in [`Cover::surface`].
    pub faces: Vec<usize>,
}

/// A zone's boundary faces, with what covers them.
///
/// Interfaces come before BCs. A list of vertices cannot say which of the faces between them it means, so
/// in an unstructured zone it takes only those that nothing else covers, the shortest list first.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cover {
    /// Every face that only one cell has.
    pub surface: Surface,
    /// What covers each of them.
    pub owners: Vec<Option<Owner>>,
    /// The faces that are covered twice.
    pub overlaps: Vec<Overlap>,
    /// Those that name faces between two cells, with the number of such faces.
    pub interior: Vec<(Owner, usize)>,
    /// Those whose points name no faces of the zone, with the reason.
    pub invalid: Vec<(Owner, Error)>,
}

/// [`Cover`] without the geometry.
pub(crate) struct Claims {
    /// For each boundary face its owner, and its position among the owner's faces.
    pub owners: Vec<Option<(Owner, usize)>>,
    /// An owner once for each face that it names again, or that has too few corners to be a cell's.
    pub void: Vec<Owner>,
    pub overlaps: Vec<Overlap>,
    pub interior: Vec<(Owner, usize)>,
    pub invalid: Vec<(Owner, Error)>,
}

impl Claims {
    pub(crate) fn new(loaded: &Loaded, zone: &Zone) -> Self {
        let abutting =
            zone.interfaces.iter().enumerate().filter(|(_, found)| found.kind != InterfaceKind::Overset);
        let mut claimants: Vec<_> = abutting
            .map(|(at, interface)| (Owner::Interface(at), Some(&interface.points), interface.location))
            .chain(
                zone.bcs.iter().enumerate().map(|(at, bc)| (Owner::Bc(at), bc.points.as_ref(), bc.location)),
            )
            .collect();
        let is_unstructured = matches!(loaded.form, Form::Unstructured(_));
        let is_loose = |location| is_unstructured && counts_vertices(location);
        claimants
            .sort_by_key(|&(_, points, location)| points.filter(|_| is_loose(location)).map(|p| p.count()));

        let skin = loaded.skin();
        let (mut owners, mut interior, mut invalid) = (vec![None; skin.faces.len()], Vec::new(), Vec::new());
        let mut overlaps: BTreeMap<(Owner, Owner), Vec<usize>> = BTreeMap::new();
        let mut void = Vec::new();
        for (owner, points, location) in claimants {
            let points = points.ok_or_else(|| Error::new(PatchError::NoPoints.to_string()));
            let faces = match points.and_then(|points| loaded.faces(points, location)) {
                Ok(faces) => faces,
                Err(error) => {
                    invalid.push((owner, error));
                    continue;
                }
            };
            let (mut inside, mut lost, mut won) = (0, Vec::new(), false);
            for (position, face) in faces.iter().enumerate() {
                match skin.find(face).map(|at| (at, owners[at])) {
                    Some((at, None)) => (owners[at], won) = (Some((owner, position)), true),
                    Some((at, Some((first, _)))) if first != owner => lost.push((first, at)),
                    None if !rows::is_collapsed(face, face.len().min(3) as u8) => {
                        inside += usize::from(is_unstructured)
                    }
                    _ => void.push(owner),
                }
            }
            if !is_loose(location) || !won {
                lost.into_iter().for_each(|(first, at)| overlaps.entry((first, owner)).or_default().push(at));
            }
            interior.extend((inside > 0).then_some((owner, inside)));
        }
        let overlaps =
            overlaps.into_iter().map(|((first, second), faces)| Overlap { first, second, faces }).collect();
        Self { owners, void, overlaps, interior, invalid }
    }

    pub(super) fn into_cover(self, surface: Surface) -> Cover {
        let Self { owners, overlaps, interior, invalid, .. } = self;
        let owners = owners.into_iter().map(|claim| claim.map(|(owner, _)| owner)).collect();
        Cover { surface, owners, overlaps, interior, invalid }
    }
}
