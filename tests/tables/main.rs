//! `dict` and `string_file`, on tables as people save them.

mod csv;
mod doubts;
mod options;
mod pynini;
#[path = "../scratch/mod.rs"]
mod scratch;

use scratch::{Folder, data, place};
use serde_json::Value;
use solomonoff_compiler::Grammar;
use std::collections::BTreeMap;

const TABLE: &str = "straße\tstreet\nдом\thouse\nx y\t\n𝄞\tclef\n";

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn the_way_a_table_was_saved_changes_nothing() {
    let marked = format!("\u{feff}{}", TABLE.replace('\n', "\r\n"));
    let saved: [(&str, Vec<u8>); 11] = [
        ("clean.tsv", TABLE.into()),
        ("windows.tsv", marked.clone().into()),
        ("mac.tsv", TABLE.replace('\n', "\r").into()),
        ("little.txt", utf16(&marked, u16::to_le_bytes)),
        ("big.txt", utf16(&marked, u16::to_be_bytes)),
        ("gaps.tsv", format!("\n{}", TABLE.replace('\n', "\n\n \n\t\n")).into()),
        ("twice.tsv", TABLE.repeat(2).trim_end().into()),
        ("commas.csv", TABLE.replace('\t', ",").into()),
        ("semicolons.CSV", TABLE.replace('\t', ";").replace('\n', ";\n;;\n").into()),
        ("named.csv", format!("sep=|\n{}", TABLE.replace('\t', "|")).into()),
        (
            "quoted.csv",
            format!("\"{}\"", TABLE.trim_end().replace('\t', "\",\"").replace('\n', "\"\n\""))
                .into(),
        ),
    ];
    for (name, bytes) in saved {
        let outputs = Folder::with(name, bytes)
            .run(&format!("dict({name:?})"), &["straße", "дом", "x y", "𝄞", ""]);
        assert_eq!(outputs, ["street", "house", "", "clef", "-"], "{name}");
    }
}

