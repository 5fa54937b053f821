//! Reading the commands of a journal that set zones. Nothing is run, and Scheme is passed over.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use boco_format::{Report, Result, Source, number};
use boco_model::names;

use super::path::{Command, Path};
use super::units::{ACCELERATION, Units};
use super::words::{Words, is_end, unquoted};
use super::*;
use crate::deck::{Deck, Zone};
use crate::keys::Value;
use crate::models::Viscous;
use crate::scheme::Fault;
use crate::variables::Variables;
use crate::zone_type::ZoneType;

pub(super) struct Reader<'r> {
    pub deck: Deck,
    /// For each zone, the keys that were set and have never been live.
    pub idle: BTreeMap<usize, BTreeSet<Key>>,
    positions: HashMap<String, usize>,
    units: Units,
    /// The menu that a line entered last.
    menu: Path,
    line: u32,
    report: &'r mut Report,
}

pub fn read(source: &Source, report: &mut Report) -> Result<Deck> {
    let text = source.text();
    let has_line = |wanted: &str| text.lines().any(|line| line.split_whitespace().eq(wanted.split(' ')));
    if text.starts_with(HEADER) && !has_line(FOOTER) {
        return Err(source.error(text.len(), format!("the journal is cut off: it lacks the line `{FOOTER}`")));
    }
    let mut reader = Reader {
        deck: Deck::default(),
        idle: BTreeMap::new(),
        positions: HashMap::new(),
        units: Units::default(),
        menu: Path::default(),
        line: 0,
        report,
    };
    reader.deck.models.is_planar = has_line(PLANAR);
    reader.deck.models.is_gas = has_line(INCOMPRESSIBLE).then_some(false);
    let mut words = Words::new(source);
    while let Some(first) = words.next() {
        reader.line = words.line();
        let is_read =
            if first == "(" { reader.scheme(&mut words)? } else { reader.line(first, &mut words)? };
        if is_read {
            reader.deck.journal_end = Some(words.offset());
            reader.deck.has_own_units = !reader.units.are_si();
        }
    }
    let Reader { deck, idle, report, .. } = reader;
    for (at, keys) in idle {
        let zone = &deck.zones[at];
        for word in vocabulary(zone.role()).filter(|word| keys.contains(word.key)) {
            let (zone, name) = (&zone.name, word.name);
            report.loss(format!("{zone}: not carried: `{name}`, which the zone's other settings do not use"));
        }
    }
    Ok(deck)
}

