//! Numbers that come back bit for bit from all three spellings.

use std::fmt;

use serde::de::{self, DeserializeSeed, SeqAccess, Unexpected, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Vocabulary;

/// A CGNS data type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DataType {
    R8,
    R4,
    I4,
    I8,
    U4,
    U8,
    C1,
    B1,
}

impl Vocabulary for DataType {
    const NOUN: &str = "data type";

    fn words() -> Vec<(String, Self)> {
        use DataType::*;
        [R8, R4, I4, I8, U4, U8, C1, B1].map(|kind| (format!("{kind:?}"), kind)).into()
    }
}

/// A number as it is typed. What JSON or TOML has no number for is written as a string.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Number {
    Integer(i64),
    Unsigned(u64),
    Real(f64),
}

const EXPONENT: u64 = 0x7ff << 52;
const FRACTION: u64 = (1 << 52) - 1;
const QUIET: u64 = 1 << 51;
/// How many more bits the fraction has in double precision.
const WIDER: u32 = 29;

impl Number {
    /// The shortest number that reads back as that one in single precision.
    pub fn of_single(value: f32) -> Self {
        if value.is_nan() {
            // A cast may change the bits of a NaN.
            let bits = u64::from(value.to_bits());
            return Self::Real(f64::from_bits((bits >> 31) << 63 | EXPONENT | (bits << WIDER) & FRACTION));
        }
        let short = format!("{value:e}").parse().ok().filter(|&short: &f64| short as f32 == value);
        Self::Real(short.unwrap_or(value.into()))
    }

    pub fn real(self) -> f64 {
        match self {
            Self::Integer(value) => value as f64,
            Self::Unsigned(value) => value as f64,
            Self::Real(value) => value,
        }
    }

    /// None if it is too large.
    pub fn single(self) -> Option<f32> {
        let real = self.real();
        if real.is_nan() {
            let (sign, fraction) = (real.to_bits() >> 63, (real.to_bits() & FRACTION) >> WIDER);
            return Some(f32::from_bits((sign << 31 | 0xff << 23 | fraction.max(1)) as u32));
        }
        Some(real as f32).filter(|single| single.is_finite() == real.is_finite())
    }

    /// None if it is not whole, or does not fit.
    pub fn integer<T: TryFrom<i128>>(self) -> Option<T> {
        let whole = match self {
            Self::Integer(value) => value.into(),
            Self::Unsigned(value) => value.into(),
            Self::Real(value) => (value.fract() == 0.0).then_some(value as i128)?,
        };
        whole.try_into().ok()
    }

    /// Reads what [`Serialize`] writes as a string, and Fortran's spellings.
    pub fn parse(text: &str) -> Option<Self> {
        let lower = text.trim().to_ascii_lowercase();
        let unsigned = lower.strip_prefix(['+', '-']).unwrap_or(&lower);
        let fraction = match unsigned.strip_prefix('.').unwrap_or(unsigned) {
            "inf" | "infinity" => Some(0),
            "nan" => Some(QUIET),
            word => (word.strip_prefix("nan(0x").and_then(|rest| rest.strip_suffix(')')))
                .and_then(|digits| u64::from_str_radix(digits, 16).ok())
                .filter(|fraction| (1..=FRACTION).contains(fraction)),
        };
        let sign = u64::from(lower.starts_with('-')) << 63;
        (fraction.map(|fraction| Self::Real(f64::from_bits(sign | EXPONENT | fraction))))
            .or_else(|| lower.parse().ok().map(Self::Unsigned))
            .or_else(|| boco_format::number::parse_real(&lower).map(Self::Real))
    }
}

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Integer(value) => to.serialize_i64(value),
            Self::Unsigned(value) => to.serialize_u64(value),
            Self::Real(value) if value.is_finite() => to.serialize_f64(value),
            Self::Real(value) => {
                let sign = if value.is_sign_negative() { "-" } else { "" };
                to.serialize_str(&match value.to_bits() & FRACTION {
                    0 => format!("{sign}inf"),
                    QUIET => format!("{sign}NaN"),
                    fraction => format!("{sign}NaN({fraction:#x})"),
                })
            }
        }
    }
}

/// One number, a list, or a list of rows of equal length.
#[derive(Default)]
pub(crate) struct Numbers {
    pub values: Vec<Number>,
    pub layout: Layout,
}

/// How numbers are bracketed.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Layout {
    #[default]
    Scalar,
    List,
    Rows(usize),
}

