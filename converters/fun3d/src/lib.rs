//! The FUN3D converter of boco.
