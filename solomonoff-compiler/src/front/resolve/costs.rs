//! `cost`, `cheapest` and `fst`.

use super::Resolver;
use super::arguments::{Arguments, expected};
use super::scope::Scope;
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::front::formats::att::{self, LabelKind};
use crate::front::formats::files::FileName;
use crate::front::formats::openfst;
use crate::front::syntax::ast::{Atom, Expression};
use crate::program::{Expr, Native, NodeId, cost_from};

pub(super) const FST_OPTIONS: &[&str] =
    &["weights", "symbols", "input_symbols", "output_symbols", "labels"];

impl Resolver<'_> {
    pub(super) fn cost(&mut self, argument: &Expression) -> Option<Expr> {
        let number = match argument.atom() {
            Some(&Atom::Integer(number)) => number as f64,
            Some(&Atom::Fraction(number)) => number,
            _ => return self.fail(expected("a number, as in `cost(1.5)`", argument)),
        };
        let too_large =
            || Fault::new(ErrorCode::Limit, argument.span, "a cost is between -1e18 and 1e18");
        self.check(cost_from(number).map(Expr::Cost).ok_or_else(too_large))
    }

    pub(super) fn fst(
        &mut self,
        arguments: &Arguments,
        span: Span,
        scope: &Scope,
    ) -> Option<NodeId> {
        let name = self.path_argument(arguments.operands[0], scope)?;
        let entry = match arguments.operands.get(1) {
            Some(written) => Some(self.string_argument(written, "the name of an entry")?),
            None => None,
        };
        if let Some(labels) = arguments.option("labels")
            && !matches!(labels.word(), Some("utf8" | "code_points"))
        {
            return self.fail(expected("`utf8` or `code_points`", labels));
        }
        let options = self.att_options(arguments, span, scope)?;
        if matches!(options.labels, Some(LabelKind::Utf8 | LabelKind::CodePoints))
            && (options.input_symbols.is_some() || options.output_symbols.is_some())
        {
            let message = "`labels` and a symbol table both say what the labels are";
            return self.fail(Fault::new(ErrorCode::Syntax, span, message).help("leave one out"));
        }
        let read = name.read_binary(self.sources);
        let bytes = self.check(read)?;
        self.binary(&bytes, &name, entry, &options, span)
    }

    /// A `.fst` or `.far` file by itself is `cheapest(fst(…))`.
    pub(super) fn fst_entry(&mut self, name: &FileName, entry: &super::Entry) -> Option<NodeId> {
        let read = name.read_binary(self.sources);
        let (bytes, span) = (self.check(read)?, Span::default());
        let options = self.entry_options(entry)?;
        let body = self.binary(&bytes, name, entry.definition.as_deref(), &options, span)?;
        Some(self.add(Expr::Native(Native::Cheapest(body)), span))
    }

    fn binary(
        &mut self,
        bytes: &[u8],
        name: &FileName,
        entry: Option<&str>,
        options: &att::Options,
        span: Span,
    ) -> Option<NodeId> {
        let fst = self.check(openfst::read(bytes, entry, &name.written, span))?;
        let read = att::from_binary(&fst, &name.written, options, &mut self.program, span);
        self.check_read(read.map_err(|fault| vec![fault]))
    }
}
