//! The stage for `cheapest`: the automaton as it is, with each state's edges sorted out by class.

use super::bounds::of_automaton;
use super::builders::{ActionPool, alphabet};
use super::draft::{Body, Cheapest, CostedArc, CostedSpan, Draft, Layout, MOST_CLASSES};
use super::stage::{Engine, Stage};
use crate::automaton::costs::cost_of;
use crate::automaton::{Automaton, Blame, END, Grouper, Interner, Pass, Store};
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::evaluate::{Evaluator, Pricer};
use crate::ordered::Sort;
use crate::program::{COST_DECIMALS, Cost, NodeId};

/// The stage for `body`, which `span` calls for. That of a relation keeps every output.
pub(super) fn stage(
    evaluator: &mut Evaluator<'_>,
    body: NodeId,
    span: Span,
    is_relation: bool,
) -> Result<Stage, Fault> {
    let mut pricer = Pricer::new(evaluator, is_relation);
    let automaton = pricer.runnable(body)?;
    evaluator.positions += pricer.evaluator.positions;
    let store = &mut pricer.evaluator.store;
    let prices = Prices::new(store, &automaton, span)?;
    let draft = draft(store, &automaton, prices).blame(span)?;
    // The layout decides only whether the classes of symbols are found by index.
    let is_indexed =
        draft.alphabet.class_count() <= MOST_CLASSES && !evaluator.program.settings.optimize_size;
    let layout = if is_indexed { Layout::Speed } else { Layout::Size };
    let reason = "its costs add up along a path; this engine needs a heap";
    Ok(Stage { layout, ..Stage::new(draft, Engine::Cheapest, reason, span, &automaton) })
}

/// An automaton's distinct costs, in the largest decimal unit that keeps them whole.
struct Prices {
    costs: Vec<i64>,
    decimals: u32,
    /// The index of each trail's cost.
    of_trail: Vec<u32>,
}

impl Prices {
    fn new(store: &Store, automaton: &Automaton, span: Span) -> Result<Prices, Fault> {
        let (mut of_trail, mut exact) = (vec![0; store.trails.len()], vec![0]);
        for edge in automaton.edges.iter().filter(|edge| edge.trail != 0) {
            if of_trail[edge.trail as usize] == 0 {
                of_trail[edge.trail as usize] = exact.len() as u32;
                exact.push(cost_of(store, edge.trail));
            }
        }
        let unit = |decimals: u32| (10 as Cost).pow(COST_DECIMALS - decimals);
        let is_enough = |&decimals: &u32| exact.iter().all(|cost| cost % unit(decimals) == 0);
        let decimals = (0..COST_DECIMALS).find(is_enough).unwrap_or(COST_DECIMALS);
        let costs = exact.iter().map(|cost| i64::try_from(cost / unit(decimals)));
        let costs = costs.collect::<Result<_, _>>().map_err(|_| {
            let message = "from the largest to the finest, these costs span more than 18 digits";
            Fault::new(ErrorCode::Limit, span, message)
                .help("make the largest smaller, or round the others")
        })?;
        Ok(Prices { costs, decimals, of_trail })
    }
}

fn draft(store: &mut Store, automaton: &Automaton, prices: Prices) -> Pass<Draft> {
    let Prices { costs, decimals, of_trail } = prices;
    let mut body =
        Cheapest { states: automaton.states() as u32, costs, decimals, ..Cheapest::default() };
    let weights = automaton.weights();
    let (mut grouper, mut actions) = (Grouper::new(store, &[automaton], &[])?, ActionPool::new());
    // Lists of arcs are shared, and numbered as their keys are.
    let (mut lists, mut labels, mut key) = (Interner::new(), Vec::new(), Vec::new());
    for from in 0..body.states {
        let (row, first_span) = (automaton.row(from), body.spans.len());
        labels.clear();
        labels.extend(row.iter().map(|edge| edge.label));
        grouper.group(store, &labels)?;
        for &group in &grouper.groups {
            key.clear();
            for &index in grouper.moves(group) {
                let edge = &row[index as usize];
                let action = actions.of_output(store, edge.output, edge.label == END);
                let rank = weights.partition_point(|&weight| weight < edge.weight) as u32;
                key.extend_from_slice(&[edge.to, action, of_trail[edge.trail as usize], rank]);
            }
            let (arcs, is_new) = lists.insert(&key);
            if is_new {
                let arc =
                    |&[to, action, cost, rank]: &[u32; 4]| CostedArc { to, action, cost, rank };
                body.arcs.add(&key.as_chunks().0.iter().map(arc).collect::<Vec<_>>());
            }
            for run in
                grouper.classes.lists.get(group.classes).chunk_by(|class, next| class + 1 == *next)
            {
                body.spans.push(CostedSpan { from, classes: [run[0], run[run.len() - 1]], arcs });
            }
        }
        body.spans[first_span..].order_by_key(|span| span.classes[0]);
        store.budget.allow_edges(body.spans.len().max(body.arcs.items().len()))?;
    }
    Ok(Draft {
        alphabet: alphabet(store, &grouper.classes),
        bounds: of_automaton(store, automaton),
        short_cut: None,
        actions: actions.finish(),
        body: Body::Cheapest(body),
    })
}
