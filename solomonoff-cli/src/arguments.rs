//! The command line. The comments here are the text of `--help`.

use clap::{Args, Parser, Subcommand};
use std::path::PathBuf;

const EXIT_STATUS: &str =
    "Exit status: 0; 1 when an input was rejected; 2 for a bad grammar, file or call.";

/// Run, check, explain and export string-rewriting grammars
#[derive(Parser)]
#[command(name = "solomonoff", version, after_help = EXIT_STATUS)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Transduce each line of the files, or of standard input
    Run(Run),
    /// Compile a grammar and report its errors and warnings
    Check(Check),
    /// Show a grammar's engine, sizes and delay
    Info(Info),
    /// Print a shell's completion script
    Completions {
        /// The shell to complete for
        shell: clap_complete::Shell,
    },
}

/// Where the grammar comes from.
#[derive(Args)]
pub struct Source {
    /// A .solo, .mealy, .att, .tsv or .csv file; left out with -e
    pub grammar: Option<PathBuf>,
    /// The grammar itself, in place of a file
    #[arg(short, long, value_name = "TEXT", allow_hyphen_values = true, help_heading = "Grammar")]
    pub expression: Option<String>,
    /// The definition to take from a .mealy file [default: f]
    #[arg(long, help_heading = "Grammar")]
    pub name: Option<String>,
    /// Ignore the weights of an .att file
    #[arg(long, help_heading = "Grammar")]
    pub drop_weights: bool,
    /// The symbol table for an .att file's input labels
    #[arg(long, value_name = "FILE", help_heading = "Grammar")]
    pub input_symbols: Option<PathBuf>,
    /// The symbol table for an .att file's output labels
    #[arg(long, value_name = "FILE", help_heading = "Grammar")]
    pub output_symbols: Option<PathBuf>,
}

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    pub source: Source,
    /// The inputs; `-`, or none, is standard input
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Take each file as one input, and stream it
    #[arg(long)]
    pub whole: bool,
    /// Inputs and outputs end in NUL, not in a newline
    #[arg(short = 'z', long, conflicts_with = "whole")]
    pub null_data: bool,
    /// Compile as a relation, and print every output
    #[arg(long)]
    pub all: bool,
    /// Print one {"input", "output"} object a line
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub source: Source,
    /// Compile as a relation: an input may have several outputs
    #[arg(long)]
    pub all: bool,
    /// Print one object a line for each error or warning
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Info {
    #[command(flatten)]
    pub source: Source,
    /// Print one object
    #[arg(long)]
    pub json: bool,
}
