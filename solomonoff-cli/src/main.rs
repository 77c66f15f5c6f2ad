//! The `solomonoff` command.

mod advice;
mod arguments;
mod build;
mod check;
mod edit;
mod explain;
mod export;
mod info;
mod learn;
mod outcome;
mod progress;
mod repl;
mod replacement;
mod report;
mod run;
mod source;

use arguments::{Arguments, Command};
use clap::{CommandFactory, Parser};
use outcome::{Outcome, Status, print};
use std::process::ExitCode;

fn main() -> ExitCode {
    let status = execute(Arguments::parse().command).unwrap_or_else(report::failure);
    ExitCode::from(status as u8)
}

fn execute(command: Command) -> Outcome {
    match command {
        Command::Run(arguments) => run::run(arguments),
        Command::Edit(arguments) => edit::edit(arguments),
        Command::Build(arguments) => build::build(&arguments),
        Command::Check(arguments) => check::check(&arguments),
        Command::Info(arguments) => info::info(&arguments),
        Command::Explain(arguments) => explain::explain(arguments),
        Command::Export(arguments) => export::export(&arguments),
        Command::Learn(arguments) => learn::learn(&arguments),
        Command::Repl(source) => repl::repl(&source),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "solomonoff", &mut script);
            print(script).map(|()| Status::Success)
        }
    }
}
