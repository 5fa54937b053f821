//! Finding the line of a fault that shows only after parsing.
//!
//! The schema's types carry no positions. A fault gathers the keys that lead to it instead, and the text is
//! parsed once more by a visitor that follows those keys and then fails, so that the parser says where.

use std::fmt;

use boco_format::{Error, Source};
use serde::Deserializer;
use serde::de::{self, DeserializeSeed, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::Syntax;

/// An error with the keys that lead to its cause.
pub(crate) struct Fault {
    error: Error,
    /// Innermost first. A position in a list is a number.
    keys: Vec<String>,
    /// Whether the cause is the last key itself, or all its table, rather than its value.
    on_key: bool,
}

pub(crate) type Lifted<T> = Result<T, Fault>;

impl Fault {
    pub fn new(message: impl Into<String>) -> Self {
        Error::new(message).into()
    }

    /// This fault as lying under that key.
    pub fn under(mut self, key: &str) -> Self {
        self.keys.push(key.to_owned());
        self
    }

    /// This fault as one of a key, or of a table as a whole.
    pub fn on_key(self) -> Self {
        Self { on_key: true, ..self }
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self { error, keys: Vec::new(), on_key: false }
    }
}

pub(crate) trait Within {
    /// Says that a fault lies under that key.
    fn within(self, key: &str) -> Self;
}

impl<T> Within for Lifted<T> {
    fn within(self, key: &str) -> Self {
        self.map_err(|fault| fault.under(key))
    }
}

impl Syntax {
    /// The fault as an error at its line and column.
    pub fn place(self, source: &Source, fault: Fault) -> Error {
        let found = self.run(source.text(), Follow { keys: &fault.keys, on_key: fault.on_key });
        match found.err().and_then(|refusal| refusal.offset) {
            Some(offset) => fault.error.at(source.place(offset)),
            None => fault.error.in_file(source.path()),
        }
    }
}

/// Fails at the end of the keys, or as near to it as the text goes.
#[derive(Clone, Copy)]
struct Follow<'a> {
    keys: &'a [String],
    on_key: bool,
}

const HERE: &str = "here";

impl<'de> DeserializeSeed<'de> for Follow<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<(), D::Error> {
        from.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Follow<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(HERE)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut table: A) -> Result<(), A::Error> {
        if let Some((key, keys)) = self.keys.split_last() {
            while let Some(found) =
                table.next_key_seed(IsKey { key, is_end: self.on_key && keys.is_empty() })?
            {
                match found {
                    true => table.next_value_seed(Follow { keys, ..self })?,
                    false => _ = table.next_value::<IgnoredAny>()?,
                }
            }
        }
        Err(de::Error::custom(HERE))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        if let Some((key, keys)) = self.keys.split_last() {
            for _ in 0..key.parse().unwrap_or(0) {
                list.next_element::<IgnoredAny>()?;
            }
            list.next_element_seed(Follow { keys, ..self })?;
        }
        Err(de::Error::custom(HERE))
    }
}

struct IsKey<'a> {
    key: &'a str,
    is_end: bool,
}

impl<'de> DeserializeSeed<'de> for IsKey<'_> {
    type Value = bool;

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<bool, D::Error> {
        from.deserialize_str(self)
    }
}

impl Visitor<'_> for IsKey<'_> {
    type Value = bool;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a key")
    }

    fn visit_str<E: de::Error>(self, key: &str) -> Result<bool, E> {
        if key == self.key && self.is_end { Err(E::custom(HERE)) } else { Ok(key == self.key) }
    }
}
