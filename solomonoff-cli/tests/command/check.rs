use crate::{DIGITS, Folder, finish, solomonoff};
use serde_json::json;

const CONFLICT: &str = "'a':'x' |\n 'a':'y'";

#[test]
fn a_conflict_has_its_counterexample_in_json() {
    let ran = Folder::with(&[("g.solo", CONFLICT)]).run(&["check", "--json", "g.solo"], "");
    assert_eq!((ran.status, &ran.err[..]), (2, ""));
    let [error] = &ran.json()[..] else { panic!("{ran:?}") };
    let fields = ["code", "file", "line", "column", "input", "outputs"].map(|key| &error[key]);
    assert_eq!(json!(fields), json!(["conflict", "g.solo", 1, 1, "a", ["x", "y"]]));
    assert_eq!(error["related"][0]["line"], 2);
    assert_eq!(solomonoff(&["check", "--all", "-e", CONFLICT], "").ok(), "");
}

#[test]
fn a_warning_does_not_fail() {
    let ran = solomonoff(&["check", "-e", "let idle = 'a'; 'b'"], "");
    assert!(ran.status == 0 && ran.err.starts_with("warning[unused]"), "{ran:?}");
    let ran = solomonoff(&["check", "--json", "-e", "let idle = 'a'; 'b'"], "");
    assert_eq!((ran.status, &ran.json()[0]["severity"]), (0, &json!("warning")));
}

#[test]
fn a_place_in_a_long_line_keeps_its_column() {
    let grammar = format!("{}oops", "'é' ".repeat(500));
    solomonoff(&["check", "-e", &grammar], "").fails_with("<grammar>:1:2001");
}

#[test]
fn every_prefix_of_a_grammar_is_drawn_without_a_panic() {
    let grammar = "let é =\t\"日本\u{1b}\":'x';\r\n(é";
    for (end, _) in grammar.char_indices() {
        solomonoff(&["check", "-e", &grammar[..end]], "").fails_with("error[");
    }
}

#[test]
fn colour_obeys_the_environment() {
    let folder = Folder::with(&[]);
    let coloured = |variables: &[(&str, &str)]| {
        let mut command = folder.command(&["check", "-e", CONFLICT]);
        finish(command.envs(variables.iter().copied()), b"").err.contains('\u{1b}')
    };
    assert!(!coloured(&[]));
    assert!(coloured(&[("CLICOLOR_FORCE", "1")]));
    assert!(!coloured(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}

#[test]
fn a_bad_call_exits_with_two() {
    solomonoff(&["check"], "").fails_with("no grammar");
    solomonoff(&["check", "g.solo", "-e", DIGITS], "").fails_with("two grammars");
    solomonoff(&["check", "g.solo"], "").fails_with("cannot read g.solo");
    solomonoff(&["run", "--whole", "-z", "-e", DIGITS], "").fails_with("--whole");
    solomonoff(&["learn", "s.tsv", "--columns", "0,1"], "").fails_with("2,1");
    solomonoff(&["explain", "-e", DIGITS], "").fails_with("no input");
}

#[test]
fn info_names_the_engine_and_the_delay() {
    for (grammar, engine, delay) in [
        (r#"replace("abc":"x")"#, "one-pass", json!(2)),
        ("copy('a'*) 'b' | 'a'* 'c'", "two-pass", json!(null)),
        (r#".* "a":"x" .{29} "b" .*"#, "sparse", json!(null)),
    ] {
        let info = &solomonoff(&["info", "--json", "-e", grammar], "").json()[0];
        assert_eq!((&info["engine"], &info["max_delay"]), (&json!(engine), &delay), "{grammar}");
    }
    let info = &solomonoff(&["info", "--json", "-e", "'a' | 'b' | 'c' | 'd' | 'e'"], "").json()[0];
    assert_eq!((&info["glushkov_states"], &info["states"]), (&json!(6), &json!(2)));
}

#[test]
fn a_learned_grammar_agrees_with_its_samples() {
    let folder = Folder::with(&[("s.csv", "out,in\nb,a\nbb,aa\nbbb,aaa\n")]);
    let learn = ["learn", "s.csv", "--skip", "1", "--columns", "2,1", "--domain", "'a'+"];
    folder.write("g.solo", folder.run(&learn, "").ok());
    assert_eq!(folder.run(&["run", "g.solo"], "a\naa\naaa\n").ok(), "b\nbb\nbbb\n");
    assert_eq!(folder.run(&["run", "g.solo"], "\n").status, 1);
}

#[test]
fn completions_know_the_options() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(solomonoff(&["completions", shell], "").ok().contains("construction"));
    }
}
