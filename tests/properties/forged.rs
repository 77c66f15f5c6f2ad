//! A loader checks nothing of a short cut's section, so no bytes there may cause a panic or a loop.

use crate::exercise::{TEXT, exercise};
use crate::harness::seeds;
use crate::machine::Machine;
use crate::reference::random::Random;
use crate::reference::symbols::Symbols;
use solomonoff_runtime::private::SavedFile;

const GRAMMARS: [(&str, &str); 13] = [
    (
        "finder",
        r#"replace('<' [^'>']* '>' | "one":"1" | "his":"a text that is longer than any store")"#,
    ),
    ("finder", r#"replace(copy(regex("[0-9]+")) '/':"." | regex("[а-я]") copy('и'):"!")"#),
    ("finder", r#"replace(regex(r"\p{Han}+"):"?")"#),
    ("finder", r#"replace(!after([^'\n']) [^'\n']* "ONE" [^'\n']*)"#),
    ("byte map", r#":"(" replace('<':"&lt;" | '&':"&amp;") :")""#),
    ("byte map", r#"replace(upper(copy(regex("[a-zа-я]"))))"#),
    ("byte map", r#"replace('e':"" | 'щ':"shch" | '€':"EUR")"#),
    (
        "perfect hash",
        r#"("one":"1" | "o1":"é" | "a key that is longer than its prefix":"") 1 | copy(.*)"#,
    ),
    ("perfect hash of words", "replace(word(first(WORDS)))"),
    ("finder", r#"replace(shortest("on" .* "is"):"é")"#),
    ("packed steps", r#"(copy([^'e']) | 'e':"«" copy([^'e']*) 'e':"»")* ('e':"«" copy([^'e']*))?"#),
    ("filter of words", "replace(word(match_case(first(MANY))))"),
    ("batched candidates", "replace(first(WORDS | IDEOGRAPHS))"),
];

#[test]
fn forged_short_cuts_neither_panic_nor_spin() {
    let words = TEXT.split(|it: char| !it.is_ascii_alphabetic()).filter(|word| !word.is_empty());
    let entries = words.map(|word| format!("{word:?}:'x' | \"{word}s\":'y'"));
    let words = Vec::from_iter(entries).join(" | ");
    let ideographs = ('汉'..).take(300).map(|it| format!("\"{it}{it}\":\"{}\"", it as u32));
    let ideographs = Vec::from_iter(ideographs).join(" | ");
    let many = (0..700u32).map(|it| format!("\"one{:x}\":'z'", it.wrapping_mul(0x9E37_79B1)));
    let many = Vec::from_iter(many).join(" | ") + " | \"one\":'1'";
    let (short, medium, long) = (&TEXT[..TEXT.find('€').unwrap()], TEXT.repeat(3), TEXT.repeat(15));
    for (short_cut, grammar) in GRAMMARS {
        let grammar = grammar.replace("WORDS", &words).replace("IDEOGRAPHS", &ideographs);
        let grammar = grammar.replace("MANY", &many);
        let machine = Machine::chosen(&grammar, Symbols::Chars).unwrap();
        assert_eq!(machine.stages()[0].short_cut, Some(short_cut), "{grammar}");
        let file = machine.save();
        let original = SavedFile::open(&file).unwrap().table;
        let mut loaded = 0;
        for seed in seeds(150) {
            let (random, mut table) = (&mut Random::new(seed), original.to_vec());
            // The section is the last, and its last subsections are the smallest.
            let reach = random.pick(&[60, 200, 1000, 5000]).min(table.len());
            for _ in 0..random.within(1..=reach / 20 + 1) {
                let at = table.len() - 1 - random.below(reach);
                let (flipped, any) = (table[at] ^ 1 << random.below(8), random.below(256) as u8);
                table[at] = random.pick(&[0, 1, 0x7F, 0x80, 0xFF, flipped, any]);
            }
            let forged = SavedFile { table: &table, ..SavedFile::default() }.write();
            let inputs =
                ["one", "щи 汉字 12/", short, &medium, if seed % 4 == 0 { &long } else { "o1" }];
            let outcome = std::panic::catch_unwind(|| exercise(&forged, &inputs));
            loaded += usize::from(outcome.unwrap_or_else(|_| panic!("seed {seed}: {grammar}")));
        }
        assert!(loaded > seeds(150).count() / 3, "only {loaded} got past the loader: {grammar}");
    }
}
