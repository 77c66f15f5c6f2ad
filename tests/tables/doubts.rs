//! Rows that would be misread in silence get a warning, whatever reads them; sound ones get none.

use crate::scratch::{Folder, data, place};
use solomonoff_compiler::Grammar;

const DICT: &str = r#"dict("t.tsv")"#;
const LEARN: &str = r#"learn("t.tsv")"#;
const STRING_FILE: &str = r#"string_file("t.tsv")"#;
const MEALY: &str = r#"mealy("g.mealy")"#;
const ALL: [&str; 4] = [DICT, LEARN, STRING_FILE, MEALY];

fn folder(rows: &str) -> Folder {
    let folder = Folder::with("t.tsv", rows);
    folder.write("g.mealy", "f = stringFile!('path':'t.tsv')");
    folder
}

#[track_caller]
fn assert_warns(readers: &[&str], rows: &str, line: usize, words: &str) {
    for reader in readers {
        let warnings = folder(rows).warnings(reader);
        let [warning] = &warnings[..] else { panic!("{reader} on {rows:?}: {warnings:?}") };
        assert_eq!(place(warning), format!("file t.tsv:{line}"), "{reader} on {rows:?}");
        assert!(warning.to_string().contains(words), "{reader} on {rows:?}: {warning}");
    }
}

#[test]
fn every_reader_warns_of_a_doubtful_cell() {
    for (rows, line, words) in [
        ("teh\tthe\n\tcolor\n", 2, "is empty"),
        ("teh \tthe\n", 1, "the key \"teh \" ends with a space"),
        ("teh\tthe \n", 1, "the value \"the \" ends"),
        ("a\tb\n teh\tthe\nc \td\n", 2, "1 more row"),
        ("a\tb\nteh\t the \n", 2, "starts and ends"),
        ("дом\u{a0}\thouse\n", 1, "space"),
        ("東京\tとうきょう\u{3000}\n", 1, "space"),
        ("teh\u{200b}\tthe\n", 1, "space"),
        ("a\tb\nacme\t\"Acme, Inc.\"\n", 2, "quotes = true"),
        ("\"5\"\" nail\"\tnail\n", 1, "in quotes"),
        ("a\tb\nabbout\tabout, abbot,\n", 2, "value_separator"),
        ("a\tb\ncafe\u{301}\tcoffee\n", 2, "decomposed"),
        ("か\u{3099}き\tgaki\n", 1, "decomposed"),
        ("From\tTo\nteh\tthe\n", 1, "skip = 1"),
        ("one\t\t1\ntwo\t2\n", 1, "the value is blank"),
    ] {
        assert_warns(&ALL, rows, line, words);
    }
}

#[test]
fn a_column_that_is_not_read_is_named() {
    let readers = [DICT, LEARN, MEALY];
    assert_warns(&readers, "teh\t\tthe\ncolour\tcolor\n", 1, "the value is blank");
    assert_warns(&readers, "teh\t\tthe\ncolour\t\tcolor\n", 1, "the value is blank");
    assert_warns(&readers, "alot\ta\tlot\ncolour\tcolor\n", 1, "3 columns");
    let error = folder("teh\t\tthe\n").error(STRING_FILE);
    assert!(error.help().unwrap().contains("one tab"), "{error}");
}

