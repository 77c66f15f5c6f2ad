//! Maps of a whole text, where most characters change or might.

use crate::job::{Job, job};
use crate::kit::byte_filter;
use heck::{AsLowerCamelCase, AsSnakeCase};
use solomonoff_benches::contender::Contender;
use solomonoff_benches::{Result, inputs, peers};
use std::fmt::Write;

#[rustfmt::skip]
pub fn jobs() -> Vec<Job> {
    vec![
        job!("ascii-upper", "english.txt", { replace(upper(copy('a'..='z'))) }, [
            Contender::new("std", |input, out| {
                out.push_str(input);
                out.make_ascii_uppercase();
            }),
        ]),
        lower_case("lower-english", "english.txt"),
        lower_case("lower-russian", "russian.txt"),
        job!("rot13", "english.txt", { include("grammars/rot13.solo") }, [
            Contender::bytes("hand-written loop", |input, out| out.extend(input.as_bytes().iter().map(rot13))),
            {
                let table: [_; 256] = std::array::from_fn(|byte| rot13(&(byte as u8)));
                Contender::bytes("hand-written table", move |input, out| {
                    out.extend(input.as_bytes().iter().map(|&byte| table[usize::from(byte)]));
                })
            },
        ]),
        job!("strip-punctuation", "english.txt", { replace(regex("[[:punct:]]")) }, [{
            let keep: [_; 256] = std::array::from_fn(|byte| !(byte as u8).is_ascii_punctuation());
            byte_filter(move |_, byte| keep[usize::from(byte)])
        }]),
        job!("translit", "russian.txt", { include("grammars/translit.solo") }, peers::translit()),
        job!("chinese-characters", "chinese.txt", { replace(dict("$WORKLOADS/STCharacters.tsv")) },
            [character_table("STCharacters.tsv")?]),
        job!("narrow-punctuation", "chinese.txt", {
            replace('，':',' | '。':'.' | '！':'!' | '？':'?' | '：':':' | '（':'(' | '）':')')
        }, [
            peers::aho_corasick(
                &[("，", ","), ("。", "."), ("！", "!"), ("？", "?"), ("：", ":"), ("（", "("), ("）", ")")],
                false,
            )?,
            Contender::new("hand-written match", |input, out| out.extend(input.chars().map(narrow))),
        ]),
        job!("snake-case", "camel-names.txt", { replace(:'_' lower(copy('A'..='Z'))) }, [
            Contender::new("heck", |input, out| write!(out, "{}", AsSnakeCase(input)).expect("a String")),
            Contender::bytes("hand-written loop", snake_case),
        ])
        .by_line(),
        job!("camel-case", "snake-names.txt", { replace('_' upper(copy('a'..='z'))) }, [
            Contender::new("heck", |input, out| write!(out, "{}", AsLowerCamelCase(input)).expect("a String")),
            Contender::bytes("hand-written loop", camel_case),
        ])
        .by_line(),
    ]
}

/// `to_lowercase` allocates, and its fast path for ASCII ends at the first other character.
fn lower_case(name: &str, file: &'static str) -> Job {
    job!(name, file, { lower(copy(.*)) }, [
        Contender::new("std to_lowercase", |input, out| *out = input.to_lowercase()),
        Contender::new("std by ASCII block", lower_by_block),
    ])
}

fn lower_by_block(mut rest: &str, out: &mut String) {
    while !rest.is_empty() {
        let block;
        (block, rest) = rest.split_at(rest.floor_char_boundary(256));
        if block.is_ascii() {
            let start = out.len();
            out.push_str(block);
            out[start..].make_ascii_lowercase();
        } else {
            out.extend(block.chars().flat_map(char::to_lowercase));
        }
    }
}

#[inline]
fn rot13(&byte: &u8) -> u8 {
    let place = (byte | 0x20).wrapping_sub(b'a');
    let forward = if place < 13 { 13 } else { 0 };
    let back = if place.wrapping_sub(13) < 13 { 13 } else { 0 };
    byte + forward - back
}

#[inline]
fn narrow(character: char) -> char {
    match character {
        '，' => ',',
        '。' => '.',
        '！' => '!',
        '？' => '?',
        '：' => ':',
        '（' => '(',
        '）' => ')',
        other => other,
    }
}

fn snake_case(input: &str, out: &mut Vec<u8>) {
    for byte in input.bytes() {
        if byte.is_ascii_uppercase() {
            out.push(b'_');
        }
        out.push(byte.to_ascii_lowercase());
    }
}

fn camel_case(input: &str, out: &mut Vec<u8>) {
    let mut bytes = input.bytes().peekable();
    while let Some(byte) = bytes.next() {
        let letter = if byte == b'_' { bytes.next_if(u8::is_ascii_lowercase) } else { None };
        out.push(letter.map_or(byte, |letter| letter.to_ascii_uppercase()));
    }
}

/// An array with a place for every code point up to the last key.
fn character_table(file: &str) -> Result<Contender> {
    let mut table = Vec::new();
    for (key, value) in inputs::pairs(file)? {
        let key = key.parse::<char>()? as usize;
        table.resize(table.len().max(key + 1), None);
        table[key] = Some(value.parse::<char>()?);
    }
    Ok(Contender::new("hand-written table", move |input, out| {
        let map = |character| table.get(character as usize).copied().flatten().unwrap_or(character);
        out.extend(input.chars().map(map));
    }))
}
