//! A `replace` whose matches are all one `match_case`, as a search that recases at run time.
//!
//! The rule is built as if it only ignored case, which for a dictionary is a third of the states.

use crate::automaton::construct::Mode;
use crate::diagnostic::Fault;
use crate::evaluate::{Evaluator, Operand};
use crate::ordered::OrderedSet;
use crate::plan::draft::{Body, RECASED_GROWTH};
use crate::plan::stage::{Engine, Stage};
use crate::program::{Expr, Function, Mark, NodeId, Program};

/// Up to here a rule is cheap to triple, and its program is spared the tables of case.
const FEW_EDGES: usize = 2000;

/// The rule of a `replace` without its recasing, if all that it reads and writes is recased.
pub(in crate::plan) fn plain_rule(evaluator: &Evaluator<'_>, operand: Operand) -> Option<Operand> {
    let Operand { node, mode } = evaluator.as_replace(operand)?;
    let mode = Mode { recased_later: true, ..mode };
    is_all_recased(evaluator.program, node).then_some(Operand { node, mode })
}

/// `None` if the automaton with a path for each style is small, or is needed to settle something.
pub(in crate::plan) fn stage(
    evaluator: &mut Evaluator<'_>,
    operand: Operand,
    earliest: Engine,
) -> Result<Option<Stage>, Fault> {
    let Some(Operand { node, mode }) = plain_rule(evaluator, operand) else { return Ok(None) };
    let automaton = evaluator.open(node, mode)?;
    let is_wanted = match earliest {
        Engine::Scanner => automaton.edges.len() > FEW_EDGES,
        _ => earliest == Engine::Search,
    };
    // A match of any length may be written in parts, before its style is known.
    if !is_wanted || automaton.longest_path().is_none() {
        return Ok(None);
    }
    let (program, store) = (evaluator.program, &mut evaluator.store);
    let Ok(super::Rule { mut draft, .. }) =
        super::build(store, &automaton, program.spelled_symbols())
    else {
        return Ok(None);
    };
    let Body::Search(search) = &mut draft.body else { return Ok(None) };
    if program.settings.streaming.is_some() && draft.bounds.max_delay.is_none() {
        return Ok(None);
    }
    search.recases = true;
    draft.bounds.growth = draft.bounds.growth.saturating_mul(RECASED_GROWTH);
    let reason = "it is one `replace`, whose outputs take the case of their matches";
    Ok(Some(Stage::new(draft, Engine::Search, reason, program.node(operand.node).span, &automaton)))
}

/// Whether each path of a rule is one `match_case`, with only contexts, weights and the marks of
/// edits around it.
fn is_all_recased(program: &Program, rule: NodeId) -> bool {
    let is_edit = |symbol: &u32| {
        matches!(Mark::of_symbol(*symbol), Some(Mark::EditStart { .. } | Mark::EditEnd))
    };
    let has_no_case = |id: NodeId| match program.node(id).expr {
        Expr::Write(ref symbols) => symbols.iter().all(is_edit),
        Expr::Cased { exact, .. } => matches!(program.node(exact).expr, Expr::Look { .. }),
        ref expr => matches!(expr, Expr::Look { .. } | Expr::Weight(_)),
    };
    let (mut waiting, mut seen) = (vec![rule], OrderedSet::new());
    while let Some(id) = waiting.pop() {
        match &program.node(id).expr {
            _ if !seen.insert(id) => {}
            Expr::Call(Function::MatchCase, _) => {}
            Expr::Call(Function::IgnoreCase | Function::First, body) => waiting.push(*body),
            Expr::Union(items) => waiting.extend(items),
            Expr::Sequence(items) => {
                let mut parts = items.iter().filter(|&&item| !has_no_case(item));
                let (Some(&only), None) = (parts.next(), parts.next()) else { return false };
                waiting.push(only);
            }
            _ => return false,
        }
    }
    true
}
