//! A language in the syntax of the `regex` crate.

use super::elimination::{Pattern, PatternId, eliminate};
use super::notation::{Set, character};
use crate::automaton::{Automaton, Label, Pass, Store, Symbol};

/// How tightly a pattern holds together, or has to where it stands.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Union,
    Sequence,
    Atom,
}

enum Piece {
    Pattern(PatternId, Binding),
    Text(&'static str),
    Rounds(u32, Option<u32>),
}

/// Anchored at both ends, on one line. `language` may have `EPSILON` edges.
pub(super) fn write(store: &mut Store, language: &Automaton) -> Pass<String> {
    let (patterns, root) = eliminate(store, language)?;
    let mut regex = String::from(if store.bytes { "(?-u)^" } else { "^" });
    let Some(root) = root else { return Ok(regex + "[^\\s\\S]$\n") };
    store.budget.spend(usize::try_from(patterns.size(root)).unwrap_or(usize::MAX))?;
    let mut waiting = vec![Piece::Pattern(root, Binding::Sequence)];
    while let Some(piece) = waiting.pop() {
        match piece {
            Piece::Text(text) => regex += text,
            Piece::Rounds(0, None) => regex += "*",
            Piece::Rounds(1, None) => regex += "+",
            Piece::Rounds(0, Some(1)) => regex += "?",
            Piece::Rounds(min, None) => regex += &format!("{{{min},}}"),
            Piece::Rounds(min, Some(max)) => regex += &format!("{{{min},{max}}}"),
            Piece::Pattern(id, needed) => match patterns.get(id) {
                Pattern::Empty => {}
                Pattern::Set(label) => {
                    let class = class(store, label);
                    store.budget.spend(class.len() / 4)?;
                    regex += &class;
                }
                Pattern::Union(a, b) if needed == Binding::Union => {
                    waiting.extend([
                        Piece::Pattern(b, needed),
                        Piece::Text("|"),
                        Piece::Pattern(a, needed),
                    ]);
                }
                Pattern::Sequence(a, b) if needed < Binding::Atom => {
                    waiting.extend([b, a].map(|item| Piece::Pattern(item, Binding::Sequence)));
                }
                Pattern::Repeat { body, min, max } if needed < Binding::Atom => {
                    waiting.extend([Piece::Rounds(min, max), Piece::Pattern(body, Binding::Atom)]);
                }
                _ => waiting.extend([
                    Piece::Text(")"),
                    Piece::Pattern(id, Binding::Union),
                    Piece::Text("(?:"),
                ]),
            },
        }
    }
    Ok(regex + "$\n")
}

fn class(store: &mut Store, label: Label) -> String {
    let Set { negated, ranges } = Set::of(store, label);
    let range = |&(first, last): &(Symbol, Symbol)| match last - first {
        0 => literal(first, store.bytes),
        1 => literal(first, store.bytes) + &literal(last, store.bytes),
        _ => format!("{}-{}", literal(first, store.bytes), literal(last, store.bytes)),
    };
    match (&ranges[..], negated) {
        ([], _) => "(?s:.)".to_owned(),
        ([only], false) if only.0 == only.1 => range(only),
        _ => format!(
            "[{}{}]",
            if negated { "^" } else { "" },
            ranges.iter().map(range).collect::<String>()
        ),
    }
}

/// Means the same inside and outside a class.
fn literal(symbol: Symbol, bytes: bool) -> String {
    match character(symbol) {
        meta if regex_syntax::is_meta_character(meta) => format!("\\{meta}"),
        plain @ ' '..='~' => plain.to_string(),
        letter if letter.is_alphanumeric() && !bytes => letter.to_string(),
        _ if symbol < 0x100 => format!("\\x{symbol:02X}"),
        _ => format!("\\x{{{symbol:X}}}"),
    }
}
