use super::splice;
use crate::contender::Contender;
use aho_corasick::{AhoCorasick, AhoCorasickKind};
use daachorse::{DoubleArrayAhoCorasick, DoubleArrayAhoCorasickBuilder};
use solomonoff_benches::Result;
use solomonoff_benches::inputs::{self, Pairs};

pub fn substrings() -> Result<Vec<Contender>> {
    let typos = inputs::pairs("typos.tsv")?;
    Ok(vec![double_array(typos)?, dfa(typos)?])
}

fn value_bytes(typos: &Pairs) -> usize {
    typos.iter().map(|(_, value)| value.len()).sum()
}

fn double_array(typos: &'static Pairs) -> Result<Contender> {
    let automaton: DoubleArrayAhoCorasick<u32> = DoubleArrayAhoCorasickBuilder::new()
        .match_kind(daachorse::MatchKind::LeftmostLongest)
        .build(typos.iter().map(|(key, _)| key))
        .map_err(|error| error.to_string())?;
    let bytes = automaton.heap_bytes() + value_bytes(typos);
    let rewrite = move |input: &str, out: &mut String| {
        let matches = automaton.leftmost_find_iter(input);
        splice(input, matches.map(|m| (m.start()..m.end(), typos[m.value() as usize].1)), out);
    };
    Ok(Contender::new("daachorse", rewrite).with_table(bytes))
}

fn dfa(typos: &'static Pairs) -> Result<Contender> {
    let automaton = AhoCorasick::builder()
        .match_kind(aho_corasick::MatchKind::LeftmostLongest)
        .kind(Some(AhoCorasickKind::DFA))
        .build(typos.iter().map(|(key, _)| key))?;
    let bytes = automaton.memory_usage() + value_bytes(typos);
    let rewrite = move |input: &str, out: &mut String| {
        let matches = automaton.find_iter(input);
        splice(input, matches.map(|m| (m.range(), typos[m.pattern().as_usize()].1)), out);
    };
    Ok(Contender::new("aho-corasick DFA", rewrite).with_table(bytes))
}
