//! Learning from samples.

mod scratch;

use scratch::{Folder, data, place};
use solomonoff_compiler::{Grammar, internal};
use std::collections::{BTreeMap, BTreeSet};
use std::time::Instant;

/// SplitMix64.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((z ^ (z >> 31)) % bound as u64) as usize
    }

    fn text(&mut self) -> String {
        (0..self.below(3)).map(|_| ['x', 'y', 'é'][self.below(3)]).collect()
    }
}

/// A subsequential transducer over `a` and `b`.
struct Target(Vec<State>);

struct State {
    edges: [(String, usize); 2],
    ending: Option<String>,
}

impl Target {
    fn new(random: &mut Random, is_total: bool) -> Target {
        let size = 1 + random.below(4);
        let state = |_| State {
            edges: [(); 2].map(|()| (random.text(), random.below(size))),
            ending: (is_total || random.below(3) > 0).then(|| random.text()),
        };
        Target((0..size).map(state).collect())
    }

    fn apply(&self, input: &str) -> Option<String> {
        let (mut state, mut output) = (&self.0[0], String::new());
        for letter in input.bytes() {
            let (text, next) = &state.edges[usize::from(letter - b'a')];
            output += text;
            state = &self.0[*next];
        }
        Some(output + state.ending.as_ref()?)
    }

    /// Its rules, which start at `t0`.
    fn rules(&self) -> String {
        let rule =
            |(number, State { edges: [(a, after_a), (b, after_b)], ending }): (usize, &State)| {
                let ending = ending.as_ref().map_or("[]".into(), |text| format!(":{text:?}"));
                format!(
                    "rule t{number} = 'a':{a:?} t{after_a} | 'b':{b:?} t{after_b} | {ending};\n"
                )
            };
        self.0.iter().enumerate().map(rule).collect()
    }

    /// Every pair with an input of at most `length` letters.
    fn samples(&self, length: u32) -> String {
        let input = |n: u32| format!("{n:b}")[1..].replace('0', "a").replace('1', "b");
        let row = |input: String| Some(format!("{input}\t{}\n", self.apply(&input)?));
        (1..2 << length).map(input).filter_map(row).collect()
    }
}

#[track_caller]
fn assert_compiles(folder: &Folder, grammar: &str) {
    if let Err(errors) = folder.grammar(grammar).compile() {
        panic!("{grammar}\n{errors}");
    }
}

