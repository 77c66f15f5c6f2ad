//! Prints the Porter stem of each word in standard input.
//!
//! ```text
//! echo "connected connections relational" | cargo run --example porter
//! ```

use solomonoff::{Transducer, transducer};
use std::error::Error;
use std::io::{self, Write};

static STEM: Transducer = transducer!(include("examples/grammars/porter.solo"));

fn main() -> Result<(), Box<dyn Error>> {
    let mut output = io::stdout().lock();
    for line in io::stdin().lines() {
        let stems: Result<Vec<_>, _> = line?.split_whitespace().map(|w| STEM.apply(w)).collect();
        writeln!(output, "{}", stems?.join(" "))?;
    }
    Ok(())
}
