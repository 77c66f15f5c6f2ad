//! Proves each `assert` for all inputs, or gives a shortest counterexample.

use super::functional::{Effort, prove};
use crate::automaton::algebra::choices;
use crate::automaton::algebra::compose::compose;
use crate::automaton::algebra::filter::filter;
use crate::automaton::construct::Mode;
use crate::automaton::minimise::minimise;
use crate::automaton::trace::{Path, Trace, trace};
use crate::automaton::{Automaton, Blame, COPY, END, Edge, Pass, Store, Symbol};
use crate::diagnostic::quote::{plain, quote};
use crate::diagnostic::source::{Sources, Span};
use crate::diagnostic::{ErrorCode, Fault};
use crate::evaluate::{Evaluator, Operand, Passage};
use crate::program::{Assertion, Claim, Expr, Native, NodeId, Program, assembled};

pub(crate) fn check(
    evaluator: &mut Evaluator<'_>,
    sources: &Sources,
    assertion: &Assertion,
) -> Result<(), Fault> {
    let mut prover = Prover { evaluator, subject: assertion.subject, span: assertion.span };
    let subject = assertion.subject;
    check_decidable(prover.evaluator.program, assertion)?;
    match assertion.claim {
        Claim::Maps { ref input, ref output } => prover.maps(input, output),
        Claim::Accepts(_) if prover.evaluator.is_plainly_total(Operand::new(subject)) => Ok(()),
        Claim::Accepts(language) => prover.none_of(language, subject, false, "is not accepted"),
        Claim::Rejects(language) => prover.none_of(subject, language, true, "is accepted"),
        Claim::Reads(language) => {
            prover.none_of(subject, language, false, "is accepted, but is not in the language")
        }
        Claim::Writes(language) => prover.writes(language),
        Claim::Equal(other) => prover.equal(other),
        Claim::Functional => prover.functional(sources),
    }
}

/// A claim about all outputs needs an automaton that writes them, which a native stage is not.
fn check_decidable(program: &Program, assertion: &Assertion) -> Result<(), Fault> {
    let (claim, sides) = match assertion.claim {
        Claim::Writes(_) => ("writes", vec![assertion.subject]),
        Claim::Equal(other) => ("equal", vec![assertion.subject, other]),
        _ => return Ok(()),
    };
    let mut parts = sides.into_iter().flat_map(|side| program.parts(side));
    // `title` and the normal forms become automata where they can, and say why where they cannot.
    let is_unicode = |part| matches!(program.node(part).expr, Expr::Native(Native::Unicode(_)));
    let Some(native) = parts.find(|&part| program.stands_alone(part) && !is_unicode(part)) else {
        return Ok(());
    };
    let native = program.node(native);
    if matches!(native.expr, Expr::Native(Native::Assemble(link)) if program.may_call(link)) {
        return Err(through_block(claim, assertion.span, native.span));
    }
    let message = format!("`{claim}` cannot be decided through {}", native.expr.name());
    let fault = Fault::new(ErrorCode::Unsupported, assertion.span, message);
    Err(fault.related(native.span, "it is in here").help("check examples with `maps`"))
}

fn through_block(claim: &str, assertion: Span, block: Span) -> Fault {
    let message = format!("`{claim}` cannot be decided through a Rust block");
    Fault::new(ErrorCode::Unsupported, assertion, message)
        .related(block, "it is in here")
        .help("a block runs only when the program does, so check it in a test")
}

struct Prover<'e, 'p> {
    evaluator: &'e mut Evaluator<'p>,
    subject: NodeId,
    span: Span,
}

impl Prover<'_, '_> {
    fn quote(&self, text: &[Symbol]) -> String {
        quote(text, self.evaluator.store.bytes)
    }

    fn fail(&self, input: &[Symbol], finding: &str, outputs: &[Vec<Symbol>]) -> Result<(), Fault> {
        let message = format!("assertion failed: the input {} {finding}", self.quote(input));
        let outputs = outputs.iter().map(|output| plain(output)).collect();
        Err(Fault::new(ErrorCode::Assertion, self.span, message).example(plain(input), outputs))
    }

    /// Up to two outputs or, for none, where it was rejected, in words. A cascade is merged only if
    /// one of its stages gives two outputs.
    fn run(&mut self, node: NodeId, input: &[Symbol]) -> Result<(Vec<Vec<Symbol>>, String), Fault> {
        let stages = self.evaluator.operands(Operand::new(node));
        let Passage { passed, text, stopped } = self.evaluator.pass_through(&stages, input)?;
        let paths = match stopped {
            None => return Ok((vec![text], String::new())),
            Some((_, Trace::Rejected { at, .. })) => {
                let mut place = match at {
                    _ if at == text.len() => String::new(),
                    0 => " at its start".to_owned(),
                    _ => format!(" after {}", self.quote(&text[..at])),
                };
                if !passed.is_empty() {
                    let (number, text) = (passed.len() + 1, self.quote(&text));
                    place = format!(": stage {number} is given {text}, and rejects that{place}");
                }
                return Ok((Vec::new(), place));
            }
            Some((_, trace))
                if stages.len() == 1 || self.evaluator.program.parts(node).len() > 1 =>
            {
                trace.into_paths()
            }
            Some(_) => self.evaluator.paths(node, input)?.into_paths(),
        };
        let bytes = self.evaluator.store.bytes;
        let result = |path: Path| assembled(&path.output, bytes).unwrap_or(path.output);
        Ok((paths.into_iter().map(result).collect(), String::new()))
    }

    /// Whether an error of [`run`](Self::run) is that it has met a Rust block.
    fn is_at_block(&self, fault: &Fault) -> bool {
        self.evaluator.program.blocks.iter().any(|block| block.code == Some(fault.span()))
    }

