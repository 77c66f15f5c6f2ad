//! The Rust half of `speed.py`: the nanoseconds that `apply` takes on one input, at best.
//!
//! Usage: calls GRAMMAR_FILE INPUT CALLS ROUNDS

use solomonoff_compiler::Grammar;
use std::hint::black_box;
use std::time::Instant;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [grammar, input, calls, rounds] = &arguments[..] else {
        return Err("usage: calls GRAMMAR_FILE INPUT CALLS ROUNDS".into());
    };
    let (calls, rounds): (u32, u32) = (calls.parse()?, rounds.parse()?);
    let compiled = Grammar::from_file(grammar).compile()?;
    let transducer = compiled.as_text().ok_or("the grammar is over bytes")?;
    let mut output = transducer.apply(input)?;
    // Into a string that is reused, which is the cheapest way to call it from Rust.
    let round = |_| {
        let start = Instant::now();
        for _ in 0..calls {
            output.clear();
            let _ = black_box(transducer.apply_to(black_box(input), &mut output));
        }
        start.elapsed()
    };
    let best = (0..rounds).map(round).min().unwrap_or_default();
    println!("{}", best.as_secs_f64() * 1e9 / f64::from(calls));
    Ok(())
}
