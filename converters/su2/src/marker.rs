//! The options that name markers, and all that a deck says of one marker.

use std::fmt;

use boco_format::number;

/// How an option lays out each marker's tuple.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// The name, and that many numbers.
    Fixed(usize),
    /// The name, a kind, and that many numbers.
    Kind(usize),
    /// Two names, and that many numbers.
    Pair(usize),
    /// The name and its numbers, which SU2 tells apart by their first character. The count, if it is fixed.
    Open(Option<usize>),
    /// The name, a kind, and what that kind takes.
    WallFunction,
}

macro_rules! keywords {
    ($($variant:ident $name:literal $layout:expr,)*) => {
        /// An option that names markers. Those before `InletTurbulent` give a BC, and the first of them wins;
        /// the others add to one.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Keyword { $($variant),* }

        impl Keyword {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name),* }
            }

            pub fn layout(self) -> Layout {
                use Layout::*;
                match self { $(Self::$variant => $layout),* }
            }
        }
    };
}

keywords! {
    Euler "MARKER_EULER" Fixed(0),
    Far "MARKER_FAR" Fixed(0),
    Sym "MARKER_SYM" Fixed(0),
    Periodic "MARKER_PERIODIC" Pair(9),
    ActuatorDisk "MARKER_ACTDISK" Pair(6),
    NearField "MARKER_NEARFIELD" Fixed(0),
    FluidInterface "MARKER_FLUID_INTERFACE" Fixed(0),
    ChtInterface "MARKER_CHT_INTERFACE" Fixed(0),
    Inlet "MARKER_INLET" Fixed(5),
    Riemann "MARKER_RIEMANN" Kind(5),
    Giles "MARKER_GILES" Kind(7),
    EngineInflow "MARKER_ENGINE_INFLOW" Open(Some(1)),
    EngineExhaust "MARKER_ENGINE_EXHAUST" Fixed(2),
    SupersonicInlet "MARKER_SUPERSONIC_INLET" Fixed(5),
    SupersonicOutlet "MARKER_SUPERSONIC_OUTLET" Fixed(0),
    Internal "MARKER_INTERNAL" Fixed(0),
    Custom "MARKER_CUSTOM" Fixed(0),
    Outlet "MARKER_OUTLET" Open(Some(1)),
    Isothermal "MARKER_ISOTHERMAL" Open(Some(1)),
    Smoluchowski "MARKER_SMOLUCHOWSKI_MAXWELL" Open(Some(1)),
    HeatFlux "MARKER_HEATFLUX" Open(Some(1)),
    HeatTransfer "MARKER_HEATTRANSFER" Fixed(2),
    Clamped "MARKER_CLAMPED" Fixed(0),
    NormalDisplacement "MARKER_NORMAL_DISPL" Open(Some(1)),
    PressureLoad "MARKER_PRESSURE" Open(Some(1)),
    Damper "MARKER_DAMPER" Open(Some(1)),
    Load "MARKER_LOAD" Fixed(5),
    Displacement "MARKER_DISPLACEMENT" Fixed(5),
    SineLoad "MARKER_SINE_LOAD" Fixed(5),
    FlowLoad "MARKER_FLOWLOAD" Open(Some(1)),
    InletTurbulent "MARKER_INLET_TURBULENT" Open(None),
    Roughness "WALL_ROUGHNESS" Open(Some(1)),
    WallFunctions "MARKER_WALL_FUNCTIONS" WallFunction,
    Moving "MARKER_MOVING" Fixed(0),
    InletSpecies "MARKER_INLET_SPECIES" Open(None),
    Emissivity "MARKER_EMISSIVITY" Open(Some(1)),
    Catalytic "CATALYTIC_WALL" Fixed(0),
    SpeciesStrong "MARKER_SPECIES_STRONG_BC" Fixed(0),
    PythonCustom "MARKER_PYTHON_CUSTOM" Fixed(0),
    Shroud "MARKER_SHROUD" Fixed(0),
}

impl Keyword {
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|keyword| keyword.name() == name)
    }

    pub fn is_bc(self) -> bool {
        self < Self::InletTurbulent
    }
}

/// One tuple, without the marker's own name.
#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub keyword: Keyword,
    /// The kind, whether the tuple or another option selects it; or the two names of a pair.
    pub words: Vec<String>,
    /// In the deck's units.
    pub numbers: Vec<f64>,
}

impl Entry {
    pub fn new(keyword: Keyword, kind: &str, numbers: impl Into<Vec<f64>>) -> Self {
        Self { keyword, words: kind.split_whitespace().map(str::to_owned).collect(), numbers: numbers.into() }
    }

    pub fn kind(&self) -> &str {
        let is_pair = matches!(self.keyword.layout(), Layout::Pair(_));
        self.words.first().filter(|_| !is_pair).map_or("", String::as_str)
    }

