use super::splice;
use crate::contender::Contender;
use rustc_hash::FxHashMap;
use solomonoff_benches::{Result, inputs};
use std::ops::Range;

pub fn words() -> Result<Vec<Contender>> {
    let typos = inputs::pairs("typos.tsv")?.iter();
    let typos: FxHashMap<_, _> = typos.map(|&(key, value)| (key.as_bytes(), value)).collect();
    Ok(vec![Contender::new("split and FxHashMap", move |input, out| {
        let bytes = input.as_bytes();
        let edits = split(bytes).filter_map(|word| Some((word.clone(), *typos.get(&bytes[word])?)));
        splice(input, edits, out);
    })])
}

/// The runs of ASCII letters.
fn split(text: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + text[end..].iter().position(u8::is_ascii_alphabetic)?;
        end = start + text[start..].iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
        Some(start..end)
    })
}
