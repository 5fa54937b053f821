//! From a deck to a case: a family for each marker, put on the mesh's sections.

mod local;
mod place;
mod remarks;

use std::collections::HashSet;
use std::path::PathBuf;
use std::rc::Rc;

use boco_format::{Binding, Error, Grid, GridHint, Import, Result};
use boco_model::{
    Base, Case, Family, FamilyInterface, InterfaceKind, LengthUnit, Periodic, Qualifiers, Units,
};

use crate::NAME;
use crate::deck::{Deck, Part};
use crate::dialect::Dialect;
use crate::frames::Frames;
use crate::freestream::{Freestream, MeshFacts};
use crate::joined::Joined;
use crate::mapping::{self, Meaning};
use crate::marker::{Keyword, Marker, Named};
use crate::syntax::Config;

pub fn import(import: &mut Import) -> Result<Case> {
    let source = import.source()?;
    let mut deck = Deck::read(source, |file| import.read(&import.beside(file)))?;
    if deck.main.statements.is_empty() {
        return Err(Error::new("there is no statement of an SU2 configuration"));
    }
    let grid = find_grid(&deck, import)?;
    import.binding = Binding::Tolerant;
    let mesh_base = grid.as_ref().and_then(|grid| grid.outline().bases.first());
    let facts = mesh_base.map(MeshFacts::of).unwrap_or_default();
    deck.set_planar(facts.dimension == Some(2));

    let dimensions = mesh_base.map_or((3, 3), |base| (base.cell_dimension, base.physical_dimension));
    let mut base = Base::new(Base::DEFAULT_NAME, dimensions.0, dimensions.1);
    let lead = &deck.parts[deck.lead()];
    let freestream = Freestream::of(&lead.config, &lead.dialect, &facts)?;
    base.reference = freestream.state();
    [base.gravity, base.rotating] = Frames::of_config(&lead.config, &lead.dialect)?.groups(dimensions.1);
    if deck.has_zone_files() {
        base.rotating = None;
    }
    remarks::warn(&deck, &freestream, &mut import.report);
    base.extras.set_native(NAME, &deck.record(), &remarks::caveats(&deck));

    let profiles = local::read(&mut deck, grid.is_some(), import)?;
    if let Some(grid) = &grid {
        base.zones = place::zones(&deck, grid.as_ref(), &profiles, &mut import.report)?;
    }
    let mut known = HashSet::new();
    for part in deck.fluid_first().into_iter().map(|at| &deck.parts[at]) {
        for (named, member) in part.markers.iter().filter(|named| !named.is_shadowed).zip(&part.members) {
            if known.insert(&member.family) {
                base.families.push(family(&member.family, named, part, dimensions.1));
            }
        }
    }
    state_units(&mut base, &deck.parts[deck.lead()].dialect);
    Ok(Case::new(base))
}

/// The file of that name beside the configuration. The name may leave out its extension.
fn completed(import: &Import, name: &str, extension: &str) -> PathBuf {
    let (stated, whole) = (import.beside(name), import.beside(format!("{name}.{extension}")));
    if !stated.is_file() && whole.is_file() { whole } else { stated }
}

fn find_grid(deck: &Deck, import: &mut Import) -> Result<Option<Rc<dyn Grid>>> {
    let path = |config: &Config| {
        let name = config.words("MESH_FILENAME").first().copied().unwrap_or("mesh.su2");
        completed(import, name, &config.choice("MESH_FORMAT", "SU2").to_ascii_lowercase())
    };
    if deck.has_zone_files() && deck.main.choice("MULTIZONE_MESH", "YES") == "NO" && import.mesh().is_none() {
        let paths: Vec<_> = deck.parts.iter().map(|part| path(&part.config)).collect();
        let mut named = Vec::new();
        for (part, path) in deck.parts.iter().zip(&paths) {
            let Some(grid) = import.open_grid(path)? else { return Ok(None) };
            named.push((part.stem(), grid));
        }
        let grid: Rc<dyn Grid> = Rc::new(Joined::new(import.path(), named)?);
        import.own_grid(grid.clone());
        return Ok(Some(grid));
    }
    let mut hint = GridHint::default();
    if !matches!(deck.main.choice("MESH_FORMAT", "SU2").as_str(), "RECTANGLE" | "BOX") {
        hint.named.push(path(&deck.main));
    }
    Ok(import.find_grid(&hint)?.filter(|grid| grid.has_coordinates()))
}

fn family(name: &str, named: &Named, part: &Part, dimension: u8) -> Family {
    let mut family = Family::new(name);
    let Marker { bc, .. } = &named.marker;
    if let (Keyword::Periodic, [first, second]) = (bc.keyword, &bc.words[..]) {
        let periodic = Periodic::new(&mapping::motion(bc), dimension);
        let (donor, periodic) =
            if *first == named.name { (second, periodic) } else { (first, periodic.reversed()) };
        let donor =
            part.members.iter().find(|member| member.marker == *donor).map_or(donor, |member| &member.family);
        family.interface = Some(FamilyInterface::new(donor, InterfaceKind::Abutting1to1, Some(periodic)));
        family.extras.set_native(NAME, &named.marker.to_string(), &[]);
        return family;
    }
    let Meaning { condition, property, caveats } = mapping::meaning(&named.marker, &part.dialect);
    family.condition = Some(condition);
    family.property = property;
    family.extras.set_native(NAME, &named.marker.to_string(), &caveats);
    family
}

/// All values are in SI units. A US deck's mesh is in inches, which its base must say.
fn state_units(base: &mut Base, dialect: &Dialect) {
    base.qualifiers = Qualifiers::SI;
    if dialect.is_us {
        let mut units = Units::SI;
        units.length = LengthUnit::Inch;
        base.qualifiers = Qualifiers::dimensional(units);
        base.reference.iter_mut().for_each(|state| state.qualifiers = Qualifiers::SI);
        base.for_each_data_set(&mut |set, _| set.qualifiers = Qualifiers::SI);
    }
}
