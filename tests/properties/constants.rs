//! A macro's table enters its kernel without an engine and writes into the sink's own memory, and its
//! chain goes a stage at a time. Tables that are compiled at run time reach none of that.

use crate::harness::{Tally, seeds};
use crate::long_inputs::mixture;
use crate::machine::Machine;
use crate::reference::random::Random;
use crate::reference::symbols::Symbols;
use crate::short_cuts::expect;
use solomonoff::{Transducer, transducer};
use solomonoff_runtime::private::Taken;

macro_rules! both {
    ($($grammar:tt)*) => { (transducer!($($grammar)*), stringify!($($grammar)*)) };
}

fn text(pieces: &[&str], random: &mut Random) -> String {
    let (pieces, longest) = (
        Vec::from_iter(pieces.iter().map(|&it| it.into())),
        random.pick(&[9, 70, 300, 2100, 5000]),
    );
    let (filler, length) = ([random.pick(&["m", "m", "ж"]).into()], random.below(longest));
    String::from_utf8(mixture(Symbols::Chars, &pieces, &filler, length, random)).unwrap()
}

/// Through a sink with any amount of spare capacity, which must keep what it held.
fn apply(
    constant: Transducer,
    input: &str,
    random: &mut Random,
    tally: &mut Tally,
) -> Option<String> {
    let spare =
        random.pick(&[0, input.len(), 2 * input.len() + 384, 2 * input.len() + 500, 30_000]);
    let mut sink = String::with_capacity("kept".len() + spare);
    sink += "kept";
    Taken::drain().for_each(drop);
    let result = constant.apply_to(input, &mut sink);
    Taken::drain().for_each(|taken| tally.count(&format!("{taken:?}")));
    let output = str::from_utf8(sink.as_bytes()).unwrap().strip_prefix("kept").unwrap();
    if result.is_ok() && output.len() <= spare {
        assert_eq!(sink.capacity(), "kept".len() + spare, "it grew though the output fits");
    }
    assert_eq!(result.map(|()| output.to_owned()), constant.apply(input));
    assert!(result.is_ok() || output.is_empty());
    result.ok().map(|()| output.to_owned())
}

#[test]
fn constant_tables_agree_with_compiled_ones() {
    let grammars: [(Transducer, &str); 14] = [
        both!(:"> " replace('<':"&lt;" | 'я':"ya")),
        both!(replace('<':"&lt;" | '3':"é")),
        both!(replace(upper(copy('a'..='z')))),
        both!(replace('<' [^'>']* '>')),
        both!(replace('m' | [^'m'] '3')),
        both!(("<":"a value that is longer than one store" | "я":"é" | "3":"x") 1 | .*:"y"),
        both!(replace(a @ regex("[0-9]{2}") "/" b @ regex("[0-9]") => "{b}-{a}")),
        both!(replace(a @ regex("[0-9]+") "/" b @ regex("[0-9]+") => "{b}-{a}")),
        both!(replace("<" a @ regex("[0-9]+") => "{a}{a}" | "/":"|")),
        both!(replace("<" a @ [^'>'] b @ [^'>']+ ">" => "{b}é{a}{b}")),
        both!(replace(x @ ("<" (a @ [^'>']+ => "({a})") ">") => "{x}{x}")),
        both!(nfd(copy(.*)) >> replace(regex("[0-9]+"):"<########>") >> nfc(copy(.*))),
        both!(nfc(replace('3':"\u{301}")) >> except(copy(.*), .* "//" .*)),
        both!(except(copy(.*), .* "//" .*) >> nfc(replace('3':"\u{301}"))),
    ];
    let tally = &mut Tally::default();
    for (constant, source) in grammars {
        let plain =
            Machine::chosen(&format!("#![optimize(size)] {source}"), Symbols::Chars).unwrap();
        for seed in seeds(120) {
            let random = &mut Random::new(seed);
            let input = text(&["<", ">", "12", "3", "/", "12/3", "я"], random);
            apply(constant, &input, random, tally);
            let output = constant.apply(&input).map(String::into_bytes);
            assert_eq!(output, plain.apply(input.as_bytes()), "seed {seed}: {source}");
        }
    }
    let with_vectors = [("Short", 100), ("Medium", 100), ("HashedInput", 40), ("InPlace", 300)];
    expect(tally, &[("Edit", 10), ("Step", 300)], &with_vectors);
}

/// The oracle is the standard library, since every layout has the same assembler.
#[test]
fn regions_of_numbers_are_decoded() {
    fn characters(numbers: Vec<u32>) -> String {
        numbers.into_iter().map(|it| char::from_u32(it).unwrap_or('\u{FFFD}')).collect()
    }
    fn utf16(numbers: Vec<u32>) -> String {
        let parts = numbers.split(|&it| it > 0xFFFF);
        let units = |part: &[u32]| Vec::from_iter(part.iter().map(|&it| it as u16));
        Vec::from_iter(parts.map(|part| String::from_utf16_lossy(&units(part)))).join("\u{FFFD}")
    }
    fn utf8(numbers: Vec<u32>) -> String {
        let bytes = Vec::from_iter(numbers.into_iter().map(|it| it.min(0xFF) as u8));
        String::from_utf8_lossy(&bytes).into_owned()
    }
    type Decode = fn(Vec<u32>) -> String;
    let grammars: [((Transducer, &str), u32, Decode); 4] = [
        (both!(replace(from_code_points(regex("(%[0-9a-fA-F]+)+"), base = 16))), 16, characters),
        (both!(replace(from_code_points(regex("(%[0-9a-fA-F]+)+"), base = 10))), 10, characters),
        (both!(replace(from_utf16(regex("(%[0-9a-fA-F]+)+"), base = 16))), 16, utf16),
        (both!(replace(from_utf8(regex("(%[0-9a-fA-F]+)+"), base = 16))), 16, utf8),
    ];
    let usual = ["%41", "%7", "%d0%B6", "%e2%82%AC", "%0436", "%20ac", "%1F600", " ", "%00000065"];
    let odd =
        ["%D83D", "%de00", "%e0%80", "%ED%a0", "%F0%9f%98%80", "%110000", "%100000041", "%80"];
    let (regions, tally) = (regex::Regex::new("(%[0-9a-fA-F]+)+").unwrap(), &mut Tally::default());
    for ((constant, source), base, decode) in grammars {
        let compiled = Machine::chosen(source, Symbols::Chars).unwrap();
        for seed in seeds(200) {
            let random = &mut Random::new(seed);
            let mut pieces = Vec::from_iter((0..3).map(|_| random.pick(&usual)));
            pieces.extend(random.one_in(2).then(|| random.pick(&odd)));
            let input = text(&pieces, random);
            let expected = regions.replace_all(&input, |region: &regex::Captures<'_>| {
                let runs =
                    region[0].split(|it: char| !it.is_digit(base)).filter(|it| !it.is_empty());
                decode(runs.map(|run| u32::from_str_radix(run, base).unwrap_or(u32::MAX)).collect())
            });
            assert_eq!(apply(constant, &input, random, tally).unwrap(), expected, "seed {seed}");
            assert_eq!(compiled.apply(input.as_bytes()).unwrap(), expected.as_bytes());
        }
    }
    expect(tally, &[], &[("Numbers", 150)]);
}
