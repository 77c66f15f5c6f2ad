//! AT&T text, as HFST or foma spells it: arcs of one input and one output symbol, with no weights.
//!
//! A file's alphabet is the symbols on its arcs, and two special symbols stand for all the rest.
//! Here the rest is the largest class of symbols that no edge tells apart.

use super::notation::character;
use crate::automaton::{
    Automaton, Blame, COPY, Classes, END, EPSILON, Edge, Label, Store, Symbol, is_symbols,
};
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::ordered::OrderedSet;

/// Beside the symbols themselves and [`EPSILON`]: a symbol outside the alphabet, and the same
/// such symbol on both sides.
const UNKNOWN: Symbol = u32::MAX;
const IDENTITY: Symbol = u32::MAX - 1;

/// HFST has names for a space and a tab. foma writes a space as it is, and has no tab.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Spelling {
    Hfst,
    Foma,
}

/// `automaton` must be closed and settled, and have no choices. It may have `EPSILON` edges.
pub(super) fn write(
    store: &mut Store,
    automaton: &Automaton,
    spelling: Spelling,
    span: Span,
) -> Result<String, Fault> {
    let alphabet = alphabet(store, automaton, span)?;
    let mut writer = Writer {
        store,
        spelling,
        span,
        text: String::new(),
        states: automaton.states() as u32,
        unwritten: alphabet.listed.iter().copied().collect(),
    };
    for (state, edge) in automaton.sources().into_iter().zip(&automaton.edges) {
        writer.edge(state, edge, &alphabet)?;
    }
    if writer.text.is_empty() {
        return Ok(writer.text);
    }
    // A symbol that is on no arc would count as one of the rest. Without an `@0@`, a reader may
    // take the letter ε for the empty label, and digits for numbers in a symbol table.
    let is_unclear = alphabet.listed.contains(&Symbol::from('ε'))
        || !alphabet.listed.is_empty()
            && alphabet.listed.iter().all(|&s| character(s).is_ascii_digit());
    let (dead_end, unwritten) = (writer.state(), std::mem::take(&mut writer.unwritten));
    for symbol in unwritten.into_iter().chain(is_unclear.then_some(EPSILON)) {
        writer.arc(0, (symbol, symbol), dead_end)?;
    }
    Ok(writer.text)
}

/// The tools take a whole character for an unknown symbol, where a grammar over bytes takes up to
/// four steps. The two agree if every byte after the first loops, and is copied or dropped as the
/// first was. Anything else is refused.
pub(super) fn check_bytes(store: &Store, automaton: &Automaton, span: Span) -> Result<(), Fault> {
    if !store.bytes {
        return Ok(());
    }
    // A grammar that tells the high bytes apart is refused anyway, so one stands for all.
    let is_high = |edge: &&Edge| is_symbols(edge.label) && store.labels.contains(edge.label, 0x80);
    let loops = Vec::from_iter((0..automaton.states() as u32).map(|state| {
        match Vec::from_iter(automaton.row(state).iter().filter(is_high))[..] {
            [only] if only.to == state => Some(store.outputs.get(only.output)),
            _ => None,
        }
    }));
    let agrees = |edge: &Edge| match (store.outputs.get(edge.output), loops[edge.to as usize]) {
        ([before @ .., COPY], Some([COPY])) | (before, Some([])) => !before.contains(&COPY),
        _ => false,
    };
    if automaton.edges.iter().filter(is_high).all(agrees) {
        return Ok(());
    }
    let message = "this grammar cannot be written as AT&T text: it counts the bytes of a character, \
        which the tools read as one symbol";
    Err(Fault::new(ErrorCode::Unsupported, span, message)
        .help("remove `#![bytes]`, or export the ASCII part, as in `only(…, [' '..='~']*)`"))
}

struct Alphabet {
    /// Sorted.
    listed: Vec<Symbol>,
    /// One of the rest, if any is read.
    unlisted: Option<Symbol>,
}

fn alphabet(store: &mut Store, automaton: &Automaton, span: Span) -> Result<Alphabet, Fault> {
    let outputs: OrderedSet<u32> = automaton.edges.iter().map(|edge| edge.output).collect();
    let written = outputs.into_iter().flat_map(|output| store.outputs.get(output));
    let mut extra: Vec<Label> = written.copied().filter(|&token| token != COPY).collect();
    let any = store.labels.any();
    extra.push(any);
    let mut classes =
        Classes::new(&store.labels, &mut store.budget, &[automaton], &extra).blame(span)?;
    let all = classes.list_of(any);
    let mut labels = Vec::new();
    for class in classes.lists.get(all).to_vec() {
        let list = classes.lists.intern(&[class]);
        labels.push(classes.label_of(&mut store.labels, &mut store.budget, list).blame(span)?);
    }
    let size = |&label: &Label| -> u32 {
        store.labels.ranges(label).iter().map(|(first, last)| last - first + 1).sum()
    };
    let rest = labels.into_iter().max_by_key(size);
    let listed = store.labels.complement(rest).map(|label| store.labels.symbols(label).collect());
    Ok(Alphabet {
        listed: listed.unwrap_or_default(),
        unlisted: rest.map(|label| store.labels.extremes(label).0),
    })
}

