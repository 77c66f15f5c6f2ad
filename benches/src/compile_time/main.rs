//! Compile time and size, beside the peers'.

mod cascades;
mod cost;
mod grammar;
mod growth;
mod jobs;
mod project;
mod row;
mod tool;

use clap::Parser;
use clap::builder::PossibleValuesParser;
use row::Row;
use solomonoff_benches::table::Table;
use solomonoff_benches::{Result, process};
use std::cell::OnceCell;
use std::fs;
use std::path::PathBuf;
use std::process::ExitCode;
use tool::Tool;

/// Measures the release command, and the macro under Cargo's default profile.
#[derive(Parser)]
struct Options {
    /// Run only these jobs
    #[arg(value_parser = PossibleValuesParser::new(jobs::ALL.map(|(name, _)| name)))]
    jobs: Vec<String>,
    /// Of a job that has several, measure only the grammars whose name contains this
    #[arg(long, value_name = "TEXT")]
    only: Option<String>,
    /// Measure this `solomonoff` command, and build none
    #[arg(long, value_name = "PATH")]
    command: Option<PathBuf>,
    /// Keep the best of this many rounds
    #[arg(long, default_value = "3")]
    rounds: std::num::NonZeroUsize,
    /// Add Pynini, which takes minutes (pip install pynini)
    #[arg(long)]
    pynini: bool,
    /// Also write compile-time.md into this folder
    #[arg(long, value_name = "FOLDER")]
    report: Option<PathBuf>,
    #[arg(skip)]
    tool: OnceCell<Tool>,
}

impl Options {
    fn rounds(&self) -> usize {
        self.rounds.get()
    }

    fn wants(&self, grammar: &str) -> bool {
        self.only.as_ref().is_none_or(|part| grammar.contains(part))
    }

    /// The command is built when a job first needs it, since some never do.
    fn tool(&self) -> Result<&Tool> {
        if let Some(tool) = self.tool.get() {
            return Ok(tool);
        }
        let tool = self.command.as_deref().map_or_else(Tool::build, Tool::at)?;
        Ok(self.tool.get_or_init(|| tool))
    }
}

fn main() -> ExitCode {
    process::exit_code(run(&Options::parse()))
}

fn run(options: &Options) -> Result<()> {
    let mut table = Table::new(&Row::HEADER);
    for (name, job) in jobs::ALL {
        if options.jobs.is_empty() || options.jobs.iter().any(|chosen| chosen == name) {
            eprintln!("measuring {name}");
            job(options)?.into_iter().for_each(|row| table.push(row.cells));
        }
    }
    print!("{table}");
    if let Some(folder) = &options.report {
        fs::create_dir_all(folder)?;
        fs::write(folder.join("compile-time.md"), table.to_string())?;
    }
    Ok(())
}
