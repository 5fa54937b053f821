//! Arrays with their class, units and exponents.

use boco_model::{
    AdditionalUnits, AmountUnit, AngleUnit, Conversion, CurrentUnit, DataClass, DataGroup, DataKind,
    Exponents, LengthUnit, LightUnit, MassUnit, Node, Qualifiers, Quantity, TemperatureUnit, TimeUnit, Units,
    Values, names,
};

use super::Children;
use crate::lower::is_pure;
use crate::nodes::*;

/// A word of an enumeration. Like the C library, take one that is not known for `Null`; unlike it, say so.
fn lenient<T: Default>(node: &Children<'_>, word: &str, read: fn(&str) -> Option<T>) -> T {
    read(word).unwrap_or_else(|| {
        if !word.is_empty() {
            node.warn(format!(
                "`{}` is not a word of the standard, and is taken as Null",
                word.escape_debug()
            ));
        }
        T::default()
    })
}

/// The words of an array of fixed-width words, or of a text with blanks between them.
fn words<const N: usize>(node: &Node) -> [String; N] {
    let Some(Values::C1(bytes)) = &node.values else { return std::array::from_fn(|_| String::new()) };
    let words: Vec<&[u8]> = match bytes.len() % WORD {
        0 => bytes.chunks(WORD).collect(),
        _ => bytes.split(|byte| b" \0".contains(byte)).filter(|word| !word.is_empty()).collect(),
    };
    std::array::from_fn(|at| {
        let word = boco_tree::decode(words.get(at).copied().unwrap_or_default());
        word.split('\0').next().unwrap_or_default().trim().to_owned()
    })
}

fn units(mut node: Children<'_>) -> Units {
    let [mass, length, time, temperature, angle] = words(&node);
    let mut units = Units::new(
        lenient(&node, &mass, MassUnit::from_word),
        lenient(&node, &length, LengthUnit::from_word),
        lenient(&node, &temperature, TemperatureUnit::from_word),
        lenient(&node, &angle, AngleUnit::from_word),
    );
    units.time = lenient(&node, &time, TimeUnit::from_word);
    units.additional = node.first(ADDITIONAL_UNITS).map(|node| {
        let [current, amount, light] = words(&node);
        let mut more = AdditionalUnits::default();
        more.current = lenient(&node, &current, CurrentUnit::from_word);
        more.amount = lenient(&node, &amount, AmountUnit::from_word);
        more.light = lenient(&node, &light, LightUnit::from_word);
        more
    });
    units
}

pub(super) fn qualifiers(owner: &mut Children<'_>) -> Qualifiers {
    let mut qualifiers = Qualifiers::default();
    let class = |node: Children<'_>| lenient(&node, &node.word().unwrap_or_default(), DataClass::from_word);
    qualifiers.class = owner.first(CLASS).map(class);
    qualifiers.units = owner.first(UNITS).map(units);
    qualifiers
}

fn exponents(node: &Node) -> Option<Exponents> {
    let mut exponents = Exponents::new(node.reals()?.try_into().ok()?);
    exponents.additional = node.labelled(ADDITIONAL_EXPONENTS).find_map(|more| more.reals()?.try_into().ok());
    Some(exponents)
}

pub(super) fn conversion(owner: &mut Children<'_>) -> Option<Conversion> {
    let [scale, offset] = owner.take(CONVERSION, |node| <[f64; 2]>::try_from(node.reals()?).ok())?;
    Some(Conversion::new(scale, offset))
}

pub(super) fn ordinal(owner: &mut Children<'_>) -> Option<i32> {
    owner.take(ORDINAL, |node| match node.integers()?[..] {
        [ordinal] => ordinal.try_into().ok(),
        _ => None,
    })
}

/// Claims the arrays among the children. What goes without saying is left out, as it is put in on writing.
pub(super) fn quantities(owner: &mut Children<'_>, kind: DataKind) -> Vec<Quantity> {
    let quantity = |mut node: Children<'_>| {
        let mut quantity = Quantity::new(&node.name, node.values.clone()?);
        quantity.qualifiers = qualifiers(&mut node);
        quantity.conversion = conversion(&mut node);
        let usual = names::exponents(&node.name, kind);
        quantity.exponents = node.take(EXPONENTS, exponents).filter(|stated| Some(*stated) != usual);
        if quantity.qualifiers.class == Some(DataClass::NondimensionalParameter) && is_pure(&quantity, kind) {
            quantity.qualifiers.class = None;
        }
        quantity.extras = node.rest();
        Some(quantity)
    };
    owner.matching(|child| child.label == ARRAY && child.values.is_some()).filter_map(quantity).collect()
}

pub(super) fn group_of(mut node: Children<'_>, kind: DataKind) -> DataGroup {
    let mut group = DataGroup::new(quantities(&mut node, kind));
    group.qualifiers = qualifiers(&mut node);
    group.extras = node.rest();
    group
}

pub(super) fn group(node: Children<'_>) -> DataGroup {
    group_of(node, DataKind::Dirichlet)
}
