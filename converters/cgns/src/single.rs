//! The vectors of `Periodic_t`, `Gravity_t` and `RotatingCoordinates_t`.
//!
//! The C library takes them only in single precision, with one value for each coordinate. Seven digits are too
//! few for a periodic angle, so a vector that had more keeps them in a descriptor.

use boco_model::{DataGroup, Values};

const DESCRIPTOR: &str = "DoublePrecision";

/// The values as the library takes them. In two dimensions a rotation about z is the first value.
fn narrowed(name: &str, values: &[f64], dimension: usize) -> Vec<f32> {
    let values = match values {
        [_, _, about_z] if dimension == 2 && ["RotationAngle", "RotationRateVector"].contains(&name) => {
            std::slice::from_ref(about_z)
        }
        _ => values,
    };
    (0..dimension).map(|axis| values.get(axis).map_or(0.0, |&value| value as f32)).collect()
}

/// The group as it is written.
pub(crate) fn narrow(group: &DataGroup, dimension: usize) -> DataGroup {
    let mut group = group.clone();
    for array in &mut group.quantities {
        let Some(values) = array.values.reals() else { continue };
        if !matches!(&array.values, Values::R4(values) if values.len() == dimension) {
            array.values = Values::R4(narrowed(&array.name, &values, dimension));
            let words: Vec<String> = values.iter().map(|value| format!("{value:?}")).collect();
            array.extras.set_descriptor(DESCRIPTOR, words.join(" "));
        }
    }
    group
}

/// The group with its digits back, unless another program has changed the array since.
pub(crate) fn widen(mut group: DataGroup) -> DataGroup {
    for array in &mut group.quantities {
        let Some(words) = array.extras.descriptor(DESCRIPTOR) else { continue };
        let Ok(full) = words.split(' ').map(str::parse).collect::<Result<Vec<f64>, _>>() else { continue };
        if array.values == Values::R4(narrowed(&array.name, &full, array.values.len())) {
            array.values = Values::R8(full);
        }
        array.extras.descriptors.retain(|descriptor| descriptor.name != DESCRIPTOR);
    }
    group
}
