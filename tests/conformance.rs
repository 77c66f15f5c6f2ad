//! Whole grammars against known answers.
//!
//! The ignored tests need outside data: the folder named by `SOLOMONOFF_DATA`, and Debian's
//! `wamerican` package.

use serde_json::Value;
use solomonoff::Error;
use solomonoff_compiler::internal::{self, Engine};
use solomonoff_compiler::{Compiled, Grammar};
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

#[path = "properties/reference/random.rs"]
mod random;
use random::Random;

const WORD_LIST: &str = "/usr/share/dict/american-english";

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn in_data(path: &str) -> PathBuf {
    Path::new(&std::env::var_os("SOLOMONOFF_DATA").expect("SOLOMONOFF_DATA is set")).join(path)
}

fn example(name: &str) -> Compiled {
    Grammar::from_file(in_project(&format!("examples/grammars/{name}.solo"))).compile().unwrap()
}

fn pairs(path: &Path) -> Vec<(String, String)> {
    let text = fs::read_to_string(path).unwrap();
    let rows = text.trim_start_matches('\u{FEFF}').lines().map(|row| row.split_once('\t').unwrap());
    rows.map(|(left, right)| (left.into(), right.into())).collect()
}

#[track_caller]
fn assert_maps(compiled: &Compiled, pairs: &[(impl AsRef<str>, impl AsRef<str>)]) {
    assert!(!pairs.is_empty());
    for (input, output) in pairs {
        let input = input.as_ref();
        assert_eq!(compiled.apply(input).as_deref(), Ok(output.as_ref()), "on {input:?}");
    }
}

/// Runs a file in the format of `tests/cases/README.md` on every engine and in both layouts.
fn run_cases(path: &Path) {
    let text = fs::read_to_string(path).unwrap();
    assert!(!text.is_empty());
    for line in text.lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let grammar = case["grammar"].as_str().unwrap();
        let list = |key| case[key].as_array().into_iter().flatten();
        for layout in ["speed", "size"] {
            for engine in
                [Engine::Scanner, Engine::OnePass, Engine::TwoPass, Engine::Search, Engine::Sparse]
            {
                let place = format!("{grammar} on {engine:?} for {layout}");
                let source = Grammar::from_text(format!("#![optimize({layout})] {grammar}"));
                let compiled = internal::compile_on(&source, engine);
                if let Some(input) = case["conflict"].as_str() {
                    let errors = compiled.expect_err(&place);
                    assert_eq!(errors.diagnostics()[0].input(), Some(input), "{place}");
                    continue;
                }
                let compiled = compiled.expect(&place);
                for pair in list("accepts") {
                    let output = compiled.apply(pair[0].as_str().unwrap());
                    assert_eq!(output.as_deref(), Ok(pair[1].as_str().unwrap()), "{place}");
                }
                for pair in list("rejects") {
                    let at = pair[1].as_u64().unwrap() as usize;
                    let result = compiled.apply(pair[0].as_str().unwrap());
                    assert_eq!(result, Err(Error::Rejected { at }), "{place}");
                }
            }
        }
    }
}

#[test]
fn cases_of_meaning() {
    run_cases(&in_project("tests/cases/meaning.jsonl"));
}

#[test]
fn cases_of_rewriting() {
    run_cases(&in_project("tests/cases/rewriting.jsonl"));
}

#[test]
#[ignore = "needs SOLOMONOFF_DATA"]
fn reported_faults_of_other_tools() {
    run_cases(&in_data("reports/cases.jsonl"));
}

fn sizes(grammar: &str) -> internal::Info {
    internal::info(&Grammar::from_text(grammar).compile().unwrap()).clone()
}

