//! Putting markers on the sections that SU2 would put them on.

use std::collections::HashMap;

use boco_format::{Error, Grid, Report, Result};
use boco_model::{Bc, BcType, FamilyName, GridLocation, IndexRange, Zone};

use super::local::Profile;
use crate::deck::Deck;
use crate::sections::{self, Place, View};

/// The mesh's zones, each with a BC for every section that a marker names. Other families are left to be
/// matched by name, which is how a structured mesh gets them.
pub fn zones(
    deck: &Deck,
    grid: &dyn Grid,
    profiles: &[Option<Profile>],
    report: &mut Report,
) -> Result<Vec<Zone>> {
    let [base] = &grid.outline().bases[..] else { return Ok(Vec::new()) };
    if deck.has_zone_files() && deck.parts.len() != base.zones.len() {
        let message = format!(
            "CONFIG_LIST has {} files, but the mesh has {} zone(s)",
            deck.parts.len(),
            base.zones.len()
        );
        return Err(Error::new(message).in_file(grid.path()));
    }
    let mut zones = Vec::new();
    for (id, own) in grid.outline().zones() {
        let at = id.zone.min(deck.parts.len() - 1);
        let part = &deck.parts[at];
        let in_force = part.markers.iter().filter(|named| !named.is_shadowed).zip(&part.members);
        let markers: HashMap<&str, _> =
            in_force.map(|(named, member)| (named.name.as_str(), (named, member))).collect();
        let places: Vec<(&Bc, Place)> = own
            .bcs
            .iter()
            .filter_map(|bc| Some((bc, Place::new(bc.points.as_ref()?, bc.location))))
            .collect();
        let mut zone = Zone::new(&own.name, own.shape.clone());
        let mut coordinates = None;
        for view in sections::boundary(Some(grid), id, own, base.cell_dimension)? {
            let Some((named, member)) = markers.get(view.marker().as_str()) else {
                report.warn(format!("the mesh's marker `{}` has no BC in this configuration", view.marker()));
                continue;
            };
            let mut bcs = bcs_on(&view, &places, own, base.cell_dimension)?;
            bcs.iter_mut().for_each(|bc| hand_over(bc, &member.family));
            if let Some(profile) =
                profiles.get(at).and_then(Option::as_ref).filter(|profile| profile.has(&named.name))
            {
                let coordinates = match &coordinates {
                    Some(known) => known,
                    None => coordinates.insert(grid.coordinates(id)?),
                };
                bcs.iter_mut()
                    .try_for_each(|bc| profile.put_on(bc, named, part, view.vertices()?, coordinates))?;
            }
            zone.bcs.extend(bcs);
        }
        zones.push(zone);
    }
    Ok(zones)
}

/// The mesh's BCs that are this section, or else a new one.
fn bcs_on(view: &View, places: &[(&Bc, Place)], zone: &Zone, dimension: u8) -> Result<Vec<Bc>> {
    let section = view.section;
    let on_faces = |name: &str| {
        let mut bc = Bc::new(name, BcType::FamilySpecified, IndexRange::new([section.first], [section.last]));
        bc.location = Some(GridLocation::of_boundary(dimension));
        bc
    };
    let mut bcs = Vec::new();
    for (old, place) in places {
        if view.is(place)? {
            let mut bc = on_faces(&old.name);
            (bc.family, bc.additional_families) = (old.family.clone(), old.additional_families.clone());
            bcs.push(bc);
        }
    }
    if bcs.is_empty() {
        // A BC of the section's name is replaced, unless it reaches beyond the section.
        let namesake = places.iter().find(|(bc, _)| bc.name == section.name);
        let is_taken = namesake.is_some_and(|(_, place)| !place.is_of_vertices())
            || zone
                .interfaces
                .iter()
                .any(|interface| interface.name == section.name && interface.family.is_none());
        bcs.push(on_faces(&if is_taken { format!("{}_faces", section.name) } else { section.name.clone() }));
    }
    Ok(bcs)
}

/// The family that the BC was in stays as an additional one.
fn hand_over(bc: &mut Bc, family: &str) {
    let Some(old) = bc.family.replace(family.to_owned()).filter(|old| old != family) else { return };
    let is_free = |name: &String| bc.additional_families.iter().all(|other| other.name != *name);
    let name = (1..).map(|number| format!("AdditionalFamilyName{number}")).find(is_free);
    bc.additional_families.push(FamilyName::new(name.unwrap_or_default(), old));
}
