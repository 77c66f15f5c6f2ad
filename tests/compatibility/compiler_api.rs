//! Every public item of `solomonoff-compiler`, used as a program may use it.

use crate::runtime_api::{error, plain_value, shareable};
use solomonoff_compiler::{
    Compiled, CompiledRelation, Diagnostic, Error, ErrorCode, Errors, Format, Grammar, Location,
};
use std::fmt::Display;
use std::io;
use std::path::{Path, PathBuf};

const WORDS: &str = "tests/compatibility/files/words.tsv";

#[test]
fn types_keep_their_traits() {
    fn owned<T: Clone + 'static>() {}
    fn comparable<T: Eq + Display>() {}
    shareable::<(Grammar, Compiled, CompiledRelation, Errors, Diagnostic, Location)>();
    shareable::<(ErrorCode, Format)>();
    owned::<(Grammar, Compiled, CompiledRelation, Errors, Diagnostic, Location)>();
    let _ = (comparable::<Errors>, comparable::<Diagnostic>);
    let _ = (comparable::<Location>, comparable::<ErrorCode>);
    plain_value::<(ErrorCode, Format)>();
    error::<Errors>();
    error::<Diagnostic>();
}

#[test]
#[allow(clippy::type_complexity, reason = "the types are what is pinned")]
fn methods_keep_their_signatures() {
    let _: fn(Error) -> solomonoff::Error = std::convert::identity;

    let _: fn(String) -> Grammar = Grammar::from_text;
    let _: fn(char) -> Grammar = Grammar::from_text;
    let _: fn(PathBuf) -> Grammar = Grammar::from_file;
    let _: fn(Box<Path>) -> Grammar = Grammar::from_file;
    let _: fn(&Grammar) -> Result<Compiled, Errors> = Grammar::compile;
    let _: fn(&Grammar) -> Result<CompiledRelation, Errors> = Grammar::compile_relation;
    let _: fn(&Grammar, Format) -> Result<String, Errors> = Grammar::export;

    let _: fn(&Compiled, &str) -> Result<String, Error> = Compiled::apply;
    let _: fn(&Compiled, &[u8]) -> Result<Vec<u8>, Error> = Compiled::apply_bytes;
    let _: fn(&Compiled, &str) -> bool = Compiled::accepts;
    let _: fn(&Compiled, io::Empty, io::Sink) -> io::Result<()> = Compiled::pipe;
    let _: fn(&Compiled) -> usize = Compiled::table_bytes;
    let _: fn(&Compiled) -> String = Compiled::to_rust;
    let _: fn(&Compiled) -> &[Diagnostic] = Compiled::warnings;
    let _: fn(&Compiled) -> &[PathBuf] = Compiled::files;
    let _: fn(&Compiled) -> &[String] = Compiled::variables;

    let _: fn(&CompiledRelation) -> usize = CompiledRelation::table_bytes;
    let _: fn(&CompiledRelation) -> String = CompiledRelation::to_rust;
    let _: fn(&CompiledRelation) -> &[Diagnostic] = CompiledRelation::warnings;
    let _: fn(&CompiledRelation) -> &[PathBuf] = CompiledRelation::files;
    let _: fn(&CompiledRelation) -> &[String] = CompiledRelation::variables;

    let _: fn(&Errors) -> &[Diagnostic] = Errors::diagnostics;
    let _: fn(&Diagnostic) -> ErrorCode = Diagnostic::code;
    let _: fn(&Diagnostic) -> &str = Diagnostic::message;
    let _: fn(&Diagnostic) -> &Location = Diagnostic::location;
    let _: fn(&Diagnostic) -> Option<&str> = Diagnostic::help;
    let _: fn(&Diagnostic) -> Option<&str> = Diagnostic::input;
    let _: fn(&Diagnostic) -> &[String] = Diagnostic::outputs;
    let _: fn(&Location) -> &str = Location::file;
    let _: fn(&Location) -> usize = Location::line;
    let _: fn(&Location) -> usize = Location::column;
    let _: fn(ErrorCode) -> &'static str = ErrorCode::as_str;
}

/// Auto traits show through `impl Iterator`, so programs may rely on them.
fn collected<T>(
    items: impl Iterator<Item = T> + Send + Sync + Unpin + std::panic::UnwindSafe,
) -> Vec<T> {
    items.collect()
}

