//! The options for tables of other shapes.

use crate::scratch::{Folder, place};

/// The outputs of `first(dict(…))`, which must give no warning.
#[track_caller]
fn run(name: &str, rows: &str, options: &str, inputs: &[&str]) -> Vec<String> {
    let (folder, grammar) = (Folder::with(name, rows), format!("first(dict({name:?}, {options}))"));
    assert_eq!(folder.warnings(&grammar), []);
    folder.run(&grammar, inputs)
}

#[test]
fn a_separator_is_any_text() {
    assert_eq!(run("t.txt", "a-b->c>d\n", r#"separator = "->""#, &["a-b"]), ["c>d"]);
    assert_eq!(run("t.txt", "a…→b\n", "separator = '→'", &["a…"]), ["b"]);
    assert_eq!(run("t.txt", "a    b\n  cc d  \n", r#"separator = " ""#, &["a", "cc"]), ["b", "d"]);
    assert_eq!(run("t.csv", "a;b,\"c;d\"\n", r#"separator = ",""#, &["a;b"]), ["c;d"]);
    for options in [r#"separator = """#, r#"separator = "\n""#, "separator = 1", "trim = 1"] {
        let error = Folder::with("t.txt", "a").error(&format!(r#"dict("t.txt", {options})"#));
        assert_eq!(place(&error), "syntax main.solo:1");
    }
}

#[test]
fn a_comment_is_a_whole_line() {
    let rows = "# say \"hi\nword,meaning\n  #a,b\nC#,C sharp\n\"#\",hash\n";
    let inputs = ["word", "#a", "C#", "#"];
    let outputs = run("t.csv", rows, r##"comment = "#", skip = 1"##, &inputs);
    assert_eq!(outputs, ["-", "-", "C sharp", "hash"]);
    assert_eq!(run("t.tsv", "# a\tb # c\n", r#"comment = """#, &["# a"]), ["b # c"]);
}

#[test]
fn a_cell_may_list_several_values() {
    let codespell = "wrod->word\nabbout->about, abbot,\ncomma->,\n";
    let options = r#"separator = "->", value_separator = ",""#;
    let inputs = ["wrod", "abbout", "comma"];
    assert_eq!(run("t.txt", codespell, options, &inputs), ["word", "about", ","]);

    let opencc = Folder::with("t.txt", "干\t幹 乾 干\n汉\t漢\n");
    let table = r#"dict("t.txt", value_separator = " ")"#;
    assert_eq!(opencc.run(&format!("replace(first({table}))"), &["汉干"]), ["漢幹"]);
    assert_eq!(opencc.run(&format!("inverse({table})"), &["乾"]), ["干"]);
    assert_eq!(opencc.grammar(table).compile_relation().unwrap().outputs("干").count(), 3);
    assert_eq!(place(&opencc.error(table)), "conflict t.txt:1");
    assert_eq!(opencc.run(r#"learn("t.txt", value_separator = " ")"#, &["干"]), ["幹"]);
}

#[test]
fn quotes_and_spaces_are_dropped_or_confirmed() {
    let excel = "acme\t\"Acme, \"\"Inc.\"\"\"\n";
    assert_eq!(run("t.txt", excel, "quotes = true", &["acme"]), ["Acme, \"Inc.\""]);
    assert_eq!(run("t.csv", "a,\"b\"\n", "quotes = false", &["a"]), ["\"b\""]);

    let spaced = "colour , color\u{a0}\n \"a, b\" , \" c\" \nnbsp, \n";
    let inputs = ["colour", "a, b", "nbsp"];
    assert_eq!(run("t.csv", spaced, "trim = true", &inputs), ["color", " c", " "]);
    assert_eq!(run("t.tsv", " u \t you \n", "trim = false", &[" u "]), [" you "]);
    assert_eq!(run("t.csv", "\" u \",\" you \"\n", "", &[" u "]), [" you "]);
}
