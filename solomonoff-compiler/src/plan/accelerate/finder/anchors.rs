//! Picks the place in a match round which the bytes are rarest.
//!
//! A *cut* is a set of steps of which every match takes one, and the match's *anchor* is where it
//! first does. For `[a-z]+ '@' [a-z]+ ".org"`:
//!
//! ```text
//! cut                        before the anchor      round it
//! every step                 nothing                a letter: common
//! the steps on `@`           letters                a letter, `@`, a letter
//! the steps into the match   letters, `@`, `.`      `.org`
//! ```

use super::bytes::Bytes;
use super::graph::{Approach, Classes, Graph, MATCH, Step, each_class};
use super::passes::{self, Passes};
use super::window::Window;
use crate::ordered::{OrderedSet, Sort};
use crate::plan::draft::{DenseRule, END_CLASS, Filter};

/// Cuts of each kind that are looked at.
const MOST_CUTS: usize = 10;
/// Steps in a rule beyond which it is a dictionary, whose matches share no inner part.
const MOST_STEPS: usize = 1500;
/// Cycles for a try at the anchor, for one that scans back first, and for each byte that it passes.
const TRY: f32 = 30.0;
const TRY_FROM_BEHIND: f32 = 55.0;
const PREFIX_BYTE: f32 = 3.0;
/// Pairs of states that the proof of `one_try` may look at.
const MOST_PAIRS: usize = 400;

/// The filter, and the share of places that it is expected to pass.
pub(super) fn best_filter(graph: &Graph<'_>) -> (Filter, f32) {
    let at = graph.starts.keys().flat_map(|&start| &graph.steps[start as usize]).copied().collect();
    let (mut best, mut passes) = filter(graph, &Approach { before: Vec::new(), at });
    if graph.steps.iter().map(Vec::len).sum::<usize>() <= MOST_STEPS && !passes.is_ideal() {
        let on_classes =
            rare_classes(graph).into_iter().map(|rare| approach(graph, |step| step.classes & rare));
        let into = |state| approach(graph, |step| if step.to == state { step.classes } else { 0 });
        for approach in on_classes.chain(shortest_way(graph).into_iter().map(into)).flatten() {
            let other = filter(graph, &approach);
            if other.1.cost < passes.cost {
                (best, passes) = other;
            }
            if passes.is_ideal() {
                break;
            }
        }
    }
    let prefix = Bytes::from(&best.outside_prefix).complement();
    let one_try = best.farthest != Some(best.nearest) && first_try_decides(graph, prefix);
    (Filter { passes: passes.list, one_try, ..best }, passes.rate)
}

/// The filter without its passes, and those.
fn filter(graph: &Graph<'_>, approach: &Approach) -> (Filter, Passes) {
    let (nearest, farthest) = distances(graph, approach);
    let classes = approach.before.iter().fold(0, |all, step| all | step.classes);
    let prefix = graph.bytes(classes, |spelling| spelling);
    let run = (1.0 / (1.001 - prefix.odds())).min(farthest.map_or(60.0, |bytes| bytes as f32));
    let try_cost =
        if farthest == Some(nearest) { TRY } else { TRY_FROM_BEHIND + PREFIX_BYTE * run };
    let window = Window::new(graph, approach);
    let passes = passes::choose(graph, approach, &window, try_cost);
    let filter = Filter {
        passes: Vec::new(),
        eager: passes.eager,
        reach: window.reach,
        nearest,
        farthest,
        outside_prefix: prefix.complement().into(),
        one_try: false,
    };
    (filter, passes)
}

/// The rarest sets of classes that some step reads.
fn rare_classes(graph: &Graph<'_>) -> Vec<Classes> {
    let all: OrderedSet<Classes> = graph.steps.iter().flatten().map(|step| step.classes).collect();
    let mut rated =
        Vec::from_iter(all.into_iter().map(|classes| (graph.first_bytes(classes).odds(), classes)));
    rated.order_by(|a, b| a.0.total_cmp(&b.0));
    rated.into_iter().take(MOST_CUTS).map(|(_, classes)| classes).collect()
}

/// The last states on a shortest way to a match. One that every match passes is on any way.
fn shortest_way(graph: &Graph<'_>) -> Vec<u32> {
    let (mut sources, mut queue) =
        (vec![None; graph.steps.len()], Vec::from_iter(graph.starts.keys().copied()));
    let mut visited = 0;
    while let Some(&state) = queue.get(visited) {
        for step in &graph.steps[state as usize] {
            if sources[step.to as usize].is_none() && !graph.starts.contains_key(&step.to) {
                sources[step.to as usize] = Some(state);
                queue.push(step.to);
            }
        }
        visited += 1;
    }
    std::iter::successors(Some(MATCH), |&state| sources[state as usize]).take(MOST_CUTS).collect()
}