#[test]
fn total_functions_are_recovered_from_complete_samples() {
    for seed in 0..200 {
        let target = Target::new(&mut Random(seed), true);
        let folder = Folder::with("s.tsv", target.samples(9));
        assert_compiles(&folder, &(target.rules() + r#"assert equal(learn("s.tsv"), t0); """#));
    }
}

#[test]
fn partial_functions_are_recovered_with_their_domain() {
    for seed in 0..200 {
        let target = Target::new(&mut Random(seed), false);
        let folder = Folder::with("s.tsv", target.samples(11));
        assert_compiles(&folder, &(target.rules() + r#"assert equal(learn("s.tsv", t0), t0); """#));
    }
}

#[test]
fn the_result_agrees_with_any_samples_and_so_does_its_grammar() {
    for seed in 0..100 {
        let mut random = Random(seed);
        let mut long_text = || (0..4).map(|_| random.text()).collect::<String>().replace('y', "\"");
        let pairs: BTreeMap<String, String> = (0..40).map(|_| (long_text(), long_text())).collect();
        let rows: String =
            pairs.iter().map(|(input, output)| format!("{input}\t{output}\n")).collect();
        let folder = Folder::new();
        let printed = internal::learn(&folder.write("s.tsv", rows), 0, None, None).unwrap();
        folder.write("printed.solo", printed);
        let grammar = r#"let f = learn("s.tsv"); assert equal(f, include("printed.solo")); f"#;
        let inputs: Vec<&str> = pairs.keys().map(String::as_str).collect();
        assert_eq!(folder.run(grammar, &inputs), Vec::from_iter(pairs.values().cloned()));
    }
}

#[test]
fn a_domain_bounds_the_result() {
    let folder = Folder::with("s.csv", "out,in\n!,.\nx!,a.\nxx!,aa.\n");
    let options = "skip = 1, columns = (2, 1)";
    let grammar = format!(r#"let on(domain) = learn("s.csv", domain, {options}); on('a'* '.')"#);
    assert_eq!(folder.run(&grammar, &["aaa.", "..", ".a."]), ["xxx!", "-", "-"]);
    assert_eq!(
        place(&folder.error(&format!(r#"learn("s.csv", '.', {options})"#))),
        "conflict s.csv:3"
    );
    let printed =
        internal::learn(&folder.path().join("s.csv"), 1, Some((2, 1)), Some("'a'* '.'")).unwrap();
    assert_eq!(folder.run(&printed, &["aaa.", ".."]), ["xxx!", "-"]);
}

#[test]
fn only_the_language_of_a_domain_matters() {
    let folder = Folder::with("s.tsv", "\t\na\tx\nb\ty\naa\txx\nab\txy\n");
    let grammar = r#"learn("s.tsv", "" | ['a' | 'b'] ('a' | 'b' 'b'?)*)"#;
    assert_eq!(folder.run(grammar, &["bbaab"]), ["yyxxy"]);
}

#[test]
fn contradictory_samples_name_both_lines() {
    let error = Folder::with("s.tsv", "a\tx\nb\ty\nb\ty\na\tz\n").error(r#"learn("s.tsv")"#);
    assert_eq!(place(&error), "conflict s.tsv:1");
    assert_eq!(error.related().next().unwrap().1.line(), 4);
    assert_eq!(
        (error.input(), error.outputs()),
        (Some("a"), &["x".to_owned(), "z".to_owned()][..])
    );
}

#[test]
fn a_long_sample_does_not_overflow_the_stack() {
    let folder = Folder::with("s.tsv", format!("{}\tx\n", "a".repeat(300_000)));
    assert_eq!(folder.run(r#"learn("s.tsv")"#, &[&"a".repeat(300_000)]).len(), 1);
}

/// Prints the figures of `docs/learning.md`.
#[test]
#[ignore = "needs SOLOMONOFF_DATA"]
fn held_out_lemmas() {
    let list = std::fs::read_to_string(data("lemmas/lemmatization-en.txt")).unwrap();
    let mut lemmas: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
    for (lemma, form) in
        list.trim_start_matches('\u{feff}').lines().filter_map(|line| line.split_once('\t'))
    {
        lemmas.entry(form).or_default().insert(lemma);
    }
    lemmas.retain(|_, lemmas| lemmas.len() == 1);
    let mut pairs: Vec<(&str, &str)> =
        lemmas.iter().map(|(&form, lemmas)| (form, *lemmas.first().unwrap())).collect();
    let mut random = Random(1);
    for last in (1..pairs.len()).rev() {
        pairs.swap(last, random.below(last + 1));
    }
    let (samples, held_out) = pairs.split_at(10_000);
    let folder = Folder::with(
        "s.tsv",
        samples.iter().map(|(form, lemma)| format!("{form}\t{lemma}\n")).collect::<String>(),
    );

    let started = Instant::now();
    let printed = internal::learn(&folder.path().join("s.tsv"), 0, None, None).unwrap();
    let states = printed.lines().filter(|line| line.starts_with("rule ")).count();
    println!("{states} states learned in {:.2?}", started.elapsed());
    let learned = Grammar::from_text(printed).compile().unwrap();
    println!("learned and compiled in {:.2?}", started.elapsed());
    assert!(started.elapsed().as_secs() < 60);
    assert!(samples.iter().all(|&(form, lemma)| learned.apply(form).as_deref() == Ok(lemma)));

    let share = |name: &str, test: &dyn Fn(&str, &str) -> bool| {
        let count = held_out.iter().filter(|(form, lemma)| test(form, lemma)).count();
        println!(
            "{name}: {count} of {} ({:.1}%)",
            held_out.len(),
            100.0 * count as f64 / held_out.len() as f64
        );
        count
    };
    let right = share("learned, right", &|form, lemma| learned.apply(form).as_deref() == Ok(lemma));
    share("learned, rejected", &|form, _| learned.apply(form).is_err());
    let unchanged = share("unchanged, right", &|form, lemma| form == lemma);
    share("final s dropped, right", &|form, lemma| form.strip_suffix('s') == Some(lemma));
    assert!(right > unchanged);
}
