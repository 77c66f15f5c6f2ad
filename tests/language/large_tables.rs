//! Tables keep their meaning in the forms that keep a large one cheap.

use crate::compile;
use crate::random::Random;
use solomonoff_compiler::internal;
use std::collections::BTreeMap;
use std::path::Path;

/// The `dict` call for a new file of these rows.
fn saved(name: &str, rows: &[(String, String)]) -> String {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let text: String = rows.iter().map(|(key, value)| format!("{key}\t{value}\n")).collect();
    std::fs::write(&path, text).unwrap();
    format!("dict({path:?})")
}

#[test]
fn first_takes_a_tables_rows_as_it_takes_alternatives() {
    for seed in 0..60 {
        let (random, letters) = (&mut Random::new(seed), ['a', 'b', 'A']);
        let rows = (0..2 + seed % 12).map(|row| (random.text(&letters, 1..=3), format!("x{row};")));
        let rows = Vec::from_iter(rows);
        let union = Vec::from_iter(rows.iter().map(|(key, value)| format!("{key:?}:{value:?}")));
        let used = random.pick(&["t copy(.*)", "(t | copy(.))*", "ignore_case(t) t? copy(.*)"]);
        let [table, union] = [saved("ordered.tsv", &rows), union.join("|")]
            .map(|rows| compile(&format!("let t = {rows}; first({used})")));
        for input in (0..60).map(|_| random.text(&letters, 0..=6)) {
            assert_eq!(table.apply(&input), union.apply(&input), "{used}, {rows:?}, {input}");
        }
    }
}

#[test]
fn a_fallback_does_not_multiply_a_table_by_its_alphabet() {
    let random = &mut Random::new(1);
    let letters = Vec::from_iter(('一'..).take(3000).chain(['0', '1']));
    let rows = (0..2500).map(|row| (random.text(&letters, 1..=4), row.to_string()));
    let values = BTreeMap::from_iter(rows.chain([("1".into(), "0".into())]));
    let table = saved("wide.tsv", &Vec::from_iter(values.clone()));
    type Fallback = fn(&str) -> Option<String>;
    let grammars: [(&str, Fallback); 3] = [
        (r#"first(t | .*:"?")"#, |_| Some("?".into())),
        ("copy(.*) | t 1", |input| Some(input.into())),
        (r#"first(t) 2 | [^'0']+:"?""#, |it| {
            (!it.is_empty() && !it.contains('0')).then(|| "?".into())
        }),
    ];
    for (grammar, fallback) in grammars {
        let compiled = compile(&format!("let t = {table}; {grammar}"));
        assert_eq!(internal::info(&compiled).stages.len(), 2, "{grammar}");
        let near = |key: &String| [key.clone(), format!("{key}0"), format!("1{key}")];
        let others = ["", "0", "10"].map(String::from);
        for input in values.keys().step_by(7).flat_map(near).chain(others) {
            let expected = values.get(&input).cloned().or_else(|| fallback(&input));
            assert_eq!(compiled.apply(&input).ok(), expected, "{grammar} on {input}");
        }
    }
}
