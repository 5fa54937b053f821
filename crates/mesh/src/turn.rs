//! Carrying a 2-D case into another plane: the quarter turn of the axes, and the values that must follow.

use boco_format::Report;
use boco_model::names::{self, DIRECTION, HEAT_FLOW_RATE, MASS_FLOW_RATE, VELOCITY_ANGLE, VOLUME_FLOW_RATE};
use boco_model::{Base, Basis, BcType, DataGroup, Motion, Periodic, Qualifiers, Quantity, Reference, Values};

use crate::vector::Vector;

const AXES: [char; 3] = ['X', 'Y', 'Z'];

/// What flows through a whole boundary.
pub(crate) const RATES: [&str; 3] = [MASS_FLOW_RATE, VOLUME_FLOW_RATE, HEAT_FLOW_RATE];

/// Whether a BC can stand on a side plane of a 2-D grid. CFL3D decks put either there as a placeholder.
pub(crate) fn is_side_type(bc_type: BcType) -> bool {
    matches!(bc_type, BcType::SymmetryPlane | BcType::Extrapolate)
}

/// The name of the plane that is normal to an axis.
pub(crate) fn plane(normal: usize) -> &'static str {
    ["y-z", "x-z", "x-y"][normal]
}

/// A rotation that only exchanges axes: for each new axis, the old one and its sign.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Turn([(usize, f64); 3]);

impl Turn {
    pub(crate) const NONE: Self = Self([(0, 1.0), (1, 1.0), (2, 1.0)]);

    /// From the plane normal to one axis into that normal to another. Coordinates within it keep their signs.
    pub(crate) fn between(from: usize, to: usize) -> Self {
        match (from, to) {
            (1, 2) => Self([(0, 1.0), (2, 1.0), (1, -1.0)]),
            (2, 1) => Self([(0, 1.0), (2, -1.0), (1, 1.0)]),
            (0, 2) => Self([(1, 1.0), (2, 1.0), (0, 1.0)]),
            (0, 1) => Self([(1, 1.0), (0, -1.0), (2, 1.0)]),
            (2, 0) => Self([(2, 1.0), (0, 1.0), (1, 1.0)]),
            (1, 0) => Self([(1, -1.0), (0, 1.0), (2, 1.0)]),
            _ => Self::NONE,
        }
    }

    pub(crate) fn apply(self, vector: Vector) -> Vector {
        self.0.map(|(from, sign)| vector[from] * sign + 0.0)
    }

    /// Right for a motion within the plane, which turns about one axis at most.
    pub(crate) fn motion(self, Motion { center, angle, translation }: Motion) -> Motion {
        Motion { center: self.apply(center), angle: self.apply(angle), translation: self.apply(translation) }
    }

    fn group(self, group: &mut DataGroup) {
        complete(group);
        for quantity in &mut group.quantities {
            let reals = || quantity.values.reals().unwrap_or_default();
            if let Some((stem, old)) = component(&quantity.name) {
                let Some((new, &(_, sign))) = self.0.iter().enumerate().find(|(_, (from, _))| *from == old)
                else {
                    continue;
                };
                if sign < 0.0
                    && quantity.values.is_numeric()
                    && !VELOCITY_ANGLE.contains(&quantity.name.as_str())
                {
                    quantity.values = Values::R8(reals().into_iter().map(|value| 0.0 - value).collect());
                }
                quantity.name = format!("{stem}{}", AXES[new]);
                continue;
            }
            let vector = match (quantity.name.as_str(), quantity.values.len()) {
                ("RotationRateVector", 2) => [0.0, 0.0, reals().iter().sum()],
                ("RotationRateVector" | "RotationCenter" | "GravityVector", 2 | 3) => {
                    std::array::from_fn(|axis| reals().get(axis).copied().unwrap_or(0.0))
                }
                _ => continue,
            };
            quantity.values = Values::R8(self.apply(vector).to_vec());
        }
    }

