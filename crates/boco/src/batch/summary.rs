//! What a run did: for people, grouped by cause, and as JSON or CSV.

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;

use boco_format::{Counts, Error, Output, Report, Result};
use serde::{Deserialize, Serialize};

use super::{Batch, Planned};
use crate::fold::plural;

const CSV_HEADER: &str = "input,format,status,output,exact,approximated,dropped,losses,remarks,error,place";

/// A run replaces the report of an earlier one, and no other file.
pub(super) fn require_replaceable(report: &Path) -> Result<()> {
    if report == Path::new("-") || !report.is_file() {
        return Ok(());
    }
    let probe = boco_format::Probe::read(report)?;
    let head = String::from_utf8_lossy(probe.head()).replace([' ', '\n', '"', '\u{feff}'], "");
    match head.is_empty() || head.starts_with(CSV_HEADER) || head.starts_with("{cases:[") {
        true => Ok(()),
        false => Err(Error::new("the report would replace a file that is no report of `boco batch`")
            .in_file(report)
            .with_help("name another file")),
    }
}

/// What became of a case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// It was converted in this run.
    Converted,
    /// An earlier run's output still holds.
    Unchanged,
    /// It could not be converted.
    Failed,
    /// A run that is not dry would convert it.
    Planned,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

/// Why a case failed.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Failure {
    /// What was wrong.
    pub message: String,
    /// The file, with the line or node.
    pub place: Option<String>,
    /// The likely cure.
    pub help: Option<String>,
}

impl From<&Error> for Failure {
    fn from(error: &Error) -> Self {
        Self {
            message: error.message().to_owned(),
            place: error.place().map(ToString::to_string),
            help: error.help().map(str::to_owned),
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::from(&error)
    }
}

/// A conversion's report without a row for each BC.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Digest {
    counts: Counts,
    losses: Vec<String>,
    remarks: Vec<String>,
}

impl Digest {
    pub fn of(report: &Report) -> Self {
        let of_bcs = report
            .bcs
            .iter()
            .flat_map(|bc| bc.reasons.iter().map(move |reason| format!("{}: {reason}", bc.fidelity)));
        let mut losses: Vec<String> =
            of_bcs.chain(report.losses.iter().map(|loss| format!("lost: {loss}"))).collect();
        losses.sort();
        losses.dedup();
        let warnings = report.warnings.iter().map(|line| format!("warning: {line}"));
        let remarks = warnings.chain(report.notes.iter().map(|line| format!("note: {line}"))).collect();
        Self { counts: report.counts(), losses, remarks }
    }
}

/// One case of a run.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct CaseResult {
    /// Its path within the library.
    pub input: String,
    /// Its format, if that was found.
    pub format: Option<String>,
    /// What became of it.
    pub status: Status,
    /// Its main file or folder within the output folder, unless it failed.
    pub output: Option<String>,
    /// What became of its BCs.
    pub counts: Counts,
    /// Each reason why something was approximated, dropped or lost.
    pub losses: Vec<String>,
    /// Its warnings and notes.
    pub remarks: Vec<String>,
    /// Why it failed.
    pub error: Option<Failure>,
}

fn shown(path: &Path) -> String {
    if path.as_os_str().is_empty() { ".".to_owned() } else { path.display().to_string() }
}

impl CaseResult {
    pub(super) fn new(case: &Planned, status: Status, report: Option<Digest>) -> Self {
        let Digest { counts, losses, remarks } = report.unwrap_or_default();
        let (format, output) = (Some(case.format.clone()), Some(shown(&case.output)));
        Self { input: shown(&case.input), format, status, output, counts, losses, remarks, error: None }
    }

    pub(super) fn failed(input: &Path, format: Option<&str>, failure: Failure) -> Self {
        let Digest { counts, losses, remarks } = Digest::default();
        let format = format.map(str::to_owned);
        Self {
            input: shown(input),
            format,
            status: Status::Failed,
            output: None,
            counts,
            losses,
            remarks,
            error: Some(failure),
        }
    }
}

/// What a run did. `Display` groups it by cause.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// Every case, in the order of their paths.
    pub cases: Vec<CaseResult>,
    /// The files that are no case: grids, side files, logs.
    pub passed_over: Vec<String>,
    /// Those of them that are named like a case, and so may be a damaged one.
    pub doubtful: Vec<String>,
    /// Whether the run was stopped before its end.
    pub interrupted: bool,
    #[serde(skip)]
    dry_run: bool,
}

impl Summary {
    pub(super) fn new(dry_run: bool) -> Self {
        Self { cases: Vec::new(), passed_over: Vec::new(), doubtful: Vec::new(), interrupted: false, dry_run }
    }

    pub(super) fn pass_over(&mut self, input: &Path, is_doubtful: bool) {
        self.passed_over.push(shown(input));
        self.doubtful.extend(is_doubtful.then(|| shown(input)));
    }

    /// The number of cases with that status.
    pub fn count(&self, status: Status) -> usize {
        self.cases.iter().filter(|case| case.status == status).count()
    }

