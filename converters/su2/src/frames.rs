//! Gravity and the rotating frame, in both directions.

use boco_format::{Export, Result};
use boco_model::{Base, Basis, DataGroup, Qualifiers, Quantity};

use crate::dialect::Dialect;
use crate::statements::Setting;
use crate::syntax::Config;

const GRAVITY: &str = "GravityVector";
const RATE: &str = "RotationRateVector";
const CENTER: &str = "RotationCenter";

/// In SI units.
#[derive(Clone, Copy, Debug, Default)]
pub struct Frames {
    pub gravity: Option<[f64; 3]>,
    /// The centre and the rate.
    pub rotation: Option<[[f64; 3]; 2]>,
}

fn times(vector: [f64; 3], factor: f64) -> [f64; 3] {
    vector.map(|component| component * factor)
}

impl Frames {
    pub fn of_config(config: &Config, dialect: &Dialect) -> Result<Self> {
        let vector = |name| config.array(name).map(Option::unwrap_or_default);
        let mut frames = Self::default();
        if config.is_on("BODY_FORCE") {
            frames.gravity = Some(times(vector("BODY_FORCE_VECTOR")?, dialect.unit(GRAVITY)));
        }
        if config.choice("GRID_MOVEMENT", "NONE") == "ROTATING_FRAME" {
            frames.rotation =
                Some([times(vector("MOTION_ORIGIN")?, dialect.mesh_unit()), vector("ROTATION_RATE")?]);
        }
        Ok(frames)
    }

    /// Those of a case that SU2 can take. The others are reported.
    pub fn of_base(base: &Base, export: &mut Export) -> Self {
        let in_si = |group: &DataGroup, name| {
            group
                .vector(name, base.qualifiers)
                .filter(|(_, basis)| *basis == Basis::Si)
                .map(|(vector, _)| vector)
        };
        let first = base.zones.first().and_then(|zone| zone.rotating.as_ref()).or(base.rotating.as_ref());
        let is_common =
            base.zones.iter().all(|zone| zone.rotating.as_ref().or(base.rotating.as_ref()) == first);
        let rotation = first.filter(|_| is_common).and_then(|group| {
            let (rate, center) = (in_si(group, RATE)?, in_si(group, CENTER).unwrap_or_default());
            let is_planar = group.get(RATE)?.values.len() == 2;
            Some([center, if is_planar { [0.0, 0.0, rate[0] + rate[1]] } else { rate }])
        });
        let frames =
            Self { gravity: base.gravity.as_ref().and_then(|group| in_si(group, GRAVITY)), rotation };
        if base.gravity.is_some() && frames.gravity.is_none() {
            export.report.loss("gravity is not carried: it has no units");
        }
        if rotation.is_none() && (first.is_some() || !is_common) {
            export
                .report
                .loss("the rotating frame is not carried: it has no units, or differs between zones");
        }
        frames
    }

    /// The nodes `Gravity_t` and `RotatingCoordinates_t`, for that many coordinates.
    pub fn groups(&self, dimension: u8) -> [Option<DataGroup>; 2] {
        let array = |name, vector: [f64; 3]| {
            Quantity::new(name, vector.into_iter().take(dimension.into()).collect::<Vec<_>>())
        };
        let group = |arrays: Vec<Quantity>| {
            let mut group = DataGroup::new(arrays);
            group.qualifiers = Qualifiers::SI;
            group
        };
        let rotation = self.rotation.map(|[center, rate]| {
            group(vec![
                array(CENTER, center),
                array(RATE, if dimension == 2 { [rate[2], 0.0, 0.0] } else { rate }),
            ])
        });
        [self.gravity.map(|gravity| group(vec![array(GRAVITY, gravity)])), rotation]
    }

    /// The statements that turn a deck with the `old` frames into one with these.
    pub fn changes_from(&self, old: &Self, dialect: &Dialect) -> Vec<Setting> {
        // CGNS keeps both in single precision.
        let alike = |a: &[f64], b: &[f64]| {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| (a - b).abs() <= 1e-6 * a.abs())
        };
        let mut settings = Vec::new();
        if !alike(self.gravity.as_slice().as_flattened(), old.gravity.as_slice().as_flattened()) {
            settings.push(Setting::new("BODY_FORCE", if self.gravity.is_some() { "YES" } else { "NO" }));
            let vector =
                |gravity| Setting::vector("BODY_FORCE_VECTOR", times(gravity, dialect.unit(GRAVITY).recip()));
            settings.extend(self.gravity.map(vector));
        }
        let flat = |frames: &Self| frames.rotation.map(|vectors| vectors.concat()).unwrap_or_default();
        if !alike(&flat(self), &flat(old)) {
            settings.push(Setting::new(
                "GRID_MOVEMENT",
                if self.rotation.is_some() { "ROTATING_FRAME" } else { "NONE" },
            ));
            if let Some([center, rate]) = self.rotation {
                settings.push(Setting::vector("MOTION_ORIGIN", times(center, dialect.mesh_unit().recip())));
                settings.push(Setting::vector("ROTATION_RATE", rate));
            }
        }
        settings
    }
}
