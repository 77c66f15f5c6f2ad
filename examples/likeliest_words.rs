//! Splits each line of standard input into its likeliest words, and shows the runners-up.
//!
//! ```text
//! echo "thecarpetisnowhere" | cargo run --example likeliest_words
//! ```

use solomonoff::{Relation, Transducer, relation, transducer};
use std::io::{self, Write};

static SPLIT: Transducer = transducer!(include("examples/grammars/likeliest_words.solo"));
static SPLITS: Relation = relation!(include("examples/grammars/likeliest_words.solo"));

const RUNNERS_UP: usize = 3;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut output = io::stdout().lock();
    for line in io::stdin().lines() {
        let line = line?;
        writeln!(output, "{}", SPLIT.apply(&line)?)?;
        for (split, cost) in SPLITS.outputs_with_costs(&line).skip(1).take(RUNNERS_UP) {
            writeln!(output, "    {cost:.2}  {split}")?;
        }
    }
    Ok(())
}
