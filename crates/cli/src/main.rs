//! The `boco` program: arguments in, text out. The work is done by the library of the same name.

mod arguments;
mod commands;
mod supervise;
mod terminal;

use std::process::ExitCode;

use clap::Parser;

/// Translates CFD boundary conditions between CGNS and solver inputs, and says what it could not carry.
#[derive(Parser)]
#[command(name = "boco", version, after_help = EXAMPLES, arg_required_else_help = true)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

const EXAMPLES: &str = "Examples:
  boco convert cfl3d.inp case.cgns --mesh grid.xyz
  boco apply bcs.yaml mesh.cgns
  boco show case.cgns

Exit status: 0 done; 1 the input is at fault, or an error, difference or loss was found; 2 usage.";

fn main() -> ExitCode {
    let command = Cli::parse_from(supervise::arguments()).command;
    supervise::run(command.files(), || command.run()).unwrap_or_else(|error| {
        terminal::error(&error);
        ExitCode::FAILURE
    })
}
