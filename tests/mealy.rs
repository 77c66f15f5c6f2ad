//! SolomonoffLib's `.mealy` files.

mod scratch;

use scratch::{Folder, data, place};
use serde_json::Value;
use solomonoff_compiler::Grammar;

const F: &str = r#"mealy("g.mealy")"#;

#[track_caller]
fn run(source: &str, inputs: &[&str]) -> Vec<String> {
    Folder::with("g.mealy", source).run(F, inputs)
}

#[test]
fn expressions_keep_their_own_precedence() {
    assert_eq!(
        run("f = 'a':'x' 'b'* // note\n /* more */ <99>:<121>", &["abbc", "ac"]),
        ["xy", "xy"]
    );
    assert_eq!(run("f = (:'\\0' . | 'ab':'!' 1)*", &["cabé", "\0"]), ["c!é", "-"]);
    assert_eq!(
        run("f = ([9-0\\]] | <[32 97-2147483647]>)+ :<0>", &["5] 𝄞", "A", ""]),
        ["", "-", "-"]
    );
    assert_eq!(run("f = ('a':'x') 2* | ('a':'y')+ 1", &["aa"]), ["xx"]);
}

#[test]
fn definitions_are_picked_by_name() {
    let folder = Folder::with(
        "g.mealy",
        "g = 'a':'1' g = !!g g  !!h = 'b':'2'  nonfunc n = 'c':'3' | 'c':'4'",
    );
    let grammar = r#"mealy("g.mealy", "g") | mealy("g.mealy", "h") | first(mealy("g.mealy", "n"))"#;
    assert_eq!(folder.run(grammar, &["aa", "b", "c"]), ["11", "2", "3"]);
    assert_eq!(place(&folder.error(F)), "undefined main.solo:1");
}

#[test]
fn pipelines_compose_check_and_fall_back() {
    let source =
        "@up = @uppercase!() @f = 'a':'b' | 'c':'d' ; assert 'b' ; @up || @(:<0> . ; :<0> . :'?')";
    assert_eq!(run(source, &["a", "c", "ab"]), ["B", "c?", "-"]);
}

#[test]
fn case_is_mapped_one_character_to_one() {
    assert_eq!(run("@f = @uppercase!()", &["straße ﬁ ᾳᾀ ǆé"]), ["STRAßE ﬁ ᾼᾈ ǄÉ"]);
    assert_eq!(run("@f = @lowercase!()", &["İÉẞ ΟΔΟΣ"]), ["iéß οδοσ"]);
}

#[test]
fn joined_files_keep_their_names() {
    assert_eq!(run("\u{feff}g = 'a':'b'\n\u{feff}f = g", &["a"]), ["b"]);
}

#[test]
fn tables_and_samples() {
    assert_eq!(run("f = dict!('a':'b', 'c', 'd':[])", &["a", "c", "d"]), ["b", "", "-"]);
    assert_eq!(run("f = ostia!('':'', 'a':'x', 'aa':'xx')", &["aaaa"]), ["xxxx"]);
    assert_eq!(
        run("f = ostia!('':'', 'a':[], 'aa':'x', 'aaa':∅, 'aaaa':'xx')", &["aaaaaa", "a"]),
        ["xxx", "-"]
    );
    assert_eq!(
        run("f = ostiaWithDomain!['a'* 'b']!('b':'', 'ab':'x')", &["aaab", "bb"]),
        ["xxx", "-"]
    );
    let options = "'path':'t.txt', 'separator':'|', 'header':'true', 'inputColumn':'in', 'outputColumn':'out'";
    let folder = Folder::with(
        "g.mealy",
        format!("f = stringFile!({options}) | stringFile!('path':'u.tsv')"),
    );
    folder.write("t.txt", "out|in\n1|one\n");
    folder.write("u.tsv", "two\t2\n");
    assert_eq!(folder.run(F, &["one", "two", "in"]), ["1", "2", "-"]);
}

#[test]
fn submatch_groups_are_rewritten_from_the_inside() {
    let groups = "word = (:<0> [a-z])+  g = 2{1{word} '-':'-' word} (' ':' ' 1{word})*";
    for (stages, expected) in [
        ("", "ab-cd ef"),
        ("; {}", "ab-cd ef"),
        ("; {1 -> @uppercase!()}", "AB-cd EF"),
        ("; {2 -> :'<' (:<0> .)* :'>'}", "<ab-cd> ef"),
        ("; {2 -> 'X-cd':'!', 1 -> 'ab':'X' || .*:'?'}", "! ?"),
        ("; {1 -> 'ab'}", "-"),
        ("; (:<0> [a-z] 1 | ' ':'_' 2 | :<0> .)* ; {1 -> .*}", "-cd_"),
        ("; @extractGroup!('1')", "abef"),
        ("; @extractGroup!('2')", "ab-cd"),
        ("; @extractGroup!('3')", ""),
    ] {
        assert_eq!(
            run(&format!("{groups} @f = g {stages}"), &["ab-cd ef"]),
            [expected],
            "{stages}"
        );
    }
    assert_eq!(run(&format!("{groups} @f = @extractGroup!('2')![g]"), &["a-b c"]), ["a-b"]);
    // Input cannot pose as a group's marker, and a definition with no group is as it was.
    let source = "g = 1{'a'} @f = (:<0> .)* ; {1 -> .*}";
    assert_eq!(run(source, &["a", "\u{10fffe}a\u{10fffe}"]), ["a", "-"]);
    assert_eq!(run("g = 1{'a'} f = :<0> .", &["\u{10fffe}"]), ["\u{10fffe}"]);
}