/// `cut` gives the classes on which a step is cut. `None` if some match avoids them all.
fn approach(graph: &Graph<'_>, cut: impl Fn(&Step) -> Classes) -> Option<Approach> {
    let mut approach = Approach { before: Vec::new(), at: Vec::new() };
    let (mut waiting, mut seen) =
        (Vec::from_iter(graph.starts.keys().copied()), vec![false; graph.steps.len()]);
    while let Some(state) = waiting.pop() {
        if std::mem::replace(&mut seen[state as usize], true) {
            continue;
        }
        for step in &graph.steps[state as usize] {
            let classes = cut(step);
            approach.at.extend((classes != 0).then_some(Step { classes, ..*step }));
            match step.classes & !classes {
                0 => {}
                _ if step.to == MATCH => return None,
                classes => {
                    approach.before.push(Step { classes, ..*step });
                    waiting.push(step.to);
                }
            }
        }
    }
    Some(approach).filter(|approach| !approach.before.is_empty())
}

/// The fewest and the most bytes from a start to the anchor, by relaxing the steps in rounds. Only a
/// loop makes the most grow for as many rounds as there are states.
fn distances(graph: &Graph<'_>, Approach { before, at }: &Approach) -> (usize, Option<usize>) {
    const FAR: usize = 64;
    let mut spans = vec![(FAR, 0); graph.steps.len()];
    graph.starts.keys().for_each(|&start| spans[start as usize].0 = 0);
    let lengths = Vec::from_iter(before.iter().map(|step| graph.lengths(step.classes)));
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for (step, (least, most)) in before.iter().zip(&lengths) {
            let (from, to) = (spans[step.from as usize], &mut spans[step.to as usize]);
            // A step onto itself is a loop, without the rounds that would show it.
            let longest = if step.from == step.to { FAR } else { FAR.min(from.1 + most) };
            let relaxed = (to.0.min(from.0 + least), to.1.max(longest));
            has_changed |= std::mem::replace(to, relaxed) != relaxed;
        }
    }
    let ends = || at.iter().map(|step| spans[step.from as usize]);
    (
        ends().map(|span| span.0).min().unwrap_or(0),
        ends().map(|span| span.1).max().filter(|&most| most < FAR),
    )
}

/// Whether a try that has passed some of the `prefix` bytes succeeds whenever one that starts there
/// would. Then `abc@` fails once and not three times.
fn first_try_decides(graph: &Graph<'_>, prefix: Bytes) -> bool {
    let rule = graph.rule;
    let is_passed =
        |class: &usize| graph.bytes(1 << class, |spelling| &spelling[..1]).meets(prefix);
    let passed = (0..rule.width).filter(is_passed).fold(0, |all, class| all | 1 << class);
    let (mut waiting, mut seen) = (Vec::from_iter(graph.starts.keys().copied()), OrderedSet::new());
    let mut pairs = OrderedSet::new();
    while let Some(state) = waiting.pop() {
        for class in each_class(passed) {
            let step = rule.row(state)[class];
            if step.edit.is_none() && step.next != 0 {
                pairs.insert((step.next, rule.starts[class]));
                waiting.extend(seen.insert(step.next).then_some(step.next));
            }
        }
    }
    covers(rule, pairs)
}

/// Whether the first state of each pair leads to a match wherever the second does.
fn covers(rule: &DenseRule, mut pairs: OrderedSet<(u32, u32)>) -> bool {
    let mut waiting = Vec::from_iter(pairs.iter().copied());
    while let Some((earlier, later)) = waiting.pop() {
        let steps = rule.row(earlier).iter().zip(rule.row(later)).skip(END_CLASS as usize);
        for (earlier, later) in steps.filter(|(earlier, _)| earlier.edit.is_none()) {
            if later.edit.is_some()
                || later.next != 0 && earlier.next == 0
                || pairs.len() > MOST_PAIRS
            {
                return false;
            }
            let pair = (earlier.next, later.next);
            waiting.extend((pair.1 != 0 && pair.0 != pair.1 && pairs.insert(pair)).then_some(pair));
        }
    }
    true
}
