//! OpenFOAM's dictionary language. Includes and macros are expanded as they are read; code is only kept.

mod directive;
mod document;
mod expression;
mod lexer;
mod reader;
mod scope;
#[cfg(test)]
mod tests;
mod tree;
mod units;
mod value;
mod write;

pub use directive::CONSTRAINT_TYPES_FILE;
pub use document::{Binary, Change, Document};
pub use reader::{Includes, Parsed, parse, parse_excerpt};
pub use tree::{Dict, Entry, Item, KeyKind, Numbers, Origin, pattern};
pub use units::Unit;
pub use value::{Unread, Value};
pub use write::{Style, header, real, tidy};
