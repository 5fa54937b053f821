//! Limits on input, set well above real use, so that a damaged file is refused quickly.

/// The depth of nested brackets, dictionaries and nodes.
pub const NESTING: usize = 100;
/// The depth of files that include files.
pub const INCLUDES: usize = 32;
/// The values that repeat counts, macros and aliases may expand to in one deck.
pub const EXPANSION: usize = 10_000_000;
/// The bytes of a text file that is read whole, after decompression. Grids are streamed, and have no limit.
pub const TEXT_BYTES: u64 = 256 << 20;
