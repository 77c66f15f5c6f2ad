//! The regular expressions of a `.mealy` file.

use super::lexer::Kind;
use super::{Parsed, Translator};
use crate::diagnostic::limits;
use crate::diagnostic::{ErrorCode, Fault};
use crate::program::COPY;
use crate::program::{Expr, NodeId};

impl Translator<'_> {
    pub(super) fn union(&mut self) -> Parsed<NodeId> {
        let start = self.span();
        let mut alternatives = vec![self.sequence()?];
        while self.eat("|") {
            alternatives.push(self.sequence()?);
        }
        Ok(self.join(alternatives, Expr::Union, start))
    }

    fn sequence(&mut self) -> Parsed<NodeId> {
        let start = self.span();
        let mut items = Vec::new();
        self.weights(&mut items)?;
        loop {
            // Weights between an atom and its `*` are inside the loop.
            let (atom_at, atom_start) = (items.len(), self.span());
            items.push(self.atom()?);
            self.weights(&mut items)?;
            while let Kind::Mark(mark @ ("*" | "+" | "?")) = *self.kind(0) {
                let body = self.join(items.split_off(atom_at), Expr::Sequence, atom_start);
                let span = atom_start.to(self.advance());
                let (min, max) = (u32::from(mark == "+"), (mark == "?").then_some(1));
                items.push(self.program.add(Expr::Repeat { body, min, max }, span));
                self.weights(&mut items)?;
            }
            let starts_atom = matches!(
                self.kind(0),
                Kind::Name(_) | Kind::Text(_) | Kind::Set(_) | Kind::Mark(":" | "(" | "!!")
            );
            let starts_atom = starts_atom || self.at_group();
            if !(starts_atom && !self.at_boundary() || self.eat("∙")) {
                return Ok(self.join(items, Expr::Sequence, start));
            }
        }
    }

    fn weights(&mut self, items: &mut Vec<NodeId>) -> Parsed<()> {
        while let Kind::Number(weight) = *self.kind(0)
            && !self.at_group()
        {
            let span = self.advance();
            if weight.saturating_abs() > limits::WEIGHT.into() {
                let message = format!("a weight is between -{0} and {0}", limits::WEIGHT);
                return Err(Some(Fault::new(ErrorCode::Limit, span, message)));
            }
            items.push(self.program.add(Expr::Weight(weight as i32), span));
        }
        Ok(())
    }

    fn atom(&mut self) -> Parsed<NodeId> {
        self.within_statement("an expression")?;
        if self.eat("(") {
            return self.bracketed(Self::union, ")");
        }
        if self.at_group() {
            return self.group();
        }
        if self.eat("!!") || matches!(self.kind(0), Kind::Name(_)) {
            return self.named();
        }
        let writes = self.eat(":");
        let expr = match self.kind(0) {
            Kind::Text(text) if writes => Expr::Write(
                text.iter().map(|&symbol| if symbol == 0 { COPY } else { symbol }).collect(),
            ),
            _ if writes => return Err(self.expected("the text to write")),
            Kind::Text(text) => Expr::Text(text.clone()),
            Kind::Set(ranges) => Expr::Set { ranges: ranges.clone(), negated: false },
            _ => return Err(self.expected("an expression")),
        };
        let span = self.advance();
        Ok(self.program.add(expr, span))
    }

    fn named(&mut self) -> Parsed<NodeId> {
        let (name, span) = self.name()?;
        if self.at_argument() {
            return self.call(&name, span);
        }
        let predefined = match &name[..] {
            "." | "Σ" => Expr::Set { ranges: vec![(0, 0)], negated: true },
            "#" | "∅" => Expr::Set { ranges: Vec::new(), negated: false },
            "ε" => Expr::Text(Vec::new()),
            _ => return self.definitions.get(&name, span),
        };
        Ok(self.program.add(predefined, span))
    }
}
