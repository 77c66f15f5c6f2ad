//! Turns the English numbers in standard input into digits.
//!
//! ```text
//! echo "forty-two bugs in two million and five lines" | cargo run --example numbers
//! ```

use solomonoff::{Transducer, transducer};
use std::io;

static NUMBERS: Transducer = transducer!(include("examples/grammars/numbers.solo"));

fn main() -> io::Result<()> {
    NUMBERS.pipe(io::stdin().lock(), io::stdout().lock())
}
