//! Matching a case's families to the boundaries of a mesh.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::ops::Range;

use super::members::{self, Amendment, amends, from_base};
use super::merger::Merger;
use super::{BindError, BindOptions, amend, bases, carve};
use crate::{
    Base, Bc, BcType, Condition, Family, GridLocation, IndexRange, Interface, PointSet, Qualifiers, Section,
};

/// The families that are to be matched, by path.
type Wanted<'a> = BTreeMap<&'a str, &'a Family>;

pub(super) fn bind(
    source: &Base,
    bases: &mut [Base],
    targets: Range<usize>,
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
        (family.condition.is_some() || family.interface.is_some() || family.property.is_some())
            && !placed.contains(path.as_str())
    });
    let wanted: Wanted = to_place.map(|(path, family)| (path.as_str(), *family)).collect();

    let offered = offered(&bases[targets.clone()]);
    let mut unmatched: BTreeSet<&str> = wanted.keys().copied().collect();
    let mut idle = unmatched.clone();
    let mut in_use = HashSet::new();
    let several = targets.len() > 1;
    for at in targets.clone() {
        for other in 0..bases.len() {
            let Ok([home, other]) = bases.get_disjoint_mut([at, other]) else { continue };
            for (&path, family) in &wanted {
                let Some(gone) = members::follow_abroad(other, home, path, family, source.qualifiers) else {
                    continue;
                };
                in_use.insert(path.to_owned());
                notes.extend(amend::note(path, gone));
            }
        }
    }
    for at in targets {
        let foreign = bases::foreign_families(bases, at);
        let target = &mut bases[at];
        let mut matcher = Matcher::new(&wanted);
        matcher.run(target, notes)?;
        matcher.match_tags(target);
        idle.retain(|path| matcher.open.contains(path));
        let joined = target.zones.iter().flat_map(|zone| &zone.interfaces).flat_map(|it| &it.family);
        in_use.extend(joined.map(|name| from_base(name, &target.name).to_owned()));
        let existing: HashMap<String, &Family> = target.all_families().into_iter().collect();
        let is_restated = |path: &&&str| {
            existing
                .get(**path)
                .is_some_and(|old| is_same(wanted[**path].condition.as_ref(), old.condition.as_ref()))
        };
        in_use.extend(matcher.open.iter().filter(is_restated).map(|path| path.to_string()));
        // An amendment that goes to the BCs themselves makes no family.
        let is_spent = |path: &&str| {
            amends(wanted[path])
                && !matcher.open.contains(path)
                && !matcher.joined.contains(path)
                && existing.get(*path).is_none_or(|old| old.condition.is_none())
        };
        let spent = wanted.keys().copied().filter(is_spent).collect();
        matcher.open.retain(|path| !existing.contains_key(*path));
        unmatched.retain(|path| matcher.open.contains(path));
        // Of several bases, only those that have a use for a family get it.
        let is_needless = |family: &Family| {
            let is_within =
                |path: &&&str| **path == family.name || path.starts_with(&format!("{}/", family.name));
            let mut within = wanted.keys().filter(is_within).peekable();
            !placed.contains(family.name.as_str())
                && within.peek().is_some()
                && within.all(|path| matcher.open.contains(path))
        };
        let families = source.families.iter().filter(|family| !several || !is_needless(family));
        let mut merger = Merger { from: source.qualifiers, to: target.qualifiers, spent, notes };
        merger.merge(families, &mut target.families, "");
        matcher.amend(target, &foreign, source.qualifiers, notes);
        join_interfaces(target);
    }

    idle.retain(|path| !unmatched.contains(path) && !in_use.contains(*path) && !offered.is_empty());
    if options.tolerate_unmatched || source.zones.iter().any(|zone| !zone.bcs.is_empty()) {
        notes.extend(idle.iter().map(|name| applies_nowhere(name)));
    } else if !idle.is_empty() && unmatched.is_empty() {
        return Err(BindError::NoBoundary { names: idle.into_iter().map(str::to_owned).collect(), offered });
    }

    // A case with its own patches may carry spare families; on a bare grid they can match nothing.
    let is_spare = offered.is_empty() && source.zones.iter().any(|zone| !zone.bcs.is_empty());
    if unmatched.is_empty() || is_spare {
        return Ok(());
    }
    if options.tolerate_unmatched && (unmatched.len() < wanted.len() || !placed.is_empty()) {
        notes.extend(unmatched.iter().map(|name| applies_nowhere(name)));
        return Ok(());
    }
    Err(BindError::Unmatched { names: unmatched.into_iter().map(str::to_owned).collect(), offered })
}

fn applies_nowhere(name: &str) -> String {
    format!("`{name}` is no boundary of the mesh, so it applies nowhere")
}

