//! From a case to a deck, by editing the template, the deck that the case came from, or a minimal one.

mod additions;
mod choice;
mod files;
mod markers;
mod mesh;
mod naming;
mod pairs;
mod setup;
mod template;
mod values;

use std::borrow::Cow;
use std::path::Path;

use boco_format::{Error, Export, Result};
use boco_mesh::Geometry;
use boco_model::{Base, Case, Reference, boundaries};

pub use choice::support;

use crate::NAME;
use crate::deck::Deck;
use crate::frames::Frames;
use crate::freestream::Freestream;
use crate::marker::Keyword;
use crate::statements::Setting;
use files::Changes;
use mesh::Target;
use values::Ratios;

/// Where the deck that is edited comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Origin {
    Template,
    Record,
    Minimal,
}

/// What every marker is written against.
struct Job<'a> {
    deck: &'a Deck,
    /// The free stream of the deck before it is edited.
    freestream: &'a Freestream,
    /// For a nondimensional case in a template.
    ratios: Option<Ratios>,
    geometry: Option<Geometry>,
    /// From grid units to those of SU2's mesh.
    scale: f64,
}

fn main_base(case: &Case) -> Result<&Base> {
    let with_bcs = case.bases.iter().find(|base| base.zones.iter().any(|zone| !zone.bcs.is_empty()));
    with_bcs.or(case.bases.first()).ok_or_else(|| Error::new("the case is empty"))
}

pub fn export(case: &Case, export: &mut Export) -> Result<()> {
    let given = given_deck(main_base(case)?, export)?;
    let target = Target::find(case, given.as_ref().map(|(deck, _)| deck), export)?;
    let mut case = Cow::Borrowed(target.case().unwrap_or(case));
    let facts = target.facts(main_base(&case)?);
    if case.bases.len() > 1 {
        export.report.loss("SU2 has one free stream, so only that of one base is carried");
    }

    let (mut deck, origin) = match given {
        Some(given) => given,
        None => (setup::minimal(&case, main_base(&case)?, &facts, export)?, Origin::Minimal),
    };
    deck.set_planar(facts.dimension == Some(2));
    let (lead, mut changes) = (deck.lead(), Changes::new(&deck));
    let (config, dialect) = (&deck.parts[lead].config, &deck.parts[lead].dialect);
    let freestream = Freestream::of(config, dialect, &facts)?;
    let ratios =
        (origin == Origin::Template).then(|| template::adopt(case.to_mut(), &freestream, export)).flatten();
    let base = main_base(&case)?;
    let reference = Reference::of_base(base);
    if origin == Origin::Record && !freestream.differences(&reference).is_empty() {
        changes.set(lead, setup::freestream(&case, base, dialect, facts.offsets_under(config), export));
    }
    let frames = Frames::of_base(base, export).changes_from(&Frames::of_config(config, dialect)?, dialect);
    match origin {
        Origin::Template if !frames.is_empty() && (base.gravity.is_some() || base.rotating.is_some()) => {
            export.report.loss("the template's gravity and rotating frame stay, and differ from the case's");
        }
        Origin::Minimal => changes.set(lead, frames),
        Origin::Record if !deck.has_zone_files() => changes.set(lead, frames),
        _ => {}
    }

    let scale = target.scale(&reference, dialect, export)?;
    let geometry = export.grid.clone().filter(|grid| grid.has_coordinates()).map(Geometry::new);
    let job = Job { deck: &deck, freestream: &freestream, ratios, geometry, scale };
    let named = boundaries(&case);
    let names = naming::names(&case, &named, &target, &job, export)?;
    let mut plan = markers::plan(&named, &names, &job, export)?;
    pairs::plan(&case, &named.pairs, &names, &job, &mut plan, export)?;
    export.check_needs()?;

    if origin == Origin::Minimal {
        let is_wall = |keyword| {
            matches!(
                keyword,
                Keyword::Euler | Keyword::HeatFlux | Keyword::Isothermal | Keyword::HeatTransfer
            )
        };
        let walls =
            || plan.markers.iter().filter(|named| is_wall(named.marker.bc.keyword)).map(|named| &named.name);
        changes.set_last(["MARKER_MONITORING", "MARKER_PLOTTING"].map(|name| Setting::list(name, walls())));
    }
    template::merge(&deck, &plan, names.of_mesh.as_ref(), &mut changes, &mut export.report)?;
    files::write_profiles(&deck, &plan, origin, &mut changes, export)?;
    target.name_in(&deck, origin, scale, &names, &mut changes, export)?;
    changes.write(&deck, origin, export)
}

fn given_deck(base: &Base, export: &mut Export) -> Result<Option<(Deck, Origin)>> {
    if let Some(path) = export.template.clone() {
        let folder = path.parent().unwrap_or(Path::new(""));
        let deck = Deck::read(export.read(&path)?, |file| export.read(&folder.join(file)))?;
        return Ok(Some((deck, Origin::Template)));
    }
    match base.extras.native(NAME).map(Deck::of_record) {
        Some(Ok(deck)) => Ok(Some((deck, Origin::Record))),
        Some(Err(error)) => {
            export.report.warn(format!("the base's Native#su2 record is not used: {}", error.message()));
            Ok(None)
        }
        None => Ok(None),
    }
}
