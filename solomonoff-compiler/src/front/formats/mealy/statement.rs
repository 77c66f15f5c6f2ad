//! Definitions and type judgements. Nothing separates them, so an expression ends where the next
//! one visibly starts.

use super::lexer::Kind;
use super::{Parsed, Translator};
use crate::diagnostic::limits;
use crate::diagnostic::{ErrorCode, Fault};
use crate::program::Claim;

impl Translator<'_> {
    pub(super) fn statements(&mut self) {
        while !matches!(self.kind(0), Kind::End) && self.faults.len() < limits::DIAGNOSTICS {
            let start = self.at;
            if let Err(fault) = self.statement() {
                self.faults.extend(fault);
                self.nesting = 0;
                while self.at == start || !self.at_boundary() {
                    self.advance();
                }
            }
        }
    }

    /// Whether a statement or the end of the file is next.
    pub(super) fn at_boundary(&self) -> bool {
        let mut ahead = 0;
        for modifier in ["nonfunc", "!!", "@"] {
            ahead += usize::from(self.sees(ahead, modifier));
        }
        match self.kind(ahead) {
            Kind::Name(_) => self.sees(ahead + 1, "=") || ahead == 0 && self.sees(1, "<:"),
            Kind::End => ahead == 0,
            _ => false,
        }
    }

    fn statement(&mut self) -> Parsed<()> {
        if !self.at_boundary() {
            return Err(self.expected("a definition such as `f = 'a':'b'`"));
        }
        if self.sees(1, "<:") {
            return self.judgement();
        }
        let is_function = !self.eat("nonfunc");
        self.eat("!!");
        let is_pipeline = self.eat("@");
        let (name, span) = self.name()?;
        self.expect("=")?;
        let body = if is_pipeline { self.pipeline() } else { self.union() };
        let body = body.and_then(|body| self.end_of_statement().map(|()| body));
        let name = if is_pipeline { format!("@{name}") } else { name };
        self.definitions.nodes.insert(name, body.as_ref().ok().copied());
        if is_function && !is_pipeline {
            self.claim(body?, Claim::Functional, span);
            return Ok(());
        }
        body.map(drop)
    }

    fn judgement(&mut self) -> Parsed<()> {
        let (name, start) = self.name()?;
        let subject = self.definitions.get(&name, start)?;
        self.expect("<:")?;
        let inputs = self.union()?;
        let is_total = self.eat("->");
        let outputs = if is_total || self.eat("&&") { Some(self.union()?) } else { None };
        self.end_of_statement()?;
        let span = self.since(start);
        self.claim(
            subject,
            if is_total { Claim::Accepts(inputs) } else { Claim::Reads(inputs) },
            span,
        );
        if let Some(outputs) = outputs {
            self.claim(subject, Claim::Writes(outputs), span);
        }
        Ok(())
    }

    /// Fails if the statement stops short of what is `wanted`.
    pub(super) fn within_statement(&self, wanted: &str) -> Parsed<()> {
        if !self.at_boundary() {
            return Ok(());
        }
        let last = self.tokens[self.at.saturating_sub(1)].span;
        Err(Some(Fault::new(ErrorCode::Syntax, last, format!("expected {wanted} after this"))))
    }

    fn end_of_statement(&self) -> Parsed<()> {
        if self.at_boundary() {
            Ok(())
        } else {
            Err(self.expected("an operator or the next definition"))
        }
    }
}
