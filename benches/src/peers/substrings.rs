use super::splice::splice;
use crate::Result;
use crate::contender::Contender;
use crate::inputs::{self, Pairs};
use aho_corasick::{AhoCorasick, AhoCorasickKind};
use daachorse::{DoubleArrayAhoCorasick, DoubleArrayAhoCorasickBuilder};

pub fn substrings() -> Result<Vec<Contender>> {
    any_of(inputs::pairs("typos.tsv")?)
}

/// The crates that replace each leftmost, longest key of a table.
pub fn any_of(table: &'static Pairs) -> Result<Vec<Contender>> {
    Ok(vec![double_array(table)?, aho_corasick(table, false)?])
}

fn value_bytes(table: &Pairs) -> usize {
    table.iter().map(|(_, value)| value.len()).sum()
}

fn double_array(table: &'static Pairs) -> Result<Contender> {
    let automaton: DoubleArrayAhoCorasick<u32> = DoubleArrayAhoCorasickBuilder::new()
        .match_kind(daachorse::MatchKind::LeftmostLongest)
        .build(table.iter().map(|(key, _)| key))
        .map_err(|error| error.to_string())?;
    let bytes = automaton.heap_bytes() + value_bytes(table);
    let rewrite = move |input: &str, out: &mut String| {
        let matches = automaton.leftmost_find_iter(input);
        splice(input, matches.map(|m| (m.start()..m.end(), table[m.value() as usize].1)), out);
    };
    Ok(Contender::new("daachorse", rewrite).with_table(bytes))
}

/// It uses its own vector search where the keys are few.
pub fn aho_corasick(table: &'static Pairs, any_ascii_case: bool) -> Result<Contender> {
    let automaton = AhoCorasick::builder()
        .match_kind(aho_corasick::MatchKind::LeftmostLongest)
        .ascii_case_insensitive(any_ascii_case)
        .kind(Some(AhoCorasickKind::DFA))
        .build(table.iter().map(|(key, _)| key))?;
    let bytes = automaton.memory_usage() + value_bytes(table);
    let rewrite = move |input: &str, out: &mut String| {
        let matches = automaton.find_iter(input);
        splice(input, matches.map(|m| (m.range(), table[m.pattern().as_usize()].1)), out);
    };
    Ok(Contender::new("aho-corasick DFA", rewrite).with_table(bytes))
}
