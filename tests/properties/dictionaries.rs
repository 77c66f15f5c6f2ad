//! Tables too large for brute force, against a hash map.

use crate::harness::{Tally, scratch_folder, seeds};
use crate::long_inputs::{lengths, mixture, on_long_input};
use crate::machine::Machine;
use crate::reference::random::Random;
use crate::reference::symbols::Symbols;
use solomonoff::Error;
use solomonoff_compiler::{ErrorCode, Grammar};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Bound;

const ALPHABETS: [&str; 4] = ["ab", "etaoinshrdlukm", "aksé-ж𐐨", "абвгдеёжз"];

type Rows = Vec<(String, String)>;

/// Values are unrelated to their keys, or differ from them only at the end as lemmas do. Keys are
/// in lower case, and often begin or end with one another.
fn rows(random: &mut Random, alphabet: &str, count: usize) -> Rows {
    let alphabet = Vec::from_iter(alphabet.chars());
    let resembling = random.one_in(2);
    let mut rows = Rows::new();
    while rows.len() < count {
        let fresh = random.text(&alphabet, 1..=7);
        let key = match random.below(if rows.is_empty() { 1 } else { 6 }) {
            4 => random.pick(&rows).0 + &fresh,
            5 => fresh + &random.pick(&rows).0,
            _ => fresh + &random.text(&alphabet, 0..=3),
        };
        let kept = key.chars().count().saturating_sub(random.below(3));
        let value = match resembling && kept > 0 && !random.one_in(20) {
            true => String::from_iter(key.chars().take(kept)) + random.pick(&["", "", "e", "ть"]),
            false => random.text(&['x', 'Y', 'é', '€'], 1..=12),
        };
        rows.push((key, value));
    }
    rows
}

fn with_distinct_keys(rows: Rows) -> BTreeMap<String, String> {
    rows.into_iter().collect()
}

/// The `dict` call for a new file of these rows.
fn saved<'a>(name: &str, rows: impl IntoIterator<Item = (&'a String, &'a String)>) -> String {
    let path = scratch_folder().join(format!("{name}.tsv"));
    let text: String = rows.into_iter().map(|(key, value)| format!("{key}\t{value}\n")).collect();
    std::fs::create_dir_all(scratch_folder()).unwrap();
    std::fs::write(&path, text).unwrap();
    format!("dict({path:?})")
}

fn look_up(table: &BTreeMap<String, String>, input: &str) -> Result<Vec<u8>, Error> {
    let starts_a_key = |prefix: &str| {
        let mut later = table.range::<str, _>((Bound::Included(prefix), Bound::Unbounded));
        later.next().is_some_and(|(key, _)| key.starts_with(prefix))
    };
    table.get(input).map(|value| value.clone().into()).ok_or_else(|| {
        let dead = input.char_indices().find(|(at, c)| !starts_a_key(&input[..at + c.len_utf8()]));
        Error::Rejected { at: dead.map_or(input.len(), |(at, _)| at) }
    })
}

#[test]
fn a_table_maps_its_keys_and_nothing_else() {
    for seed in seeds(24) {
        let random = &mut Random::new(seed);
        let (alphabet, count) = (random.pick(&ALPHABETS), random.pick(&[3, 40, 300, 2500]));
        let table = with_distinct_keys(rows(random, alphabet, count));
        let near = |key: &String| {
            let cut = key.floor_char_boundary(random.below(key.len()));
            let stray = random.pick(&['a', 'б', 'è', '𐐩']);
            [
                key.clone(),
                key[..cut].into(),
                format!("{key}{stray}"),
                format!("{}{stray}{}", &key[..cut], &key[cut..]),
            ]
        };
        let inputs = Vec::from_iter(table.keys().flat_map(near));
        for machine in Machine::all(&saved("lookup", &table), Symbols::Chars).unwrap() {
            for input in &inputs {
                let actual = machine.apply(input.as_bytes());
                assert_eq!(actual, look_up(&table, input), "seed {seed}, {machine}, {input:?}");
            }
            for (key, value) in &table {
                let actual = machine.apply_into(key.as_bytes(), value.len());
                assert_eq!(
                    actual.as_deref(),
                    Ok(value.as_bytes()),
                    "seed {seed}, {machine}, {key:?}"
                );
            }
        }
    }
}

#[test]
fn a_repeated_key_is_a_conflict_a_first_line_or_several_outputs() {
    let mut tally = Tally::default();
    for seed in seeds(30) {
        let random = &mut Random::new(seed);
        let (alphabet, count) = (random.pick(&ALPHABETS), random.pick(&[5, 200, 1000]));
        let rows = rows(random, alphabet, count);
        let mut values: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
        rows.iter().for_each(|(key, value)| values.entry(key).or_default().push(value));
        let dict = saved("repeated", rows.iter().map(|(key, value)| (key, value)));

        let first = Grammar::from_text(format!("first({dict})")).compile().unwrap();
        let relation = Grammar::from_text(&dict).compile_relation().unwrap();
        for (key, values) in &values {
            assert_eq!(first.apply(key).unwrap(), values[0], "seed {seed}, {key:?}");
            let mut outputs = Vec::from_iter(relation.outputs(key));
            outputs.sort();
            assert_eq!(
                outputs,
                Vec::from_iter(BTreeSet::from_iter(values.iter().copied())),
                "seed {seed}"
            );
        }
        values.retain(|_, values| values.iter().any(|value| *value != values[0]));
        let result = Grammar::from_text(&dict).compile();
        assert_eq!(result.is_ok(), values.is_empty(), "seed {seed}");
        for error in result.as_ref().err().map_or(&[][..], |errors| errors.diagnostics()) {
            let listed = &values[error.input().unwrap()];
            assert_eq!(error.code(), ErrorCode::Conflict);
            assert!(error.outputs().iter().all(|output| listed.contains(&&output[..])), "{error}");
        }
        tally.count(if result.is_ok() { "function" } else { "conflict" });
    }
    tally.expect_at_least(&[("function", 3), ("conflict", 10)]);
}

