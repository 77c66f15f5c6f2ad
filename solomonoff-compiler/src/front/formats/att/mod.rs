//! AT&T text, as OpenFst, foma, HFST and lttoolbox write it, to a [`Network`](crate::program::Network).
//!
//! `lines` → `labels` → `graph` (one trimmed graph) → `unfold` (flags and costs move into the
//! states) → `links`.

mod flags;
mod graph;
mod labels;
mod lines;
mod links;
mod symbol_table;
mod unfold;

pub(crate) use symbol_table::SymbolTable;

use crate::diagnostic::Fault;
use crate::diagnostic::source::{FileId, Span};
use crate::program::{NodeId, Program};

#[derive(Debug, Default)]
pub(crate) struct Options {
    pub drop_weights: bool,
    pub input_symbols: Option<SymbolTable>,
    pub output_symbols: Option<SymbolTable>,
    /// What labels are where no symbol table says. By default, the file decides.
    pub labels: Option<LabelKind>,
    /// The one spelling of the empty label. By default, every tool's.
    pub epsilon: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LabelKind {
    Text,
    CodePoints,
}

/// The union of the file's sections, and a warning if its labels could be read in two ways.
/// `span` is the call.
pub(crate) fn read(
    text: &str,
    file: FileId,
    options: &Options,
    program: &mut Program,
    span: Span,
) -> Result<(NodeId, Option<Fault>), Vec<Fault>> {
    let lines = lines::parse(text, file)?;
    let (reader, warning) =
        labels::Reader::new(&lines, options, program.settings.bytes).map_err(one)?;
    let mut graph = graph::Graph::new(&lines, &reader)?;
    if options.drop_weights || graph.costs_never_decide() {
        graph.drop_costs();
    }
    let unfolded = unfold::unfold(&graph, program.settings.state_limit, span).map_err(one)?;
    let node = links::network(&graph, &unfolded, reader.splits_longest_first(), program, span)
        .map_err(one)?;
    Ok((node, warning))
}

fn one(fault: Fault) -> Vec<Fault> {
    vec![fault]
}
