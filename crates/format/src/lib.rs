//! What a boco converter implements and uses.
//!
//! A converter is a [`Format`] with an [`Importer`], an [`Exporter`] or both. It knows its own format and
//! the model, never another converter. All that converters have in common is here, so that they behave
//! alike: text arrives decoded ([`Source`]), errors point at their cause ([`Error`]), files appear whole or
//! not at all ([`Output`]), and a value that an exporter does not take is reported as lost without the
//! exporter having to remember it ([`Transfer`]).

mod error;
mod export;
mod flight;
mod format;
mod grid;
mod import;
pub mod limits;
mod list;
pub mod namelist;
mod namer;
mod need;
pub mod number;
mod output;
mod report;
mod source;
pub mod structured;
mod transfer;

pub use error::{Error, Place, Result};
pub use export::{Export, Exported};
pub use flight::Flight;
pub use format::{Confidence, Exporter, Format, Importer, Probe, Support};
pub use grid::{Chunk, Coordinates, Elements, Grid, GridHint, GridLayout};
pub use import::{Binding, GridOpener, Import, Imported};
pub use list::ListReader;
pub use namer::{NameRule, Namer};
pub use output::Output;
pub use report::{Counts, Entry, Fidelity, Report};
pub use source::{Edit, Source, Span, open};
pub use transfer::{Profile, Transfer};