    /// For a counterexample, which has none to show if they come from a Rust block.
    fn outputs(&mut self, node: NodeId, input: &[Symbol]) -> Result<Vec<Vec<Symbol>>, Fault> {
        match self.run(node, input) {
            Err(fault) if self.is_at_block(&fault) => Ok(Vec::new()),
            other => Ok(other?.0),
        }
    }

    fn describe(&self, outputs: &[Vec<Symbol>]) -> String {
        match outputs {
            [] => "is rejected".to_owned(),
            [only] => format!("gives {}", self.quote(only)),
            [first, second, ..] => {
                format!("gives both {} and {}", self.quote(first), self.quote(second))
            }
        }
    }

    fn maps(&mut self, input: &[Symbol], expected: &[Symbol]) -> Result<(), Fault> {
        let (outputs, rejection) = self.run(self.subject, input).map_err(|fault| {
            if self.is_at_block(&fault) {
                through_block("maps", self.span, fault.span())
            } else {
                fault
            }
        })?;
        if !rejection.is_empty() {
            return self.fail(input, &format!("is rejected{rejection}"), &[]);
        }
        if outputs == [expected] {
            return Ok(());
        }
        self.fail(
            input,
            &format!("{}, where {} is expected", self.describe(&outputs), self.quote(expected)),
            &outputs,
        )
    }

    /// A shortest input of `body` that is in `language`, or that is not.
    fn shortest(
        &mut self,
        body: NodeId,
        language: NodeId,
        inside: bool,
    ) -> Result<Option<Vec<Symbol>>, Fault> {
        let body = self.evaluator.closed(body, Mode { language: true, ..Mode::default() })?;
        let language = self.evaluator.closed_language(language)?;
        let store = &mut self.evaluator.store;
        let found = filter(store, &body, &language, inside, false).blame(self.span)?;
        Ok(found.shortest_input(&store.labels, |_| true))
    }

    fn none_of(
        &mut self,
        body: NodeId,
        language: NodeId,
        inside: bool,
        finding: &str,
    ) -> Result<(), Fault> {
        let Some(input) = self.shortest(body, language, inside)? else { return Ok(()) };
        let outputs = self.outputs(self.subject, &input)?;
        self.fail(&input, finding, &outputs)
    }

    fn writes(&mut self, language: NodeId) -> Result<(), Fault> {
        let subject = self.evaluator.settled(self.subject, Mode::default())?;
        let language = self.evaluator.closed_language(language)?;
        let store = &mut self.evaluator.store;
        let found = stray_output(store, &subject, &language).blame(self.span)?;
        let Some((input, output)) = found else { return Ok(()) };
        self.fail(
            &input,
            &format!("gives {}, which is not in the language", self.quote(&output)),
            &[output],
        )
    }

    fn equal(&mut self, other: NodeId) -> Result<(), Fault> {
        let mut candidates = vec![
            self.shortest(self.subject, other, false)?,
            self.shortest(other, self.subject, false)?,
        ];
        let (left, right) = (
            self.evaluator.settled(self.subject, Mode::default())?,
            self.evaluator.settled(other, Mode::default())?,
        );
        let store = &mut self.evaluator.store;
        let both = minimise(store, union(&left, &right), false);
        candidates.push(two_outputs(store, &both).blame(self.span)?);
        let Some(input) = candidates.into_iter().flatten().min_by_key(Vec::len) else {
            return Ok(());
        };
        let (left, right) = (self.outputs(self.subject, &input)?, self.outputs(other, &input)?);
        let finding = format!(
            "{} in the first, and {} in the second",
            self.describe(&left),
            self.describe(&right)
        );
        self.fail(&input, &finding, &[left, right].concat())
    }

    fn functional(&mut self, sources: &Sources) -> Result<(), Fault> {
        let automaton = self.evaluator.closed(self.subject, Mode::default())?;
        let Some(input) = two_outputs(&mut self.evaluator.store, &automaton).blame(self.span)?
        else {
            return Ok(());
        };
        let subject = Operand::new(self.subject);
        super::conflict::report(self.evaluator, sources, subject, &input)?.map_or(Ok(()), Err)
    }
}

fn two_outputs(store: &mut Store, automaton: &Automaton) -> Pass<Option<Vec<Symbol>>> {
    let automaton = choices::expand(store, automaton, 2)?;
    Ok(prove(store, automaton.into(), Effort::Modest)?.err())
}

/// A shortest input with an output that is not in `language`, and that output.
fn stray_output(
    store: &mut Store,
    subject: &Automaton,
    language: &Automaton,
) -> Pass<Option<(Vec<Symbol>, Vec<Symbol>)>> {
    let anything = Automaton::any_text(&mut store.labels, store.outputs.intern(&[COPY]));
    let outside = filter(store, &anything, language, false, false)?;
    let strays = compose(store, subject, &outside)?;
    let Some(input) = strays.shortest_input(&store.labels, |_| true) else { return Ok(None) };
    let strays = choices::expand(store, &strays, 1)?;
    let paths = trace(store, &strays, &input)?.into_paths();
    Ok(paths.into_iter().next().map(|path| (input, path.output)))
}

fn union(left: &Automaton, right: &Automaton) -> Automaton {
    let mut links = Vec::new();
    for (automaton, base) in [(left, 1), (right, 1 + left.states() as u32)] {
        for (source, edge) in automaton.sources().into_iter().zip(&automaton.edges) {
            let moved = Edge { to: if edge.label == END { 0 } else { base + edge.to }, ..*edge };
            links.extend((source == 0).then_some((0, moved)));
            links.push((base + source, moved));
        }
    }
    Automaton::from_links(1 + left.states() + right.states(), &links).trim()
}
