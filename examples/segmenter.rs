//! Splits each line of standard input into words, in every way that the lexicon allows.
//!
//! ```text
//! echo "thecarpetisnowhere" | cargo run --example segmenter
//! ```

use solomonoff::{Relation, relation};
use std::io::{self, Write};

static SPLITS: Relation = relation! {
    let words = dict("examples/grammars/words.txt");
    (copy(words):" ")+
};

/// A long line can have astronomically many splits. They come lazily, so the rest cost nothing.
const MOST_SHOWN: usize = 20;

fn main() -> io::Result<()> {
    let mut output = io::stdout().lock();
    for line in io::stdin().lines() {
        let line = line?;
        let mut splits = SPLITS.outputs(&line).take(MOST_SHOWN).peekable();
        if splits.peek().is_none() {
            eprintln!("{line:?} cannot be split into known words");
        }
        for split in splits {
            writeln!(output, "{}", split.trim_end())?;
        }
    }
    Ok(())
}
