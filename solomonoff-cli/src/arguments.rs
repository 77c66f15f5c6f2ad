//! The command line. The comments here are the text of `--help`.

use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};
use solomonoff_compiler::internal;
use std::convert::Infallible;
use std::ffi::OsString;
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
    /// Rewrite files in place, line by line, or filter standard input
    Edit(Edit),
    /// Save a compiled grammar as a .solt file, for run, edit, info and programs to load
    Build(Build),
    /// Compile a grammar and report its errors and warnings
    Check(Check),
    /// Show a grammar's engine, sizes and delay
    Info(Info),
    /// Show which piece of a grammar read and wrote each part of an input
    Explain(Explain),
    /// Write a grammar in another notation
    Export(Export),
    /// Print the grammar that a table of samples suggests
    Learn(Learn),
    /// Define, try and inspect grammars interactively
    Repl(Source),
    /// Print a shell's completion script
    Completions {
        /// The shell to complete for
        shell: clap_complete::Shell,
    },
}

/// Where the grammar comes from.
#[derive(Args)]
pub struct Source {
    /// A .solo, .mealy, .att, .fst, .far, .tsv or .csv file, or for run, edit and info a .solt; left out with -e
    // Not a `PathBuf`, which may not be empty, since with `-e` this can be the input to explain.
    #[arg(value_hint = ValueHint::FilePath)]
    pub grammar: Option<OsString>,
    /// The grammar itself, in place of a file
    #[arg(short, long, value_name = "TEXT", allow_hyphen_values = true, help_heading = "Grammar")]
    pub expression: Option<String>,
    /// The definition to take from a .mealy file [default: f], or the entry of a .far file
    #[arg(long, help_heading = "Grammar")]
    pub name: Option<String>,
    /// Ignore the weights of an .att, .fst or .far file
    #[arg(long, help_heading = "Grammar")]
    pub drop_weights: bool,
    /// The symbol table for such a file's input labels
    #[arg(long, value_name = "FILE", help_heading = "Grammar")]
    pub input_symbols: Option<PathBuf>,
    /// The symbol table for such a file's output labels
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
    /// Compile as a relation, and print every output; with costs, cheapest first and each with its cost
    #[arg(long)]
    pub all: bool,
    /// Print one {"input", "output"} object a line
    #[arg(long)]
    pub json: bool,
    /// Add "edits": the byte ranges that were rewritten, and what each became
    #[arg(long, requires = "json", conflicts_with = "all")]
    pub edits: bool,
}

#[derive(Args)]
pub struct Edit {
    #[command(flatten)]
    pub source: Source,
    /// Files, and folders to search; `-`, or none, filters standard input
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Write nothing, and exit with 1 if a file would change
    #[arg(long)]
    pub check: bool,
    /// Write nothing, and print the changes as a unified diff
    #[arg(long)]
    pub diff: bool,
    /// Take each file as one input, with its line endings
    #[arg(long)]
    pub whole: bool,
    /// Search hidden files and folders too
    #[arg(long)]
    pub hidden: bool,
    /// Search what .gitignore and .ignore files leave out too
    #[arg(long)]
    pub no_ignore: bool,
}

