//! Keeping a long list short in a message.

use std::fmt::Display;

/// The first few names, and how many more there are.
pub fn few(names: &[impl Display]) -> String {
    first_of(names, 4, ", ")
}

/// At most `shown` items, and how many more there are.
pub fn first_of(items: &[impl Display], shown: usize, separator: &str) -> String {
    let text = items.iter().take(shown).map(ToString::to_string).collect::<Vec<_>>().join(separator);
    match items.len().saturating_sub(shown) {
        0 => text,
        more => format!("{text}{}and {more} more", separator.trim_start_matches(',')),
    }
}
