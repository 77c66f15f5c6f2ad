//! Rust source that the release exported still compiles, and gives the same results.

use crate::recorded::{Record, chunk_sizes, list, number, piped, records};
use serde_json::Value;
use solomonoff::{Error, Relation, Sink, Text, Transducer, TransducerRef};

/// The `static` of each of these files of `tables/`, with the file's name.
macro_rules! exported {
    ($($name:ident)*) => {
        [$({
            mod file {
                include!(concat!("tables/", stringify!($name), ".rs"));
            }
            (stringify!($name), file::GRAMMAR)
        }),*]
    };
}

static RELATION: Relation = include!("tables/relation.rs");
static RELATION_BYTES: Relation<[u8]> = include!("tables/relation_bytes.rs");

/// No more outputs than this were recorded for one input of a relation.
const MOST_OUTPUTS: usize = 8;

pub trait Alphabet:
    Text + AsRef<[u8]> + ToOwned<Owned: Sink<Self> + Default + Into<Vec<u8>>>
{
    fn of(bytes: &[u8]) -> &Self;
}

impl Alphabet for str {
    fn of(bytes: &[u8]) -> &str {
        str::from_utf8(bytes).unwrap()
    }
}

impl Alphabet for [u8] {
    fn of(bytes: &[u8]) -> &[u8] {
        bytes
    }
}

fn record_of(name: &str) -> Record {
    let mut all = records(include_str!("tables.jsonl"));
    all.find(|record| list(&record.0["tables"]).contains(&name.into())).unwrap()
}

/// The stream gets `room` to hold text back in, unless its delay has a bound.
pub fn streamed<T: Alphabet + ?Sized>(
    table: TransducerRef<'_, T>,
    input: &[u8],
    chunk: usize,
    room: usize,
) -> Result<Vec<u8>, Error> {
    let (mut hold_back, mut output) = (vec![0; table.max_delay().unwrap_or(room)], vec![]);
    let mut stream = table.stream(&mut hold_back);
    input.chunks(chunk).try_for_each(|chunk| stream.push(chunk, &mut output))?;
    stream.finish(&mut output).map(|()| output)
}

fn check_function<T: Alphabet + ?Sized>((name, table): (&str, Transducer<T>)) {
    let record = record_of(name);
    // Programs size their arrays by these two.
    assert_eq!(table.max_delay(), record.max_delay(), "{name}");
    let bounds = [0, 1000].map(|length| table.max_output_len(length));
    assert_eq!(Value::from(bounds), record.0["max_output_len"], "{name}");

    for (written, expected) in record.runs() {
        let check = |call: &str, found| {
            record.check(&format!("{name}: {call} of {written}"), expected, found);
        };
        let bytes = record.bytes(written);
        let input = T::of(&bytes);
        check("apply", table.apply(input).map(Into::into));

        let mut sink = b"kept".to_vec();
        let result = table.apply_to(input, &mut sink).map(|()| sink.split_off(4));
        check("apply_to", result);
        assert_eq!(sink, b"kept", "{name}: {written}");

        let mut buffer = vec![0; table.max_output_len(bytes.len())];
        let into = |buffer: &mut [u8]| Ok(table.apply_into(input, buffer)?.as_ref().to_vec());
        let result = into(&mut buffer);
        if let Ok(output @ [_, shorter @ ..]) = result.as_deref() {
            check("apply_into an exact buffer", into(&mut buffer[..output.len()]));
            assert_eq!(into(&mut buffer[..shorter.len()]), Err(Error::OutputFull), "{name}");
        }
        check("apply_into", result);

        assert_eq!(table.accepts(input), !expected.is_number(), "{name}: {written}");
        for chunk in chunk_sizes(&bytes) {
            check(
                &format!("stream in chunks of {chunk}"),
                streamed(table, &bytes, chunk, bytes.len()),
            );
            let output = piped(&bytes, chunk, |reader, writer| table.pipe(reader, writer));
            check(&format!("pipe in chunks of {chunk}"), output);
        }
    }
}

