//! The CFL3D converter of boco.
