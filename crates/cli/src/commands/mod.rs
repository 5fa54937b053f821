//! One file for each command.

mod apply;
mod completions;
mod convert;
mod formats;
mod show;

use std::process::ExitCode;

#[derive(clap::Subcommand)]
pub enum Command {
    Convert(convert::Convert),
    Apply(apply::Apply),
    Show(show::Show),

    Formats(formats::Formats),

    Completions(completions::Completions),
}

impl Command {
    pub fn run(self) -> boco::Result<ExitCode> {
        match self {
            Self::Convert(command) => command.run(),
            Self::Apply(command) => command.run(),
            Self::Show(command) => command.run(),

            Self::Formats(command) => command.run(),

            Self::Completions(command) => command.run(),
        }
    }
}
