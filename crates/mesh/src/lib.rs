//! Grid files and grid geometry for boco.
//!
//! [`open`] reads Plot3D, CFL3D, UGRID and SU2 grids, told apart by their content, as a
//! [`boco_format::Grid`]. Structured grids stream in bounded memory, however large they are.

mod cell;
mod codes;
mod geometry;
mod lattice;
mod pairing;
mod read;
mod rows;
mod topology;
mod vector;

pub use geometry::{Cover, Face, Geometry, Overlap, Owner, Surface};
pub use read::open;
