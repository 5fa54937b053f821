//! Dictionaries as text.

use super::{Binary, Dict, Entry, Item, KeyKind, Numbers};

/// The shortest text that reads back as the same number. A whole number has no point, as a label must not.
pub fn real(value: f64) -> String {
    let text = format!("{:?}", value + 0.0);
    text.strip_suffix(".0").map_or_else(|| text.clone(), str::to_owned)
}

/// A value without the last-place noise of a change of units.
pub fn tidy(value: f64) -> f64 {
    boco_format::number::real(value).parse().unwrap_or(value)
}

/// The header of a text file.
pub fn header(class: &str, object: &str) -> String {
    format!(
        "FoamFile\n{{\n    version         2.0;\n    format          ascii;\n    class           {class};\n    \
         object          {object};\n}}\n\n"
    )
}

/// How to lay entries out.
#[derive(Clone, Copy, Default)]
pub struct Style {
    /// The blanks before a key; none to write all on one line.
    pub indent: Option<usize>,
    /// The layout of lists in a binary file.
    pub binary: Option<Binary>,
}

impl Style {
    pub const LINE: Self = Self { indent: None, binary: None };
    pub const FILE: Self = Self { indent: Some(0), binary: None };

    fn inner(self) -> Self {
        Self { indent: self.indent.map(|indent| indent + 4), ..self }
    }

    fn new_line(self, to: &mut Vec<u8>) {
        to.extend(self.indent.map_or(" ".to_owned(), |indent| format!("\n{:indent$}", "")).bytes());
    }

    /// An entry as text, with no blank before or after it.
    pub fn text(self, key: &str, entry: &Entry) -> String {
        let mut bytes = Vec::new();
        Self { binary: None, ..self }.entry(key, entry, &mut bytes);
        String::from_utf8_lossy(&bytes).into_owned()
    }

    pub fn entry(self, key: &str, entry: &Entry, to: &mut Vec<u8>) {
        let key = match entry.kind {
            KeyKind::Literal => key.to_owned(),
            KeyKind::Pattern => format!("\"{key}\""),
            KeyKind::Directive => {
                self.items(&entry.items, to);
                // Some directives run to the end of their line.
                return to.extend(self.indent.is_none().then_some(b'\n'));
            }
        };
        if entry.dict().is_some() {
            to.extend(key.bytes());
            self.new_line(to);
            return self.items(&entry.items, to);
        }
        let width = if self.indent.is_some() { 15 } else { 0 };
        to.extend(format!("{key:width$} ").bytes());
        self.items(&entry.items, to);
        to.push(b';');
    }

    pub fn items(self, items: &[Item], to: &mut Vec<u8>) {
        for (at, item) in items.iter().enumerate() {
            to.extend((at > 0).then_some(b' '));
            match item {
                Item::Number(value) => to.extend(real(*value).bytes()),
                Item::Word(text) | Item::Code(text) => to.extend(text.bytes()),
                Item::Quoted(text) => to.extend(format!("\"{text}\"").bytes()),
                Item::Units(text) => to.extend(format!("[{text}]").bytes()),
                Item::List(items) => {
                    to.push(b'(');
                    self.items(items, to);
                    to.push(b')');
                }
                Item::Numbers(list) => self.numbers(list, to),
                Item::Dict(dict) => self.dict(dict, to),
            }
        }
    }

    fn dict(self, dict: &Dict, to: &mut Vec<u8>) {
        to.push(b'{');
        for (key, entry) in &dict.0 {
            self.inner().new_line(to);
            self.inner().entry(key, entry, to);
        }
        self.new_line(to);
        to.push(b'}');
    }

    fn numbers(self, list: &Numbers, to: &mut Vec<u8>) {
        to.extend(format!("List<{}> {}(", list.element, list.count()).bytes());
        match self.binary {
            Some(binary) => list.values.iter().for_each(|&value| binary.push(value, list.is_labels(), to)),
            None => {
                let between = if self.indent.is_some() && list.count() > 10 { b'\n' } else { b' ' };
                for row in list.values.chunks_exact(list.width) {
                    let text = row.iter().copied().map(real).collect::<Vec<_>>().join(" ");
                    to.push(between);
                    to.extend(if list.is_bracketed() { format!("({text})") } else { text }.bytes());
                }
                to.push(between);
            }
        }
        to.push(b')');
    }
}
