//! Runaway grammars are refused at the expression responsible, and large honest ones compile.

use solomonoff_compiler::{Diagnostic, ErrorCode, Grammar};

/// A low limit, so that reaching it is quick.
const LOW: &str = "#![limit(states = 20000)]\n";

fn refusal(text: &str) -> Diagnostic {
    let error = Grammar::from_text(text).compile().unwrap_err().diagnostics()[0].clone();
    assert_eq!(error.code(), ErrorCode::Limit, "{error}");
    error
}

fn place(error: &Diagnostic) -> (usize, usize) {
    (error.location().line(), error.location().column())
}

#[test]
fn a_huge_repetition_is_blamed_and_the_remedy_named() {
    let error = refusal("'a' ('b' | .{1000000000})");
    assert_eq!(place(&error), (1, 12));
    assert!(error.help().unwrap().contains("#![limit(states = N)]"));
    refusal("\"\"{1000000000}");
    refusal("'a'{100000}{100000}{100000}{100000}");
}

#[test]
fn doubling_definitions_are_refused_where_they_pass_the_limit() {
    let chain = |operand: fn(usize) -> String| {
        let definitions: String =
            (0..40).map(|n| format!("let d{} = {};\n", n + 1, operand(n))).collect();
        format!("{LOW}let d0 = 'a':'b';\n{definitions}d40")
    };
    assert_eq!(refusal(&chain(|n| format!("d{n} d{n}"))).location().line(), 15);
    refusal(&chain(|n| format!("reverse(d{n} d{n})")));
    refusal(&chain(|n| format!("d{n} >> replace('b':\"bb\") >> replace(\"b\":\"bb\")")));
}

#[test]
fn nesting_is_bounded_however_it_is_written() {
    refusal(&format!("{}'a'{}", "(".repeat(100_000), ")".repeat(100_000)));
    refusal(&format!("'a'{}", "?".repeat(100_000)));
    let chain = |length: usize, operand: &str| {
        let definitions: String = (0..length).map(|_| format!("let d = {operand};")).collect();
        format!("let d = 'a':'a'; {definitions} d")
    };
    refusal(&chain(5000, "d | 'b'"));
    for operand in ["d | 'b'", "reverse(d)", "first(d)", "inverse(d)"] {
        let deep = Grammar::from_text(chain(4000, operand)).compile().unwrap();
        assert_eq!(deep.apply("a").unwrap(), "a");
    }
}

#[test]
fn an_exploding_cascade_runs_in_stages_and_is_refused_only_as_one_automaton() {
    let counters = [2, 3, 5, 7, 11, 13, 17, 19, 23].map(|count| format!("copy('a'{{{count}}})*"));
    let cascade = counters.join("\n>> ");
    let staged = Grammar::from_text(format!("{LOW}{cascade}")).compile().unwrap();
    assert!(staged.accepts("") && !staged.accepts(&"a".repeat(2 * 3 * 5 * 7 * 11 * 13)));

    let error = refusal(&format!("{LOW}'b' (\n{cascade})"));
    assert!(error.help().unwrap().contains("must be one automaton"), "{error}");
    assert!(place(&error).0 > 2, "{error}");
}

#[test]
fn a_tie_is_decided_if_that_is_cheap_and_refused_if_not() {
    // The tie always loses, but only the subsets of the third alternative show it.
    let grammar = |gap: u32| {
        format!("{LOW}let far = .* 'a' .{{{gap}}}; far:'x' | far:'y' | (.* 'a' .{{{gap}}}):'z' 1")
    };
    assert_eq!(Grammar::from_text(grammar(3)).compile().unwrap().apply("abcd").unwrap(), "z");
    refusal(&format!(
        "{LOW}.*:'x' | .*:'y' | (.* 'a' .{{40}} | .* [^'a'] .{{39}} [^'q'] | .* 'q' | .{{0,40}}):'z' 1"
    ));
}

#[test]
fn raising_the_limit_lets_a_grammar_through() {
    refusal(&format!("{LOW}'a'{{30000}}"));
    assert!(Grammar::from_text("#![limit(states = 100000)] 'a'{30000}").compile().is_ok());
}

#[test]
fn weights_that_overflow_are_refused() {
    refusal("'a' 1000000000 1000000000 1000000000");
}

#[test]
fn what_is_spelled_out_does_not_count_against_the_limit() {
    let text = "abc".repeat(20_000);
    let literal = Grammar::from_text(format!("{LOW}\"{text}\":'!'")).compile().unwrap();
    assert_eq!(literal.apply(&text).unwrap(), "!");

    let alternatives: Vec<String> =
        (0..10_000).map(|n| format!("\"w{n};\":\"{}\"", n * 7)).collect();
    let union =
        Grammar::from_text(format!("{LOW}({})*", alternatives.join("|"))).compile().unwrap();
    assert_eq!(union.apply("w9999;w2;").unwrap(), "6999314");
}

#[test]
fn very_many_outputs_for_one_input_are_not_spelled_out() {
    let errors = Grammar::from_text("(:'x' | :'y'){30}").compile().unwrap_err();
    assert_eq!(
        (errors.diagnostics()[0].code(), errors.diagnostics()[0].input()),
        (ErrorCode::Conflict, Some(""))
    );
    let first = Grammar::from_text("first((:'x' | :'y'){30})").compile().unwrap();
    assert_eq!(first.apply("").unwrap(), "x".repeat(30));
}

#[test]
fn contexts_hold_beside_very_many_outputs() {
    for count in [5, 7, 13] {
        let rule =
            format!("'a' (:'0' | :'1'){{{count}}} | 'b':'B' !before('q') | 'b':'C' before('q')");
        let mirrored = Grammar::from_text(format!("first(reverse({rule}))")).compile().unwrap();
        assert_eq!(mirrored.apply("b").unwrap(), "B");
    }
}

#[test]
fn a_replace_too_large_to_build_whole_is_still_run_and_checked() {
    let grammar =
        r#"let tags = replace(regex("<.{0,40}>"):"x"); assert maps(tags, "<a> <", "x <"); tags"#;
    let tags = Grammar::from_text(grammar).compile().unwrap();
    assert_eq!(
        tags.apply(&format!("<{}<b>!", "a".repeat(50))).unwrap(),
        format!("<{}x!", "a".repeat(50))
    );
}

#[test]
fn a_product_with_few_states_but_too_many_transitions_is_refused() {
    // The literal buys plenty of work, and each counted state has an edge for every capital.
    let padding = "a".repeat(200_000);
    let error = refusal(&format!(
        "let _padding = \"{padding}\"; 'a' (lower(copy(.*)) >> copy(.{{20000}}))"
    ));
    assert!(error.message().contains("larger than the limit"), "{error}");
}
