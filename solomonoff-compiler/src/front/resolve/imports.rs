//! `mealy(…)` and `att(…)`: transducers from other tools.

use super::arguments::{Arguments, expected};
use super::scope::Scope;
use super::{Entry, Resolver};
use crate::diagnostic::source::{FileId, Span};
use crate::diagnostic::{ErrorCode, Fault};
use crate::front::formats::att::{self, LabelKind, SymbolTable};
use crate::front::formats::files::{FileName, text_of};
use crate::front::formats::mealy;
use crate::program::NodeId;

impl Resolver<'_> {
    pub(super) fn mealy(
        &mut self,
        arguments: &Arguments,
        span: Span,
        scope: &Scope,
    ) -> Option<NodeId> {
        if self.program.settings.bytes {
            let message = "a `.mealy` file is over text, and this grammar is over bytes";
            return self.fail(Fault::new(ErrorCode::Unsupported, span, message));
        }
        let name = self.path_argument(arguments.operands[0], scope)?;
        match arguments.operands.get(1) {
            Some(written) => {
                let definition = self.string_argument(written, "the name of a definition")?;
                self.mealy_definition(&name, definition, written.span)
            }
            None => self.mealy_definition(&name, "f", span),
        }
    }

    pub(super) fn mealy_definition(
        &mut self,
        name: &FileName,
        definition: &str,
        span: Span,
    ) -> Option<NodeId> {
        let key = name.canonical();
        if !self.mealy_files.contains_key(&key) {
            let definitions = self.read(name).map(|file| {
                let (definitions, faults) =
                    mealy::read(file, name.folder(), self.sources, &mut self.program);
                self.report_all(faults);
                definitions
            });
            self.mealy_files.insert(key.clone(), definitions);
        }
        let selected = self.mealy_files[&key].as_ref()?.select(definition, span, &mut self.program);
        selected.map_or_else(|fault| self.fail(fault?), Some)
    }

    pub(super) fn att(
        &mut self,
        arguments: &Arguments,
        span: Span,
        scope: &Scope,
    ) -> Option<NodeId> {
        let name = self.path_argument(arguments.operands[0], scope)?;
        let file = self.read(&name)?;
        let mut options = att::Options::default();
        if let Some(weights) = arguments.option("weights") {
            let keeps = weights.word().and_then(|word| word.parse::<bool>().ok());
            options.drop_weights =
                !self.check(keeps.ok_or_else(|| expected("`true` or `false`", weights)))?;
        }
        if let Some(labels) = arguments.option("labels") {
            options.labels = Some(match labels.word() {
                Some("text") => LabelKind::Text,
                Some("code_points") => LabelKind::CodePoints,
                _ => return self.fail(expected("`text` or `code_points`", labels)),
            });
        }
        if let Some(epsilon) = arguments.option("epsilon") {
            options.epsilon = Some(self.string_argument(epsilon, "a label")?.to_owned());
        }
        let mut tables = [None, None, None];
        for (table, label) in tables.iter_mut().zip(["symbols", "input_symbols", "output_symbols"])
        {
            if let Some(path) = arguments.option(label) {
                let name = self.path_argument(path, scope)?;
                *table = Some(self.symbol_table(&name)?);
            }
        }
        let [both, input, output] = tables;
        (options.input_symbols, options.output_symbols) = (input.or(both.clone()), output.or(both));
        self.att_network(file, &options, span)
    }

    pub(super) fn att_entry(&mut self, name: &FileName, entry: &Entry) -> Option<NodeId> {
        let file = self.read(name)?;
        let mut options =
            att::Options { drop_weights: entry.drop_weights, ..att::Options::default() };
        let (input, output) = &entry.symbol_tables;
        for (table, path) in
            [(&mut options.input_symbols, input), (&mut options.output_symbols, output)]
        {
            if let Some(path) = path {
                *table = Some(self.symbol_table(&FileName::given(path))?);
            }
        }
        self.att_network(file, &options, Span::new(file, 0, 0))
    }

    fn symbol_table(&mut self, name: &FileName) -> Option<SymbolTable> {
        let file = self.read(name)?;
        self.check(SymbolTable::read(text_of(self.sources, file), file))
    }

    fn att_network(&mut self, file: FileId, options: &att::Options, span: Span) -> Option<NodeId> {
        let read = att::read(text_of(self.sources, file), file, options, &mut self.program, span);
        self.check_read(read)
    }
}