/// Whether a condition only repeats the mesh's, as in a file that was made from that mesh.
fn is_same(new: Option<&Condition>, old: Option<&Condition>) -> bool {
    let gist = |it: &Condition| {
        let values = amend::values_of(&it.data_sets, Qualifiers::default()).into_iter();
        (it.bc_type, values.map(|(kind, it)| (kind, it.name, it.values.reals())).collect::<Vec<_>>())
    };
    new.map(gist) == old.map(gist)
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
    wanted: &'a Wanted<'a>,
    /// The families that have matched nothing yet.
    open: BTreeSet<&'a str>,
    /// The BCs, by zone and name, that a family has taken.
    claimed: HashSet<(usize, String)>,
    /// The families that BCs have been handed over to.
    joined: HashSet<&'a str>,
    /// The families with no type that amend each BC, in order.
    amending: HashMap<(usize, String), Vec<&'a str>>,
}

impl<'a> Matcher<'a> {
    fn new(wanted: &'a Wanted<'a>) -> Self {
        let open = wanted.keys().copied().collect();
        Self { wanted, open, claimed: HashSet::new(), joined: HashSet::new(), amending: HashMap::new() }
    }

    fn run(&mut self, base: &mut Base, notes: &mut Vec<String>) -> Result<(), BindError> {
        let base_name = base.name.clone();
        let open = self.open.clone();
        self.pass(base, true, |bc| open.get(from_base(bc.family.as_deref()?, &base_name)).copied());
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
    fn match_tags(&mut self, base: &mut Base) {
        let tags = |&path: &&'a str| self.wanted[path].tags().into_iter().map(move |tag| (tag, path));
        let by_tag: HashMap<i32, &str> = self.open.iter().flat_map(tags).collect();
        self.pass(base, false, |bc| {
            by_tag.get(&bc.ordinal.filter(|tag| bc.name == format!("patch{tag}"))?).copied()
        });
    }

    fn pass(&mut self, base: &mut Base, may_retake: bool, family_for: impl Fn(&Bc) -> Option<&'a str>) {
        for (at, zone) in base.zones.iter_mut().enumerate() {
            for bc in &mut zone.bcs {
                let Some(path) = family_for(bc) else { continue };
                if may_retake || !self.claimed.contains(&(at, bc.name.clone())) {
                    self.take(at, bc, path, &base.name);
                }
            }
        }
    }

    fn take(&mut self, zone: usize, bc: &mut Bc, path: &'a str, base: &str) {
        let (family, place) = (self.wanted[path], (zone, bc.name.clone()));
        self.open.remove(path);
        self.claimed.insert(place.clone());
        let is_blank = bc.bc_type == BcType::Null && bc.data_sets.is_empty();
        if amends(family) && !(is_blank && family.condition.is_some()) {
            return self.amending.entry(place).or_default().push(path);
        }
        self.amending.remove(&place);
        self.joined.insert(path);
        members::hand_over(bc, path, family, base);
    }

    /// Amends the BCs, once their families are as they will be.
    fn amend(&self, base: &mut Base, foreign: &[Family], from: Qualifiers, notes: &mut Vec<String>) {
        for (at, zone) in base.zones.iter_mut().enumerate() {
            let outer = zone.bc_qualifiers(base.qualifiers);
            for bc in &mut zone.bcs {
                for &path in self.amending.get(&(at, bc.name.clone())).into_iter().flatten() {
                    let amendment = Amendment::of(self.wanted[path], from);
                    let to = bc.qualifiers.within(outer);
                    let family = members::followed(bc, &base.families, &base.name)
                        .or_else(|| members::followed(bc, foreign, &base.name));
                    let is_member =
                        bc.family.as_deref().is_some_and(|name| from_base(name, &base.name) == path);
                    let gone = match family.and_then(|family| family.condition.as_ref()) {
                        Some(condition) if is_member => amendment.inherit(bc, to, condition.bc_type),
                        _ => {
                            let followed = family.map(|family| (family, base.qualifiers));
                            amendment.apply(bc, to, followed)
                        }
                    };
                    notes.extend(amend::note(path, gone));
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
                    if amends(self.wanted[family]) && zone.bcs.iter().any(|bc| bc.bc_type != BcType::Null) {
                        if Amendment::of(self.wanted[family], base.qualifiers).is_empty() {
                            continue;
                        }
                        return Err(BindError::Untyped { name: name.to_owned() });
                    }
                    carve::carve(zone, &[(points.clone(), location)], |_| true, notes)?;
                    let name = if zone.bcs.iter().any(|bc| bc.name == name) {
                        format!("{name}_faces")
                    } else {
                        name.to_owned()
                    };
                    zone.bcs.push(Bc { location, ..Bc::new(name, BcType::Null, points.clone()) });
                }
                for bc in zone.bcs.iter_mut().filter(|bc| on_section(bc)) {
                    self.take(at, bc, family, &base.name);
                }
            }
        }
        Ok(())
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
