//! Limits on YAML's nesting and aliases. The TOML and JSON parsers have their own, and no aliases.

use std::cell::Cell;
use std::fmt;

use boco_format::limits::{EXPANSION, NESTING};
use serde::Deserializer;
use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};

use super::{Refusal, Syntax};

/// How the messages of these limits start.
pub(super) const OPENING: &str = "over the limit: ";
/// An entry of a table takes as much memory as this many numbers.
const NUMBERS_TO_AN_ENTRY: usize = 50;

/// Refuses text that is nested too deeply, or whose aliases expand too far. Other faults are left alone.
pub(super) fn check(text: &str) -> Result<(), Refusal> {
    // The parser's time is quadratic in the depth of brackets, so it gets only the start of a deep file.
    let (mut depth, mut suspect) = (0usize, 2 * NESTING);
    for (offset, byte) in text.bytes().enumerate() {
        match byte {
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > suspect {
            measure(&text[..offset])?;
            suspect *= 2;
        }
    }
    if text.contains('&') && text.contains('*') { measure(text) } else { Ok(()) }
}

fn measure(text: &str) -> Result<(), Refusal> {
    let values = Cell::new(EXPANSION + 2 * text.len());
    let entries = Cell::new(EXPANSION / NUMBERS_TO_AN_ENTRY + text.len() / 2);
    match Syntax::Yaml.run(text, Budget { depth: NESTING, values: &values, entries: &entries }) {
        Err(refusal) if refusal.message.contains(OPENING) => Err(refusal),
        Err(refusal) if refusal.message.contains("repetition limit") => {
            Err(Refusal { message: too_far(), ..refusal })
        }
        _ => Ok(()),
    }
}

fn too_far() -> String {
    format!("{OPENING}aliases expand to more than {EXPANSION} values, or to too many tables")
}

/// Walks all of a file, within what is left of each limit.
#[derive(Clone, Copy)]
struct Budget<'a> {
    depth: usize,
    values: &'a Cell<usize>,
    entries: &'a Cell<usize>,
}

fn spend<E: de::Error>(left: &Cell<usize>, cost: usize) -> Result<(), E> {
    left.get().checked_sub(cost).map(|rest| left.set(rest)).ok_or_else(|| E::custom(too_far()))
}

impl Budget<'_> {
    fn deeper<E: de::Error>(self) -> Result<Self, E> {
        spend(self.values, 1)?;
        let too_deep = || E::custom(format_args!("{OPENING}the nesting is deeper than {NESTING}"));
        Ok(Self { depth: self.depth.checked_sub(1).ok_or_else(too_deep)?, ..self })
    }
}

impl<'de> DeserializeSeed<'de> for Budget<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<(), D::Error> {
        from.deserialize_any(self)
    }
}

macro_rules! scalars {
    ($($visit:ident($($kind:ty)?)),*) => {$(
        fn $visit<E: de::Error>(self $(, _: $kind)?) -> Result<(), E> {
            spend(self.values, 1)
        }
    )*};
}

impl<'de> Visitor<'de> for Budget<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("anything")
    }

    scalars!(visit_unit(), visit_none(), visit_bool(bool), visit_f64(f64));
    scalars!(visit_i64(i64), visit_u64(u64), visit_i128(i128), visit_u128(u128));

    fn visit_str<E: de::Error>(self, text: &str) -> Result<(), E> {
        spend(self.values, 1 + text.len() / 8)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        let inner = self.deeper()?;
        while list.next_element_seed(inner)?.is_some() {}
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut table: A) -> Result<(), A::Error> {
        let inner = self.deeper()?;
        while table.next_entry_seed(inner, inner)?.is_some() {
            spend(self.entries, 1)?;
        }
        Ok(())
    }

    fn visit_enum<A: de::EnumAccess<'de>>(self, tagged: A) -> Result<(), A::Error> {
        let ((), value) = tagged.variant_seed(self)?;
        de::VariantAccess::newtype_variant_seed(value, self)
    }
}