struct Writer<'w> {
    store: &'w mut Store,
    spelling: Spelling,
    span: Span,
    text: String,
    states: u32,
    /// The symbols of the alphabet that no arc has yet.
    unwritten: OrderedSet<Symbol>,
}

impl Writer<'_> {
    fn state(&mut self) -> u32 {
        self.states += 1;
        self.states - 1
    }

    fn edge(&mut self, from: u32, edge: &Edge, alphabet: &Alphabet) -> Result<(), Fault> {
        let output = self.store.outputs.get(edge.output).to_vec();
        if edge.label == END {
            let last = self.chain(from, &output, None)?;
            self.text += &format!("{last}\n");
            return Ok(());
        }
        let inputs = self.inputs(edge.label, alphabet);
        // The symbol is read where it is first copied, or else with the first that is written.
        let pivot = output.iter().position(|&token| token == COPY).unwrap_or(0);
        let (paired, after) = (output.get(pivot).copied(), output.get(pivot + 1..).unwrap_or(&[]));
        let from = self.chain(from, &output[..pivot], None)?;
        let (copies_again, mut onward) = (after.contains(&COPY), None);
        for input in inputs {
            if input == UNKNOWN && copies_again {
                return Err(self.refuse("it writes a symbol of an open-ended set twice".to_owned()));
            }
            let pair = match paired {
                Some(COPY) if input == UNKNOWN => (IDENTITY, IDENTITY),
                Some(COPY) => (input, input),
                written => (input, written.unwrap_or(EPSILON)),
            };
            if let Some(shared) = onward.filter(|_| !copies_again) {
                self.arc(from, pair, shared)?;
                continue;
            }
            let next = if after.is_empty() { edge.to } else { self.state() };
            self.arc(from, pair, next)?;
            let after: Vec<_> = after.iter().map(|&t| if t == COPY { input } else { t }).collect();
            self.chain(next, &after, Some(edge.to))?;
            onward = Some(next);
        }
        Ok(())
    }

    fn inputs(&self, label: Label, Alphabet { listed, unlisted }: &Alphabet) -> Vec<Symbol> {
        if label == EPSILON {
            return vec![EPSILON];
        }
        let within = |(first, last): (Symbol, Symbol)| {
            &listed[listed.partition_point(|&s| s < first)..listed.partition_point(|&s| s <= last)]
        };
        let rest = unlisted.filter(|&symbol| self.store.labels.contains(label, symbol));
        let ranges = self.store.labels.ranges(label).into_iter();
        ranges.flat_map(within).copied().chain(rest.map(|_| UNKNOWN)).collect()
    }

    /// Arcs that write without reading. Returns the state where they end.
    fn chain(&mut self, mut from: u32, output: &[Symbol], end: Option<u32>) -> Result<u32, Fault> {
        for (index, &symbol) in output.iter().enumerate() {
            let to = end.filter(|_| index + 1 == output.len()).unwrap_or_else(|| self.state());
            self.arc(from, (EPSILON, symbol), to)?;
            from = to;
        }
        Ok(from)
    }

    fn arc(&mut self, from: u32, (input, output): (Symbol, Symbol), to: u32) -> Result<(), Fault> {
        self.store.budget.spend(4).blame(self.span)?;
        let line = format!("{from}\t{to}\t{}\t{}\n", self.name(input)?, self.name(output)?);
        self.text += &line;
        Ok(())
    }

    fn name(&mut self, symbol: Symbol) -> Result<String, Fault> {
        self.unwritten.remove(&symbol);
        Ok(match symbol {
            EPSILON => "@0@".to_owned(),
            UNKNOWN => "@_UNKNOWN_SYMBOL_@".to_owned(),
            IDENTITY => "@_IDENTITY_SYMBOL_@".to_owned(),
            0x20 if self.spelling == Spelling::Hfst => "@_SPACE_@".to_owned(),
            0x09 if self.spelling == Spelling::Hfst => "@_TAB_@".to_owned(),
            0x80.. if self.store.bytes => {
                return Err(
                    self.refuse(format!("the format has no name for the byte {symbol:#04x}"))
                );
            }
            0 | 0x09..=0x0D => {
                return Err(
                    self.refuse(format!("the format has no name for {:?}", character(symbol)))
                );
            }
            _ => character(symbol).to_string(),
        })
    }

    fn refuse(&self, reason: String) -> Fault {
        let message = format!("this grammar cannot be written as AT&T text: {reason}");
        Fault::new(ErrorCode::Unsupported, self.span, message)
            .help("export the part that you need, as in `only(…, ['a'..='z' | ' ']*)`")
    }
}
