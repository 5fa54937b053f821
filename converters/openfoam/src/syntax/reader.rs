//! From tokens to dictionaries.

use std::path::Path;
use std::rc::Rc;

use boco_format::{Result, limits};

use super::lexer::{Lexer, Token};
use super::scope::{Cost, Scopes};
use super::{Dict, Document, Entry, Item, KeyKind, Origin, real};

/// Finds the files that `#include` names.
pub trait Includes {
    /// The file that `from` calls `name`, if it exists.
    fn include(&self, from: &Path, name: &str) -> Result<Option<Rc<Document>>>;
}

/// For text that stands alone.
pub struct NoIncludes;

impl Includes for NoIncludes {
    fn include(&self, _: &Path, _: &str) -> Result<Option<Rc<Document>>> {
        Ok(None)
    }
}

/// A whole file.
#[derive(Clone, Debug, Default)]
pub struct Parsed {
    pub dict: Dict,
    /// A list that stands without a key, as in `polyMesh/boundary`.
    pub bare: Vec<Item>,
}

pub fn parse(document: &Rc<Document>, includes: &dyn Includes) -> Result<Parsed> {
    read(document, includes, false)
}

/// Entries out of their file. A macro that they do not define stays as it is.
pub fn parse_excerpt(name: &str, text: &str) -> Result<Dict> {
    Ok(read(&Rc::new(Document::from_bytes(Path::new(name), text.into())), &NoIncludes, true)?.dict)
}

fn read(document: &Rc<Document>, includes: &dyn Includes, has_unread_entries: bool) -> Result<Parsed> {
    let mut reader = Reader {
        includes,
        scopes: Scopes::default(),
        bare: Vec::new(),
        mode: Mode::Merge,
        depth: 0,
        include_depth: 0,
        expanded: 0,
        has_unread_entries,
    };
    reader.entries(&mut Lexer::new(document.clone()), None)?;
    Ok(Parsed { dict: reader.scopes.top, bare: reader.bare })
}

/// What a repeated key does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Merge,
    Overwrite,
    Protect,
    Error,
}

/// What ends a run of items, and where the run began.
#[derive(Clone, Copy)]
pub(super) enum Until {
    Semicolon(usize),
    Parenthesis(usize),
    End,
}

pub(super) struct Reader<'a> {
    pub includes: &'a dyn Includes,
    pub scopes: Scopes,
    pub mode: Mode,
    pub include_depth: usize,
    /// A directive that was not followed may have defined macros.
    pub has_unread_entries: bool,
    bare: Vec<Item>,
    depth: usize,
    expanded: usize,
}

