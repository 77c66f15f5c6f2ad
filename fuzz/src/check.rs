//! What must hold of any grammar, whatever it means.

use solomonoff_compiler::internal::{self, Engine};
use solomonoff_compiler::{Diagnostic, Grammar};

/// Either the errors can be shown, or the chosen engine and the simplest one agree. The inputs
/// are cut from the fuzzed `text`, since those are the likeliest to be accepted.
pub fn check(grammar: &Grammar, text: &[u8]) {
    let chosen = match grammar.compile() {
        Ok(compiled) => compiled,
        Err(errors) => {
            assert!(!errors.diagnostics().is_empty());
            return errors.diagnostics().iter().for_each(can_be_shown);
        }
    };
    chosen.warnings().iter().for_each(can_be_shown);
    let sparse = internal::compile_on(grammar, Engine::Sparse).expect("every grammar fits it");
    let pieces = text.split(|byte| b"\"'\t\n ,".contains(byte)).take(32);
    for input in pieces.chain([&b""[..], text]) {
        assert_eq!(chosen.apply_bytes(input), sparse.apply_bytes(input), "on {input:?}");
    }
}

/// The macro and the command slice the line by the marked range.
fn can_be_shown(diagnostic: &Diagnostic) {
    assert!(diagnostic.to_string().contains(diagnostic.message()));
    for location in diagnostic.related().map(|(_, place)| place).chain([diagnostic.location()]) {
        let excerpt = internal::excerpt(location);
        assert!(excerpt.text.get(excerpt.marked.clone()).is_some(), "{diagnostic:?}");
        assert!(location.line() > 0 && location.column() > 0, "{diagnostic:?}");
    }
}
