//! Advance and delay: runs an automaton against itself, to find an input on which two paths with
//! the same weights write different outputs.

use crate::automaton::{
    Automaton, COPY, END, Edge, Explorer, Grouper, Interner, Pass, Store, Symbol,
};
use std::collections::VecDeque;

/// A shortest such input. `automaton` must have no choices. Guards only keep apart edges that
/// contradict each other, so unless it is closed the input may be a false alarm.
pub(super) fn tie(store: &mut Store, automaton: &Automaton) -> Pass<Option<Vec<Symbol>>> {
    let (square, right_outputs) = square(store, automaton)?;
    let alive = square.alive();
    let useful = |edge: &Edge| edge.label == END || alive[edge.to as usize];
    if square
        .edges
        .iter()
        .zip(&right_outputs)
        .all(|(edge, &right)| edge.output == right || !useful(edge))
    {
        return Ok(None);
    }
    // A delay is which path is ahead, then the text that it is ahead by. At most one delay at a
    // pair can be made up by a given rest of the input, so two are enough to find the shortest.
    let mut delays = Interner::new();
    let mut seen: Vec<[Option<u32>; 2]> = vec![[None; 2]; square.states()];
    seen[0][0] = Some(0);
    let (mut queue, mut steps) = (VecDeque::from([(0, 0, None)]), Vec::new());
    while let Some((pair, delay, mut last_step)) = queue.pop_front() {
        for index in square.edge_range(pair).filter(|&index| useful(&square.edges[index])) {
            let (edge, right) = (&square.edges[index], right_outputs[index]);
            // Outputs that agree for two symbols of a label agree for all of them.
            let mut symbols =
                if edge.label == END { vec![END] } else { store.labels.samples(edge.label) };
            symbols.truncate(if store.copies(edge.output) + store.copies(right) > 0 {
                2
            } else {
                1
            });
            for symbol in symbols {
                store.budget.spend(8 + delays.get(delay).len() / 2)?;
                let written = [edge.output, right].map(|output| store.outputs.get(output));
                let next = if delay == 0 && edge.output == right {
                    0
                } else {
                    advance(&mut delays, delay, written, symbol)
                };
                if edge.label == END && next != 0 {
                    let mut input = Vec::new();
                    while let Some(step) = last_step {
                        let symbol;
                        (last_step, symbol) = steps[step];
                        input.push(symbol);
                    }
                    input.reverse();
                    return Ok(Some(input));
                }
                let known = &mut seen[edge.to as usize];
                if edge.label != END && known[1].is_none() && known[0] != Some(next) {
                    known[usize::from(known[0].is_some())] = Some(next);
                    queue.push_back((edge.to, next, Some(steps.len())));
                    steps.push((last_step, symbol));
                }
            }
        }
    }
    Ok(None)
}

/// The delay of outputs that have parted for good.
const BROKEN: [u32; 1] = [2];

fn advance(delays: &mut Interner, delay: u32, written: [&[u32]; 2], symbol: Symbol) -> u32 {
    let mut outputs = [Vec::new(), Vec::new()];
    match delays.get(delay) {
        parted if parted == BROKEN => return delay,
        [side, ahead @ ..] => outputs[*side as usize].extend_from_slice(ahead),
        [] => {}
    }
    for (output, tokens) in outputs.iter_mut().zip(written) {
        output.extend(tokens.iter().map(|&token| if token == COPY { symbol } else { token }));
    }
    let side = usize::from(outputs[1].len() > outputs[0].len());
    match outputs[side].strip_prefix(&outputs[1 - side][..]) {
        Some([]) => 0,
        Some(ahead) => delays.intern(&[&[side as u32], ahead].concat()),
        None => delays.intern(&BROKEN),
    }
}

/// The pairs of states that one input reaches with the same weights. Edges have the first path's
/// output, and the second's comes beside them.
fn square(store: &mut Store, automaton: &Automaton) -> Pass<(Automaton, Vec<u32>)> {
    let mut grouper = Grouper::new(store, &[automaton], &[])?;
    let (mut explorer, mut key) = (Explorer::new(&[0, 0]), Vec::new());
    let (mut right_outputs, mut labels) = (Vec::new(), Vec::new());
    while explorer.advance(&mut store.budget, &mut key)? {
        let (lefts, rights) = (automaton.row(key[0]), automaton.row(key[1]));
        labels.clear();
        labels.extend(lefts.iter().chain(rights).map(|edge| edge.label));
        grouper.group(store, &labels)?;
        for group in grouper.groups.clone() {
            let count =
                grouper.moves(group).partition_point(|&index| (index as usize) < lefts.len());
            if count == 0 || count == grouper.moves(group).len() {
                continue;
            }
            let label = grouper.label(store, group)?;
            let (left_moves, right_moves) = grouper.moves(group).split_at(count);
            for left in left_moves.iter().map(|&index| &lefts[index as usize]) {
                store.budget.spend(2 * right_moves.len())?;
                let partners =
                    right_moves.iter().map(|&index| &rights[index as usize - lefts.len()]);
                for right in partners.filter(|right| right.weight == left.weight) {
                    if store.both(left.guard, right.guard).is_none() {
                        continue;
                    }
                    let to = explorer.state(&[left.to, right.to]);
                    explorer.push(Edge { output: left.output, ..Edge::new(label, to) });
                    right_outputs.push(right.output);
                }
                explorer.pay(&mut store.budget)?;
            }
        }
    }
    Ok((explorer.finish(), right_outputs))
}