impl Numbers {
    /// A list, or the number alone if there is just one.
    pub fn of(values: impl IntoIterator<Item = Number>) -> Self {
        let values: Vec<_> = values.into_iter().collect();
        Self { layout: if values.len() == 1 { Layout::Scalar } else { Layout::List }, values }
    }

    /// These numbers in rows of that length, if they fill them.
    pub fn in_rows(self, length: usize) -> Self {
        let fills = length > 1 && self.values.len().is_multiple_of(length);
        Self { layout: if fills { Layout::Rows(length) } else { Layout::List }, ..self }
    }
}

impl Serialize for Numbers {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        match (self.layout, &self.values[..]) {
            (Layout::Scalar, [one]) => one.serialize(to),
            (Layout::Rows(length), all) => to.collect_seq(all.chunks(length.max(1))),
            (_, all) => to.collect_seq(all),
        }
    }
}

/// Appends numbers that lie within at most `depth` brackets, and says how they were bracketed.
struct Append<'a> {
    to: &'a mut Vec<Number>,
    depth: usize,
}

impl Append<'_> {
    fn push<E>(self, number: Number) -> Result<Layout, E> {
        self.to.push(number);
        Ok(Layout::Scalar)
    }
}

impl<'de> DeserializeSeed<'de> for Append<'_> {
    type Value = Layout;

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<Layout, D::Error> {
        from.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Append<'_> {
    type Value = Layout;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.depth == 2 { "a number or a list of numbers" } else { "a number" })
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<Layout, E> {
        self.push(Number::Integer(value))
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<Layout, E> {
        self.push(Number::Unsigned(value))
    }

    fn visit_i128<E: de::Error>(self, value: i128) -> Result<Layout, E> {
        self.push(Number::Real(value as f64))
    }

    fn visit_u128<E: de::Error>(self, value: u128) -> Result<Layout, E> {
        self.push(Number::Real(value as f64))
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<Layout, E> {
        self.push(Number::Real(value))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Layout, E> {
        let number = Number::parse(text).ok_or_else(|| E::invalid_type(Unexpected::Str(text), &self))?;
        self.push(number)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Layout, A::Error> {
        let depth =
            self.depth.checked_sub(1).ok_or_else(|| de::Error::invalid_type(Unexpected::Seq, &self))?;
        let (mut start, mut layout) = (self.to.len(), None);
        while let Some(item) = list.next_element_seed(Append { to: self.to, depth })? {
            let this =
                if item == Layout::Scalar { Layout::List } else { Layout::Rows(self.to.len() - start) };
            if *layout.get_or_insert(this) != this {
                return Err(de::Error::invalid_value(
                    Unexpected::Other("uneven rows"),
                    &"rows of one length",
                ));
            }
            start = self.to.len();
        }
        Ok(layout.unwrap_or(Layout::List))
    }
}

impl<'de> Deserialize<'de> for Numbers {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let mut values = Vec::new();
        let layout = Append { to: &mut values, depth: 2 }.deserialize(from)?;
        Ok(Self { values, layout })
    }
}

impl<'de> Deserialize<'de> for Number {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let mut values = Vec::new();
        Append { to: &mut values, depth: 0 }.deserialize(from)?;
        values.pop().ok_or_else(|| de::Error::invalid_length(0, &"a number"))
    }
}

/// The short form of a quantity.
#[derive(Serialize)]
#[serde(untagged)]
pub(crate) enum Data {
    Numbers(Numbers),
    /// A number with its unit, such as `14.7 psi`.
    Measured(String),
}

impl<'de> Deserialize<'de> for Data {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        struct Either;

        macro_rules! number {
            ($($visit:ident: $kind:ty),*) => {$(
                fn $visit<E: de::Error>(self, value: $kind) -> Result<Data, E> {
                    Numbers::deserialize(de::IntoDeserializer::into_deserializer(value)).map(Data::Numbers)
                }
            )*};
        }

        impl<'de> Visitor<'de> for Either {
            type Value = Data;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a number, with or without a unit, or a list of numbers")
            }

            number!(visit_i64: i64, visit_u64: u64, visit_i128: i128, visit_u128: u128, visit_f64: f64);

            fn visit_str<E: de::Error>(self, text: &str) -> Result<Data, E> {
                Ok(match Number::parse(text) {
                    Some(number) => Data::Numbers(Numbers::of([number])),
                    None => Data::Measured(text.to_owned()),
                })
            }

            fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Data, A::Error> {
                Numbers::deserialize(de::value::SeqAccessDeserializer::new(list)).map(Data::Numbers)
            }
        }

        from.deserialize_any(Either)
    }
}
