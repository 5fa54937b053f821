//! `boco formats`.

use std::process::ExitCode;

use boco::Registry;

use crate::terminal;

/// List the formats that boco reads and writes
#[derive(clap::Args)]
#[command(after_help = "Example:\n  boco formats")]
pub struct Formats {}

impl Formats {
    pub fn run(self) -> boco::Result<ExitCode> {
        let row = |[name, read, write, template, mesh, what]: [&str; 6]| {
            format!("{name:9} {read:5} {write:6} {template:11} {mesh:13} {what}\n")
        };
        let mut table = row(["FORMAT", "READ", "WRITE", "--template", "--write-mesh", "FILES"]);
        for format in Registry::default().formats() {
            let exporter = format.exporter();
            let [read, write, template, mesh] = [
                format.importer().is_some(),
                exporter.is_some(),
                exporter.is_some_and(|exporter| exporter.takes_template()),
                exporter.is_some_and(|exporter| exporter.writes_mesh()),
            ]
            .map(|can| if can { "yes" } else { "-" });
            table += &row([format.name(), read, write, template, mesh, format.description()]);
        }
        terminal::print(table)?;
        Ok(ExitCode::SUCCESS)
    }
}
