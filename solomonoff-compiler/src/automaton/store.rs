//! What the ids on edges stand for. One store serves all the automata of a compilation.

use super::{
    Automaton, Budget, COPY, END, Edge, FIRST_CHOICE, Interner, Label, Labels, Overrun, Pass, Side,
    Symbol, sort,
};
use crate::diagnostic::source::Span;
use crate::ordered::OrderedMap;
use std::rc::Rc;

/// "The text on this side matches this language."
#[derive(Clone, Debug)]
pub(crate) struct Predicate {
    pub side: Side,
    /// May have `EPSILON` edges, and guards on earlier predicates.
    pub language: Rc<Automaton>,
    /// The label, if the language is just one symbol of it.
    pub symbols: Option<Label>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    Read,
    Write,
    /// The start of one alternative of a union.
    Alternative,
    /// A row of a table, which both reads and writes.
    Row,
}

/// A piece of the grammar that a trail passes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Site {
    pub span: Span,
    pub role: Role,
}

#[derive(Debug)]
pub(crate) struct Store {
    pub bytes: bool,
    pub budget: Budget,
    pub labels: Labels,
    /// Symbols, [`COPY`] and choices.
    pub outputs: Interner,
    /// Sorted conditions, all of which must hold: twice a predicate's index, plus one if negated.
    pub guards: Interner,
    pub predicates: Vec<Predicate>,
    /// Outputs with no input to tell them apart, as `inverse` makes of `delete(.*)`. Each is an
    /// automaton, with `EPSILON` edges, whose paths' outputs are the options.
    pub choices: Vec<Automaton>,
    /// Whether edges record their trails. That keeps states from merging, so it is only done to
    /// explain a result or a failure.
    pub tracing: bool,
    /// Whether every output stays on the edge that leaves its place, as a lexer's marks must.
    pub pins_outputs: bool,
    /// Indices into `sites`.
    pub trails: Interner,
    pub sites: Vec<Site>,
    site_ids: OrderedMap<Site, u32>,
    symbol_choices: OrderedMap<Label, Symbol>,
}

impl Store {
    pub fn new(bytes: bool, budget: Budget, tracing: bool) -> Store {
        Store {
            bytes,
            budget,
            labels: Labels::new(bytes),
            outputs: Interner::new(),
            guards: Interner::new(),
            predicates: Vec::new(),
            choices: Vec::new(),
            tracing,
            pins_outputs: false,
            trails: Interner::new(),
            sites: Vec::new(),
            site_ids: OrderedMap::new(),
            symbol_choices: OrderedMap::new(),
        }
    }

    /// Runs a pass that has a fallback, on part of the budget. `None` if that was not enough.
    pub fn attempt<T>(
        &mut self,
        share: Budget,
        pass: impl FnOnce(&mut Store) -> Pass<T>,
    ) -> Option<T> {
        let loan = self.budget.lend(share);
        let result = pass(self);
        self.budget.take_back(loan);
        result.ok()
    }

    /// The trail through one site.
    pub fn trail(&mut self, span: Span, role: Role) -> u32 {
        if !self.tracing {
            return 0;
        }
        let site = Site { span, role };
        let id = *self.site_ids.entry(site).or_insert_with(|| {
            self.sites.push(site);
            self.sites.len() as u32 - 1
        });
        self.trails.intern(&[id])
    }

    /// `second`, after the output, weight, guard and trail of `first`, unless the guards clash.
    pub fn join(&mut self, first: &Edge, second: &Edge) -> Pass<Option<Edge>> {
        if first.output | first.guard | first.trail == 0 && first.weight == 0 {
            return Ok(Some(*second));
        }
        let Some(guard) = self.both(first.guard, second.guard) else { return Ok(None) };
        Ok(Some(Edge {
            output: self.concat_outputs(first.output, second.output)?,
            weight: first.weight.checked_add(second.weight).ok_or(Overrun::Weight)?,
            guard,
            trail: self.concat_trails(first.trail, second.trail)?,
            ..*second
        }))
    }

    pub fn concat_outputs(&mut self, first: u32, second: u32) -> Pass<u32> {
        concat(&mut self.outputs, &mut self.budget, first, second)
    }

