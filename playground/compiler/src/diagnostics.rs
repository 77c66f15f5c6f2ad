//! Errors and warnings, with their places in the editor.

use crate::shown::Shown;
use serde_json::{Value, json};
use solomonoff_compiler::{Diagnostic, ErrorCode, Location, internal};

/// The compiler's own help would send the reader looking for a file.
const NO_FILES: &str =
    r#"the playground has no files; write a table out, as in `"teh":"the" | "wrod":"word"`"#;

pub fn describe(grammar: &str, diagnostics: &[Diagnostic], severity: &str) -> Value {
    let grammar = Shown::new(grammar.as_bytes());
    // A place inside a standard grammar is shown at the name that leads there.
    let range = |location: &Location| grammar.range(&internal::excerpt(location).outermost);
    let note =
        |(message, place): (&str, &Location)| json!({ "message": message, "range": range(place) });
    let describe = |diagnostic: &Diagnostic| {
        let code = diagnostic.code();
        // ICU's rules come only from files, so that feature is left out.
        let needs_file = code == ErrorCode::File || diagnostic.message().ends_with("feature `icu`");
        json!({
            "severity": severity,
            "code": code.as_str(),
            "message": diagnostic.message(),
            "range": range(diagnostic.location()),
            "help": if needs_file { Some(NO_FILES) } else { diagnostic.help() },
            "notes": diagnostic.related().map(note).collect::<Value>(),
            "counterexample": diagnostic.input(),
        })
    };
    diagnostics.iter().map(describe).collect()
}
