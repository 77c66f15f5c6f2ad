//! Runs of a class, with a rare byte at the start, in the middle, at the end or nowhere.

use crate::job::{Job, job};
use crate::kit::{around, byte_filter, regex, run_end, run_start};
use solomonoff_benches::contender::Contender;
use solomonoff_benches::peers::{self, each_match};

/// Replaces each match of a pattern that means the same to both sides.
macro_rules! mask {
    ($name:expr, $file:expr, $pattern:tt : $with:tt $(, $peer:expr)?) => {
        job!($name, $file, { replace(regex($pattern):$with) }, [regex($pattern, $with)?, $($peer)?])
    };
}

#[rustfmt::skip]
pub fn jobs() -> Vec<Job> {
    let email = |name, file| mask!(name, file, r"[a-z0-9.]+@[a-z0-9]+\.[a-z]+":"<email>", emails());
    vec![
        // At the start.
        mask!("prices", "server.log", r"\$[0-9]+\.[0-9]{2}":"<price>"),
        mask!("urls", "server.log", r"https?://[^ \n]+":"<url>"),
        mask!("passwords", "server.log", r"password=[^ \n]+":"password=*"),
        mask!("timestamps", "server.log", r"20[0-9]{2}-[0-9]{2}-[0-9]{2}T[0-9:.]+Z":"<time>"),
        mask!("hex-literals", "source.py.txt", "0x[0-9A-Fa-f]+":"H"),
        mask!("query-strings", "server.log", r"\?[a-z]+=[^ \n]*":""),
        // In the middle.
        mask!("clock-times", "server.log", "[0-9]{2}:[0-9]{2}:[0-9]{2}":"<time>"),
        email("email-prose", "english.txt"),
        email("email-log", "server.log"),
        mask!("ipv4", "server.log", r"[0-9]{1,3}(\.[0-9]{1,3}){3}":"<ip>"),
        mask!("uuids", "server.log", "[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}":"<id>"),
        mask!("cards", "server.log", "[0-9]{4}([ -][0-9]{4}){3}":"<card>"),
        mask!("russian-compounds", "russian.txt", "[а-я]+-[а-я]+":"<слово>"),
        job!("dates", "ledger.txt", { include("grammars/dates.solo") }, peers::dates()),
        // At the end.
        mask!("percentages", "english.txt", "[0-9]+%":"<share>", percentages()),
        mask!("durations", "server.log", "[0-9]+ms":"<time>"),
        job!("gerunds", "english.txt", {
            replace(copy('a'..='z'+) "ing":"in'" !before(regex("[A-Za-z0-9_]")))
        }, [each_match(r"[a-z]+ing(?-u:\b)", |word, out| {
            out.push_str(&word[..word.len() - 1]);
            out.push('\'');
        })?]),
        // Nowhere.
        mask!("numbers-prose", "english.txt", "[0-9]+":"#"),
        mask!("numbers-log", "server.log", "[0-9]+":"#"),
        mask!("acronyms", "english.txt", "[A-Z]{3,}":"<name>"),
        mask!("long-words", "english.txt", "[a-z]{12,}":"<long>"),
        mask!("latin-in-chinese", "chinese.txt", "[A-Za-z]+":"某"),
        mask!("han", "chinese.txt", r"\p{Han}+":"<zh>"),
        mask!("squeeze-spaces", "english.txt", " {2,}":" ",
            byte_filter(|previous, byte| (previous != b' ') | (byte != b' '))),
        job!("thousands", "ledger.txt", { include("grammars/thousands.solo") }, peers::thousands()),
    ]
}

fn emails() -> Contender {
    let plain = |byte: &u8| byte.is_ascii_lowercase() || byte.is_ascii_digit();
    around(b'@', move |text, at| {
        let start = run_start(text, at, |byte| plain(byte) || *byte == b'.');
        let dot = run_end(text, at + 1, plain);
        if start == at || dot == at + 1 || text.get(dot) != Some(&b'.') {
            return None;
        }
        let end = run_end(text, dot + 1, u8::is_ascii_lowercase);
        (end > dot + 1).then_some((start..end, "<email>"))
    })
}

fn percentages() -> Contender {
    around(b'%', |text, at| {
        let start = run_start(text, at, u8::is_ascii_digit);
        (start < at).then_some((start..at + 1, "<share>"))
    })
}
