//! A language as a right-linear grammar, with a rule for each state.

use super::notation::{bundle, pattern};
use crate::automaton::{Automaton, END, EPSILON, Pass, Store};

/// `language` may have `EPSILON` edges.
pub(super) fn write(store: &mut Store, language: &Automaton) -> Pass<String> {
    let language = bundle(store, language)?;
    let mut grammar = String::from(if store.bytes { "#![bytes]\n" } else { "" });
    for state in 0..language.states() as u32 {
        let mut alternatives = Vec::new();
        for edge in language.row(state) {
            let alternative = match edge.label {
                END => "\"\"".to_owned(),
                EPSILON => format!("s{}", edge.to),
                label => format!("{} s{}", pattern(store, label, usize::MAX), edge.to),
            };
            store.budget.spend(1 + alternative.len() / 4)?;
            alternatives.push(alternative);
        }
        grammar += &match &alternatives[..] {
            [] => format!("rule s{state} = [];\n"),
            [only] => format!("rule s{state} = {only};\n"),
            _ => format!("rule s{state} =\n    | {};\n", alternatives.join("\n    | ")),
        };
    }
    Ok(grammar + "s0\n")
}
