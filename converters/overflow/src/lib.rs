//! The OVERFLOW converter of boco.
