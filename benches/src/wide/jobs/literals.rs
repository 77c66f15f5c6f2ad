//! One literal, a few, or thousands, wherever they stand.

use crate::job::{Job, job};
use crate::kit::{around, memchr, memmem};
use daachorse::{CharwiseDoubleArrayAhoCorasickBuilder, MatchKind};
use solomonoff_benches::Result;
use solomonoff_benches::contender::Contender;
use solomonoff_benches::inputs::{Pairs, pairs};
use solomonoff_benches::peers::{aho_corasick, any_of, splice};

macro_rules! one {
    ($name:expr, $file:expr, $from:tt : $to:tt) => {
        job!($name, $file, { replace($from:$to) }, [memmem($from, $to)]).against_bare_memmem()
    };
}

macro_rules! few {
    ($name:expr, $file:expr, { $($from:tt : $to:tt)|+ } $(, $peer:expr)?) => {
        job!($name, $file, { replace($($from:$to)|+) }, [
            aho_corasick(&[$(($from, $to)),+], false)?, $($peer)?
        ])
    };
}

#[rustfmt::skip]
pub fn jobs() -> Vec<Job> {
    vec![
        one!("rare", "english.txt", "Linux":"GNU/Linux"),
        one!("dense", "english.txt", "the":"THE"),
        one!("absent", "page.html", "Copyright (c) Example Corporation":"(c) Example"),
        one!("russian", "russian.txt", "человек":"персона"),
        one!("chinese", "chinese.txt", "软件":"軟體"),
        job!("tabs", "english.txt", { replace('\t':"    ") }, [memchr(b'\t', "    ")]),
        few!("few-rare", "server.log", { "password":"p." | "charged":"billed" | "ERROR":"E" }),
        few!("typography", "english.txt", {
            "--":"–" | "---":"—" | "...":"…" | "(c)":"©" | "->":"→" | "<-":"←" | "+-":"±"
        }),
        few!("contractions", "english.txt", {
            "can't":"cannot" | "won't":"will not" | "don't":"do not" | "isn't":"is not"
            | "didn't":"did not" | "doesn't":"does not" | "I'm":"I am" | "I've":"I have"
            | "I'll":"I will" | "you're":"you are" | "you'll":"you will" | "it's":"it is"
            | "It's":"It is" | "that's":"that is" | "we're":"we are" | "they're":"they are"
        }),
        few!("entities", "page.html", {
            "&lt;":"<" | "&gt;":">" | "&amp;":"&" | "&quot;":"\"" | "&#39;":"'"
        }, entities()),
        few!("few-russian", "russian.txt", {
            "потому что":"т.к." | "то есть":"т.е." | "например":"напр." | "года":"г."
            | "рублей":"руб." | "так далее":"т.д."
        }),
        few!("yo", "russian.txt", { "ё":"е" | "Ё":"Е" }),
        job!("hundreds-chinese", "traditional.txt", { replace(dict("$WORKLOADS/TWPhrases.tsv")) },
            by_byte_or_character(pairs("TWPhrases.tsv")?)),
        job!("thousands", "misspelt.txt", { replace(dict("$WORKLOADS/typos-6k.tsv")) },
            any_of(pairs("typos-6k.tsv")?)),
        few!("python-to-json", "source.py.txt", { "True":"true" | "False":"false" | "None":"null" }),
    ]
}

fn entities() -> Contender {
    around(b'&', |text, at| {
        let (length, with) = match text[at + 1..] {
            [b'l', b't', b';', ..] => (4, "<"),
            [b'g', b't', b';', ..] => (4, ">"),
            [b'a', b'm', b'p', b';', ..] => (5, "&"),
            [b'q', b'u', b'o', b't', b';', ..] => (6, "\""),
            [b'#', b'3', b'9', b';', ..] => (5, "'"),
            _ => return None,
        };
        Some((at..at + length, with))
    })
}

fn by_byte_or_character(table: &'static Pairs) -> Result<Vec<Contender>> {
    let automaton = CharwiseDoubleArrayAhoCorasickBuilder::new()
        .match_kind(MatchKind::LeftmostLongest)
        .build::<_, _, u32>(table.iter().map(|(key, _)| key))
        .map_err(|error| error.to_string())?;
    let mut peers = any_of(table)?;
    peers.push(Contender::new("daachorse by character", move |input, out| {
        let matches = automaton.leftmost_find_iter(input);
        splice(input, matches.map(|m| (m.start()..m.end(), table[m.value() as usize].1)), out);
    }));
    Ok(peers)
}
