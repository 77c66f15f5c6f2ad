//! From a plan to the bytes that the runtime reads, and to Rust source.

mod code;
pub(crate) mod lexer;
pub(crate) mod rust;

use crate::plan::Plan;
use crate::plan::aligner::LinkPlan;
use crate::plan::draft::{self, Layout};

/// A plan's table.
#[derive(Clone)]
pub(crate) struct Encoded {
    pub bytes: Vec<u8>,
    pub over_bytes: bool,
    /// The size of each stage's own table, and its layout.
    pub stages: Vec<(usize, Layout)>,
    /// The same function as the arms of a `match`, if it is small.
    pub code: Option<String>,
}

pub(crate) fn encode(plan: &Plan) -> Encoded {
    let mut tables: Vec<(Vec<u8>, Layout)> = plan
        .stages
        .iter()
        .map(|stage| stage.draft.encode(stage.layout, plan.tapes.as_ref()))
        .collect();
    let stages = tables.iter().map(|(table, layout)| (table.len(), *layout)).collect();
    let over_bytes = plan.stages[0].draft.alphabet.over_bytes;
    let bytes = match &mut tables[..] {
        [(only, _)] => std::mem::take(only),
        _ => {
            let tables: Vec<&[u8]> = tables.iter().map(|(table, _)| &table[..]).collect();
            draft::chain(&tables, over_bytes, plan.bounds(), plan.rejects_late())
        }
    };
    Encoded { bytes, over_bytes, stages, code: plan.code.as_ref().map(code::source) }
}

/// The tables that find edits, as one section.
pub(crate) fn encode_links(links: &[LinkPlan]) -> Vec<u8> {
    let tables = |link: &LinkPlan| link.plans.iter().map(|plan| encode(plan).bytes).collect();
    draft::write_links(&Vec::from_iter(links.iter().map(|link| (link.kind, tables(link)))))
}
