//! The shapes that recur in the schema: entries by name, a short or a long form, and words from a list.

use std::collections::HashSet;
use std::fmt;
use std::marker::PhantomData;

use boco_model::{
    AmountUnit, AngleUnit, AreaType, BcType, CurrentUnit, DataClass, ElementType, GridLocation,
    InterfaceKind, LengthUnit, LightUnit, MassUnit, Side, TemperatureUnit, TimeUnit, Units, WallFunctionType,
};
use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{self, DeserializeSeed, IntoDeserializer, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Reads a key that is there. Unlike `Option`, it does not take YAML's `null` and `Null` for absence.
pub(crate) fn present<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    from: D,
) -> Result<Option<T>, D::Error> {
    T::deserialize(from).map(Some)
}

/// Entries by name, in file order.
pub(crate) struct Named<T>(pub Vec<(String, T)>);

impl<T> Named<T> {
    /// Those entries, or none at all if there are none.
    pub fn of(entries: impl IntoIterator<Item = (impl Into<String>, T)>) -> Option<Self> {
        let entries: Vec<_> = entries.into_iter().map(|(name, entry)| (name.into(), entry)).collect();
        (!entries.is_empty()).then_some(Self(entries))
    }
}

impl<T: Serialize> Serialize for Named<T> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.collect_map(self.0.iter().map(|(name, entry)| (name, entry)))
    }
}

/// Reads a key that its table has not had yet. Refusing it here puts the error on the key itself.
pub(super) struct NewKey<'a>(pub &'a mut HashSet<String>);

impl<'de> DeserializeSeed<'de> for NewKey<'_> {
    type Value = String;

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<String, D::Error> {
        from.deserialize_str(self)
    }
}

impl Visitor<'_> for NewKey<'_> {
    type Value = String;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a name")
    }

    fn visit_str<E: de::Error>(self, name: &str) -> Result<String, E> {
        match self.0.insert(name.to_owned()) {
            true => Ok(name.to_owned()),
            false => Err(E::custom(format_args!("duplicate key `{name}`"))),
        }
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Named<T> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        struct Entries<T>(PhantomData<T>);

        impl<'de, T: Deserialize<'de>> Visitor<'de> for Entries<T> {
            type Value = Named<T>;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a table of entries by name")
            }

            fn visit_map<A: MapAccess<'de>>(self, mut table: A) -> Result<Named<T>, A::Error> {
                let (mut seen, mut entries) = (HashSet::new(), Vec::new());
                while let Some(name) = table.next_key_seed(NewKey(&mut seen))? {
                    entries.push((name, table.next_value()?));
                }
                Ok(Named(entries))
            }
        }

        from.deserialize_map(Entries(PhantomData))
    }
}

/// A table, or what stands for it in the usual case.
#[derive(Serialize)]
#[serde(untagged)]
pub(crate) enum Form<S, L> {
    Short(S),
    Long(Box<L>),
}

impl<S, L> Form<S, L> {
    pub fn long(table: L) -> Self {
        Self::Long(Box::new(table))
    }
}

/// An untagged enum would buffer its input, and so lose the places of errors and the spelling of names.
impl<'de, S: Deserialize<'de>, L: Deserialize<'de>> Deserialize<'de> for Form<S, L> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        struct Either<S, L>(PhantomData<(S, L)>);

        macro_rules! short {
            ($($visit:ident: $kind:ty),*) => {$(
                fn $visit<E: de::Error>(self, value: $kind) -> Result<Self::Value, E> {
                    S::deserialize(value.into_deserializer()).map(Form::Short)
                }
            )*};
        }

        impl<'de, S: Deserialize<'de>, L: Deserialize<'de>> Visitor<'de> for Either<S, L> {
            type Value = Form<S, L>;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a value or a table")
            }

            short!(visit_i64: i64, visit_u64: u64, visit_i128: i128, visit_u128: u128, visit_f64: f64);
            short!(visit_str: &str);

            fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Self::Value, A::Error> {
                S::deserialize(SeqAccessDeserializer::new(list)).map(Form::Short)
            }

            fn visit_map<A: MapAccess<'de>>(self, table: A) -> Result<Self::Value, A::Error> {
                L::deserialize(MapAccessDeserializer::new(table)).map(Form::long)
            }
        }

        from.deserialize_any(Either(PhantomData))
    }
}

