//! The table of `IBTYP` numbers, for both directions, and one BC's number with its parameters.

use std::fmt;

use boco_format::Source;
use boco_format::namelist::{Namelists, quoted};
use boco_model::BcType;

/// What a number imposes. Index directions count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    SlipWall,
    IsothermalSlipWall,
    AdiabaticWall,
    IsothermalWall,
    RotatingWall,
    Symmetry,
    /// A singular line, with the direction that runs around it.
    Axis(usize),
    /// Both outer planes of a 2-D grid.
    Planar,
    /// Both outer planes of a wedge.
    Axisymmetric,
    Extrapolate,
    Farfield,
    Pressure,
    Freestream,
    Nozzle,
    Jet,
    /// A side that coincides with the opposite one.
    Seam,
    /// A side that lies apart from the opposite one.
    Periodic,
    /// A side that meets itself, mirrored along that direction.
    Cut(usize),
    /// The same, by a number that is not confirmed, so that the coordinates must show it.
    Fold(usize),
    /// Only the type has an equivalent; with what the rest is.
    Other(BcType, &'static str),
    /// No BC; with what it is, if it changes the flow.
    Aside(Option<&'static str>),
    Unknown,
}

use Kind::*;

const REFLECTED: &str = "a plane that is reflected about the next one inward, where the symmetry really is";
const MASS_FLOW: &str = "an outflow at a mass flow that is relative to a component's reference area";

/// The first number of a kind is the one that is written.
const CODES: &[(i32, Kind)] = &[
    (1, SlipWall),
    (2, SlipWall),
    (3, IsothermalSlipWall),
    (4, IsothermalSlipWall),
    (5, AdiabaticWall),
    (6, AdiabaticWall),
    (7, IsothermalWall),
    (8, IsothermalWall),
    (9, RotatingWall),
    (10, Seam),
    (11, Other(BcType::SymmetryPlane, REFLECTED)),
    (12, Other(BcType::SymmetryPlane, REFLECTED)),
    (13, Other(BcType::SymmetryPlane, REFLECTED)),
    (14, Axis(0)),
    (15, Axis(1)),
    (16, Axis(2)),
    (17, Symmetry),
    (18, Periodic),
    (21, Planar),
    (22, Axisymmetric),
    (30, Extrapolate),
    (47, Farfield),
    (31, Farfield),
    (32, Farfield),
    (33, Pressure),
    (34, Other(BcType::OutflowSubsonic, MASS_FLOW)),
    (36, Other(BcType::OutflowSubsonic, MASS_FLOW)),
    (40, Freestream),
    (41, Nozzle),
    (141, Nozzle),
    (143, Nozzle),
    (151, Nozzle),
    (42, Other(BcType::Dirichlet, "a state that is read from a file")),
    (45, Other(BcType::Inflow, "an inflow that is read from a file")),
    (48, Jet),
    (148, Other(BcType::Inflow, "a jet that varies in time")),
    (51, Cut(0)),
    (52, Cut(1)),
    (53, Cut(2)),
    (54, Fold(0)),
    (55, Fold(1)),
    (56, Fold(2)),
    (57, Fold(0)),
    (58, Fold(1)),
    (59, Fold(2)),
    (82, Other(BcType::UserDefined, "a slotted tunnel wall")),
    (86, Other(BcType::TunnelOutflow, "a tunnel exit with an area ratio")),
    (44, Aside(Some("an actuator disk"))),
    (61, Aside(Some("a blanked region"))),
    (70, Aside(Some("a region that is copied to"))),
    (71, Aside(Some("a region that is copied from"))),
    (601, Aside(Some("a vortex generator"))),
    (201, Aside(None)),
];

impl Kind {
    pub fn code(self) -> i32 {
        CODES.iter().find(|(_, kind)| *kind == self).map_or(0, |&(code, _)| code)
    }

    pub fn bc_type(self) -> BcType {
        match self {
            SlipWall | IsothermalSlipWall => BcType::WallInviscid,
            AdiabaticWall | RotatingWall => BcType::WallViscousHeatFlux,
            IsothermalWall => BcType::WallViscousIsothermal,
            Symmetry | Planar | Axisymmetric => BcType::SymmetryPlane,
            Axis(_) => BcType::DegenerateLine,
            Extrapolate => BcType::Extrapolate,
            Farfield => BcType::Farfield,
            Pressure => BcType::OutflowSubsonic,
            Freestream => BcType::InflowSupersonic,
            Nozzle => BcType::InflowSubsonic,
            Jet => BcType::Inflow,
            Other(bc_type, _) => bc_type,
            Seam | Periodic | Cut(_) | Fold(_) | Aside(_) | Unknown => BcType::UserDefined,
        }
    }

    /// Whether one entry governs a side and the opposite one.
    pub fn has_both_sides(self) -> bool {
        matches!(self, Planar | Axisymmetric)
    }
}

/// `IBTYP`, `BCPAR1`, `BCPAR2` and `BCFILE`. As a native record: `34 BCPAR1=0.66 BCFILE='INLET'`.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Setting {
    pub code: i32,
    /// Unset is not zero: the default depends on the type.
    pub parameters: [Option<f64>; 2],
    pub file: Option<String>,
}

/// The nozzle whose flow is normal to the face; the plain one keeps the direction that the solution has.
pub(crate) const NORMAL_NOZZLE: i32 = 141;
pub(crate) const PARAMETERS: [&str; 2] = ["BCPAR1", "BCPAR2"];
pub(crate) const FILE: &str = "BCFILE";

impl Setting {
    pub fn of_record(record: &str) -> Option<Self> {
        let (code, values) = record.split_once(' ').unwrap_or((record, ""));
        let source = Source::from_bytes("", format!("&record {values}\n/"));
        let groups = Namelists::parse(&source).ok()?;
        let group = groups.group("record").ok()??;
        let parameters = [group.real(PARAMETERS[0]).ok()?, group.real(PARAMETERS[1]).ok()?];
        Some(Self {
            code: code.trim().parse().ok()?,
            parameters,
            file: group.text(FILE).ok()?.map(str::to_owned),
        })
    }

    pub fn kind(&self) -> Kind {
        CODES.iter().find(|(code, _)| *code == self.code).map_or(Unknown, |&(_, kind)| kind)
    }

    /// The parameters as namelist constants, by name.
    pub fn constants(&self) -> [(&'static str, Option<String>); 3] {
        let real = |at: usize| (PARAMETERS[at], self.parameters[at].map(boco_format::number::real));
        [real(0), real(1), (FILE, self.file.as_deref().map(quoted))]
    }

    pub fn with(kind: Kind, first: f64, second: Option<f64>) -> Self {
        Self { parameters: [Some(first), second], ..kind.into() }
    }
}

impl From<Kind> for Setting {
    fn from(kind: Kind) -> Self {
        Self { code: kind.code(), ..Self::default() }
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.code)?;
        let mut set = self.constants().into_iter().filter_map(|(name, constant)| Some((name, constant?)));
        set.try_for_each(|(name, constant)| write!(f, " {name}={constant}"))
    }
}
