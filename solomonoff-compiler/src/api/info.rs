//! What the planner made of a grammar.

use crate::backend::Encoded;
use crate::diagnostic::Location;
use crate::diagnostic::source::Sources;
use crate::inspect::line_breaks::keeps_lines_apart;
use crate::plan::draft::{Layout, ShortCut};
use crate::plan::{Engine, Plan, Stage};

/// The plan of a compiled grammar. Its choices and sizes may change between releases.
#[derive(Clone, Debug)]
pub struct Info {
    /// Whether the grammar is over bytes.
    pub bytes: bool,
    /// One for each symbol of the expressions and of the tables' keys, and the start.
    pub glushkov_states: u64,
    /// The size of the whole table.
    pub table_bytes: usize,
    /// The bytes of buffer that always suffice for a stream.
    pub max_delay: Option<u32>,
    /// Whether it is known to give several lines what it would give each alone.
    pub keeps_lines_apart: bool,
    /// At least one. Each reads what the one before writes.
    pub stages: Vec<StageInfo>,
}

/// One stage of a plan.
#[derive(Clone, Debug)]
pub struct StageInfo {
    /// Where it starts in the grammar.
    pub location: Location,
    /// How many links of a cascade are merged in it.
    pub links: usize,
    /// Why it was not merged with the stage before, if there is one.
    pub cut: Option<&'static str>,
    /// What runs it.
    pub engine: Engine,
    /// Why that engine does.
    pub reason: &'static str,
    /// The engines that were tried first, and why each lost.
    pub passed_over: Vec<(Engine, &'static str)>,
    /// The faster loop that it takes with the `simd` feature.
    pub short_cut: Option<&'static str>,
    /// Whether its table is laid out for size.
    pub size_layout: bool,
    /// States and transitions after minimisation; for an engine that tries a rule, the rule's.
    pub minimised: (usize, usize),
    /// States and transitions in its table.
    pub table_size: (usize, usize),
    /// Whether it may reject what it is given.
    pub may_reject: bool,
    /// The size of its table.
    pub table_bytes: usize,
    /// The most bytes that it holds back.
    pub max_delay: Option<u32>,
}

impl Info {
    pub(super) fn new(
        plan: &Plan,
        table: &Encoded,
        glushkov_states: u64,
        sources: &Sources,
    ) -> Info {
        let describe = |(stage, &(table_bytes, layout)): (&Stage, &(usize, Layout))| StageInfo {
            location: Location::new(sources, stage.span),
            links: stage.links,
            cut: stage.cut,
            engine: stage.engine,
            reason: stage.reason,
            passed_over: stage.passed_over.clone(),
            short_cut: stage
                .draft
                .short_cut
                .as_ref()
                .filter(|_| layout == Layout::Speed)
                .map(ShortCut::name),
            size_layout: layout == Layout::Size,
            minimised: stage.minimised,
            table_size: stage.draft.body.size(),
            may_reject: !stage.is_total,
            table_bytes,
            max_delay: stage.draft.bounds.max_delay,
        };
        Info {
            bytes: table.over_bytes,
            glushkov_states,
            table_bytes: table.bytes.len(),
            max_delay: plan.bounds().max_delay,
            keeps_lines_apart: plan.stages.iter().all(|stage| keeps_lines_apart(&stage.draft)),
            stages: plan.stages.iter().zip(&table.stages).map(describe).collect(),
        }
    }
}
