//! A grammar in other notations.

mod att;
mod construction;
mod dfa;
mod dot;
mod elimination;
pub(crate) mod fst;
pub(crate) mod notation;
mod regex;
mod rules;

pub use construction::{Census, Construction};

use crate::automaton::algebra::choices;
use crate::automaton::construct::Mode;
use crate::automaton::{Automaton, Blame};
use crate::diagnostic::Fault;
use crate::evaluate::Evaluator;
use crate::program::NodeId;
use att::Spelling;

/// What [`Grammar::export`](crate::Grammar::export) writes.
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
    /// [`Att`](Format::Att) as foma spells it, with a space as it is.
    AttFoma,
}

impl Format {
    fn automaton(self, evaluator: &mut Evaluator<'_>, root: NodeId) -> Result<Automaton, Fault> {
        match self {
            Format::Regex | Format::Grammar => Ok(evaluator.closed_language(root)?.language()),
            Format::Dot => Ok(evaluator.runnable(root)?.trim()),
            Format::Att | Format::AttFoma | Format::Rust => {
                let settled = evaluator.settled(root, Mode::default())?;
                let span = evaluator.program.node(root).span;
                choices::expand(&mut evaluator.store, &settled, 1).blame(span)
            }
        }
    }
}

/// `root` in a notation other than Rust. With a `construction`, its automaton takes the place of
/// the grammar's.
pub(crate) fn write(
    evaluator: &mut Evaluator<'_>,
    root: NodeId,
    format: Format,
    construction: Option<Construction>,
) -> Result<String, Fault> {
    let automaton = match construction {
        Some(construction) => construction.build(evaluator, root)?,
        None => format.automaton(evaluator, root)?,
    };
    let (store, span) = (&mut evaluator.store, evaluator.program.node(root).span);
    match format {
        Format::Dot => dot::write(store, &automaton).blame(span),
        Format::Att | Format::AttFoma => {
            if construction.is_none() {
                att::check_bytes(store, &automaton, span)?;
            }
            let spelling = if format == Format::Att { Spelling::Hfst } else { Spelling::Foma };
            att::write(store, &automaton, spelling, span)
        }
        Format::Regex => regex::write(store, &automaton).blame(span),
        Format::Grammar => rules::write(store, &automaton).blame(span),
        Format::Rust => unreachable!("Rust is written from a table, and not from an automaton"),
    }
}

/// Measures a construction's automaton of the input language.
pub(crate) fn census(
    evaluator: &mut Evaluator<'_>,
    root: NodeId,
    construction: Construction,
) -> Result<Census, Fault> {
    let automaton = construction.build(evaluator, root)?;
    Ok(Census::of(&evaluator.store, &automaton))
}
