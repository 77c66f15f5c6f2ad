//! Checks the arguments of calls, assertions and attributes.

use super::Resolver;
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::front::syntax::ast::{Argument, Atom, Expression, Literal, Name, Value};
use std::ops::RangeInclusive;

/// A name, and the parentheses after it if they are its arguments.
#[derive(Clone, Copy)]
pub(super) struct Call<'a> {
    pub name: &'a Name,
    pub negated: bool,
    pub arguments: &'a [Argument],
    pub span: Span,
}

/// What a function accepts.
pub(super) struct Signature<'a> {
    /// A call to show in errors.
    pub usage: &'a str,
    pub operands: RangeInclusive<usize>,
    pub options: &'a [&'a str],
}

/// Arguments that fit their [`Signature`].
pub(super) struct Arguments<'a> {
    pub operands: Vec<&'a Expression>,
    options: Vec<(&'a str, &'a Expression)>,
}

impl<'a> Arguments<'a> {
    pub fn option(&self, label: &str) -> Option<&'a Expression> {
        self.options.iter().find(|(given, _)| *given == label).map(|&(_, value)| value)
    }
}

impl Signature<'_> {
    pub fn accept<'a>(&self, call: Call<'a>) -> Result<Arguments<'a>, Fault> {
        let name = &call.name.text;
        let refuse = |span, message: String| {
            let help = format!("it is written `{}`", self.usage);
            Err(Fault::new(ErrorCode::Syntax, span, message).help(help))
        };
        let mut sorted = Arguments { operands: Vec::new(), options: Vec::new() };
        for argument in call.arguments {
            match &argument.label {
                None => sorted.operands.push(&argument.value),
                Some(label) if !self.options.contains(&&label.text[..]) => {
                    return refuse(label.span, format!("`{name}` has no option `{}`", label.text));
                }
                Some(label) if sorted.option(&label.text).is_some() => {
                    return refuse(label.span, format!("`{}` is given twice", label.text));
                }
                Some(label) => sorted.options.push((&label.text, &argument.value)),
            }
        }
        let given = sorted.operands.len();
        if !self.operands.contains(&given) {
            let wanted = match (*self.operands.start(), *self.operands.end()) {
                (0, 0) if !self.options.is_empty() => "only named options".to_owned(),
                (1, 1) => "1 argument".to_owned(),
                (least, most) if least == most => format!("{least} arguments"),
                (least, most) => format!("{least} or {most} arguments"),
            };
            let message = format!("`{name}` takes {wanted}, but has {given}");
            if given > 1 && self.usage.ends_with("(rule)") | self.usage.ends_with("(e)") {
                let help = format!(
                    r#"a rewrite is `"a":"b"`, and several are joined by `|`: `{name}("a":"b" | "c":"d")`"#
                );
                return Err(Fault::new(ErrorCode::Syntax, call.span, message).help(help));
            }
            return refuse(call.span, message);
        }
        Ok(sorted)
    }
}

/// The error for an argument that is not `wanted`.
pub(super) fn expected(wanted: &str, found: &Expression) -> Fault {
    Fault::new(ErrorCode::Syntax, found.span, format!("expected {wanted}"))
}

impl Resolver<'_> {
    pub(super) fn literal_argument<'a>(
        &mut self,
        argument: &'a Expression,
        wanted: &str,
    ) -> Option<&'a Literal> {
        match argument.atom() {
            Some(Atom::Read(literal)) => Some(literal),
            _ => self.fail(expected(&format!("{wanted}, as one literal in quotes"), argument)),
        }
    }

    pub(super) fn string<'a>(&mut self, literal: &'a Literal, wanted: &str) -> Option<&'a str> {
        match &literal.value {
            Value::Str(text) => Some(text),
            _ => {
                let message = format!("expected {wanted}, as a string in double quotes");
                self.fail(Fault::new(ErrorCode::Syntax, literal.span, message))
            }
        }
    }

    pub(super) fn string_argument<'a>(
        &mut self,
        argument: &'a Expression,
        wanted: &str,
    ) -> Option<&'a str> {
        let literal = self.literal_argument(argument, wanted)?;
        self.string(literal, wanted)
    }
}