impl Reader<'_> {
    pub fn pass_over(&mut self) {
        self.report.loss(format!("line {} of the journal is not read, and may change zones", self.line));
    }

    /// Reads a command to the end of its line. Returns whether it sets anything of the case.
    fn line(&mut self, first: &str, words: &mut Words) -> Result<bool> {
        if is_end(first) {
            // The menus of other commands are not followed, so this may have left one of those.
            self.menu.0.truncate(self.menu.0.len().saturating_sub(1).max(1));
            return Ok(false);
        }
        let mut path = self.menu.resolve(first);
        while path.is_menu() {
            let Some(word) = words.next_on_line() else {
                self.menu = path;
                return Ok(false);
            };
            path = path.join(word);
        }
        let is_read = match path.command() {
            Some((command, rest)) if rest.is_empty() || command == Command::Set => {
                self.command(command, rest, words)?
            }
            _ => {
                if path.is_on_zones() {
                    self.pass_over();
                }
                false
            }
        };
        words.skip_line();
        Ok(is_read)
    }

    /// Reads a Scheme form if it only hands a string to the menus, as [`Self::line`] does a command.
    fn scheme(&mut self, words: &mut Words) -> Result<bool> {
        let (start, form) = (*words, words.form()?);
        if let [MENU_STRING, string] = form[..]
            && string.starts_with('"')
        {
            let source = Source::from_bytes("", unquoted(&string.replace("\\n", "\n")).as_bytes());
            let (mut inner, mut is_read) = (Words::new(&source), false);
            while let Some(first) = inner.next() {
                is_read |= self.line(first, &mut inner).map_err(|error| start.error(error.message()))?;
            }
            return Ok(is_read);
        }
        let may_set = |string: &str| {
            let path = Path::of_text(string.trim_matches('"'));
            path.is_on_zones() || path.command().is_some() || string.to_lowercase().contains("boundary")
        };
        if form.iter().filter(|word| word.starts_with('"')).any(|string| may_set(string)) {
            self.pass_over();
        }
        Ok(false)
    }

    pub fn number(&self, words: &mut Words, name: &str, quantity: &str) -> Result<f64> {
        let word = words.word()?;
        self.as_number(words, word, name, quantity)
    }

    pub fn as_number(&self, words: &Words, word: &str, name: &str, quantity: &str) -> Result<f64> {
        let text = unquoted(word);
        let Some(number) = number::parse_real(&text) else {
            let with_unit = Variables::default().constant(&text, quantity);
            return with_unit.ok_or_else(|| words.error(Fault::no_number(0, name, word).message));
        };
        self.units.to_si(number, quantity).map_err(|unit| {
            let error =
                words.error(format!("the journal gives `{name}` in `{unit}`, which boco cannot convert"));
            error.with_help("save the case or its settings in Fluent, and give that file")
        })
    }

    /// The position of the zone of that name, which loses its values if it had another type.
    pub fn zone(&mut self, name: &str, zone_type: &ZoneType) -> usize {
        let at = *self.positions.entry(name.to_owned()).or_insert(self.deck.zones.len());
        match self.deck.zones.get_mut(at) {
            None => self.deck.zones.push(Zone::new(name, zone_type.clone())),
            Some(zone) if zone.setting.zone_type != *zone_type => {
                *zone = Zone::new(name, zone_type.clone());
                self.idle.remove(&at);
            }
            Some(_) => {}
        }
        at
    }

    fn command(&mut self, command: Command, rest: &[String], words: &mut Words) -> Result<bool> {
        match command {
            Command::ZoneType => {
                let (name, word) = (words.next_zone_name()?, words.word()?);
                self.zone(&name, &words.zone_type(word)?);
            }
            Command::ZoneName => self.rename(words)?,
            Command::Set => self.set(words, rest)?,
            Command::MakePeriodic => self.make_periodic(words)?,
            Command::OperatingPressure => {
                self.deck.models.operating_pressure =
                    Some(self.number(words, "operating-pressure", names::PRESSURE)?);
            }
            Command::Inviscid => self.deck.models.viscous = words.flag()?.then_some(Viscous::Inviscid),
            Command::Gravity => {
                self.deck.gravity = if words.flag()? { Some(self.gravity(words)?) } else { None }
            }
            Command::Units => self.units.set(&unquoted(words.word()?), &unquoted(words.word()?)),
            Command::UnitSystem => match unquoted(words.word()?).to_lowercase().as_str() {
                "si" | "default" => self.units = Units::default(),
                _ => {
                    let error = words.error("boco reads no whole system of units but SI");
                    return Err(error.with_help("set the unit of each quantity with /define/units"));
                }
            },
            Command::ListZones => {}
        }
        Ok(!matches!(command, Command::Units | Command::UnitSystem | Command::ListZones))
    }

    fn rename(&mut self, words: &mut Words) -> Result<()> {
        let (old, new) = (words.next_zone_name()?, words.next_zone_name()?);
        let Some(at) = self.positions.remove(&old) else { return Ok(()) };
        if self.positions.insert(new.clone(), at).is_some() {
            return Err(words.error(format!("another zone has the name `{new}`")));
        }
        let partner = self.deck.zones[at].partner.as_ref().and_then(|name| self.positions.get(name));
        if let Some(&partner) = partner {
            self.deck.zones[partner].partner = Some(new.clone());
        }
        self.deck.zones[at].name = new;
        Ok(())
    }

    fn make_periodic(&mut self, words: &mut Words) -> Result<()> {
        let (name, shadow) = (words.next_zone_name()?, words.next_zone_name()?);
        let is_rotational = words.flag()?;
        let at = self.zone(&shadow, &ZoneType::of_role(Role::Shadow));
        self.deck.zones[at].partner = Some(name.clone());
        let at = self.zone(&name, &ZoneType::of_role(Role::Periodic));
        self.deck.zones[at].partner = Some(shadow);
        self.deck.zones[at].setting.keys.set("angular?", Value::Flag(is_rotational));
        Ok(())
    }

    fn gravity(&mut self, words: &mut Words) -> Result<[f64; 3]> {
        let component = |words: &mut Words| self.number(words, "gravity", ACCELERATION);
        let (x, y) = (component(words)?, component(words)?);
        let mut ahead = *words;
        let has_z = ahead.next().and_then(number::parse_real).is_some();
        let z = if has_z { component(words)? } else { 0.0 };
        self.deck.models.is_planar |= !has_z;
        Ok([x, y, z])
    }
}
