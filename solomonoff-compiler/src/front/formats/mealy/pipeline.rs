//! Pipelines. SolomonoffLib runs their stages in turn; here they are composed into one.

use super::{Parsed, Translator, unsupported};
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::program::{Claim, Expr, Function, NodeId, Symbol, Table};

impl Translator<'_> {
    pub(super) fn pipeline(&mut self) -> Parsed<NodeId> {
        let start = self.span();
        let mut so_far = self.stages()?;
        while self.eat("||") {
            let body = self.stages()?;
            let span = self.since(start);
            let fallback =
                self.program.add(Expr::Filter { body, language: so_far, keep: false }, span);
            so_far = self.program.add(Expr::Union(vec![so_far, fallback]), span);
        }
        Ok(so_far)
    }

    fn stages(&mut self) -> Parsed<NodeId> {
        let start = self.span();
        let mut stages = vec![self.stage()?];
        while self.eat(";") {
            stages.push(self.stage()?);
        }
        Ok(self.join(stages, Expr::Compose, start))
    }

    fn stage(&mut self) -> Parsed<NodeId> {
        let start = self.span();
        self.within_statement("a stage")?;
        if self.eat("{") {
            return self.bracketed(Self::handlers, "}");
        }
        if self.eat("@(") {
            return self.bracketed(Self::pipeline, ")");
        }
        if self.eat("@") {
            let (name, _) = self.name()?;
            return match self.at_argument() {
                true => self.external_stage(&name, self.since(start)),
                false => self.definitions.get(&format!("@{name}"), self.since(start)),
            };
        }
        if self.eat("runtime") || self.sees(0, "assert") {
            self.expect("assert")?;
            let language = self.union()?;
            return Ok(self.program.add(Expr::Call(Function::Copy, language), self.since(start)));
        }
        let is_function = !self.eat("nonfunc");
        let stage = self.union()?;
        if is_function {
            self.claim(stage, Claim::Functional, self.since(start));
        }
        Ok(stage)
    }

    fn external_stage(&mut self, name: &str, span: Span) -> Parsed<NodeId> {
        let feature = format!("the stage `@{name}`");
        let case = match name {
            "uppercase" => Function::Upper,
            "lowercase" => Function::Lower,
            "extractGroup" => return self.extract_group(span),
            "reverse" | "add" | "import" => {
                return Err(unsupported(
                    span,
                    &feature,
                    "do this step in Rust, between two transducers",
                ));
            }
            _ => {
                return Err(Some(Fault::new(
                    ErrorCode::Undefined,
                    span,
                    format!("{feature} is not defined"),
                )));
            }
        };
        self.arguments()?;
        Ok(self.recase(case, span))
    }

    /// Any text in the other case. SolomonoffLib maps one character to one, so `ß` stays as it is.
    fn recase(&mut self, case: Function, span: Span) -> NodeId {
        let exceptions = simple_case_exceptions(case);
        let mut table = Table::default();
        for &(from, to) in &exceptions {
            table.symbols().extend([from, to]);
            let value_at = table.symbols().len() - 1;
            table.end_row(value_at, 0, span);
        }
        let ranges = exceptions.iter().map(|&(from, _)| (from, from)).collect();
        let mut add = |expr| self.program.add(expr, span);
        let others = add(Expr::Set { ranges, negated: true });
        let copied = add(Expr::Call(Function::Copy, others));
        let alternatives = vec![add(Expr::Call(case, copied)), add(Expr::Table(table))];
        let body = add(Expr::Union(alternatives));
        add(Expr::Repeat { body, min: 0, max: None })
    }
}

/// The characters whose full case mapping has several characters, each with its simple mapping.
fn simple_case_exceptions(case: Function) -> Vec<(Symbol, Symbol)> {
    if case == Function::Lower {
        return vec![('İ'.into(), 'i'.into())];
    }
    let expanding = ('ß'..='\u{fb17}').filter(|character| character.to_uppercase().len() > 1);
    let simple = |from: Symbol| match from {
        // Greek letters with an iota below have capitals of their own.
        0x1F80..=0x1FAF => from | 8,
        0x1FB3 | 0x1FC3 | 0x1FF3 => from + 9,
        _ => from,
    };
    expanding.map(Symbol::from).map(|from| (from, simple(from))).collect()
}
