//! `.csv` files: quotes, line endings and the choice of a separator.

use crate::scratch::{Folder, place};
use std::collections::BTreeMap;

const CSV: &str = r#"dict("t.csv")"#;

#[test]
fn a_line_break_between_quotes_is_kept_as_it_is() {
    let folder = Folder::with("t.csv", "k,\"a\r\nb\"\r\nl,\"a\rb\"\rm,\"a\nb\"\n");
    assert_eq!(folder.run(CSV, &["k", "l", "m"]), ["a\r\nb", "a\rb", "a\nb"]);
}

#[test]
fn a_separator_line_is_no_row_however_it_was_saved() {
    for (line, separator) in [
        ("sep=,,", ","),
        ("sep=;;;\r", ";"),
        ("\"sep=,\",", ","),
        ("SEP=| ", "|"),
        ("sep=\\t", "\t"),
        ("\nsep=→", "→"),
    ] {
        let file =
            format!("{line}\n\"a\"{separator}b\n\u{feff}{}\nc{separator}d", line.trim_start());
        let folder = Folder::with("t.csv", file);
        assert_eq!(folder.run(CSV, &["a", "c", "sep="]), ["b", "d", "-"], "{line:?}");
        assert_eq!(folder.warnings(CSV), []);
    }
}

#[test]
fn punctuation_is_not_taken_for_the_separator() {
    for (rows, key, value) in [
        ("half;0,5\nquarter;0,25\n", "half", "0,5"),
        ("0,5;half\n", "0,5", "half"),
        ("Doe, Jane;JD\nRoe, Rick;RR\n", "Doe, Jane", "JD"),
        ("half\t0,5\n", "half", "0,5"),
        ("&lt;,<\n&#62;,>\n", "&lt;", "<"),
        ("a,one; two\nb,three; four\n", "a", "one; two"),
        ("# Fractions, in words\nhalf;0,5\n", "half", "0,5"),
    ] {
        assert_eq!(Folder::with("t.csv", rows).run(CSV, &[key]), [value], "{rows:?}");
    }
    let titled = Folder::with("t.csv", "Fractions, 2024\nhalf;0,5\nquarter;0,25\n");
    assert_eq!(place(&titled.error(CSV)), "file t.csv:1");
}

#[test]
fn a_broken_quote_is_never_read_as_text() {
    for (row, cause) in [
        ("a,\"", "never closed"),
        ("a,\"b\"\"", "never closed"),
        ("a,\"b  ", "never closed"),
        ("a,\"b\"c\"", "after its closing"),
        ("a,\"\"\"b\"\"\"c", "after its closing"),
        ("\"a\" ,b", "after its closing"),
    ] {
        let error = Folder::with("t.csv", format!("x,y\n{row}")).error(CSV);
        assert!(
            place(&error) == "file t.csv:2" && error.message().contains(cause),
            "{row} {error}"
        );
    }
}

#[test]
fn any_text_survives_being_written_as_rfc_4180_says() {
    let pieces = ["a", "é", "\"", ",", ";", "-", "->", " ", "\r", "\n", "#", "\u{feff}", "𝄞"];
    let mut state = 1u64;
    let mut below = |bound: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % bound
    };
    for round in 0..300 {
        let (separator, ending) = ([",", ";", "->"][round % 3], ["\n", "\r\n", "\r"][below(3)]);
        let mut text = || {
            let length = if below(20) == 0 { 400 } else { below(5) };
            String::from_iter((0..length).map(|_| pieces[below(pieces.len())]))
        };
        let rows = BTreeMap::from_iter((0..6).map(|row| (format!("{}{row}", text()), text())));
        let field = |text: &str| match text.contains(['"', '\r', '\n', '\u{feff}'])
            || text.contains(separator)
        {
            true => format!("\"{}\"", text.replace('"', "\"\"")),
            false => text.to_owned(),
        };
        let lines = rows.iter().map(|(key, value)| field(key) + separator + &field(value));
        let folder = Folder::with("t.csv", Vec::from_iter(lines).join(ending));
        let keys = Vec::from_iter(rows.keys().map(String::as_str));
        let outputs = folder.run(&format!(r#"dict("t.csv", separator = {separator:?})"#), &keys);
        assert_eq!(outputs, Vec::from_iter(rows.values().cloned()), "round {round}");
    }
}
