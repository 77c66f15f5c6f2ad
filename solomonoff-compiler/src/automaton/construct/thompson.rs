//! Thompson's construction: every term has its own first and last state.

use super::terms::{Sketch, Term, Terms};
use crate::automaton::{Automaton, Budget, EPSILON, Pass};

/// The result has `EPSILON` edges.
pub(crate) fn build(budget: &mut Budget, terms: &Terms) -> Pass<Automaton> {
    let (mut sketch, mut waiting) = (Sketch::new(), vec![((0, 1), terms.root)]);
    while let Some(((first, last), term)) = waiting.pop() {
        let links = sketch.links.len();
        match *terms.get(term) {
            Term::Nothing => {}
            Term::Literal(label) => sketch.link(first, label, last),
            Term::Product(a, b) => {
                let (end, start) = (sketch.state(), sketch.state());
                sketch.link(end, EPSILON, start);
                waiting.extend([((start, last), b), ((first, end), a)]);
            }
            Term::Sum(a, b) => waiting.extend([a, b].map(|term| (sketch.nest(first, last), term))),
            Term::Star(body) | Term::Plus(body) => {
                let inner = sketch.nest(first, last);
                sketch.link(inner.1, EPSILON, inner.0);
                if matches!(terms.get(term), Term::Star(_)) {
                    sketch.link(first, EPSILON, last);
                }
                waiting.push((inner, body));
            }
            Term::Operand(ref operand) => sketch.splice(first, operand, last),
        }
        budget.spend(1 + sketch.links.len() - links)?;
        budget.allow_states(sketch.states as usize)?;
    }
    Ok(sketch.finish())
}
