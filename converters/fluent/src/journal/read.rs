//! Reading the commands of a journal that set zones. Nothing is run, and Scheme is passed over.

use std::collections::HashMap;

use boco_format::{Error, Report, Result, Source, Span, number};
use nom::branch::alt;
use nom::bytes::complete::{is_not, tag, take_till, take_till1};
use nom::character::complete::{anychar, multispace1, space0};
use nom::combinator::recognize;
use nom::multi::many0_count;
use nom::{IResult, Parser};

use super::*;
use crate::deck::{Deck, Zone};
use crate::keys::Value;
use crate::models::Viscous;
use crate::scheme::{self, Expr, Fault};
use crate::variables::Variables;
use crate::zone_type::ZoneType;

/// Whether a word is a name, or is short for it as Fluent allows: `b-c` for `boundary-conditions`.
fn abbreviates(word: &str, name: &str) -> bool {
    let mut parts = name.split('-');
    !word.is_empty() && word.split('-').all(|start| parts.next().is_some_and(|part| part.starts_with(start)))
}

/// What follows `command` in a path that starts with it.
fn after<'a>(path: &'a str, command: &str) -> Option<Vec<&'a str>> {
    let mut parts = path.split('/').filter(|part| !part.is_empty());
    let mut names = command.split('/').skip(1);
    names
        .all(|name| parts.next().is_some_and(|part| abbreviates(&part.to_lowercase(), name)))
        .then(|| parts.collect())
}

fn is_zone_type(path: &str) -> bool {
    let others = ["/mesh/modify-zones/zone-type", "/define/boundary-conditions/modify-zones/zone-type"];
    others.into_iter().chain([ZONE_TYPE]).any(|command| after(path, command).is_some())
}

pub fn sets_zones(text: &str) -> bool {
    let mut paths = text.lines().filter_map(|line| line.split_whitespace().next());
    paths.any(|path| is_zone_type(path) || after(path, SET).is_some())
}

fn blank(input: Span) -> IResult<Span, usize> {
    many0_count(alt((multispace1, recognize((tag(";"), take_till(|c| c == '\n')))))).parse(input)
}

fn token(input: Span) -> IResult<Span, Span> {
    let string =
        (tag("\""), many0_count(alt((is_not("\"\\\n"), recognize((tag("\\"), anychar))))), tag("\""));
    let word = take_till1(|c: char| c.is_whitespace() || "();\"".contains(c));
    alt((recognize((tag("("), space0, tag(")"))), recognize(string), word, recognize(anychar))).parse(input)
}

fn is_end(word: &str) -> bool {
    word.starts_with('(') && word.ends_with(')')
        || ["q", "quit"].iter().any(|end| word.eq_ignore_ascii_case(end))
}

fn unquoted(word: &str) -> String {
    let parsed = scheme::parse(word.as_bytes(), 0).unwrap_or_default();
    parsed.first().and_then(Expr::word).filter(|_| word.starts_with('"')).unwrap_or(word).to_owned()
}

struct Reader<'a> {
    source: &'a Source,
    rest: Span<'a>,
    /// Where the last token starts.
    at: usize,
    deck: Deck,
    positions: HashMap<String, usize>,
}

pub fn read(source: &Source, report: &mut Report) -> Result<Deck> {
    let text = source.text();
    let has_line = |wanted: &str| text.lines().any(|line| line.split_whitespace().eq(wanted.split(' ')));
    if text.starts_with(HEADER) && !has_line(FOOTER) {
        return Err(source.error(text.len(), format!("the journal is cut off: it lacks the line `{FOOTER}`")));
    }
    let mut reader =
        Reader { source, rest: source.span(), at: 0, deck: Deck::default(), positions: HashMap::new() };
    reader.deck.models.is_planar = has_line(PLANAR);
    while let Some(path) = reader.next() {
        let is_read = reader.command(path)?;
        let skipped: IResult<Span, Span> = take_till(|c| c == '\n')(reader.rest);
        reader.rest = skipped.map_or(reader.rest, |(rest, _)| rest);
        if is_read {
            reader.deck.journal_end = Some(reader.rest.location_offset());
        } else if after(path, "/define/boundary-conditions").is_some() {
            let line = reader.rest.location_line();
            report.loss(format!("line {line} of the journal is not read: only `zone-type` and `set` are"));
        }
    }
    Ok(reader.deck)
}

