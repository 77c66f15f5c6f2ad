//! `mealy(…)` and `att(…)`: transducers from other tools.

use super::arguments::{Arguments, expected};
use super::scope::Scope;
use super::tables::switch;
use super::{Entry, Resolver};
use crate::diagnostic::source::{FileId, Span};
use crate::diagnostic::{ErrorCode, Fault};
use crate::front::formats::att::{self, LabelKind, SymbolTable, Tool};
use crate::front::formats::files::{FileName, text_of};
use crate::front::formats::mealy;
use crate::program::NodeId;

pub(super) const ATT_OPTIONS: &[&str] =
    &["weights", "symbols", "input_symbols", "output_symbols", "labels", "epsilon", "tool"];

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
        let options = self.att_options(arguments, span, scope)?;
        self.att_network(file, &options, span)
    }

    /// The options of `att`, some of which `fst` has too.
    pub(super) fn att_options(
        &mut self,
        arguments: &Arguments,
        span: Span,
        scope: &Scope,
    ) -> Option<att::Options> {
        let drop_weights = self.check(switch(arguments, "weights"))? == Some(false);
        let mut options = att::Options { drop_weights, ..att::Options::default() };
        if let Some(labels) = arguments.option("labels") {
            options.labels = Some(match labels.word() {
                Some("text") => LabelKind::Text,
                Some("ids") => LabelKind::Ids,
                Some("code_points") => LabelKind::CodePoints,
                Some("utf8") => LabelKind::Utf8,
                Some("hex") => LabelKind::Hex,
                _ => {
                    return self
                        .fail(expected("`utf8`, `code_points`, `hex`, `ids` or `text`", labels));
                }
            });
        }
        if let Some(tool) = arguments.option("tool") {
            options.tool = Some(match tool.word() {
                Some("foma") => Tool::Foma,
                Some("hfst") => Tool::Hfst,
                _ => return self.fail(expected("`foma` or `hfst`", tool)),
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
        if options.labels == Some(LabelKind::Ids)
            && options.input_symbols.is_none()
            && options.output_symbols.is_none()
        {
            let fault = Fault::new(ErrorCode::Syntax, span, "`labels = ids` needs a symbol table");
            return self.fail(fault.help("give it as `symbols = \"f.syms\"`"));
        }
        Some(options)
    }

    pub(super) fn att_entry(&mut self, name: &FileName, entry: &Entry) -> Option<NodeId> {
        let file = self.read(name)?;
        let options = self.entry_options(entry)?;
        self.att_network(file, &options, Span::new(file, 0, 0))
    }

    /// The options that the command's flags give.
    pub(super) fn entry_options(&mut self, entry: &Entry) -> Option<att::Options> {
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
        Some(options)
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
