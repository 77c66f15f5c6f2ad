//! Removes ε-edges: each state gets the edges that its ε-paths lead to, in their order.

use crate::automaton::{
    Automaton, END, EPSILON, Edge, Explorer, Interner, Pass, ROUND_END, ROUND_START, Store,
    is_symbols,
};
use crate::ordered::OrderedMap;

/// Distinct outputs on the way to one node beyond which they become one choice. A choice keeps
/// neither trails nor the exact order of edges, so an expression is given more.
const MOST_OUTPUTS: u32 = 64;
const MOST_WRITTEN_OUTPUTS: u32 = 4096;

const NOTHING: Edge = Edge::new(EPSILON, 0);

/// How the graph was made, which decides what its ε-cycles mean.
#[derive(Clone, Copy)]
pub(crate) enum Graph<'g> {
    /// From an expression. Its cycles are repetitions, or pass through these `places` of a
    /// network. With `share`, positions that the same edges follow are one state.
    Expression { places: &'g [bool], share: bool },
    /// From the algebra: trimmed, and with no weights. An ε-cycle that writes becomes a choice.
    Relation,
}

/// Also returns a place from which a cycle writes without reading, if there is one.
pub(crate) fn remove(
    store: &mut Store,
    graph: &Automaton,
    kind: Graph<'_>,
) -> Pass<(Automaton, Option<u32>)> {
    let mut closure = Closure {
        graph,
        kind,
        visits: vec![
            Visit { source: 0, prefix: NOTHING, count: 0, on_path: None };
            2 * graph.states()
        ],
        repeat_visits: Interner::new(),
        source: 0,
        stack: Vec::new(),
        found: Vec::new(),
        writing_cycle: None,
    };
    // A state is a node, with the weight and guard already passed on the way to it.
    let (mut explorer, mut key) = (Explorer::new(&[0, 0, 0]), Vec::new());
    while explorer.advance(&mut store.budget, &mut key)? {
        let &[node, weight, guard] = key.as_slice() else { continue };
        let prefix = Edge { weight: weight as i32, guard, ..NOTHING };
        if !closure.follow(store, node, prefix, true)? && !closure.summarise(store, node, prefix)? {
            closure.follow(store, node, prefix, false)?;
        }
        let mut at = 0;
        while at < closure.found.len() {
            let mut edge = closure.found.as_slice()[at];
            at += 1;
            if edge.label != END {
                let Some(rest) = closure.forced(store, edge.to)? else { continue };
                if rest.output | rest.trail != 0 {
                    edge.output = store.concat_outputs(edge.output, rest.output)?;
                    edge.trail = store.concat_trails(edge.trail, rest.trail)?;
                }
                edge.to = explorer.state(&[rest.to, rest.weight as u32, rest.guard]);
            }
            explorer.push(edge);
        }
    }
    Ok((explorer.finish(), closure.writing_cycle))
}

/// What the current search knows of a node, entered inside or outside a round that it began.
#[derive(Clone, Copy)]
struct Visit {
    source: u32,
    prefix: Edge,
    count: u32,
    /// The output so far, while the node is on the path being followed.
    on_path: Option<u32>,
}

#[derive(Clone, Copy)]
struct Frame {
    /// Twice the node, plus one if a round has started since the last symbol.
    visit: usize,
    prefix: Edge,
    next: u32,
}

struct Closure<'g> {
    graph: &'g Automaton,
    kind: Graph<'g>,
    visits: Vec<Visit>,
    repeat_visits: Interner,
    source: u32,
    stack: Vec<Frame>,
    found: Vec<Edge>,
    writing_cycle: Option<u32>,
}