impl Reader<'_> {
    /// Reads up to the `}` of the dictionary that opened at that offset, or else to the end of the file.
    pub fn entries(&mut self, lexer: &mut Lexer, opened: Option<usize>) -> Result<()> {
        loop {
            match (lexer.next()?, opened) {
                (Token::End, None) | (Token::Mark('}'), Some(_)) => return Ok(()),
                (Token::End, Some(at)) => return Err(lexer.document.error(at, "this `{` is never closed")),
                (Token::Mark(';'), _) => {}
                (Token::Number(count), None) if lexer.peek()? == Token::Mark('(') => {
                    self.bare.push(Item::Number(count));
                }
                (Token::Mark('('), None) => {
                    let list = self.list(lexer)?;
                    self.bare.push(list);
                }
                (Token::Word(word), _) if word.starts_with('#') => self.directive(lexer, &word)?,
                (Token::Word(word), _) if word.starts_with('$') && lexer.peek()? != Token::Mark('{') => {
                    self.splice(lexer, &word)?;
                }
                (key, _) => self.entry(lexer, key, self.mode)?,
            }
        }
    }

    pub fn entry(&mut self, lexer: &mut Lexer, key: Token, mode: Mode) -> Result<()> {
        let key_start = lexer.start;
        let (key, kind) = match key {
            Token::Word(word) if word.starts_with('$') => match &self.expand(lexer, &word)?[..] {
                [Item::Quoted(key)] => (key.clone(), KeyKind::Pattern),
                [Item::Word(key)] => (key.clone(), KeyKind::Literal),
                _ => return Err(lexer.error("expected a macro that gives one word, to use as a key")),
            },
            Token::Word(word) => (word, KeyKind::Literal),
            Token::Quoted(word) => (word, KeyKind::Pattern),
            Token::Number(_) => (lexer.since(key_start), KeyKind::Literal),
            _ => return Err(lexer.error("expected a keyword")),
        };
        let mut ahead = lexer.clone();
        let (items, value) = if ahead.next()? == Token::Mark('{') {
            *lexer = ahead.clone();
            (vec![self.dict(lexer, &key)?], ahead.start..lexer.at)
        } else {
            (self.items(lexer, Until::Semicolon(key_start))?, ahead.start..lexer.start)
        };
        let origin = Some(Origin { document: lexer.document.clone(), key: key_start, value });
        let (entry, dict) = (Entry { kind, items, origin }, self.scopes.current());
        match mode {
            Mode::Protect if dict.0.contains_key(&key) => {}
            Mode::Error if dict.0.contains_key(&key) => {
                return Err(entry.error(format!("`{key}` is set twice")));
            }
            Mode::Overwrite => _ = dict.0.insert(key, entry),
            _ => dict.merge(key, entry),
        }
        Ok(())
    }

    fn nested<T>(
        &mut self,
        lexer: &mut Lexer,
        read: impl FnOnce(&mut Self, &mut Lexer) -> Result<T>,
    ) -> Result<T> {
        self.spend(lexer, Cost { values: 0, depth: 1 })?;
        self.depth += 1;
        let read = read(self, lexer);
        self.depth -= 1;
        read
    }

    fn dict(&mut self, lexer: &mut Lexer, key: &str) -> Result<Item> {
        self.scopes.open(key);
        self.nested(lexer, |reader, lexer| reader.entries(lexer, Some(lexer.start)))?;
        Ok(Item::Dict(Box::new(self.scopes.close())))
    }

    pub fn list(&mut self, lexer: &mut Lexer) -> Result<Item> {
        self.nested(lexer, |reader, lexer| reader.items(lexer, Until::Parenthesis(lexer.start)))
            .map(Item::List)
    }

    pub fn items(&mut self, lexer: &mut Lexer, until: Until) -> Result<Vec<Item>> {
        let mut items = Vec::new();
        loop {
            match (lexer.next()?, until) {
                (Token::Mark(';'), Until::Semicolon(_))
                | (Token::Mark(')'), Until::Parenthesis(_))
                | (Token::End, Until::End) => return Ok(items),
                (Token::End | Token::Mark('}'), Until::Semicolon(at)) => {
                    return Err(lexer.document.error(at, "this entry has no `;` at its end"));
                }
                (Token::End | Token::Mark('}'), Until::Parenthesis(at)) => {
                    return Err(lexer.document.error(at, "this `(` is never closed"));
                }
                (token, _) => items.extend(self.item(lexer, token)?),
            }
        }
    }

    /// What one token stands for, with all that it opens.
    pub fn item(&mut self, lexer: &mut Lexer, token: Token) -> Result<Vec<Item>> {
        Ok(vec![match token {
            Token::Number(count) if lexer.rest().starts_with(b"{") => return self.repeated(lexer, count),
            Token::Number(value) => Item::Number(value),
            Token::Word(word) if word.starts_with('#') => {
                return self.nested(lexer, |reader, lexer| reader.function(lexer, &word));
            }
            Token::Word(word) if word.starts_with('$') => return self.expand(lexer, &word),
            Token::Word(word) if word.starts_with("-$") => match self.expand(lexer, &word[1..])?[..] {
                [Item::Number(value)] => Item::Number(-value),
                _ => Item::Code(word),
            },
            Token::Word(word) => {
                let start = lexer.at;
                let Some(list) = lexer.numbers(&word)? else { return Ok(vec![Item::Word(word)]) };
                // Only a repeat gives more values than it has bytes.
                self.spend(
                    lexer,
                    Cost { values: list.values.len().saturating_sub(lexer.at - start), depth: 0 },
                )?;
                Item::Numbers(Rc::new(list))
            }
            Token::Quoted(text) => Item::Quoted(text),
            Token::Units(text) => Item::Units(text),
            Token::Verbatim(text) => Item::Code(text),
            Token::Mark('(') => self.list(lexer)?,
            Token::Mark('{') => self.dict(lexer, "")?,
            Token::Mark(';') => Item::word(";"),
            Token::Mark(mark) => return Err(lexer.error(format!("this `{mark}` closes nothing"))),
            Token::End => return Err(lexer.error("the file ends where a value should be")),
        }])
    }

    /// `3{a}`.
    fn repeated(&mut self, lexer: &mut Lexer, count: f64) -> Result<Vec<Item>> {
        lexer.eat(b'{');
        let token = lexer.next()?;
        let once = self.nested(lexer, |reader, lexer| reader.item(lexer, token))?;
        if !lexer.eat(b'}') {
            return Err(lexer.error(format!("expected one value, to repeat {} times", real(count))));
        }
        let cost = Cost::of(&once);
        self.spend(lexer, Cost { values: cost.values.max(1).saturating_mul(count as usize), ..cost })?;
        let list = std::iter::repeat_n(once, count as usize).flatten().collect();
        Ok(vec![Item::Number(count), Item::List(list)])
    }

    pub fn spend(&mut self, lexer: &Lexer, cost: Cost) -> Result<()> {
        self.expanded = self.expanded.saturating_add(cost.values);
        if self.expanded > limits::EXPANSION {
            let message = format!("macros, includes and repeats expand to over {} values", limits::EXPANSION);
            return Err(lexer.error(message));
        }
        if self.depth + cost.depth > limits::NESTING {
            return Err(lexer.error(format!("brackets are nested over {} deep", limits::NESTING)));
        }
        Ok(())
    }

    /// The name in `$a` or `${a}`, with the macros within it expanded.
    fn macro_name(&self, word: &str) -> String {
        let name = &word[1..];
        let name = name.strip_prefix('{').and_then(|name| name.strip_suffix('}')).unwrap_or(name);
        self.substitute(name)
    }

    /// Text in which each macro that gives one word or number is replaced by it.
    pub fn substitute(&self, text: &str) -> String {
        let mut pieces = text.split('$');
        let mut result = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let plain = piece.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(piece.len());
            let braced = piece.strip_prefix('{').and_then(|rest| rest.split_once('}'));
            let (name, rest) = braced.unwrap_or_else(|| piece.split_at(plain));
            match self.scopes.find(name).map(|entry| &entry.items[..]) {
                Some([Item::Word(word) | Item::Quoted(word)]) if result.len() < 4096 => {
                    result += &format!("{word}{rest}")
                }
                Some(&[Item::Number(value)]) => result += &format!("{}{rest}", real(value)),
                _ => result += &format!("${piece}"),
            }
        }
        result
    }

    fn expand(&mut self, lexer: &Lexer, word: &str) -> Result<Vec<Item>> {
        let name = self.macro_name(word);
        let Some(entry) = self.scopes.find(&name) else {
            // Another file's entry, or the installation's own variable.
            let is_foreign =
                name.get(1..).is_some_and(|rest| rest.contains('!')) || name.starts_with("FOAM_");
            if self.has_unread_entries || is_foreign {
                return Ok(vec![Item::Code(word.to_owned())]);
            }
            let error = lexer.error(format!("`{word}` is not defined before this place"));
            return Err(error.suggesting(&name, self.scopes.names()));
        };
        // Code may depend on where it stands, so the top level keeps it and the macro stays.
        let is_at_top = self.scopes.top.get(&name).is_some_and(|top| std::ptr::eq(top, entry));
        if is_at_top && entry.dict().is_none() && entry.items.iter().any(Item::has_code) {
            return Ok(vec![Item::Code(word.to_owned())]);
        }
        let items = entry.items.clone();
        self.spend(lexer, Cost::of(&items))?;
        Ok(items)
    }

    /// `$name;` in place of an entry. OpenFOAM ignores a name that it does not know.
    fn splice(&mut self, lexer: &Lexer, word: &str) -> Result<()> {
        let Some(entry) = self.scopes.find_matching(&self.macro_name(word)).cloned() else { return Ok(()) };
        self.spend(lexer, Cost::of(&entry.items))?;
        for (key, entry) in entry.dict().into_iter().flat_map(|dict| &dict.0) {
            self.scopes.current().merge(key.clone(), entry.clone());
        }
        Ok(())
    }
}
