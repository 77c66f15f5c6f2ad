//! A grammar in other notations.

mod att;
mod construction;
mod dfa;
mod dot;
mod elimination;
pub(crate) mod notation;
mod regex;
mod rules;
mod rust;

pub use construction::{Census, Construction};

use crate::algebra::choices;
use crate::automaton::{Automaton, Blame, Store};
use crate::construct::Mode;
use crate::diagnostic::{Errors, Fault};
use crate::evaluate::Evaluator;
use crate::grammar::Grammar;
use crate::program::NodeId;
use crate::source::Span;

/// What [`Grammar::export`] writes.
///
/// ```
/// use solomonoff_compiler::{Format, Grammar};
///
/// let grammar = Grammar::from_text("'a':'x' 'b'*");
/// assert_eq!(grammar.export(Format::Regex)?, "^ab*$\n");
/// assert_eq!(grammar.export(Format::Att)?, "0\t1\ta\tx\n1\t1\tb\t@0@\n1\n");
/// # Ok::<(), solomonoff_compiler::Errors>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// A Rust file with one `pub static` transducer, named after the grammar's file in upper
    /// case, or else `GRAMMAR`.
    Rust,
    /// The automaton with its outputs and weights, for Graphviz.
    Dot,
    /// The same function as unweighted AT&T text, for HFST and OpenFst.
    Att,
    /// The input language, as an anchored pattern for the `regex` crate.
    Regex,
    /// The input language, as a right-linear `.solo` grammar.
    Grammar,
}

type Writer = fn(&mut Store, &Automaton, Span) -> Result<String, Fault>;

impl Format {
    /// `None` for the format that is written from a table and not from an automaton.
    fn writer(self) -> Option<Writer> {
        Some(match self {
            Format::Rust => return None,
            Format::Dot => |store, automaton, span| dot::write(store, automaton).blame(span),
            Format::Att => att::write,
            Format::Regex => |store, language, span| regex::write(store, language).blame(span),
            Format::Grammar => |store, language, span| rules::write(store, language).blame(span),
        })
    }

    fn automaton(self, evaluator: &mut Evaluator<'_>, root: NodeId) -> Result<Automaton, Fault> {
        match self {
            Format::Regex | Format::Grammar => Ok(evaluator.closed_language(root)?.language()),
            Format::Dot => Ok(evaluator.runnable(root)?.trim()),
            Format::Att | Format::Rust => {
                let settled = evaluator.settled(root, Mode::default())?;
                let span = evaluator.program.node(root).span;
                choices::expand(&mut evaluator.store, &settled, 1).blame(span)
            }
        }
    }
}

/// With a `construction`, its automaton takes the place of the grammar's. A table has none.
pub fn export(
    grammar: &Grammar,
    format: Format,
    construction: Option<Construction>,
) -> Result<String, Errors> {
    let Some(write) = format.writer() else { return Ok(rust::write(grammar, &grammar.compile()?)) };
    if format == Format::Att && construction.is_none() {
        // Only a function has a meaning that survives without its weights' ties.
        grammar.compile()?;
    }
    let written = grammar.evaluate(|evaluator, _, root| {
        let automaton = match construction {
            Some(construction) => construction.build(evaluator, root)?,
            None => format.automaton(evaluator, root)?,
        };
        let span = evaluator.program.node(root).span;
        write(&mut evaluator.store, &automaton, span)
    });
    written.map(|(text, _)| text)
}

/// Measures a construction's automaton of the input language.
pub fn census(grammar: &Grammar, construction: Construction) -> Result<Census, Errors> {
    let counted = grammar.evaluate(|evaluator, _, root| {
        let automaton = construction.build(evaluator, root)?;
        Ok(Census::of(&evaluator.store, &automaton))
    });
    counted.map(|(census, _)| census)
}