impl Closure<'_> {
    fn is_place(&self, node: usize) -> bool {
        match self.kind {
            Graph::Expression { places, .. } => node < places.len() && places[node],
            Graph::Relation => true,
        }
    }

    /// The ε-edges that every path takes next from `node`, as one edge. Its output can go on the
    /// edge before, so `(w1:o1 | … | wn:on)*` needs one state after the words and not n.
    fn forced(&self, store: &mut Store, node: u32) -> Pass<Option<Edge>> {
        let mut passed = Edge::new(EPSILON, node);
        loop {
            let stop = match self.kind {
                Graph::Expression { share, .. } => !share || self.is_place(passed.to as usize),
                Graph::Relation => false,
            };
            match self.graph.row(passed.to) {
                [only]
                    if (only.label == EPSILON || only.label == ROUND_END)
                        && !stop
                        && (only.output == 0 || !store.pins_outputs)
                        && store.copies(only.output) == 0 =>
                {
                    store.budget.spend(1)?;
                    let Some(joined) = store.join(&passed, only)? else { return Ok(None) };
                    passed = joined;
                }
                _ => return Ok(Some(passed)),
            }
        }
    }

    /// Fills `found` with the edges after each ε-path from `node`. If it `may_give_up`, it
    /// returns false when they are too many.
    fn follow(
        &mut self,
        store: &mut Store,
        node: u32,
        prefix: Edge,
        may_give_up: bool,
    ) -> Pass<bool> {
        let (starts, edges) = (self.graph.starts.as_slice(), self.graph.edges.as_slice());
        self.source += 1;
        self.found.clear();
        self.stack.clear();
        let mut frame = Frame { visit: 2 * node as usize, prefix, next: starts[node as usize] };
        self.visits.as_mut_slice()[frame.visit] =
            Visit { source: self.source, prefix, count: 1, on_path: Some(0) };
        loop {
            if frame.next == starts[frame.visit / 2 + 1] {
                self.visits.as_mut_slice()[frame.visit].on_path = None;
                let Some(parent) = self.stack.pop() else { return Ok(true) };
                frame = parent;
                continue;
            }
            let edge = &edges[frame.next as usize];
            frame.next += 1;
            store.budget.spend(1)?;
            let in_new_round = frame.visit % 2 == 1;
            let Some(joined) = store.join(&frame.prefix, edge)? else { continue };
            if edge.label == END || is_symbols(edge.label) {
                self.found.push(joined);
            } else if edge.label != ROUND_END || !in_new_round {
                let visit =
                    2 * edge.to as usize + (in_new_round || edge.label == ROUND_START) as usize;
                match self.enter(visit, Edge { label: EPSILON, to: 0, ..joined }, may_give_up) {
                    Ok(true) => {
                        self.stack.push(frame);
                        frame = Frame { visit, prefix: joined, next: starts[edge.to as usize] };
                    }
                    Ok(false) => {}
                    Err(TooMany) => return Ok(false),
                }
            }
        }
    }

    /// Whether arriving with this prefix is new.
    fn enter(&mut self, at: usize, prefix: Edge, may_give_up: bool) -> Result<bool, TooMany> {
        let is_place = self.is_place(at / 2);
        let visit = &mut self.visits.as_mut_slice()[at];
        if visit.source != self.source {
            *visit = Visit { source: self.source, prefix, count: 1, on_path: Some(prefix.output) };
            return Ok(true);
        }
        let is_relation = matches!(self.kind, Graph::Relation);
        if is_place && let Some(output) = visit.on_path {
            if output != prefix.output {
                if may_give_up && is_relation {
                    return Err(TooMany);
                }
                self.writing_cycle.get_or_insert(at as u32 / 2);
            }
            return Ok(false);
        }
        // Trails are left out: one path is enough to show where an output comes from.
        let key = [self.source, at as u32, prefix.output, prefix.weight as u32, prefix.guard];
        if (Edge { trail: prefix.trail, ..visit.prefix }) == prefix
            || !self.repeat_visits.insert(&key).1
        {
            return Ok(false);
        }
        (visit.count, visit.on_path) = (visit.count + 1, Some(prefix.output));
        let most = if is_relation { MOST_OUTPUTS } else { MOST_WRITTEN_OUTPUTS };
        if may_give_up && visit.count > most { Err(TooMany) } else { Ok(true) }
    }

    /// Fills `found` as `follow` would, with one choice for all the ε-paths to each node. Returns
    /// false if these paths do more than write text, which is all that a choice can do.
    fn summarise(&mut self, store: &mut Store, node: u32, prefix: Edge) -> Pass<bool> {
        // Nodes are numbered depth first, which is the order that `first` prefers.
        let (mut numbers, mut nodes, mut stack) = (OrderedMap::new(), Vec::new(), vec![node]);
        while let Some(node) = stack.pop() {
            if *numbers.entry(node).or_insert(nodes.len() as u32) == nodes.len() as u32 {
                nodes.push(node);
                store.budget.spend(8 * self.graph.row(node).len())?;
                stack.extend(
                    self.graph
                        .row(node)
                        .iter()
                        .rev()
                        .filter(|edge| edge.label == EPSILON)
                        .map(|edge| edge.to),
                );
            }
        }
        let (mut links, mut exits) = (Vec::new(), Vec::new());
        for (from, &node) in (0..).zip(&nodes) {
            for edge in self.graph.row(node) {
                match edge.label {
                    EPSILON
                        if edge.guard == 0
                            && edge.weight == 0
                            && store.copies(edge.output) == 0 =>
                    {
                        links.push((from, Edge { to: numbers[&edge.to], ..*edge }))
                    }
                    EPSILON | ROUND_START | ROUND_END => return Ok(false),
                    _ => exits.push((from, edge)),
                }
            }
        }
        self.found.clear();
        for onward in exits.chunk_by(|a, b| a.0 == b.0) {
            store.budget.spend(4 * links.len())?;
            let options = Automaton::from_links(
                nodes.len(),
                &[&[(onward[0].0, Edge::new(END, 0))], &links[..]].concat(),
            );
            let token = store.choice(options.trim());
            let prefix = Edge { output: store.outputs.intern(&[token]), ..prefix };
            for (_, edge) in onward {
                self.found.extend(store.join(&prefix, edge)?);
            }
        }
        Ok(true)
    }
}

struct TooMany;
