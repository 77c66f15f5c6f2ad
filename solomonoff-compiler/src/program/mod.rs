//! A grammar with its names resolved and its files read: what every front end produces.
//!
//! Expressions form a DAG in one arena. A definition used twice is one node with two parents,
//! and a node's operands always come before it.

mod aligned;
mod cost;
mod fallback;
mod marks;
mod native;
mod output;
mod parts;
mod samples;
#[cfg(feature = "icu")]
pub(crate) mod transform;

pub(crate) use aligned::AlignedLink;
pub(crate) use cost::{COST_DECIMALS, Cost, cost_from};
pub(crate) use marks::{assembled, decode, encode, escaped};
pub(crate) use native::Native;
pub(crate) use output::Output;
pub(crate) use samples::{Lesson, Sample, Samples};
pub(crate) use solomonoff_runtime::private::mark::{Digits, Mark, Unit};

use crate::diagnostic::limits;
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::ordered::OrderedMap;

/// A Unicode scalar value, or a byte under `#![bytes]`.
pub(crate) type Symbol = u32;

/// In an output: the symbol that is read next.
pub(crate) const COPY: Symbol = 0x11_0000;

/// The side of the current place that a look-around inspects.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Side {
    Behind,
    Ahead,
}

/// Index into [`Program::nodes`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct NodeId(pub u32);

/// The built-in functions of one expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Function {
    Copy,
    Delete,
    IgnoreCase,
    MatchCase,
    Upper,
    Lower,
    Replace,
    Inverse,
    Reverse,
    First,
    /// Over bytes: writes the byte that starts a mark as [`Mark::Lead`].
    Escape,
}

#[derive(Debug)]
pub(crate) enum Expr {
    /// Read these symbols.
    Text(Vec<Symbol>),
    /// Read one symbol of these inclusive ranges, or of none of them. The ranges may overlap and
    /// span the surrogates. `ignore_case` folds them before they are negated.
    Set {
        ranges: Vec<(Symbol, Symbol)>,
        negated: bool,
    },
    /// `exact`, or `folded` inside `ignore_case`, which then folds nothing more.
    Cased {
        exact: NodeId,
        folded: NodeId,
    },
    /// Write these symbols. [`COPY`] stands for the next symbol read, and a surrogate for a [`Mark`].
    Write(Vec<Symbol>),
    Weight(i32),
    Cost(Cost),
    /// A file whose costs make sense only inside `cheapest`, and the error anywhere else.
    Refused(Fault),
    Sequence(Vec<NodeId>),
    Union(Vec<NodeId>),
    Repeat {
        body: NodeId,
        min: u32,
        max: Option<u32>,
    },
    Look {
        side: Side,
        negated: bool,
        language: NodeId,
    },
    Call(Function, NodeId),
    /// `>>` over two or more stages.
    Compose(Vec<NodeId>),
    /// `only`, or `except` when `keep` is false.
    Filter {
        body: NodeId,
        language: NodeId,
        keep: bool,
    },
    Table(Table),
    Network(Network),
    Learn(Lesson),
    Native(Native),
}

/// Rows of keys and values in file order, in one buffer. A key may repeat.
#[derive(Debug, Default)]
pub(crate) struct Table {
    symbols: Vec<Symbol>,
    pub rows: Vec<Row>,
    /// Each row's cost, if any has one. They become weights once all files are read.
    pub costs: Vec<f64>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Row {
    /// The key is `bounds[0]..bounds[1]` of the table's symbols, and the value follows.
    bounds: [u32; 3],
    /// The weight at the end of the key.
    pub weight: i32,
    pub span: Span,
}

impl Table {
    /// The buffer to append the next row's key to, and then its value.
    pub fn symbols(&mut self) -> &mut Vec<Symbol> {
        &mut self.symbols
    }

    /// Makes a row of the symbols appended since the last one. Its value starts at `value_at`.
    pub fn end_row(&mut self, value_at: usize, weight: i32, span: Span) {
        let key_at = self.rows.last().map_or(0, |row| row.bounds[2]);
        let bounds = [key_at, value_at as u32, self.symbols.len() as u32];
        self.rows.push(Row { bounds, weight, span });
    }