    /// Writes the report: CSV if it is named so, else JSON. Each run replaces the last one's.
    pub(super) fn write(&self, path: &Path, batch: &Batch) -> Result<()> {
        let text = match path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("csv")) {
            true => self.csv(),
            false => {
                serde_json::to_string_pretty(self).map_err(|error| Error::new(error.to_string()))? + "\n"
            }
        };
        let mut output = Output::new(true);
        output.write(path, text)?;
        let files = self.cases.iter().flat_map(|case| {
            [Some(batch.folder.join(&case.input)), case.output.as_ref().map(|name| batch.output.join(name))]
        });
        output.spare(&files.flatten().collect::<Vec<_>>())?;
        output.commit()
    }

    fn csv(&self) -> String {
        let mut text = format!("{CSV_HEADER}\r\n");
        for case in &self.cases {
            let optional = |text: &Option<String>| cell(text.as_deref().unwrap_or_default());
            let Counts { exact, approximated, dropped, .. } = case.counts;
            let error = case.error.as_ref();
            let cells = [
                cell(&case.input),
                optional(&case.format),
                case.status.to_string(),
                optional(&case.output),
                format!("{exact},{approximated},{dropped}"),
                cell(&case.losses.join("; ")),
                cell(&case.remarks.join("; ")),
                optional(&error.map(|error| error.message.clone())),
                optional(&error.and_then(|error| error.place.clone())),
            ];
            text = text + &cells.join(",") + "\r\n";
        }
        text
    }
}

/// A spreadsheet runs what starts like a formula, and turns `007` or `1-2` into a number or a date. An
/// apostrophe before it keeps it text.
fn cell(text: &str) -> String {
    let is_formula = text.trim_start_matches(' ').starts_with(['=', '+', '-', '@', '\t', '\r']);
    let is_numeric = text.contains(|c: char| c.is_ascii_digit())
        && text.chars().all(|c| c.is_ascii_digit() || "eE+-.,:/% ".contains(c));
    let text = if is_formula || is_numeric { format!("'{text}") } else { text.to_owned() };
    if text.contains([',', ';', '"', '\n', '\r']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}

/// A message without the names and numbers that differ from case to case.
fn cause(message: &str) -> String {
    let unquoted: Vec<&str> = message.lines().next().unwrap_or_default().split('`').step_by(2).collect();
    let is_general = |word: &&str| !word.contains(|c: char| c.is_ascii_digit() || c == '/');
    unquoted.join(" ").split_whitespace().filter(is_general).collect::<Vec<_>>().join(" ")
}

/// The cases that share each cause, with the first one's own message, the commonest cause first.
fn by_cause<'a>(
    items: impl Iterator<Item = (&'a str, &'a CaseResult)>,
) -> Vec<(&'a str, Vec<&'a CaseResult>)> {
    let mut groups: BTreeMap<String, (&str, Vec<&CaseResult>)> = BTreeMap::new();
    for (message, case) in items {
        let cases = &mut groups.entry(cause(message)).or_insert((message, Vec::new())).1;
        if cases.last().is_none_or(|last| last.input != case.input) {
            cases.push(case);
        }
    }
    let mut groups: Vec<_> = groups.into_values().collect();
    groups.sort_by_key(|(_, cases)| std::cmp::Reverse(cases.len()));
    groups
}

fn list<'a>(f: &mut fmt::Formatter<'_>, names: impl ExactSizeIterator<Item = &'a str>) -> fmt::Result {
    const SHOWN: usize = 5;
    let more = names.len().saturating_sub(SHOWN);
    names.take(SHOWN).try_for_each(|name| writeln!(f, "    {name}"))?;
    if more > 0 { writeln!(f, "    and {more} more") } else { Ok(()) }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const CAUSES: usize = 20;
        let losses = by_cause(
            self.cases.iter().flat_map(|case| case.losses.iter().map(move |loss| (loss.as_str(), case))),
        );
        for (loss, cases) in losses.iter().take(CAUSES) {
            writeln!(f, "{loss} ({})", plural(cases.len(), "case"))?;
        }
        if losses.len() > CAUSES {
            writeln!(f, "note: --report lists {} more kinds of loss", losses.len() - CAUSES)?;
        }
        if !self.doubtful.is_empty() {
            writeln!(f, "warning: passed over by content, though named like a case:")?;
            list(f, self.doubtful.iter().map(String::as_str))?;
        }
        for (message, cases) in
            by_cause(self.cases.iter().filter_map(|case| Some((case.error.as_ref()?.message.as_str(), case))))
        {
            writeln!(f, "error: {}: {message}", plural(cases.len(), "case"))?;
            list(f, cases.iter().map(|case| case.input.as_str()))?;
            let help = cases.first().and_then(|case| case.error.as_ref()?.help.as_deref()?.lines().next());
            help.map_or(Ok(()), |help| writeln!(f, "  help: {help}"))?;
        }

        let (done, verb) =
            if self.dry_run { (Status::Planned, "to convert") } else { (Status::Converted, "converted") };
        write!(f, "{}: {} {verb}, ", plural(self.cases.len(), "case"), self.count(done))?;
        write!(f, "{} unchanged, {} failed; ", self.count(Status::Unchanged), self.count(Status::Failed))?;
        write!(f, "{} passed over", plural(self.passed_over.len(), "other file"))?;
        if !self.dry_run {
            let mut all = Counts::default();
            for Counts { exact, approximated, dropped, .. } in self.cases.iter().map(|case| case.counts) {
                (all.exact, all.approximated, all.dropped) =
                    (all.exact + exact, all.approximated + approximated, all.dropped + dropped);
            }
            write!(f, "\n{all}")?;
        }
        let remarked = self
            .cases
            .iter()
            .filter(|case| case.remarks.iter().any(|line| line.starts_with("warning")))
            .count();
        if remarked > 0 {
            write!(f, "\nnote: {} with warnings, which --report lists", plural(remarked, "case"))?;
        }
        if self.interrupted {
            write!(f, "\nwarning: interrupted; the same command goes on from here")
        } else {
            Ok(())
        }
    }
}
