//! Listing the matches of a rule, with no output.

use crate::job::Job;
use solomonoff::{Aligner, aligner};
use solomonoff_benches::Result;
use solomonoff_benches::contender::Contender;
use std::ops::Range;

/// Lists the matches of a pattern that means the same to both sides.
macro_rules! list {
    ($name:expr, $file:expr, $pattern:tt) => {{
    static RULE: Aligner = aligner!(replace(regex($pattern):"*"));
        let ours = || {
            Contender::bytes("solomonoff", |input, out| {
                digest(RULE.matches(input).expect("the grammar accepts its workload"), out);
            })
        };
        Job::new($name, $file, ours, || find_iter($pattern))
    }};
}

pub fn jobs() -> Vec<Job> {
    vec![
        list!("dates", "ledger.txt", "[0-9]{2}/[0-9]{2}/[0-9]{4}"),
        list!("numbers", "english.txt", "[0-9]+"),
        list!("urls", "server.log", r"https?://[^ \n]+"),
    ]
}

fn find_iter(pattern: &str) -> Result<Vec<Contender>> {
    let regex = regex::Regex::new(pattern)?;
    Ok(vec![Contender::bytes("regex find_iter", move |input, out| {
        digest(regex.find_iter(input).map(|found| found.range()), out);
    })])
}

/// Writes a hash of the ranges as ASCII, so that they can be compared at almost no cost.
#[inline]
fn digest(ranges: impl IntoIterator<Item = Range<usize>>, out: &mut Vec<u8>) {
    let mix = |hash: u64, at: usize| (hash ^ at as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let hash = ranges.into_iter().fold(1, |hash, range| mix(mix(hash, range.start), range.end));
    out.extend((hash & 0x7F7F_7F7F_7F7F_7F7F).to_le_bytes());
}
