//! The table of BC numbers, for both directions.

use boco_model::BcType;

/// What a BC number imposes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    SlipWall,
    Wall,
    WallFunction,
    Farfield,
    Extrapolate,
    BackPressure,
    OutflowMach,
    MassFlowOut,
    Plenum,
    MassFlowIn,
    FixedInflow,
    FixedOutflow,
    Jet,
    /// On a plane of constant x, y or z.
    Symmetry(usize),
    /// On any plane, in place of the momentum equation along that axis.
    ObliqueSymmetry(usize),
    /// Pair 0, 1 or 2.
    Periodic(usize),
    Overset,
    /// Only the type has an equivalent; with what the rest is.
    Other(BcType, &'static str),
    Unknown,
}

use Kind::*;

/// The first number of a kind is the one that is written.
const CODES: &[(i32, Kind)] = &[
    (3000, SlipWall),
    (4000, Wall),
    (4110, Wall),
    (4100, WallFunction),
    (5000, Farfield),
    (5025, Farfield),
    (5050, Farfield),
    (5026, Extrapolate),
    (5005, Extrapolate),
    (5051, BackPressure),
    (7012, BackPressure),
    (5052, OutflowMach),
    (7031, MassFlowOut),
    (7011, Plenum),
    (7015, Plenum),
    (7036, MassFlowIn),
    (7100, FixedInflow),
    (7105, FixedOutflow),
    (7021, Jet),
    (6661, Symmetry(0)),
    (6662, Symmetry(1)),
    (6663, Symmetry(2)),
    (6021, ObliqueSymmetry(0)),
    (6022, ObliqueSymmetry(1)),
    (6023, ObliqueSymmetry(2)),
    (6100, Periodic(0)),
    (6101, Periodic(1)),
    (6102, Periodic(2)),
    (-1, Overset),
    (4010, Other(BcType::WallViscous, "a wall with a given mass flux")),
    (4020, Other(BcType::WallViscous, "a wall with a given normal velocity")),
    (4030, Other(BcType::WallViscous, "a wall with a given velocity")),
    (4075, Other(BcType::WallViscous, "a rough wall")),
    (-4000, Other(BcType::WallViscous, "a variant of 4000")),
    (-4100, Other(BcType::WallViscous, "a variant of 4100")),
    (-4110, Other(BcType::WallViscous, "a variant of 4110")),
    (5060, Other(BcType::Outflow, "an outflow with a pressure surge")),
    (5061, Other(BcType::Outflow, "an outflow of FUN3D's own")),
    (7101, Other(BcType::Inflow, "an inflow profile")),
    (7103, Other(BcType::InflowSupersonic, "a pulsed inflow")),
    (7104, Other(BcType::InflowSupersonic, "a ramped inflow")),
    (7201, Other(BcType::Dirichlet, "a boundary frozen at the starting solution")),
];

/// The FUN3D number for a VGRID one, which old files have in either layout; any other as it is.
pub(crate) fn modern(code: i32) -> i32 {
    match code {
        0 | 3 => 5000,
        1 => 6662,
        2 => 5005,
        4 | 44 => 4000,
        5 | 55 => 3000,
        _ => code,
    }
}

/// Whether those digits start a longer BC number.
pub(crate) fn starts_a_code(code: i32) -> bool {
    CODES.iter().any(|(known, _)| *known != code && known.to_string().starts_with(&code.to_string()))
}

impl Kind {
    pub fn of(code: i32) -> Self {
        match (CODES.iter().find(|(known, _)| *known == modern(code)), code / 100, code % 100) {
            (Some(&(_, kind)), ..) => kind,
            (None, 1..=9, 1) => Other(BcType::OutflowSubsonic, "a VGRID engine intake"),
            (None, 1..=9, 2 | 3) => Other(BcType::InflowSubsonic, "a VGRID engine exhaust"),
            _ => Unknown,
        }
    }

    pub fn code(self) -> i32 {
        CODES.iter().find(|(_, kind)| *kind == self).map_or(0, |&(code, _)| code)
    }

    /// The type, before the values of a wall narrow it.
    pub fn bc_type(self) -> BcType {
        match self {
            SlipWall => BcType::WallInviscid,
            Wall | WallFunction => BcType::WallViscous,
            Farfield => BcType::Farfield,
            Extrapolate => BcType::Extrapolate,
            BackPressure | OutflowMach | MassFlowOut => BcType::OutflowSubsonic,
            Plenum | MassFlowIn | Jet => BcType::InflowSubsonic,
            FixedInflow => BcType::InflowSupersonic,
            FixedOutflow => BcType::Dirichlet,
            Symmetry(_) | ObliqueSymmetry(_) => BcType::SymmetryPlane,
            Other(bc_type, _) => bc_type,
            Periodic(_) | Overset | Unknown => BcType::UserDefined,
        }
    }
}

/// An array of `&boundary_conditions` that has an entry for each patch.
pub(crate) struct Input {
    pub name: &'static str,
    pub holds: Holds,
    /// The kinds that read it. The first is the likeliest.
    pub read_by: &'static [Kind],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Holds {
    Real,
    /// That many reals for each patch.
    Reals(i64),
    Logical,
    Text,
}

const WALLS: &[Kind] = &[Wall, WallFunction];

/// The arrays that have a meaning in the model. Those that say most about a patch's kind come first.
pub(crate) const INPUTS: &[Input] = &[
    input("total_pressure_ratio", Holds::Real, &[Plenum]),
    input("q_set", Holds::Reals(5), &[FixedInflow, FixedOutflow]),
    input("static_pressure_ratio", Holds::Real, &[BackPressure]),
    input("static_pressure", Holds::Real, &[BackPressure]),
    input("total_temperature_ratio", Holds::Real, &[Plenum, MassFlowIn]),
    input("massflow", Holds::Real, &[MassFlowOut, MassFlowIn]),
    input("mach_bc", Holds::Real, &[OutflowMach, MassFlowOut]),
    input("wall_temp_flag", Holds::Logical, WALLS),
    input("wall_temperature", Holds::Real, WALLS),
    input("wall_velocity", Holds::Reals(3), WALLS),
    input("rotation_center", Holds::Reals(3), WALLS),
    input("rotation_vector", Holds::Reals(3), WALLS),
    input("rotation_rate", Holds::Real, WALLS),
    input("unorm_bc", Holds::Real, WALLS),
    input("wall_function", Holds::Text, &[WallFunction]),
    input("subsonic_inflow_velocity", Holds::Text, &[Plenum]),
    input("alpha_bc", Holds::Real, &[Plenum]),
    input("beta_bc", Holds::Real, &[Plenum]),
    input("theta1", Holds::Real, &[Plenum]),
    input("theta2", Holds::Real, &[Plenum]),
    input("theta3", Holds::Real, &[Plenum]),
    input("static_temperature_ratio", Holds::Real, &[BackPressure]),
    input("plenum_p0", Holds::Real, &[Jet]),
    input("plenum_t0", Holds::Real, &[Jet]),
];

const fn input(name: &'static str, holds: Holds, read_by: &'static [Kind]) -> Input {
    Input { name, holds, read_by }
}

impl Input {
    pub fn named(name: &str) -> Option<&'static Self> {
        INPUTS.iter().find(|input| input.name == name)
    }

    /// Of a kind that boco does not know, anything may be read.
    pub fn is_read_by(&self, kind: Kind) -> bool {
        self.read_by.contains(&kind) || matches!(kind, Other(..) | Unknown)
    }
}
