use super::splice::splice;
use crate::Result;
use crate::contender::Contender;
use crate::inputs::{self, Pairs};
use rustc_hash::FxHashMap;
use std::ops::Range;

pub fn words() -> Result<Vec<Contender>> {
    Ok(vec![split_and_hash(inputs::pairs("typos.tsv")?)])
}

pub fn split_and_hash(table: &Pairs) -> Contender {
    let map: FxHashMap<_, _> = table.iter().map(|&(key, value)| (key.as_bytes(), value)).collect();
    Contender::new("split and FxHashMap", move |input, out| {
        let bytes = input.as_bytes();
        let edits =
            split_words(bytes).filter_map(|word| Some((word.clone(), *map.get(&bytes[word])?)));
        splice(input, edits, out);
    })
}

/// The runs of ASCII letters.
#[inline]
pub fn split_words(text: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + text[end..].iter().position(u8::is_ascii_alphabetic)?;
        end = start + text[start..].iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
        Some(start..end)
    })
}
