//! Attributes to [`Settings`](crate::program::Settings).
//!
//! The main grammar decides the alphabet, layout, streaming and tapes. A file that it brings in
//! can only raise the limit and silence its own warnings, unless the grammar is nothing but an
//! `include` of that file.

use super::Resolver;
use super::arguments::{Arguments, Call, Signature, expected};
use super::scope::Scope;
use crate::diagnostic::limits;
use crate::diagnostic::source::FileId;
use crate::diagnostic::spelling::closest;
use crate::diagnostic::{ErrorCode, Fault};
use crate::front::syntax::ast::{Attribute, Expression};
use crate::program::TapeOrder;

/// Name, usage, number of operands, options.
const ATTRIBUTES: [(&str, &str, usize, &[&str]); 6] = [
    ("bytes", "#![bytes]", 0, &[]),
    ("optimize", "#![optimize(size)]", 1, &[]),
    ("streaming", "#![streaming]", 0, &[]),
    ("limit", "#![limit(states = 5_000_000)]", 0, &["states"]),
    ("tapes", "#![tapes(input = (letter tone)*, output = letter*)]", 0, &["input", "output"]),
    ("allow", "#![allow(unused)]", 1, &[]),
];

impl Resolver<'_> {
    /// Applies a file's attributes. The arguments of `#![tapes]` are returned instead, since they
    /// name definitions further down.
    pub(super) fn attributes<'a>(
        &mut self,
        attributes: &'a [Attribute],
        is_main: bool,
    ) -> Option<Arguments<'a>> {
        let mut tapes = None;
        let mut seen = Vec::new();
        for attribute in attributes {
            let Some(arguments) = self.check(accept(attribute, &mut seen)) else { continue };
            if attribute.name.text == "tapes" {
                tapes = Some(arguments).filter(|_| is_main);
            } else {
                let outcome = self.apply(attribute, &arguments, is_main);
                self.check(outcome);
            }
        }
        tapes
    }

    fn apply(
        &mut self,
        attribute: &Attribute,
        arguments: &Arguments,
        is_main: bool,
    ) -> Result<(), Fault> {
        let settings = &mut self.program.settings;
        match (&attribute.name.text[..], &arguments.operands[..]) {
            ("bytes", _) if is_main => settings.bytes = true,
            ("bytes", _) if !settings.bytes => {
                let message = "this file is over bytes, but the grammar that uses it is over text";
                let fault = Fault::new(ErrorCode::Syntax, attribute.span, message);
                return Err(fault.help("start that grammar with `#![bytes]` too"));
            }
            ("streaming", _) if is_main => settings.streaming = Some(attribute.span),
            ("optimize", [goal]) => match goal.word() {
                Some("speed") => {}
                Some("size") => settings.optimize_size |= is_main,
                _ => return Err(expected("`speed` or `size`", goal)),
            },
            ("allow", [lint]) if lint.word() != Some("unused") => {
                return Err(expected("`unused`", lint));
            }
            ("allow", _) => {
                settings.allow_unused |= is_main;
                self.modules.allow_unused(attribute.span.file);
            }
            _ => {
                if let Some(states) = arguments.option("states") {
                    let floor = if attribute.span.file == FileId::default() {
                        0
                    } else {
                        settings.state_limit
                    };
                    settings.state_limit = state_limit(states)?.max(floor);
                }
            }
        }
        Ok(())
    }

    pub(super) fn tapes(&mut self, arguments: &Arguments, scope: &mut Scope) {
        let [input, output] = ["input", "output"].map(|side| {
            let written = arguments.option(side)?;
            scope.classes = Some(Vec::new());
            let order = self.expression(written, scope);
            let (classes, order) = (scope.classes.take()?, order?);
            if classes.is_empty() {
                let fault = Fault::new(ErrorCode::Tapes, written.span, "this names no class");
                return self
                    .fail(fault.help("each tape is a `let`, as in `let tone = '1'..='4';`"));
            }
            Some(TapeOrder { order, classes })
        });
        self.program.settings.input_tapes = input;
        self.program.settings.output_tapes = output;
    }
}

/// The attribute's arguments, if it exists, is not among those `seen` and has the right shape.
fn accept<'a>(attribute: &'a Attribute, seen: &mut Vec<&'a str>) -> Result<Arguments<'a>, Fault> {
    let Attribute { name, arguments, span } = attribute;
    let text = &name.text[..];
    let Some((_, usage, operands, options)) = ATTRIBUTES.into_iter().find(|row| row.0 == text)
    else {
        let names = ATTRIBUTES.map(|row| row.0);
        let help = match closest(text, names.into_iter()) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => format!("the attributes are `{}`", names.join("`, `")),
        };
        let message = format!("there is no attribute `{text}`");
        return Err(Fault::new(ErrorCode::Syntax, name.span, message).help(help));
    };
    if seen.contains(&text) {
        return Err(Fault::new(ErrorCode::Syntax, *span, format!("`{text}` is given twice")));
    }
    seen.push(text);
    if arguments.is_empty() && !options.is_empty() {
        let fault = Fault::new(ErrorCode::Syntax, *span, format!("`{text}` needs an option"));
        return Err(fault.help(format!("it is written `{usage}`")));
    }
    let signature = Signature { usage, operands: operands..=operands, options };
    signature.accept(Call { name, negated: false, arguments, span: *span })
}

fn state_limit(states: &Expression) -> Result<u64, Fault> {
    match states.integer().and_then(|count| u64::try_from(count).ok()) {
        Some(count @ 1..=limits::MOST_STATES) => Ok(count),
        Some(1..) => {
            let message =
                format!("the limit can be raised to {} states at most", limits::MOST_STATES);
            Err(Fault::new(ErrorCode::Limit, states.span, message))
        }
        _ => Err(expected("a positive number of states", states)),
    }
}
