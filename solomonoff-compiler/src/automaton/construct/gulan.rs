//! Gulan's construction ("A Rewriting System for the Construction of Small Finite Automata from
//! Regular Expressions", 2011). An edge labelled with a term is expanded until only literals are
//! left, and then states with `EPSILON` edges around them are eliminated.
//!
//! For an expression of n literals, products, sums and stars, the states and edges together are
//! at most 22n/15 + 2, rounded up, where Glushkov's edges may be n².
//! Every step takes linear time.

use super::terms::{Sketch, Term, Terms};
use crate::automaton::{Automaton, Budget, END, EPSILON, Edge, Pass};

/// `terms` must be reduced and in star normal form, so there is no ε-cycle to look for. The
/// result has `EPSILON` edges, and one state that accepts.
pub(crate) fn build(budget: &mut Budget, terms: &Terms) -> Pass<Automaton> {
    let sketch = expand(budget, terms)?;
    if sketch.links.iter().all(|(_, edge)| edge.label != EPSILON) {
        return Ok(sketch.finish());
    }
    budget.spend(2 * sketch.links.len())?;
    let merged = merge_forced(sketch);
    let order = merged.post_order();
    let mut bypasser = Bypasser::new(&merged);
    for is_anchor in [Bypasser::is_x_anchor, Bypasser::is_z_anchor] {
        for &state in order.iter().rev().filter(|&&state| state != 0) {
            bypasser.bypass_if(state as usize, is_anchor);
        }
    }
    let links: Vec<_> = bypasser.links.into_iter().flatten().collect();
    Ok(Automaton::from_links(merged.states(), &links).trim())
}

fn expand(budget: &mut Budget, terms: &Terms) -> Pass<Sketch> {
    let (mut sketch, mut waiting) = (Sketch::new(), vec![(0, terms.root, 1)]);
    while let Some((from, term, to)) = waiting.pop() {
        let links = sketch.links.len();
        match *terms.get(term) {
            Term::Nothing => {}
            Term::Literal(label) => sketch.link(from, label, to),
            Term::Product(a, b) => {
                let middle = sketch.state();
                waiting.extend([(middle, b, to), (from, a, middle)]);
            }
            Term::Sum(a, b) => waiting.extend([(from, b, to), (from, a, to)]),
            Term::Star(body) => {
                let hub = sketch.state();
                sketch.link(from, EPSILON, hub);
                sketch.link(hub, EPSILON, to);
                waiting.push((hub, body, hub));
            }
            Term::Plus(body) => {
                let (first, last) = sketch.nest(from, to);
                sketch.link(last, EPSILON, first);
                waiting.push((first, body, last));
            }
            Term::Operand(ref operand) => sketch.splice(from, operand, to),
        }
        budget.spend(1 + sketch.links.len() - links)?;
        budget.allow_states(sketch.states as usize / 2)?;
    }
    Ok(sketch)
}

/// Y-elimination: joins the ends of each ε-edge that is the only way out of its source or into
/// its target. That never lowers a degree, so one sweep finds them all.
fn merge_forced(mut sketch: Sketch) -> Automaton {
    let states = sketch.states as usize;
    let (mut ins, mut outs) = (vec![0u32; states], vec![0u32; states]);
    // The accepting edge leads to state 0, and so stands for the way in from outside too.
    for (from, edge) in &sketch.links {
        outs[*from as usize] += 1;
        ins[edge.to as usize] += 1;
    }
    let mut parents: Vec<u32> = (0..sketch.states).collect();
    sketch.links.retain(|&(from, edge)| {
        if edge.label != EPSILON {
            return true;
        }
        let (from, to) =
            (leader(&mut parents, from) as usize, leader(&mut parents, edge.to) as usize);
        let forced = from != to && (outs[from] == 1 || ins[to] == 1);
        if forced {
            let (kept, merged) = (from.min(to), from.max(to));
            parents[merged] = kept as u32;
            ins[kept] += ins[merged] - 1;
            outs[kept] += outs[merged] - 1;
        }
        from != to && !forced
    });
    for (from, edge) in &mut sketch.links {
        (*from, edge.to) = (leader(&mut parents, *from), leader(&mut parents, edge.to));
    }
    sketch.finish()
}

fn leader(parents: &mut [u32], mut state: u32) -> u32 {
    while parents[state as usize] != state {
        parents[state as usize] = parents[parents[state as usize] as usize];
        state = parents[state as usize];
    }
    state
}

/// X- and Z-elimination, which both replace a state by an edge for each way through it.
struct Bypasser {
    /// `None` once replaced.
    links: Vec<Option<(u32, Edge)>>,
    /// The links into and out of each state that has an ε-edge; no other can be an anchor.
    around: Vec<Option<[Vec<usize>; 2]>>,
}

impl Bypasser {
    fn new(automaton: &Automaton) -> Bypasser {
        let links = || automaton.sources().into_iter().zip(automaton.edges.iter().copied());
        let mut bypasser = Bypasser { links: Vec::new(), around: vec![None; automaton.states()] };
        for (from, edge) in links().filter(|(_, edge)| edge.label == EPSILON) {
            bypasser.around[from as usize] = Some(Default::default());
            bypasser.around[edge.to as usize] = Some(Default::default());
        }
        links().for_each(|(from, edge)| bypasser.add(from, edge));
        bypasser
    }

    fn add(&mut self, from: u32, edge: Edge) {
        for (side, state) in [edge.to, from].into_iter().enumerate() {
            if let Some(lists) = &mut self.around[state as usize] {
                lists[side].push(self.links.len());
            }
        }
        self.links.push(Some((from, edge)));
    }

    fn is_x_anchor(ins: &[(u32, Edge)], outs: &[(u32, Edge)]) -> bool {
        ins.len() == 2 && outs.len() == 2 && all_epsilon(ins) && all_epsilon(outs)
    }

    fn is_z_anchor(ins: &[(u32, Edge)], outs: &[(u32, Edge)]) -> bool {
        ins.len() == 1 && all_epsilon(outs) || outs.len() == 1 && all_epsilon(ins)
    }

    fn bypass_if(
        &mut self,
        state: usize,
        is_anchor: impl Fn(&[(u32, Edge)], &[(u32, Edge)]) -> bool,
    ) {
        let Some(lists) = &self.around[state] else { return };
        let [ins, outs]: [Vec<_>; 2] =
            lists.each_ref().map(|list| list.iter().filter_map(|&link| self.links[link]).collect());
        let stays = |(_, edge): &(u32, Edge)| edge.label == END || edge.to as usize == state;
        if !is_anchor(&ins, &outs) || outs.iter().any(stays) {
            return;
        }
        lists.iter().flatten().for_each(|&link| self.links[link] = None);
        for &(from, first) in &ins {
            for &(_, second) in &outs {
                let label = if first.label == EPSILON { second.label } else { first.label };
                self.add(from, Edge::new(label, second.to));
            }
        }
    }
}

fn all_epsilon(links: &[(u32, Edge)]) -> bool {
    links.iter().all(|(_, edge)| edge.label == EPSILON)
}