#[derive(Args)]
pub struct Build {
    #[command(flatten)]
    pub source: Source,
    /// The file to write
    #[arg(short, long, value_name = "FILE.solt")]
    pub output: PathBuf,
    /// Save only what it takes to run, for firmware
    #[arg(long)]
    pub strip: bool,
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
    /// Describe this automaton of the input language instead
    #[arg(long, value_name = "NAME")]
    pub construction: Option<Construction>,
    /// Print one object
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Explain {
    #[command(flatten)]
    pub source: Source,
    /// The text to explain
    pub input: Option<OsString>,
}

#[derive(Args)]
pub struct Export {
    #[command(flatten)]
    pub source: Source,
    /// The notation to write
    #[arg(long, value_name = "FORMAT")]
    pub to: Format,
    /// Write this automaton of the input language instead
    #[arg(long, value_name = "NAME")]
    pub construction: Option<Construction>,
    /// With `--to rust`, the path of the solomonoff crate where the dependency is renamed
    #[arg(long, value_name = "PATH", value_parser = crate_path)]
    pub crate_path: Option<String>,
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Write nothing, and exit with 1 if the output file is stale
    #[arg(long, requires = "output")]
    pub check: bool,
}

#[derive(Args)]
pub struct Learn {
    /// A .tsv or .csv file of inputs and their outputs
    pub samples: PathBuf,
    /// An expression for the inputs that the result may accept
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub domain: Option<String>,
    /// Rows to pass over at the top, such as a header
    #[arg(long, value_name = "ROWS", default_value_t = 0)]
    pub skip: usize,
    /// The columns of the input and the output, counted from 1
    #[arg(long, value_name = "IN,OUT", value_parser = columns)]
    pub columns: Option<(usize, usize)>,
    /// What stands between columns; `\t` is a tab
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, value_parser = separator)]
    pub separator: Option<String>,
    /// Leave out the lines that start with this
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub comment: Option<String>,
    /// What stands between the values of one cell, of which the first is the output
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, value_parser = separator)]
    pub value_separator: Option<String>,
    /// Fields may be in double quotes, as in a .csv file
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    pub quotes: Option<bool>,
    /// Drop the space round each field
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    pub trim: Option<bool>,
}

/// A tab is hard to type in a shell.
fn separator(text: &str) -> Result<String, Infallible> {
    Ok(text.replace("\\t", "\t"))
}

/// The text goes into generated source, so it must be a path and nothing more.
fn crate_path(text: &str) -> Result<String, &'static str> {
    let is_name = |name: &str| {
        name.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && name.chars().all(|c| c.is_alphanumeric() || c == '_')
    };
    let is_path = text.strip_prefix("::").unwrap_or(text).split("::").all(is_name);
    is_path.then(|| text.to_owned()).ok_or("expected a Rust path, as in `::rewrite`")
}

fn columns(text: &str) -> Result<(usize, usize), &'static str> {
    let column = |text: &str| text.trim().parse().ok().filter(|&number| number > 0);
    let pair = text.split_once(',').and_then(|(input, output)| column(input).zip(column(output)));
    pair.ok_or("expected two numbers from 1 up, as in `2,1`")
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Format {
    /// A Rust file with the compiled table
    Rust,
    /// A picture for Graphviz
    Dot,
    /// AT&T text for HFST and OpenFst
    Att,
    /// AT&T text for foma
    AttFoma,
    /// An OpenFst binary file, with the costs of `cheapest`
    Fst,
    /// The input language, for the regex crate
    Regex,
    /// The input language, as a right-linear grammar
    Grammar,
}

impl Format {
    /// The compiler's name for it, if it is text.
    pub fn as_text(self) -> Option<solomonoff_compiler::Format> {
        use solomonoff_compiler::Format as Text;
        Some(match self {
            Format::Rust => Text::Rust,
            Format::Dot => Text::Dot,
            Format::Att => Text::Att,
            Format::AttFoma => Text::AttFoma,
            Format::Regex => Text::Regex,
            Format::Grammar => Text::Grammar,
            Format::Fst => return None,
        })
    }
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Construction {
    /// A state for each symbol, and no ε-transitions
    Glushkov,
    /// Few ε-transitions, and linear in the expression
    Gulan,
    /// Two states for each symbol and operator
    Thompson,
    /// Deterministic, from Glushkov's follow sets
    BerrySethi,
    /// The minimal deterministic automaton
    Minimal,
}

impl From<Construction> for internal::Construction {
    fn from(construction: Construction) -> Self {
        match construction {
            Construction::Glushkov => Self::Glushkov,
            Construction::Gulan => Self::Gulan,
            Construction::Thompson => Self::Thompson,
            Construction::BerrySethi => Self::BerrySethi,
            Construction::Minimal => Self::Minimal,
        }
    }
}
