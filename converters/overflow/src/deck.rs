//! The groups of a deck that bear on BCs. Their order has meaning: a `BCINP` is that of the `GRDNAM` before it.

use std::collections::BTreeMap;

use boco_format::namelist::{Group, Namelists, Value};
use boco_format::{Error, Flight, Report, Result, Source};
use boco_model::names::{K, PRANDTL, VISCOSITY_EDDY_RATIO};
use boco_model::{IndexRange, Quantity, ReferenceState, nearest};

use crate::codes::{FILE, PARAMETERS, Setting};

pub(crate) const TYPE: &str = "IBTYP";
pub(crate) const DIRECTION: &str = "IBDIR";
pub(crate) const RANGE: [&str; 6] = ["JBCS", "JBCE", "KBCS", "KBCE", "LBCS", "LBCE"];
pub(crate) const COUNT: &str = "NBC";
pub(crate) const WALL_FUNCTION: &str = "WALLFUN";
/// Pure numbers of `FLOINP`, with their names in a reference state.
pub(crate) const RATIOS: [(&str, &str); 3] =
    [("PR", PRANDTL), ("PRT", "PrandtlTurbulent"), ("RETINF", VISCOSITY_EDDY_RATIO)];

/// The most BCs of one grid, and of a deck.
const LIMITS: [usize; 2] = [2_000, 200_000];

/// One BC: an entry in each of the parallel arrays.
#[derive(Clone, Debug)]
pub(crate) struct Column {
    /// Its subscript.
    pub number: i64,
    pub setting: Setting,
    /// `IBDIR`: the index direction, from 1, that points into the flow.
    pub direction: i32,
    /// As written: negative indices count from the end.
    pub range: IndexRange,
}

/// What the deck says of one grid.
pub(crate) struct Entry<'d> {
    pub name: String,
    pub grdnam: &'d Group<'d>,
    pub visinp: Option<&'d Group<'d>>,
    pub bcinp: &'d Group<'d>,
    pub columns: Vec<Column>,
    /// As stated here, or for an earlier grid.
    pub has_wall_function: bool,
}

/// `FLOINP`.
#[derive(Clone, Debug)]
pub(crate) struct Flow {
    pub flight: Flight,
    /// `REFMACH`, on which rates and the Reynolds number are stated.
    pub reference_mach: Option<f64>,
    pub has_default_temperature: bool,
    more: Vec<Quantity>,
}

pub(crate) struct Deck<'d> {
    pub flow: Flow,
    pub entries: Vec<Entry<'d>>,
    /// Whether OVERFLOW is asked to generate grids around those of `grid.in`.
    pub has_off_body_grids: bool,
}

impl<'d> Deck<'d> {
    pub fn read(groups: &'d Namelists<'d>, source: &Source, report: &mut Report) -> Result<Self> {
        let all = groups.groups();
        let of_flow = ["FSMACH", "REFMACH", "ALPHA", "BETA", "REY", "TINF", "GAMINF"];
        groups.warn_of_strays(
            |name| array_names().chain(of_flow).any(|own| own.eq_ignore_ascii_case(name)),
            report,
        );
        let lacks = |what: &str| {
            source
                .error(source.text().len(), format!("the deck ends without {what}"))
                .with_help("is it cut off?")
        };
        let starts: Vec<usize> = (0..all.len()).filter(|&at| all[at].name() == "grdnam").collect();
        let first = *starts.first().ok_or_else(|| lacks("a &GRDNAM group"))?;
        if let Some(stray) = all[..first].iter().find(|group| group.name() == "bcinp") {
            return Err(stray.error("this &BCINP comes before any &GRDNAM"));
        }
        let flow = Flow::read(groups.group("floinp")?.ok_or_else(|| lacks("a &FLOINP group"))?)?;
        let (mut entries, mut count) = (Vec::<Entry>::new(), 0);
        for own in all[first..].chunk_by(|_, next| next.name() != "grdnam") {
            let inherited = entries.last().is_some_and(|entry| entry.has_wall_function);
            let entry = Entry::read(own, inherited, report)?;
            count += entry.columns.len();
            if count > LIMITS[1] {
                return Err(entry.bcinp.error(format!("the deck goes past the limit of {} BCs", LIMITS[1])));
            }
            entries.push(entry);
        }
        let has_species = |groups: &[Group]| groups.iter().any(|group| group.name() == "sceinp");
        if has_species(all) && !has_species(&all[starts.last().copied().unwrap_or(0)..]) {
            return Err(lacks("the &SCEINP of its last grid"));
        }
        if let Some(group) = groups.group("vargam")?
            && group.real("igam")?.is_some_and(|model| model != 0.0)
        {
            report.warn("IGAM asks for a variable gamma; the values are converted with GAMINF");
        }
        let is_asked = groups.group("gbrick")?.map(|group| group.logical("obgrids")).transpose()?;
        Ok(Self { flow, entries, has_off_body_grids: is_asked.is_some_and(|stated| stated != Some(false)) })
    }

