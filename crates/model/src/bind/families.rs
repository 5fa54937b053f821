//! Matching a case's families to the boundaries of a mesh.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::{BindError, BindOptions, amended, carve, moved, state};
use crate::{
    Base, Bc, BcType, Condition, Family, FamilyName, GridLocation, IndexRange, Interface, PointSet,
    Qualifiers, Section,
};

pub(super) fn bind(
    source: &Base,
    targets: &mut [Base],
    options: BindOptions,
    notes: &mut Vec<String>,
) -> Result<(), BindError> {
    let of_zones = source.zones.iter().flat_map(|zone| {
        let of_bcs = zone
            .bcs
            .iter()
            .flat_map(|bc| bc.family.iter().chain(bc.additional_families.iter().map(|a| &a.family)));
        of_bcs.chain(zone.interfaces.iter().flat_map(|interface| &interface.family)).chain(&zone.family)
    });
    let placed: HashSet<&str> = of_zones.map(|name| from_base(name, &source.name)).collect();
    let all = source.all_families();
    let to_place = all.iter().filter(|(path, family)| {
        (family.condition.is_some() || family.interface.is_some()) && !placed.contains(path.as_str())
    });
    let wanted: BTreeSet<&str> = to_place.map(|(path, _)| path.as_str()).collect();

    let offered = offered(targets);
    let mut unmatched = wanted.clone();
    let several = targets.len() > 1;
    for target in targets {
        let mut matcher = Matcher { open: wanted.clone(), claimed: HashSet::new() };
        matcher.run(&wanted, target, notes)?;
        matcher.match_tags(&all, target);
        let existing: HashSet<String> = target.all_families().into_iter().map(|(path, _)| path).collect();
        matcher.open.retain(|path| !existing.contains(*path));
        unmatched.retain(|path| matcher.open.contains(path));
        let families =
            source.families.iter().filter(|family| !several || !matcher.open.contains(family.name.as_str()));
        merge(families, &mut target.families, source.qualifiers, target.qualifiers);
        join_interfaces(target);
    }

    // A case with its own patches may carry spare families; on a bare grid they can match nothing.
    let is_spare = offered.is_empty() && source.zones.iter().any(|zone| !zone.bcs.is_empty());
    if unmatched.is_empty() || is_spare {
        return Ok(());
    }
    if options.tolerate_unmatched && (unmatched.len() < wanted.len() || !placed.is_empty()) {
        notes.extend(
            unmatched
                .iter()
                .map(|name| format!("`{name}` is no boundary of the mesh, so it applies nowhere")),
        );
        return Ok(());
    }
    Err(BindError::Unmatched { names: unmatched.into_iter().map(str::to_owned).collect(), offered })
}

/// A family's path without the base's own name before it.
fn from_base<'a>(name: &'a str, base: &str) -> &'a str {
    name.trim_start_matches('/').strip_prefix(base).and_then(|rest| rest.strip_prefix('/')).unwrap_or(name)
}

fn is_boundary(section: &Section, cell_dimension: u8) -> bool {
    section.element_type.dimension().is_none_or(|dimension| dimension < cell_dimension)
}

fn offered(bases: &[Base]) -> Vec<String> {
    let (mut families, mut others) = (BTreeSet::new(), BTreeSet::new());
    for base in bases {
        for zone in &base.zones {
            families.extend(zone.bcs.iter().flat_map(|bc| &bc.family));
            others.extend(zone.bcs.iter().map(|bc| &bc.name));
            others.extend(
                zone.sections.iter().filter(|s| is_boundary(s, base.cell_dimension)).map(|s| &s.name),
            );
        }
    }
    families.iter().chain(others.difference(&families)).map(|name| name.to_string()).collect()
}

struct Matcher<'a> {
    /// The families that have matched nothing yet.
    open: BTreeSet<&'a str>,
    /// The BCs, by zone and name, that a family has taken.
    claimed: HashSet<(usize, String)>,
}

impl<'a> Matcher<'a> {
    fn run(
        &mut self,
        wanted: &BTreeSet<&'a str>,
        base: &mut Base,
        notes: &mut Vec<String>,
    ) -> Result<(), BindError> {
        let base_name = base.name.clone();
        self.pass(base, true, |bc| wanted.get(from_base(bc.family.as_deref()?, &base_name)).copied());
        let open = self.open.clone();
        self.pass(base, true, |bc| open.get(bc.name.as_str()).copied());
        self.match_sections(base, notes)?;
        let open = self.open.clone();
        self.pass(base, false, |bc| {
            bc.additional_families
                .iter()
                .find_map(|name| open.get(from_base(&name.family, &base_name)).copied())
        });
        Ok(())
    }

    /// A UGRID grid knows its boundaries by number only.
    fn match_tags(&mut self, families: &'a [(String, &Family)], base: &mut Base) {
        let open = families.iter().filter(|(path, _)| self.open.contains(path.as_str()));
        let by_tag: HashMap<i32, &str> = open
            .flat_map(|(path, family)| family.tags().into_iter().map(|tag| (tag, path.as_str())))
            .collect();
        self.pass(base, false, |bc| {
            by_tag.get(&bc.ordinal.filter(|tag| bc.name == format!("patch{tag}"))?).copied()
        });
    }

    fn pass(&mut self, base: &mut Base, may_retake: bool, family_for: impl Fn(&Bc) -> Option<&'a str>) {
        for (at, zone) in base.zones.iter_mut().enumerate() {
            for bc in &mut zone.bcs {
                let Some(family) = family_for(bc) else { continue };
                if self.claimed.insert((at, bc.name.clone())) || may_retake {
                    self.open.remove(family);
                    hand_over(bc, family, &base.name);
                }
            }
        }
    }

