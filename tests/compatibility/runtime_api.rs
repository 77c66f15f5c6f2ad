//! Every public item of `solomonoff`, used as a program may use it. Most of the checking is done
//! by compiling this: a signature is pinned by coercing the function to a pointer.

use solomonoff::{Error, Outputs, Relation, Sink, Stream, Text, Transducer, relation, transducer};
use std::fmt::Debug;
use std::hash::Hash;
use std::io;
use std::iter::FusedIterator;
use std::panic::{RefUnwindSafe, UnwindSafe};

pub fn shareable<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug>() {}
pub fn plain_value<T: Copy + Eq + Hash + 'static>() {}
pub fn error<T: std::error::Error + Send + Sync + 'static>() {}

static DIGITS: Transducer = transducer!(replace(word("zero":"0" | "one":"1")));
static SLIP: Transducer<[u8]> = transducer!(#![bytes] replace(b'\xC0':b"\xDB\xDC"));
static LEMMAS: Relation = relation!("axes":"axe" | "axes":"axis" 1);
const ARROWS: Transducer<str> = transducer![#![streaming] replace("->":"→")];
const CASCADE: Transducer = transducer! {
    #![optimize(size)]
    #![limit(states = 2_000_000)]
    #![allow(unused)]
    let unused = "x";
    let twice(f) = f >> f;
    rule letters = copy('a'..='z') letters | "";
    assert maps(twice(replace("ab":"ba")), "aab", "baa");
    letters >> twice(replace("ab":"ba"))
};
const EITHER: Relation<[u8]> = relation! { #![bytes] b'\xFF':"x" 1 | b'\xFF':"y" };

/// A user's type may derive what its fields have, and needs no lifetime or bound for them.
#[derive(Clone, Copy, Debug)]
struct Rules {
    text: Transducer,
    bytes: Transducer<[u8]>,
    relation: Relation,
}

#[derive(Debug)]
struct Running<'a, T: ?Sized> {
    stream: Stream<'a, T>,
    outputs: Outputs<'a, T>,
}

#[test]
fn types_keep_their_traits() {
    fn handle<T: Copy + 'static>() {}
    // None of these asks anything of `T`.
    fn for_any_text<T: ?Sized + 'static>() {
        handle::<(Transducer<T>, Relation<T>)>();
        shareable::<(Transducer<T>, Relation<T>)>();
    }
    fn movable<T: Send + Sync + Unpin + RefUnwindSafe + Debug>() {}
    fn fused<I: FusedIterator<Item = Item>, Item>() {}
    for_any_text::<str>();
    for_any_text::<[u8]>();
    movable::<(Stream<'_>, Stream<'_, [u8]>)>();
    shareable::<(Outputs<'_>, Outputs<'_, [u8]>, Error)>();
    fused::<Outputs<'_>, String>();
    fused::<Outputs<'_, [u8]>, Vec<u8>>();
    plain_value::<Error>();
    error::<Error>();
}

#[test]
#[allow(clippy::type_complexity, reason = "the types are what is pinned")]
fn methods_keep_their_signatures() {
    type Outcome<T = ()> = Result<T, Error>;
    fn generic<T: Text + ?Sized, S: Sink<T> + ?Sized, Tape: Sink<T>>() {
        let _: fn(&Transducer<T>, &T, &mut S) -> Outcome = Transducer::<T>::apply_to::<S>;
        let _: for<'b> fn(&Transducer<T>, &T, &'b mut [u8]) -> Outcome<&'b T> =
            Transducer::apply_into;
        let _: fn(&Transducer<T>, &[&T], &mut [Tape]) -> Outcome =
            Transducer::<T>::apply_tapes::<Tape>;
        let _: fn(&Transducer<T>, &T) -> bool = Transducer::accepts;
        let _: for<'b> fn(&Transducer<T>, &'b mut [u8]) -> Stream<'b, T> = Transducer::stream;
        let _: fn(&Transducer<T>, io::Empty, io::Sink) -> io::Result<()> = Transducer::pipe;
        let _: fn(&Transducer<T>) -> usize = Transducer::table_bytes;
        let _: fn(&Transducer<T>) -> Option<usize> = Transducer::max_delay;
        let _: fn(&Transducer<T>, usize) -> usize = Transducer::max_output_len;
        let _: fn(&mut Stream<'static, T>, &[u8], &mut S) -> Outcome = Stream::push::<S>;
        let _: fn(Stream<'static, T>, &mut S) -> Outcome = Stream::finish::<S>;
        let _: for<'i> fn(&Relation<T>, &'i T) -> Outputs<'i, T> = Relation::outputs;
        let _: fn(&Relation<T>) -> usize = Relation::table_bytes;
        let _: fn(&mut S, &T) -> Outcome = S::append;
        let _: fn(&S) -> usize = S::position;
        let _: fn(&mut S, usize) = S::rewind;
    }
    fn owned<T: Text + ToOwned<Owned: Sink<T> + Default> + ?Sized>() {
        let _: fn(&Transducer<T>, &T) -> Outcome<T::Owned> = Transducer::apply;
    }
    fn iterated<T: Text + ToOwned + ?Sized>() {
        let _: fn(&mut Outputs<'static, T>) -> Option<T::Owned> = Iterator::next;
    }
    // Both are covariant in their lifetime.
    fn shorten<'a>(running: Running<'static, str>) -> Running<'a, str> {
        running
    }
    generic::<str, dyn Sink, String>();
    generic::<str, Vec<u8>, &mut dyn Sink>();
    generic::<[u8], dyn Sink<[u8]>, Vec<u8>>();
    generic::<str, heapless::String<4>, heapless::Vec<u8, 4>>();
    generic::<str, heapless::string::StringView, heapless::String<4, u8>>();
    generic::<[u8], heapless::vec::VecView<u8>, heapless::Vec<u8, 4, u8>>();
    let _ = (owned::<str>, owned::<[u8]>, iterated::<str>, iterated::<[u8]>);

    let running = Running { stream: DIGITS.stream(&mut []), outputs: LEMMAS.outputs("axes") };
    let Running { stream, outputs } = shorten(running);
    assert_eq!(stream.finish(&mut String::new()), Ok(()));
    assert!(outputs.eq(["axis", "axe"]));
}

