//! Prints every lemma of each word in standard input. A form may have several, so this is a
//! relation and not a function.
//!
//! ```text
//! echo "she saw leaves" | cargo run --example lemmatiser
//! ```

use solomonoff::{Relation, relation};
use std::io::{self, Write};

// Each row is a lemma and one of its forms. A lemma is also a form of itself.
static LEMMAS: Relation = relation! {
    | dict("examples/grammars/lemmas.tsv", columns = (2, 1))
    | dict("examples/grammars/lemmas.tsv", columns = (1, 1))
};

fn main() -> io::Result<()> {
    let mut output = io::stdout().lock();
    for line in io::stdin().lines() {
        for word in line?.split_whitespace() {
            let lemmas: Vec<String> = LEMMAS.outputs(word).collect();
            let lemmas = if lemmas.is_empty() { "?".into() } else { lemmas.join(", ") };
            writeln!(output, "{word}: {lemmas}")?;
        }
    }
    Ok(())
}