#[test]
fn another_separator_is_named() {
    for (rows, separator) in [
        ("wrod->word\n", "->"),
        ("wrod word\n", " "),
        ("wrod  word\nalot a lot\n", " "),
        ("a => b, c\nd => e\n", "=>"),
        ("wrod=word\nteh=the\n", "="),
        ("wrod|word\nteh|the\n", "|"),
        ("wrod,word\n", ","),
    ] {
        assert_warns(&[DICT, LEARN, STRING_FILE], rows, 1, &format!("separator = {separator:?}"));
        assert_eq!(place(&folder(rows).errors(MEALY).diagnostics()[0]), "file t.tsv:1");
    }
    assert_warns(&[STRING_FILE], "teh\tthe\nwrod word\n", 2, "no tab");
    assert_warns(&[r#"dict("t.tsv", separator = "=>")"#], "a\nb\n", 1, "no line has `=>`");
}

#[test]
fn a_comment_is_named() {
    let readers = [DICT, LEARN, MEALY];
    let rows = "# a header\n# in two lines\nteh\tthe\n";
    assert_warns(&readers, rows, 1, "comment = \"#\"");
    assert_eq!(folder(rows).run(DICT, &["teh", "# a header"]), ["the", "-"]);
    assert_warns(&readers, "teh\tthe\n// more\na\tb\n", 2, "comment = \"//\"");
    assert_warns(&readers, "# typo\tfix\nteh\tthe\n", 1, "looks like a comment");
    assert_warns(&readers, "#typo\tfix\nteh\tthe\n", 1, "looks like a comment");
    assert_warns(&readers, "teh\tthe # common\n", 1, "what follows `#`");
    assert_warns(&[DICT], "# pets\ncat\ndog\n", 1, "looks like a comment");
}

#[test]
fn a_row_that_a_string_file_cuts_at_a_hash_is_named() {
    for row in ["C#\tC sharp", "#\thash", "＃\t#", "white\t#fff", "issue #1\tfirst", "c sharp\tC#"]
    {
        assert_warns(&[STRING_FILE], &format!("a\tb\n{row}\n"), 2, r"`\#`");
    }
    let comments = "# note\n#teh\tthe\na\tb # why\nc\td\t# why\nC\\#\tC sharp\ne #why\n";
    assert_eq!(folder(comments).warnings(STRING_FILE), []);
}

#[test]
fn joined_files_read_as_one() {
    let rows = "\u{feff}a\tb\r\n\u{feff}c\td\r\n";
    for reader in ALL {
        assert_eq!(folder(rows).run(reader, &["a", "c"]), ["b", "d"], "{reader}");
        assert_eq!(folder("a\tb\n\u{feff}\t\n").run(reader, &["\u{feff}"]), [""], "{reader}");
    }
    assert_warns(&[DICT], "cat\ndog\u{feff}cow\n", 2, "byte order mark");
    let headed = "typo\tfix\na\tb\n\u{feff}typo\tfix\nc\td\n";
    assert_warns(&[r#"dict("t.tsv", skip = 1)"#], headed, 3, "repeats the header");
}

#[test]
fn sound_tables_get_no_warning() {
    for rows in [
        "%\t percent\n&\t and \n",
        " ,\t,\n \t_\n\u{a0}\t \n",
        "“\t\"\n„“\t\"\"\nsay\t\"a\" or \"b\"\n",
        "um\t\nteh\tthe\n",
        "and\t and \nminus\tminus \nth\t th\n",
        "e\u{301}\te\ncafe\u{301}\tcafé\n",
        "old\tnew\n",
    ] {
        for reader in ALL {
            assert_eq!(folder(rows).warnings(reader), [], "{reader} on {rows:?}");
        }
    }
    for rows in [
        "cat\nice cream\ndog\n",
        "https://a.example\nhttps://b.example\n",
        "#fff\twhite\n#red\tred\n#\thash\n",
        "um\t\tfiller\nteh\tthe\ttypo\n",
    ] {
        assert_eq!(folder(rows).warnings(DICT), [], "{rows:?}");
    }
    assert_eq!(folder("\tx\na\txy\n").warnings(LEARN), []);
}

/// Each warning here is of a real slip: a row that Pynini loses too, or a stray space.
#[test]
#[ignore = "needs SOLOMONOFF_DATA"]
fn public_tables_get_warnings_only_for_their_slips() {
    let strings = std::fs::read_dir(data("string-files")).unwrap().map(|file| file.unwrap().path());
    let strings = strings.filter(|path| path.extension().is_some_and(|end| end == "tsv"));
    let tables = ["lemmas/lemmatization-en.txt", "porter/stems.tsv", "russian/bgn.tsv"].map(data);
    let calls = strings.map(|path| format!("string_file({path:?})"));
    let mut places = Vec::new();
    for call in calls.chain(tables.map(|path| format!("dict({path:?})"))) {
        let relation = Grammar::from_text(call).compile_relation().unwrap();
        places.extend(relation.warnings().iter().map(place));
    }
    places.sort();
    assert_eq!(
        places,
        [
            "file itn_en_whitelist.tsv:348",
            "file itn_en_whitelist.tsv:67",
            "file lemmatization-en.txt:15162",
            "file tn_fr_eras.tsv:2",
            "file tn_fr_eras.tsv:5",
            "file tn_ja_symbol.tsv:2",
            "file tn_zh_fullwidth_to_halfwidth.tsv:3",
        ]
    );
}
