//! Romanises the Russian in standard input.
//!
//! ```text
//! echo "Съешь ещё этих мягких булок" | cargo run --example russian
//! ```

use solomonoff::{Transducer, transducer};
use std::io;

static ROMANISE: Transducer = transducer!(include("examples/grammars/russian.solo"));

fn main() -> io::Result<()> {
    ROMANISE.pipe(io::stdin().lock(), io::stdout().lock())
}
