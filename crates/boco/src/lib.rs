//! Translate CFD boundary conditions between CGNS and solver inputs.
