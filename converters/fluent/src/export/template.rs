//! The user's own case, mesh or settings file, and the changes that give its zones new values.

use std::collections::HashMap;
use std::path::Path;

use boco_format::{Edit, Export, Report, Result};
use boco_model::nearest;

use crate::deck::{Deck, Zone};
use crate::input::Input;
use crate::journal::is_field;
use crate::keys::{self, Key, Setting, Value};
use crate::scheme::Expr;
use crate::sections::ZoneSection;
use crate::zone_type::Role;

/// The longest name that CGNS holds.
const CGNS_NAME: usize = 32;

pub struct Template {
    pub input: Input,
    pub deck: Deck,
    /// The positions of the zones, by their names in lower case as Fluent has them.
    positions: HashMap<String, usize>,
}

impl Template {
    pub fn read(path: &Path, export: &mut Export) -> Result<Self> {
        export.uses(path);
        let input = Input::open(path)?;
        let deck = Deck::read(&input, &mut Report::default())?;
        let positions =
            deck.zones.iter().enumerate().map(|(at, zone)| (zone.name.to_lowercase(), at)).collect();
        Ok(Self { input, deck, positions })
    }

    pub fn is_journal(&self) -> bool {
        self.deck.journal_end.is_some()
    }

    /// The zone of a boundary: by its name, by the name that Fluent can hold, or by a name that CGNS cut.
    pub fn zone(&self, name: &str, cleaned: &str) -> Option<&Zone> {
        let whole = [name.to_lowercase().as_str(), cleaned]
            .iter()
            .find_map(|name| self.positions.get(*name).copied());
        whole.and_then(|at| self.deck.zones.get(at)).or_else(|| {
            let mut longer =
                self.deck.zones.iter().filter(|zone| name.len() == CGNS_NAME && zone.name.starts_with(name));
            longer.next().filter(|_| longer.next().is_none())
        })
    }

    pub fn lacks(&self, name: &str) -> String {
        let near = nearest(name, self.deck.zones.iter().map(|zone| zone.name.as_str()));
        let cure = near.map_or(String::new(), |near| format!(" (did you mean `{near}`?)"));
        format!("the template has no zone of this name{cure}")
    }

    /// The changes that give a zone that setting.
    pub fn edits(
        &self,
        zone: &Zone,
        section: &ZoneSection,
        setting: &Setting,
        report: &mut Report,
    ) -> Vec<Edit> {
        let edit = |range, text| Edit { range, text };
        let mut edits = Vec::new();
        let is_retyped = setting.zone_type != section.zone_type;
        let is_rewritten = is_retyped || section.bare_index.is_some();
        let entries = if is_rewritten { &[][..] } else { &section.entries };
        let slots: Vec<(Key, &[Expr])> =
            entries.iter().flat_map(keys::slots).filter(|(_, slot)| !slot.is_empty()).collect();
        let mut added = String::new();
        for (key, value) in setting.keys.iter() {
            let own: Vec<_> = slots.iter().filter(|slot| slot.0 == key).map(|slot| slot.1).collect();
            if own.is_empty() {
                added += &entry(setting.zone_type.role(), key, value);
            } else if !zone.setting.keys.get(key).is_some_and(|old| old.is_same(value)) {
                edits.extend(own.into_iter().filter_map(|slot| replacement(slot, value)));
            }
        }
        if is_retyped {
            edits.push(edit(section.type_range.clone(), setting.zone_type.to_string()));
            let code = zone.faces.as_ref().zip(setting.zone_type.code());
            edits.extend(code.map(|(faces, code)| edit(faces.code_range.clone(), format!("{code:x}"))));
            let (name, old, new) = (&zone.name, &section.zone_type, &setting.zone_type);
            report.warn(format!(
                "{name}: the template's {old} becomes a {new}; check in Fluent that it has taken the type"
            ));
        }
        let end = section.list.end.saturating_sub(1);
        if is_retyped || !added.is_empty() {
            let start = if is_rewritten { section.list.start + 1 } else { end };
            let is_whole = start == section.list.start + 1 && !added.is_empty();
            edits.push(edit(start..end, if is_whole { format!("\n{added}") } else { added }));
            edits.extend(section.bare_index.clone().map(|index| edit(index, "39".to_owned())));
        }
        edits
    }
}

fn entry(role: Role, key: Key, value: &Value) -> String {
    match value.atom().filter(|_| !is_field(role, key)) {
        Some(atom) => format!(" ({key} . {atom})\n"),
        None => format!(" ({key} {})\n", value.alternatives()),
    }
}

/// Replaces the number alone where a constant is live, and otherwise makes the new value the live one.
fn replacement(slot: &[Expr], value: &Value) -> Option<Edit> {
    let (first, last) = slot.first().zip(slot.last())?;
    let constant = if first.word().is_some() {
        Some(first)
    } else {
        first.tail().first().filter(|_| first.head() == Some("constant"))
    };
    Some(match constant.zip(value.atom()) {
        Some((constant, text)) => Edit { range: constant.range.clone(), text },
        // After the dot of a pair, a list needs its parentheses.
        None if first.word().is_some() => {
            Edit { range: first.range.clone(), text: format!("({})", value.alternatives()) }
        }
        None => Edit { range: first.range.start..last.range.end, text: value.alternatives() },
    })
}