#[test]
fn six_symbols_give_seven_glushkov_states() {
    assert_eq!(sizes(r#""aa" ("b" | "ca")* | "c""#).glushkov_states, 7);
}

#[test]
fn five_letters_minimise_to_two_states() {
    assert_eq!(sizes(r#""a" | "b" | "c" | "d" | "e""#).stages[0].minimised.0, 2);
}

#[test]
fn what_explodes_from_either_end_runs_on_the_sparse_engine() {
    let compiled = Grammar::from_text(r#".* "a" .{29} "b" .*"#).compile().unwrap();
    assert_eq!(internal::info(&compiled).stages[0].engine, Engine::Sparse);
    let (mut random, mut accepted) = (Random::new(0), 0);
    for _ in 0..400 {
        let input = random.text(&['a', 'b', 'é'], 25..=45);
        let symbols = Vec::from_iter(input.chars());
        let found = symbols.windows(31).any(|window| window[0] == 'a' && window[30] == 'b');
        let expected = if found { Ok("") } else { Err(&Error::Rejected { at: input.len() }) };
        assert_eq!(compiled.apply(&input).as_deref(), expected, "on {input:?}");
        accepted += usize::from(found);
    }
    assert!((50..350).contains(&accepted));
}

/// Trying a match at each `a` would take 5 × 10¹³ steps, so finishing is the proof.
#[test]
fn a_long_run_that_never_matches_is_read_in_linear_time() {
    let compiled = Grammar::from_text(r#"replace(("a"+ "b"):"x")"#).compile().unwrap();
    let run = "a".repeat(10_000_000);
    assert!(compiled.apply(&run).unwrap() == run);
    assert_eq!(compiled.apply(&(run + "b")).unwrap(), "x");
}

/// Spells a positive number, choosing among the ways that people say it.
fn spell(number: u64, random: &mut Random) -> String {
    const SMALL: &str = "zero one two three four five six seven eight nine ten eleven twelve \
                         thirteen fourteen fifteen sixteen seventeen eighteen nineteen";
    const TENS: &str = "twenty thirty forty fifty sixty seventy eighty ninety";
    const SCALES: [(u32, &str); 5] =
        [(12, "trillion"), (9, "billion"), (6, "million"), (3, "thousand"), (2, "hundred")];
    let nth = |words: &'static str, index: u64| words.split(' ').nth(index as usize).unwrap();
    let scale = SCALES.into_iter().find(|&(zeros, _)| number >= 10u64.pow(zeros));
    let (head, rest, joint) = match scale {
        None if number < 20 => return nth(SMALL, number).into(),
        None => (nth(TENS, number / 10 - 2).into(), number % 10, random.pick(&[" ", "-"])),
        Some((zeros, name)) => {
            let (count, rest) = (number / 10u64.pow(zeros), number % 10u64.pow(zeros));
            let joint = if rest < 100 && random.one_in(2) { " and " } else { " " };
            (format!("{} {name}", spell(count, random)), rest, joint)
        }
    };
    if rest == 0 { head } else { format!("{head}{joint}{}", spell(rest, random)) }
}

#[test]
fn numbers_survive_being_spelled() {
    let numbers = example("numbers");
    let random = &mut Random::new(0);
    for _ in 0..100_000 {
        // Zeros are frequent, since they make groups fall silent.
        let digits = random.text(&Vec::from_iter("000000123456789".chars()), 1..=15);
        let number: u64 = digits.parse().unwrap();
        let words = match number {
            1000..10_000 if random.one_in(2) => {
                let rest = Some(number % 100).filter(|&rest| rest > 0);
                let rest = rest.map_or(String::new(), |rest| format!(" {}", spell(rest, random)));
                format!("{} hundred{rest}", spell(number / 100, random))
            }
            _ => spell(number, random),
        };
        let (minus, sign) = if number > 0 && random.one_in(5) { ("minus ", "-") } else { ("", "") };
        let (before, after) = random.pick(&[("", ""), ("about ", " bugs"), ("(", "), and so on")]);
        let pair =
            (format!("{before}{minus}{words}{after}"), format!("{before}{sign}{number}{after}"));
        assert_maps(&numbers, &[pair]);
    }
    assert_maps(
        &numbers,
        &[
            ("one two three", "1 2 3"),
            ("often the tenth tone, once", "often the tenth tone, once"),
            ("seventy sevenths", "70 sevenths"),
            ("a hundred and a thousand", "a hundred and a thousand"),
            ("one hundred and then some", "100 and then some"),
            ("two thousand and three thousand", "2000 and 3000"),
            ("the twenty-first of twenty-one", "the twenty-first of 21"),
            ("terminus one", "terminus 1"),
        ],
    );
}

#[test]
fn porter_stems_a_word_for_each_step() {
    let pairs = [
        ("ponies", "poni"),
        ("feed", "feed"),
        ("agreed", "agre"),
        ("filing", "file"),
        ("happy", "happi"),
        ("sky", "sky"),
        ("relational", "relat"),
        ("goodness", "good"),
        ("adoption", "adopt"),
        ("controlling", "control"),
    ];
    assert_maps(&example("porter"), &pairs);
}

#[test]
#[ignore = "needs SOLOMONOFF_DATA"]
fn porter_stems_the_snowball_vocabulary() {
    let stems = pairs(&in_data("porter/stems.tsv"));
    assert_maps(&example("porter"), &stems);
    assert_maps(&Grammar::from_text("std::english::porter").compile().unwrap(), &stems);
}

#[test]
fn russian_is_romanised_in_running_text() {
    let pairs = [
        ("Её семья живёт в Череповце.", "Yeyë semʹya zhivët v Cherepovtse."),
        ("«ЕЛЬ» и ёж, No. 7", "«YELʹ» i yëzh, No. 7"),
        ("веснушчатый майор", "vesnush·chatyy mayor"),
    ];
    assert_maps(&example("russian"), &pairs);
}

#[test]
#[ignore = "needs SOLOMONOFF_DATA"]
fn russian_matches_the_cldr_pairs() {
    assert_maps(&example("russian"), &pairs(&in_data("russian/bgn.tsv")));
}

#[test]
#[ignore = "needs SOLOMONOFF_DATA"]
fn the_lemmatiser_gives_exactly_the_listed_lemmas_from_a_small_table() {
    let path = in_data("lemmas/lemmatization-en.txt");
    let grammar = Grammar::from_text(format!("dict({path:?}, columns = (2, 1))"));
    let relation = grammar.compile_relation().unwrap();
    let mut lemmas: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for (lemma, form) in pairs(&path) {
        lemmas.entry(form).or_default().insert(lemma);
    }
    assert!(lemmas.values().any(|several| several.len() > 1));
    for (form, listed) in &lemmas {
        let mut found = Vec::from_iter(relation.outputs(form));
        found.sort();
        assert!(found.iter().eq(listed), "{form:?} gives {found:?}");
        assert_eq!(relation.outputs(&format!("{form}§")).next(), None);
    }
    assert!(relation.table_bytes() <= 250_000, "{} bytes", relation.table_bytes());
}

/// Single letters are words in this list, so a search that met a dead end twice would not finish.
#[test]
#[ignore = "needs the wamerican package"]
fn ten_thousand_letters_are_segmented_or_refused() {
    let list = fs::read_to_string(WORD_LIST).unwrap();
    let words = Vec::from_iter(list.lines());
    let grammar = Grammar::from_text(format!(r#"(copy(dict({WORD_LIST:?})):" ")+"#));
    let segmenter = grammar.compile_relation().unwrap();
    let (mut random, mut text) = (Random::new(0), String::new());
    while text.chars().count() < 10_000 {
        text += random.pick(&words);
    }

    let known = BTreeSet::from_iter(words);
    let splits = BTreeSet::from_iter(segmenter.outputs(&text).take(3));
    assert_eq!(splits.len(), 3);
    for split in splits {
        assert_eq!(split.replace(' ', ""), text);
        assert!(split.split_terminator(' ').all(|word| known.contains(word)));
    }
    assert_eq!(segmenter.outputs(&(text + "§")).next(), None);
}

#[test]
fn a_path_that_is_bound_to_lose_delays_nothing() {
    assert_eq!(solomonoff::transducer!(('<':"&lt;" 1 | copy(.))*).max_delay(), Some(0));
}

#[test]
fn the_weight_that_a_conflict_suggests_settles_it() {
    let rival = "copy('a'..='z'+)";
    let grammar = format!(r#"let bit = "one":"1" | "two":"2"; bit | {rival}"#);
    let errors = solomonoff_compiler::Grammar::from_text(grammar).compile().unwrap_err();
    let suggestion = errors.diagnostics()[0].help().unwrap().split('`').nth(1).unwrap();
    let settled =
        solomonoff_compiler::Grammar::from_text(format!("{suggestion} | {rival}")).compile();
    assert_eq!(settled.unwrap().apply("one").unwrap(), "1");
}
