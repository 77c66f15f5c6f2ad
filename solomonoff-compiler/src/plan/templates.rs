//! The assembler that follows a stage with marks, and how to do without it.

use super::draft::{Action, Actions, Alphabet, Body, Bounds, Draft, FIRST_CLASS, Piece};
use super::stage::{Engine, Outline, Stage};
use crate::automaton::construct::Mode;
use crate::automaton::{Automaton, COPY, END, Store};
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::evaluate::Evaluator;
use crate::ordered::{OrderedMap, OrderedSet};
use crate::program::{Mark, NodeId, Program, Symbol, assembled};
use solomonoff_runtime::private::{MOST_NESTED, MOST_REPEATS};

/// The stage that carries out the marks of `link`.
pub(super) fn assembler(
    evaluator: &mut Evaluator<'_>,
    link: NodeId,
    span: Span,
) -> Result<Stage, Fault> {
    let (growth, regions) = measure(evaluator.program, link)?;
    let mut max_delay = Some(0);
    for region in regions {
        if max_delay.is_some() {
            let automaton = evaluator.open(region, Mode::default())?;
            max_delay = longest_output(&evaluator.store, &automaton)
                .map(|it| it.max(max_delay.unwrap_or(0)));
        }
    }
    // A Rust block may write any amount.
    let surplus = if evaluator.program.may_call(link) { u32::MAX } else { 0 };
    let draft = Draft {
        alphabet: Alphabet { over_bytes: evaluator.store.bytes, ranges: vec![[0, FIRST_CLASS]] },
        actions: Actions::default(),
        body: Body::Assemble,
        bounds: Bounds { max_delay, growth: growth.max(surplus), surplus },
        short_cut: None,
    };
    Ok(Stage::native(
        draft,
        Engine::Assembler,
        "it fills in the templates of the stage before",
        span,
    ))
}

/// The most bytes that the assembler makes of one, and the outermost regions.
pub(super) fn measure(program: &Program, link: NodeId) -> Result<(u32, OrderedSet<NodeId>), Fault> {
    // For each node: the most regions round it, their greatest growth, and whether it may be in none.
    let mut waiting = OrderedMap::from_iter([(link, (0, 1u32, true))]);
    let (mut most, mut outermost) = (1, OrderedSet::new());
    while let Some((node, (mut nested, mut growth, mut is_outside))) = waiting.pop_last() {
        if let Some(&own) = program.regions.get(&node) {
            outermost.extend(is_outside.then_some(node));
            (nested, growth, is_outside) = (nested + 1, growth.saturating_mul(own), false);
            most = most.max(growth);
        }
        if nested > MOST_NESTED || growth > MOST_REPEATS {
            let message = match nested > MOST_NESTED {
                true => format!("templates are nested more than {MOST_NESTED} deep here"),
                false => format!(
                    "the templates round this could write it more than {MOST_REPEATS} times"
                ),
            };
            let fault = Fault::new(ErrorCode::Limit, program.node(node).span, message);
            return Err(fault.help("apply some of them in turn, with `>>`"));
        }
        for operand in program.node(node).expr.operands() {
            if program.node(operand).output.has_marks() {
                let known = waiting.entry(operand).or_default();
                *known = (known.0.max(nested), known.1.max(growth), known.2 || is_outside);
            }
        }
    }
    Ok((most, outermost))
}

/// The most bytes that a path writes, unless there is no bound.
fn longest_output(store: &Store, automaton: &Automaton) -> Option<u32> {
    automaton.longest_path().filter(|_| store.choices.is_empty())?;
    let mut longest = vec![0u32; automaton.states()];
    for state in automaton.post_order() {
        for edge in automaton.row(state) {
            // Over bytes any symbol may be escaped, and over text a case map may widen it.
            let width = |&token| if token == COPY || store.bytes { 4 } else { store.width(token) };
            let own: u32 = store.outputs.get(edge.output).iter().map(width).sum();
            let rest = if edge.label == END { 0 } else { longest[edge.to as usize] };
            longest[state as usize] = longest[state as usize].max(own.saturating_add(rest));
        }
    }
    // `upper` can make three characters of one.
    longest[0].checked_mul(if store.bytes { 1 } else { 3 })
}

/// Fills in the templates now, if each action of a stage has whole regions, as with matches of
/// bounded length. An action can copy the symbols that it covers in any order, so the stage then
/// needs no assembler. `growth` is the assembler's.
pub(super) fn fill_in(stage: &mut Stage, growth: u32) -> bool {
    let draft = &mut stage.draft;
    if !matches!(stage.engine, Engine::Scanner | Engine::OnePass | Engine::Search) {
        return false;
    }
    let over_bytes = draft.alphabet.over_bytes;
    let Some(filled) = all_filled_in(&draft.actions, over_bytes) else { return false };
    draft.actions = filled;
    stage.outline = stage.outline.take().and_then(|outline| {
        Some(Outline { actions: all_filled_in(&outline.actions, over_bytes)?, ..outline })
    });
    let Bounds { growth: own, surplus, .. } = &mut draft.bounds;
    (*own, *surplus) = (own.saturating_mul(growth), surplus.saturating_mul(growth));
    true
}

fn all_filled_in(actions: &Actions, over_bytes: bool) -> Option<Actions> {
    let mut filled = Actions::default();
    for action in actions.iter() {
        filled.add(Action { pieces: &filled_in(action.pieces, over_bytes)?, ..action });
    }
    Some(filled)
}

/// Runs the real assembler, on stand-ins for what is not known yet.
pub(super) fn filled_in(pieces: &[Piece], over_bytes: bool) -> Option<Vec<Piece>> {
    const FIRST_STAND_IN: Symbol = 0x1_0000;
    let symbol =
        |piece: &Piece| if let Piece::Symbol(symbol) = *piece { Some(symbol) } else { None };
    let mark = |piece: &Piece| symbol(piece).and_then(Mark::of_symbol);
    if pieces.iter().all(|piece| mark(piece).is_none()) {
        return Some(pieces.to_vec());
    }
    if let Some(known) = pieces.iter().map(symbol).collect::<Option<Vec<Symbol>>>() {
        return Some(assembled(&known, over_bytes)?.into_iter().map(Piece::Symbol).collect());
    }
    let stand_in = |(index, piece): (u32, &Piece)| match mark(piece) {
        Some(Mark::Each(_) | Mark::Parse { .. }) => None,
        Some(Mark::Lead) | None => char::from_u32(FIRST_STAND_IN + index).map(Symbol::from),
        Some(other) => Some(other.symbol()),
    };
    let text: Option<Vec<Symbol>> = (0..).zip(pieces).map(stand_in).collect();
    let original = |stand_in: Symbol| match pieces[(stand_in - FIRST_STAND_IN) as usize] {
        piece if mark(&piece).is_some() => {
            Piece::Symbol(solomonoff_runtime::private::mark::LEAD.into())
        }
        piece => piece,
    };
    Some(assembled(&text?, false)?.into_iter().map(original).collect())
}
