//! A grammar reads the same in a file as in a macro, where rustc makes the tokens.

use crate::random::Random;
use crate::{apply, compile};
use proc_macro2::{TokenStream, TokenTree};
use solomonoff_compiler::Grammar;

/// What the grammar writes for the empty input.
fn written(grammar: &str) -> Option<Vec<u8>> {
    Grammar::from_text(grammar).compile().ok()?.apply_bytes(b"").ok()
}

#[test]
fn only_a_line_feed_ends_a_comment() {
    let compiled = compile("\"a\":\"x\" // old\r:\"y\"");
    assert_eq!(compiled.apply("a").unwrap(), "x");
    assert!(compiled.warnings()[0].message().contains("carriage return"));
    let file = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("lone-return.solo");
    std::fs::write(&file, "'a':'x' // old\r:'y'\r\n:'z'").unwrap();
    assert_eq!(Grammar::from_file(file).compile().unwrap().apply("a").unwrap(), "xz");
    assert!(compile("'a' // one\r\n// two\r").warnings().is_empty());
}

#[test]
fn a_grammar_saved_with_carriage_returns_alone_still_reads() {
    assert_eq!(apply("// title\rlet a = 'a':'b'; // note\ra", "a"), "b");
}

#[test]
fn names_are_compared_in_one_normal_form() {
    assert_eq!(apply("let caf\u{e9} = 'a':'b'; cafe\u{301}", "a"), "b");
    assert_eq!(apply("let \u{212B} = 'a':'b'; r#\u{c5}", "a"), "b");
}

#[test]
fn every_character_of_a_rust_name_is_one_of_ours() {
    let is_name = |name: &String| {
        let tokens = name.parse::<TokenStream>().map(Vec::from_iter);
        matches!(tokens.as_deref(), Ok([TokenTree::Ident(read)]) if read == name)
    };
    let names = ('\u{80}'..='\u{1FFFF}').map(|c| format!("_{c}")).filter(is_name);
    let definitions: String = names.map(|name| format!("let {name} = l·l;")).collect();
    assert!(definitions.len() > 1_000_000);
    assert_eq!(apply(&format!("let l·l = 'a':'b'; {definitions} l·l"), "a"), "b");
}

#[test]
fn comments_and_space_end_where_rusts_do() {
    let pieces = [
        ":\"a\"",
        ":'b'",
        ":r#\"/*\"#",
        ":\"//\"",
        "//",
        "/*",
        "*/",
        " ",
        "\n",
        "\r",
        "\r\n",
        "\u{85}",
        "\u{200e}",
        "\u{200f}",
        "\u{2028}",
        "\u{b}",
        "\u{c}",
        "/**/",
        "/// ",
    ];
    let mut compared = 0;
    for seed in 0..3000 {
        let random = &mut Random::new(seed);
        let text: String = (0..random.within(1..=7)).map(|_| random.pick(&pieces)).collect();
        let text = format!("\"\" {text}");
        let Ok(tokens) = text.parse::<TokenStream>() else { continue };
        let Some(expected) = written(&tokens.to_string()) else { continue };
        assert_eq!(written(&text), Some(expected), "{text:?}");
        compared += 1;
    }
    assert!(compared > 1000, "{compared}");
}

#[test]
fn literals_have_the_values_that_syn_gives() {
    let pieces = [
        "a",
        "é",
        " ",
        "\n",
        "\\\n ",
        "#",
        "'",
        "\"",
        "\\\"",
        "\\'",
        "\\\\",
        "\\n",
        "\\0",
        "\\x41",
        "\\xe9",
        "\\x4",
        "\\u{e9}",
        "\\u{1_F600}",
        "\\u{d800}",
        "\\u{}",
        "\\q",
    ];
    let quotes =
        [("\"", "\""), ("'", "'"), ("b\"", "\""), ("b'", "'"), ("r#\"", "\"#"), ("br\"", "\"")];
    let (mut valid, mut invalid) = (0, 0);
    for seed in 0..3000 {
        let random = &mut Random::new(seed);
        let inside: String = (0..random.within(0..=3)).map(|_| random.pick(&pieces)).collect();
        let (open, close) = random.pick(&quotes);
        let literal = format!("{open}{inside}{close}");
        let ours = written(&format!("#![bytes] :{literal}"));
        let expected = match syn::parse_str(&literal) {
            Ok(syn::Lit::Str(text)) => text.value().into_bytes(),
            Ok(syn::Lit::Char(c)) => c.value().to_string().into_bytes(),
            Ok(syn::Lit::ByteStr(bytes)) => bytes.value(),
            Ok(syn::Lit::Byte(byte)) => vec![byte.value()],
            _ if literal.parse::<TokenStream>().is_ok() => continue,
            _ => {
                assert_eq!(ours, None, "{literal}");
                invalid += 1;
                continue;
            }
        };
        // syn passes a few characters that rustc wants escaped.
        if !(open.ends_with('\'') && ["'", "\n"].contains(&&inside[..])) {
            assert_eq!(ours, Some(expected), "{literal}");
            valid += 1;
        }
    }
    assert!(valid > 500 && invalid > 500, "{valid} and {invalid}");
}
