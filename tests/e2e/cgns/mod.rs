//! The CGNS converter, judged by the CGNS C library.

mod corpus;
mod grids;
mod habits;
mod links;
mod standard;
pub mod support;
mod writing;