#[test]
fn tables_and_their_bounds_are_constants() {
    const fn bounds<T: Text + ?Sized>(table: Transducer<T>) -> (usize, Option<usize>, usize) {
        (table.table_bytes(), table.max_delay(), table.max_output_len(3))
    }
    const { assert!(bounds(ARROWS).0 > 0 && EITHER.table_bytes() > 0) };
    assert_eq!(ARROWS.max_delay(), Some(1));
    assert_eq!(ARROWS.max_output_len(usize::MAX), usize::MAX);

    let mut buffer = [0; bounds(CASCADE).2];
    assert_eq!(CASCADE.apply_into("aab", &mut buffer), Ok("baa"));
    let (mut hold_back, mut text) = ([0; CASCADE.max_delay().unwrap()], String::new());
    let mut stream = CASCADE.stream(&mut hold_back);
    b"aabaab".chunks(1).for_each(|byte| stream.push(byte, &mut text).unwrap());
    assert_eq!((stream.finish(&mut text), &text[..]), (Ok(()), "baabaa"));
}

#[test]
fn tables_go_in_fields_and_arrays() {
    static RULES: Rules = Rules { text: DIGITS, bytes: SLIP, relation: LEMMAS };
    let Rules { text, bytes, relation } = std::thread::spawn(|| RULES).join().unwrap();
    assert_eq!(text.apply("zero bugs"), Ok("0 bugs".to_owned()));
    assert_eq!(bytes.apply(b"\xC0"), Ok(b"\xDB\xDC".to_vec()));
    assert_eq!(relation.outputs("axes").next().unwrap(), "axis");
    assert!(EITHER.outputs(b"\xFF").eq([b"x", b"y"]));

    // Whatever runs a grammar, its type is the same.
    let all = [
        transducer!(replace("ab":"x")),
        transducer!(("a":"x" "b")*),
        transducer!(replace(("a"+ "b"):"x")),
        transducer!(copy(.* "a" .{29}) | "ab":"x"),
        transducer!(replace("a":"c") >> replace("cb":"x")),
    ];
    assert_eq!(all.map(|table| table.apply("ab").unwrap()), ["x"; 5]);
}

