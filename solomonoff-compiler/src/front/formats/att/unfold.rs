//! Moves what a path remembers, its flags and its cost so far, into the states.
//!
//! Costs are summed along a path, and our weights are compared one by one. Once a final state knows
//! the sum, the sum's rank as the last weight picks the same paths.

use super::flags::Features;
use super::graph::Graph;
use super::labels::Label;
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::ordered::OrderedMap;
use crate::program::Cost;
use std::collections::HashMap;

pub(super) struct Unfolded {
    pub places: u32,
    pub steps: Vec<Step>,
    /// Whether costs have stayed on their arcs, for `cheapest` to add up.
    pub keeps_costs: bool,
}

/// One use of an arc.
pub(super) struct Step {
    pub from: u32,
    pub to: Option<u32>,
    /// The state in the graph, and the index among its arcs.
    pub arc: (usize, usize),
    /// The cost from the start to the end of the arc.
    pub total: Cost,
}

const DROP_HELP: &str = "to add the costs up, write `cheapest(att(\"f.att\"))`; to ignore them, write `att(\"f.att\", weights = false)`, or give the command `--drop-weights`";

/// For a graph with no flags, whose costs stay on their arcs.
pub(super) fn as_it_is(graph: &Graph) -> Unfolded {
    let mut steps = Vec::new();
    for (state, arcs) in graph.states.iter().enumerate() {
        for (index, arc) in arcs.iter().enumerate() {
            let to = arc.target.map(|target| target as u32);
            steps.push(Step { from: state as u32, to, arc: (state, index), total: 0 });
        }
    }
    Unfolded { places: graph.states.len() as u32, steps, keeps_costs: true }
}

pub(super) fn unfold(
    graph: &Graph,
    keeps_costs: bool,
    state_limit: u64,
    span: Span,
) -> Result<Unfolded, Fault> {
    if !keeps_costs && let Some(arc) = graph.costly_cycle() {
        let message = "this arc has a cost and is on a cycle, and sums of costs without bound are not supported";
        return Err(Fault::new(ErrorCode::Unsupported, arc, message).help(DROP_HELP));
    }
    let most_steps = graph.states.iter().map(Vec::len).sum::<usize>() as u64 + state_limit;
    let mut settings = vec![Features::new()];
    let mut setting_numbers = OrderedMap::from_iter([(Features::new(), 0)]);
    // State, index into `settings`, and cost so far.
    let mut places: Vec<(usize, usize, Cost)> = vec![(0, 0, 0)];
    let mut place_numbers = HashMap::new();
    let (mut steps, mut features_copied) = (Vec::new(), 0);

    let mut from = 0;
    while let Some(&(state, setting, cost)) = places.get(from as usize) {
        for (index, arc) in graph.states[state].iter().enumerate() {
            let mut setting = setting;
            if let Label::Flag(flag) = &arc.input {
                features_copied += settings[setting].len() as u64 + 1;
                let Some(features) = flag.apply(&settings[setting], arc.span)? else { continue };
                setting = *setting_numbers.entry(features).or_insert_with_key(|features| {
                    settings.push(features.clone());
                    settings.len() - 1
                });
            }
            let total = if keeps_costs { 0 } else { cost + arc.cost };
            let to = arc.target.map(|target| {
                *place_numbers.entry((target, setting, total)).or_insert_with(|| {
                    places.push((target, setting, total));
                    places.len() as u32 - 1
                })
            });
            steps.push(Step { from, to, arc: (state, index), total });
        }
        if steps.len() as u64 + features_copied > most_steps {
            let (cause, remedy) = match settings.len() {
                1 => ("costs", DROP_HELP),
                _ => ("flag diacritics", "remove the flags first, with `hfst-eliminate-flags`"),
            };
            let message = format!("keeping track of this file's {cause} takes too many states");
            let help = format!("{remedy}, or raise `#![limit(states = {state_limit})]`");
            return Err(Fault::new(ErrorCode::Limit, span, message).help(help));
        }
        from += 1;
    }
    Ok(Unfolded { places: from, steps, keeps_costs })
}
