//! The macros, in each place that a user may put them.
#![forbid(unsafe_code)]
#![deny(warnings)]

use solomonoff::{Error, Relation, Transducer, relation, transducer};
use std::fmt::Debug;

#[test]
fn in_a_static_a_const_and_a_let() {
    static STATIC: Transducer = transducer!("zero":"0" | "one":"1");
    const CONST: Transducer = transducer!["zero":"0" | "one":"1"];
    static ARRAY: [Transducer; 2] = [CONST, transducer! { "zero":"0" | "one":"1" }];
    let local = transducer!("zero":"0" | "one":"1");
    for digit in [STATIC, CONST, ARRAY[0], ARRAY[1], local] {
        assert_eq!(digit.apply("one").as_deref(), Ok("1"));
        assert_eq!(digit.apply("once"), Err(Error::Rejected { at: 2 }));
    }
}

#[test]
fn in_generic_and_const_contexts() {
    const fn doubler() -> Transducer {
        transducer!(replace('a':"aa"))
    }
    fn generic<T: AsRef<str>, const ROOM: usize>(input: T) -> Result<usize, Error> {
        transducer!(replace('a':"aa")).apply_into(input.as_ref(), &mut [0; ROOM]).map(str::len)
    }
    trait Spelling {
        const RULE: Transducer;
    }
    impl<T> Spelling for Option<T> {
        const RULE: Transducer = transducer!(replace('a':"aa"));
    }

    let mut buffer = [0; doubler().max_output_len(2)];
    assert_eq!(const { doubler() }.apply_into("aa", &mut buffer), Ok("aaaa"));
    assert_eq!(generic::<_, 3>("ab"), Ok(3));
    assert_eq!(generic::<_, 2>(String::from("ab")), Err(Error::OutputFull));
    assert_eq!(Option::<u8>::RULE.apply("ab").as_deref(), Ok("aab"));
}

