//! Syntax trees and the files they name, to a [`Program`].
//!
//! Resolving an expression gives `None` once an error in it has been reported. Whatever uses it
//! gives `None` in turn and reports nothing, so one mistake is one error.

mod arguments;
mod attributes;
mod boundary;
mod builtins;
mod captures;
mod costs;
mod expression;
mod files;
mod forms;
mod function;
mod icu;
mod imports;
mod literal;
mod module;
mod regex;
mod rules;
mod scope;
mod standard;
mod statement;
mod synonyms;
mod tables;
#[cfg(test)]
mod tests;
mod undefined;

pub(crate) use captures::Host;
pub(crate) use tables::SampleFile;

use crate::diagnostic::Fault;
use crate::diagnostic::limits;
use crate::diagnostic::source::{Sources, Span};
use crate::front::formats::files::FileName;
use crate::front::formats::mealy;
use crate::front::lint;
use crate::ordered::OrderedMap;
use crate::program::{Expr, NodeId, Program};
use std::path::PathBuf;

/// The grammar that was asked for.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub origin: Origin,
    /// The macro that it is written in, if any.
    pub host: Option<Host>,
    /// The definition to take from a `.mealy` file, `f` by default, or the entry of a `.far` file.
    pub definition: Option<String>,
    /// Whether to ignore the costs of an `.att`, `.fst` or `.far` file.
    pub drop_weights: bool,
    /// The input and output symbol tables of such a file.
    pub symbol_tables: (Option<PathBuf>, Option<PathBuf>),
    /// The byte at which the input will be split, so that the grammar never sees it.
    pub separator: Option<u8>,
    /// Whether to add the expressions that find edits.
    pub with_edits: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Origin {
    /// `name` is what messages call the text, and its paths are relative to `base`.
    Text { text: String, name: String, base: PathBuf },
    /// Read according to its extension, and as a `.solo` file if that is unknown.
    File(PathBuf),
    /// What `learn` makes of a table.
    Samples(SampleFile),
}

/// Reads a grammar and everything that it names. The entry becomes the first file of `sources`.
pub(crate) fn load(entry: &Entry, sources: &mut Sources) -> (Program, Vec<Fault>) {
    let mut resolver = Resolver {
        sources,
        program: Program::default(),
        faults: Vec::new(),
        definitions: Vec::new(),
        modules: module::Modules::default(),
        mealy_files: OrderedMap::new(),
        rules: rules::Rules::default(),
        captures: captures::Captures::new(entry.host.clone()),
        word_classes: [None; 2],
        any_character: None,
        word_boundary: None,
        copied: 0,
    };
    resolver.program.root = match &entry.origin {
        Origin::Text { text, name, base } => resolver.main_text(text, name, base),
        Origin::Samples(request) => resolver.samples_entry(request),
        Origin::File(path) => resolver.entry_file(&FileName::given(path), entry),
    };
    let Resolver { program, modules, word_classes, .. } = &resolver;
    for warning in lint::check(program, &modules.linted, word_classes) {
        resolver.warn(warning);
    }
    let is_inline = matches!(entry.origin, Origin::Text { .. });
    if let Some(separator) = entry.separator.filter(|_| !resolver.modules.linted.is_empty())
        && let Some(warning) =
            lint::separator_in_rules(&resolver.program, separator.into(), is_inline)
    {
        resolver.warn(warning);
    }
    resolver.warn_of_unused();
    resolver.warn_of_unused_captures();
    crate::front::formats::string_file::weigh_by_rank(&mut resolver.program);
    // A lexer is one automaton, whose marks no assembler carries out.
    let is_lexer = entry.host.as_ref().is_some_and(|host| host.is_lexer);
    let lexer = resolver.program.root.take_if(|_| is_lexer);
    resolver.program.separate_fallbacks();
    if entry.with_edits {
        resolver.program.align();
    }
    resolver.program.separate_natives();
    if let Some(root) = lexer {
        resolver.program.root = resolver.with_skipped_arms(root);
    }
    (resolver.program, resolver.faults)
}

struct Resolver<'a> {
    sources: &'a mut Sources,
    program: Program,
    faults: Vec<Fault>,
    definitions: Vec<scope::Definition>,
    modules: module::Modules,
    /// By canonical path. `None` if the file could not be read.
    mealy_files: OrderedMap<PathBuf, Option<mealy::Definitions>>,
    rules: rules::Rules,
    captures: captures::Captures,
    /// The nodes for ASCII and for Unicode `\w`, built once.
    word_classes: [Option<NodeId>; 2],
    /// Likewise the node for any character, in UTF-8.
    any_character: Option<NodeId>,
    /// And the node for a boundary of `unicode_word`.
    word_boundary: Option<NodeId>,
    /// Nodes and operands made by calls and rules, which the size of the text does not bound.
    copied: usize,
}

impl Resolver<'_> {
    fn add(&mut self, expr: Expr, span: Span) -> NodeId {
        self.program.add(expr, span)
    }

    /// Reports an error, and gives the result of the expression that has it.
    fn fail<T>(&mut self, fault: Fault) -> Option<T> {
        if self.faults.len() < limits::DIAGNOSTICS {
            self.faults.push(fault);
        }
        None
    }

    fn check<T>(&mut self, result: Result<T, Fault>) -> Option<T> {
        result.map_or_else(|fault| self.fail(fault), Some)
    }

    fn check_all<T>(&mut self, result: Result<T, Vec<Fault>>) -> Option<T> {
        result.map_err(|faults| self.report_all(faults)).ok()
    }

    /// Reports the errors, or the warnings, that reading a file gave.
    fn check_read<T>(&mut self, result: Result<(T, Vec<Fault>), Vec<Fault>>) -> Option<T> {
        let (contents, warnings) = self.check_all(result)?;
        warnings.into_iter().for_each(|warning| self.warn(warning));
        Some(contents)
    }

    fn report_all(&mut self, faults: Vec<Fault>) {
        let room = limits::DIAGNOSTICS - self.faults.len();
        self.faults.extend(faults.into_iter().take(room));
    }

    fn warn(&mut self, warning: Fault) {
        if self.program.warnings.len() < limits::DIAGNOSTICS {
            self.program.warnings.push(warning);
        }
    }
}

/// The results, if none failed. Unlike `collect`, it visits them all, so all report their errors.
fn all<T>(results: impl Iterator<Item = Option<T>>) -> Option<Vec<T>> {
    let mut complete = true;
    let found = results.inspect(|result| complete &= result.is_some()).flatten().collect();
    complete.then_some(found)
}
