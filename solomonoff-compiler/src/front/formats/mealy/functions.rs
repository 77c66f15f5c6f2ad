//! SolomonoffLib's built-in functions.

use super::lexer::Kind;
use super::{Parsed, Translator, unsupported};

use crate::diagnostic::source::Span;
use crate::diagnostic::spelling::closest;
use crate::diagnostic::{ErrorCode, Fault};
use crate::program::{Expr, Function, NodeId, Table};
use crate::program::{Lesson, Sample, Samples};
use std::sync::Arc;

/// Each function and how it is called.
const FUNCTIONS: [(&str, &str); 12] = [
    ("compose", "![f]![g]"),
    ("subtract", "![f]![language]"),
    ("subtractNondet", "![f]![language]"),
    ("inverse", "![f]"),
    ("identity", "![f]"),
    ("clearOutput", "![f]"),
    ("dropEpsilon", "![f]"),
    ("compress", "![f]"),
    ("dict", "!('a':'b', 'c':'d')"),
    ("stringFile", "!('path':'f.tsv')"),
    ("ostia", "!('a':'b', 'c':[])"),
    ("ostiaWithDomain", "![domain]!('a':'b', 'c':[])"),
];

pub(super) enum Argument {
    /// `![e]`
    Expression(NodeId),
    /// `!('a':'b', …)`
    Pairs(Vec<Sample>),
}

impl Argument {
    pub fn expression(&self) -> Option<NodeId> {
        if let Argument::Expression(node) = self { Some(*node) } else { None }
    }
}

impl Translator<'_> {
    pub(super) fn at_argument(&self) -> bool {
        matches!(self.kind(0), Kind::Mark("![" | "!(" | "&["))
    }

    pub(super) fn call(&mut self, name: &str, start: Span) -> Parsed<NodeId> {
        use Argument::{Expression, Pairs};
        let Some((_, usage)) = FUNCTIONS.into_iter().find(|&(known, _)| known == name) else {
            return Err(unknown_function(name, start));
        };
        let arguments = self.arguments()?;
        let span = self.since(start);
        let expr = match (name, &arguments[..]) {
            ("compose", [_, _, ..])
                if let Some(stages) = arguments.iter().map(Argument::expression).collect() =>
            {
                Expr::Compose(stages)
            }
            ("subtract" | "subtractNondet", &[Expression(body), Expression(language)]) => {
                Expr::Filter { body, language, keep: false }
            }
            ("inverse", &[Expression(body)]) => Expr::Call(Function::Inverse, body),
            ("identity", &[Expression(body)]) => Expr::Call(Function::Copy, body),
            ("clearOutput", &[Expression(body)]) => Expr::Call(Function::Delete, body),
            ("dropEpsilon", &[Expression(body)]) => Expr::Filter {
                body,
                language: self.program.add(Expr::Text(Vec::new()), span),
                keep: false,
            },
            ("compress", &[Expression(body)]) => return Ok(body),
            ("dict", [Pairs(pairs)]) => Expr::Table(table(pairs)),
            ("stringFile", [Pairs(options)]) => return self.string_file(options, span),
            ("ostia", [Pairs(pairs)]) => self.lesson(pairs, None)?,
            ("ostiaWithDomain", [Expression(domain), Pairs(pairs)]) => {
                self.lesson(pairs, Some(*domain))?
            }
            _ => {
                let fault = Fault::new(
                    ErrorCode::Syntax,
                    span,
                    format!("`{name}` has the wrong arguments"),
                );
                return Err(Some(fault.help(format!("it is written `{name}{usage}`"))));
            }
        };
        Ok(self.program.add(expr, span))
    }

    fn lesson(&mut self, pairs: &[Sample], domain: Option<NodeId>) -> Parsed<Expr> {
        let samples = Samples::new(pairs.to_vec(), false).map_err(|faults| self.report(faults))?;
        Ok(Expr::Learn(Lesson::new(Arc::new(samples), domain)))
    }

    pub(super) fn arguments(&mut self) -> Parsed<Vec<Argument>> {
        let mut arguments = Vec::new();
        loop {
            arguments.push(if self.eat("![") || self.eat("&[") {
                Argument::Expression(self.bracketed(Self::union, "]")?)
            } else if self.eat("!(") {
                Argument::Pairs(self.pairs()?)
            } else {
                return Ok(arguments);
            });
        }
    }

    fn pairs(&mut self) -> Parsed<Vec<Sample>> {
        let mut pairs = Vec::new();
        while !self.eat(")") {
            let Kind::Text(input) = self.kind(0).clone() else {
                return Err(self.expected("text in quotes"));
            };
            let start = self.advance();
            let mut output = Some(Vec::new());
            if self.eat(":") {
                match self.kind(0) {
                    // A NUL stands for the next symbol read, and this output follows the last.
                    Kind::Text(text) => {
                        output = Some(text.iter().copied().filter(|&symbol| symbol != 0).collect())
                    }
                    Kind::Name(name) if name == "ε" => {}
                    Kind::Name(name) if name == "#" || name == "∅" => output = None,
                    Kind::Set(ranges) if ranges.is_empty() => output = None,
                    _ => return Err(self.expected("text in quotes, or `[]`")),
                }
                self.advance();
            }
            pairs.push(Sample { input, output, span: self.since(start) });
            if !self.eat(",") && !self.sees(0, ")") {
                return Err(self.expected("`,` or `)`"));
            }
        }
        Ok(pairs)
    }
}

fn table(pairs: &[Sample]) -> Table {
    let mut table = Table::default();
    for Sample { input, output, span } in pairs {
        let Some(output) = output else { continue };
        table.symbols().extend(input);
        let value_at = table.symbols().len();
        table.symbols().extend(output);
        table.end_row(value_at, 0, *span);
    }
    table
}

fn unknown_function(name: &str, span: Span) -> Option<Fault> {
    let (kind, help) = match name {
        "longerMatchesHigherWeights" | "reweight" => {
            ("function", "write the weights out, or use `replace` or `first` in a `.solo` grammar")
        }
        "importATT" | "parseATT" => ("function", "use `att(\"f.att\")` in a `.solo` grammar"),
        "import" => ("binary format of", "use the source that the file was compiled from"),
        "randomDFA" => ("function", "a grammar must mean the same in every build"),
        _ if ["ostia", "rpni", "activeLearning"].iter().any(|family| name.starts_with(family)) => {
            ("learner", "the learners are `ostia` and `ostiaWithDomain`")
        }
        _ => {
            let fault =
                Fault::new(ErrorCode::Undefined, span, format!("there is no function `{name}`"));
            return Some(match closest(name, FUNCTIONS.iter().map(|(known, _)| *known)) {
                Some(meant) => fault.help(format!("did you mean `{meant}`?")),
                None => fault,
            });
        }
    };
    unsupported(span, &format!("the {kind} `{name}`"), help)
}
