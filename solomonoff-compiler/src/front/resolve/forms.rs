//! Forms that are short for other expressions.

use super::Resolver;
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::front::syntax::ast::Literal;
use crate::program::{Expr, Function, Native, NodeId, Symbol};
use crate::unicode;

impl Resolver<'_> {
    /// `shortest(e)` is `except(e, e .+)`.
    pub(super) fn shortest(&mut self, body: NodeId, span: Span) -> Expr {
        let any = self.add(Expr::Set { ranges: Vec::new(), negated: true }, span);
        let more = self.add(Expr::Repeat { body: any, min: 1, max: None }, span);
        let language = self.add(Expr::Sequence(vec![body, more]), span);
        self.hide_captures(language);
        Expr::Filter { body, language, keep: false }
    }

    /// `upper(e)` or `lower(e)`. Round a rewrite it is also `e >> upper(copy(.*))`, which the planner
    /// can cut.
    pub(super) fn recased(&mut self, function: Function, body: NodeId, span: Span) -> NodeId {
        let is_rewrite = self.program.as_cascade.contains_key(&body)
            || matches!(
                self.program.node(body).expr,
                Expr::Compose(_) | Expr::Call(Function::Replace, _)
            );
        let map = is_rewrite.then(|| {
            let any = self.add(Expr::Set { ranges: Vec::new(), negated: true }, span);
            let all = self.add(Expr::Repeat { body: any, min: 0, max: None }, span);
            let copy = self.add(Expr::Call(Function::Copy, all), span);
            self.add(Expr::Call(function, copy), span)
        });
        let node = self.add(Expr::Call(function, body), span);
        self.program.as_cascade.extend(map.map(|map| (node, [body, map])));
        node
    }

    /// `nfc(e)`, `title(e)` and their like.
    pub(super) fn unicode_call(
        &mut self,
        function: unicode::Native,
        body: NodeId,
        span: Span,
    ) -> Option<Expr> {
        if self.program.settings.bytes {
            let message =
                format!("{} is over text, and this grammar has `#![bytes]`", function.name());
            return self
                .fail(Fault::new(ErrorCode::Unsupported, span, message).help("drop `#![bytes]`"));
        }
        Some(Expr::Compose(vec![body, self.add(Expr::Native(Native::Unicode(function)), span)]))
    }

    /// `'a'..='c':'A'..='C'` is `'a':'A' | 'b':'B' | 'c':'C'`.
    pub(super) fn range_to_range(
        &mut self,
        from: Option<NodeId>,
        to: (&Literal, &Literal),
        span: Span,
    ) -> Option<NodeId> {
        let written = to.0.span.to(to.1.span);
        let to = self.set(&[(to.0.clone(), to.1.clone())], false, written)?;
        let (Some(inputs), Some(outputs)) = (self.members(from?), self.members(to)) else {
            let fault = Fault::new(ErrorCode::Syntax, span, "only a range can become a range");
            let help = "write `'a'..='z':'A'..='Z'`, and join several with `|`";
            return self.fail(fault.help(help));
        };
        if inputs.len() != outputs.len() {
            let (from, to) = (inputs.len(), outputs.len());
            let message = format!("a range of {from} cannot become a range of {to}");
            let help =
                "each character becomes the one at the same place, so the lengths must match";
            return self.fail(Fault::new(ErrorCode::Syntax, span, message).help(help));
        }
        self.count_copies(inputs.len(), span)?;
        let pairs = inputs.into_iter().zip(outputs).map(|(input, output)| {
            let read = self.add(Expr::Text(vec![input]), span);
            let write = self.add(Expr::Write(vec![output]), written);
            self.add(Expr::Sequence(vec![read, write]), span)
        });
        let pairs = Expr::Union(pairs.collect());
        Some(self.add(pairs, span))
    }

    /// The symbols of a node that is one range. The surrogates are no characters, and do not count.
    fn members(&self, node: NodeId) -> Option<Vec<Symbol>> {
        let Expr::Set { ranges, negated: false } = &self.program.node(node).expr else {
            return None;
        };
        let &[(first, last)] = &ranges[..] else { return None };
        Some((first..=last).filter(|&symbol| char::from_u32(symbol).is_some()).collect())
    }
}