#[derive(Clone, Copy)]
struct Matching {
    whole_words: bool,
    any_case: bool,
}

impl Matching {
    fn grammar(self, mut rule: String) -> String {
        for (wanted, function) in [(self.any_case, "ignore_case"), (self.whole_words, "word")] {
            if wanted {
                rule = format!("{function}({rule})");
            }
        }
        format!("replace({rule})")
    }

    /// Leftmost, longest replacement, by trying every length at every place.
    fn replace(self, table: &BTreeMap<String, String>, input: &str) -> String {
        let text = Vec::from_iter(input.chars());
        let small = |&c: &char| match c {
            'ſ' if self.any_case => 's',
            _ if self.any_case => c.to_lowercase().next().unwrap(),
            _ => c,
        };
        let blocks = |c: Option<&char>| {
            self.whole_words && c.is_some_and(|&c| regex_syntax::is_word_character(c))
        };
        let (mut output, mut at) = (String::new(), 0);
        while at < text.len() {
            let (mut key, mut longest) = (String::new(), None);
            for (end, c) in (at + 1..).zip(&text[at..]).take_while(|_| !blocks(text[..at].last())) {
                key.push(small(c));
                match look_up(table, &key) {
                    Ok(_) if !blocks(text.get(end)) => longest = Some((end, &table[&key])),
                    Err(Error::Rejected { at }) if at < key.len() => break,
                    _ => {}
                }
            }
            match longest {
                Some((_, value)) => output.push_str(value),
                None => output.push(text[at]),
            }
            at = longest.map_or(at + 1, |(end, _)| end);
        }
        output
    }

    fn check(self, name: &str) {
        let mut tally = Tally::default();
        // The largest tables have more states than the scanner walks one match at a time.
        let shapes = [(0, 10), (2, 60), (1, 1500), (2, 1200), (3, 1200)];
        for seed in seeds(shapes.len() as u64) {
            let random = &mut Random::new(seed);
            let (alphabet, count) = shapes[seed as usize % shapes.len()];
            let table = with_distinct_keys(rows(random, ALPHABETS[alphabet], count));
            let grammar = self.grammar(saved(name, &table));
            let machines = match count < 100 {
                true => Machine::all(&grammar, Symbols::Chars).unwrap(),
                false => ["", "#![optimize(size)] "]
                    .map(|layout| {
                        Machine::chosen(&format!("{layout}{grammar}"), Symbols::Chars).unwrap()
                    })
                    .into(),
            };
            machines.iter().for_each(|machine| tally.count(&machine.engine));
            let pieces = Vec::from_iter(table.keys().map(|key| disguised(key, random)));
            let filler = [" ", " ", "m", "_", ". ", "ñ", "—", "7"].map(String::from);
            for length in lengths(random).into_iter().chain([20_000]) {
                let input = mixture(Symbols::Chars, &pieces, &filler, length, random);
                let expected = self.replace(&table, str::from_utf8(&input).unwrap()).into_bytes();
                tally.count(if expected == input { "unchanged" } else { "rewritten" });
                let expected = Ok(expected);
                for machine in &machines {
                    let verdict = on_long_input(machine, &input, &expected, random, &mut tally);
                    assert_eq!(verdict, Ok(()), "seed {seed}, {grammar}");
                }
            }
        }
        tally.expect_at_least(&[("Scanner", 5), ("rewritten", 50)]);
    }
}

/// A key as it might stand in text: often apart, at times cut short or in other cases, some of
/// which have another length in UTF-8.
fn disguised(key: &str, random: &mut Random) -> String {
    let key = match random.below(8) {
        0 => key.to_uppercase(),
        1 => key.replace('k', "\u{212A}").replace('s', "ſ"),
        2 => key[..key.floor_char_boundary(key.len() - 1)].into(),
        _ => key.into(),
    };
    format!("{}{key}{}", random.pick(&["", " ", " "]), random.pick(&["", " ", ","]))
}

#[test]
fn replacing_substrings() {
    Matching { whole_words: false, any_case: false }.check("substrings");
}

#[test]
fn replacing_words() {
    Matching { whole_words: true, any_case: false }.check("words");
}

#[test]
fn replacing_substrings_in_any_case() {
    Matching { whole_words: false, any_case: true }.check("folded-substrings");
}

#[test]
fn replacing_words_in_any_case() {
    Matching { whole_words: true, any_case: true }.check("folded-words");
}