    /// The entries for the grids of `grid.in`, of which there are `count` if that is known. A last entry with
    /// no BCs may hold the settings of the off-body grids.
    pub fn near_body(&self, count: Option<usize>) -> &[Entry<'d>] {
        match self.entries.split_last() {
            Some((last, rest)) if last.columns.is_empty() && !rest.is_empty() => {
                let is_named = last.name.to_lowercase().replace(['-', '_', ' '], "").starts_with("offbody");
                let is_off_body =
                    count.map_or(self.has_off_body_grids || is_named, |count| count == rest.len());
                if is_off_body { rest } else { &self.entries }
            }
            _ => &self.entries,
        }
    }
}

impl Flow {
    fn read(group: &Group) -> Result<Self> {
        let at_least = |name: &str, bound: f64| match (group.scalar(name)?, group.real(name)?) {
            (Some(at), Some(value)) if value < bound => {
                Err(group.error_at(at, format!("{name} is too small")))
            }
            (_, value) => Ok(value),
        };
        let mut flight = Flight::default();
        flight.mach = at_least("FSMACH", 0.0)?;
        let reference_mach = at_least("REFMACH", 0.0)?.or(flight.mach).filter(|&mach| mach > 0.0);
        let fraction = flight.mach.zip(reference_mach).map_or(1.0, |(mach, reference)| mach / reference);
        flight.reynolds =
            at_least("REY", 0.0)?.map(|reynolds| reynolds * fraction).filter(|&reynolds| reynolds > 0.0);
        let temperature = at_least("TINF", 1e-6)?;
        (flight.temperature, flight.is_rankine) = (Some(temperature.unwrap_or(518.7)), true);
        flight.alpha = group.real("ALPHA")?.unwrap_or(0.0);
        flight.beta = group.real("BETA")?.unwrap_or(0.0);
        flight.gamma = at_least("GAMINF", 1.0 + 1e-6)?.unwrap_or(flight.gamma);
        let mut more = Vec::new();
        for (own, name) in RATIOS {
            more.extend(group.real(own)?.map(|value| Quantity::new(name, value)));
        }
        more.extend(
            group.real("XKINF")?.zip(reference_mach).map(|(k, mach)| Quantity::new(K, k * mach * mach)),
        );
        Ok(Self { flight, reference_mach, has_default_temperature: temperature.is_none(), more })
    }

    pub fn state(&self) -> ReferenceState {
        let mut state = self.flight.state();
        state.quantities.extend(self.more.iter().cloned());
        state
    }
}

impl<'d> Entry<'d> {
    /// `own` is a `GRDNAM` and the groups up to the next.
    fn read(own: &'d [Group<'d>], inherited: bool, report: &mut Report) -> Result<Self> {
        let named =
            |name: &'static str| own.iter().filter(move |group| group.name() == name).map(Group::checked);
        let grdnam = own.first().ok_or_else(|| Error::new("expected a &GRDNAM group"))?.checked()?;
        let bcinp = named("bcinp").next().ok_or_else(|| {
            grdnam.error("this grid has no &BCINP").with_help("is the deck cut off? An empty one will do")
        })??;
        if let Some(second) = named("bcinp").nth(1) {
            return Err(second?
                .error("a second &BCINP for one grid")
                .with_help("each needs its own &GRDNAM"));
        }
        let visinp = named("visinp").next().transpose()?;
        let stated = visinp.map(|group| group.logical(WALL_FUNCTION)).transpose()?.flatten();
        let name = grdnam.text("name")?.unwrap_or_default().to_owned();
        let columns = columns(bcinp, &name, report)?;
        Ok(Self { name, grdnam, visinp, bcinp, columns, has_wall_function: stated.unwrap_or(inherited) })
    }

    /// An error at one of a column's values.
    pub fn error(&self, column: &Column, name: &str, message: impl Into<String>) -> Error {
        match self.bcinp.array(name).ok().and_then(|array| array.get(&column.number.into()).copied()) {
            Some(value) => self.bcinp.error_at(value, message),
            None => self.bcinp.error(message),
        }
    }
}

