//! The canonical model of CGNS boundary conditions, and the SIDS rules on it. No I/O.
//!
//! Every converter reads into and writes from one tree, which follows the SIDS:
//!
//! ```text
//! Case > Base > Family > Condition > DataSet > BcData > Quantity
//!             > Zone   > Bc        > DataSet > BcData > Quantity
//!                      > Interface
//! ```
//!
//! The tree holds what a file *says*, in file order. What it *means* is worked out once, by [`resolve`]:
//! families followed, data sets matched, units and reference state inherited. An [`Effective`] BC then
//! gives each value in whatever [`Scale`] a solver wants, so no converter repeats that analysis.
//!
//! ```
//! use boco_model::{Base, BcType, Case, Condition, Family, Qualifiers, Quantity, ReferenceState, Scale};
//! use boco_model::{names::PRESSURE, resolve};
//!
//! let mut base = Base::new("Base", 3, 3);
//! base.qualifiers = Qualifiers::SI;
//! base.reference = Some(ReferenceState::new([Quantity::new(PRESSURE, 100_000.0)]));
//! let outlet = Condition::new(BcType::OutflowSubsonic).dirichlet(Quantity::new(PRESSURE, 50_000.0));
//! base.families.push(Family::new("outlet").with(outlet));
//!
//! let case = Case::new(base);
//! let ratio = resolve(&case)[0].read(PRESSURE, Scale::RatioTo(PRESSURE)).unwrap().unwrap();
//! assert_eq!(ratio.values, [0.5]);
//! ```
//!
//! Coordinates, elements and solutions never enter the model: they stream from file to file.

#[macro_use]
mod word;

mod bc;
mod bc_type;
mod bind;
mod boundary;
mod case;
pub mod check;
pub mod diff;
mod effective;
mod element;
mod family;
mod few;
mod gas;
mod interface;
pub mod names;
mod node;
mod overlay;
mod patch;
mod points;
mod quantity;
mod reference;
mod resolve;
mod scale;
mod solution;
mod supply;
mod tags;
mod unit_text;
mod units;

pub use bc::{Area, AreaType, Bc, BcData, BcProperty, DataKind, DataSet, WallFunction, WallFunctionType};
pub use bc_type::BcType;
pub use bind::{BindError, BindOptions, Bound, bind};
pub use boundary::{Boundaries, Boundary, InterfaceId, PeriodicPair, boundaries};
pub use case::{Base, Case, Shape, Zone, ZoneBc, ZoneId};
pub use effective::{Datum, Effective, Reading};
pub use element::{ElementType, Section};
pub use family::{Condition, Family, FamilyInterface, FamilyName, GeometryReference};
#[doc(hidden)]
pub use few::{few, first_of};
pub use gas::{Assumption, Sources};
pub use interface::{Interface, InterfaceKind, Motion, Periodic};
pub use node::{Descriptor, Extras, Native, Node, Values};
pub use patch::{Patch, PatchError, Side};
pub use points::{GridLocation, IndexList, IndexRange, PointSet};
pub use quantity::{Basis, DataGroup, Measure, Quantity, ReferenceState};
pub use reference::{Known, Missing, Reference};
pub use resolve::resolve;
pub use scale::{PressureLevel, Scale};
pub use solution::{SolutionBc, SolutionError, SolutionPatch};
pub use supply::Given;
pub use unit_text::{Measured, UnitError};
pub use units::{
    AdditionalUnits, AmountUnit, AngleUnit, Conversion, CurrentUnit, DataClass, Exponents, LengthUnit,
    LightUnit, MassUnit, Qualifiers, TemperatureUnit, TimeUnit, Units,
};
pub use word::nearest;
