//! Outputs that are missing, or are not what they look like.

use super::Linter;
use crate::diagnostic::quote::plain;
use crate::program::{Expr, Function, Native, NodeId, Output, Pattern};

impl Linter<'_> {
    fn has_output(&self, id: NodeId) -> bool {
        self.program.node(id).output > Output::None
    }

    /// `"grey" | "gray":"GREY"`. Within a match, dropping a character is ordinary, so there only
    /// a whole word counts.
    pub(super) fn missing_parentheses(&mut self, union: NodeId, is_whole_match: bool) {
        let Expr::Union(items) = self.expr(union) else { return };
        for &[bare, next] in items.array_windows() {
            let is_word =
                |text: &[u32]| text.len() > 2 && plain(text).chars().all(char::is_alphabetic);
            if !self.has_output(bare)
                && (is_whole_match || matches!(self.expr(bare), Expr::Text(text) if is_word(text)))
                && self.is_plain_match(bare)
                && self.ends_in_output(next)
            {
                let (own, whole) = (self.span(bare), self.span(union));
                let is_here =
                    own.file == whole.file && (whole.start..whole.end).contains(&own.start);
                self.warn(
                    if is_here { own } else { whole },
                    "an alternative with no output deletes what it matches: `:` binds tighter than `|`",
                    r#"use parentheses, as in `("a" | "b"):"x"`, or say `delete(…)` if that is meant"#,
                );
            }
        }
    }

    /// Whether this reads something, and has no weight, which would show that it stands alone.
    fn is_plain_match(&self, id: NodeId) -> bool {
        let reads = |id: &NodeId| match self.expr(*id) {
            Expr::Text(text) => !text.is_empty(),
            expr => !matches!(expr, Expr::Look { .. } | Expr::Weight(_)),
        };
        match self.expr(id) {
            Expr::Sequence(items) => {
                items.iter().any(reads)
                    && !items.iter().any(|&item| matches!(self.expr(item), Expr::Weight(_)))
            }
            _ => reads(&id),
        }
    }

    /// Whether this has one output, at its end, and that is not empty.
    fn ends_in_output(&self, id: NodeId) -> bool {
        match self.expr(id) {
            Expr::Write(text) => !text.is_empty(),
            Expr::Sequence(items) => {
                let mut rest = items.iter().skip_while(|&&item| !self.has_output(item));
                rest.next().is_some_and(|&item| self.ends_in_output(item))
                    && rest.all(|&item| matches!(self.expr(item), Expr::Weight(_)))
            }
            _ => false,
        }
    }

    /// `upper("abc")`
    pub(super) fn case_of_nothing(&mut self, id: NodeId, body: NodeId) {
        if !self.has_output(body) {
            let message = "this changes the case of an output, but its operand only reads";
            let help = "to write what is read, put `copy` inside, as in `upper(copy(e))`";
            self.warn(self.span(id), message, help);
        }
    }

    /// `nfc(.*)`.
    pub(super) fn unicode_of_nothing(&mut self, id: NodeId, links: &[NodeId]) {
        if let [body, last] = *links
            && let Expr::Native(native @ Native::Unicode(_)) = self.expr(last)
            && !self.has_output(body)
        {
            let message =
                format!("{} changes an output, but its operand only reads", native.name());
            let help = "to write what is read, put `copy` inside, as in `nfc(copy(.*))`";
            self.warn(self.span(id), message, help);
        }
    }

    /// `regex("(a)"):"$1"`. Only a group that the pattern has counts, so a price is left alone.
    pub(super) fn reference_in_output(&mut self, items: &[NodeId]) {
        let (mut pattern, mut waiting) = (None, items.iter().rev().copied().collect::<Vec<_>>());
        if self.program.patterns.is_empty() {
            return;
        }
        while let Some(id) = waiting.pop().filter(|_| self.fuel > 0) {
            self.fuel -= 1;
            match self.expr(id) {
                _ if self.program.pattern(id).is_some() => pattern = self.program.pattern(id),
                Expr::Sequence(items) => waiting.extend(items.iter().rev()),
                Expr::Union(items) if !self.has_output(id) => waiting.extend(items.iter().rev()),
                Expr::Call(Function::IgnoreCase | Function::First, body) => waiting.push(*body),
                Expr::Write(text) => {
                    let Some(template) = pattern.and_then(|it| as_template(&plain(text), it))
                    else {
                        continue;
                    };
                    let help = format!("a template writes a group: `… => {template:?}`");
                    self.warn(
                        self.span(id),
                        "this is written as it stands, with no group put in",
                        help,
                    );
                }
                _ => {}
            }
        }
    }
}

/// The output as a template, if it refers to a group in the way of another tool.
fn as_template(mut output: &str, pattern: &Pattern) -> Option<String> {
    let (mut template, mut refers) = (String::new(), false);
    while let Some(next) = output.chars().next() {
        if let Some((group, rest)) = reference(output).filter(|(name, _)| has(pattern, name)) {
            template += &format!("{{{group}}}");
            (output, refers) = (rest, true);
        } else {
            template.extend(std::iter::repeat_n(next, if "{}".contains(next) { 2 } else { 1 }));
            output = &output[next.len_utf8()..];
        }
    }
    refers.then_some(template)
}

/// The group that a text starts by naming, and the text after that.
fn reference(text: &str) -> Option<(&str, &str)> {
    for (open, close) in [("${", '}'), ("$<", '>'), ("\\g<", '>'), ("{", '}')] {
        if let Some(inside) = text.strip_prefix(open) {
            return inside.split_once(close);
        }
    }
    if let Some(rest) = text.strip_prefix("$&") {
        return Some(("0", rest));
    }
    let name = text.strip_prefix(['$', '\\'])?;
    let is_number = name.starts_with(|c: char| c.is_ascii_digit());
    let ends =
        |c: char| if is_number { !c.is_ascii_digit() } else { !c.is_alphanumeric() && c != '_' };
    let (name, rest) = name.split_at(name.find(ends).unwrap_or(name.len()));
    // `$0.50` is money, and `\0` a NUL in most notations.
    let is_other = name == "0" && (rest.starts_with(['.', ',']) || text.starts_with('\\'));
    (!is_other).then_some((name, rest))
}

fn has(pattern: &Pattern, name: &str) -> bool {
    match name.parse::<usize>() {
        Ok(number) => number <= pattern.groups.len() && number.to_string() == name,
        Err(_) => pattern.groups.iter().flatten().any(|group| group == name),
    }
}
