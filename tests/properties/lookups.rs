//! Perfect hashes agree with a map, and with the automaton that they stand before.

use crate::harness::{Tally, seeds};
use crate::long_inputs::on_long_input;
use crate::machine::Machine;
use crate::reference::random::Random;
use crate::reference::symbols::Symbols;
use crate::short_cuts::expect;
use solomonoff::{Error, Transducer, TransducerRef, transducer};
use solomonoff_runtime::private::{SavedFile, Taken};
use std::collections::BTreeMap;

/// Keys of every length round the widths that are loaded at once, some with long shared starts.
fn table(
    random: &mut Random,
    alphabet: &[char],
    keys: usize,
    longest_stem: usize,
) -> BTreeMap<String, String> {
    let entry = |_| {
        let stem = "ab".repeat(random.pick(&[0, 0, 0, 0, 0, 0, 0, 6, 14, longest_stem]) / 2);
        let longest = random.pick(&[0, 4, 20, 80]);
        (stem + &random.text(alphabet, 1..=6), random.text(&['x', 'é', ' '], 0..=longest))
    };
    (0..keys).map(entry).collect()
}

fn union(table: &BTreeMap<String, String>) -> String {
    Vec::from_iter(table.iter().map(|(key, value)| format!("{key:?}:{value:?}"))).join(" | ")
}

/// The grammar with a hash, if it gets the one `named`, and without.
fn machines(source: &str, random: &mut Random, named: &str) -> Option<[Machine; 2]> {
    let symbols = if random.one_in(4) { Symbols::Bytes } else { Symbols::Chars };
    let bytes = if symbols == Symbols::Bytes { "#![bytes]" } else { "" };
    let both = ["speed", "size"].map(|layout| {
        Machine::chosen(&format!("{bytes} #![optimize({layout})] {source}"), symbols).unwrap()
    });
    assert_eq!(both[1].stages()[0].short_cut, None);
    (both[0].stages()[0].short_cut == Some(named)).then_some(both)
}

/// A key, or something that differs from one in one place.
fn near(key: &str, alphabet: &[char], random: &mut Random) -> String {
    let mut symbols = Vec::from_iter(key.chars());
    let at = random.below(symbols.len());
    match random.below(6) {
        0 => symbols[at] = random.pick(alphabet),
        1 => symbols.truncate(at),
        2 => symbols.push(random.pick(alphabet)),
        _ => {}
    }
    String::from_iter(symbols)
}

