//! `boco show`.

use std::path::PathBuf;
use std::process::ExitCode;

use boco::show::Summary;

use crate::arguments::{Mesh, Reading};
use crate::supervise::Files;
use crate::terminal;

/// Print the effective BCs of a case
#[derive(clap::Args)]
#[command(after_help = "Examples:
  boco show case.cgns
  boco show cfl3d.inp --ref LengthReference=1m --json")]
pub struct Show {
    /// The case: its main file or folder, or - for standard input
    input: PathBuf,

    /// Print JSON in place of the table
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    mesh: Mesh,

    #[command(flatten)]
    reading: Reading,
}

impl Show {
    pub fn files(&self) -> Files {
        Files { inputs: self.mesh.with(&self.input), outputs: Vec::new() }
    }

    pub fn run(self) -> boco::Result<ExitCode> {
        let options = self.reading.options(&self.mesh);
        let loaded = terminal::with_progress(&options.progress, || boco::read(&self.input, &options))?;
        terminal::remarks(&loaded.report);
        let summary = Summary::of(&loaded.case);
        if self.json { terminal::print_json(&summary) } else { terminal::print(summary) }?;
        Ok(ExitCode::SUCCESS)
    }
}