#[test]
fn literals_and_names_from_macro_rules() {
    macro_rules! pairs {
        ($($from:literal => $to:literal $weight:literal),*) => {
            transducer!(#![allow(unused)] $(| $from:$to $weight)*)
        };
    }
    macro_rules! run_of {
        ($name:ident, $low:literal, $high:literal, $count:literal, $pattern:literal) => {
            transducer!(let $name = [$low..=$high]; copy($name{$count}) regex($pattern))
        };
    }
    let pairs = pairs!("a" => "x" -1, 'a' => 'y' 0, r"\" => "z" 0);
    assert_eq!([pairs.apply("a"), pairs.apply("\\")], [Ok("y".into()), Ok("z".into())]);
    assert_eq!(run_of!(digit, '0', '9', 2, r"\s").apply("42 ").as_deref(), Ok("42"));
}

#[test]
fn the_end_anchor_passes_through_macro_rules() {
    macro_rules! forward {
        ($($grammar:tt)*) => { transducer!($($grammar)*) };
    }
    macro_rules! last {
        ($letter:literal) => { transducer!(replace(($letter $):"!")) };
    }
    for rule in [transducer!(replace('a':"!" $)), forward!(replace('a':"!" $)), last!('a')] {
        assert_eq!(rule.apply("aa").as_deref(), Ok("a!"));
    }
}

#[test]
fn an_expression_fragment_is_one_operand() {
    macro_rules! marked {
        ($pattern:expr) => { transducer!(("<" $pattern:"!")+) };
    }
    macro_rules! outside {
        ($members:expr) => { transducer!(copy([^$members]*)) };
    }
    macro_rules! outside_or_c {
        ($members:expr) => {
            outside!($members | 'c')
        };
    }
    macro_rules! nested {
        ($pattern:expr) => {
            marked!($pattern | "c")
        };
    }
    assert_eq!(marked!("a" | "b").apply("<a<b").as_deref(), Ok("!!"));
    assert_eq!(marked!('a'..='c').apply("<b").as_deref(), Ok("!"));
    assert_eq!(marked!(copy("a") >> upper(copy("a"))).apply("<a").as_deref(), Ok("A!"));
    assert_eq!(nested!("a" | "b").apply("<c<b").as_deref(), Ok("!!"));
    assert_eq!(outside!('a' | 'b').apply("xb"), Err(Error::Rejected { at: 1 }));
    assert_eq!(outside_or_c!('a' | 'b').apply("xc"), Err(Error::Rejected { at: 1 }));
}

#[test]
fn a_fragment_that_is_a_sequence_is_one_operand_too() {
    macro_rules! repeated {
        ($pattern:expr) => {
            transducer!(copy($pattern+))
        };
    }
    // To Rust these are a product and a call.
    assert!(repeated!("a" * "b").accepts("abaab"));
    assert!(repeated!("a"("b")).accepts("abab"));
}

#[test]
fn a_pattern_fragment_is_a_set_or_a_union() {
    macro_rules! class {
        ($members:pat) => { transducer!(copy([$members]) $members) };
    }
    assert_eq!(class!('a'..='c' | '_').apply("b_").as_deref(), Ok("b"));
}

#[test]
fn statements_options_and_comments_from_macro_rules() {
    macro_rules! assembled {
        ($(#[$comment:meta])* $result:ident; $statement:stmt; $option:expr) => {
            transducer!(#![limit($option)] $(#[$comment])* $statement; copy($result))
        };
    }
    let either = assembled! {
        /// Either letter.
        letter; let letter = "a" | "b"; states = 100
    };
    assert_eq!(either.apply("b").as_deref(), Ok("b"));
}

#[test]
fn doc_comments_are_comments() {
    let digit = transducer! {
        //! About the grammar.
        #![optimize(size)]
        /// About a definition, with "quotes" and a ).
        let one = "one":"1";
        /** About the result. */
        one | (
            /// About an alternative.
            "two":"2"
        )
    };
    assert_eq!(digit.apply("two").as_deref(), Ok("2"));
}

#[no_implicit_prelude]
#[allow(dead_code, non_camel_case_types, unused_macros)]
mod shadowed {
    struct Option;
    struct Machine;
    struct Transducer;
    struct u8;
    struct str;
    mod core {}
    mod solomonoff {}
    macro_rules! include_bytes {
        () => {};
    }
    macro_rules! option_env {
        () => {};
    }

    pub static MACHINE: ::solomonoff::Transducer =
        ::solomonoff::transducer!(include("$CARGO_MANIFEST_DIR/examples/grammars/porter.solo"));
    pub static BYTES: ::solomonoff::Transducer<[::core::primitive::u8]> =
        ::solomonoff::transducer!(#![bytes] 'a':'b');
}

#[test]
fn without_the_prelude_and_with_its_names_shadowed() {
    assert_eq!(shadowed::MACHINE.apply("ponies").as_deref(), Ok("poni"));
    assert_eq!(shadowed::BYTES.apply(b"a"), Ok(b"b".to_vec()));
}

#[test]
fn over_bytes() {
    static SLIP: Transducer<[u8]> = transducer!(#![bytes] replace(b'\xC0':b"\xDB\xDC" | "é":b'e'));
    assert_eq!(SLIP.apply(b"\xC0\xFF\xC3\xA9"), Ok(b"\xDB\xDC\xFFe".to_vec()));
}

#[test]
fn relations_keep_every_output() {
    static LEMMAS: Relation = relation!("axes":"axe" | "axes":"axis" 1);
    assert!(LEMMAS.outputs("axes").eq(["axis", "axe"]));
    assert_eq!(LEMMAS.outputs("axe").next(), None);
    let bytes = relation!(#![bytes] b'\xFF':b"\x01" 1 | copy(.));
    assert!(bytes.outputs(b"\xFF").eq([[0x01], [0xFF]]));
}

#[test]
fn heapless_sinks_are_restored_when_full() {
    let escape = transducer!(replace('<':"&lt;"));
    let (mut text, mut bytes) = (heapless::String::<8>::new(), heapless::Vec::<u8, 8>::new());
    for expected in [Ok(()), Err(Error::OutputFull)] {
        assert_eq!(escape.apply_to("a<", &mut text), expected);
        assert_eq!(escape.apply_to("a<", &mut bytes), expected);
        assert_eq!((&text[..], &bytes[..]), ("a&lt;", &b"a&lt;"[..]));
    }
}

#[test]
fn results_can_be_copied_shared_and_printed() {
    fn printed_elsewhere(value: impl Copy + Send + Sync + Debug + 'static) -> String {
        std::thread::spawn(move || format!("{value:?}")).join().unwrap()
    }
    assert!(printed_elsewhere(transducer!("a")).starts_with("Transducer {"));
    assert!(printed_elsewhere(transducer!(#![bytes] "a")).starts_with("Transducer {"));
    assert!(printed_elsewhere(relation!("a")).starts_with("Relation {"));
}
