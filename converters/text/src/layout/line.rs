//! What goes on one line: numbers, quoted text, and the lists and tables that fit.

use std::fmt::Write;

use super::tree::Tree;
use crate::parse::Syntax;

/// The longest line that is aimed at, in bytes.
const WIDTH: usize = 120;

/// Whether the entries under that key get a line each, however short they are.
pub(super) fn is_listing(key: &str, value: &Tree) -> bool {
    let keys = ["bases", "families", "zones", "sections", "bcs", "interfaces", "solutions", "data_sets"];
    keys.contains(&key) && matches!(value, Tree::Table(entries) if !entries.is_empty())
}

/// The shortest text that reads back as that number, in YAML 1.1 too.
pub(crate) fn real(value: f64) -> String {
    if value == 0.0 {
        return if value.is_sign_negative() { "-0.0" } else { "0" }.to_owned();
    }
    if (1e-4..1e15).contains(&value.abs()) {
        return value.to_string();
    }
    let text = format!("{value:e}");
    let Some((digits, power)) = text.split_once('e') else { return text };
    let point = if digits.contains('.') { "" } else { ".0" };
    format!("{digits}{point}e{}{power}", if power.starts_with('-') { "" } else { "+" })
}

/// Whether a character must be escaped in one spelling or another.
fn is_special(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
}

/// Whether the text has several lines, and can be written as they are.
pub(super) fn is_block(text: &str) -> bool {
    text.trim().contains('\n') && !text.contains(|c| is_special(c) && c != '\n' && c != '\t')
}

/// Whether every YAML reader takes the text, unquoted and in any place, for that string.
fn is_plain(text: &str) -> bool {
    let words = ["null", "true", "false", "yes", "no", "on", "off", "y", "n", "inf", "infinity", "nan"];
    let is_word = text.starts_with(|c: char| c.is_alphabetic() || c == '_');
    let has_unit = text.trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit())
        && text.split_once(' ').is_some_and(|(_, unit)| unit.contains(char::is_alphabetic));
    (is_word || has_unit)
        && text.chars().all(|c| c.is_alphanumeric() || " _-+./()".contains(c))
        && !text.ends_with(' ')
        && !words.iter().any(|word| word.eq_ignore_ascii_case(text))
}

/// A text that is being written.
pub(super) struct Page {
    pub text: String,
    syntax: Syntax,
}

impl Page {
    pub fn new(syntax: Syntax) -> Self {
        Self { text: String::new(), syntax }
    }

    pub fn push(&mut self, text: &str) {
        self.text.push_str(text);
    }

    pub fn indent(&mut self, depth: usize) {
        self.text.extend(std::iter::repeat_n("  ", depth));
    }

    pub fn key(&mut self, key: &str) {
        let is_bare = !key.is_empty() && key.chars().all(|c| c.is_ascii_alphanumeric() || "_-".contains(c));
        if self.syntax == Syntax::Toml && is_bare { self.push(key) } else { self.string(key) }
    }

    fn string(&mut self, text: &str) {
        if self.syntax == Syntax::Yaml && is_plain(text) {
            return self.push(text);
        }
        self.push("\"");
        for c in text.chars() {
            match c {
                '"' | '\\' => self.text.extend(['\\', c]),
                '\n' => self.push("\\n"),
                '\t' => self.push("\\t"),
                _ if is_special(c) => _ = write!(self.text, "\\u{:04x}", u32::from(c)),
                _ => self.text.push(c),
            }
        }
        self.push("\"");
    }

    /// Writes a value on the current line if it fits there. Otherwise it writes nothing.
    pub fn fits(&mut self, value: &Tree) -> bool {
        let start = self.text.len();
        let line = self.text.rfind('\n').map_or(0, |at| at + 1);
        let is_empty = matches!(value, Tree::Table(entries) if entries.is_empty());
        let fits = self.within(value, Some(line + WIDTH).filter(|_| !is_empty)).is_some();
        if !fits {
            self.text.truncate(start);
        }
        fits
    }

    /// Writes a value on one line. With an `end`, it gives up there, and at what reads better on several.
    fn within(&mut self, value: &Tree, end: Option<usize>) -> Option<()> {
        match value {
            Tree::Absent => {}
            Tree::Bool(value) => _ = write!(self.text, "{value}"),
            Tree::Integer(value) => _ = write!(self.text, "{value}"),
            Tree::Real(value) => self.push(&real(*value)),
            Tree::Text(text) if end.is_some() && (text.len() > WIDTH || is_block(text)) => return None,
            Tree::Text(text) => self.string(text),
            Tree::List(items) => {
                self.push("[");
                for (at, item) in items.iter().enumerate() {
                    self.push(if at == 0 { "" } else { ", " });
                    self.within(item, end)?;
                }
                self.push("]");
            }
            Tree::Table(entries) => {
                let is_padded = self.syntax == Syntax::Toml && !entries.is_empty();
                self.push(if is_padded { "{ " } else { "{" });
                for (at, (key, value)) in entries.iter().enumerate() {
                    if end.is_some() && is_listing(key, value) {
                        return None;
                    }
                    self.push(if at == 0 { "" } else { ", " });
                    self.key(key);
                    self.push(if is_padded { " = " } else { ": " });
                    self.within(value, end)?;
                }
                self.push(if is_padded { " }" } else { "}" });
            }
        }
        end.is_none_or(|end| self.text.len() <= end).then_some(())
    }

    /// Writes anything but a table. A long list fills lines, one step further in than `depth`.
    pub fn value(&mut self, value: &Tree, depth: usize) {
        let items = match value {
            Tree::List(items) if !items.is_empty() => items,
            _ => {
                self.within(value, None);
                return;
            }
        };
        if self.fits(value) {
            return;
        }
        self.push("[");
        let mut line = None;
        for item in items {
            if line.is_some() {
                self.push(",");
            }
            // Room for the longest number, so that no item is written twice.
            if line.is_some_and(|line| self.text.len() - line + 26 <= WIDTH) {
                self.push(" ");
            } else {
                self.push("\n");
                line = Some(self.text.len());
                self.indent(depth + 1);
            }
            self.within(item, None);
        }
        // YAML wants the bracket further in than its key.
        if self.syntax != Syntax::Yaml {
            self.push("\n");
            self.indent(depth);
        }
        self.push("]");
    }
}
