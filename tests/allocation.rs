//! The calls that promise to leave the heap alone do so even when there is one.

use allocation_counter::measure;
use solomonoff::{Transducer, TransducerRef, transducer};
use solomonoff_compiler::Grammar;
use solomonoff_compiler::internal::{self, Engine};
use std::borrow::Cow;
use std::io::Write;

/// Only the macro sizes an engine's stack for its table, so the tables have to come from it.
macro_rules! check {
    ($engine:ident, $($grammar:tt)*) => {
        let compiled = Grammar::from_text(stringify!($($grammar)*)).compile().unwrap();
        assert_eq!(internal::info(&compiled).stages[0].engine, Engine::$engine);
        never_allocates(transducer!(#![optimize(speed)] $($grammar)*));
        never_allocates(transducer!(#![optimize(size)] $($grammar)*));
    };
}

fn never_allocates(transducer: TransducerRef<'_>) {
    // The long one outgrows any buffer that an engine keeps on its stack.
    for input in ["abé!".into(), "aabbé".repeat(4000) + "!"] {
        let expected = transducer.apply(&input).unwrap();
        let mut buffer = vec![0; expected.len()];
        let allocations = measure(|| {
            assert_eq!(transducer.apply_into(&input, &mut buffer), Ok(&expected[..]));
            assert!(transducer.apply_into(&input, &mut buffer[1..]).is_err());
            write!(&mut buffer[..], "{}", transducer.display(&input).unwrap()).unwrap();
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
fn apply_cow_on_unchanged_text() {
    let transducers: [Transducer; 5] = [
        transducer!(replace("ab":"x" | 'é':"e")),
        transducer!(replace('a':'a')),
        transducer!(replace('a':"x" before(.* '!'))),
        transducer!(copy(.* 'a' .{31} | .{0,31})),
        transducer!(replace('a':"x" before([^' ']* '!')) >> replace('<' [^'>']* '>')),
    ];
    for transducer in transducers {
        for input in [String::new(), "a plain text".into(), "ba ü".repeat(4000) + &"a".repeat(32)]
        {
            let allocations = measure(|| {
                assert!(matches!(transducer.apply_cow(&input), Ok(Cow::Borrowed(_))));
            });
            assert_eq!(allocations.count_total, 0, "{transducer:?} on {} bytes", input.len());
        }
    }
}

#[test]
fn loading_a_table_and_running_it() {
    let grammar = "replace('a':'x' before([^'é']* '!')) >> replace('b' [^'é']* 'é':'y')";
    let file = Grammar::from_text(grammar).compile().unwrap().save();
    assert_eq!(measure(|| assert!(TransducerRef::<str>::load(&file).is_ok())).count_total, 0);
    never_allocates(TransducerRef::load(&file).unwrap());
}

#[test]
fn the_counter_does_see_apply_allocate() {
    let digit = transducer!("one":"1");
    assert!(measure(|| assert!(digit.apply("one").is_ok())).count_total > 0);
}

/// The long matches keep the links apart, and the last link has no bound on its delay.
#[test]
fn in_several_stages() {
    macro_rules! staged {
        ($($grammar:tt)*) => {{
            let compiled = Grammar::from_text(stringify!($($grammar)*)).compile().unwrap();
            assert!(internal::info(&compiled).stages.len() > 1);
            [transducer!($($grammar)*), transducer!(#![optimize(size)] $($grammar)*)]
        }};
    }
    let transducers = staged! {
        replace("ab":"x" | 'q' .{700} 'q':"") >> replace('x':"yy" | 'z' .{700} 'z':"")
            >> replace('é'+ 'a':"e")
    };
    for transducer in transducers {
        never_allocates(transducer);
        let input = "aabbéé".repeat(500);
        let expected = "ayybe".to_owned() + &"yybe".repeat(498) + "yybéé";
        for chunk_length in [1, 7, 1000] {
            let (mut hold_back, mut text) = ([0; 8192], heapless::String::<4096>::new());
            let allocations = measure(|| {
                let mut stream = transducer.stream(&mut hold_back);
                for chunk in input.as_bytes().chunks(chunk_length) {
                    stream.push(chunk, &mut text).unwrap();
                }
                stream.finish(&mut text).unwrap();
            });
            assert_eq!((allocations.count_total, &text[..]), (0, &expected[..]));
        }
    }
}

#[test]
fn the_memory_of_cheapest_follows_only_the_undecided_stretch() {
    // Whether a run of `a` starts with a single one depends on its end.
    let pairs = transducer!(cheapest((("a":"1" cost(2))? ("aa":"2" cost(1))* copy("b"))*));
    let peak = |run: usize, runs: usize| {
        let input = ("a".repeat(run) + "b").repeat(runs);
        let mut buffer = vec![0; input.len()];
        measure(|| assert!(pairs.apply_into(&input, &mut buffer).is_ok())).bytes_max
    };
    let [short, long, undecided] = [peak(9, 1000), peak(9, 10_000), peak(99_999, 1)];
    assert!(long < 2 * short && undecided > 10 * long, "{short}, {long}, {undecided}");
}
