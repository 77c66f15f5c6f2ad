//! `cost` and `cheapest`, with the other forms and in the macros.

use crate::{apply, compile, first_error};
use solomonoff::{Relation, Transducer, relation, transducer};
use solomonoff_compiler::{Compiled, ErrorCode, Grammar};

#[track_caller]
fn listed(grammar: &str, input: &str) -> Vec<String> {
    let relation = Grammar::from_text(grammar).compile_relation().expect(grammar);
    relation.outputs_with_costs(input).map(|(output, cost)| format!("{output} {cost}")).collect()
}

#[test]
fn costs_are_exact_decimals() {
    static TIE: Transducer = transducer!(cheapest("a":"x" cost(0.1) cost(0.2) | "a":"y" cost(0.3)));
    assert_eq!(TIE.apply("a").unwrap(), "x");
    static FINE: Relation =
        relation!(cheapest(:"x" cost(1e-9) | :"y" cost(-2.5E+3) | :"z" cost(1_000)));
    let costs: Vec<f64> = FINE.outputs_with_costs("").map(|(_, cost)| cost).collect();
    assert_eq!(costs, [-2500.0, 1e-9, 1000.0]);
    assert_eq!(
        listed("cheapest(('a':'x' cost(1e17))*)", &"a".repeat(1000))[0][1000..],
        *" 100000000000000000000"
    );
    assert_eq!(listed("'a':'x' | 'a':'y' 1", "a"), ["y 0", "x 0"]);
}

#[test]
fn costs_pass_through_every_function() {
    let choice = r#"let e = "ab":"x" cost(2) | "ab":"y" cost(1);"#;
    for (body, input, expected) in [
        ("replace(e)", "ab-ab", &["y-y 2", "y-x 3", "x-y 3", "x-x 4"][..]),
        ("replace(word(e))", "ab abc", &["y abc 1", "x abc 2"]),
        ("upper(e)", "ab", &["Y 1", "X 2"]),
        ("ignore_case(e)", "AB", &["y 1", "x 2"]),
        ("match_case(e)", "Ab", &["Y 1", "X 2"]),
        ("reverse(e)", "ba", &["y 1", "x 2"]),
        ("inverse(e)", "x", &["ab 2"]),
        ("copy(e) delete(e)", "abab", &["ab 2"]),
        ("first(e)", "ab", &["x 2"]),
        ("only(e*, e e)", "ab", &[]),
        ("except(e*, e e) before($ | e)", "ab", &["y 1", "x 2"]),
        ("e >> 'x':'1' cost(-5) | 'y':'2'", "ab", &["1 -3", "2 1"]),
    ] {
        let grammar = format!("{choice} cheapest({body})");
        assert_eq!(listed(&grammar, input), expected, "{body}");
        let best =
            expected.first().and_then(|best| best.rsplit_once(' ')).map(|(output, _)| output);
        assert_eq!(compile(&grammar).apply(input).ok().as_deref(), best, "{body}");
    }
    let rules = "rule a = 'a':'1' cost(1) a | 'a':'2' cost(3) b | \"\"; rule b = 'a':'3' b | \"\";";
    assert_eq!(apply(&format!("{rules} cheapest(a)"), "aa"), "11");
    assert_eq!(apply(&format!("{rules} cheapest(a)"), "aaaa"), "2333");
    assert_eq!(
        apply("let dear(e) = e cost(9); let best(e) = cheapest(e); best(dear(:'x') | :'y')", ""),
        "y"
    );
}

