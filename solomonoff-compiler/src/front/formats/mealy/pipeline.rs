//! Pipelines. SolomonoffLib runs their stages in turn; here they are composed into one.

use super::expression::GROUP_HELP;
use super::{Parsed, Translator, unsupported};
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::program::{Claim, Expr, Function, NodeId};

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
        if self.sees(0, "{") {
            return Err(unsupported(start, "a pipeline over submatch groups", GROUP_HELP));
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
            "extractGroup" => {
                return Err(unsupported(
                    span,
                    &format!("{feature}, for submatch groups,"),
                    GROUP_HELP,
                ));
            }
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
        let any = self.program.add(Expr::Set { ranges: Vec::new(), negated: true }, span);
        let text = self.program.add(Expr::Repeat { body: any, min: 0, max: None }, span);
        let copy = self.program.add(Expr::Call(Function::Copy, text), span);
        Ok(self.program.add(Expr::Call(case, copy), span))
    }
}