    /// The three numbers from that position.
    pub fn vector(&self, start: usize) -> [f64; 3] {
        std::array::from_fn(|axis| self.numbers.get(start + axis).copied().unwrap_or(0.0))
    }

    fn parse(line: &str) -> Option<Self> {
        let mut words = line.split_whitespace().peekable();
        let keyword = Keyword::named(words.next()?)?;
        let (names, count) = match keyword.layout() {
            Layout::Pair(count) => (2, Some(count)),
            Layout::Fixed(_) if keyword == Keyword::Moving => (1, None),
            Layout::Fixed(count) => (0, Some(count)),
            Layout::Kind(count) => (1, Some(count)),
            Layout::Open(count) => (0, count),
            Layout::WallFunction => (1, None),
        };
        let mut entry = Self::new(keyword, "", []);
        entry.words.extend(words.by_ref().take(names).map(str::to_owned));
        while let Some(word) = words.next_if(|word| word.starts_with(char::is_alphabetic)) {
            entry.words.push(word.to_owned());
        }
        entry.numbers = words.map(number::parse_real).collect::<Option<_>>()?;
        let is_plain = entry.words.iter().all(|word| word.chars().all(crate::syntax::is_in_word));
        let is_whole = entry.words.len() >= names && count.is_none_or(|count| count == entry.numbers.len());
        (is_plain && is_whole).then_some(entry)
    }
}

impl fmt::Display for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.keyword.name())?;
        self.words.iter().try_for_each(|word| write!(f, " {word}"))?;
        self.numbers.iter().try_for_each(|value| write!(f, " {value:?}"))
    }
}

/// All that a deck says of a marker, but for its name. `Display` gives its native record: an entry a line.
#[derive(Clone, Debug, PartialEq)]
pub struct Marker {
    pub bc: Entry,
    /// In the order of their keywords.
    pub additions: Vec<Entry>,
    /// Whether a profile file overrides the numbers, and is not in the case.
    pub has_outside_profile: bool,
}

/// A marker with its name.
#[derive(Clone, Debug, PartialEq)]
pub struct Named {
    pub name: String,
    pub marker: Marker,
    /// Whether an earlier option has the same name, so that SU2 ignores this one.
    pub is_shadowed: bool,
}

const OUTSIDE_PROFILE: &str = "SPECIFIED_INLET_PROFILE";

impl Marker {
    pub fn new(bc: Entry) -> Self {
        Self { bc, additions: Vec::new(), has_outside_profile: false }
    }

    /// Reads a native record.
    pub fn parse(record: &str) -> Option<Self> {
        let mut entries = record.lines().filter(|line| line.trim() != OUTSIDE_PROFILE).map(Entry::parse);
        let mut marker = Self::new(entries.next()?.filter(|entry| entry.keyword.is_bc())?);
        for entry in entries {
            marker.add(entry.filter(|entry| !entry.keyword.is_bc())?);
        }
        marker.has_outside_profile = record.lines().any(|line| line.trim() == OUTSIDE_PROFILE);
        Some(marker)
    }

    pub fn entry(&self, keyword: Keyword) -> Option<&Entry> {
        std::iter::once(&self.bc).chain(&self.additions).find(|entry| entry.keyword == keyword)
    }

    /// Adds an entry, or replaces the one of that keyword.
    pub fn add(&mut self, entry: Entry) {
        self.additions.retain(|old| old.keyword != entry.keyword);
        self.additions.push(entry);
        self.additions.sort_by_key(|entry| entry.keyword);
    }

    pub fn named(self, name: impl Into<String>) -> Named {
        Named { name: name.into(), marker: self, is_shadowed: false }
    }
}

impl fmt::Display for Marker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.bc.fmt(f)?;
        self.additions.iter().try_for_each(|entry| write!(f, "\n{entry}"))?;
        if self.has_outside_profile { write!(f, "\n{OUTSIDE_PROFILE}") } else { Ok(()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_record_reads_back_and_a_damaged_one_does_not() {
        for record in [
            "MARKER_INLET VELOCITY_INLET 300.0 1.0 1.0 0.0 0.0\nMARKER_INLET_SPECIES 0.5\nSPECIFIED_INLET_PROFILE",
            "MARKER_ACTDISK 1st 2nd 70.5 10.0 0.0 70.5 10.0 0.0",
        ] {
            assert_eq!(Marker::parse(record).unwrap().to_string(), record);
        }
        for record in ["", "MARKER_OUTLET", "WALL_ROUGHNESS 1", "MARKER_RIEMANN A=B 1 2 3 4 5"] {
            assert_eq!(Marker::parse(record), None, "{record}");
        }
    }
}
