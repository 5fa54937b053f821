//! Inlet profile files: for each marker, rows of coordinates and values.

use std::fmt::Write;

use boco_format::{Result, Source, Span, number};
use boco_model::names::{K, NU_TILDE, OMEGA};
use nom::bytes::complete::{tag_no_case, take_till, take_till1};
use nom::character::complete::{char, multispace0, space0};
use nom::multi::{many0, many0_count};
use nom::sequence::{preceded, terminated};
use nom::{IResult, Parser};

use crate::deck::Deck;
use crate::dialect::{Dialect, Turbulence};
use crate::syntax::Config;

/// The rows of one marker.
#[derive(Clone, Debug)]
pub struct Table {
    pub marker: String,
    /// Where the marker's name stands in the file.
    pub offset: usize,
    /// All of one length.
    pub rows: Vec<Vec<f64>>,
}

/// The name in `INLET_FILENAME`, if the zone uses it.
pub fn stated_name(config: &Config) -> Option<&str> {
    config
        .is_on("SPECIFIED_INLET_PROFILE")
        .then(|| config.words("INLET_FILENAME").first().copied().unwrap_or("inlet.dat"))
}

/// The file that SU2 opens for that name in the zone at that position.
pub fn file_name(stated: &str, deck: &Deck, zone: usize, config: &Config) -> String {
    let mut suffix = if deck.is_multizone() { format!("_{zone}") } else { String::new() };
    if config.is_on("TIME_DOMAIN") {
        suffix += "_00000";
    }
    if suffix.is_empty() {
        stated.to_owned()
    } else {
        format!("{}{suffix}.dat", stated.rsplit_once('.').map_or(stated, |(stem, _)| stem))
    }
}

/// Whether the rows are a table over the radius, and no list of points.
pub fn is_radial(config: &Config) -> bool {
    config.choice("INLET_INTERPOLATION_FUNCTION", "NONE") != "NONE"
}

/// The quantities of the columns between the direction and the species.
pub fn turbulence_columns(dialect: &Dialect) -> &'static [&'static str] {
    match dialect.turbulence {
        Turbulence::None => &[],
        Turbulence::SpalartAllmaras => &[NU_TILDE],
        Turbulence::Sst => &[K, OMEGA],
    }
}

/// SU2 knows species by number alone.
pub fn species(number: usize) -> String {
    format!("MassFractionSpecies{number}")
}

fn gap(input: Span) -> IResult<Span, usize> {
    preceded(multispace0, many0_count((char('#'), take_till(|c| c == '\n'), multispace0))).parse(input)
}

fn row(input: Span) -> IResult<Span, Vec<Span>> {
    preceded(gap, many0(terminated(take_till1(char::is_whitespace), space0))).parse(input)
}

struct Reader<'a> {
    source: &'a Source,
    input: Span<'a>,
}

impl<'a> Reader<'a> {
    fn value(&mut self, key: &str) -> Result<Span<'a>> {
        let at = gap(self.input).map_or(self.input, |(rest, _)| rest);
        let mut line = preceded((tag_no_case(key), space0, char('='), space0), take_till1(|c| c == '\n'));
        let parsed: IResult<Span, Span> = line.parse(at);
        let (rest, value) =
            parsed.map_err(|_| self.source.error(at.location_offset(), format!("expected {key}=")))?;
        self.input = rest;
        Ok(value)
    }

    fn count(&mut self, key: &str) -> Result<usize> {
        let value = self.value(key)?;
        value
            .trim()
            .parse()
            .map_err(|_| self.source.error(value.location_offset(), format!("{key} must be a count")))
    }

    fn numbers(&mut self, count: usize) -> Result<Vec<f64>> {
        let (rest, words) = row(self.input).unwrap_or((self.input, Vec::new()));
        self.input = rest;
        if words.len() < count.max(1) {
            let at = words.first().unwrap_or(&rest).location_offset();
            let error = self.source.error(at, format!("expected a row of {count} numbers"));
            return Err(error.with_help("is the file cut off, or NROW or NCOL too large?"));
        }
        let number = |word: &Span| {
            number::parse_real(word.trim_end_matches(',')).ok_or_else(|| {
                let error = self
                    .source
                    .error(word.location_offset(), format!("expected a number, found `{}`", **word));
                if word.contains(',') { error.with_help("write a point, not a decimal comma") } else { error }
            })
        };
        words.iter().take(count).map(number).collect()
    }
}

pub fn parse(source: &Source) -> Result<Vec<Table>> {
    let mut reader = Reader { source, input: source.span() };
    let mut tables = Vec::new();
    for _ in 0..reader.count("NMARK")? {
        let tag = reader.value("MARKER_TAG")?;
        let (rows, columns) = (reader.count("NROW")?, reader.count("NCOL")?);
        let rows = (0..rows).map(|_| reader.numbers(columns)).collect::<Result<_>>()?;
        tables.push(Table { marker: tag.split_whitespace().collect(), offset: tag.location_offset(), rows });
    }
    Ok(tables)
}

pub fn write(tables: &[Table]) -> String {
    let mut text = format!("NMARK= {}\n", tables.len());
    for Table { marker, rows, .. } in tables {
        _ = writeln!(
            text,
            "MARKER_TAG= {marker}\nNROW= {}\nNCOL= {}",
            rows.len(),
            rows.first().map_or(0, Vec::len)
        );
        for row in rows {
            _ = writeln!(
                text,
                "{}",
                row.iter().map(|&value| number::real(value)).collect::<Vec<_>>().join("\t")
            );
        }
    }
    text
}

/// Finds the row that is nearest to a point.
pub struct Finder<'a> {
    /// Sorted along the axis.
    rows: Vec<&'a [f64]>,
    axis: usize,
    axes: usize,
}

impl<'a> Finder<'a> {
    /// For rows that start with that many coordinates.
    pub fn new(table: &'a Table, axes: usize) -> Self {
        let mut rows: Vec<&[f64]> =
            table.rows.iter().map(Vec::as_slice).filter(|row| row.len() >= axes).collect();
        let extent = |&axis: &usize| {
            let values = rows.iter().map(|row| row[axis]);
            values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
        };
        let axis = (0..axes).max_by(|a, b| extent(a).total_cmp(&extent(b))).unwrap_or(0);
        rows.sort_by(|a, b| a[axis].total_cmp(&b[axis]));
        Self { rows, axis, axes }
    }

    pub fn nearest(&self, point: &[f64], tolerance: f64) -> Option<&'a [f64]> {
        let along = *point.get(self.axis)?;
        let (below, above) = self.rows.split_at(self.rows.partition_point(|row| row[self.axis] < along));
        let (mut best, mut reach) = (None, tolerance);
        let mut try_row = |row: &&'a [f64]| {
            let distance =
                row.iter().zip(point).take(self.axes).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt();
            if distance <= reach {
                (best, reach) = (Some(*row), distance);
            }
            (row[self.axis] - along).abs() <= reach
        };
        _ = above.iter().all(&mut try_row);
        _ = below.iter().rev().all(&mut try_row);
        best
    }
}