    /// Some solvers drop the blanks from a section's name.
    fn match_sections(&mut self, base: &mut Base, notes: &mut Vec<String>) -> Result<(), BindError> {
        let open = self.open.clone();
        let location = Some(GridLocation::of_boundary(base.cell_dimension));
        for (at, zone) in base.zones.iter_mut().enumerate() {
            for section in
                zone.sections.clone().iter().filter(|section| is_boundary(section, base.cell_dimension))
            {
                let name = section.name.as_str();
                let Some(&family) = open.get(name).or_else(|| open.get(name.replace(' ', "").as_str()))
                else {
                    continue;
                };
                self.open.remove(family);
                let points = PointSet::from(IndexRange::new([section.first], [section.last]));
                let on_section = |bc: &Bc| {
                    bc.location.is_some_and(|at| at != GridLocation::Vertex)
                        && bc.points.as_ref().map(PointSet::runs) == Some(points.runs())
                };
                if !zone.bcs.iter().any(on_section) {
                    carve::carve(zone, &[(points.clone(), location)], |_| true, notes)?;
                    let name = if zone.bcs.iter().any(|bc| bc.name == name) {
                        format!("{name}_faces")
                    } else {
                        name.to_owned()
                    };
                    zone.bcs.push(Bc { location, ..Bc::new(name, BcType::Null, points.clone()) });
                }
                for bc in zone.bcs.iter_mut().filter(|bc| on_section(bc)) {
                    self.claimed.insert((at, bc.name.clone()));
                    hand_over(bc, family, &base.name);
                }
            }
        }
        Ok(())
    }
}

/// Leaves a BC's condition to a family. The family that it was in stays as an additional one.
fn hand_over(bc: &mut Bc, path: &str, base: &str) {
    if bc.family.as_deref().map(|name| from_base(name, base)) != Some(path) {
        bc.additional_families.retain(|name| from_base(&name.family, base) != path);
        let new = if path.contains('/') { format!("/{base}/{path}") } else { path.to_owned() };
        if let Some(old) = bc.family.replace(new) {
            let is_free = |name: &String| bc.additional_families.iter().all(|other| other.name != *name);
            let name = (1..).map(|number| format!("AdditionalFamilyName{number}")).find(is_free);
            bc.additional_families.push(FamilyName::new(name.unwrap_or_default(), old));
        }
    }
    bc.bc_type = BcType::FamilySpecified;
    bc.data_sets.clear();
    bc.extras.strip_natives();
    bc.extras.set_overset(false);
}

fn merge<'a>(new: impl Iterator<Item = &'a Family>, own: &mut Vec<Family>, from: Qualifiers, to: Qualifiers) {
    let mut places: HashMap<String, usize> =
        own.iter().enumerate().map(|(at, family)| (family.name.clone(), at)).collect();
    for family in new {
        let at = *places.entry(family.name.clone()).or_insert_with(|| {
            own.push(Family::new(&family.name));
            own.len() - 1
        });
        let old = &mut own[at];
        if let Some(condition) = &family.condition {
            let data_sets = moved(&condition.data_sets, from, to);
            let before = old.condition.take().unwrap_or_default();
            old.condition = Some(if condition.bc_type == BcType::Null && before.bc_type != BcType::Null {
                Condition { data_sets: amended(&before.data_sets, before.bc_type, data_sets), ..before }
            } else {
                old.extras.strip_natives();
                old.extras.set_overset(false);
                Condition { name: condition.name.clone().or(before.name), data_sets, ..condition.clone() }
            });
        }
        old.property = family.property.clone().or(old.property.take());
        old.interface = family.interface.clone().or(old.interface.take());
        old.rotating =
            family.rotating.as_ref().map(|group| state::moved(group, from, to)).or(old.rotating.take());
        old.ordinal = family.ordinal.or(old.ordinal);
        if !family.geometry.is_empty() {
            old.geometry = family.geometry.clone();
        }
        if !family.family_names.is_empty() {
            old.family_names = family.family_names.clone();
        }
        old.extras.merge(&family.extras);
        merge(family.families.iter(), &mut old.families, from, to);
    }
}

/// CGNS states a join as connectivity, so the BCs of a family that is one side of a join become that.
fn join_interfaces(base: &mut Base) {
    let mut joins = Vec::new();
    for family in &base.families {
        let Some(interface) = &family.interface else { continue };
        let has_donor = |bc: &Bc| bc.family.as_ref() == Some(&interface.donor);
        let donor =
            base.zones.iter().find(|zone| zone.bcs.iter().any(has_donor)).map(|zone| zone.name.clone());
        joins.push((&family.name, interface, donor));
    }
    for (family, interface, donor) in joins {
        for zone in &mut base.zones {
            for bc in zone.bcs.extract_if(.., |bc| bc.family.as_ref() == Some(family) && bc.points.is_some())
            {
                let donor = donor.as_ref().unwrap_or(&zone.name);
                zone.interfaces.retain(|old| Some(&old.points) != bc.points.as_ref());
                zone.interfaces.extend(bc.points.map(|points| Interface {
                    location: bc.location,
                    periodic: interface.periodic.clone(),
                    family: bc.family,
                    ordinal: bc.ordinal,
                    ..Interface::new(bc.name, donor, interface.kind, points)
                }));
            }
        }
    }
}
