//! SolomonoffLib's built-in functions.

use super::lexer::Kind;
use super::{Parsed, Translator, unsupported};
use crate::automaton::Symbol;
use crate::diagnostic::{ErrorCode, Fault};
use crate::learn::{self, Samples};
use crate::program::{Expr, Function, NodeId};
use crate::source::Span;
use crate::spelling::closest;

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
    Pairs(Vec<Pair>),
}

pub(super) struct Pair {
    pub input: Vec<Symbol>,
    /// `None` for an input that is not accepted.
    pub output: Option<Vec<Symbol>>,
    pub span: Span,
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
        let operand =
            |argument: &Argument| if let Expression(node) = argument { Some(*node) } else { None };
        let expr = match (name, &arguments[..]) {
            ("compose", [_, _, ..])
                if let Some(stages) = arguments.iter().map(operand).collect() =>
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
            ("dict", [Pairs(pairs)]) => Expr::Table(samples(pairs).pairs),
            ("stringFile", [Pairs(options)]) => return self.string_file(options, span),
            ("ostia", [Pairs(pairs)]) => {
                let machine = learn::ostia(&samples(pairs), None, &self.program.settings, span);
                return Ok(machine
                    .map_err(|faults| self.report(faults))?
                    .add_to(self.program, span));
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

    fn pairs(&mut self) -> Parsed<Vec<Pair>> {
        let mut pairs = Vec::new();
        while !self.eat(")") {
            let Kind::Text(input) = self.kind(0).clone() else {
                return Err(self.expected("text in quotes"));
            };
            let start = self.advance();
            let mut output = Some(Vec::new());
            if self.eat(":") {
                match self.kind(0) {
                    Kind::Text(text) => output = Some(text.clone()),
                    Kind::Name(name) if name == "ε" => {}
                    Kind::Name(name) if name == "#" || name == "∅" => output = None,
                    Kind::Set(ranges) if ranges.is_empty() => output = None,
                    _ => return Err(self.expected("text in quotes, or `[]`")),
                }
                self.advance();
            }
            pairs.push(Pair { input, output, span: self.since(start) });
            if !self.eat(",") && !self.sees(0, ")") {
                return Err(self.expected("`,` or `)`"));
            }
        }
        Ok(pairs)
    }
}

fn samples(pairs: &[Pair]) -> Samples {
    let mut samples = Samples::default();
    for Pair { input, output, span } in pairs {
        let Some(output) = output else {
            samples.rejected.push((input.clone(), *span));
            continue;
        };
        let symbols = samples.pairs.symbols();
        symbols.extend(input);
        let value_at = symbols.len();
        // A NUL stands for the next symbol read, and a value comes after the last one.
        symbols.extend(output.iter().filter(|&&symbol| symbol != 0));
        samples.pairs.end_row(value_at, 0, *span);
    }
    samples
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
