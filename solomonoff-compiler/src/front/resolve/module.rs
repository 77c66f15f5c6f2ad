//! Whole `.solo` files: the main one, and those that `use` and `include` bring in.

use super::Resolver;
use super::scope::Scope;
use crate::diagnostic::limits;
use crate::diagnostic::source::{FileId, SourceFile, Span};
use crate::diagnostic::{ErrorCode, Fault};
use crate::front::formats::files::{FileName, text_of};
use crate::front::syntax::ast::{Atom, Expression, Kind, Literal, Statement};
use crate::front::syntax::parse;
use crate::ordered::{OrderedMap, OrderedSet};
use crate::program::NodeId;
use std::path::{Path, PathBuf};
use std::rc::Rc;

#[derive(Default)]
pub(super) struct Modules {
    /// By canonical path, so that a file is resolved once however often and however it is named.
    /// `None` if it could not be read.
    finished: OrderedMap<PathBuf, Option<Rc<Module>>>,
    /// The chain of files being resolved: canonical path and written name.
    open: Vec<(PathBuf, String)>,
    /// The results of the standard grammars that have been named.
    standard: OrderedMap<&'static str, Option<NodeId>>,
    quiet: OrderedSet<FileId>,
    /// The grammar files that do not silence their warnings.
    pub linted: OrderedSet<FileId>,
    /// The next file to be loaded is the whole of the main grammar, so its attributes count.
    next_is_main: bool,
}

impl Modules {
    pub fn allow_unused(&mut self, file: FileId) {
        self.quiet.insert(file);
    }

    pub fn allows_unused(&self, file: FileId) -> bool {
        self.quiet.contains(&file)
    }
}

struct Module {
    file: FileId,
    scope: Scope,
    result: Option<NodeId>,
    /// The end of the file, if it is well formed and has no final expression.
    missing_result: Option<Span>,
}

