//! `#![tapes]`: checks that a grammar reads and writes its interleaved alphabets in order.
//!
//! An order is a local language, so it is wholly described by Glushkov's first, follow and last
//! sets over its classes. A grammar is in order when its own sets are within those.

use crate::automaton::algebra::context::{Reach, single_symbols};
use crate::automaton::algebra::filter::filter;
use crate::automaton::algebra::letters::{Letter, Letters};
use crate::automaton::construct::Mode;
use crate::automaton::{
    Automaton, Blame, END, EPSILON, Edge, Label, Role, Store, Symbol, is_symbols,
};
use crate::diagnostic::quote::{plain, quote};
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::evaluate::Evaluator;
use crate::program::{NodeId, TapeOrder};
use solomonoff_runtime::private::MOST_TAPES;
use std::collections::VecDeque;

/// How a grammar's tapes interleave, once it is known to keep to their order.
pub(crate) struct Interleaving {
    /// For the input and the output: the first symbol and the tape of consecutive ranges.
    pub sides: [Vec<[u32; 2]>; 2],
    /// The input tape that comes first and the tape after each, unless there is a choice.
    pub forced: Option<Vec<u8>>,
}

/// Checks a grammar against its `#![tapes]`, if it has them.
pub(crate) fn check(
    evaluator: &Evaluator<'_>,
    root: NodeId,
) -> Result<Option<Interleaving>, Fault> {
    let settings = &evaluator.program.settings;
    if settings.input_tapes.is_none() && settings.output_tapes.is_none() {
        return Ok(None);
    }
    let mut tracer = evaluator.tracer();
    let mut found = Interleaving { sides: Default::default(), forced: Some(Vec::new()) };
    for (side, declared) in [&settings.input_tapes, &settings.output_tapes].into_iter().enumerate()
    {
        let Some(declared) = declared else { continue };
        let order = Order::new(&mut tracer, declared)?;
        order.check(&mut tracer, root, side == 1)?;
        found.sides[side] = order.ranges(&tracer.store);
        if side == 0 {
            found.forced = order.forced();
        }
    }
    Ok(Some(found))
}

/// One side's tapes.
struct Order<'p> {
    declared: &'p TapeOrder,
    pub labels: Vec<Label>,
    /// A *place* is 0 at the start, and one more than a tape after its symbol. For each place,
    /// the tapes that may come next, as bits, and above them one for the end.
    pub follow: Vec<u32>,
}

