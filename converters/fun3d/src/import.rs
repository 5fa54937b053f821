//! From a deck to families, and from its tags to the boundaries of a grid.

use std::collections::{HashMap, HashSet};
use std::path::Path;
use std::rc::Rc;

use boco_format::{Binding, Error, Grid, GridHint, Import, Report, Result};
use boco_mesh::Geometry;
use boco_model::{
    Base, Bc, BcProperty, BcType, BindOptions, Case, Family, FamilyInterface, InterfaceKind, Periodic,
    Qualifiers, Zone, ZoneId, bind,
};

use crate::NAME;
use crate::codes::Kind;
use crate::deck::{Deck, Patch};
use crate::files::{GRID_ENDINGS, Texts, root_name, root_of};
use crate::mapping::Mapped;

pub(crate) fn import(import: &mut Import) -> Result<Case> {
    let (main, mesh) = (import.source()?, import.mesh());
    let mut read = |path: &Path| import.uses(path).then(|| import.read(path)).transpose();
    let texts = Texts::gather(main, mesh, &mut read)?;
    let deck = Deck::read(&texts, &mut import.report)?;
    remark(&deck, &texts, &mut import.report);

    let mut base = Base::new(Base::DEFAULT_NAME, 3, 3);
    base.qualifiers = Qualifiers::NORMALIZED;
    base.reference = deck.flow.state();
    base.families = families(&deck, &mut import.report);
    base.extras.set_native(NAME, &texts.joined(), &deck.flow.caveats);
    match import.find_grid(&grid_hint(&deck, &texts))? {
        Some(grid) => place(base, &deck, grid, import),
        None => Ok(Case::new(base)),
    }
}

fn remark(deck: &Deck, texts: &Texts, report: &mut Report) {
    if deck.mapbc.is_none() {
        let wanted = texts.namelist.as_ref().and_then(root_name).unwrap_or_else(|| "NAME".to_owned());
        report.warn(format!(
            "there is no {wanted}.mapbc beside the namelist, so only the free stream and the patches that have \
             values are read, each with the type that its values suggest"
        ));
    } else if texts.namelist.is_none() {
        report.warn(
            "no fun3d.nml goes with this .mapbc (its project_rootname must be the file's name), so there is no \
             free stream, and the BCs have no values",
        );
    }
    if deck.flow.has_default_temperature {
        report.note("the namelist has no temperature, so FUN3D's default of 273 applies");
    }
    if deck.flow.swaps_axes {
        report.warn(
            "swap_yz_axes is set: directions and symmetry planes are those after the swap, not the grid's",
        );
    }
}

fn families(deck: &Deck, report: &mut Report) -> Vec<Family> {
    let mut groups: Vec<(&Patch, Vec<i32>)> = Vec::new();
    let mut places = HashMap::new();
    for patch in &deck.patches {
        let at = *places.entry(&patch.name).or_insert_with(|| {
            groups.push((patch, Vec::new()));
            groups.len() - 1
        });
        groups[at].1.push(patch.tag);
    }
    let pairs = [0, 1, 2].map(|pair| {
        deck.patches.iter().filter(|patch| patch.setting.kind() == Kind::Periodic(pair)).collect::<Vec<_>>()
    });
    let family = |(patch, tags): (&Patch, Vec<i32>)| {
        let (name, kind) = (&patch.name, patch.setting.kind());
        let mut mapped = Mapped::new(&patch.setting, &deck.flow);
        mapped.warnings.iter().for_each(|warning| report.warn(format!("{name}: {warning}")));
        let mut family = Family::new(name);
        family.set_tags(&tags);
        family.property = mapped.has_wall_function().then(BcProperty::generic_wall_function);
        match kind {
            Kind::Periodic(pair) => match pairs[pair][..] {
                [first, second] => {
                    let donor = if first.tag == patch.tag { &second.name } else { &first.name };
                    family.interface = Some(FamilyInterface::new(donor, InterfaceKind::Abutting1to1, None));
                }
                _ => {
                    mapped.caveats.push("a periodic boundary that is not one of just two patches".to_owned())
                }
            },
            Kind::Unknown => {
                report
                    .warn(format!("{name}: the BC number {} is not known, and is kept", patch.setting.code));
            }
            _ => family.extras.set_overset(kind == Kind::Overset),
        }
        family.extras.set_native(NAME, &patch.setting.to_string(), &mapped.caveats);
        family.condition = family.interface.is_none().then_some(mapped.condition);
        family
    };
    groups.into_iter().map(family).collect()
}

/// The grid has the `.mapbc` file's name; the encoding that the namelist states is tried first.
fn grid_hint(deck: &Deck, texts: &Texts) -> GridHint {
    let mut hint = GridHint::default();
    let mut endings = GRID_ENDINGS;
    endings.sort_by_key(|(_, format)| Some(*format) != deck.flow.data_format.as_deref());
    let file = texts.mapbc.as_ref().map(|mapbc| (mapbc.path(), Some(root_of(mapbc.path()))));
    let file = file.or(texts.namelist.as_ref().map(|namelist| (namelist.path(), root_name(namelist))));
    if let Some((path, Some(root))) = file.filter(|(path, _)| path.is_file()) {
        hint.named =
            endings.iter().map(|(ending, _)| path.with_file_name(format!("{root}{ending}"))).collect();
    }
    hint
}