#[test]
fn misused_groups_are_errors() {
    for (source, code, words) in [
        ("g = 2{'a'} f = 1{g}", "syntax", "group 1 has group 2 inside it"),
        ("f = 256{'a'}", "limit", "from 0 to 255"),
        ("@f = 'a' ; {1 -> 'a', 1 -> 'b'}", "syntax", "two handlers"),
        ("@f = 'a' ; {'a'}", "syntax", "the number of a group"),
        ("@f = @extractGroup!('x')", "syntax", "wrong arguments"),
    ] {
        let error = Folder::with("g.mealy", source).error(F);
        assert_eq!(place(&error), format!("{code} g.mealy:1"));
        assert!(error.message().contains(words), "{error}");
    }
}

#[test]
fn what_has_no_counterpart_is_refused_by_name() {
    for (source, feature) in [
        ("@f = 1{'a'} ; {1 -> 2{'b'}}", "groups of its own"),
        ("f = rpni!('a')", "`rpni`"),
        ("f = ostiaMaxOverlap!('a':'b')", "`ostiaMaxOverlap`"),
        ("@f = 'a' ; @reverse!()", "`@reverse`"),
    ] {
        let error = Folder::with("g.mealy", source).error(F);
        assert_eq!(place(&error), "unsupported g.mealy:1");
        assert!(error.message().contains(feature), "{error}");
    }
}

#[test]
fn each_statement_has_its_own_error() {
    let source = "a = 'x' |\nb = missing\nc = 'y\nd = a b c\nf = compose!['a']";
    let errors = Folder::with("g.mealy", source).errors(F);
    let mut places: Vec<String> = errors.diagnostics().iter().map(place).collect();
    places.sort();
    assert_eq!(
        places,
        ["syntax g.mealy:1", "syntax g.mealy:3", "syntax g.mealy:5", "undefined g.mealy:2"]
    );
    let claims = Folder::with("g.mealy", "f = 'a'\ng = 'a':'x' | 'a':'y'");
    assert_eq!(place(&claims.error(F)), "conflict g.mealy:2");
    assert_eq!(
        place(&Folder::with("g.mealy", "f = 'a':'b'\nf ⊂ 'a' → 'c'").error(F)),
        "assertion g.mealy:2"
    );
}

#[test]
fn no_prefix_or_nesting_panics() {
    let source = "g = [a-\\]] <[1-2]> (<97>:'é\\n') -1* /* c */ g <: .* && .* @f = subtract![g]![∅] ; dict!('a':[]) || ε";
    let folder = Folder::new();
    let compiles =
        |source: &str| Grammar::from_file(folder.write("g.mealy", source)).compile().is_ok();
    assert!(compiles(source));
    let broken = source.char_indices().filter(|&(end, _)| !compiles(&source[..end])).count();
    assert!(broken > source.find('@').unwrap());
    assert_eq!(
        place(&Folder::with("g.mealy", format!("f = {}", "(".repeat(100_000))).error(F)),
        "limit g.mealy:1"
    );
}

#[test]
#[ignore = "needs SOLOMONOFF_DATA"]
fn solomonofflibs_own_cases_pass() {
    let cases = std::fs::read_to_string(data("mealy/cases.jsonl")).unwrap();
    let folder = Folder::new();
    let fails = |line: &&str| {
        let case: Value = serde_json::from_str(line).unwrap();
        let list = |key: &str| case[key].as_array().unwrap().iter();
        match Grammar::from_file(folder.write("g.mealy", case["grammar"].as_str().unwrap()))
            .compile()
        {
            Err(errors) => {
                errors.diagnostics().iter().any(|error| case["error"] != error.code().as_str())
            }
            Ok(_) if case.get("error").is_some() => true,
            Ok(f) => {
                let apply = |input: &Value| f.apply(input.as_str().unwrap()).ok();
                list("accepts").any(|pair| apply(&pair[0]).as_deref() != pair[1].as_str())
                    || list("rejects").any(|input| apply(input).is_some())
            }
        }
    };
    assert!(cases.lines().count() >= 326);
    let failures: Vec<&str> = cases.lines().filter(fails).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
