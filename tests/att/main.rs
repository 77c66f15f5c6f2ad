//! Importing AT&T text.

mod bytes;
mod costs;
mod openfst;
mod readings;
#[path = "../scratch/mod.rs"]
mod scratch;

use scratch::{Folder, data, place};
use solomonoff_compiler::Grammar;
use std::collections::{BTreeMap, BTreeSet};
use std::process::Command;

const F: &str = r#"att("f.att")"#;

#[track_caller]
fn run(file: &str, inputs: &[&str]) -> Vec<String> {
    Folder::with("f.att", file).run(F, inputs)
}

fn all_outputs(folder: &Folder, grammar: &str, input: &str) -> Vec<String> {
    folder.grammar(grammar).compile_relation().unwrap().outputs(input).collect()
}

#[test]
fn each_tools_special_symbols() {
    assert_eq!(run("0\t1\t \t@0@\n1\t2\t@0@\t \n2\n", &[" "]), [" "]);
    assert_eq!(
        run("0 1 @_SPACE_@ a@_TAB_@b\r\n1 2 0 @_EPSILON_SYMBOL_@\r\n2\r\n", &[" 0"]),
        ["a\tb"]
    );
    assert_eq!(run("7 3 <space> <eps>\n3 0 <eps> x\n0\n", &[" ", ""]), ["x", "-"]);
    assert_eq!(run("0\t1\ta\tε\t0.000000\t\n1\t2\tε\tα\t0.000000\t\n2\t0.000000\n", &["a"]), ["α"]);
    assert_eq!(run("0\t0\tε\te\n0\t0\tα\ta\n0\n", &["αε"]), ["ae"]);
    assert_eq!(run("0 1 a\n1 2 b 0.5\n2\n", &["ab"]), ["ab"]);
}

