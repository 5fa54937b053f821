//! Periodic pairs.

use boco_format::{Error, Export, Result};
use boco_mesh::Surface;
use boco_model::{Case, InterfaceKind, Motion, PeriodicPair};

use super::Job;
use super::markers::Plan;
use super::naming::Names;
use crate::NAME;
use crate::mapping;
use crate::marker::{Entry, Keyword, Marker};

pub fn plan(
    case: &Case,
    pairs: &[PeriodicPair],
    names: &Names,
    job: &Job,
    plan: &mut Plan,
    export: &mut Export,
) -> Result<()> {
    for pair in pairs {
        let [first, second] = &pair.names;
        let label = format!("`{first}` and `{second}`");
        let motion = pair.motion.map_or_else(|| measured(case, pair, job), |motion| Ok(Some(motion)))?;
        let is_matching = matches!(pair.kind, InterfaceKind::OneToOne | InterfaceKind::Abutting1to1);
        let markers = match (names.of(first), names.of(second)) {
            ([first], [second]) => [first.marker.clone(), second.marker.clone()],
            _ => {
                let error = Error::new(format!(
                    "SU2 joins one section to one other, and {label} are not one section each"
                ));
                return Err(error.with_help("--write-mesh writes a mesh with one marker for each"));
            }
        };
        let Some(motion) = motion.filter(|motion| *motion != Motion::default()) else {
            let cure = if is_matching && motion.is_none() {
                "its motion is not stated: give the mesh with --mesh"
            } else {
                "it is not periodic"
            };
            export.report.loss(format!("the interface between {label} is not carried, since {cure}"));
            continue;
        };
        if !is_matching {
            export.report.loss(format!(
                "SU2 needs matching points on the periodic {label}, and the case does not say that they match"
            ));
        }
        let scaled = |vector: [f64; 3]| vector.map(|x| x * job.scale);
        let motion =
            Motion { center: scaled(motion.center), translation: scaled(motion.translation), ..motion };

        // CGNS keeps a motion in single precision, so the deck's own numbers are better while they are true.
        let records =
            case.bases.iter().flat_map(|base| &base.families).filter(|family| family.name == *first);
        let records: Vec<Marker> =
            records.filter_map(|family| Marker::parse(family.extras.native(NAME)?)).collect();
        let of_template =
            job.deck.parts.iter().flat_map(|part| &part.markers).filter(|named| named.name == markers[0]);
        let mut known = of_template.map(|named| &named.marker).chain(&records).map(|marker| &marker.bc);
        let kept = known.find_map(|entry| {
            (entry.keyword == Keyword::Periodic).then(|| restated(entry, &motion, &markers)).flatten()
        });
        let entry = kept.unwrap_or_else(|| {
            let numbers = [motion.center, motion.angle.map(f64::to_degrees), motion.translation].concat();
            Entry { keyword: Keyword::Periodic, words: markers.to_vec(), numbers }
        });
        plan.markers.extend(markers.map(|name| Marker::new(entry.clone()).named(name)));
    }
    let is_loose = |kind| matches!(kind, InterfaceKind::Abutting | InterfaceKind::Overset);
    let interfaces = case.zones().flat_map(|(_, zone)| &zone.interfaces);
    let loose = interfaces
        .filter(|found| is_loose(found.kind) && found.periodic.is_none() && found.family.is_none())
        .count();
    if loose > 0 {
        export.report.loss(format!("{loose} patched or overset interface(s) are not carried"));
    }
    Ok(())
}

/// The entry with those markers, if it has that motion in either direction.
fn restated(entry: &Entry, motion: &Motion, [first, second]: &[String; 2]) -> Option<Entry> {
    let own = mapping::motion(entry);
    let back = Motion { angle: own.angle.map(|x| -x), translation: own.translation.map(|x| -x), ..own };
    let words = match entry.words.first() {
        Some(word) if word == second && back.is_like(motion) => [second, first],
        _ if own.is_like(motion) => [first, second],
        _ => return None,
    };
    Some(Entry { words: words.map(String::clone).to_vec(), ..entry.clone() })
}

/// The motion between the two sides on the mesh.
fn measured(case: &Case, pair: &PeriodicPair, job: &Job) -> Result<Option<Motion>> {
    let Some(geometry) = job.geometry.as_ref().filter(|_| pair.sides.iter().all(|side| !side.is_empty()))
    else {
        return Ok(None);
    };
    let surface = |side: usize| {
        let found = pair.sides[side]
            .iter()
            .filter_map(|id| Some((id.zone, case.zone(id.zone)?.interfaces.get(id.interface)?)));
        found
            .map(|(zone, interface)| geometry.of_interface(zone, interface))
            .collect::<Result<Vec<_>>>()
            .map(Surface::joined)
    };
    Ok(surface(0)?.motion_to(&surface(1)?))
}
