//! What the macros expand to.

use super::grammar::Grammar;
use super::pipeline::{self, Goal, Product};
use crate::backend::lexer::LexerSource;
use crate::backend::rust;
use crate::diagnostic::source::Sources;
use crate::diagnostic::{Diagnostic, ErrorCode, Errors, Fault};
use crate::front::resolve::{Host, Origin};
use crate::ordered::OrderedMap;
use crate::plan::Options;
use crate::program::Block;
use std::path::PathBuf;

#[derive(Debug)]
pub struct Expansion<T> {
    pub product: Option<T>,
    /// Errors if there is no product, and otherwise warnings.
    pub diagnostics: Vec<Diagnostic>,
    /// Files and environment variables that were read.
    pub files: Vec<PathBuf>,
    pub variables: Vec<String>,
}

#[derive(Debug)]
pub struct TableSource {
    /// What `__table!` takes before the table.
    pub arguments: String,
    pub table: Vec<u8>,
    pub over_bytes: bool,
    /// In the order of their numbers. Empty unless a stage can call one.
    pub blocks: Vec<BlockSource>,
}

#[derive(Debug)]
pub struct BlockSource {
    /// Where it starts in the macro's text.
    pub at: usize,
    /// The names of its arguments.
    pub captures: Vec<String>,
}

/// The grammar in a macro, whose paths are relative to `base`. `blocks` has the names that each Rust
/// block mentions, by where it starts in the text.
pub fn macro_text(text: String, base: PathBuf, blocks: Vec<(usize, Vec<String>)>) -> Grammar {
    let blocks = OrderedMap::from_iter(blocks);
    let mut grammar = Grammar::from_text("");
    grammar.entry.origin = Origin::Text { text, name: "<macro>".to_owned(), base };
    grammar.entry.host = Some(Host { blocks, is_lexer: false });
    grammar
}

pub fn expand(grammar: &Grammar, as_relation: bool) -> Expansion<TableSource> {
    let goal = if as_relation { Goal::Relation } else { Goal::Function(Options::FREE) };
    expansion(grammar.evaluate(|evaluator, sources, root| {
        let product = pipeline::compile(evaluator, sources, root, goal)?;
        let block = |block: &Block| BlockSource {
            at: block.code.map_or(0, |code| code.start as usize),
            captures: block.captures.iter().map(|(name, _)| name.clone()).collect(),
        };
        let is_chain = product.table.stages.len() > 1;
        let source = TableSource {
            arguments: rust::arguments(&product.table, as_relation),
            over_bytes: product.table.over_bytes,
            table: product.table.bytes,
            blocks: evaluator.program.blocks.iter().filter(|_| is_chain).map(block).collect(),
        };
        Ok((source, product.warnings))
    }))
}

/// The tables of an `aligner!`.
#[derive(Debug)]
pub struct AlignerSource {
    pub links: Vec<u8>,
    /// The function's table, if a link stands for it.
    pub own: Vec<u8>,
    pub over_bytes: bool,
}

pub fn expand_aligner(grammar: &Grammar) -> Expansion<AlignerSource> {
    expansion(grammar.with_edits().evaluate(|evaluator, sources, root| {
        if let Some(block) = evaluator.program.blocks.first() {
            let message = "`aligner!` cannot run a Rust block";
            let fault =
                Fault::new(ErrorCode::Unsupported, block.code.unwrap_or(block.rule), message);
            return Err(fault.help("use a template, or work on the ranges that `matches` gives"));
        }
        let Product { table, edits: (links, needs_own), warnings, .. } =
            pipeline::compile(evaluator, sources, root, Goal::Aligner)?;
        let own = if needs_own { table.bytes } else { Vec::new() };
        Ok((AlignerSource { links, own, over_bytes: table.over_bytes }, warnings))
    }))
}

pub fn expand_lexer(grammar: &Grammar) -> Expansion<LexerSource> {
    let mut grammar = grammar.clone();
    grammar.entry.host.get_or_insert_default().is_lexer = true;
    expansion(grammar.evaluate(|evaluator, _, root| pipeline::lexer(evaluator, root)))
}

/// A product with its warnings, and what was read.
type Evaluated<T> = Result<((T, Vec<Fault>), Sources), Errors>;

fn expansion<T>(evaluated: Evaluated<T>) -> Expansion<T> {
    match evaluated {
        Ok(((product, warnings), sources)) => Expansion {
            product: Some(product),
            diagnostics: warnings.into_iter().map(|fault| fault.locate(&sources)).collect(),
            files: sources.paths().map(PathBuf::from).collect(),
            variables: sources.variables,
        },
        Err(errors) => Expansion {
            product: None,
            diagnostics: errors.diagnostics().to_vec(),
            files: errors.files,
            variables: Vec::new(),
        },
    }
}
