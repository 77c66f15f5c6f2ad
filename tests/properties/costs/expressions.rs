//! Expressions with costs and weights. Their ties are settled as the language says.

use super::{Outputs, check_relation, check_streams, note, texts};
use crate::harness::{Tally, seeds};
use crate::machine::Machine;
use crate::reference::random::Random;
use crate::reference::symbols::Symbols;
use std::cmp::Reverse;
use std::fmt;

const ALPHABET: [char; 3] = ['a', 'b', 'é'];

#[derive(Clone)]
enum Expr {
    Read(String),
    Any,
    Write(char),
    /// In tenths.
    Cost(i64),
    Weight(i32),
    Before(char),
    Sequence(Vec<Expr>),
    Union(Vec<Expr>),
    Star(Box<Expr>),
    Copy(Box<Expr>),
}

fn generate(random: &mut Random, depth: usize) -> Expr {
    let several = |random: &mut Random| {
        (0..random.within(2..=3)).map(|_| generate(random, depth - 1)).collect()
    };
    match random.below(if depth == 0 { 9 } else { 30 }) {
        0 | 1 => Expr::Read(random.text(&ALPHABET, 1..=2)),
        2 | 3 => Expr::Any,
        4 | 5 => Expr::Write(random.pick(&['x', 'y', 'z'])),
        6 | 7 => Expr::Cost(random.pick(&[-3, -1, 1, 2, 3])),
        8 if random.one_in(2) => Expr::Weight(random.pick(&[-1, 1])),
        8 => Expr::Before(random.pick(&ALPHABET)),
        9..=16 => Expr::Sequence(several(random)),
        17..=24 => Expr::Union(several(random)),
        25 => Expr::Copy(generate(random, depth - 1).into()),
        _ => looped(random, depth),
    }
}

/// A repetition whose rounds all read.
fn looped(random: &mut Random, depth: usize) -> Expr {
    let round = |random: &mut Random| {
        let read =
            if random.one_in(2) { Expr::Any } else { Expr::Read(random.text(&ALPHABET, 1..=2)) };
        Expr::Sequence(vec![read, generate(random, depth - 1), generate(random, 0)])
    };
    Expr::Star(Expr::Union(vec![round(random), round(random)]).into())
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let joined = |items: &[Expr], between| {
            Vec::from_iter(items.iter().map(Expr::to_string)).join(between)
        };
        match self {
            Expr::Read(text) => write!(f, "{text:?}"),
            Expr::Any => write!(f, "(.)"),
            Expr::Write(symbol) => write!(f, "(:{symbol:?})"),
            Expr::Cost(tenths) => write!(f, "cost({})", *tenths as f64 / 10.0),
            Expr::Weight(weight) => write!(f, "({weight})"),
            Expr::Before(symbol) => write!(f, "!before({symbol:?})"),
            Expr::Sequence(items) => write!(f, "({})", joined(items, " ")),
            Expr::Union(items) => write!(f, "({})", joined(items, " | ")),
            Expr::Star(body) => write!(f, "({body})*"),
            Expr::Copy(body) => write!(f, "copy({body})"),
        }
    }
}

#[derive(Clone)]
struct Path {
    at: usize,
    output: String,
    cost: i64,
    /// One for each place in the input, from the last.
    weights: Vec<i32>,
}

impl Expr {
    /// Every way to go on from `path`, in the order that `first` prefers.
    fn paths(&self, input: &str, mut path: Path) -> Vec<Path> {
        let rest = &input[path.at..];
        match self {
            Expr::Read(text) if rest.starts_with(text) => path.at += text.len(),
            Expr::Any if !rest.is_empty() => path.at += rest.ceil_char_boundary(1),
            Expr::Before(symbol) if !rest.starts_with(*symbol) => {}
            Expr::Read(_) | Expr::Any | Expr::Before(_) => return Vec::new(),
            Expr::Write(symbol) => path.output.push(*symbol),
            Expr::Cost(cost) => path.cost += cost,
            Expr::Weight(weight) => path.weights[rest.len()] += weight,
            Expr::Sequence(items) => {
                let extend = |paths: Vec<Path>, item: &Expr| {
                    paths.into_iter().flat_map(|path| item.paths(input, path)).collect()
                };
                return items.iter().fold(vec![path], extend);
            }
            Expr::Union(items) => {
                return items.iter().flat_map(|item| item.paths(input, path.clone())).collect();
            }
            Expr::Star(body) => {
                let rounds = body.paths(input, path.clone()).into_iter();
                return rounds.flat_map(|round| self.paths(input, round)).chain([path]).collect();
            }
            Expr::Copy(body) => {
                let copy = |end: Path| Path {
                    output: path.output.clone() + &input[path.at..end.at],
                    ..end
                };
                return body.paths(input, path.clone()).into_iter().map(copy).collect();
            }
        }
        vec![path]
    }
}

#[test]
fn the_lowest_total_wins_then_the_weights_and_then_the_order() {
    let (mut tally, inputs) = (Tally::default(), texts(&ALPHABET, 3));
    for seed in seeds(300) {
        let random = &mut Random::new(seed);
        let expr = if seed % 2 == 0 { looped(random, 2) } else { generate(random, 3) };
        let layout = if seed % 4 < 2 { "speed" } else { "size" };
        let grammar = &format!("#![optimize({layout})] cheapest({expr})");
        let (machine, mut cases) =
            (Machine::chosen(grammar, Symbols::Chars).expect(grammar), Vec::new());
        for input in &inputs {
            let start =
                Path { at: 0, output: String::new(), cost: 0, weights: vec![0; input.len() + 1] };
            let mut paths = expr.paths(input, start);
            paths.retain(|path| path.at == input.len());
            paths.sort_by_key(|path| (path.cost, Reverse(path.weights.clone())));
            let expected = paths.first().map(|path| path.output.as_bytes());
            assert_eq!(
                machine.apply(input.as_bytes()).ok().as_deref(),
                expected,
                "{grammar} on {input:?}"
            );
            if let Some(other) = paths.iter().find(|path| path.output != paths[0].output) {
                tally.count(
                    match (other.cost == paths[0].cost, other.weights == paths[0].weights) {
                        (false, _) => "by cost",
                        (true, false) => "by weight",
                        (true, true) => "by order",
                    },
                );
            }
            let mut outputs = Outputs::new();
            paths.into_iter().for_each(|path| note(&mut outputs, path.output, path.cost));
            cases.push((input.clone(), outputs));
        }
        check_relation(grammar, &cases, &machine, &mut tally);
        check_streams(grammar, &machine, &random.text(&ALPHABET, 0..=300), random);
    }
    tally.expect_at_least(&[
        ("by cost", 300),
        ("by weight", 30),
        ("by order", 300),
        ("several outputs", 300),
    ]);
}
