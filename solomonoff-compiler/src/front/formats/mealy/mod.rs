//! SolomonoffLib's `.mealy` files, translated to nodes as they are parsed.

mod expression;
mod functions;
mod groups;
mod lexer;
mod pipeline;
mod statement;
mod string_file;

use crate::diagnostic::limits;
use crate::diagnostic::source::{FileId, Sources, Span};
use crate::diagnostic::spelling::closest;
use crate::diagnostic::{ErrorCode, Fault};
use crate::front::formats::files::text_of;
use crate::ordered::OrderedMap;
use crate::program::{Assertion, Claim, Expr, NodeId, Program};
use groups::Groups;
use lexer::{Kind, Token};
use std::path::Path;

/// What a file defines.
#[derive(Debug, Default)]
pub(crate) struct Definitions {
    /// A pipeline's name starts with `@`. A definition with an error is `None`.
    nodes: OrderedMap<String, Option<NodeId>>,
    groups: Groups,
}

/// `Err(None)` follows from an error that has been reported.
type Parsed<T> = Result<T, Option<Fault>>;

/// Adds the file's definitions and claims to `program`. Its paths are relative to `folder`.
pub(crate) fn read(
    file: FileId,
    folder: &Path,
    sources: &mut Sources,
    program: &mut Program,
) -> (Definitions, Vec<Fault>) {
    let mut faults = Vec::new();
    let tokens = lexer::tokenize(text_of(sources, file), file, &mut faults);
    let definitions = Definitions::default();
    let mut translator =
        Translator { tokens, at: 0, nesting: 0, folder, sources, program, definitions, faults };
    translator.statements();
    let Translator { mut definitions, program, faults, .. } = translator;
    if let Some(&last) = definitions.nodes.values().flatten().max() {
        definitions.groups.finish(program, last);
    }
    (definitions, faults)
}

impl Definitions {
    /// The definition `name`, or else the pipeline `@name`. Whether it has to be a function is
    /// now up to what uses it, so its own claim to be one is withdrawn.
    pub fn select(&self, name: &str, span: Span, program: &mut Program) -> Parsed<NodeId> {
        let pipeline = format!("@{name}");
        let node = self.get(
            if self.nodes.contains_key(&pipeline) && !self.nodes.contains_key(name) {
                &pipeline
            } else {
                name
            },
            span,
        )?;
        program
            .assertions
            .retain(|claim| claim.subject != node || !matches!(claim.claim, Claim::Functional));
        Ok(self.groups.closed(node, span, program))
    }

    fn get(&self, name: &str, span: Span) -> Parsed<NodeId> {
        if let Some(&known) = self.nodes.get(name) {
            return known.ok_or(None);
        }
        let names = || self.nodes.keys().map(String::as_str);
        let help = match closest(name, names()) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None if name.contains(['.', '#']) => {
                "`.` and `#` can be part of a name, so put spaces round them".into()
            }
            None if self.nodes.is_empty() => format!("define it first, as in `{name} = 'a':'b'`"),
            None => format!(
                "the definitions include `{}`",
                names().take(8).collect::<Vec<_>>().join("`, `")
            ),
        };
        Err(Some(
            Fault::new(ErrorCode::Undefined, span, format!("`{name}` is not defined")).help(help),
        ))
    }
}

struct Translator<'a> {
    tokens: Vec<Token>,
    at: usize,
    /// Brackets open at this place.
    nesting: usize,
    folder: &'a Path,
    sources: &'a mut Sources,
    program: &'a mut Program,
    definitions: Definitions,
    faults: Vec<Fault>,
}

impl Translator<'_> {
    fn kind(&self, ahead: usize) -> &Kind {
        self.tokens.get(self.at + ahead).map_or(&Kind::End, |token| &token.kind)
    }

    fn span(&self) -> Span {
        self.tokens[self.at].span
    }

    /// From `start` to the token last taken.
    fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.at.saturating_sub(1)].span)
    }

    fn advance(&mut self) -> Span {
        let span = self.span();
        self.at = (self.at + 1).min(self.tokens.len() - 1);
        span
    }

    fn sees(&self, ahead: usize, mark: &str) -> bool {
        matches!(self.kind(ahead), Kind::Mark(seen) if *seen == mark)
    }

    fn eat(&mut self, mark: &str) -> bool {
        let seen = self.sees(0, mark);
        self.at += usize::from(seen);
        seen
    }

    fn expect(&mut self, mark: &str) -> Parsed<()> {
        if self.eat(mark) { Ok(()) } else { Err(self.expected(&format!("`{mark}`"))) }
    }

    fn name(&mut self) -> Parsed<(String, Span)> {
        match self.kind(0) {
            Kind::Name(name) => Ok((name.clone(), self.advance())),
            _ => Err(self.expected("a name")),
        }
    }

    fn expected(&self, wanted: &str) -> Option<Fault> {
        let found = match (self.kind(0), self.sources.text(self.span())) {
            (Kind::Invalid, _) => return None,
            (Kind::End, _) => "the end of the file".to_owned(),
            (_, written) if written.len() > 40 => "a long literal or name".to_owned(),
            (_, written) => format!("`{written}`"),
        };
        Some(Fault::new(
            ErrorCode::Syntax,
            self.span(),
            format!("expected {wanted}, found {found}"),
        ))
    }

    /// What `inside` parses between a bracket just taken and `closer`.
    fn bracketed(
        &mut self,
        inside: fn(&mut Self) -> Parsed<NodeId>,
        closer: &str,
    ) -> Parsed<NodeId> {
        self.nesting += 1;
        if self.nesting > limits::NESTING {
            let message = format!("brackets nest more than {} deep", limits::NESTING);
            let fault = Fault::new(ErrorCode::Limit, self.span(), message);
            return Err(Some(fault.help("give the inner parts definitions of their own")));
        }
        let node = inside(self)?;
        self.nesting -= 1;
        self.expect(closer).map(|()| node)
    }

    /// The node for operands that began at `start`, or the operand if there is only one.
    fn join(
        &mut self,
        operands: Vec<NodeId>,
        expr: fn(Vec<NodeId>) -> Expr,
        start: Span,
    ) -> NodeId {
        match operands[..] {
            [only] => only,
            _ => self.program.add(expr(operands), self.since(start)),
        }
    }

    fn claim(&mut self, subject: NodeId, claim: Claim, span: Span) {
        self.program.assertions.push(Assertion { subject, claim, span });
    }

    /// Keeps all but one of several errors, which fails the statement.
    fn report(&mut self, mut faults: Vec<Fault>) -> Option<Fault> {
        let last = faults.pop();
        self.faults.append(&mut faults);
        last
    }
}

fn unsupported(span: Span, feature: &str, help: &str) -> Option<Fault> {
    Some(Fault::new(ErrorCode::Unsupported, span, format!("{feature} is not supported")).help(help))
}