#[test]
fn a_loop_may_write_without_reading() {
    let spell = r#"
        let letter = 'a'..='z';
        let any_letter = inverse(delete(letter));
        let edits = (copy(letter) | (delete(letter) | any_letter | delete(letter) any_letter) cost(1))*;
        cheapest(edits >> copy("kitten" | "sitting" | "mitts"))"#;
    assert_eq!(listed(spell, "kitn"), ["kitten 2", "mitts 3", "sitting 4"]);
    assert_eq!(apply(spell, "sting"), "sitting");
    // An empty round wins no tie.
    assert_eq!(apply(r#"cheapest((:"x" | copy("a"))*)"#, "aa"), "aa");
    let endless =
        Grammar::from_text(r#"cheapest((:"x" cost(1))*)"#).compile_relation().unwrap_err();
    assert!(endless.to_string().contains("infinitely many outputs"), "{endless}");
}

#[test]
fn it_is_one_more_stage() {
    let choice = r#"cheapest(("a":"x" cost(2) | "aa":"y" cost(3))*)"#;
    let cascade = compile(&format!(r#"lower(copy(.*)) >> {choice} >> replace("yy":"!")"#));
    assert_eq!(cascade.apply("AaAaA").unwrap(), "x!");
    assert_eq!(Compiled::load(cascade.save()).unwrap().apply("aaaa").unwrap(), "!");
    assert!(!cascade.accepts("aab"));
    assert_eq!(apply(&format!("upper(ignore_case({choice}))"), "aAa"), "XY");
    assert_eq!(listed(&format!("{choice} >> upper(copy(.*))"), "aa"), ["Y 3", "XX 4"]);
    compile(&format!(r#"let f = {choice}; assert maps(f, "aa", "y"); assert accepts(f, "a"*); f"#));
    let wrong = first_error(&format!(r#"let f = {choice}; assert rejects(f, "a"); f"#));
    assert_eq!((wrong.code(), wrong.input()), (ErrorCode::Assertion, Some("a")));
    let bytes: Transducer<[u8]> =
        transducer!(#![bytes] cheapest((b'\xff':b'!' | copy(.) cost(1))*));
    assert_eq!(bytes.apply(b"\x00\xff\x80").unwrap(), b"\x00!\x80");
}

#[test]
fn the_best_of_very_many_outputs_come_at_once() {
    let words =
        relation!(cheapest(('a':"x" | 'a':"y" | 'a':"z" cost(1))* ('b':"1" cost(1) | 'b':"2")));
    let input = "a".repeat(500) + "b";
    let best: Vec<(String, f64)> = words.outputs_with_costs(&input).take(50).collect();
    assert!(
        best.len() == 50 && best.iter().all(|(output, cost)| output.ends_with('2') && *cost == 0.0)
    );
}

#[test]
fn mistakes_are_named_and_placed() {
    use ErrorCode::{Conflict, Limit, Streaming, Syntax, Unsupported};
    for (grammar, code, column, words) in [
        ("'a' cost(1)", Unsupported, 5, "inside `cheapest`"),
        ("cheapest('a') >> cost(1)", Unsupported, 18, "inside `cheapest`"),
        ("cheapest('a' 1.5)", Syntax, 14, "`cost(1.5)`"),
        ("cheapest(cost('a'))", Syntax, 15, "expected a number"),
        ("cheapest(cost(1e18))", Limit, 15, "between"),
        ("cheapest('a' cost(1e17) | 'b' cost(1e-9))", Limit, 1, "18 digits"),
        ("cheapest('a' ('b'? cost(-1))*)", Conflict, 14, "negative total"),
        ("cheapest(inverse((delete('a') cost(-1))*))", Conflict, 10, "negative total"),
        ("'a' | cheapest('b')", Unsupported, 7, "stage of its own"),
        ("#![streaming] cheapest('a')", Streaming, 15, "no bound"),
    ] {
        let error = first_error(grammar);
        assert_eq!((error.code(), error.location().column()), (code, column), "{grammar}");
        assert!(error.to_string().contains(words), "{grammar}: {error}");
    }
    assert_eq!(apply("cheapest(('a'? cost(-1) cost(1))* cost(-1){3})", "aa"), "");
    assert_eq!(apply("let cost = 'a':'x'; let cheapest(e) = e e; cheapest(cost)", "aa"), "xx");
}

#[test]
fn the_example_finds_the_likeliest_words() {
    let split = transducer!(include("examples/grammars/likeliest_words.solo"));
    assert_eq!(split.apply("thecarpetisnowhere").unwrap(), "the carpet is nowhere");
    assert_eq!(split.apply("thexqzisinthehouse").unwrap(), "the xqz is in the house");
}
