use crate::{random, solomonoff};
use fastrand::Rng;
use regex::Regex;
use solomonoff_compiler::internal::{Census, Construction, census, export};
use solomonoff_compiler::{ErrorCode, Format, Grammar};

const CONSTRUCTIONS: [Construction; 5] = [
    Construction::Glushkov,
    Construction::Gulan,
    Construction::Thompson,
    Construction::BerrySethi,
    Construction::Minimal,
];

fn count(text: &str, construction: Construction) -> Census {
    census(&Grammar::from_text(text), construction).unwrap()
}

fn gulan_size(text: &str) -> usize {
    let automaton = count(text, Construction::Gulan);
    automaton.states + automaton.transitions
}

#[test]
fn the_papers_example_has_its_sizes() {
    let states = CONSTRUCTIONS.map(|each| count(r#""aa" ("b" | "ca")* | "c""#, each).states);
    assert_eq!(states, [7, 5, 18, 5, 4]);
}

#[test]
fn every_construction_exports_the_same_language() {
    let inputs = random::inputs();
    for seed in 0..150 {
        let text = random::language(&mut Rng::with_seed(seed), 4);
        let grammar = Grammar::from_text(&text);
        let original = grammar.compile().unwrap();
        let mut minimal_sizes = Vec::new();
        for construction in CONSTRUCTIONS.map(Some).into_iter().chain([None]) {
            let exported = |format| export(&grammar, format, construction, None).unwrap().0;
            let regex = Regex::new(exported(Format::Regex).trim_end()).unwrap();
            let rules = exported(Format::Grammar);
            let again = Grammar::from_text(&rules).compile().unwrap();
            for input in &inputs {
                let answers = [regex.is_match(input), again.accepts(input)];
                assert_eq!(
                    answers,
                    [original.accepts(input); 2],
                    "{construction:?} of {text} on {input:?}"
                );
            }
            let minimal = count(&rules, Construction::Minimal);
            minimal_sizes.push((minimal.states, minimal.symbol_transitions));
        }
        minimal_sizes.dedup();
        assert_eq!(minimal_sizes.len(), 1, "{text} has one minimal automaton");
    }
}

/// The paper's 22n/15 + 2 has to be rounded up: its own worst case has n = 14 and size 23.
#[test]
fn gulans_automaton_stays_within_its_bound() {
    let mut rng = Rng::with_seed(0);
    for _ in 0..3000 {
        let size = rng.usize(1..40);
        let text = random::textbook(&mut rng, size);
        assert!(gulan_size(&text) <= (22 * size).div_ceil(15) + 2, "{text} has size {size}");
    }
}

#[test]
fn the_worst_case_family_reaches_the_bound() {
    for n in [1, 2, 3, 10, 500] {
        assert_eq!(gulan_size(&"('a'* | 'b'*) ('c'* | 'd'* | 'e'*) ".repeat(n)), 22 * n + 1);
    }
}

#[test]
fn gulans_eliminations_each_save_what_they_should() {
    // Star normal form, then X-elimination, then Z-elimination.
    assert_eq!(gulan_size("('a'* 'b'*)*"), 3);
    assert_eq!(gulan_size("('a'* | 'b'*) ('c'* | 'd'*)"), 18);
    assert_eq!(gulan_size("'a' ('b'* | 'c'*)"), 10);
}

#[test]
fn a_language_stays_linear_where_glushkovs_automaton_is_quadratic() {
    let optionals: String = ('\u{4e00}'..).take(2000).map(|c| format!("{c:?}? ")).collect();
    assert!(gulan_size(&optionals) < 3 * 2000 + 2);
    let limited =
        |text: String| Grammar::from_text(format!("#![limit(states = 10000)] {text}")).compile();
    assert!(limited(format!("only(\"一丁\" | 'x', {optionals})")).unwrap().accepts("一丁"));
    assert_eq!(limited(optionals).unwrap_err().diagnostics()[0].code(), ErrorCode::Limit);
}

#[test]
fn explosions_stop_at_the_limit() {
    let limited = |text| Grammar::from_text(format!("#![limit(states = 20000)] {text}"));
    let errors = [
        census(&limited(".* 'a' .{30}"), Construction::Minimal).unwrap_err(),
        census(&limited(".{1000000000}"), Construction::Thompson).unwrap_err(),
        export(&limited(".* 'a' .{7}"), Format::Regex, Some(Construction::Minimal), None)
            .unwrap_err(),
    ];
    assert_eq!(errors.map(|errors| errors.diagnostics()[0].code()), [ErrorCode::Limit; 3]);
}

#[test]
fn long_literals_do_not_overflow_the_stack() {
    let literal = "ab".repeat(25_000);
    let regex = Grammar::from_text(format!("{literal:?}")).export(Format::Regex).unwrap();
    assert!(regex == format!("^{literal}$\n"));
}

#[test]
#[ignore = "needs Debian's wamerican"]
fn the_american_word_list_minimises_as_in_foma() {
    let words = r#"dict("/usr/share/dict/american-english")"#;
    let info =
        &solomonoff(&["info", "--json", "--construction", "minimal", "-e", words], "").json()[0];
    let sizes = ["states", "transitions", "symbol_transitions"].map(|key| &info[key]);
    assert_eq!(sizes, [33_166, 73_801, 73_801]);
}