#[test]
fn identity_and_unknown_leave_out_their_sections_alphabet() {
    let file = "0 0 @_IDENTITY_SYMBOL_@ @_IDENTITY_SYMBOL_@\n0 0 a b\n0\n--\n0 1 b x\n1 2 @_UNKNOWN_SYMBOL_@ y\n2\n";
    assert_eq!(run(file, &["éa\n", "b", "ba", "bx"]), ["éb\n", "-", "xy", "-"]);
    let any_output = Folder::with("f.att", "0 1 a @_UNKNOWN_SYMBOL_@\n1\n");
    assert_eq!(any_output.error(F).input(), Some("a"));
    assert_eq!(any_output.run(r#"inverse(att("f.att"))"#, &["é", "a"]), ["a", "-"]);
}

#[test]
fn input_is_cut_into_the_longest_symbols() {
    let file = "0 0 @_IDENTITY_SYMBOL_@ @_IDENTITY_SYMBOL_@\n0 0 c k\n0 0 ch X\n0 0 sch Y\n0\n";
    assert_eq!(run(file, &["cchscsch"]), ["kXskY"]);
}

#[test]
fn numeric_labels_need_a_table_or_an_option() {
    let folder = Folder::with("f.att", "0 1 97 0\n1 2 1 233\n2\n");
    folder.write("in.syms", "<eps>\t0\none 1\n \t97\n");
    folder.write("out.syms", "nothing 0\n+N 233\n");
    assert_eq!(
        folder.run(
            r#"att("f.att", input_symbols = "in.syms", output_symbols = "out.syms")"#,
            &[" one"]
        ),
        ["+N"]
    );
    assert_eq!(folder.run(r#"att("f.att", labels = code_points)"#, &["a\x01"]), ["é"]);
    assert_eq!(folder.run(r#"att("f.att", labels = text)"#, &["971"]), ["0233"]);
    assert_eq!(place(&folder.error(F)), "file f.att:1");
    assert_eq!(place(&folder.error(r#"att("f.att", symbols = "in.syms")"#)), "file f.att:2");
}

#[test]
fn the_lowest_sum_of_costs_wins() {
    // The cheaper path has the dearer last arc, which would lose if weights were compared in turn.
    let folder =
        Folder::with("f.att", "0 1 a x 3\n0 2 a y 0.1\n1 3 b b 0\n2 3 b b 2\n3 3 c c\n3 0.25\n");
    assert_eq!(folder.run(F, &["abcc"]), ["ybcc"]);
    assert_eq!(all_outputs(&folder, F, "ab"), ["yb", "xb"]);
    let tie = Folder::with("f.att", "0 1 a x 0.1\n1 0.2\n0 2 a y 0.3\n2\n");
    assert_eq!(tie.error(F).outputs(), ["x", "y"]);
    assert_eq!(run("0 1 a x Infinity\n0 1 a y\n0 Infinity\n1\n", &["a", ""]), ["y", "-"]);
}

#[test]
fn costs_on_a_cycle_are_refused_unless_they_decide_nothing() {
    assert_eq!(run("0 0 a x 1.5\n0 0 b y 1.5\n0 2\n", &["ab"]), ["xy"]);
    let folder = Folder::with("f.att", "0 1 a x 1\n1 2 b y\n2 1 c z 2\n2\n");
    let error = folder.error(F);
    assert_eq!(place(&error), "unsupported f.att:3");
    assert!(error.help().unwrap().contains("weights = false"));
    assert_eq!(folder.run(r#"att("f.att", weights = false)"#, &["abcb"]), ["xyzy"]);
}

#[test]
fn flag_diacritics_are_obeyed_or_refused_by_name() {
    let file = "0 1 @P.N.SG@ @P.N.SG@\n1 3 s s\n0 2 @N.N.SG@ @0@\n2 3 p p\n0 3 n n\n\
        3 4 @R.N.SG@ @R.N.SG@\n4 7 r r\n3 5 @D.N@ @D.N@\n5 7 d d\n3 6 @U.N.PL@ @U.N.PL@\n6 7 u u\n7\n";
    let inputs = ["sr", "pr", "nr", "sd", "nd", "su", "pu", "nu"];
    assert_eq!(run(file, &inputs), ["sr", "-", "-", "-", "nd", "-", "pu", "nu"]);
    let error = Folder::with("f.att", "0 1 a a\n1 2 @E.A.B@ @E.A.B@\n2\n").error(F);
    assert_eq!(place(&error), "unsupported f.att:2");
    assert!(error.message().contains("@E.A.B@"));
}

#[test]
fn a_broken_line_is_named() {
    for line in [
        "x 1 a b",
        "0 1 a b heavy",
        "0 1 a b NaN",
        "0 1 a b 1 2",
        "0 1 a",
        "-1",
        "0 1 a @_IDENTITY_SYMBOL_@",
    ] {
        let error = Folder::with("f.att", format!("0 1 a b\n\n{line}\n1\n")).error(F);
        assert_eq!(place(&error), "file f.att:3", "{line}");
    }
    assert_eq!(Folder::with("f.att", "0 0 @0@ x\n0\n").error(F).code().as_str(), "conflict");
}

#[test]
fn sums_that_double_at_each_step_reach_the_limit() {
    let steps = (0..50).map(|i| format!("{i} {0} a x\n{i} {0} b y {1}\n", i + 1, 1u64 << i));
    let folder = Folder::with("f.att", steps.collect::<String>() + "50\n");
    assert_eq!(
        place(&folder.error(r#"#![limit(states = 10_000)] att("f.att")"#)),
        "limit main.solo:1"
    );
}

#[test]
#[ignore = "needs SOLOMONOFF_DATA"]
fn lttoolboxs_files_give_its_results() {
    let expected = std::fs::read_to_string(data("att/lttoolbox/expected.tsv")).unwrap();
    let mut cases: BTreeMap<(&str, &str), Vec<&str>> = BTreeMap::new();
    for row in expected.lines().map(|line| Vec::from_iter(line.split('\t'))) {
        cases.entry((row[0], row[1])).or_default().push(row[2]);
    }
    assert!(!cases.is_empty());
    for ((file, input), outputs) in cases {
        let relation =
            Grammar::from_file(data("att/lttoolbox").join(file)).compile_relation().unwrap();
        assert_eq!(Vec::from_iter(relation.outputs(input)), outputs, "{file}");
    }
}

#[test]
#[ignore = "needs SOLOMONOFF_DATA"]
fn hfsts_files_are_read_or_refused_precisely() {
    let folder = Folder::new();
    let att =
        |file: &str, options: &str| format!("att({:?}, {options})", data("att/hfst").join(file));
    assert_eq!(
        folder.run(&att("at_txt.att", ""), &["foo:bar", "0: ", ": "]),
        ["foo:bar", "0: ", "-"]
    );
    assert_eq!(folder.run(&att("replace_markup_1.att", ""), &["a[éb"]), ["[a][é[b]"]);
    assert_eq!(
        folder.run(&att("unification_flags.txt", ""), &["AdB", "adc", "Adb"]),
        ["AdB", "adc", "-"]
    );
    let any = att("a2a_or_a2b_or_a2unk.txt", "");
    assert_eq!(folder.run(&format!("inverse({any})"), &["a", "b", "é"]), ["a"; 3]);
    assert_eq!(place(&folder.error(&att("testfile.att", ""))), "unsupported testfile.att:8");
    assert_eq!(
        folder.run(&att("testfile.att", "weights = false"), &["foo", "aa", ""]),
        ["bar", "", ""]
    );
    assert_eq!(place(&folder.error(&att("testfile_fail.att", ""))), "file testfile_fail.att:11");
}

const RULES: [&str; 15] = [
    "a -> b",
    "a b -> x || c _ ",
    "a -> 0 || .#. _ , _ .#.",
    "[..] -> x || a _ b",
    "a+ @-> x",
    "[a | b]+ @-> %[ ... %]",
    "a (->) b",
    r#"[a | b | c:"ab"]*"#,
    r#"[a:x | "ab":y | ?:z]*"#,
    "a -> x || _ ?",
    r#"" " -> "+SP" || a _"#,
    r#""ab" -> x, a -> c"#,
    r"\[a | b] -> x || a _",
    "[a -> b // b _] .o. [b b -> c]",
    r#"[a:x "@P.F.A@" | b "@P.F.B@"] ["@R.F.A@" c | "@D.F.A@" a | "@U.F.B@" b:y]*"#,
];

/// Runs a script that turns `rule.txt` into `f.att` and prints the results for `inputs.txt`.
fn compare_with_tool(name: &str, script: &str) {
    let mut inputs = vec![String::new()];
    for at in 0..(1 + 7 + 49 + 343) {
        inputs.extend(
            ['a', 'b', 'c', ' ', 'é', '𝄞', '\u{301}'].map(|c| format!("{}{c}", inputs[at])),
        );
    }
    let inputs = &inputs[1..];
    for rule in RULES {
        let folder = Folder::with("rule.txt", rule);
        folder.write("inputs.txt", inputs.join("\n") + "\n");
        let tool =
            Command::new("sh").args(["-ec", script]).current_dir(folder.path()).output().unwrap();
        assert!(tool.status.success(), "{}", String::from_utf8_lossy(&tool.stderr));
        let printed = String::from_utf8(tool.stdout).unwrap();
        let rows = printed.lines().map(|line| Vec::from_iter(line.split('\t')));
        let accepted = rows.filter(|row| row.len() > 1 && !row[1].ends_with("+?"));
        let expected: BTreeSet<(&str, String)> =
            accepted.map(|row| (row[0], row[1].to_owned())).collect();
        assert!(!expected.is_empty(), "{rule}");

        let relation =
            folder.grammar(&format!(r#"att("f.att", tool = {name})"#)).compile_relation().unwrap();
        let pairs = inputs
            .iter()
            .flat_map(|input| relation.outputs(input).map(|output| (&input[..], output)));
        assert_eq!(expected.symmetric_difference(&pairs.collect()).next(), None, "{rule}");
    }
}

#[test]
#[ignore = "needs foma"]
fn fomas_rules_give_its_outputs() {
    compare_with_tool(
        "foma",
        r#"foma -q -e "regex $(cat rule.txt);" -e "write att f.att" -e "save stack f.bin" -s >&2
        flookup -i f.bin < inputs.txt"#,
    );
}

#[test]
#[ignore = "needs hfst"]
fn hfsts_rules_give_its_outputs() {
    compare_with_tool(
        "hfst",
        "hfst-regexp2fst rule.txt > f.hfst
        hfst-fst2txt f.hfst > f.att
        hfst-lookup -q f.hfst < inputs.txt",
    );
}

#[test]
#[ignore = "needs libfst-tools"]
fn openfsts_output_is_read_with_and_without_symbols() {
    let folder = Folder::with("s.syms", "<eps> 0\na 1\nb 2\n<space> 3\nword 4\n");
    folder.write("source.txt", "0 1 a word 1\n0 1 a b 0.5\n1 2 <space> <eps>\n2 0.25\n");
    let script = "fstcompile --isymbols=s.syms --osymbols=s.syms source.txt | fstreverse | fstreverse > f.fst
        fstprint f.fst > numbers.att
        fstprint --isymbols=s.syms --osymbols=s.syms f.fst > f.att";
    assert!(
        Command::new("sh")
            .args(["-ec", script])
            .current_dir(folder.path())
            .status()
            .unwrap()
            .success()
    );
    for grammar in [F, r#"att("numbers.att", symbols = "s.syms")"#] {
        assert_eq!(all_outputs(&folder, grammar, "a "), ["b", "word"]);
    }
}
