//! Changing the BCs of a CGNS file in place.

use std::collections::{HashMap, HashSet};
use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::Path;

use boco_format::{Error, Probe, Report, Result};
use boco_model::Case;
use boco_model::check::{Finding, Rule, Severity, check};

use crate::registry::CGNS;
use crate::show::Summary;
use crate::{Options, Registry};

/// What [`Registry::apply`] did, or in a dry run would do.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Applied {
    /// What became of each BC.
    pub report: Report,
    /// For people to read: what goes, after `-`, and what comes, after `+`. Empty if the file stays as it is.
    pub changes: Vec<String>,
}

impl Registry {
    /// Puts the BCs of a case of any format on a CGNS file. The file is replaced in one step by an edited
    /// copy, so it is always the old one or the new one.
    pub fn apply(&self, bcs: &Path, file: &Path, options: &Options) -> Result<Applied> {
        if self.recognise(&Probe::read(file)?).is_none_or(|(format, _)| format.name() != CGNS) {
            let help = "the BCs come first and the file to change second: boco apply BCS FILE.cgns";
            return Err(Error::new("this is not a CGNS file").in_file(file).with_help(help));
        }
        if let Some(report) = options.report.as_ref().filter(|report| report.exists() && !options.force) {
            return Err(Error::new("the report exists already")
                .in_file(report)
                .with_help("add --force to replace it"));
        }
        let to = options.to.clone().or(Some(CGNS.to_owned()));
        let mut options = Options { mesh: Some(file.to_owned()), to, force: true, ..options.clone() };
        let mut loaded = self.read(bcs, &options)?;
        let before = loaded
            .grid
            .as_ref()
            .map(|grid| grid.outline())
            .ok_or_else(|| Error::new("it has no mesh").in_file(file))?;
        let mut changes = changes(before, &loaded.case);
        if !changes.is_empty() {
            new_errors(before, &loaded.case).into_iter().for_each(|line| loaded.report.warn(line));
        }
        if options.to.as_deref() != Some(CGNS) {
            changes.push("~ every BC is put in the form that the solver reads".to_owned());
        }
        if changes.is_empty() && options.report.is_none() && !options.strict {
            return Ok(Applied { report: loaded.report, changes });
        }
        if options.dry_run {
            options.report = None;
        }
        let target = fs::canonicalize(file).map_err(|error| Error::io(file, &error))?;
        let mut spared = loaded.inputs.clone();
        spared.retain(|input| fs::canonicalize(input).is_ok_and(|input| input != target));
        let report = match require_writable(file, &target) {
            Ok(()) => self.write_sparing(&loaded, file, &options, &spared)?.report,
            Err(error) if !options.dry_run => return Err(error),
            // A dry run tries the edit on a copy, which can lie anywhere.
            Err(error) => {
                let folder = tempfile::tempdir().map_err(|error| Error::io(&std::env::temp_dir(), &error))?;
                loaded.report.warn(error.message());
                self.write_sparing(&loaded, &folder.path().join("trial.cgns"), &options, &spared)?.report
            }
        };
        Ok(Applied { report, changes })
    }
}

/// A rename needs leave to write in the folder, and would go through even if the file is protected.
fn require_writable(file: &Path, target: &Path) -> Result<()> {
    let is_denied = |tried: io::Result<File>| {
        tried.is_err_and(|error| {
            matches!(error.kind(), ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem)
        })
    };
    let reason = if is_denied(File::options().write(true).open(target)) {
        "the file is write-protected"
    } else if target.parent().is_some_and(|folder| is_denied(tempfile::tempfile_in(folder))) {
        "the file's folder is write-protected, and the edited copy is made there"
    } else {
        return Ok(());
    };
    let help = format!("write a copy: `boco convert BCS NEW.cgns --mesh {}`", file.display());
    Err(Error::new(reason).in_file(file).with_help(help))
}

/// What `check` would call an error in the new BCs, and did not in the old: the first of each rule.
fn new_errors(before: &Case, after: &Case) -> Vec<String> {
    // A mesh often gets its BCs a few at a time.
    let counts = |finding: &Finding| finding.rule.severity() == Severity::Error && finding.rule != Rule::Gap;
    let mut found: Vec<Finding> = check(after).into_iter().filter(counts).collect();
    if !found.is_empty() {
        let (old, mut rules): (HashSet<Finding>, _) = (check(before).into_iter().collect(), HashSet::new());
        found.retain(|finding| !old.contains(finding) && rules.insert(finding.rule));
    }
    found.iter().map(|it| format!("`boco check` finds a new error: {}: {}", it.place, it.message)).collect()
}

fn changes(before: &Case, after: &Case) -> Vec<String> {
    let (old, new) = (Summary::of(before).lines(), Summary::of(after).lines());
    let mut left: HashMap<&str, &str> =
        old.iter().map(|line| (line.subject.as_str(), line.text.as_str())).collect();
    let mut changes = Vec::new();
    for line in &new {
        let was = left.remove(line.subject.as_str());
        if was != Some(&line.text) {
            changes.extend(was.map(|was| format!("- {}: {was}", line.subject)));
            changes.push(format!("+ {}: {}", line.subject, line.text));
        }
    }
    let gone = old.iter().filter(|line| left.contains_key(line.subject.as_str()));
    changes.extend(gone.map(|line| format!("- {}: {}", line.subject, line.text)));
    if changes.is_empty() && before != after {
        changes.push("~ only families, descriptors or the way that values are stored change".to_owned());
    }
    changes
}
