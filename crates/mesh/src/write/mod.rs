//! Writers of grid files.

mod plot3d;
mod sink;
mod su2;
mod ugrid;
