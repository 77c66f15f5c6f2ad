//! Definitions and assertions.

use super::Resolver;
use super::arguments::{Call, Signature};
use super::scope::{Meaning, Scope};
use crate::diagnostic::spelling::closest;
use crate::diagnostic::{ErrorCode, Fault};
use crate::front::syntax::ast::{Expression, Statement};
use crate::program::{Assertion, Claim};
use std::rc::Rc;

const CLAIMS: [(&str, &str); 6] = [
    ("maps", r#"assert maps(f, "in", "out");"#),
    ("accepts", "assert accepts(f, L);"),
    ("rejects", "assert rejects(f, L);"),
    ("reads", "assert reads(f, L);"),
    ("writes", "assert writes(f, L);"),
    ("equal", "assert equal(f, g);"),
];

impl Resolver<'_> {
    pub(super) fn statement(&mut self, statement: &Statement, scope: &mut Scope) {
        match statement {
            Statement::Let { name, parameters, body } => {
                let meaning = body.as_ref().and_then(|body| match parameters[..] {
                    [] => self.expression(body, scope).map(Meaning::Value),
                    _ => self
                        .template(name, parameters, body, scope)
                        .map(Rc::new)
                        .map(Meaning::Function),
                });
                let id = self.define(name, meaning.unwrap_or(Meaning::Broken));
                scope.names.insert(name.text.clone(), id);
            }
            Statement::Rule { name, body } => self.define_rule(name, body.as_ref(), scope),
            Statement::Use(path) => {
                scope.incomplete |=
                    path.as_ref().and_then(|path| self.use_module(path, scope)).is_none();
            }
            Statement::Assert { claim, arguments, span } => {
                let call = Call { name: claim, negated: false, arguments, span: *span };
                let assertion = self.assertion(call, scope);
                self.program.assertions.extend(assertion);
            }
        }
    }

    fn assertion(&mut self, call: Call, scope: &mut Scope) -> Option<Assertion> {
        let name = &call.name.text[..];
        let Some((_, usage)) = CLAIMS.into_iter().find(|&(claim, _)| claim == name) else {
            let names = CLAIMS.map(|(claim, _)| claim);
            let help = match closest(name, names.into_iter()) {
                Some(meant) => format!("did you mean `{meant}`?"),
                None => format!("the assertions are `{}`", names.join("`, `")),
            };
            let message = format!("there is no assertion `{name}`");
            return self.fail(Fault::new(ErrorCode::Undefined, call.name.span, message).help(help));
        };
        let arity = if name == "maps" { 3 } else { 2 };
        let signature = Signature { usage, operands: arity..=arity, options: &[] };
        let operands = self.check(signature.accept(call))?.operands;
        let subject = self.expression(operands[0], scope);
        let claim = if name == "maps" {
            let mut text = |operand: &Expression, wanted| {
                let literal = self.literal_argument(operand, wanted)?;
                self.symbols(literal)
            };
            let (input, output) = (text(operands[1], "the input"), text(operands[2], "the output"));
            Claim::Maps { input: input?, output: output? }
        } else {
            let other = self.expression(operands[1], scope)?;
            match name {
                "accepts" => Claim::Accepts(other),
                "rejects" => Claim::Rejects(other),
                "reads" => Claim::Reads(other),
                "writes" => Claim::Writes(other),
                _ => Claim::Equal(other),
            }
        };
        Some(Assertion { subject: subject?, claim, span: call.span })
    }
}
