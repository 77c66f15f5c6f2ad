//! AT&T text, as OpenFst, foma, HFST and lttoolbox write it, to a [`Network`](crate::program::Network).
//!
//! `lines` → `numbering` and `labels` → `graph` (one trimmed graph) → `utf8` (bytes become
//! characters) → `unfold` (flags and costs move into the states) → `links`. A `binary` file
//! joins at `graph`.

mod binary;
mod doubts;
mod flags;
mod graph;
mod labels;
mod lines;
mod links;
mod numbering;
mod symbol_table;
mod unfold;
mod utf8;

pub(crate) use binary::from_binary;
pub(crate) use symbol_table::SymbolTable;

use crate::diagnostic::source::{FileId, Span};
use crate::diagnostic::{ErrorCode, Fault};
use crate::program::{Expr, NodeId, Program};

#[derive(Debug, Default)]
pub(crate) struct Options {
    pub drop_weights: bool,
    pub input_symbols: Option<SymbolTable>,
    pub output_symbols: Option<SymbolTable>,
    /// What labels are where no symbol table says. By default, the file decides.
    pub labels: Option<LabelKind>,
    /// The one spelling of the empty label. By default, every tool's.
    pub epsilon: Option<String>,
    /// Whose reading to follow where foma and HFST differ. By default, a warning says where.
    pub tool: Option<Tool>,
}

impl Options {
    /// For the input and the output side. One table alone serves both.
    fn tables(&self) -> [Option<&SymbolTable>; 2] {
        let (input, output) = (self.input_symbols.as_ref(), self.output_symbols.as_ref());
        [input.or(output), output.or(input)]
    }

    fn has_byte_labels(&self) -> bool {
        matches!(self.labels, Some(LabelKind::Utf8 | LabelKind::Hex))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LabelKind {
    Text,
    /// Numbers in the symbol tables.
    Ids,
    CodePoints,
    /// Bytes in decimal.
    Utf8,
    /// Bytes in hexadecimal, among labels that are text.
    Hex,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tool {
    Foma,
    Hfst,
}

/// The union of the file's sections, and warnings where it could be read in two ways. `span` is
/// the call.
pub(crate) fn read(
    text: &str,
    file: FileId,
    options: &Options,
    program: &mut Program,
    span: Span,
) -> Result<(NodeId, Vec<Fault>), Vec<Fault>> {
    let (as_bytes, state_limit) = (program.settings.bytes, program.settings.state_limit);
    let lines = lines::parse(text, file, options.tool)?;
    let mut warnings = Vec::from_iter(doubts::of_lines(&lines, options));
    let reader = labels::Reader::new(&lines, options, as_bytes, &mut warnings).map_err(one)?;
    let cutting = reader.cutting();
    let mut graph = graph::Graph::new(&lines, &reader)?;
    if graph.states[0].is_empty() {
        let message = "no path in this file leads to a final state, so it matches nothing";
        let help = "a final state is a line with only its number; the file may be cut short";
        warnings.push(Fault::new(ErrorCode::File, Span::new(file, 0, 0), message).help(help));
    }
    if options.drop_weights {
        graph.drop_costs();
    }
    let costs_decide = !graph.costs_never_decide();
    if cutting == labels::Cutting::Longest && options.tool.is_none() {
        warnings.extend(doubts::of_output_symbols(text, &lines, &graph));
    }
    if !as_bytes {
        warnings.extend(doubts::of_code_points(&graph, options));
        if options.has_byte_labels() {
            warnings.extend(utf8::decode(&mut graph, state_limit, span).map_err(one)?);
        }
    }
    // It is not yet known whether the file will stand inside `cheapest`, so it gets both meanings.
    let mut network = |graph: &graph::Graph, keeps_costs| {
        let unfolded = unfold::unfold(graph, keeps_costs, state_limit, span)?;
        links::network(graph, &unfolded, cutting, program, span)
    };
    let with_costs = graph.has_costs().then(|| network(&graph, true)).transpose().map_err(one)?;
    if !costs_decide {
        graph.drop_costs();
    }
    let node = match network(&graph, false) {
        Err(fault) if with_costs.is_some() => program.add(Expr::Refused(fault), span),
        plain => plain.map_err(one)?,
    };
    program.with_costs.extend(with_costs.map(|with_costs| (node, with_costs)));
    Ok((node, warnings))
}

fn one(fault: Fault) -> Vec<Fault> {
    vec![fault]
}
