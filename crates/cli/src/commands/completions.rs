//! `boco completions`.

use std::process::ExitCode;

use clap::CommandFactory;

use crate::{Cli, terminal};

/// Print a script that completes boco's commands in a shell
#[derive(clap::Args)]
#[command(after_help = "Example:\n  source <(boco completions bash)")]
pub struct Completions {
    /// The shell
    shell: clap_complete::Shell,
}

impl Completions {
    pub fn run(self) -> boco::Result<ExitCode> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "boco", &mut script);
        terminal::print(String::from_utf8_lossy(&script))?;
        Ok(ExitCode::SUCCESS)
    }
}
