//! A transducer from an OpenFst binary file, as the graph that its text would give.

use super::graph::{Alphabet, Arc, Graph};
use super::labels::{Cutting, Label, openfst_text};
use super::{LabelKind, Options, SymbolTable, links, unfold, utf8};
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::front::formats::openfst::{Fst, Symbols};
use crate::front::formats::rows::symbols_of;
use crate::program::{Cost, Expr, NodeId, Program, cost_from};
use std::collections::HashMap;

/// What Pynini calls the symbol tables that it attaches to bytes and to code points.
const PYNINI_TABLES: [(&str, Numbers<'_>); 2] =
    [("**Byte symbols", Numbers::Bytes), ("**UTF8 symbols", Numbers::CodePoints)];

/// What the labels of one side stand for.
#[derive(Clone, Copy)]
enum Numbers<'a> {
    Bytes,
    CodePoints,
    Attached(&'a Symbols),
    Given(&'a SymbolTable),
}

/// The node for `fst`, and warnings. Errors call the file `name`.
pub(crate) fn from_binary(
    fst: &Fst<'_>,
    name: &str,
    options: &Options,
    program: &mut Program,
    span: Span,
) -> Result<(NodeId, Vec<Fault>), Fault> {
    let sides =
        [0, 1].map(|side| match (options.labels, options.tables()[side], &fst.symbols[side]) {
            (Some(LabelKind::Utf8), ..) => Numbers::Bytes,
            (Some(LabelKind::CodePoints), ..) => Numbers::CodePoints,
            (_, Some(given), _) => Numbers::Given(given),
            (_, None, Some(attached)) => {
                let known = PYNINI_TABLES.iter().find(|(name, _)| *name == attached.name);
                known.map_or(Numbers::Attached(attached), |&(_, numbers)| numbers)
            }
            (_, None, None) => Numbers::Bytes,
        });
    let (over_bytes, limit) = (program.settings.bytes, program.settings.state_limit);
    let as_bytes = over_bytes || sides.iter().any(|side| matches!(side, Numbers::Bytes));
    let mut reader = Reader { name, sides, as_bytes, options, span, costs: HashMap::new() };
    let (mut graph, mut warnings) = (reader.graph(fst)?, Vec::new());
    if graph.states[0].is_empty() {
        let message = format!("no path in {name} leads to a final state, so it matches nothing");
        warnings.push(Fault::new(ErrorCode::File, span, message));
    } else if as_bytes && !over_bytes && utf8::decode(&mut graph, limit, span)?.is_some() {
        let message =
            format!("some arcs of {name} are on no path that is UTF-8, so they are left out");
        let help = "read it under `#![bytes]`, or see whether it has `labels = code_points`";
        warnings.push(Fault::new(ErrorCode::File, span, message).help(help));
    }
    graph.states.iter_mut().flatten().for_each(|arc| arc.span = span);
    let node = links::network(&graph, &unfold::as_it_is(&graph), Cutting::Any, program, span)?;
    if !graph.has_costs() {
        return Ok((node, warnings));
    }
    let message = format!("{name} has costs, which mean something only inside `cheapest`");
    let help = "write `cheapest(fst(…))`, or ignore the costs with `fst(…, weights = false)`";
    let refused = program
        .add(Expr::Refused(Fault::new(ErrorCode::Unsupported, span, message).help(help)), span);
    program.with_costs.insert(refused, node);
    Ok((refused, warnings))
}

struct Reader<'a> {
    name: &'a str,
    sides: [Numbers<'a>; 2],
    /// Whether labels are read as bytes, be it only to put characters together later.
    as_bytes: bool,
    options: &'a Options,
    span: Span,
    /// By the bits of the number in the file.
    costs: HashMap<u32, Option<Cost>>,
}

impl Reader<'_> {
    fn graph(&mut self, fst: &Fst<'_>) -> Result<Graph<'static>, Fault> {
        // Decoding tells arcs apart by their spans, so for now each has its number there.
        let (mut span, nothing) = (self.span, || Label::Text(Vec::new()));
        let mut arc = |target, [input, output]: [Label<'static>; 2], cost| {
            span.start = span.start.wrapping_add(1);
            Arc { target, input, output, cost, section: 0, span }
        };
        let mut states = Vec::with_capacity(fst.states.len() + 1);
        states.push(Vec::from_iter(
            fst.start.map(|start| arc(Some(start + 1), [nothing(), nothing()], 0)),
        ));
        for (index, state) in fst.states.iter().enumerate() {
            let mut arcs = Vec::with_capacity(state.arcs().len());
            for stored in state.arcs() {
                let Some(cost) = self.cost(stored.cost, index)? else { continue };
                let labels = [
                    self.label(0, stored.labels[0], index)?,
                    self.label(1, stored.labels[1], index)?,
                ];
                arcs.push(arc(Some(stored.target + 1), labels, cost));
            }
            arcs.extend(
                self.cost(state.cost, index)?.map(|cost| arc(None, [nothing(), nothing()], cost)),
            );
            states.push(arcs);
        }
        let mut graph = Graph { states, alphabets: vec![Alphabet::default()] };
        graph.trim();
        Ok(graph)
    }

    /// `None` is infinite. A cost counts as the shortest decimal that rounds to it, so the 0.1 of a
    /// file ties with `cost(0.1)`.
    fn cost(&mut self, stored: f32, state: usize) -> Result<Option<Cost>, Fault> {
        if stored == 0.0 || stored == f32::INFINITY {
            return Ok((stored == 0.0).then_some(0));
        }
        let exact = *self
            .costs
            .entry(stored.to_bits())
            .or_insert_with(|| cost_from(stored.to_string().parse().ok()?));
        match exact {
            _ if self.options.drop_weights => Ok(Some(0)),
            Some(_) => Ok(exact),
            None => Err(self.fault(state, format!("the cost {stored:e}, which is out of range"))),
        }
    }

    fn label(&self, side: usize, number: u32, state: usize) -> Result<Label<'static>, Fault> {
        let refuse =
            |problem| self.fault(state, format!("the label {}, which {problem}", number as i32));
        let name = match self.sides[side] {
            _ if number == 0 => return Ok(Label::Text(Vec::new())),
            Numbers::Bytes if number < 256 => return Ok(Label::Text(vec![number])),
            Numbers::Bytes => {
                return Err(refuse("is not a byte").help(
                    "for Pynini's `token_type=\"utf8\"` write `fst(…, labels = code_points)`, and for a symbol \
                     table `fst(…, symbols = \"f.syms\")`; a generated symbol such as `[BOS]` is no text",
                ));
            }
            Numbers::CodePoints => {
                let character =
                    char::from_u32(number).ok_or_else(|| refuse("is not a character"))?;
                return Ok(Label::Text(symbols_of(
                    character.encode_utf8(&mut [0; 4]),
                    self.as_bytes,
                )));
            }
            Numbers::Attached(table) => table.symbols.get(&number.into()).map(Vec::as_slice),
            Numbers::Given(table) => table.symbol(number.into()).map(str::as_bytes),
        };
        let name = name.ok_or_else(|| refuse("is not in the symbol table"))?;
        let name =
            std::str::from_utf8(name).map_err(|_| refuse("has a symbol that is not UTF-8"))?;
        Ok(Label::Text(symbols_of(openfst_text(name), self.as_bytes)))
    }

    fn fault(&self, state: usize, what: String) -> Fault {
        Fault::new(ErrorCode::File, self.span, format!("state {state} of {} has {what}", self.name))
    }
}
