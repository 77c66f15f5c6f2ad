//! For the macros, the command and the tests, which pin this crate's exact version.

use crate::api::compiled::Description;
use crate::api::pipeline::Goal;
use crate::front::resolve::{Origin, SampleFile};
use crate::plan::Options;
use crate::program::Expr;
use crate::{Compiled, Diagnostic, Errors, Format, Grammar, Location};
use std::path::{Path, PathBuf};

pub use super::expansion::{
    AlignerSource, BlockSource, Expansion, TableSource, expand, expand_aligner, expand_lexer,
    macro_text,
};
pub use super::file::{FileOptions, file_with, is_saved, load_saved, needs_grammar};
pub use super::info::{Info, StageInfo};
#[cfg(feature = "snippets")]
pub use super::snippets::{Severity, render};
pub use crate::backend::lexer::{ArmSource, LexerSource};
pub use crate::diagnostic::Excerpt;
pub use crate::front::formats::layout::TableOptions;
pub use crate::inspect::explain::{Explanation, Reading, Step};
pub use crate::inspect::export::{Census, Construction};
pub use crate::plan::Engine;
pub use crate::plan::lexer::Place;

/// A grammar given as text, which messages call `name` and whose paths are relative to `base`.
pub fn named_text(text: String, name: &str, base: PathBuf) -> Grammar {
    let mut grammar = Grammar::from_text("");
    grammar.entry.origin = Origin::Text { text, name: name.to_owned(), base };
    grammar
}

/// The same grammar, warned of rules that need `separator`, since its input will be split there.
pub fn split_at(mut grammar: Grammar, separator: Option<u8>) -> Grammar {
    grammar.entry.separator = separator;
    grammar
}

/// Compiles for this engine or, if the grammar does not fit it, for a later one.
pub fn compile_on(grammar: &Grammar, engine: Engine) -> Result<Compiled, Errors> {
    grammar.build(Goal::Function(Options { earliest: engine, ..Options::FREE })).map(Compiled)
}

/// The same, with a cascade cut after each link whose bit is set, wherever both sides are functions.
pub fn compile_cut(grammar: &Grammar, engine: Engine, cuts: u64) -> Result<Compiled, Errors> {
    let options = Options { earliest: engine, cuts: Some(cuts), ..Options::FREE };
    grammar.build(Goal::Function(options)).map(Compiled)
}

/// [`learn_with`] for the two commonest options, without the warnings.
pub fn learn(
    samples: &Path,
    skip: usize,
    columns: Option<(usize, usize)>,
    domain: Option<&str>,
) -> Result<String, Errors> {
    let options = TableOptions { skip, columns, ..TableOptions::default() };
    learn_with(samples, options, domain).map(|(text, _)| text)
}

/// The `.solo` grammar that `learn` infers from a table, and the warnings about that table.
/// `domain` is the text of a grammar, whose attributes apply to the learning too.
pub fn learn_with(
    samples: &Path,
    options: TableOptions,
    domain: Option<&str>,
) -> Result<(String, Vec<Diagnostic>), Errors> {
    let mut grammar = Grammar::from_text("");
    let (path, domain) = (samples.to_owned(), domain.map(str::to_owned));
    grammar.entry.origin = Origin::Samples(SampleFile { path, options, domain });
    grammar.write(|evaluator, root| {
        let program = evaluator.program;
        let Expr::Learn(lesson) = &program.node(root).expr else {
            unreachable!("samples resolve to a lesson")
        };
        Ok(evaluator.learn(root, lesson)?.to_grammar(program.settings.bytes))
    })
}

/// Follows one input through a grammar, which need not be a function.
pub fn explain(grammar: &Grammar, input: &[u8]) -> Result<Explanation, Errors> {
    let explained = grammar.evaluate(|evaluator, sources, root| {
        crate::inspect::explain::explain(evaluator, sources, root, input)
    });
    explained.map(|(explanation, _)| explanation)
}

/// An export and the grammar's warnings. With a `construction`, its automaton takes the place of
/// the grammar's; a table has none. `crate_path` is how Rust source names the crate.
pub fn export(
    grammar: &Grammar,
    format: Format,
    construction: Option<Construction>,
    crate_path: Option<&str>,
) -> Result<(String, Vec<Diagnostic>), Errors> {
    grammar.export_with(format, construction, crate_path)
}

/// The OpenFst file, and the warnings that the grammar gave.
pub fn export_fst(grammar: &Grammar) -> Result<(Vec<u8>, Vec<Diagnostic>), Errors> {
    grammar.export_fst_with()
}

/// A relation's outputs with their costs. Input that is not text where it must be has none.
pub fn costed_outputs<'a>(
    relation: &'a crate::CompiledRelation,
    input: &'a [u8],
) -> impl Iterator<Item = (Vec<u8>, f64)> + 'a {
    let outputs = relation.0.check(input).map(|()| relation.0.machine().outputs_with_costs(input));
    outputs.into_iter().flatten()
}

/// Whether a relation's outputs come by their costs.
pub fn has_costs(relation: &crate::CompiledRelation) -> bool {
    relation.0.machine().has_costs()
}

/// Measures a construction's automaton of the input language.
pub fn census(grammar: &Grammar, construction: Construction) -> Result<Census, Errors> {
    let counted = grammar.evaluate(|evaluator, _, root| {
        crate::inspect::export::census(evaluator, root, construction)
    });
    counted.map(|(census, _)| census)
}

/// The line that a location is on.
pub fn excerpt(location: &Location) -> &Excerpt {
    &location.excerpt
}

/// The plan of a grammar that was compiled, and not loaded.
pub fn info(compiled: &Compiled) -> &Info {
    match &compiled.0.description {
        Description::Planned(info) => info,
        Description::Loaded(_) => panic!("a saved table keeps its plan only as JSON"),
    }
}