fn check_tapes<T: Alphabet + ?Sized>((name, table): (&str, Transducer<T>)) {
    let record = record_of(name);
    for (written, expected) in record.runs() {
        let tapes: Vec<Vec<u8>> = list(written).iter().map(|tape| record.bytes(tape)).collect();
        let inputs: Vec<&T> = tapes.iter().map(|tape| T::of(tape)).collect();
        let mut sinks = [Vec::new(), Vec::new()];
        let result = table.apply_tapes(&inputs, &mut sinks);
        let rejection = number(expected).map(|at| Error::Rejected { at });
        assert_eq!(result.err(), rejection, "{name}: {written}");
        for (tape, output) in sinks.into_iter().enumerate() {
            let call = format!("{name}: tape {tape} of {written}");
            record.check(&call, expected.get(tape).unwrap_or(&"".into()), Ok(output));
        }
    }
}

fn check_relation<T: Alphabet + ?Sized>(name: &str, relation: Relation<T>) {
    let record = record_of(name);
    for (written, expected) in record.runs() {
        let input = record.bytes(written);
        let outputs: Vec<_> = relation.outputs(T::of(&input)).take(MOST_OUTPUTS).collect();
        assert_eq!(outputs.len(), list(expected).len(), "{name}: {written}");
        for (output, expected) in outputs.into_iter().zip(list(expected)) {
            record.check(&format!("{name}: outputs of {written}"), expected, Ok(output.into()));
        }
    }
}

#[test]
fn scanners() {
    let text = exported! {
        scanner_speed scanner_size scanner_contexts_speed scanner_contexts_size
        scanner_large scanner_large_short_keys
    };
    text.into_iter().for_each(check_function::<str>);
    let bytes = exported!(scanner_bytes_speed scanner_bytes_size);
    bytes.into_iter().for_each(check_function::<[u8]>);
}

#[test]
fn one_pass_tables() {
    let text = exported! {
        one_pass_escape_speed one_pass_escape_size one_pass_simple_map
        one_pass_map_speed one_pass_map_size one_pass_home_speed one_pass_home_size
        one_pass_writes_only_speed one_pass_writes_only_size
        one_pass_delay_speed one_pass_delay_size one_pass_shared_rows
    };
    text.into_iter().for_each(check_function::<str>);
    let bytes = exported! {
        one_pass_bytes_speed one_pass_bytes_size
        one_pass_bytes_delay_speed one_pass_bytes_delay_size
    };
    bytes.into_iter().for_each(check_function::<[u8]>);
}

#[test]
fn two_pass_tables() {
    let text = exported! {
        two_pass_speed two_pass_size two_pass_home_speed two_pass_home_size
        two_pass_partial_speed two_pass_partial_size two_pass_without_lanes
    };
    text.into_iter().for_each(check_function::<str>);
    let bytes = exported!(two_pass_bytes_speed two_pass_bytes_size);
    bytes.into_iter().for_each(check_function::<[u8]>);
}

#[test]
fn sparse_tables() {
    exported!(sparse sparse_partial sparse_large).into_iter().for_each(check_function::<str>);
    exported!(sparse_bytes).into_iter().for_each(check_function::<[u8]>);
}

#[test]
fn tapes() {
    let text = exported!(tapes_forced_speed tapes_forced_size tapes_guided_speed tapes_guided_size);
    text.into_iter().for_each(check_tapes::<str>);
    exported!(tapes_bytes).into_iter().for_each(check_tapes::<[u8]>);
}

#[test]
fn relations() {
    check_relation("relation", RELATION);
    check_relation("relation_bytes", RELATION_BYTES);
}

/// What `to_rust` wrote is a constant expression, and so are the bounds of its table.
#[test]
fn an_exported_table_sizes_arrays() {
    const ARROWS: Transducer = include!("tables/expression.rs");
    let (mut hold_back, mut buffer) =
        ([0; ARROWS.max_delay().unwrap()], [0; ARROWS.max_output_len(4)]);
    assert_eq!(ARROWS.apply_into("a->b", &mut buffer), Ok("a→b"));
    assert_eq!(ARROWS.stream(&mut hold_back).push(b"a-", &mut String::new()), Ok(()));
}
