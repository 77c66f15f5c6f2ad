//! Respells standard input with a table that `build.rs` compiled.
//!
//! ```text
//! echo "a grey theatre" | cargo run -p build-script-example
//! ```

use solomonoff::Transducer;
use std::io;

static SPELLING: Transducer = include!(concat!(env!("OUT_DIR"), "/spelling.rs"));

fn main() -> io::Result<()> {
    SPELLING.pipe(io::stdin().lock(), io::stdout().lock())
}

#[test]
fn whole_words_are_respelled() {
    assert_eq!(SPELLING.apply("a grey greyhound").as_deref(), Ok("a gray greyhound"));
}
