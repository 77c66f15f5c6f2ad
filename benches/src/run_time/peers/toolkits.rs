//! General finite-state toolkits. They take seconds a round, so they run only when asked for.

use super::{flookup, rustfst};
use solomonoff_benches::contender::Contender;
use solomonoff_benches::{Result, foma, inputs};

pub fn lookup() -> Result<Vec<Contender>> {
    let entries = inputs::pairs("cmu.tsv")?;
    let flookup = flookup::contender("lookup", foma::LOOKUP, entries)?;
    Ok([rustfst::lookup(entries)?].into_iter().chain(flookup).collect())
}

pub fn words() -> Result<Vec<Contender>> {
    let typos = inputs::pairs("typos.tsv")?;
    let flookup = flookup::contender("words", foma::WORDS, typos)?;
    Ok([rustfst::words(typos)?].into_iter().chain(flookup).collect())
}