/// The mesh's BC for each tag. None if the names of the rows must decide.
fn tagged<'m>(mesh: &'m Case, deck: &Deck, report: &mut Report) -> Option<Vec<(i32, &'m Bc)>> {
    let [(_, zone)] = mesh.zones().collect::<Vec<_>>()[..] else { return None };
    let by_ordinal: Option<Vec<_>> = zone.bcs.iter().map(|bc| Some((bc.ordinal?, bc))).collect();
    let is_distinct =
        |all: &Vec<(i32, &Bc)>| all.iter().map(|bc| bc.0).collect::<HashSet<_>>().len() == all.len();
    let of_bcs = zone.bcs.iter().flat_map(|bc| std::iter::once(&bc.name).chain(&bc.family));
    let names: HashSet<&String> = of_bcs.chain(zone.sections.iter().map(|section| &section.name)).collect();
    // A mesher's ordinals need not be the tags, so names come first unless the mesh is from a UGRID.
    let has_all_names = deck.patches.iter().all(|patch| names.contains(&patch.name));
    let are_tags = |all: &Vec<(i32, &Bc)>| {
        !has_all_names || all.iter().all(|(tag, bc)| bc.name == format!("patch{tag}"))
    };
    if let Some(all) = by_ordinal.filter(|all| !all.is_empty() && is_distinct(all) && are_tags(all)) {
        return Some(all);
    }
    let count = zone.bcs.len();
    let is_numbered = |patch: &Patch| usize::try_from(patch.tag).is_ok_and(|tag| (1..=count).contains(&tag));
    let by_position = deck.patches.len() == count
        && deck.patches.iter().all(is_numbered)
        && !deck.patches.iter().any(|patch| names.contains(&patch.name));
    by_position.then(|| {
        report.warn(
            "the mesh has neither tags nor the names of the .mapbc, so its BCs are numbered in their order",
        );
        (1..).zip(&zone.bcs).collect()
    })
}

fn place(mut base: Base, deck: &Deck, grid: Rc<dyn Grid>, import: &mut Import) -> Result<Case> {
    let mesh = grid.outline();
    let (Some(tagged), Some((id, own))) = (tagged(mesh, deck, &mut import.report), mesh.zones().next())
    else {
        return Ok(Case::new(base));
    };
    let names: HashMap<i32, &String> = deck.patches.iter().map(|patch| (patch.tag, &patch.name)).collect();
    let mut zone = Zone::new(&own.name, own.shape.clone());
    for &(tag, found) in &tagged {
        let Some(&name) = names.get(&tag) else {
            if deck.mapbc.is_none() || found.bc_type != BcType::Null {
                continue;
            }
            let error = Error::new(format!("{} has faces with the tag {tag}", grid.path().display()));
            return Err(error.with_help(format!("add a row for it to the .mapbc, such as `{tag} 5000 name`")));
        };
        let mut bc = Bc::default();
        (bc.name, bc.bc_type) = (found.name.clone(), BcType::FamilySpecified);
        (bc.family, bc.ordinal) = (Some(name.clone()), Some(tag));
        zone.bcs.push(bc);
    }
    find_motions(&mut base, &tagged, id, &grid, &mut import.report)?;

    // A row without faces is harmless, so its family is kept out of the binding, which would refuse it.
    let placed: HashSet<&String> = zone.bcs.iter().flat_map(|bc| &bc.family).collect();
    let joined: HashSet<&String> = own.interfaces.iter().flat_map(|interface| &interface.family).collect();
    let is_spare = |family: &mut Family| !placed.contains(&family.name) && !joined.contains(&family.name);
    let spare: Vec<Family> = base.families.extract_if(.., is_spare).collect();
    base.zones.push(zone);
    if spare.is_empty() {
        return Ok(Case::new(base));
    }
    let mut options = BindOptions::default();
    options.mesh_is_cgns = grid.is_cgns();
    let mut bound = bind(&Case::new(base), mesh, options).map_err(|error| Error::new(error.to_string()))?;
    bound.notes.into_iter().for_each(|note| import.report.note(note));
    if let Some(base) = bound.case.bases.get_mut(id.base) {
        for family in spare {
            import.report.warn(format!("{}: the grid has no face with its tag", family.name));
            base.families.retain(|known| known.name != family.name);
            base.families.push(family);
        }
    }
    import.binding = Binding::Done;
    Ok(bound.case)
}

/// The deck does not say how far apart the sides of a periodic pair are; the grid does.
fn find_motions(
    base: &mut Base,
    tagged: &[(i32, &Bc)],
    zone: ZoneId,
    grid: &Rc<dyn Grid>,
    report: &mut Report,
) -> Result<()> {
    let geometry = Geometry::new(grid.clone());
    let mut surfaces = HashMap::new();
    for family in base.families.iter().filter(|family| family.interface.is_some()) {
        if let Some((_, bc)) = tagged.iter().find(|(tag, _)| Some(*tag) == family.ordinal) {
            surfaces.insert(family.name.clone(), geometry.of_bc(zone, bc)?);
        }
    }
    for family in &mut base.families {
        let Some(interface) = &mut family.interface else { continue };
        let sides = surfaces.get(&family.name).zip(surfaces.get(&interface.donor));
        match sides.and_then(|(own, donor)| own.motion_to(donor)) {
            Some(motion) => interface.periodic = Some(Periodic::new(&motion, 3)),
            None => {
                report.warn(format!("{}: its faces do not match those of {}", family.name, interface.donor))
            }
        }
    }
    Ok(())
}
