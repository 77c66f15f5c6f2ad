//! Tables of whole keys, and of whole words in a text.

use crate::job::{Job, job};
use rustc_hash::FxBuildHasher;
use solomonoff_benches::contender::Contender;
use solomonoff_benches::inputs::pairs;
use solomonoff_benches::peers::{self, hash_map, splice, split_and_hash, split_words};

/// Maps a key to its value, and anything else to `$otherwise`.
macro_rules! keys {
    ($name:expr, $file:expr, { $($key:tt : $value:tt)|+ }, $otherwise:tt) => {
        job!($name, $file, { ($($key:$value)|+) 1 | .*:$otherwise }, [
            Contender::new("hashify", |key, out| {
                let value = hashify::map!(key.as_bytes(), &str, $($key => $value,)+);
                out.push_str(value.copied().unwrap_or($otherwise));
            }),
            Contender::new("hand-written match", |key, out| {
                out.push_str(match key { $($key => $value,)+ _ => $otherwise });
            }),
        ])
        .by_line()
    };
}

/// Replaces each run of ASCII letters that is a key.
macro_rules! words {
    ($name:expr, $file:expr, { $($key:tt : $value:tt)|+ }) => {
        job!($name, $file, {
            let letter = ['a'..='z' | 'A'..='Z'];
            replace(!after(letter) ($($key:$value)|+) !before(letter))
        }, [
            split_and_hash(&[$(($key, $value)),+]),
            Contender::new("split and hashify", |input, out| {
                let edits = split_words(input.as_bytes()).filter_map(|word| {
                    let key = &input.as_bytes()[word.clone()];
                    let value = hashify::map!(key, &str, $($key => $value,)+);
                    Some((word, *value?))
                });
                splice(input, edits, out);
            }),
        ])
    };
}

#[rustfmt::skip]
pub fn jobs() -> Vec<Job> {
    vec![
        job!("correct-words", "misspelt.txt", { include("grammars/words.solo") }, peers::words()),
        words!("stop-words", "english.txt", {
            "a":"" | "an":"" | "and":"" | "are":"" | "as":"" | "at":"" | "be":"" | "but":""
            | "by":"" | "for":"" | "if":"" | "in":"" | "into":"" | "is":"" | "it":"" | "no":""
            | "not":"" | "of":"" | "on":"" | "or":"" | "that":"" | "the":"" | "their":""
            | "then":"" | "there":"" | "they":"" | "this":"" | "to":"" | "was":"" | "with":""
        }),
        words!("number-words", "english.txt", {
            "zero":"0" | "one":"1" | "two":"2" | "three":"3" | "four":"4" | "five":"5"
            | "six":"6" | "seven":"7" | "eight":"8" | "nine":"9" | "ten":"10"
        }),
        words!("british", "english.txt", {
            "color":"colour" | "center":"centre" | "honor":"honour" | "favorite":"favourite"
            | "theater":"theatre" | "gray":"grey" | "neighbor":"neighbour" | "humor":"humour"
        }),
        keys!("media-types", "extensions.txt", {
            "html":"text/html" | "css":"text/css" | "js":"text/javascript" | "txt":"text/plain"
            | "json":"application/json" | "pdf":"application/pdf" | "wasm":"application/wasm"
            | "zip":"application/zip" | "xml":"application/xml" | "png":"image/png"
            | "jpg":"image/jpeg" | "jpeg":"image/jpeg" | "gif":"image/gif" | "webp":"image/webp"
            | "svg":"image/svg+xml" | "mp3":"audio/mpeg" | "mp4":"video/mp4" | "woff2":"font/woff2"
        }, "application/octet-stream"),
        keys!("keywords", "tokens.txt", {
            "if":"flow" | "elif":"flow" | "else":"flow" | "for":"flow" | "while":"flow"
            | "break":"flow" | "continue":"flow" | "return":"flow" | "yield":"flow" | "pass":"flow"
            | "try":"error" | "except":"error" | "finally":"error" | "raise":"error"
            | "def":"item" | "class":"item" | "lambda":"item" | "import":"item" | "from":"item"
            | "and":"operator" | "or":"operator" | "not":"operator" | "in":"operator"
            | "is":"operator" | "None":"value" | "True":"value" | "False":"value"
        }, "name"),
        job!("thousands", "typos-6k-keys.txt", { dict("$WORKLOADS/typos-6k.tsv") },
            [hash_map::<FxBuildHasher>("FxHashMap", pairs("typos-6k.tsv")?)])
        .by_line(),
    ]
}
