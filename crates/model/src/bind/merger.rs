//! Laying a case's families over those of the mesh.

use std::collections::{HashMap, HashSet};

use super::{amend, members, moved, state};
use crate::{BcType, Condition, Family, Qualifiers};

pub(super) struct Merger<'a> {
    pub from: Qualifiers,
    pub to: Qualifiers,
    /// The paths of the families whose condition and property go to BCs instead.
    pub spent: HashSet<&'a str>,
    pub notes: &'a mut Vec<String>,
}

impl Merger<'_> {
    fn merge_condition(&mut self, path: &str, family: &Family, old: &mut Family) {
        let mut property = family.property.clone();
        match (&family.condition, &mut old.condition) {
            (None, _) => {}
            (Some(new), Some(own)) if new.bc_type == BcType::Null && own.bc_type != BcType::Null => {
                let gone =
                    amend::amend(&mut own.data_sets, own.bc_type, &new.data_sets, (self.from, self.to));
                self.notes.extend(amend::note(path, gone));
            }
            (Some(new), own) => {
                let name = new.name.clone().or(own.take().and_then(|own| own.name));
                *own = Some(Condition {
                    name,
                    data_sets: moved(&new.data_sets, self.from, self.to),
                    ..new.clone()
                });
                old.extras.strip_natives();
                old.extras.set_overset(false);
                property.get_or_insert_default();
            }
        }
        members::restate_property(&mut old.property, property.as_ref());
    }

    pub fn merge<'f>(&mut self, new: impl Iterator<Item = &'f Family>, own: &mut Vec<Family>, prefix: &str) {
        let (from, to) = (self.from, self.to);
        let mut places: HashMap<String, usize> =
            own.iter().enumerate().map(|(at, family)| (family.name.clone(), at)).collect();
        for family in new {
            let path = format!("{prefix}{}", family.name);
            let is_spent = self.spent.contains(path.as_str());
            if is_spent
                && (Family { condition: None, property: None, ..family.clone() }) == Family::new(&family.name)
            {
                continue;
            }
            let at = *places.entry(family.name.clone()).or_insert_with(|| {
                own.push(Family::new(&family.name));
                own.len() - 1
            });
            let old = &mut own[at];
            if !is_spent {
                self.merge_condition(&path, family, old);
            }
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
            self.merge(family.families.iter(), &mut old.families, &format!("{path}/"));
        }
    }
}
