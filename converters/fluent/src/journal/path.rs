//! The commands that are read, by their paths through Fluent's menus.

use super::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    ZoneType,
    ZoneName,
    Set,
    MakePeriodic,
    OperatingPressure,
    Gravity,
    Inviscid,
    Units,
    UnitSystem,
    /// It only prints.
    ListZones,
}

const CONDITIONS: &str = "/define/boundary-conditions";
const MODIFY_ZONES: &str = "/mesh/modify-zones";

const COMMANDS: &[(&str, Command)] = &[
    (ZONE_TYPE, Command::ZoneType),
    ("/mesh/modify-zones/zone-type", Command::ZoneType),
    ("/define/boundary-conditions/modify-zones/zone-type", Command::ZoneType),
    ("/define/boundary-conditions/zone-name", Command::ZoneName),
    ("/mesh/modify-zones/zone-name", Command::ZoneName),
    ("/define/boundary-conditions/modify-zones/zone-name", Command::ZoneName),
    (SET, Command::Set),
    (MAKE_PERIODIC, Command::MakePeriodic),
    ("/define/boundary-conditions/modify-zones/make-periodic", Command::MakePeriodic),
    (OPERATING_PRESSURE, Command::OperatingPressure),
    (GRAVITY, Command::Gravity),
    (INVISCID, Command::Inviscid),
    ("/define/units", Command::Units),
    ("/define/set-unit-system", Command::UnitSystem),
    ("/define/boundary-conditions/list-zones", Command::ListZones),
    ("/mesh/modify-zones/list-zones", Command::ListZones),
];

/// Whether a word is a name, or is short for it as Fluent allows: `b-c` for `boundary-conditions`.
pub fn abbreviates(word: &str, name: &str) -> bool {
    let mut parts = name.split('-');
    !word.is_empty() && word.split('-').all(|start| parts.next().is_some_and(|part| part.starts_with(start)))
}

/// The words of a command as they are typed, from the top menu on.
#[derive(Clone, Debug, Default)]
pub struct Path(pub Vec<String>);

impl Path {
    pub fn join(&self, word: &str) -> Self {
        let parts = word.split('/').filter(|part| !part.is_empty()).map(str::to_owned);
        Self(self.0.iter().cloned().chain(parts).collect())
    }

    /// How many words `full` has, if the two agree as far as both go.
    fn along(&self, full: &str) -> Option<usize> {
        let names = || full.split('/').skip(1);
        let agrees = self.0.iter().zip(names()).all(|(word, name)| abbreviates(&word.to_lowercase(), name));
        agrees.then(|| names().count())
    }

    /// The command that it starts with, and the words after that.
    pub fn command(&self) -> Option<(Command, &[String])> {
        COMMANDS.iter().find_map(|&(full, command)| Some((command, self.0.get(self.along(full)?..)?)))
    }

    /// Whether it is a menu on the way to a command.
    pub fn is_menu(&self) -> bool {
        COMMANDS.iter().any(|(full, _)| self.along(full).is_some_and(|length| length > self.0.len()))
    }

    /// Whether it lies within a menu that changes zones.
    pub fn is_on_zones(&self) -> bool {
        [CONDITIONS, MODIFY_ZONES]
            .iter()
            .any(|menu| self.along(menu).is_some_and(|length| length < self.0.len()))
    }

    /// The path of a line's first word, if this is the menu that was entered last.
    pub fn resolve(&self, word: &str) -> Self {
        if word.starts_with('/') {
            return Self::default().join(word);
        }
        let tried = || (0..=self.0.len()).rev().map(|depth| Self(self.0[..depth].to_vec()).join(word));
        let known = tried().find(|path| path.is_menu() || path.command().is_some());
        known.or_else(|| tried().find(Self::is_on_zones)).unwrap_or_else(|| self.join(word))
    }

    /// The path that a text starts with, whether blanks or slashes part its words.
    pub fn of_text(text: &str) -> Self {
        text.split_whitespace().take(5).fold(Self::default(), |path, word| path.join(word))
    }
}

pub fn sets_zones(text: &str) -> bool {
    text.lines().any(|line| {
        let line = line.split_once(MENU_STRING).map_or(line, |(_, rest)| rest.trim_start_matches([' ', '"']));
        matches!(Path::of_text(line).command(), Some((Command::ZoneType | Command::Set, _)))
    })
}