    pub fn key(&self, row: &Row) -> &[Symbol] {
        &self.symbols[row.bounds[0] as usize..row.bounds[1] as usize]
    }

    /// The length of all the keys together.
    pub fn key_symbols(&self) -> u64 {
        self.rows.iter().map(|row| u64::from(row.bounds[1] - row.bounds[0])).sum()
    }

    pub fn value(&self, row: &Row) -> &[Symbol] {
        &self.symbols[row.bounds[1] as usize..row.bounds[2] as usize]
    }
}

/// A graph whose links are expressions: linear rules, imported and learned transducers.
/// Paths run from place 0 to the exit. Each trip round a cycle reads at least one symbol.
#[derive(Debug, Default)]
pub(crate) struct Network {
    pub places: u32,
    /// Links that leave one place are in the order that `first` prefers.
    pub links: Vec<Link>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub from: u32,
    /// `None` is the exit.
    pub to: Option<u32>,
    pub body: NodeId,
}

impl Expr {
    /// What messages call it.
    pub fn name(&self) -> &'static str {
        match self {
            Expr::Call(Function::Copy, _) => "`copy`",
            Expr::Call(Function::Delete, _) => "`delete`",
            Expr::Call(Function::IgnoreCase, _) => "`ignore_case`",
            Expr::Call(Function::MatchCase, _) => "`match_case`",
            Expr::Call(Function::Upper, _) => "`upper`",
            Expr::Call(Function::Lower, _) => "`lower`",
            Expr::Call(Function::Replace, _) => "`replace`",
            Expr::Call(Function::Inverse, _) => "`inverse`",
            Expr::Call(Function::Reverse, _) => "`reverse`",
            Expr::Call(Function::First, _) => "`first`",
            Expr::Union(_) => "a `|`",
            Expr::Repeat { .. } => "a repetition or a capture",
            Expr::Look { .. } => "a context",
            Expr::Compose(_) => "a `>>`",
            Expr::Filter { .. } => "a filter",
            Expr::Network(_) => "a `rule`",
            Expr::Learn(_) => "`learn`",
            Expr::Native(native) => native.name(),
            _ => "a sequence",
        }
    }

    pub fn operands(&self) -> Vec<NodeId> {
        match self {
            Expr::Sequence(items) | Expr::Union(items) | Expr::Compose(items) => items.clone(),
            Expr::Repeat { body, .. } | Expr::Call(_, body) => vec![*body],
            Expr::Cased { exact, folded } => vec![*exact, *folded],
            Expr::Look { language, .. } => vec![*language],
            Expr::Filter { body, language, .. } => vec![*body, *language],
            Expr::Network(network) => network.links.iter().map(|link| link.body).collect(),
            Expr::Learn(lesson) => lesson.domain.into_iter().collect(),
            Expr::Native(native) => native.operands(),
            _ => Vec::new(),
        }
    }
}

#[derive(Debug)]
pub(crate) struct Node {
    pub expr: Expr,
    pub span: Span,
    /// Nodes on the longest way down from this one. Passes recurse that far, so the pipeline
    /// refuses a program that has a node deeper than [`limits::DEPTH`].
    pub depth: u32,
    pub output: Output,
}

/// The error for a node that is deeper than [`limits::DEPTH`].
pub(crate) fn too_deep(span: Span) -> Fault {
    let message = format!(
        "with its definitions substituted, this is nested more than {} deep",
        limits::DEPTH
    );
    Fault::new(ErrorCode::Limit, span, message)
        .help("write long chains as one sequence or one union")
}

/// What an `assert` claims of its first operand.
#[derive(Debug)]
pub(crate) enum Claim {
    Maps {
        input: Vec<Symbol>,
        output: Vec<Symbol>,
    },
    Accepts(NodeId),
    Rejects(NodeId),
    Reads(NodeId),
    Writes(NodeId),
    Equal(NodeId),
    /// No input has two outputs: what a `.mealy` definition claims unless it is `nonfunc`.
    Functional,
}

#[derive(Debug)]
pub(crate) struct Assertion {
    pub subject: NodeId,
    pub claim: Claim,
    pub span: Span,
}