impl<'a> Reader<'a> {
    fn next(&mut self) -> Option<&'a str> {
        let (rest, word) = token(blank(self.rest).ok()?.0).ok()?;
        (self.rest, self.at) = (rest, word.location_offset());
        Some(word.fragment())
    }

    fn error(&self, message: impl Into<String>) -> Error {
        self.source.error(self.at, message)
    }

    fn word(&mut self) -> Result<&'a str> {
        self.next().ok_or_else(|| self.error("the journal is cut off within this command"))
    }

    fn flag(&mut self) -> Result<bool> {
        match self.word()?.to_lowercase().as_str() {
            "y" | "yes" => Ok(true),
            "n" | "no" => Ok(false),
            other => Err(self.error(format!("expected `yes` or `no`, not `{other}`"))),
        }
    }

    fn number(&mut self, name: &str) -> Result<f64> {
        let word = self.word()?;
        self.as_number(word, name)
    }

    fn as_number(&self, word: &str, name: &str) -> Result<f64> {
        let with_unit = || Variables::default().constant(&unquoted(word));
        number::parse_real(word)
            .or_else(with_unit)
            .ok_or_else(|| self.error(Fault::no_number(0, name, word).message))
    }

    fn zone_name(&self, word: &str) -> Result<String> {
        match unquoted(word) {
            name if name.is_empty() || name.contains(['*', '(', ')']) => {
                Err(self.error("expected the name of a zone: patterns and Scheme need the running solver"))
            }
            name => Ok(name),
        }
    }

    fn next_zone_name(&mut self) -> Result<String> {
        let word = self.word()?;
        self.zone_name(word)
    }

    fn zone_type(&self, word: &str) -> Result<ZoneType> {
        let word = word.to_lowercase();
        let full = ZoneType::names()
            .find(|&name| name == word)
            .or_else(|| ZoneType::names().find(|name| abbreviates(&word, name)));
        let unknown =
            || self.error(format!("`{word}` is no type of zone")).suggesting(&word, ZoneType::names());
        full.map(ZoneType::named).ok_or_else(unknown)
    }

    /// The zone of that name, which loses its values if it had another type.
    fn zone(&mut self, name: &str, zone_type: &ZoneType) -> &mut Zone {
        let at = *self.positions.entry(name.to_owned()).or_insert(self.deck.zones.len());
        if at == self.deck.zones.len() {
            self.deck.zones.push(Zone::new(name, zone_type.clone()));
        }
        let zone = &mut self.deck.zones[at];
        if zone.setting.zone_type != *zone_type {
            *zone = Zone::new(name, zone_type.clone());
        }
        zone
    }

    /// Returns whether the command is one that is read.
    fn command(&mut self, path: &'a str) -> Result<bool> {
        let is = |command| after(path, command).is_some_and(|rest| rest.is_empty());
        if is_zone_type(path) {
            let name = self.next_zone_name()?;
            let word = self.word()?;
            self.zone(&name, &self.zone_type(word)?);
        } else if let Some(rest) = after(path, SET) {
            self.set(&rest)?;
        } else if is(OPERATING_PRESSURE) {
            self.deck.models.operating_pressure = Some(self.number("operating-pressure")?);
        } else if is(INVISCID) {
            self.deck.models.viscous = self.flag()?.then_some(Viscous::Inviscid);
        } else if is(GRAVITY) {
            self.deck.gravity = if self.flag()? { Some(self.gravity()?) } else { None };
        } else if is(MAKE_PERIODIC) {
            let names = [self.next_zone_name()?, self.next_zone_name()?];
            let is_rotational = self.flag()?;
            self.zone(&names[1], &ZoneType::of_role(Role::Shadow)).partner = Some(names[0].clone());
            let zone = self.zone(&names[0], &ZoneType::of_role(Role::Periodic));
            zone.partner = Some(names[1].clone());
            zone.setting.keys.set("angular?", Value::Flag(is_rotational));
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    fn gravity(&mut self) -> Result<[f64; 3]> {
        let (x, y) = (self.number("gravity")?, self.number("gravity")?);
        let before = self.rest;
        let z = self.next().and_then(number::parse_real);
        if z.is_none() {
            (self.rest, self.deck.models.is_planar) = (before, true);
        }
        Ok([x, y, z.unwrap_or(0.0)])
    }

    /// `path` is what follows `set` in the command's first word: the type, and perhaps a zone.
    fn set(&mut self, path: &[&'a str]) -> Result<()> {
        let word = path.first().map_or_else(|| self.word(), |word| Ok(*word))?;
        let zone_type = self.zone_type(word)?;
        if !zone_type.role().is_boundary() {
            return Ok(());
        }
        let mut names = path.iter().skip(1).map(|word| self.zone_name(word)).collect::<Result<Vec<_>>>()?;
        while let Some(word) = Some(self.word()?).filter(|word| !is_end(word)) {
            names.push(self.zone_name(word)?);
        }
        let mut keys = crate::keys::Keys::default();
        while let Some(name) = Some(self.word()?).filter(|word| !is_end(word)).map(str::to_lowercase) {
            let words = || vocabulary(zone_type.role());
            let found = words()
                .find(|word| word.name == name)
                .or_else(|| words().find(|word| abbreviates(&name, word.name)));
            let word = found.ok_or_else(|| {
                let error = self.error(format!("`{name}` is no setting that boco reads for a {zone_type}"));
                error
                    .with_help("save the case or its settings in Fluent, and give that file")
                    .suggesting(&name, words().map(|word| word.name))
            })?;
            if let Some(value) = self.value(word)? {
                keys.set(word.key, value);
            }
        }
        for name in names {
            let setting = &mut self.zone(&name, &zone_type).setting;
            setting.keys = setting.keys.with(&keys);
        }
        Ok(())
    }

    fn value(&mut self, word: &Word) -> Result<Option<Value>> {
        Ok(Some(match word.prompt {
            Prompt::Field if self.flag()? => {
                self.flag()?;
                Value::Profile { source: unquoted(self.word()?), field: unquoted(self.word()?) }
            }
            Prompt::Field => {
                let answer = self.word()?;
                match self.as_number(answer, word.name) {
                    Err(_) if answer.starts_with('"') => Value::Formula(unquoted(answer)),
                    number => Value::Number(number?),
                }
            }
            Prompt::Number => Value::Number(self.number(word.name)?),
            Prompt::Percent => Value::Number(self.number(word.name)? / 100.0),
            Prompt::Flag => Value::Flag(self.flag()?),
            Prompt::Method => {
                let mut method = 0.0;
                while !self.flag()? {
                    method += 1.0;
                }
                Value::Number(method)
            }
            Prompt::Named(_) if !self.flag()? => return Ok(None),
            Prompt::Named(names) => {
                let answer = self.word()?.to_lowercase();
                let unknown = || self.error(format!("expected one of {}", names.join(", ")));
                Value::Number(
                    names.iter().position(|name| abbreviates(&answer, name)).ok_or_else(unknown)? as f64
                )
            }
        }))
    }
}
