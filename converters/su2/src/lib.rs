//! The SU2 converter of boco.
