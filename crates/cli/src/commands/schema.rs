//! `boco schema`.

use std::process::ExitCode;

use crate::terminal;

/// Print the JSON Schema of the text form, for an editor to complete and check files with
#[derive(clap::Args)]
#[command(after_help = "Example:\n  boco schema > boco.schema.json")]
pub struct Schema {}

impl Schema {
    pub fn run(self) -> boco::Result<ExitCode> {
        terminal::print(boco::schema())?;
        Ok(ExitCode::SUCCESS)
    }
}
