//! All sections of a file as one graph, without the arcs that lead to no final state.

use super::labels::{Label, Reader};
use super::lines::Line;
use crate::diagnostic::Fault;
use crate::diagnostic::source::Span;
use crate::front::formats::rows::BROKEN_ROWS;
use crate::ordered::OrderedSet;
use crate::program::{Cost, Symbol};
use std::collections::HashMap;

/// An arc, or the way out of a final state.
#[derive(Clone)]
pub(super) struct Arc<'a> {
    pub target: Option<usize>,
    pub input: Label<'a>,
    pub output: Label<'a>,
    pub cost: Cost,
    pub section: usize,
    pub span: Span,
}

/// The symbols that a section mentions, which its identity and unknown labels leave out.
#[derive(Default)]
pub(super) struct Alphabet {
    pub characters: OrderedSet<Symbol>,
    /// The input symbols of several characters.
    pub long_inputs: OrderedSet<Vec<Symbol>>,
    /// Those of either side.
    pub long_symbols: OrderedSet<Vec<Symbol>>,
    /// The characters that are input symbols.
    pub read_characters: OrderedSet<Symbol>,
}

/// State 0 leads to the start of each section.
pub(super) struct Graph<'a> {
    pub states: Vec<Vec<Arc<'a>>>,
    pub alphabets: Vec<Alphabet>,
}

impl<'a> Graph<'a> {
    /// A section starts in the state of its first line.
    pub fn new(lines: &[Line<'a>], reader: &Reader<'a>) -> Result<Graph<'a>, Vec<Fault>> {
        let mut graph = Graph { states: vec![Vec::new()], alphabets: Vec::new() };
        let mut faults = Vec::new();
        for (section, lines) in lines.chunk_by(|a, b| a.section == b.section).enumerate() {
            let (mut alphabet, mut numbers) = (Alphabet::default(), HashMap::new());
            let mut finals = OrderedSet::new();
            let silent = |target, cost, span| {
                let (input, output) = (Label::Text(Vec::new()), Label::Text(Vec::new()));
                Arc { target, input, output, cost, section, span }
            };
            let start = graph.state(lines[0].state, &mut numbers);
            graph.states[0].push(silent(Some(start), 0, lines[0].span));
            for line in lines {
                let from = graph.state(line.state, &mut numbers);
                // Of two lines that make one state final, the later counts, as in OpenFst and HFST.
                if line.arc.is_none() && !finals.insert(from) {
                    graph.states[from].retain(|arc| arc.target.is_some());
                }
                let Some(cost) = line.cost else { continue };
                let mut arc = silent(None, cost, line.span);
                if let Some(written) = line.arc {
                    arc.target = Some(graph.state(written.target, &mut numbers));
                    match (
                        reader.label(written.input, 0, line.span),
                        reader.label(written.output, 1, line.span),
                    ) {
                        (Ok(input), Ok(output)) => (arc.input, arc.output) = (input, output),
                        _ if faults.len() == BROKEN_ROWS => return Err(faults),
                        (Err(fault), _) | (_, Err(fault)) => faults.push(fault),
                    }
                    alphabet.note(&arc);
                }
                graph.states[from].push(arc);
            }
            graph.alphabets.push(alphabet);
        }
        graph.trim();
        if faults.is_empty() { Ok(graph) } else { Err(faults) }
    }

    fn state(&mut self, written: u64, numbers: &mut HashMap<u64, usize>) -> usize {
        *numbers.entry(written).or_insert_with(|| {
            self.states.push(Vec::new());
            self.states.len() - 1
        })
    }

    fn arcs(&self) -> impl Iterator<Item = (usize, &Arc<'a>)> {
        self.states
            .iter()
            .enumerate()
            .flat_map(|(from, arcs)| arcs.iter().map(move |arc| (from, arc)))
    }

    fn predecessors(&self) -> Vec<Vec<usize>> {
        let mut predecessors = vec![Vec::new(); self.states.len()];
        for (from, arc) in self.arcs() {
            if let Some(target) = arc.target {
                predecessors[target].push(from);
            }
        }
        predecessors
    }

    pub fn trim(&mut self) {
        let predecessors = self.predecessors();
        let mut is_live = vec![false; self.states.len()];
        let finals = self.arcs().filter(|(_, arc)| arc.target.is_none());
        let mut waiting: Vec<usize> = finals.map(|(state, _)| state).collect();
        while let Some(state) = waiting.pop() {
            if !std::mem::replace(&mut is_live[state], true) {
                waiting.extend(&predecessors[state]);
            }
        }
        for arcs in &mut self.states {
            arcs.retain(|arc| arc.target.is_none_or(|target| is_live[target]));
        }
    }

    /// Whether a path's cost depends only on the length of its input: every final state costs the
    /// same, and every arc the same for each character that it reads.
    pub fn costs_never_decide(&self) -> bool {
        let (mut final_cost, mut rate) = (None, None);
        self.arcs().all(|(_, arc)| {
            let length = match &arc.input {
                _ if arc.target.is_none() => {
                    return *final_cost.get_or_insert(arc.cost) == arc.cost;
                }
                Label::Text(text) => text.len() as Cost,
                Label::Range(..) | Label::Identity | Label::Unknown => 1,
                Label::Flag(_) => 0,
            };
            match length {
                0 => arc.cost == 0,
                _ => *rate.get_or_insert(arc.cost / length) * length == arc.cost,
            }
        })
    }

    pub fn has_costs(&self) -> bool {
        self.arcs().any(|(_, arc)| arc.cost != 0)
    }

    pub fn drop_costs(&mut self) {
        self.states.iter_mut().flatten().for_each(|arc| arc.cost = 0);
    }

    /// The first reachable arc with a cost that lies on a cycle, by Kosaraju's algorithm.
    pub fn costly_cycle(&self) -> Option<Span> {
        self.arcs().find(|(_, arc)| arc.cost != 0)?;
        let mut is_reached = vec![false; self.states.len()];
        let (mut finished, mut path) = (Vec::new(), vec![(0, 0)]);
        is_reached[0] = true;
        while let Some((state, next_arc)) = path.pop() {
            let Some(arc) = self.states[state].get(next_arc) else {
                finished.push(state);
                continue;
            };
            path.push((state, next_arc + 1));
            if let Some(target) = arc.target.filter(|&target| !is_reached[target]) {
                is_reached[target] = true;
                path.push((target, 0));
            }
        }
        let predecessors = self.predecessors();
        let mut components = vec![None; self.states.len()];
        for &root in finished.iter().rev() {
            let mut waiting = vec![root];
            while let Some(state) = waiting.pop() {
                if is_reached[state] && components[state].is_none() {
                    components[state] = Some(root);
                    waiting.extend(&predecessors[state]);
                }
            }
        }
        let on_cycle = |from: usize, arc: &Arc| {
            is_reached[from]
                && arc.target.is_some_and(|target| components[target] == components[from])
        };
        self.arcs()
            .filter(|&(from, arc)| arc.cost != 0 && on_cycle(from, arc))
            .map(|(_, arc)| arc.span)
            .min()
    }
}

impl Alphabet {
    fn note(&mut self, arc: &Arc) {
        for (label, is_read) in [(&arc.input, true), (&arc.output, false)] {
            let Label::Text(text) = label else { continue };
            match text[..] {
                [] => {}
                [character] => {
                    self.characters.insert(character);
                    if is_read {
                        self.read_characters.insert(character);
                    }
                }
                _ => {
                    self.long_symbols.insert(text.clone());
                    if is_read {
                        self.long_inputs.insert(text.clone());
                    }
                }
            }
        }
    }
}
