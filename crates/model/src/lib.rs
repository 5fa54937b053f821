//! The canonical model of CGNS boundary conditions, and the SIDS rules on it.
