//! Rust source with tables of layout 2 keeps compiling, and gives the same results.
//!
//! The tables are those of `saved/`, so each form of `__table!` is here and not each engine.

use crate::samples::{SAMPLES, is_recording, path, unrecorded};
use crate::tables::Alphabet;
use solomonoff::{Relation, Transducer};
use solomonoff_compiler::Grammar;
use std::fs;

/// The name of a file in `exported/`, and its value: `None` until it is recorded.
macro_rules! exported {
    ($name:literal as $type:ty) => {{
        static EXPORTED: Option<$type> = include!(concat!("exported/", $name, ".rs"));
        ($name, EXPORTED)
    }};
}

fn record(name: &str, expression: &str) {
    if !is_recording() {
        unrecorded(name);
    }
    fs::write(path(&format!("exported/{name}.rs")), format!("Some({expression})\n")).unwrap();
}

fn check<T: Alphabet + ?Sized>((name, table): (&str, Option<Transducer<T>>)) {
    let sample = SAMPLES.iter().find(|sample| sample.name == name).unwrap();
    match table {
        Some(table) => sample.check(table),
        None => record(name, &sample.compile().to_rust()),
    }
}

fn check_relation(
    (name, relation): (&str, Option<Relation>),
    grammar: &str,
    expected: [(&str, f64); 2],
) {
    let Some(relation) = relation else {
        return record(name, &Grammar::from_text(grammar).compile_relation().unwrap().to_rust());
    };
    let outputs: Vec<_> = relation.outputs_with_costs("nowhere").collect();
    assert_eq!(outputs, expected.map(|(output, cost)| (output.to_owned(), cost)), "{name}");
}

#[test]
fn one_stage() {
    check(exported!("escape.speed" as Transducer));
    check(exported!("lookup.speed" as Transducer));
    check(exported!("scanner.size" as Transducer));
    check(exported!("sparse" as Transducer));
    check(exported!("tapes-guided.size" as Transducer));
    check(exported!("cheapest" as Transducer));
}

#[test]
fn several_stages() {
    check(exported!("chain.size" as Transducer));
    check(exported!("template.size" as Transducer));
    check(exported!("template-bytes.size" as Transducer<[u8]>));
}

#[test]
fn code() {
    check(exported!("code" as Transducer<[u8]>));
    check(exported!("scanner-bytes.size" as Transducer<[u8]>));
    check(exported!("scanner-bytes.speed" as Transducer<[u8]>));
}

#[test]
fn relations() {
    check_relation(
        exported!("relation" as Relation),
        r#"(copy("no" 1 | "now" | "here" | "where"):" ")+"#,
        [("no where ", 0.0), ("now here ", 0.0)],
    );
    check_relation(
        exported!("relation-costs" as Relation),
        r#"cheapest((copy("no" cost(2) | "now" cost(1) | "here" cost(1.5) | "where" cost(3)):" ")+)"#,
        [("now here ", 2.5), ("no where ", 5.0)],
    );
}
