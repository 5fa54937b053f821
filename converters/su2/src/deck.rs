//! A main file with its zone files, and the native record that keeps all but their BCs.

use std::path::Path;
use std::rc::Rc;

use boco_format::{Result, Source};

use crate::dialect::{Dialect, Regime};
use crate::marker::Named;
use crate::statements;
use crate::syntax::Config;

/// In a record, the line before the statements of a zone file. It has the file's name.
const ZONE_LINE: &str = "% Zone file: ";
/// In a record, the line that lists a zone's markers, each as `marker` or `marker=family`.
const MARKERS_LINE: &str = "% Markers: ";
const MOST_ZONES: usize = 1000;

/// A marker of a zone, and the family that stands for it.
#[derive(Clone, Debug)]
pub struct Member {
    pub marker: String,
    pub family: String,
}

/// The configuration of one zone.
#[derive(Clone, Debug)]
pub struct Part {
    /// The name in `CONFIG_LIST`; empty where the main file is all.
    pub file: String,
    pub config: Rc<Config>,
    pub dialect: Dialect,
    pub markers: Vec<Named>,
    pub members: Vec<Member>,
}

#[derive(Clone, Debug)]
pub struct Deck {
    pub main: Rc<Config>,
    /// Never empty.
    pub parts: Vec<Part>,
}

impl Part {
    fn new(file: &str, config: Rc<Config>) -> Result<Self> {
        let dialect = Dialect::of(&config, false)?;
        let markers = statements::read(&config, &dialect)?;
        let in_force = markers.iter().filter(|named| !named.is_shadowed);
        let members =
            in_force.map(|named| Member { marker: named.name.clone(), family: named.name.clone() }).collect();
        Ok(Self { file: file.to_owned(), config, dialect, markers, members })
    }

    /// The zone file's name without its folder and extension.
    pub fn stem(&self) -> String {
        Path::new(&self.file).file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }
}

impl Deck {
    /// Reads a main file, and through `read` each file of its `CONFIG_LIST`.
    pub fn read(source: Source, mut read: impl FnMut(&str) -> Result<Source>) -> Result<Self> {
        let main = Rc::new(Config::parse(source)?);
        let mut parts = Vec::new();
        let is_multizone = main.is_on("MULTIZONE")
            || main.choice("SOLVER", "") == "MULTIPHYSICS"
            || main.choice("PHYSICAL_PROBLEM", "") == "MULTIZONE";
        if let Some(list) = main.get("CONFIG_LIST").filter(|_| is_multizone) {
            if list.list().len() > MOST_ZONES {
                return Err(list.error(format!("CONFIG_LIST is over the limit of {MOST_ZONES} files")));
            }
            for file in list.list() {
                let source = read(&file.text).map_err(|error| {
                    list.error_at(
                        file,
                        format!("the zone file `{}` cannot be read: {}", file.text, error.message()),
                    )
                })?;
                parts.push(Part::new(&file.text, Rc::new(Config::parse(source)?.under(&main)))?);
            }
        }
        if parts.is_empty() {
            parts.push(Part::new("", main.clone())?);
        }
        let mut deck = Self { main, parts };
        deck.tell_namesakes_apart();
        Ok(deck)
    }

    /// Where zones give one name different conditions, each but the first gets a family of its own.
    fn tell_namesakes_apart(&mut self) {
        let mut first = std::collections::HashMap::new();
        for at in self.fluid_first() {
            let part = &mut self.parts[at];
            let stem = part.stem();
            for (named, member) in
                part.markers.iter().filter(|named| !named.is_shadowed).zip(&mut part.members)
            {
                // The kind of an inherited tuple depends on the zone's solver, and is no difference.
                let is_own = part.config.own(named.marker.bc.keyword.name()).is_some();
                let (known, was_own) =
                    first.entry(named.name.clone()).or_insert((named.marker.clone(), is_own));
                if *known != named.marker && (is_own || *was_own) {
                    member.family = format!("{stem}_{}", named.name);
                }
            }
        }
    }

    /// The positions of the parts, those of fluids before those of solids.
    pub fn fluid_first(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.parts.len()).collect();
        order.sort_by_key(|&at| self.parts[at].dialect.regime == Regime::Solid);
        order
    }

    /// The position of the part that has the free stream.
    pub fn lead(&self) -> usize {
        self.parts.iter().position(|part| part.dialect.regime != Regime::Solid).unwrap_or(0)
    }

    pub fn has_zone_files(&self) -> bool {
        self.parts.iter().any(|part| !part.file.is_empty())
    }

    pub fn is_multizone(&self) -> bool {
        self.has_zone_files() || self.main.is_on("MULTIZONE")
    }

    pub fn set_planar(&mut self, is_planar: bool) {
        self.parts.iter_mut().for_each(|part| part.dialect.is_planar = is_planar);
    }

    /// Every statement but those of the markers.
    pub fn record(&self) -> String {
        let rest = |config: &Config| -> Vec<String> {
            let kept =
                config.statements.iter().filter(|statement| !statements::is_of_markers(&statement.name));
            kept.map(|statement| statement.text().replace('\t', " ")).collect()
        };
        let mut lines = rest(&self.main);
        for part in self.parts.iter().filter(|part| !part.file.is_empty()) {
            let member = |member: &Member| match member.family == member.marker {
                true => member.marker.clone(),
                false => format!("{}={}", member.marker, member.family),
            };
            lines.push(format!("{ZONE_LINE}{}", part.file));
            lines.push(format!(
                "{MARKERS_LINE}{}",
                part.members.iter().map(member).collect::<Vec<_>>().join(" ")
            ));
            lines.extend(rest(&part.config));
        }
        lines.join("\n")
    }

    /// The deck of a record, which has members but no markers.
    pub fn of_record(record: &str) -> Result<Self> {
        let source = |text: &str| Source::from_bytes("Native#su2", format!("{}\n", text.trim_end()));
        let separator = format!("\n{ZONE_LINE}");
        let mut files = record.split(&separator);
        let mut members = Vec::new();
        let mut deck = Self::read(source(files.next().unwrap_or_default()), |_| {
            let file = files.next().ok_or_else(|| boco_format::Error::new("the record lacks it"))?;
            let mut lines = file.splitn(3, '\n').skip(1);
            let listed = lines.next().and_then(|line| line.strip_prefix(MARKERS_LINE)).unwrap_or_default();
            let member = |word: &str| {
                let (marker, family) = word.split_once('=').unwrap_or((word, word));
                Member { marker: marker.to_owned(), family: family.to_owned() }
            };
            members.push(listed.split_whitespace().map(member).collect());
            Ok(source(lines.next().unwrap_or_default()))
        })?;
        deck.parts.iter_mut().zip(members).for_each(|(part, members)| part.members = members);
        Ok(deck)
    }
}