impl<'p> Order<'p> {
    pub fn new(evaluator: &mut Evaluator<'p>, declared: &'p TapeOrder) -> Result<Order<'p>, Fault> {
        let span = evaluator.program.node(declared.order).span;
        if declared.classes.len() > MOST_TAPES {
            return Err(Fault::new(
                ErrorCode::Limit,
                span,
                format!("a side has at most {MOST_TAPES} tapes"),
            ));
        }
        let mut order =
            Order { declared, labels: Vec::new(), follow: vec![0; declared.classes.len() + 1] };
        for (name, node) in &declared.classes {
            let (language, fault) = (evaluator.language(*node, false)?, |message| {
                Fault::new(ErrorCode::Tapes, evaluator.program.node(*node).span, message)
            });
            let label = single_symbols(&mut evaluator.store, &language);
            let label = label.ok_or_else(|| {
                fault(format!("the tape `{name}` must be a set of single symbols"))
            })?;
            for (&earlier, (other, _)) in order.labels.iter().zip(&declared.classes) {
                if let Some(shared) = evaluator.store.labels.intersect(earlier, label) {
                    let symbol =
                        quote(&evaluator.store.labels.samples(shared)[..1], evaluator.store.bytes);
                    return Err(fault(format!(
                        "the tapes `{other}` and `{name}` both have {symbol}"
                    )));
                }
            }
            order.labels.push(label);
        }
        let language = evaluator.closed_language(declared.order)?;
        order.read_sets(&mut evaluator.store, &language);
        let store = &mut evaluator.store;
        let extra = filter(store, &order.automaton(), &language, false, false).blame(span)?;
        let Some(text) = extra.shortest_input(&store.labels, |_| true) else { return Ok(order) };
        let message = format!(
            "this order is not local: its pairs of neighbours also allow {}",
            quote(&text, store.bytes)
        );
        Err(Fault::new(ErrorCode::Tapes, span, message)
            .help("the tape that may come next must depend only on the one before"))
    }

    /// The first symbol and the tape of consecutive ranges. Symbols of no tape go with the one
    /// before, since the grammar neither reads nor writes them.
    fn ranges(&self, store: &Store) -> Vec<[u32; 2]> {
        let own = |(&label, tape)| {
            store.labels.ranges(label).into_iter().map(move |(first, _)| [first, tape])
        };
        let mut ranges: Vec<[u32; 2]> = self.labels.iter().zip(0..).flat_map(own).collect();
        ranges.sort_unstable();
        ranges.dedup_by_key(|range| range[1]);
        ranges
    }

    /// The one tape that may follow each place, if no place has two.
    fn forced(&self) -> Option<Vec<u8>> {
        let only = |allowed: &u32| {
            let tapes = allowed & ((1 << self.labels.len()) - 1);
            (tapes.count_ones() <= 1).then(|| tapes.trailing_zeros().min(MOST_TAPES as u32) as u8)
        };
        self.follow.iter().map(only).collect()
    }

    fn end(&self) -> usize {
        self.labels.len()
    }

    /// The tapes that a label has symbols of, with those symbols; or the end.
    fn tapes_of(&self, store: &mut Store, label: Label) -> Vec<(usize, Label)> {
        let labels = self.labels.iter().chain(&[END]).enumerate();
        labels
            .filter_map(|(tape, &own)| Some((tape, store.labels.intersect(own, label)?)))
            .collect()
    }

    fn read_sets(&mut self, store: &mut Store, language: &Automaton) {
        let mut targets = vec![Vec::new(); self.follow.len()];
        targets[0].push(0);
        for edge in language.edges.iter().filter(|edge| is_symbols(edge.label)) {
            self.tapes_of(store, edge.label)
                .into_iter()
                .for_each(|(tape, _)| targets[tape + 1].push(edge.to));
        }
        let mut reach = Reach::new(language);
        for (place, states) in targets.iter().enumerate() {
            let mut next = Vec::new();
            reach.edges_from(states, |_| true, &mut next);
            for edge in next {
                self.follow[place] |=
                    self.tapes_of(store, edge.label).iter().map(|(tape, _)| 1 << tape).sum::<u32>();
            }
        }
    }

    /// The local language of the sets.
    fn automaton(&self) -> Automaton {
        let mut automaton = Automaton::new();
        for allowed in &self.follow {
            let edges = self
                .labels
                .iter()
                .zip(1..)
                .map(|(&label, to)| Edge::new(label, to))
                .chain([Edge::new(END, 0)]);
            automaton.edges.extend(
                edges
                    .enumerate()
                    .filter(|(tape, _)| allowed >> tape & 1 == 1)
                    .map(|(_, edge)| edge),
            );
            automaton.end_state();
        }
        automaton
    }

    /// Checks the input side of `root`, or its output side. `evaluator` must be the one that
    /// this order was made with, and tracing.
    pub fn check(
        &self,
        evaluator: &mut Evaluator<'_>,
        root: NodeId,
        output: bool,
    ) -> Result<(), Fault> {
        let span = evaluator.program.node(root).span;
        let automaton = evaluator.settled(root, Mode::default())?;
        let store = &mut evaluator.store;
        let letters = Letters::new(store, &automaton).blame(span)?;
        let all = store
            .labels
            .of_ranges(self.labels.iter().flat_map(|&label| store.labels.ranges(label)).collect());
        let stray = store.labels.complement(all);
        let mut seen = vec![false; letters.states() as usize * self.follow.len()];
        // Each step taken: the one before, and the symbol read.
        let mut steps: Vec<(Option<usize>, Option<Symbol>)> = Vec::new();
        let mut queue = VecDeque::from([(0, 0, None, [0, 0])]);
        while let Some((state, place, last, [earlier, trail])) = queue.pop_front() {
            if std::mem::replace(&mut seen[state as usize * self.follow.len() + place], true) {
                continue;
            }
            store.budget.spend(letters.row(state).len() * self.follow.len()).blame(span)?;
            for letter in letters.row(state) {
                let label =
                    if output && letter.reads != END { letter.writes } else { letter.reads };
                let trail = if letter.trail == 0 { trail } else { letter.trail };
                let mut options: Vec<_> = self
                    .tapes_of(store, label)
                    .into_iter()
                    .map(|(tape, part)| (Some(tape), part))
                    .collect();
                options.extend(
                    stray
                        .and_then(|stray| store.labels.intersect(stray, label))
                        .map(|part| (None, part)),
                );
                if label == EPSILON {
                    steps.push((last, symbol_read(store, letter, letter.reads)));
                    queue.push_back((letter.to, place, Some(steps.len() - 1), [earlier, trail]));
                }
                for (tape, part) in options {
                    steps.push((last, symbol_read(store, letter, part)));
                    match tape.filter(|tape| self.follow[place] >> tape & 1 == 1) {
                        Some(tape) if tape == self.end() => {}
                        Some(tape) => queue.push_back((
                            letter.to,
                            tape + 1,
                            Some(steps.len() - 1),
                            [trail, trail],
                        )),
                        None => {
                            let path = std::iter::successors(steps.last(), |step| {
                                step.0.map(|step| &steps[step])
                            });
                            let mut input: Vec<Symbol> = path.filter_map(|step| step.1).collect();
                            input.reverse();
                            let spans = [earlier, trail].map(|trail| site(store, trail, output));
                            return Err(self.fault(
                                store,
                                (place, tape, part),
                                spans,
                                span,
                                &input,
                                output,
                            ));
                        }
                    }
                }
            }
        }
        Ok(())
    }

    /// At `place`, a symbol of `label` came next: of that tape, or of none.
    fn fault(
        &self,
        store: &Store,
        (place, tape, label): (usize, Option<usize>, Label),
        spans: [Option<Span>; 2],
        root: Span,
        input: &[Symbol],
        output: bool,
    ) -> Fault {
        let (verb, side) = if output { ("writes", "output") } else { ("reads", "input") };
        let name = |tape: usize| {
            self.declared
                .classes
                .get(tape)
                .map_or("the end".to_owned(), |(name, _)| format!("`{name}`"))
        };
        let after =
            place.checked_sub(1).map_or("first".to_owned(), |tape| format!("after {}", name(tape)));
        let problem = match tape {
            None => format!(
                "this {verb} {}, which is on no {side} tape",
                quote(&store.labels.samples(label)[..1], store.bytes)
            ),
            Some(tape) if tape == self.end() && place == 0 => {
                format!("the {side} can be empty, which its order does not allow")
            }
            Some(tape) if tape == self.end() => {
                format!("the {side} can end {after}, which its order does not allow")
            }
            Some(tape) => {
                format!("this {verb} {} {after}, which the {side} order does not allow", name(tape))
            }
        };
        let allowed: Vec<String> =
            (0..=self.end()).filter(|tape| self.follow[place] >> tape & 1 == 1).map(name).collect();
        let span = spans[1].unwrap_or(root);
        let fault = Fault::new(
            ErrorCode::Tapes,
            span,
            format!("{problem}, on an input that starts {}", quote(input, store.bytes)),
        );
        let fault = fault
            .help(format!("what may come {after}: {}", allowed.join(", ")))
            .example(plain(input), Vec::new());
        match spans[0].filter(|&earlier| earlier != span && tape.is_some() && place > 0) {
            Some(earlier) => {
                fault.related(earlier, format!("the {} before it is here", name(place - 1)))
            }
            None => fault,
        }
    }
}

/// A symbol that a letter reads, of `part` if that is what it reads or copies.
fn symbol_read(store: &mut Store, letter: &Letter, part: Label) -> Option<Symbol> {
    let label = if letter.writes == EPSILON || letter.writes == letter.reads {
        store.labels.intersect(letter.reads, part)
    } else {
        None
    };
    Some(label.unwrap_or(letter.reads))
        .filter(|&label| is_symbols(label))
        .map(|label| store.labels.samples(label)[0])
}

/// The place on a trail that writes, or that reads.
fn site(store: &Store, trail: u32, output: bool) -> Option<Span> {
    let sites = || {
        store
            .trails
            .get(trail)
            .iter()
            .map(|&id| store.sites[id as usize])
            .filter(|site| site.role != Role::Alternative)
    };
    sites()
        .find(|site| (site.role == Role::Write) == output)
        .or(sites().next())
        .map(|site| site.span)
}
