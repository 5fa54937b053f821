//! Quantities by name, with the few keys that apply to all of them.

use std::collections::HashSet;
use std::fmt;

use boco_model::DataClass;
use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use super::forms::NewKey;
use super::{Annotated, Named, Nodes, Notes, Texts, Units, Value, Word};

/// `BCData_t`, `ReferenceState_t` and their like.
#[derive(Default, Serialize)]
pub(crate) struct Group {
    pub units: Option<Units>,
    pub class: Option<Word<DataClass>>,
    /// The quantities that stand in the table itself.
    #[serde(flatten)]
    pub values: Option<Named<Value>>,
    /// A place for quantities that are named like one of [`Self::KEYS`].
    pub quantities: Option<Named<Value>>,
    pub descriptors: Texts,
    pub nodes: Nodes,
    pub native: Texts,
}

impl Group {
    /// The keys that are no quantities.
    pub const KEYS: [&str; 6] = ["units", "class", "quantities", "descriptors", "nodes", "native"];
}

impl Annotated for Group {
    fn notes(&self) -> Notes<&Texts, &Nodes> {
        Notes { descriptors: &self.descriptors, nodes: &self.nodes, native: &self.native }
    }

    fn notes_mut(&mut self) -> Notes<&mut Texts, &mut Nodes> {
        Notes { descriptors: &mut self.descriptors, nodes: &mut self.nodes, native: &mut self.native }
    }
}

impl<'de> Deserialize<'de> for Group {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        from.deserialize_map(Keys)
    }
}

struct Keys;

impl<'de> Visitor<'de> for Keys {
    type Value = Group;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a table of quantities by name")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut table: A) -> Result<Group, A::Error> {
        let (mut group, mut seen, mut values) = (Group::default(), HashSet::new(), Vec::new());
        while let Some(key) = table.next_key_seed(NewKey(&mut seen))? {
            match key.as_str() {
                "units" => group.units = Some(table.next_value()?),
                "class" => group.class = Some(table.next_value()?),
                "quantities" => group.quantities = Some(table.next_value()?),
                "descriptors" => group.descriptors = Some(table.next_value()?),
                "nodes" => group.nodes = Some(table.next_value()?),
                "native" => group.native = Some(table.next_value()?),
                _ => values.push((key, table.next_value()?)),
            }
        }
        Ok(Group { values: Named::of(values), ..group })
    }
}
