//! The OpenFOAM converter of boco.
