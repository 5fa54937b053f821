//! Grid files and grid geometry for boco.
//!
//! - [`open`] reads Plot3D, CFL3D, UGRID and SU2 grids, told apart by their content, as a
//!   [`boco_format::Grid`]. Structured grids stream in bounded memory, however large they are.
//! - [`Geometry`] says where a BC lies: its faces, area and normals, and which faces no BC covers.
//! - [`Mesh`] and [`Blocks`] write a grid in a solver's own form.
//! - [`Slab`] carries the values of a 2-D case onto another 2-D mesh.
//!
//! Writing a grid changes what a case's indices and vectors refer to. So both writers first restate the
//! case on the new grid, and an exporter then treats that case as it would any other:
//!
//! ```no_run
//! # fn export(case: &boco_model::Case, export: &mut boco_format::Export) -> boco_format::Result<()> {
//! let mesh = boco_mesh::Mesh::merge(case, export, boco_mesh::MeshKind::Su2)?;
//! for boundary in boco_model::boundaries(mesh.case()).list {
//!     // Write the deck's entry for `boundary.name`.
//! }
//! mesh.write_su2(&mut export.output, "mesh.su2".as_ref(), 1.0, &str::to_owned)
//! # }
//! ```

mod blocks;
mod cell;
mod codes;
mod geometry;
mod lattice;
mod merge;
mod pairing;
mod prepare;
mod read;
mod rows;
mod slab;
mod topology;
mod turn;
mod vector;
mod write;

pub use blocks::{BlockKind, Blocks};
pub use geometry::{Cover, Face, Geometry, Overlap, Owner, Surface};
pub use merge::{FaceList, Mesh, MeshKind, MeshPatch, with_donors};
pub use read::open;
pub use slab::Slab;
