//! The CGNS converter of boco.