    pub fn concat_trails(&mut self, first: u32, second: u32) -> Pass<u32> {
        concat(&mut self.trails, &mut self.budget, first, second)
    }

    /// The guard that needs both, unless one negates a condition of the other.
    pub fn both(&mut self, a: u32, b: u32) -> Option<u32> {
        if a == 0 || b == 0 || a == b {
            return Some(a | b);
        }
        let mut conditions = [self.guards.get(a), self.guards.get(b)].concat();
        sort(&mut conditions);
        conditions.dedup();
        let clash = conditions.windows(2).any(|pair| pair[0] / 2 == pair[1] / 2);
        (!clash).then(|| self.guards.intern(&conditions))
    }

    /// Whether a guard holds where just these predicates are true.
    pub fn holds(&self, guard: u32, truths: &[u32]) -> bool {
        guard == 0
            || self
                .guards
                .get(guard)
                .iter()
                .all(|condition| truths.contains(&(condition / 2)) == (condition % 2 == 0))
    }

    /// The index of a predicate. Those of one symbol are shared, whoever asks for them.
    pub fn predicate(&mut self, predicate: Predicate) -> u32 {
        let same = |known: &Predicate| {
            known.symbols.is_some()
                && (known.side, known.symbols) == (predicate.side, predicate.symbols)
        };
        self.predicates.iter().position(same).unwrap_or_else(|| {
            self.predicates.push(predicate);
            self.predicates.len() - 1
        }) as u32
    }

    /// The predicates that an automaton's guards name, sorted.
    pub fn predicates_of(&self, automaton: &Automaton) -> Vec<u32> {
        let mut used = vec![false; self.guards.len()];
        automaton.edges.iter().for_each(|edge| used[edge.guard as usize] = true);
        let guards =
            (0..).zip(used).filter(|(_, used)| *used).flat_map(|(guard, _)| self.guards.get(guard));
        let mut predicates: Vec<u32> = guards.map(|condition| condition / 2).collect();
        predicates.sort_unstable();
        predicates.dedup();
        predicates
    }

    /// The token that writes any one output of `options`.
    pub fn choice(&mut self, options: Automaton) -> Symbol {
        self.choices.push(options);
        FIRST_CHOICE + self.choices.len() as u32 - 1
    }

    /// The token that writes any one symbol of a label.
    pub fn any_of(&mut self, label: Label) -> Symbol {
        if label < END {
            return label;
        }
        if let Some(&token) = self.symbol_choices.get(&label) {
            return token;
        }
        let copy = Edge { output: self.outputs.intern(&[COPY]), ..Edge::new(label, 1) };
        let token =
            self.choice(Automaton { starts: vec![0, 1, 2], edges: vec![copy, Edge::new(END, 0)] });
        self.symbol_choices.insert(label, token);
        token
    }

    pub fn copies(&self, output: u32) -> usize {
        if output == 0 {
            0
        } else {
            self.outputs.get(output).iter().filter(|&&token| token == COPY).count()
        }
    }

    /// An output with each [`COPY`] replaced.
    pub fn fill(&mut self, output: u32, replacement: &[Symbol]) -> u32 {
        if self.copies(output) == 0 {
            return output;
        }
        let mut filled = Vec::new();
        for &token in self.outputs.get(output) {
            if token == COPY { filled.extend_from_slice(replacement) } else { filled.push(token) }
        }
        self.outputs.intern(&filled)
    }

    /// The bytes that a symbol takes. A surrogate is a mark.
    pub fn width(&self, symbol: Symbol) -> u32 {
        if (0xD800..0xE000).contains(&symbol) {
            solomonoff_runtime::private::mark::MARK_BYTES as u32
        } else if self.bytes {
            1
        } else {
            1 + (symbol >= 0x80) as u32 + (symbol >= 0x800) as u32 + (symbol >= 0x1_0000) as u32
        }
    }
}

fn concat(sequences: &mut Interner, budget: &mut Budget, first: u32, second: u32) -> Pass<u32> {
    if first != 0 && second != 0 {
        budget.spend(2 + (sequences.get(first).len() + sequences.get(second).len()) / 4)?;
    }
    Ok(sequences.concat(first, second))
}
