//! Rust blocks as the outputs of `transducer!`.

use crate::first_error;
use crate::random::Random;
use solomonoff::{Error, Transducer, transducer};
use solomonoff_compiler::internal::{expand, macro_text};
use solomonoff_compiler::{Diagnostic, ErrorCode};

static DOUBLE: Transducer =
    transducer!(replace(n @ '0'..='9'+ => { n.parse::<u64>().unwrap() * 2 }));

/// The error of a macro whose blocks are written `{..}` and mention `n`.
fn error(grammar: &str) -> Option<Diagnostic> {
    let blocks = grammar.match_indices("{..}").map(|(at, _)| (at, vec!["n".to_owned()]));
    let mut expansion = expand(&macro_text(grammar.into(), "".into(), blocks.collect()), false);
    expansion.product.is_none().then(|| expansion.diagnostics.remove(0))
}

#[test]
fn a_value_is_written_with_display() {
    assert_eq!(DOUBLE.apply("21 é 50").unwrap(), "42 é 100");
    assert_eq!(DOUBLE.apply_into("7", &mut [0; 2]), Ok("14"));
    assert_eq!(DOUBLE.apply_into("7", &mut [0; 1]), Err(Error::OutputFull));
    assert!(DOUBLE.max_output_len(0) >= u32::MAX as usize);

    const TABLE: [&str; 2] = ["short", "long"];
    let several = transducer!(replace(
        | regex(r"(?<last>\w+), (?<first>\w+)") => { format!("{first} {}", last.to_uppercase()) }
        | '<' tag @ [^'>']* '>' => { TABLE[usize::from(tag.len() > 1)] }
        | '!' => { '¡' }
        | '#' sign @ '-'? => { sign }
    ));
    assert_eq!(several.apply("Doe, Jo! <b> <em> #- #").unwrap(), "Jo DOE¡ short long - ");
}

#[test]
fn blocks_nest_and_stand_in_cascades() {
    let nested = transducer! {
        let digit = "one":"1" | "two":"2";
        let length(e) = text @ e => { text.len() };
        replace(sum @ (digit+ length('x'+)) => { sum.parse::<u32>().unwrap() + 1 })
    };
    assert_eq!(nested.apply("onetwoxxx!").unwrap(), "124!");
    let cascade = transducer!(replace("O":"0") >> replace(n @ '0'..='9'+ => { n.len() }) >> replace("3":"three"));
    assert_eq!(cascade.apply("1OO 7").unwrap(), "three 1");
    let bytes = transducer!(#![bytes] replace(run @ b'\xF0'..=b'\xFF'+ => { format!("{run:X?}") }));
    assert_eq!(bytes.apply(b"\x80\xF5\xFF.").unwrap(), b"\x80[F5, FF].");
}

#[test]
fn a_capture_is_one_slice_however_it_arrives() {
    let mirror = transducer!(replace('<' all @ (head @ 'a'* [^'>' | 'a']*) '>' => {
        all.chars().rev().chain(head.chars().take(1)).collect::<String>()
    }));
    let random = &mut Random::new(0);
    for length in [0, 1, 20, 300, 3000] {
        let (head, tail) = ("a".repeat(length), random.text(&['b', 'é', '語'], length..=length));
        let input = format!("x<{head}{tail}>y");
        let mirrored: String = tail.chars().rev().collect();
        let expected = format!("x{mirrored}{head}{}y", &head[..length.min(1)]);
        assert_eq!(mirror.apply(&input).unwrap(), expected);
        for size in [1, 7, 1000] {
            let (mut hold_back, mut output) = (vec![0; 40_000], String::new());
            let mut stream = mirror.stream(&mut hold_back);
            input.as_bytes().chunks(size).for_each(|it| stream.push(it, &mut output).unwrap());
            stream.finish(&mut output).unwrap();
            assert_eq!(output, expected);
        }
    }
}

#[test]
fn a_proof_never_passes_through_a_block() {
    let with =
        |claim: &str| error(&format!("let f = replace(n @ 'a'+ => {{..}}); assert {claim}; f"));
    for claim in [r#"maps(f, "a", "")"#, "writes(f, .*)", "equal(f, f)"] {
        let error = with(claim).expect(claim);
        assert!(error.message().ends_with("cannot be decided through a Rust block"), "{error}");
    }
    for claim in ["accepts(f >> 'x'*, .*)", "rejects(f >> 'x', 'a')", "writes(inverse(f), .*)"] {
        assert_eq!(with(claim).expect(claim).code(), ErrorCode::Unsupported, "{claim}");
    }
    for claim in [r#"maps(f, "b", "b")"#, "accepts(f, .*)", "reads(f, .*)"] {
        assert_eq!(with(claim), None);
    }
    assert_eq!(with("rejects(f, 'a')").unwrap().code(), ErrorCode::Assertion);
}

#[test]
fn different_blocks_conflict() {
    for grammar in
        ["'a' => {..} | 'a' => {..}", "replace('a':\"\" | 'a' => {..})", "'a'* n @ 'a'+ => {..}"]
    {
        assert_eq!(error(grammar).expect(grammar).code(), ErrorCode::Conflict);
    }
    assert_eq!(error("let b = 'a' => {..}; b | b"), None);
    assert_eq!(error("'a' 1 => {..} | 'a' => {..}"), None);
}

#[test]
fn only_a_macro_holds_rust() {
    let refusal = first_error("n @ 'a' => { if n { 1 } else { 2 } }");
    assert_eq!((refusal.code(), refusal.location().column()), (ErrorCode::Unsupported, 12));
    assert!(refusal.message().contains("Rust block"));
    assert_eq!(first_error("'a' => { 1").message(), "this `{` is never closed");
    assert_eq!(error(&"| 'a' => {..}".repeat(257)).unwrap().code(), ErrorCode::Limit);
}
