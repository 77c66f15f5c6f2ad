//! Graphviz source.

use super::notation::{bundle, pattern};
use crate::automaton::{Automaton, COPY, END, EPSILON, Edge, Pass, Store};
use crate::diagnostic::quote::quote;

/// Ranges of a set, and pieces of an output, that a label shows.
const MOST_SHOWN: usize = 6;

const PREAMBLE: &str = r#"digraph {
    rankdir = LR;
    node [shape = circle, fontname = "monospace"];
    edge [fontname = "monospace"];
    start [shape = point];
    start -> 0;
"#;

pub(super) fn write(store: &mut Store, automaton: &Automaton) -> Pass<String> {
    let automaton = bundle(store, automaton)?;
    let mut dot = PREAMBLE.to_owned();
    for (index, (state, edge)) in automaton.sources().into_iter().zip(&automaton.edges).enumerate()
    {
        let caption = caption(store, edge);
        store.budget.spend(1 + caption.len() / 16)?;
        // Graphviz reads `\N` and `&lt;` inside a string too.
        let label = caption.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;");
        if edge.label != END {
            dot += &format!("    {state} -> {} [label = \"{label}\"];\n", edge.to);
            continue;
        }
        dot += &format!("    {state} [shape = doublecircle];\n");
        if edge.output != 0 || edge.weight != 0 {
            dot += &format!("    end{index} [shape = point];\n");
            dot += &format!("    {state} -> end{index} [label = \"{label}\"];\n");
        }
    }
    Ok(dot + "}\n")
}

/// As a grammar would say it. The weight is that of the place before the symbol.
fn caption(store: &mut Store, edge: &Edge) -> String {
    let weight = if edge.weight == 0 { String::new() } else { format!("{} ", edge.weight) };
    let reads = match edge.label {
        END => "$".to_owned(),
        EPSILON => "ε".to_owned(),
        label => pattern(store, label, MOST_SHOWN),
    };
    let output = store.outputs.get(edge.output);
    let runs = output.chunk_by(|&a, &b| a != COPY && b != COPY);
    let piece = |(index, run): (usize, &[u32])| match run {
        _ if index == MOST_SHOWN => "…".to_owned(),
        [COPY] => "copy".to_owned(),
        text => quote(text, store.bytes),
    };
    match &runs.take(MOST_SHOWN + 1).enumerate().map(piece).collect::<Vec<_>>()[..] {
        [] => format!("{weight}{reads}"),
        _ if output == [COPY] => format!("{weight}copy({reads})"),
        [text] => format!("{weight}{reads}:{text}"),
        pieces => format!("{weight}{reads}:({})", pieces.join(" ")),
    }
}