#[test]
fn macros_work_in_a_module_that_imports_and_allows_nothing() {
    #[forbid(unsafe_code)]
    #[no_implicit_prelude]
    mod bare {
        macro_rules! rewrite {
            ($from:literal, $to:literal) => {
                ::solomonoff::transducer!(replace($from:$to))
            };
        }
        pub static TABLE: ::solomonoff::Transducer = rewrite!("a", "b");
        pub static RELATION: ::solomonoff::Relation = ::solomonoff::relation!("a":"b");
    }
    assert_eq!(bare::TABLE.apply("cat").unwrap(), "cbt");
    assert!(bare::RELATION.outputs("a").eq(["b"]));
}

#[test]
fn a_sink_needs_only_append() {
    struct Length(usize);
    impl Sink for Length {
        fn append(&mut self, piece: &str) -> Result<(), Error> {
            self.0 += piece.len();
            Ok(())
        }
    }
    // A sink need not be `Send` or `'static`, and may fail with any error.
    struct Refusing<'a>(&'a std::cell::Cell<usize>);
    impl Sink<[u8]> for Refusing<'_> {
        fn append(&mut self, _: &[u8]) -> Result<(), Error> {
            Err(Error::InvalidUtf8 { at: 99 })
        }
        fn position(&self) -> usize {
            7
        }
        fn rewind(&mut self, position: usize) {
            self.0.set(position);
        }
    }
    let mut length = Length(0);
    assert_eq!(DIGITS.apply_to("one é", &mut length as &mut dyn Sink), Ok(()));
    length.rewind(0);
    assert_eq!((length.0, length.position()), (4, 0));

    let rewound = 0.into();
    assert_eq!(SLIP.apply_to(b"a", &mut Refusing(&rewound)), Err(Error::InvalidUtf8 { at: 99 }));
    assert_eq!(rewound.get(), 7);

    let mut small = heapless::String::<4>::try_from("v").unwrap();
    assert_eq!(DIGITS.apply_to("one", &mut small), Ok(()));
    assert_eq!(DIGITS.apply_to("one more", &mut small), Err(Error::OutputFull));
    assert_eq!(small, "v1");
}

#[test]
fn streams_write_early_and_keep_their_first_error() {
    let (mut hold_back, mut text) = ([0; 1], String::new());
    let mut stream = ARROWS.stream(&mut hold_back);
    assert_eq!((stream.push(b"a -", &mut text), &text[..]), (Ok(()), "a "));
    assert_eq!(stream.push(b">\xFF", &mut text), Err(Error::InvalidUtf8 { at: 4 }));
    assert_eq!(stream.finish(&mut text), Err(Error::InvalidUtf8 { at: 4 }));
    assert_eq!(text, "a ");
    assert_eq!(ARROWS.stream(&mut []).push(b"-", &mut text), Err(Error::BufferFull));

    // A stream has no destructor, so its buffer is free again after its last use.
    let mut stream = ARROWS.stream(&mut hold_back);
    assert_eq!(stream.push(b"-", &mut text), Ok(()));
    hold_back.fill(0);
}

#[test]
fn errors_can_be_built_and_matched() {
    let offset = |error| match error {
        Error::Rejected { at } | Error::InvalidUtf8 { at } => Some::<usize>(at),
        Error::OutputFull | Error::BufferFull => None,
        _ => unreachable!(),
    };
    assert_eq!(transducer!("zero").apply("zebra").map_err(offset), Err(Some(2)));
    assert_eq!(Error::Rejected { at: 2 }.to_string(), "input rejected at byte 2");
}