/// One side of `#![tapes]`.
#[derive(Debug)]
pub(crate) struct TapeOrder {
    /// The expression over the classes, each of which is one of the nodes in `classes`.
    pub order: NodeId,
    /// Name and definition of each tape's class, in order of first mention.
    pub classes: Vec<(String, NodeId)>,
}

/// The attributes.
#[derive(Debug)]
pub(crate) struct Settings {
    pub bytes: bool,
    pub optimize_size: bool,
    pub streaming: Option<Span>,
    pub state_limit: u64,
    pub input_tapes: Option<TapeOrder>,
    pub output_tapes: Option<TapeOrder>,
    /// `#![allow(unused)]`: report no warnings.
    pub allow_unused: bool,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            bytes: false,
            optimize_size: false,
            streaming: None,
            state_limit: limits::STATES,
            input_tapes: None,
            output_tapes: None,
            allow_unused: false,
        }
    }
}

/// A Rust block, or an arm of a lexer that has none.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Block {
    /// With the pattern before it.
    pub rule: Span,
    pub code: Option<Span>,
    /// The name and the number of each capture that it is given.
    pub captures: Vec<(String, u32)>,
}

/// One call of `regex`.
#[derive(Debug)]
pub(crate) struct Pattern {
    pub node: NodeId,
    /// The name of each of its groups, from group 1 on.
    pub groups: Vec<Option<String>>,
    /// The groups that one match may pass more than once.
    pub repeated: Vec<u32>,
    pub source: String,
}

impl Pattern {
    /// Each group with its number as a name, and again with any name of its own. Group 0 is the match.
    pub fn names(&self) -> impl Iterator<Item = (u32, String)> {
        let named =
            (1..).zip(&self.groups).filter_map(|(group, name)| Some((group, name.clone()?)));
        (0..=self.groups.len() as u32).map(|group| (group, group.to_string())).chain(named)
    }
}

#[derive(Debug, Default)]
pub(crate) struct Program {
    pub nodes: Vec<Node>,
    /// The final expression, unless an error in it has been reported.
    pub root: Option<NodeId>,
    /// The assertions that have no reported error in their operands.
    pub assertions: Vec<Assertion>,
    pub settings: Settings,
    pub warnings: Vec<Fault>,
    /// In ascending order of their nodes.
    pub patterns: Vec<Pattern>,
    /// For a call such as `upper(e)`, the same function as `e >> upper(copy(.*))`.
    pub as_cascade: OrderedMap<NodeId, [NodeId; 2]>,
    /// The links whose edits are to be found. Empty unless edits were asked for.
    pub aligned: Vec<AlignedLink>,
    /// The nodes that write a region of marks, and how many bytes each can make of one.
    pub regions: OrderedMap<NodeId, u32>,
    /// What each [`Mark::Call`] stands for.
    pub blocks: Vec<Block>,
    /// For an imported file with costs, what stands for it inside `cheapest`.
    pub with_costs: OrderedMap<NodeId, NodeId>,
}

impl Program {
    pub fn add(&mut self, expr: Expr, span: Span) -> NodeId {
        let depth = expr.operands().iter().map(|&id| self.node(id).depth).max().unwrap_or(0) + 1;
        let output = self.output_of(&expr);
        self.nodes.push(Node { expr, span, depth, output });
        NodeId(self.nodes.len() as u32 - 1)
    }

    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.0 as usize]
    }

    /// The call of `regex` that a node is, if it is one.
    pub fn pattern(&self, id: NodeId) -> Option<&Pattern> {
        let at = self.patterns.binary_search_by_key(&id, |pattern| pattern.node).ok()?;
        Some(&self.patterns[at])
    }

    /// Symbols written out in literals and tables, each counted once however often it is used.
    pub fn spelled_symbols(&self) -> u64 {
        let count = |node: &Node| match &node.expr {
            Expr::Text(symbols) | Expr::Write(symbols) => symbols.len(),
            Expr::Table(table) => table.symbols.len(),
            Expr::Learn(lesson) => lesson.samples.symbols(),
            _ => 0,
        };
        self.nodes.iter().map(count).sum::<usize>() as u64
    }
}
