//! Changing the BCs of a CGNS file in place.

use std::collections::HashMap;
use std::fs;
use std::path::Path;

use boco_format::{Error, Probe, Report, Result};
use boco_model::Case;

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
        let loaded = self.read(bcs, &options)?;
        let before = loaded
            .grid
            .as_ref()
            .map(|grid| grid.outline())
            .ok_or_else(|| Error::new("it has no mesh").in_file(file))?;
        let mut changes = changes(before, &loaded.case);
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
        Ok(Applied { report: self.write_sparing(&loaded, file, &options, &spared)?.report, changes })
    }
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