pub(crate) fn array_names() -> impl Iterator<Item = &'static str> + Clone {
    [TYPE, DIRECTION].into_iter().chain(RANGE).chain(PARAMETERS).chain([FILE])
}

fn check_names(group: &Group, report: &mut Report) -> Result<()> {
    for assignment in group.assignments() {
        let name = assignment.name().to_ascii_uppercase();
        if name == COUNT || array_names().any(|known| known == name) && assignment.rank() < 2 {
            continue;
        }
        // Later versions may have more numbered parameters.
        if nearest(&name, array_names()).is_some() && !name.starts_with("BCPAR") {
            let error = group.error_in(assignment, format!("&BCINP has no array `{name}` of that shape"));
            return Err(error.suggesting(&name, array_names()));
        }
        report.warn(format!("{name} of &BCINP is not known, and is not converted"));
    }
    Ok(())
}

fn columns(group: &Group, grid: &str, report: &mut Report) -> Result<Vec<Column>> {
    check_names(group, report)?;
    let integers = |name: &str| -> Result<BTreeMap<i64, (i32, &Value)>> {
        let array = group.array(name)?.into_iter();
        array.map(|(index, value)| Ok((index.row, (group.as_integer(value)?, value)))).collect()
    };
    let (mut types, directions) = (integers(TYPE)?, integers(DIRECTION)?);
    if types.len() > LIMITS[0] {
        return Err(group.error(format!("this grid goes past the limit of {} BCs", LIMITS[0])));
    }
    if let Some((number, (_, at))) =
        directions.iter().find(|(number, (to, _))| *to != 0 && !types.contains_key(number))
    {
        return Err(group.error_at(at, format!("BC {number} has an {DIRECTION}, but no {TYPE}")));
    }
    types.retain(|_, (code, _)| *code != 0);
    if group.real(COUNT)?.is_some_and(|count| count != types.len() as f64) {
        report.warn(format!(
            "{grid}: {COUNT} is not the number of BCs, which is {}; all are read",
            types.len()
        ));
    }
    let ranges = RANGE.map(integers).into_iter().collect::<Result<Vec<_>>>()?;
    let (first, second) = (group.real_array(PARAMETERS[0])?, group.real_array(PARAMETERS[1])?);
    let files = group.array(FILE)?;
    let mut columns = Vec::new();
    for (&number, &(code, at)) in &types {
        let direction = match directions.get(&number) {
            Some(&(direction @ (-3..=-1 | 1..=3), _)) => direction,
            Some((_, at)) => {
                return Err(group.error_at(at, format!("{DIRECTION} is 1, 2 or 3, or their negative")));
            }
            None => return Err(group.error_at(at, format!("BC {number} has no {DIRECTION}"))),
        };
        let mut indices = [1; 6];
        for ((index, array), name) in indices.iter_mut().zip(&ranges).zip(RANGE) {
            match array.get(&number) {
                Some((0, at)) => return Err(group.error_at(at, "an index counts from 1, or back from -1")),
                Some(&(stated, _)) => *index = stated.into(),
                None => report.warn(format!("{grid}: BC {number} has no {name}, which is taken as 1")),
            }
        }
        let [first, second] =
            [&first, &second].map(|array| array.get(&number.into()).map(|value| group.as_real(value)));
        let file =
            files.get(&number.into()).map(|value| value.text().to_owned()).filter(|file| !file.is_empty());
        let setting = Setting { code, parameters: [first.transpose()?, second.transpose()?], file };
        let range = IndexRange::from_spans([0, 2, 4].map(|at| (indices[at], indices[at + 1])));
        columns.push(Column { number, setting, direction, range });
    }
    Ok(columns)
}
