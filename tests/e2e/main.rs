//! End-to-end tests through the program, linked as one binary.

#[macro_use]
mod support;
mod apply;
mod cgns;
mod fun3d;
mod overflow;
mod rules;
mod text;
mod inspect;
mod batch;
mod cfl3d;
mod lattice;
mod nmf;
mod openfoam;
mod adflow;
mod su2;