/// A word that should be one of `T`'s.
#[derive(Serialize, Deserialize)]
#[serde(transparent, bound = "")]
pub(crate) struct Word<T> {
    pub text: String,
    #[serde(skip)]
    kind: PhantomData<T>,
}

impl<T> Word<T> {
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), kind: PhantomData }
    }

    pub fn is(&self, word: &str) -> bool {
        self.text.eq_ignore_ascii_case(word)
    }
}

impl<T: Vocabulary> Word<T> {
    pub fn of(value: T) -> Self {
        Self::new(value.spelling().unwrap_or_default())
    }
}

/// A type whose values are words, which are read in any letter case.
pub(crate) trait Vocabulary: Copy + PartialEq {
    /// What messages call it.
    const NOUN: &str;
    /// Words that are valid where this type is asked for, and stand for no value of it.
    const OTHERS: &[&str] = &[];

    fn words() -> Vec<(String, Self)>;

    fn read(text: &str) -> Option<Self> {
        Self::words().into_iter().find(|(word, _)| word.eq_ignore_ascii_case(text)).map(|(_, value)| value)
    }

    fn spelling(self) -> Option<String> {
        Self::words().into_iter().find(|&(_, value)| value == self).map(|(word, _)| word)
    }

    /// Every valid word.
    fn choices() -> Vec<String> {
        let others = Self::OTHERS.iter().map(|&word| word.to_owned());
        Self::words().into_iter().map(|(word, _)| word).chain(others).collect()
    }
}

macro_rules! sids_words {
    ($($kind:ident by $read:ident: $noun:literal $(or $other:expr)?,)*) => {$(
        impl Vocabulary for $kind {
            const NOUN: &str = $noun;
            const OTHERS: &[&str] = &[$($other)?];

            fn words() -> Vec<(String, Self)> {
                Self::ALL.iter().map(|&value| (value.word().to_owned(), value)).collect()
            }

            fn read(text: &str) -> Option<Self> {
                Self::$read(text)
            }

            fn spelling(self) -> Option<String> {
                Some(self.word().to_owned())
            }
        }
    )*};
}

sids_words! {
    BcType by parse: "BC type",
    GridLocation by from_word: "location",
    DataClass by from_word: "data class" or super::INHERIT,
    WallFunctionType by from_word: "wall function",
    AreaType by from_word: "area type",
    MassUnit by from_word: "unit of mass",
    LengthUnit by from_word: "unit of length",
    TimeUnit by from_word: "unit of time",
    TemperatureUnit by from_word: "unit of temperature",
    AngleUnit by from_word: "unit of angle",
    CurrentUnit by from_word: "unit of current",
    AmountUnit by from_word: "unit of amount",
    LightUnit by from_word: "unit of luminous intensity",
}

impl Vocabulary for Side {
    const NOUN: &str = "face";

    fn words() -> Vec<(String, Self)> {
        Self::all(3).map(|side| (side.to_string(), side)).collect()
    }
}

impl Vocabulary for ElementType {
    const NOUN: &str = "element type";

    fn words() -> Vec<(String, Self)> {
        (0..).map_while(Self::from_code).map(|kind| (kind.word().to_owned(), kind)).collect()
    }
}

impl Vocabulary for InterfaceKind {
    const NOUN: &str = "kind of interface";

    fn words() -> Vec<(String, Self)> {
        vec![
            ("OneToOne".into(), Self::OneToOne),
            ("Abutting1to1".into(), Self::Abutting1to1),
            ("Abutting".into(), Self::Abutting),
            ("Overset".into(), Self::Overset),
        ]
    }
}

impl Vocabulary for Units {
    const NOUN: &str = "system of units";
    const OTHERS: &[&str] = &[super::NORMALIZED];

    fn words() -> Vec<(String, Self)> {
        vec![("SI".into(), Self::SI), ("US".into(), Self::US)]
    }
}
