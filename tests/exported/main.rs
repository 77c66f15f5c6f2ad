//! Source that was exported earlier must keep its meaning, or stop compiling.
//!
//! A failure here means that the table layout changed. Raise `TABLE_FORMAT` in the compiler and
//! the number that `__table!` matches, then run `cargo test --test regenerate-exported`.

#[allow(dead_code, reason = "only regenerating needs the grammars")]
mod cases;

use solomonoff::{Relation, Transducer};

include!("tables.rs");

/// Enough to reach the paths that only long inputs take.
const ROUNDS: [usize; 2] = [1, 3000];

#[test]
fn functions_give_the_same_outputs() {
    assert_eq!(FUNCTIONS.len(), cases::FUNCTIONS.len());
    for (tables, (grammar, input, output)) in FUNCTIONS.iter().zip(cases::FUNCTIONS) {
        for (table, layout) in tables.iter().zip(cases::LAYOUTS) {
            for rounds in ROUNDS {
                let (input, output) = (input.repeat(rounds), output.repeat(rounds));
                let case = format!("{grammar} for {layout}, {rounds} times");
                assert!(table.apply(&input).as_ref() == Ok(&output), "{case}");
                let mut buffer = vec![0; table.max_output_len(input.len())];
                assert!(table.apply_into(&input, &mut buffer) == Ok(&output), "{case}");
                let mut piped = Vec::new();
                table.pipe(input.as_bytes(), &mut piped).expect(&case);
                assert!(piped == output.as_bytes(), "{case}");
            }
        }
    }
}

#[test]
fn bytes_tapes_and_relations_do_too() {
    for table in BYTES {
        assert_eq!(table.apply(b"\xFF\xC0"), Ok(b"\xFF\xDB\xDC".to_vec()));
        assert_eq!(table.max_delay(), Some(0));
    }
    for table in TAPES {
        let mut outputs = [String::new(), String::new()];
        assert_eq!(table.apply_tapes(&["ao", "21"], &mut outputs), Ok(()));
        assert_eq!(outputs, ["ao", "/-"]);
    }
    assert!(RELATION.outputs("axes").eq(["axis", "axe"]));
}

#[test]
fn every_engine_and_layout_is_among_them() {
    let source = include_str!("tables.rs");
    for engine in ["scanner", "one_pass", "two_pass"] {
        for layout in cases::LAYOUTS {
            assert!(source.contains(&format!("{engine}_{layout}")), "{engine} for {layout}");
        }
    }
    assert!(source.contains("transducer, str, sparse("));
}
