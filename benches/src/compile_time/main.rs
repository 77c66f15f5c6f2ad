//! Compile time and size, beside the peers'.

mod cost;
mod grammar;
mod jobs;
mod project;
mod row;

use clap::Parser;
use clap::builder::PossibleValuesParser;
use row::Row;
use solomonoff_benches::table::Table;
use solomonoff_benches::{Result, process};
use std::fs;
use std::path::PathBuf;
use std::process::ExitCode;

/// Measures the release command, and the macro under Cargo's default profile.
#[derive(Parser)]
struct Options {
    /// Run only these jobs
    #[arg(value_parser = PossibleValuesParser::new(jobs::ALL.map(|(name, _)| name)))]
    jobs: Vec<String>,
    /// Keep the best of this many rounds
    #[arg(long, default_value = "3")]
    rounds: std::num::NonZeroUsize,
    /// Add Pynini, which takes minutes (pip install pynini)
    #[arg(long)]
    pynini: bool,
    /// Also write compile-time.md into this folder
    #[arg(long, value_name = "FOLDER")]
    report: Option<PathBuf>,
}

impl Options {
    fn rounds(&self) -> usize {
        self.rounds.get()
    }
}

fn main() -> ExitCode {
    process::exit_code(run(&Options::parse()))
}

fn run(options: &Options) -> Result<()> {
    eprintln!("building the command");
    grammar::build_command()?;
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
