//! Runs a grammar that is known only at run time on each line of standard input.
//!
//! ```text
//! echo "forty-two bugs" | cargo run --example load_grammar examples/grammars/numbers.solo
//! ```

use solomonoff_compiler::Grammar;
use std::error::Error;
use std::io::{self, Write};

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os().nth(1).ok_or("usage: load_grammar GRAMMAR")?;
    let compiled = Grammar::from_file(path).compile()?;
    for warning in compiled.warnings() {
        eprintln!("{warning}");
    }
    let mut out = io::stdout().lock();
    for (number, line) in (1..).zip(io::stdin().lines()) {
        match compiled.apply(&line?) {
            Ok(output) => writeln!(out, "{output}")?,
            Err(error) => eprintln!("line {number}: {error}"),
        }
    }
    Ok(())
}
