//! The Fluent converter of boco.