    /// Turns every vector of a base that lies in the plane normal to `normal`, and gives it new dimensions.
    pub(crate) fn base(self, base: &mut Base, normal: usize, dimension: u8, report: &mut Report) {
        state_direction(base, normal, report);
        (base.cell_dimension, base.physical_dimension) = (dimension, dimension);
        let outer = base.qualifiers;
        let turned = |periodic: &mut Option<Periodic>, outer: Qualifiers| {
            *periodic = periodic.take().map(|old| Periodic::new(&self.motion(old.motion(outer)), dimension));
        };
        let mut groups: Vec<&mut Option<DataGroup>> =
            vec![&mut base.reference, &mut base.gravity, &mut base.rotating];
        for zone in &mut base.zones {
            let outer = zone.qualifiers.within(outer);
            zone.interfaces.iter_mut().for_each(|interface| turned(&mut interface.periodic, outer));
            groups.extend([&mut zone.reference, &mut zone.zone_bc.reference, &mut zone.rotating]);
            groups.extend(zone.bcs.iter_mut().map(|bc| &mut bc.reference));
        }
        groups.into_iter().flatten().for_each(|group| self.group(group));
        base.for_each_family(&mut |family| {
            family.rotating.iter_mut().for_each(|group| self.group(group));
            family.interface.iter_mut().for_each(|interface| turned(&mut interface.periodic, outer));
        });
        base.for_each_data_set(&mut |set, _| {
            let groups = [&mut set.dirichlet, &mut set.neumann, &mut set.reference];
            groups.into_iter().flatten().for_each(|group| self.group(group));
        });
    }
}

/// The stem and the axis of a vector's component.
fn component(name: &str) -> Option<(String, usize)> {
    let (axis, stem) =
        AXES.iter().enumerate().find_map(|(at, &axis)| Some((at, name.strip_suffix(axis)?)))?;
    let is_known = names::exponents(name, boco_model::DataKind::Dirichlet).is_some();
    (is_known && !stem.starts_with("ReynoldsStress")).then(|| (stem.to_owned(), axis))
}

/// Gives a vector of two components its third, which is about to take another name.
fn complete(group: &mut DataGroup) {
    let third = |first: &Quantity| {
        let (stem, _) =
            component(&first.name).filter(|&(_, axis)| axis == 0 && first.name != VELOCITY_ANGLE[0])?;
        let has = |axis: usize| group.get(&format!("{stem}{}", AXES[axis])).is_some();
        let mut third = first.clone();
        (third.name, third.values, third.conversion) = (format!("{stem}Z"), 0.0.into(), None);
        (has(1) && !has(2)).then_some(third)
    };
    let added: Vec<Quantity> = group.quantities.iter().filter_map(third).collect();
    group.quantities.extend(added);
}

/// An angle of attack alone means another direction in another plane.
fn state_direction(base: &mut Base, normal: usize, report: &mut Report) {
    let state = Reference::of_base(base);
    let pure = |name| state.get(name, Basis::Pure).ok().map(|known| known.value);
    let alpha = pure("AngleofAttack").filter(|&alpha| alpha != 0.0 && normal != 0);
    let Some(alpha) = alpha.filter(|_| DIRECTION.into_iter().all(|name| pure(name).is_none())) else {
        return;
    };
    let mut direction = [alpha.cos(), 0.0, 0.0];
    direction[3 - normal] = alpha.sin();
    let of_zones = base.zones.iter_mut().flat_map(|zone| [&mut zone.reference, &mut zone.zone_bc.reference]);
    if let Some(state) = std::iter::once(&mut base.reference).chain(of_zones).flatten().next() {
        DIRECTION.into_iter().zip(direction).for_each(|(name, value)| state.set(Quantity::new(name, value)));
        report.note(format!(
            "AngleofAttack is taken to turn the free stream within the {} plane",
            plane(normal)
        ));
    }
}

/// The depth, in grid units, that the flow rates of a 2-D case refer to: one metre, or else one grid unit.
pub(crate) fn unit_depth(base: &Base, grid: &dyn boco_format::Grid) -> f64 {
    let stated = base.zones.first().map_or(base.qualifiers, |zone| zone.qualifiers.within(base.qualifiers));
    1.0 / grid.length_unit().or(stated.grid_unit()).unwrap_or(1.0)
}

/// Scales what flows through a whole boundary, when the depth of a 2-D grid changes by that factor.
pub(crate) fn scale_flow_rates(base: &mut Base, factor: f64, report: &mut Report) {
    let mut has_any = false;
    base.for_each_data_set(&mut |set, _| {
        for quantity in set.dirichlet.iter_mut().chain(&mut set.neumann).flat_map(|data| &mut data.quantities)
        {
            let is_rate = RATES.contains(&quantity.name.as_str());
            if let Some(values) = quantity.values.reals().filter(|_| is_rate && factor != 1.0) {
                quantity.values = Values::R8(values.into_iter().map(|value| value * factor).collect());
                has_any = true;
            }
        }
    });
    if has_any {
        let factor = boco_format::number::rounded(factor, 6);
        report.note(format!("flow rates are multiplied by {factor}, as the depth of the 2-D grid is"));
    }
}
