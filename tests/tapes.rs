//! `#![tapes]` and `apply_tapes`.

use solomonoff::{Error, Transducer, transducer};
use solomonoff_compiler::{Diagnostic, ErrorCode, Grammar};

const CLASSES: &str = "let letter = 'a'..='z'; let tone = '1'..='4';";

fn run<const N: usize>(transducer: Transducer, inputs: &[&str]) -> Result<[String; N], Error> {
    let mut outputs = [const { String::new() }; N];
    transducer.apply_tapes(inputs, &mut outputs).map(|()| outputs)
}

fn error(tapes: &str, body: &str) -> Diagnostic {
    let grammar = Grammar::from_text(format!("#![tapes({tapes})] {CLASSES}\n{body}"));
    grammar.compile().unwrap_err().diagnostics()[0].clone()
}

static PAIRS: Transducer = transducer! {
    #![tapes(input = (letter tone)*, output = (letter tone)*)]
    let letter = ['a'..='z' | 'ü'];
    let tone = '1'..='4';
    (copy(letter) (copy(tone) | '3':'2' before(letter '3') 1))*
};

#[test]
fn a_forced_order_alternates_between_the_tapes() {
    assert_eq!(run(PAIRS, &["aüo", "331"]).unwrap(), ["aüo", "231"]);
    assert_eq!(run(PAIRS, &[]).unwrap(), ["", ""]);
    assert_eq!(PAIRS.apply("a3o3").unwrap(), "a2o3");
}

#[test]
fn tapes_that_do_not_fit_are_rejected_where_they_stop() {
    assert_eq!(run::<2>(PAIRS, &["ab", "1"]), Err(Error::Rejected { at: 3 }));
    assert_eq!(run::<2>(PAIRS, &["a", "12"]), Err(Error::Rejected { at: 2 }));
    assert_eq!(run::<2>(PAIRS, &["a2", "1b"]), Err(Error::Rejected { at: 2 }));
    assert_eq!(run::<2>(PAIRS, &["a", "1", "extra"]), Err(Error::Rejected { at: 2 }));
    assert_eq!(run::<1>(PAIRS, &["a", "1"]), Err(Error::OutputFull));
}

#[test]
fn every_sink_is_restored_after_an_error() {
    let (mut letters, mut tones) = (String::from("x"), String::from("4"));
    assert!(PAIRS.apply_tapes(&["a", "12"], &mut [&mut letters, &mut tones]).is_err());
    assert_eq!((&letters[..], &tones[..]), ("x", "4"));
}

#[test]
fn a_free_order_is_settled_by_the_grammar() {
    let syllables = transducer! {
        #![tapes(input = (letter+ tone)*)]
        let letter = 'a'..='z';
        let tone = '1'..='4';
        (copy(("ni" | "nin" | "a") tone):" ")*
    };
    assert_eq!(run(syllables, &["nini", "32"]).unwrap(), ["ni3 ni2 "]);
    assert_eq!(run(syllables, &["nina", "32"]).unwrap(), ["nin3 a2 "]);
    assert!(run::<1>(syllables, &["nini", "3"]).is_err());
}

#[test]
fn a_grammar_without_tapes_has_one_on_each_side() {
    assert_eq!(run(transducer!(replace('é':"e")), &["été"]).unwrap(), ["ete"]);
}

#[test]
fn reading_out_of_order_is_an_error_at_the_pair() {
    let found = error("input = (letter tone)*", "'a' '1' 'b'   'c' '2'");
    assert_eq!((found.code(), found.input()), (ErrorCode::Tapes, Some("a1bc")));
    assert_eq!((found.location().line(), found.location().column()), (2, 15));
    assert_eq!(found.related().next().unwrap().1.column(), 9);
}

#[test]
fn each_kind_of_disorder_is_named() {
    for (tapes, body, words) in [
        ("input = (letter tone)*", "'1'", "reads `tone` first"),
        ("input = (letter tone)*", "'a'", "input can end after `letter`"),
        ("input = (letter tone)+", "('a' '1')?", "input can be empty"),
        ("input = (letter tone)*", "'a' '?'", "on no input tape"),
        ("output = (letter tone)*", "'?':\"ab1\"", "writes `letter` after `letter`"),
        ("output = (letter tone)*", "copy(letter+):'1'", "writes `letter` after `letter`"),
        ("input = letter letter tone", "'a' 'b' '1'", "not local"),
        ("input = (letter vowel)*", "let vowel = 'e'; 'a' 'e'", "both have \"e\""),
        ("input = (letter pair)*", "let pair = \"12\"; 'a' pair", "set of single symbols"),
    ] {
        let found = error(tapes, body).to_string();
        assert!(found.contains(words), "{body}: {found}");
    }
}
