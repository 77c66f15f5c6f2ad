//! `lexer!`: its conflicts, its table and its generated code.

mod compiled;
mod model;

use crate::harness::{Tally, seeds};
use crate::reference::inputs::exhaustive;
use crate::reference::random::Random;
use model::{ALPHABET, Item, Model, NAMES};
use solomonoff::__private::lexer::{Scanner, skip_chunks, width};
use solomonoff::__private::{Table, constant};
use solomonoff::Error;
use solomonoff_compiler::internal::{LexerSource, Place, expand_lexer, macro_text};
use solomonoff_compiler::{Diagnostic, ErrorCode};

/// A model's table, run as the macro's expansion would run it.
struct Lexer {
    source: LexerSource,
    table: Table<'static>,
    arms: Vec<usize>,
}

fn expand(model: &Model, attribute: &str) -> Result<LexerSource, Box<Diagnostic>> {
    let text = attribute.to_owned() + &model.grammar(|_| "{..}".to_owned());
    let blocks = text.match_indices("{..}").map(|(at, _)| (at, NAMES.map(String::from).into()));
    let mut expansion = expand_lexer(&macro_text(text.clone(), "".into(), blocks.collect()));
    expansion.product.ok_or_else(|| expansion.diagnostics.remove(0).into())
}

impl Lexer {
    /// `None` if its code needs no table.
    fn new(model: &Model, source: LexerSource) -> Option<Lexer> {
        let bytes = Some(source.table.clone()).filter(|bytes| !bytes.is_empty())?;
        Some(Lexer { table: constant::table(bytes.leak()), source, arms: model.valued_arms() })
    }

    fn small(model: &Model) -> Result<Lexer, Box<Diagnostic>> {
        expand(model, "#![optimize(size)]").map(|source| Lexer::new(model, source).unwrap())
    }

    /// Unless it `remembers`, each token is found by a fresh scanner.
    fn tokens<'a>(&self, input: &'a str, remembers: bool) -> Vec<Item<'a>> {
        let fresh = || Scanner::<8, 1>::new(&self.table, input.as_bytes());
        let (mut scanner, mut start, mut items) = (fresh(), 0, Vec::new());
        while start < input.len() {
            if !remembers {
                scanner = fresh();
            }
            let (number, mut end) = scanner.token(start);
            if let Some(index) = self.source.arms.iter().position(|arm| arm.number == number) {
                let arm = &self.source.arms[index];
                let tags =
                    if arm.setup.is_empty() { [0; 16] } else { scanner.tags::<64, 16>(start, end) };
                let offset = |place| match place {
                    Place::AfterStart(bytes) => start + bytes as usize,
                    Place::BeforeEnd(bytes) => end - bytes as usize,
                    Place::Followed(tag) => tags[tag],
                };
                let captures = NAMES.map(|name| {
                    let found = arm.captures.iter().find(|capture| capture.0 == name);
                    found.map_or("", |&(_, [from, to])| &input[offset(from)..offset(to)])
                });
                items.push(Ok(((self.arms[index], captures), start..end)));
            } else if number != self.source.skipped {
                items.push(Err(start));
                end = start + width(input.as_bytes(), start);
            }
            start = end;
        }
        items
    }
}

fn short_inputs(random: &mut Random) -> Vec<String> {
    let mut inputs = exhaustive(&ALPHABET[..2], 3);
    inputs.extend([2, 3, 5].repeat(4).iter().map(|&count| random.text(&ALPHABET[..count], 4..=7)));
    inputs
}

/// Stretches that repeat, in which tries and contexts go far before they fail.
fn long_input(random: &mut Random) -> String {
    let mut stretch = |_| {
        let (period, rounds) = (random.text(&ALPHABET[..3], 1..=2), random.within(30..=70));
        period.repeat(rounds) + &random.text(&ALPHABET, 0..=2)
    };
    (0..2).map(&mut stretch).collect()
}