#[test]
fn finite_tables_agree_with_a_map() {
    let (alphabet, tally) = (['a', 'b', 'c', '\0', 'я'], &mut Tally::default());
    for seed in seeds(90) {
        let random = &mut Random::new(seed);
        let keys = random.pick(&[3, 10, 60]);
        let table = table(random, &alphabet, keys, 40);
        let rest = random.pick(&["", "| copy(.*)", r#"| .*:"none""#]);
        let source = format!("({}) 1 {rest}", union(&table));
        let Some([hashed, plain]) = machines(&source, random, "perfect hash") else { continue };
        tally.count(rest);
        for key in table.keys().cycle().take(150) {
            let input = near(key, &alphabet, random);
            let otherwise = if rest.contains("copy") { &input } else { "none" };
            let value = table.get(&input).map(|value| &value[..]);
            let value = value.or((!rest.is_empty()).then_some(otherwise));
            let (input, found) = (input.as_bytes(), hashed.apply(input.as_bytes()));
            assert_eq!(found.as_deref().ok(), value.map(str::as_bytes), "{source} on {input:?}");
            assert_eq!(found, plain.apply(input), "{source} on {input:?}");
            assert_eq!(hashed.accepts(input), value.is_some(), "{source} on {input:?}");
            let (head, tail) = input.split_at(random.within(0..=input.len()));
            assert_eq!(hashed.stream(&[head, tail], 256), found, "{source} on {input:?}");
            Taken::drain().for_each(|taken| tally.count(&format!("{taken:?}")));
        }
    }
    tally.expect_at_least(&[("", 20), ("| copy(.*)", 15), (r#"| .*:"none""#, 15)]);
    expect(tally, &[("HashedInput", 5000)], &[]);
}

#[test]
fn dictionaries_of_words_agree_with_their_automata() {
    let (letters, tally) = (['a', 'b', 'c', 'D'], &mut Tally::default());
    let others = ['a', ' ', ' ', '\'', '-', 'é', '—', '\0'];
    for seed in seeds(40) {
        let random = &mut Random::new(seed);
        // With longer words, so few would get another engine.
        let mut table = table(random, &letters, 70, 16);
        for (key, value) in table.clone().into_iter().take(random.pick(&[0, 6])) {
            let (odd, word) = (random.pick(&others[1..]), random.text(&letters, 1..=2));
            table.insert(random.pick(&[format!("{key}{odd}{word}"), format!("{odd}{key}")]), value);
        }
        let (edges, keys) = (random.below(2), union(&table));
        let source = match edges {
            0 => format!("replace(word({keys}))"),
            _ => format!("let l = ['a'..='z' | 'A'..='Z']; replace(!after(l) ({keys}) !before(l))"),
        };
        let Some([hashed, plain]) = machines(&source, random, "perfect hash of words") else {
            continue;
        };
        tally.count(["word", "letters"][edges]);
        let keys = Vec::from_iter(table.keys().map(String::as_str));
        for words in [0, 1, 2, 5, 9, 14, 200] {
            let word = |_| near(random.pick(&keys), &others, random) + &random.text(&others, 0..=2);
            let input = String::from_iter((0..words).map(word)).into_bytes();
            on_long_input(&hashed, &input, &plain.apply(&input), random, tally)
                .unwrap_or_else(|message| panic!("seed {seed}: {source}: {message}"));
            Taken::drain().for_each(|taken| tally.count(&format!("{taken:?}")));
        }
    }
    tally.expect_at_least(&[("word", 8), ("letters", 8)]);
    expect(tally, &[("HashedWord", 30)], &[]);
}

/// A macro's table has a way in of its own.
#[test]
fn a_static_table_takes_the_hash() {
    static TYPES: Transducer = transducer!("css":"text/css" | "js":"text/javascript" | "é":"");
    let mut text = String::from("as ");
    assert_eq!(TYPES.apply_to("js", &mut text), Ok(()));
    assert_eq!(TYPES.apply_to("jsx", &mut text), Err(Error::Rejected { at: 2 }));
    assert_eq!(TYPES.apply_to("", &mut text), Err(Error::Rejected { at: 0 }));
    assert_eq!(TYPES.apply_to("é", &mut text), Ok(()));
    assert_eq!(text, "as text/javascript");
    assert_eq!(TYPES.apply_into("css", &mut [0; 8]), Ok("text/css"));
    assert_eq!(TYPES.apply_into("css", &mut [0; 7]), Err(Error::OutputFull));
}

#[test]
fn words_that_differ_in_one_byte_get_a_hash_and_do_without_one() {
    let file = Machine::chosen("replace(word([^'k'] 'k'))", Symbols::Chars).unwrap().save();
    let mut table = SavedFile::open(&file).unwrap().table.to_vec();
    // The section starts with its tag, its flag, its state and the length of its two sets.
    let at = table.windows(4).rposition(|head| head == [9, 0, 0, 64]).unwrap();
    for (tag, is_known) in [(9, true), (0x7F, false)] {
        table[at] = tag;
        let file = SavedFile { table: &table, ..SavedFile::default() }.write();
        Taken::drain().for_each(drop);
        let output = TransducerRef::<str>::load(&file).unwrap().apply("k€k ak k€kk");
        assert_eq!(output.as_deref(), Ok("k€k  k€kk"));
        let is_hashed = Taken::drain().any(|taken| taken == Taken::HashedWord);
        assert_eq!(is_hashed, is_known && cfg!(feature = "simd"));
    }
}
