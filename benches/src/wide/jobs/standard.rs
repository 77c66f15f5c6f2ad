//! The standard grammars, each beside the crates for its job.

use crate::job::{Job, job};
use crate::kit::regex;
use heck::{AsKebabCase, AsLowerCamelCase, AsPascalCase, AsSnakeCase};
use icu_normalizer::{ComposingNormalizerBorrowed, DecomposingNormalizerBorrowed};
use percent_encoding::{percent_decode_str, utf8_percent_encode};
use solomonoff_benches::Result;
use solomonoff_benches::contender::Contender;
use std::fmt::{Display, Write};

use super::escapes::RESERVED;

#[rustfmt::skip]
pub fn jobs() -> Vec<Job> {
    let unescape = |name, file| job!(name, file, { std::html::unescape },
        [Contender::new("htmlize", |input, out| out.push_str(&htmlize::unescape(input)))]);
    let lower = |name, file| job!(name, file, { std::case::lower },
        [Contender::new("std", |input, out| *out = input.to_lowercase())]);
    let upper = |name, file| job!(name, file, { std::case::upper },
        [Contender::new("std", |input, out| *out = input.to_uppercase())]);
    let json = |name, file| job!(name, file, { std::json::unescape }, [serde_json()]).by_line();
    vec![
        job!("html-escape", "page.html", { std::html::escape }, html()),
        unescape("html-unescape-markup", "page.html"),
        unescape("html-unescape-dense", "entities.html"),
        job!("json-escape", "english.txt", { std::json::escape }, [Contender {
            respell: |quoted| quoted[1..quoted.len() - 1].to_owned(),
            ..Contender::bytes("json-escape-simd", |input, out| json_escape_simd::escape_into(input, out))
        }]),
        json("json-unescape-prose", "json-english.txt"),
        json("json-unescape-russian", "json-russian.txt"),
        job!("url-encode", "english.txt", { std::url::encode }, [
            Contender::new("percent-encoding", |input, out| out.extend(utf8_percent_encode(input, RESERVED))),
        ]),
        job!("url-decode", "queries.txt", { std::url::decode }, [
            Contender::new("percent-encoding", |input, out| out.push_str(&percent_decode_str(input).decode_utf8_lossy())),
        ]).by_line(),
        lower("lower-english", "english.txt"),
        lower("lower-russian", "russian.txt"),
        upper("upper-english", "english.txt"),
        upper("upper-russian", "russian.txt"),
        job!("fold", "russian.txt", { std::case::fold },
            [Contender::new("caseless", |input, out| out.extend(caseless::Caseless::default_case_fold(input.chars())))]),
        job!("snake", "camel-names.txt", { std::case::snake },
            [Contender::new("heck", |input, out| show(AsSnakeCase(input), out))]).by_line(),
        job!("kebab", "camel-names.txt", { std::case::kebab },
            [Contender::new("heck", |input, out| show(AsKebabCase(input), out))]).by_line(),
        job!("camel", "snake-names.txt", { std::case::camel },
            [Contender::new("heck", |input, out| show(AsLowerCamelCase(input), out))]).by_line(),
        job!("pascal", "snake-names.txt", { std::case::pascal },
            [Contender::new("heck", |input, out| show(AsPascalCase(input), out))]).by_line(),
        job!("strip-ansi", "server.log", { std::text::strip_ansi }, [
            Contender::bytes("strip-ansi-escapes", |input, out| *out = strip_ansi_escapes::strip(input)),
            Contender::new("anstream", |input, out| out.extend(anstream::adapter::strip_str(input))),
        ]).by_line(),
        job!("strip-accents", "vietnamese.txt", { std::text::strip_accents }, [strip_accents()?]),
        job!("squeeze-spaces", "source.py.txt", { std::text::squeeze_spaces }, [regex("[ \t]{2,}|\t", " ")?]),
        job!("slug", "titles.txt", { std::text::slug },
            [Contender::new("slug", |input, out| *out = slug::slugify(input))]).by_line(),
    ]
}

/// These escape `/` too.
fn html() -> Result<Vec<Contender>> {
    let respell = |output: String| output.replace("&#x2f;", "/").replace("&#x2F;", "/");
    Ok(super::escapes::html()?.into_iter().map(|peer| Contender { respell, ..peer }).collect())
}

fn show(value: impl Display, out: &mut String) {
    write!(out, "{value}").expect("a String");
}

/// It needs the quotes, so its time includes one copy of the input.
fn serde_json() -> Contender {
    let mut quoted = String::new();
    Contender::new("serde_json", move |input, out| {
        quoted.clear();
        quoted.extend(["\"", input, "\""]);
        *out = serde_json::from_str(&quoted).expect("the workload is JSON");
    })
}

fn strip_accents() -> Result<Contender> {
    let mark = regex::Regex::new(r"\p{Mn}+")?;
    Ok(Contender::new("icu_normalizer and regex", move |input, out| {
        let decomposed = DecomposingNormalizerBorrowed::new_nfd().normalize(input);
        let bare = mark.replace_all(&decomposed, "");
        ComposingNormalizerBorrowed::new_nfc().normalize_to(&bare, out).expect("a String");
    }))
}
