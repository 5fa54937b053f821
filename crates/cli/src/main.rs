//! The `boco` program.
fn main() {}
