//! Saved files keep opening, and damaged ones do no harm.

use crate::exercise::{TEXT, exercise, repair};
use crate::samples::SAMPLES;
use solomonoff::__private::{SavedFile, VERSION, stage_table, tag};
use solomonoff::{AlignerRef, LoadError, TransducerRef};
use solomonoff_compiler::{Compiled, Grammar};
use std::collections::BTreeSet;

fn with_table(table: &[u8]) -> Vec<u8> {
    SavedFile { table, ..SavedFile::default() }.write()
}

fn refusal(file: &[u8]) -> Option<LoadError> {
    TransducerRef::<str>::load(file).err()
}

fn saved(grammar: &str) -> Vec<u8> {
    Grammar::from_text(grammar).compile().unwrap().save()
}

#[test]
fn every_sample_gives_what_it_gave() {
    for sample in &*SAMPLES {
        let (name, file) = (&sample.name, sample.file());
        let owned = Compiled::load(&file).unwrap_or_else(|error| panic!("{name}: {error}"));
        assert_eq!(owned.save(), file, "{name}");
        match TransducerRef::<str>::load(&file) {
            Ok(text) => sample.check(text),
            Err(_) => sample.check(TransducerRef::<[u8]>::load(&file).unwrap()),
        }
    }
}

#[test]
fn saved_edits_are_what_they_were() {
    let file = SAMPLES.iter().find(|sample| sample.name == "edits").unwrap().file();
    let aligner = AlignerRef::<str>::load(&file).unwrap().unwrap();
    let aligned = aligner.align("e\u{301}one12/34").unwrap();
    assert_eq!(aligned.output(), "é134.");
    let edits = aligned.edits().iter().map(|edit| (edit.input.clone(), edit.output.clone()));
    assert_eq!(Vec::from_iter(edits), [(0..3, 0..2), (3..6, 2..3), (6..11, 3..6)]);
}

#[test]
fn every_engine_has_a_sample() {
    let mut sampled = BTreeSet::new();
    for sample in &*SAMPLES {
        let file = sample.file();
        let table = SavedFile::open(&file).unwrap().table;
        let stages = (0..).map(|stage| stage_table(table, stage));
        let stages = stages.take_while(|stage| table[3] >> 2 == tag::CHAIN && !stage.is_empty());
        sampled.extend(stages.chain([table]).map(|stage| stage[3] >> 2));
    }
    let is_known = |&tag: &u8| {
        let empty = |flags| with_table(&[b'S', b'o', VERSION, tag << 2 | flags, 0, 0, 0, 0, 0]);
        (0..4).any(|flags| refusal(&empty(flags)) != Some(LoadError::Engine { tag }))
    };
    let known: BTreeSet<u8> = (0..64).filter(is_known).collect();
    assert_eq!(sampled, known, "add a grammar for each new engine to saved/, as README.md says");
}

#[test]
fn any_changed_or_missing_byte_is_found() {
    let file = saved("#![optimize(size)] replace('a':'b')");
    assert_eq!(refusal(&file), None);
    for at in 0..file.len() {
        let cut = if at < 8 { LoadError::NotSaved } else { LoadError::Truncated };
        assert_eq!(refusal(&file[..at]), Some(cut));
        let mut changed = file.clone();
        changed[at] ^= 1 << (at % 8);
        assert!(refusal(&changed).is_some(), "byte {at}");
    }
    assert_eq!(refusal(&[&file[..], &[0]].concat()), Some(LoadError::Damaged));
}

#[test]
fn a_refusal_names_its_cause() {
    let mut file = saved("replace('a':'b')");
    let as_bytes = TransducerRef::<[u8]>::load(&file).err();
    assert_eq!(as_bytes, Some(LoadError::Alphabet { bytes: false }));
    let small = TransducerRef::<str>::load_small(&file).err();
    assert!(matches!(small, Some(LoadError::Engine { .. })), "{small:?}");
    file[8] = 7;
    assert_eq!(refusal(&file), Some(LoadError::Newer { version: 7 }));
    assert!(refusal(&file).unwrap().to_string().contains("version 7"));
}

#[test]
fn a_section_from_a_later_release_is_passed_over() {
    let mut file = [&saved("replace('a':'b')")[..], &[200, 0, 0, 0, 3, 0, 0, 0], b"new"].concat();
    repair(&mut file);
    assert_eq!(TransducerRef::<str>::load(&file).unwrap().apply("a").unwrap(), "b");
}

/// `SOLOMONOFF_CASES=20` tries twenty times as many, and `fuzz/run saved` far more.
#[test]
fn forged_tables_neither_panic_nor_spin() {
    let scale = std::env::var("SOLOMONOFF_CASES").map_or(1, |scale| scale.parse().unwrap());
    let (long, mut loaded, rounds) = (TEXT.repeat(17), 0, 16 * scale);
    for sample in &*SAMPLES {
        let (name, file) = (&sample.name, sample.file());
        let SavedFile { table, edits, .. } = SavedFile::open(&file).unwrap();
        for round in 0..rounds * if edits.is_empty() { 1 } else { 10 } {
            let mut state = round as u64;
            let mut below = |bound: usize| {
                state =
                    (state ^ 0x9E37_79B9).wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
                (state >> 33) as usize % bound
            };
            let (mut table, mut edits) = (table.to_vec(), edits.to_vec());
            let part = if edits.is_empty() { &mut table } else { &mut edits };
            for _ in 0..=below(6) {
                let at = below(part.len());
                part[at] = [0, 1, 0x7F, 0xFF, part[at] ^ 1 << below(8), below(256) as u8][below(6)];
            }
            let forged = SavedFile { table: &table, edits: &edits, ..SavedFile::default() }.write();
            let inputs = ["", "one", TEXT, if round % 4 == 0 { &long } else { "o1" }];
            let outcome = std::panic::catch_unwind(|| exercise(&forged, &inputs));
            loaded += usize::from(outcome.unwrap_or_else(|_| panic!("{name}, round {round}")));
        }
    }
    assert!(loaded > rounds * SAMPLES.len() / 3, "only {loaded} got past the loader");
}