#[test]
fn tab_separated_text_is_literal() {
    let folder = Folder::with("t.tsv", "\"a\"\t#\\n\n \t_\n\0\tnul\n");
    assert_eq!(
        folder.run(r#"dict("t.tsv")"#, &["\"a\"", " ", "\0", "a"]),
        ["#\\n", "_", "nul", "-"]
    );
}

#[test]
fn quoted_fields_hold_separators_quotes_and_line_breaks() {
    let folder =
        Folder::with("t.csv", "\"a,b\",\"say \"\"hi\"\"\"\r\n\"c\r\nd\",e;f\r\n5\",inches\r\n");
    assert_eq!(
        folder.run(r#"dict("t.csv")"#, &["a,b", "c\r\nd", "5\""]),
        ["say \"hi\"", "e;f", "inches"]
    );
    let decimals = Folder::with("t.csv", "half;0,5\none;1\n");
    assert_eq!(decimals.run(r#"dict("t.csv")"#, &["half"]), ["0,5"]);
}

#[test]
fn one_column_maps_each_line_to_itself() {
    let folder = Folder::with("words.txt", "Title\twith a tab\n\ncat\nice cream\n");
    assert_eq!(
        folder.run(r#"dict("words.txt", skip = 1)"#, &["cat", "ice cream"]),
        ["cat", "ice cream"]
    );
}

#[test]
fn options_pick_rows_and_columns() {
    let folder = Folder::with("t.csv", "Numbers, 2024\n\nid;word;digit\n7;one;1\n");
    assert_eq!(
        folder.run(r#"dict("t.csv", skip = 2, columns = (3, 2))"#, &["1", "digit"]),
        ["one", "-"]
    );
    assert_eq!(place(&folder.error(r#"dict("t.csv", columns = (0, 1))"#)), "syntax main.solo:1");
}

#[test]
fn a_bad_file_is_refused_with_its_line_and_cause() {
    let cases: [(&str, Vec<u8>, usize, &str); 10] = [
        ("t.tsv", b"a\tb\r\ncaf\xe9\tx\r\n".into(), 2, "0xE9"),
        ("t.tsv", utf16(TABLE, u16::to_le_bytes), 1, "UTF-16"),
        ("t.tsv", utf16("дом\tкот\n", u16::to_be_bytes), 1, "UTF-16"),
        ("t.tsv", b"\xff\xfe\0\0a\0\0\0".into(), 1, "UTF-32"),
        ("t.tsv", b"\xff\xfea\0\n\0\x00\xd8".into(), 2, "half a character"),
        ("t.tsv", b"a\tb\n\nc d\n".into(), 3, "no column 2"),
        ("t.csv", b"a,b\nc,\"d\ne,f\n".into(), 2, "never closed"),
        ("t.csv", b"a,b\nc,\"d\" e\n".into(), 2, "after its closing quote"),
        ("t.csv", b"a,b\nc,d, e\n".into(), 2, "3 columns"),
        ("t.csv", b"a;b,c\nd;e,f\n".into(), 1, "separator"),
    ];
    for (name, bytes, line, cause) in cases {
        let error = Folder::with(name, bytes).error(&format!("dict({name:?})"));
        assert_eq!(place(&error), format!("file {name}:{line}"), "{error}");
        assert!(error.message().contains(cause), "{error}");
    }
    assert_eq!(place(&Folder::new().error("\ndict(\"missing.tsv\")")), "file main.solo:2");
}

#[test]
fn a_table_that_seems_to_be_in_another_format_gets_a_warning() {
    for (name, rows, cause) in [
        ("t.tsv", "a;b\nc;d\n", "no line has a tab"),
        ("t.tsv", "\"a\"\t\"b\"\n\"c\"\t\"d\"\n", "in quotes"),
        ("t.csv", "a, b\nc, d\n", "starts with a space"),
        ("t.csv", "a,\nc,\n", "every value is empty"),
        ("t.tsv", "a\tb\nc\td\te\n", "3 columns"),
        ("t.tsv", "\n", "no rows"),
    ] {
        let folder = Folder::with(name, rows);
        let compile =
            |options| folder.grammar(&format!("dict({name:?}, {options})")).compile().unwrap();
        assert!(compile("").warnings()[0].message().contains(cause), "{rows:?}");
        assert!(compile("columns = (1, 1)").warnings().is_empty(), "{rows:?}");
    }
}

#[test]
fn a_key_with_two_values_names_both_lines() {
    let folder = Folder::with("t.tsv", "a\tx\nb\ty\na\tz\n");
    let error = folder.error(r#"dict("t.tsv")"#);
    assert_eq!(place(&error), "conflict t.tsv:1");
    assert_eq!(error.related().next().unwrap().1.line(), 3);
    assert_eq!(folder.run(r#"first(dict("t.tsv"))"#, &["a"]), ["x"]);
}

#[test]
fn string_files_have_comments_escapes_and_costs() {
    let rows = "# heading\n\\#\thash  # why\n\\[[0x61]\\]\t\\\\\nsame\na\tdear\t0.5\na\tcheap\t-1\na\tplain\n";
    let outputs =
        Folder::with("t.tsv", rows).run(r#"string_file("t.tsv")"#, &["#", "[a]", "same", "a"]);
    assert_eq!(outputs, ["hash", "\\", "same", "cheap"]);
    for (row, code) in [
        ("a\tb\t1,5", "file"),
        ("a\tb\t1\t2", "file"),
        ("a]\tb", "file"),
        ("[BOS]\tb", "unsupported"),
    ] {
        let error = Folder::with("t.tsv", format!("x\n{row}")).error(r#"string_file("t.tsv")"#);
        assert_eq!(place(&error), format!("{code} t.tsv:2"));
    }
}

#[test]
#[ignore = "needs SOLOMONOFF_DATA"]
fn real_string_files_read_as_in_pynini() {
    let expected = std::fs::read_to_string(data("string-files/expected.jsonl")).unwrap();
    assert!(!expected.is_empty());
    for line in expected.lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let path = data("string-files").join(case["file"].as_str().unwrap());
        let mut values: BTreeMap<&str, BTreeMap<&str, f64>> = BTreeMap::new();
        for row in case["rows"].as_array().unwrap() {
            let costs = values.entry(row[0].as_str().unwrap()).or_default();
            let cost = costs.entry(row[1].as_str().unwrap()).or_insert(f64::INFINITY);
            *cost = cost.min(row[2].as_f64().unwrap());
        }
        let keys: Vec<String> = values.keys().map(|key| format!("{key:?}")).collect();
        let grammar =
            format!("let f = string_file({path:?}); assert reads(f, {}); f", keys.join("|"));
        let relation = Grammar::from_text(grammar).compile_relation().unwrap();
        for (key, costs) in values {
            let mut outputs: Vec<String> = relation.outputs(key).collect();
            assert!(costs.values().all(|&cost| costs[&outputs[0][..]] <= cost), "{path:?} {key}");
            outputs.sort();
            assert_eq!(outputs, Vec::from_iter(costs.into_keys()), "{path:?} {key}");
        }
    }
}

#[test]
fn the_lowest_cost_wins_across_files() {
    let folder = Folder::with("cheap.tsv", "a\tcheap\t1\nb\tb\t0.1\nc\tc\t0.5\n");
    folder.write("dear.tsv", "a\tdear\t5\n");
    assert_eq!(
        folder.run(r#"string_file("dear.tsv") | string_file("cheap.tsv")"#, &["a"]),
        ["cheap"]
    );
}
