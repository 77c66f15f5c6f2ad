//! Captures and templates agree with a listing of every path, on every engine, call and cut.

mod edits;
mod groups;
mod reference;

use crate::harness::{Tally, Verdict, ensure, seeds};
use crate::machine::Machine;
use crate::reference::inputs::exhaustive;
use crate::reference::random::Random;
use crate::reference::symbols::Symbols;
use crate::{buffers, long_inputs, streams};
use reference::Expr;
use solomonoff_compiler::internal::{self, Engine};
use solomonoff_compiler::{ErrorCode, Grammar};
use std::collections::BTreeSet;

/// A cascade. Only its first link may be a template of the whole text, and not a `replace`.
struct Case {
    links: Vec<Expr>,
    is_anchored: bool,
    symbols: Symbols,
    alphabet: &'static [char],
}

impl Case {
    fn new(random: &mut Random, links: usize) -> Case {
        // Over bytes, these are the start of a mark and a byte of one.
        let (symbols, alphabet): (_, &[char]) = match random.one_in(4) {
            true => (Symbols::Bytes, &['a', '\u{f5}', '\u{80}']),
            false => (Symbols::Chars, &['a', 'b', 'é']),
        };
        let depth = if links > 1 { 1 } else { random.within(1..=3) };
        let links = (0..links).map(|_| reference::template(random, alphabet, depth)).collect();
        Case { links, is_anchored: random.one_in(4), symbols, alphabet }
    }

    fn source(&self) -> String {
        let bytes = self.symbols == Symbols::Bytes;
        let link = |(index, link): (usize, &Expr)| match index == 0 && self.is_anchored {
            true => link.print(bytes),
            false => format!("replace({})", link.print(bytes)),
        };
        let links: Vec<String> = self.links.iter().enumerate().map(link).collect();
        format!("{}{}", if bytes { "#![bytes] " } else { "" }, links.join(" >> "))
    }

    fn outputs(&self, input: &str) -> BTreeSet<String> {
        let mut texts = BTreeSet::from([input.to_owned()]);
        for (index, link) in self.links.iter().enumerate() {
            let each = |text: &String| match index == 0 && self.is_anchored {
                true => link.outputs(text, 0..text.len()),
                false => replaced(link, text),
            };
            texts = texts.iter().flat_map(each).collect();
        }
        texts
    }

    fn check(&self, machines: &[Machine], random: &mut Random, tally: &mut Tally) -> Verdict {
        let mut inputs = exhaustive(self.alphabet, 3);
        inputs.extend((0..20).map(|_| random.text(self.alphabet, 4..=7)));
        for input in inputs {
            let (expected, bytes) = (self.outputs(&input), self.symbols.encode(&input));
            for machine in machines {
                let actual = machine.apply(&bytes);
                let text = actual.as_ref().map(|output| self.symbols.decode(output));
                ensure!(
                    expected.iter().eq(&text),
                    "{input:?}, {machine}: expected {expected:?}, got {text:?}"
                );
                if actual.is_ok() && actual != Ok(bytes.clone()) && random.one_in(4) {
                    buffers::agree(machine, &bytes, &actual, random, tally)
                        .and_then(|()| streams::agree(machine, &bytes, &actual, random, tally))
                        .map_err(|message| format!("{input:?}, {machine}: {message}"))?;
                    tally.count(&machine.engine);
                }
            }
        }
        Ok(())
    }

    /// The engines are held to each other here, as the reference is too slow.
    fn check_long(&self, machines: &[Machine], random: &mut Random, tally: &mut Tally) -> Verdict {
        let mut pieces = Vec::from_iter((0..20).map(|_| random.text(self.alphabet, 1..=4)));
        pieces.extend(self.alphabet.iter().map(|symbol| symbol.to_string().repeat(40)));
        let input = long_inputs::mixture(self.symbols, &pieces, &pieces[..1], 3000, random);
        let expected = machines[machines.len() - 1].apply(&input);
        for machine in machines {
            ensure!(machine.apply(&input) == expected, "{machine} differs on a long input");
            long_inputs::on_long_input(machine, &input, &expected, random, tally)?;
        }
        Ok(())
    }
}

fn replaced(rule: &Expr, text: &str) -> BTreeSet<String> {
    let (mut texts, mut done) = (BTreeSet::from([String::new()]), 0);
    for (range, outputs) in rule.matches(text) {
        let between = &text[done..range.start];
        texts = texts
            .iter()
            .flat_map(|so_far| outputs.iter().map(move |it| format!("{so_far}{between}{it}")))
            .collect();
        done = range.end;
    }
    texts.into_iter().map(|so_far| so_far + &text[done..]).collect()
}

fn for_all(
    count: u64,
    links: usize,
    property: impl Fn(&Case, &mut Random, &mut Tally) -> Verdict,
) -> Tally {
    let mut tally = Tally::default();
    for seed in seeds(count) {
        let random = &mut Random::new(seed);
        let case = Case::new(random, links);
        if let Err(message) = property(&case, random, &mut tally) {
            panic!("seed {seed}: {}\n    {message}", case.source());
        }
    }
    tally
}

#[test]
fn every_engine_agrees_with_the_reference() {
    let property = |case: &Case, random: &mut Random, tally: &mut Tally| -> Verdict {
        let error = match Machine::all(&case.source(), case.symbols) {
            Ok(machines) => {
                case.check(&machines, random, tally)?;
                return if random.one_in(4) {
                    case.check_long(&machines, random, tally)
                } else {
                    Ok(())
                };
            }
            Err(errors) => errors.diagnostics()[0].clone(),
        };
        if error.message().contains("inside a `copy`") {
            return Ok(());
        }
        ensure!(error.code() == ErrorCode::Conflict, "{error}");
        let (input, outputs) = (error.input().ok_or("no example")?, error.outputs());
        let expected = case.outputs(input);
        ensure!(
            outputs.len() == 2 && outputs.iter().all(|it| expected.contains(it)),
            "{error}, and not {expected:?}"
        );
        tally.count(if outputs[0] == outputs[1] { "split alike" } else { "two results" });
        Ok(())
    };
    for_all(300, 1, property).expect_at_least(&[
        ("Scanner", 100),
        ("OnePass", 100),
        ("OnePass >> Assembler", 100),
        ("TwoPass >> Assembler", 100),
        ("Search >> Assembler", 50),
        ("Sparse >> Assembler", 100),
        ("two results", 10),
    ]);
}

#[test]
fn every_cut_agrees_with_the_reference() {
    let property = |case: &Case, random: &mut Random, tally: &mut Tally| -> Verdict {
        let grammar = Grammar::from_text(case.source());
        let Ok(chosen) = grammar.compile() else { return Ok(()) };
        let cut = |cuts| {
            internal::compile_cut(&grammar, Engine::Scanner, cuts)
                .map_err(|errors| errors.to_string())
        };
        let machines =
            [chosen, cut(0)?, cut(1)?, cut(2)?, cut(3)?].map(|it| Machine::new(it, case.symbols));
        machines
            .iter()
            .for_each(|machine| tally.count(&format!("{} stages", machine.stages().len())));
        case.check(&machines, random, tally)?;
        if random.one_in(4) { case.check_long(&machines, random, tally) } else { Ok(()) }
    };
    for_all(40, 3, property).expect_at_least(&[("3 stages", 5), ("6 stages", 20)]);
}
