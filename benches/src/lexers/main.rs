//! `lexer!` beside logos.

mod json;
mod rust;

use clap::Parser;
use logos::Logos;
use solomonoff_benches::contender::Contender;
use solomonoff_benches::race::{self, Rounds};
use solomonoff_benches::report::{self, Heading, Target};
use solomonoff_benches::{Result, inputs, process};
use std::fmt::Debug;
use std::hint::black_box;
use std::ops::Range;
use std::path::Path;
use std::process::ExitCode;

const TARGET: Target = Target { must_reach: 0.9, goal: 1.3, not_against: None };

/// Times each lexer beside the same one in logos, after checking that their tokens are identical.
#[derive(Parser)]
struct Options {
    /// Keep the best of this many rounds
    #[arg(long, default_value = "25")]
    rounds: std::num::NonZeroUsize,
    /// Compare the tokens and time nothing
    #[arg(long)]
    check: bool,
}

/// A token and its range, or `None` for an error.
type Item<T> = Option<(T, Range<usize>)>;

/// Checks a module's two lexers on `$inputs`, and gives them as contenders.
macro_rules! contenders {
    ($module:ident, $inputs:expr) => {{
        fn ours(input: &str) -> impl Iterator<Item = Item<$module::Token<'_>>> {
            $module::tokens(input).map(|item| item.ok())
        }
        fn theirs(input: &str) -> impl Iterator<Item = Item<$module::Token<'_>>> {
            $module::Token::lexer(input).spanned().map(|(token, range)| Some((token.ok()?, range)))
        }
        $inputs.iter().try_for_each(|input| same(ours(input), theirs(input)))?;
        [
            Contender::new("solomonoff", |input, _| consume(ours(input))),
            Contender::new("logos", |input, _| consume(theirs(input))),
        ]
    }};
}

fn consume<T>(items: impl Iterator<Item = Item<T>>) {
    for item in items.flatten() {
        black_box(item);
    }
}

fn same<T: PartialEq + Debug>(
    mut ours: impl Iterator<Item = Item<T>>,
    mut theirs: impl Iterator<Item = Item<T>>,
) -> Result<()> {
    loop {
        match (ours.next(), theirs.next()) {
            (None, None) => return Ok(()),
            (Some(Some(ours)), Some(Some(theirs))) if ours == theirs => {}
            (ours, theirs) => return Err(format!("we found {ours:?}, logos {theirs:?}").into()),
        }
    }
}

fn main() -> ExitCode {
    process::exit_code(run(&Options::parse()))
}

fn run(options: &Options) -> Result<()> {
    let (english, russian) = (inputs::read("english.txt")?, inputs::read("russian.txt")?);
    let (indented, compact) = (json::records(english, true), json::records(russian, false));
    let mut code = String::new();
    for folder in ["../solomonoff-compiler/src", "../solomonoff-runtime/src"] {
        rust::sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder), &mut code)?;
    }
    let (indented, compact, lines) = (vec![&indented[..]], vec![&compact[..]], code.lines());
    let (code, lines) = (vec![&code[..]], lines.collect::<Vec<_>>());
    let rows = [
        ("json", "indented English records", contenders!(json, indented), indented),
        ("json-compact", "compact Russian records", contenders!(json, compact), compact),
        ("rust", "our own source", contenders!(rust, code), code),
        ("rust-lines", "our own source", contenders!(rust, lines), lines),
    ];
    if options.check {
        println!("{} rows agree with logos", rows.len());
        return Ok(());
    }
    let outcomes = rows.into_iter().map(|(name, file, mut contenders, inputs)| {
        let heading = Heading { name: name.to_owned(), file, target: Some(TARGET) };
        race::run(heading, &inputs, &mut contenders, Rounds::new(options.rounds.get()))
    });
    print!("{}", report::ratios(&outcomes.collect::<Result<Vec<_>>>()?));
    Ok(())
}
