//! Runs the cases that the property tests have recorded in the folder `$SOLOMONOFF_RUNS`.
//!
//! That takes every short cut through an emulator without the compiler, which would be slow there.

use solomonoff_runtime::private::Taken;
use solomonoff_runtime::{AlignerRef, Text, TransducerRef};
use std::fs;

/// These pay only with real vectors, and are not taken without them.
const WITH_VECTORS: [Taken; 9] = [
    Taken::Short,
    Taken::Medium,
    Taken::ShortScanner,
    Taken::Listed,
    Taken::MarkedSymbols,
    Taken::Shifts,
    Taken::Nibbles,
    Taken::Skip,
    Taken::Numbers,
];

#[test]
fn recorded_runs_give_the_same_outputs_and_take_every_short_cut() {
    let folder = std::env::var_os("SOLOMONOFF_RUNS").expect("SOLOMONOFF_RUNS names a folder");
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let file = fs::read(&path).unwrap();
        let (mut rest, mut aligner) = (&file[..], None);
        let (mut over_text, mut over_bytes) = (None, None);
        while !rest.is_empty() {
            let place = format!("{} at byte {}", path.display(), file.len() - rest.len());
            let [table, input, output] = std::array::from_fn(|_| field(&mut rest));
            if !table.is_empty() {
                over_text = TransducerRef::<str>::load(table).ok();
                over_bytes = over_text.is_none().then(|| TransducerRef::load(table).expect(&place));
                aligner = over_text.and_then(|_| AlignerRef::<str>::load(table).expect(&place));
            }
            if let Some(transducer) = over_bytes {
                check::<[u8]>(transducer, input, output, &place);
                continue;
            }
            let input = str::from_utf8(input).unwrap();
            check(over_text.expect(&place), input, output, &place);
            if let Some(aligner) = aligner {
                let edits = aligner.align(input).unwrap().edits().to_vec();
                let ranges = Vec::from_iter(edits.into_iter().map(|edit| edit.input));
                assert!(aligner.matches(input) == Ok(ranges), "{place}: `matches` differs");
            }
        }
    }
    #[cfg(target_arch = "x86_64")]
    let has_vectors = is_x86_feature_detected!("ssse3");
    #[cfg(not(target_arch = "x86_64"))]
    let has_vectors = cfg!(all(target_arch = "aarch64", target_endian = "little"));
    let expected = Taken::ALL.iter().filter(|taken| has_vectors || !WITH_VECTORS.contains(taken));
    // A saved table is no constant.
    let expected = expected.filter(|taken| ![Taken::Step, Taken::InPlace].contains(taken));
    let taken = Vec::from_iter(Taken::drain());
    let missing = Vec::from_iter(expected.filter(|one| !taken.contains(one)));
    assert!(missing.is_empty(), "no case took {missing:?}");
}

/// A length in 32 bits, and so many bytes.
fn field<'f>(rest: &mut &'f [u8]) -> &'f [u8] {
    let (length, after) = rest.split_first_chunk().unwrap();
    *rest = after;
    rest.split_off(..u32::from_le_bytes(*length) as usize).unwrap()
}

fn check<T: Text + AsRef<[u8]> + ?Sized>(
    transducer: TransducerRef<'_, T>,
    input: &T,
    expected: &[u8],
    place: &str,
) {
    let mut whole = Vec::new();
    transducer.apply_to(input, &mut whole).expect(place);
    assert!(whole == expected, "{place}: `apply_to` differs");

    let (first, second) = input.as_ref().split_at(input.as_ref().len() / 3);
    let mut piped = Vec::new();
    transducer.pipe(std::io::Read::chain(first, second), &mut piped).expect(place);
    assert!(piped == expected, "{place}: `pipe` differs");
}