#[test]
fn tables_and_conflicts_agree_with_the_reference() {
    let mut tally = Tally::default();
    for seed in seeds(300) {
        let (model, random) = (Model::new(seed), &mut Random::new(!seed));
        let grammar = format!("seed {seed}: {}", model.grammar(|value| format!("{{ {value} }}")));
        let small = match Lexer::small(&model) {
            Ok(lexer) => lexer,
            Err(error) => {
                assert_eq!(error.code(), ErrorCode::Conflict, "{grammar}\n{error}");
                assert!(model.has_tie(error.input().unwrap()), "{grammar}\n{error}");
                tally.count(if error.outputs().is_empty() { "arms tie" } else { "captures tie" });
                continue;
            }
        };
        let follows = small.source.arms.iter().any(|arm| !arm.setup.is_empty());
        // Only then do the rows have the other layout.
        let fast = follows.then(|| Lexer::new(&model, expand(&model, "").unwrap()).unwrap());
        tally.count(if follows { "follows captures" } else { "has fixed captures or none" });
        tally.count(if small.source.setup.contains(", 1>") { "looks far" } else { "looks near" });
        for input in short_inputs(random) {
            assert!(!model.has_tie(&input), "{grammar}\nhas a tie in {input:?}");
            let expected = model.tokens(&input);
            for lexer in fast.iter().chain([&small]) {
                assert_eq!(lexer.tokens(&input, true), expected, "{grammar}\non {input:?}");
            }
        }
        let input = long_input(random);
        assert_eq!(
            small.tokens(&input, true),
            small.tokens(&input, false),
            "{grammar}\non {input:?}"
        );
    }
    tally.expect_at_least(&[
        ("arms tie", 5),
        ("captures tie", 5),
        ("follows captures", 30),
        ("has fixed captures or none", 30),
        ("looks far", 20),
    ]);
}

/// The text of `compiled.rs`: the first models that have no conflict, as calls of the macro.
fn compiled_source(count: usize) -> String {
    let models = (0..).map(|seed| (seed, Model::new(seed)));
    let lexer = |(seed, model): (u64, Model)| {
        format!(
            "    {seed} {{\n        {}\n    }}\n",
            model.grammar(|value| format!("{{ {value} }}"))
        )
    };
    let sound =
        models.filter(|(_, model)| model.valued_arms().len() > 1 && expand(model, "").is_ok());
    let lexers: String = sound.take(count).map(lexer).collect();
    format!(
        "//! @generated by `SOLOMONOFF_RECORD=1 cargo test --test properties lexers`.\n\nsuper::lexers! {{\n{lexers}}}\n"
    )
}

type Compiled = for<'a> fn(&'a str) -> Vec<Item<'a>>;

macro_rules! lexers {
    ($($seed:literal { $($grammar:tt)* })*) => {
        pub const LEXERS: &[(u64, super::Compiled)] = &[$(($seed, |input| {
            solomonoff::lexer! {
                fn tokens(input: &str) -> (usize, [&str; 2]) { #![allow(unused)] $($grammar)* }
            }
            tokens(input).map(|item| item.map_err(super::offset)).collect()
        })),*];
    };
}
use lexers;

fn offset(error: Error) -> usize {
    let Error::Rejected { at } = error else { panic!("a lexer only rejects") };
    at
}

#[test]
fn generated_code_agrees_with_the_reference() {
    if std::env::var_os("SOLOMONOFF_RECORD").is_some() {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/properties/lexers/compiled.rs");
        return std::fs::write(path, compiled_source(seeds(20).count())).unwrap();
    }
    assert!(compiled::LEXERS.len() >= 20);
    for &(seed, tokens) in compiled::LEXERS {
        let (model, random) = (Model::new(seed), &mut Random::new(seed));
        for input in short_inputs(random) {
            assert_eq!(tokens(&input), model.tokens(&input), "seed {seed} on {input:?}");
        }
        let table = Lexer::small(&model).unwrap();
        for input in [(); 3].map(|()| long_input(random)) {
            assert_eq!(tokens(&input), table.tokens(&input, true), "seed {seed} on {input:?}");
        }
    }
}

#[test]
fn vectors_stop_where_a_run_does() {
    let random = &mut Random::new(0);
    for _ in seeds(2000) {
        let mut byte = || random.pick(&[0, 1, 0x2F, 0x30, 0x7F, 0x80, 0x81, 0xFE, 0xFF]);
        let ranges: [(u8, u8); 2] = [(byte(), byte()), (byte(), byte())];
        let input: Vec<u8> = [ranges[0].0; 20].into_iter().chain((0..20).map(|_| byte())).collect();
        let stays = |byte: &&u8| {
            ranges.iter().any(|&(first, last)| match first <= last {
                true => (first..=last).contains(byte),
                false => **byte >= first || **byte <= last,
            })
        };
        let start = random.below(input.len());
        let end = start + input[start..].iter().take_while(stays).count();
        match skip_chunks(&input, start, ranges) {
            Ok(found) => assert_eq!(found, end, "{ranges:?} on {input:?}"),
            Err(rest) => assert!(rest <= end, "{ranges:?} on {input:?}"),
        }
    }
}
