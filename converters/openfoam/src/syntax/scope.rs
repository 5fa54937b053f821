//! The dictionaries that are open, in which macros are looked up.

use super::{Dict, Entry, Item, KeyKind, pattern};

/// The top level, and the open dictionaries within it with their keys.
#[derive(Default)]
pub struct Scopes {
    pub top: Dict,
    open: Vec<(String, Dict)>,
}

impl Scopes {
    pub fn current(&mut self) -> &mut Dict {
        self.open.last_mut().map_or(&mut self.top, |(_, dict)| dict)
    }

    pub fn open(&mut self, key: &str) {
        self.open.push((key.to_owned(), Dict::default()));
    }

    pub fn close(&mut self) -> Dict {
        self.open.pop().unwrap_or_default().1
    }

    fn level(&self, level: usize) -> &Dict {
        level.checked_sub(1).and_then(|at| self.open.get(at)).map_or(&self.top, |(_, dict)| dict)
    }

    /// The entry that a macro names, without its `$`.
    pub fn find(&self, name: &str) -> Option<&Entry> {
        let name =
            name.strip_prefix('<').and_then(|rest| rest.split_once('>')).map_or(name, |(_, name)| name);
        if let Some(path) = name.strip_prefix([':', '^', '!', '/']) {
            return self.within(0, path.trim_start_matches('/'));
        }
        let (mut level, mut path) = (self.open.len(), name);
        while let Some(rest) = path.strip_prefix("../") {
            (level, path) = (level.checked_sub(1)?, rest);
        }
        let path = path.strip_prefix("./").unwrap_or(path);
        let bare = path.trim_start_matches('.');
        let level = level.checked_sub((path.len() - bare.len()).saturating_sub(1))?;
        (0..=level).rev().find_map(|level| self.within(level, bare))
    }

    fn within(&self, level: usize, path: &str) -> Option<&Entry> {
        member(self.level(level), path).or_else(|| {
            let rest = path.strip_prefix(&self.open.get(level)?.0)?.strip_prefix(['.', '/'])?;
            self.within(level + 1, rest)
        })
    }

    /// As [`Self::find`], but patterns match too.
    pub fn find_matching(&self, name: &str) -> Option<&Entry> {
        self.find(name).or_else(|| {
            let mut entries = (0..=self.open.len()).rev().flat_map(|level| self.level(level).0.iter().rev());
            let matches = |key: &str| pattern(key).is_some_and(|pattern| pattern.is_match(name));
            entries
                .find(|(key, entry)| entry.kind == KeyKind::Pattern && matches(key))
                .map(|(_, entry)| entry)
        })
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        (0..=self.open.len()).flat_map(|level| self.level(level).0.keys()).map(String::as_str)
    }
}

/// A key may itself hold a dot, as `alpha.water` does.
fn member<'a>(dict: &'a Dict, path: &str) -> Option<&'a Entry> {
    dict.get(path).or_else(|| {
        let (inner, rest) = path
            .match_indices(['.', '/'])
            .find_map(|(at, _)| Some((dict.dict(&path[..at])?, &path[at + 1..])))?;
        member(inner, rest)
    })
}

/// What copying some items costs.
#[derive(Clone, Copy, Default)]
pub struct Cost {
    pub values: usize,
    pub depth: usize,
}

impl Cost {
    pub fn of(items: &[Item]) -> Self {
        let of_text = |text: &str| Self { values: 2 + text.len() / 16, depth: 0 };
        let of_item = |item: &Item| match item {
            Item::Number(_) => Self { values: 1, depth: 0 },
            Item::Word(text) | Item::Quoted(text) | Item::Units(text) | Item::Code(text) => of_text(text),
            Item::Numbers(list) => Self { values: 1 + list.values.len(), depth: 0 },
            Item::List(items) => Self::of(items).nested(),
            Item::Dict(dict) => {
                let entries =
                    dict.0.iter().map(|(key, entry)| Self::of(&entry.items).nested().and(of_text(key)));
                entries.fold(Self { values: 8, depth: 0 }, Self::and)
            }
        };
        items.iter().map(of_item).fold(Self::default(), Self::and)
    }

    fn and(self, other: Self) -> Self {
        Self { values: self.values + other.values, depth: self.depth.max(other.depth) }
    }

    fn nested(self) -> Self {
        Self { values: self.values + 4, depth: self.depth + 1 }
    }
}