impl Resolver<'_> {
    /// The final expression of the grammar that was asked for.
    fn main_module(&mut self, file: FileId, folder: &Path) -> Option<NodeId> {
        let module = self.module(file, folder, true);
        let Some(end) = module.missing_result else { return module.result };
        let help = match module.scope.declared.last() {
            Some(last) => format!("end it with the one to compile, such as `{}`", last.text),
            None => r#"the smallest grammars look like `"zero":"0" | "one":"1"`"#.to_owned(),
        };
        self.fail(
            Fault::new(ErrorCode::Syntax, end, "the grammar has no final expression").help(help),
        )
    }

    pub(super) fn main_text(&mut self, text: &str, name: &str, folder: &Path) -> Option<NodeId> {
        let source =
            SourceFile { name: name.into(), path: None, text: text.into(), loaded_at: None };
        let file = self.sources.add(source);
        self.main_module(file, folder)
    }

    pub(super) fn main_file(&mut self, name: &FileName) -> Option<NodeId> {
        let file = self.read_grammar(name)?;
        self.modules.open.push((name.canonical(), name.written.clone()));
        self.main_module(file, name.folder())
    }

    /// A lone carriage return stays, since it ends no comment in Rust.
    fn read_grammar(&mut self, name: &FileName) -> Option<FileId> {
        let file = name.read_with(self.sources, |text| text.replace("\r\n", "\n"));
        self.check(file)
    }

    pub(super) fn include(&mut self, path: &Expression, scope: &Scope) -> Option<NodeId> {
        let name = self.path_argument(path, scope)?;
        let module = self.load_module(&name, path.span)?;
        if module.missing_result.is_some() {
            let message = format!("{} has no final expression to include", name.written);
            let help = format!("`use {:?};` brings in its definitions", name.written);
            return self.fail(Fault::new(ErrorCode::Syntax, path.span, message).help(help));
        }
        module.result
    }

    pub(super) fn use_module(&mut self, path: &Literal, scope: &mut Scope) -> Option<()> {
        let name = self.path(path, scope)?;
        let module = self.load_module(&name, path.span)?;
        self.modules.allow_unused(module.file);
        scope.names.extend(module.scope.names.iter().map(|(name, id)| (name.clone(), *id)));
        (!module.scope.incomplete).then_some(())
    }

    /// The final expression of a standard grammar, with neither its warnings nor its assertions.
    pub(super) fn standard_module(
        &mut self,
        name: &'static str,
        source: impl FnOnce() -> SourceFile,
    ) -> Option<NodeId> {
        if let Some(&known) = self.modules.standard.get(name) {
            return known;
        }
        let (file, assertions) = (self.sources.add(source()), self.program.assertions.len());
        self.modules.allow_unused(file);
        let result = self.module(file, Path::new(""), false).result;
        self.program.assertions.truncate(assertions);
        self.modules.standard.insert(name, result);
        result
    }

    fn load_module(&mut self, name: &FileName, span: Span) -> Option<Rc<Module>> {
        let (key, is_main) = (name.canonical(), std::mem::take(&mut self.modules.next_is_main));
        if let Some(module) = self.modules.finished.get(&key) {
            return module.clone();
        }
        let open = &self.modules.open;
        if let Some(start) = open.iter().position(|(path, _)| *path == key) {
            let chain: Vec<&str> = open[start..].iter().map(|(_, name)| &name[..]).collect();
            let message = format!("{0} needs itself: {1} → {0}", name.written, chain.join(" → "));
            let help = "move what the files share to another file, or repeat with `*` or a `rule`";
            return self.fail(Fault::new(ErrorCode::Limit, span, message).help(help));
        }
        if open.len() >= limits::INCLUDE_DEPTH {
            let message =
                format!("files bring in one another more than {} deep", limits::INCLUDE_DEPTH);
            return self
                .fail(Fault::new(ErrorCode::Limit, span, message).help("merge some of them"));
        }
        self.modules.open.push((key.clone(), name.written.clone()));
        let module =
            self.read_grammar(name).map(|file| Rc::new(self.module(file, name.folder(), is_main)));
        self.modules.open.pop();
        self.modules.finished.insert(key, module.clone());
        module
    }

    fn module(&mut self, file: FileId, folder: &Path, is_main: bool) -> Module {
        let mut faults = Vec::new();
        let mut tree = parse(text_of(self.sources, file), file, &mut faults);
        self.report_all(faults);
        tree.warnings.drain(..).for_each(|warning| self.warn(warning));

        let mut scope = Scope { folder: folder.to_owned(), ..Scope::default() };
        let tapes = self.attributes(&tree.attributes, is_main);
        if !self.modules.allows_unused(file) {
            self.modules.linted.insert(file);
        }
        for statement in &tree.statements {
            if let Statement::Rule { name, .. } = statement {
                self.declare_rule(name, &mut scope);
            }
            if let Statement::Let { name, .. } | Statement::Rule { name, .. } = statement {
                scope.declared.push(name.clone());
            }
        }
        for statement in &tree.statements {
            self.statement(statement, &mut scope);
        }
        self.modules.next_is_main =
            is_main && tree.statements.is_empty() && tree.result.as_ref().is_some_and(is_include);
        let result = tree.result.as_ref().and_then(|result| self.expression(result, &mut scope));
        if let Some(tapes) = tapes {
            self.tapes(&tapes, &mut scope);
        }
        self.check_unused_rules(&scope);
        let missing_result = (tree.result.is_none() && !tree.damaged).then_some(tree.end);
        Module { file, scope, result, missing_result }
    }
}

/// Whether an expression is one call of `include`.
fn is_include(expression: &Expression) -> bool {
    let Kind::Sequence(terms) = &expression.kind else { return false };
    let [callee, arguments] = &terms[..] else { return false };
    matches!(&callee.atom, Atom::Name { name, .. } if name.text == "include")
        && arguments.suffixes.is_empty()
}
