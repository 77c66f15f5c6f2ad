//! `apply_into` leaves the heap alone even when there is one.

use allocation_counter::measure;
use solomonoff::{Transducer, transducer};
use solomonoff_compiler::Grammar;
use solomonoff_compiler::internal::{self, Engine};

/// Only the macro sizes an engine's stack for its table, so the tables have to come from it.
macro_rules! check {
    ($engine:ident, $($grammar:tt)*) => {
        let compiled = Grammar::from_text(stringify!($($grammar)*)).compile().unwrap();
        assert_eq!(internal::info(&compiled).stages[0].engine, Engine::$engine);
        never_allocates(transducer!(#![optimize(speed)] $($grammar)*));
        never_allocates(transducer!(#![optimize(size)] $($grammar)*));
    };
}

fn never_allocates(transducer: Transducer) {
    // The long one outgrows any buffer that an engine keeps on its stack.
    for input in ["abé!".into(), "aabbé".repeat(4000) + "!"] {
        let expected = transducer.apply(&input).unwrap();
        let mut buffer = vec![0; expected.len()];
        let allocations = measure(|| {
            assert_eq!(transducer.apply_into(&input, &mut buffer), Ok(&expected[..]));
            assert!(transducer.apply_into(&input, &mut buffer[1..]).is_err());
        });
        assert_eq!(allocations.count_total, 0, "{transducer:?} on {} bytes", input.len());
    }
}

#[test]
fn on_the_scanner() {
    check!(Scanner, replace("ab":"x" | 'é':"e"));
}

#[test]
fn in_one_pass() {
    check!(OnePass, ('a':"xy" | copy([^'a']))*);
    check!(OnePass, ('a':'b' | copy([^'a']))*);
}

#[test]
fn in_two_passes() {
    check!(TwoPass, replace('a':"x" before(.* '!')));
}

#[test]
fn on_the_sparse_engine() {
    check!(Sparse, copy(.* 'a' .{31} 'b' .* | .{4}));
}

#[test]
fn the_counter_does_see_apply_allocate() {
    let digit = transducer!("one":"1");
    assert!(measure(|| assert!(digit.apply("one").is_ok())).count_total > 0);
}
