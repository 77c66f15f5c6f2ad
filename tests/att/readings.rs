//! Files that the tools read in their own ways, or that could be read in two.

use crate::scratch::{Folder, place};
use crate::{F, run};

/// `att("f.att", options)` gives these outputs, and no warning.
#[track_caller]
pub fn assert_reads(folder: &Folder, options: &str, inputs: &[&str], outputs: &[&str]) {
    let grammar = format!(r#"att("f.att", {options})"#);
    assert_eq!(folder.warnings(&grammar), []);
    assert_eq!(folder.run(&grammar, inputs), outputs);
}

/// `att("f.att", options)` gives one warning, which is at this line and has these words.
#[track_caller]
pub fn assert_warns(folder: &Folder, options: &str, line: usize, words: &str) {
    let warnings = folder.warnings(&format!(r#"att("f.att", {options})"#));
    let [warning] = &warnings[..] else { panic!("{warnings:?}") };
    assert_eq!(place(warning), format!("file f.att:{line}"));
    assert!(warning.to_string().contains(words), "{warning}");
}

#[test]
fn each_side_has_the_empty_label_of_its_own_table() {
    let folder = Folder::with("f.att", "0 1 a EPS\n1 2 NULL b\n2\n0 2 EPS NULL\n");
    folder.write("in.syms", "NULL 0\na 1\nEPS 2\n");
    folder.write("out.syms", "EPS 0\nb 1\nNULL 2\n");
    let tables = r#"input_symbols = "in.syms", output_symbols = "out.syms""#;
    assert_reads(&folder, tables, &["a", "EPS"], &["b", "NULL"]);
    assert_warns(&folder, "", 1, r#"epsilon = "EPS""#);
}

#[test]
fn digits_may_be_symbols_or_their_numbers() {
    let folder = Folder::with("f.att", "0 1 0 1\n1 2 1 2\n2\n");
    folder.write("s", "<eps> 0\n1 1\n2 2\n0 3\n");
    assert_warns(&folder, r#"symbols = "s""#, 1, "labels = text");
    assert_reads(&folder, r#"symbols = "s", labels = text"#, &["01"], &["12"]);
    assert_reads(&folder, r#"symbols = "s", labels = ids"#, &["1"], &["12"]);
    folder.write("s", "<eps> 0\n0 10\n1 11\n2 12\n");
    assert_reads(&folder, r#"symbols = "s""#, &["01"], &["12"]);
}

#[test]
fn one_side_may_have_symbols_and_the_other_numbers() {
    let folder = Folder::with("f.att", "0 1 a 2\n1 2 b 0\n2\n");
    folder.write("s", "<eps> 0\na 1\nb 2\n");
    assert_reads(&folder, r#"symbols = "s""#, &["ab"], &["b"]);
    folder.write("f.att", "0 1 a 98\n1\n");
    assert_warns(&folder, r#"input_symbols = "s""#, 1, "not in the symbol table");
}

#[test]
fn a_cost_may_have_a_decimal_comma() {
    assert_eq!(run("0\t1\ta\tb\t0,000000\n1\t0,000000\n", &["a"]), ["b"]);
    assert_eq!(run("0 1 a x 0,75\n0 1 a y 0,5\n1\n", &["a"]), ["y"]);
}

#[test]
fn the_last_line_for_a_final_state_counts() {
    assert_eq!(run("0 1 a x\n0 2 a y\n1 1\n2 2\n1 3\n", &["a"]), ["y"]);
    assert_eq!(run("0 1 a x\n0\n1\n0 Infinity\n", &["a", ""]), ["x", "-"]);
}

#[test]
fn a_space_after_a_label_is_padding_or_gets_a_warning() {
    let folder = Folder::with("f.att", "0\t1\ta\tb \n1\n");
    assert_warns(&folder, "", 1, "tool = hfst");
    assert_reads(&folder, "tool = hfst", &["a"], &["b"]);
    assert_reads(&folder, "tool = foma", &["a"], &["b "]);
    assert_warns(&Folder::with("f.att", "0\t1\ta\tb 0.5\n1\n"), "", 1, "space");
    let padded = Folder::with("f.att", "0\t1\ta\tb  \n1\t2\tc\t   \n2  \n");
    assert_reads(&padded, "", &["ac"], &["b "]);
}

#[test]
fn joined_and_cut_files() {
    assert_eq!(run("\u{feff}0 1 a b\n1\n--\n\u{feff}0 1 c d\n1\n", &["c"]), ["d"]);
    assert_warns(&Folder::with("f.att", "0 1 a b\n"), "", 1, "final state");
    assert!(Folder::with("f.att", "").warnings(F)[0].message().contains("final state"));
}

#[test]
fn foma_cuts_on_output_symbols_and_keeps_marks_with_their_letter() {
    let folder = Folder::with("f.att", "0\t0\tx\tks\n0\t0\tk\tk\n0\t0\ts\ts\n0\n");
    assert_warns(&folder, "", 1, "tool = foma");
    assert_reads(&folder, "tool = foma", &["ks", "skx"], &["-", "skks"]);
    assert_reads(&folder, "tool = hfst", &["ks"], &["ks"]);

    let rule = Folder::with("f.att", "0 0 e x\n0 0 @_IDENTITY_SYMBOL_@ @_IDENTITY_SYMBOL_@\n0\n");
    assert_reads(&rule, "tool = foma", &["e\u{301}e"], &["e\u{301}x"]);
    assert_reads(&rule, "", &["e\u{301}e"], &["x\u{301}x"]);
}