#[test]
fn functions_run() -> Result<(), Box<dyn std::error::Error>> {
    let mask = Grammar::from_text(r"#![bytes] replace(b'\xC3':b'?')").compile()?;
    assert_eq!(mask.apply_bytes(b"a\xC3")?, b"a?");
    assert_eq!(mask.apply("aé"), Err(Error::InvalidUtf8 { at: 2 }));

    let digit = Grammar::from_text(r#""zero":"0""#).compile()?;
    assert_eq!(digit.clone().apply("zero")?, "0");
    assert_eq!(digit.apply("zebra"), Err(Error::Rejected { at: 2 }));
    assert_eq!(digit.apply_bytes(b"z\xFF"), Err(Error::InvalidUtf8 { at: 1 }));
    assert!(digit.table_bytes() > 0 && digit.to_rust().contains("::solomonoff::"));
    Ok(())
}

#[test]
fn relations_run() -> Result<(), Box<dyn std::error::Error>> {
    let either = Grammar::from_text("'a':'z' 1 | 'a':'y' | 'a':'x'").compile_relation()?;
    assert_eq!(collected::<String>(either.outputs("a")), ["z", "x", "y"]);
    assert_eq!(collected::<Vec<u8>>(either.outputs_bytes(b"a")?), [b"z", b"x", b"y"]);
    assert_eq!(either.outputs_bytes(b"\xFF").err(), Some(Error::InvalidUtf8 { at: 0 }));

    let cascade = Grammar::from_text("('a':'x' | 'a':'y') >> ('x':'1' | 'y':'2' | 'y':'3')");
    let mut outputs = collected(cascade.compile_relation()?.outputs("a"));
    outputs.sort();
    assert_eq!(outputs, ["1", "2", "3"]);
    Ok(())
}

#[test]
fn a_build_script_learns_what_was_read() -> Result<(), Errors> {
    assert!(Grammar::from_file(WORDS).compile()?.files()[0].ends_with(WORDS));

    let grammar = format!(r#"let idle = 'a'; dict("$CARGO_MANIFEST_DIR/{WORDS}") >> copy(.*)"#);
    let grammar = Grammar::from_text(grammar);
    let (function, relation) = (grammar.compile()?, grammar.compile_relation()?);
    for (files, variables, warnings) in [
        (function.files(), function.variables(), function.warnings()),
        (relation.files(), relation.variables(), relation.warnings()),
    ] {
        assert!(matches!(files, [file] if file.ends_with(WORDS)));
        assert_eq!(variables, ["CARGO_MANIFEST_DIR"]);
        assert!(warnings.iter().any(|warning| warning.code() == ErrorCode::Unused));
    }
    Ok(())
}

#[test]
fn every_format_is_written() -> Result<(), Errors> {
    let grammar = Grammar::from_text("'a':'x' 'b'*");
    assert_eq!(grammar.export(Format::Regex)?, "^ab*$\n");
    assert_eq!(grammar.export(Format::Att)?, "0\t1\ta\tx\n1\t1\tb\t@0@\n1\n");
    assert!(grammar.export(Format::Dot)?.starts_with("digraph"));
    assert!(grammar.export(Format::Rust)?.contains("pub static GRAMMAR: ::solomonoff::Transducer"));
    assert!(Grammar::from_text(grammar.export(Format::Grammar)?).compile()?.accepts("abb"));
    Ok(())
}

#[test]
fn errors_are_values() {
    let errors = Grammar::from_text("\n 'a':'x' | 'a':'y'").compile().unwrap_err();
    let [conflict] = errors.diagnostics() else { panic!("{errors}") };
    let place = conflict.location();
    assert_eq!((place.file(), place.line(), place.column()), ("<grammar>", 2, 2));
    assert_eq!(conflict.input(), Some("a"));
    assert_eq!(conflict.outputs(), ["x", "y"]);
    let related: Vec<(&str, &Location)> = collected(conflict.related());
    assert_eq!(related[0].1.to_string(), "<grammar>:2:12");

    let first_line = format!("<grammar>:2:2: conflict: {}", conflict.message());
    for text in [conflict.to_string(), errors.to_string(), format!("{errors:?}")] {
        assert!(text.starts_with(&first_line), "{text}");
    }
}

/// The enums have no fields, so `as` gives their variants' numbers.
#[test]
fn codes_keep_their_names_and_numbers() {
    let codes = [
        (ErrorCode::Syntax, "syntax"),
        (ErrorCode::Undefined, "undefined"),
        (ErrorCode::Conflict, "conflict"),
        (ErrorCode::Assertion, "assertion"),
        (ErrorCode::File, "file"),
        (ErrorCode::Tapes, "tapes"),
        (ErrorCode::Streaming, "streaming"),
        (ErrorCode::Unsupported, "unsupported"),
        (ErrorCode::Limit, "limit"),
        (ErrorCode::Unused, "unused"),
    ];
    for (number, (code, name)) in codes.into_iter().enumerate() {
        assert_eq!((code as usize, code.as_str(), &code.to_string()[..]), (number, name, name));
    }
    let formats = [Format::Rust, Format::Dot, Format::Att, Format::Regex, Format::Grammar];
    assert_eq!(formats.map(|format| format as usize), [0, 1, 2, 3, 4]);
}
