//! The normal forms and `title`, against the `unicode-normalization` crate and plain definitions.

use crate::random::Random;
use crate::{apply, boundaries, compile, first_error};
use solomonoff::{Error, Transducer, transducer};
use solomonoff_compiler::{Compiled, ErrorCode};
use unicode_normalization::UnicodeNormalization;

type Reference = fn(&str) -> String;

const FORMS: [(&str, Reference); 4] = [
    ("nfc", |text| text.nfc().collect()),
    ("nfd", |text| text.nfd().collect()),
    ("nfkc", |text| text.nfkc().collect()),
    ("nfkd", |text| text.nfkd().collect()),
];

/// Starters, composites, marks of several classes, exclusions, jamo, and vowels that compose.
const AWKWARD: &str = "aeuo= \néệǖÅÅẛſﬁ½ ᾂα¨か，ｶﾞ\u{3099}가각ᄀ\u{1161}\u{11A8}ㄱㅏ\u{301}\u{302}\u{304}\u{307}\
    \u{308}\u{30A}\u{313}\u{316}\u{31B}\u{323}\u{334}\u{338}\u{340}\u{344}\u{345}\u{5B4}क़न\u{93C}ெ\u{BBE}\
    ෙ\u{DCF}\u{DCA}\u{F71}\u{F73}\u{1D15E}\u{2F800}\u{113C2}\u{113C5}\u{113B8}\u{1611E}\u{16121}\u{1138B}ﷺ";

/// The fast engine and the plain one.
fn layouts(function: &str) -> [Compiled; 2] {
    ["speed", "size"].map(|goal| compile(&format!("#![optimize({goal})] {function}(copy(.*))")))
}

/// Checks every way to run a grammar, and its bound on the output.
#[track_caller]
fn check(compiled: &Compiled, input: &str, expected: &str, random: &mut Random) {
    let transducer = compiled.as_text().unwrap();
    assert_eq!(transducer.apply(input).unwrap(), expected, "{input:?}");
    let mut buffer = vec![0; transducer.max_output_len(input.len())];
    assert_eq!(transducer.apply_into(input, &mut buffer), Ok(expected), "{input:?}");
    let (mut hold_back, mut streamed) = (vec![0; 40 * input.len() + 200], String::new());
    let mut stream = transducer.stream(&mut hold_back);
    for chunk in input.as_bytes().chunks(random.pick(&[1, 2, 5, 70, 300])) {
        stream.push(chunk, &mut streamed).unwrap();
    }
    stream.finish(&mut streamed).unwrap();
    assert_eq!(streamed, expected, "{input:?} in a stream");
}

/// Mostly short, and drawn from a few characters so that they meet often.
fn random_text(random: &mut Random, alphabet: &[char]) -> String {
    let few: Vec<char> = (0..random.within(2..=12)).map(|_| random.pick(alphabet)).collect();
    let longest = random.pick(&[3, 6, 6, 12, 12, 40, 600]);
    random.text(&few, 0..=longest)
}

#[test]
fn every_character_has_its_normal_forms() {
    // Between the marks, a character shows its combining class too.
    let characters = ('\0'..='\u{323FF}').chain('\u{E0000}'..='\u{E01FF}');
    let text: String = characters.flat_map(|c| [c, ' ', '\u{345}', c, '\u{334}', ' ']).collect();
    let decomposed: String = text.nfd().collect();
    for (name, reference) in FORMS {
        let (compiled, expected) = (compile(&format!("{name}(copy(.*))")), reference(&text));
        for input in [&text, &decomposed] {
            let output = compiled.apply(input).unwrap();
            let difference = output.split(' ').zip(expected.split(' ')).find(|(a, b)| a != b);
            assert!(output == expected, "{name}: {difference:?}");
        }
    }
}

#[test]
fn random_text_has_its_normal_forms() {
    let (mut random, alphabet) = (Random::new(15), Vec::from_iter(AWKWARD.chars()));
    for (name, reference) in FORMS {
        let layouts = layouts(name);
        for round in 0..3000 {
            let input = random_text(&mut random, &alphabet);
            check(&layouts[round % 2], &input, &reference(&input), &mut random);
        }
    }
}

#[test]
#[ignore = "needs Debian's unicode-data"]
fn the_forms_pass_unicodes_own_test() {
    let path = "/usr/share/unicode/NormalizationTest.txt.bz2";
    let cases = std::process::Command::new("bzcat").arg(path).output().unwrap().stdout;
    let (forms, mut count) = (FORMS.map(|(name, _)| layouts(name)), 0);
    let mut random = Random::new(1);
    for case in str::from_utf8(&cases).unwrap().lines().filter(|line| !line.starts_with(['#', '@']))
    {
        let character = |code| char::from_u32(u32::from_str_radix(code, 16).unwrap()).unwrap();
        let columns: Vec<String> = case
            .split(';')
            .take(5)
            .map(|column| column.split(' ').map(character).collect())
            .collect();
        // For each form, the column that each column must become.
        let results = [[1, 1, 1, 3, 3], [2, 2, 2, 4, 4], [3; 5], [4; 5]];
        for (layouts, results) in forms.iter().zip(results) {
            for (input, result) in columns.iter().zip(results) {
                layouts.iter().for_each(|form| check(form, input, &columns[result], &mut random));
            }
        }
        count += 1;
    }
    println!("{count} cases pass");
    assert!(count > 19_000);
}

#[test]
fn a_run_of_marks_needs_no_heap_however_long() {
    static NFC: Transducer = transducer!(nfc(copy(.*)));
    let input = format!("e{}!", "\u{301}\u{316}\u{323}".repeat(20_000));
    let (expected, mut buffer) = (input.nfc().collect::<String>(), vec![0; input.len()]);
    let allocations = allocation_counter::measure(|| {
        assert!(NFC.apply_into(&input, &mut buffer) == Ok(&expected));
    });
    assert_eq!(allocations.count_total, 0);
}

#[test]
fn a_stream_holds_back_only_what_may_change() {
    static NFC: Transducer = transducer!(nfc(copy(.*)));
    let (mut hold_back, mut text) = ([0; 5], String::new());
    let mut stream = NFC.stream(&mut hold_back);
    for (chunk, so_far) in [("cafe", "caf"), ("\u{301}", "caf"), ("\n", "café\n")] {
        stream.push(chunk.as_bytes(), &mut text).unwrap();
        assert_eq!(text, so_far);
    }
    let marks = "e\u{301}\u{301}\u{301}".as_bytes();
    assert_eq!(stream.push(marks, &mut text), Err(Error::BufferFull));
}

#[test]
fn a_form_is_a_link_of_a_cascade() {
    let cafe = r#"nfc(copy(.*)) >> replace("café":"pub")"#;
    assert_eq!(apply(cafe, "cafe\u{301} café"), "pub pub");
    assert_eq!(apply(r#"nfc("a":"e" "b":"\u{301}")"#, "ab"), "é");
    assert_eq!(apply("upper(nfkd(copy(.*)))", "ﬁé"), "FIE\u{301}");
    assert_eq!(apply("let f(e) = title(nfkc(e)); f(copy(.*))", "ｗｉｄｅ ﬁt"), "Wide Fit");
    compile(r#"let f = nfd(copy(.*)); assert maps(f, "é", "e\u{301}"); f"#);
    assert_eq!(
        first_error(r#"assert maps(nfd(copy(.*)), "é", "é"); """#).code(),
        ErrorCode::Assertion
    );
    assert!(!compile("nfc(copy('a'..='z'*))").accepts("A"));
}

#[test]
fn what_a_form_cannot_do_is_named() {
    let error = first_error("#![bytes] nfc(copy(.*))");
    assert_eq!(error.code(), ErrorCode::Unsupported);
    assert!(error.message().contains("`nfc`") && error.message().contains("bytes"), "{error}");
    for function in ["nfc", "nfd", "title"] {
        let error = first_error(&format!("#![streaming] {function}(copy(.*))"));
        assert_eq!(error.code(), ErrorCode::Streaming, "{error}");
    }
}

#[test]
fn title_follows_words() {
    let title = compile("title(copy(.*))");
    for (input, expected) in [
        ("hello wORLD, isn't it o'CLOCK?", "Hello World, Isn't It O'clock?"),
        ("'tis well-known: 1ST e.g. _x a_B", "'Tis Well-Known: 1st E.g. _X A_b"),
        ("ǆungla ßa ﬁn ᾳ ᾲ ŉa თა ʻaiea", "ǅungla Ssa Fin ᾼ Ὰ\u{345} ʼNa თა ʻAiea"),
        ("ΟΔΟΣ ΣΟΣ'Ο Σ 東京ab E\u{301}E", "Οδος Σοσ'ο Σ 東京Ab E\u{301}e"),
    ] {
        assert_eq!(title.apply(input).unwrap(), expected);
    }
}

/// For letters whose title form is their capital.
fn title_by_definition(text: &str) -> String {
    let characters: Vec<char> = text.chars().collect();
    // `to_lowercase` knows which sigmas are final, and maps each of these letters to one.
    let (mut title, mut has_begun) = (String::new(), false);
    for (at, small) in text.to_lowercase().chars().enumerate() {
        has_begun &= !boundaries::is_boundary(&characters, at);
        let begins = !has_begun && small.is_alphanumeric();
        title.extend(if begins { small.to_uppercase().next() } else { Some(small) });
        has_begun |= begins;
    }
    title
}

#[test]
fn title_agrees_with_the_word_boundaries() {
    let alphabet = Vec::from_iter("aBéЯΣσ1 \n'.,:_-\"カ東א\u{301}\u{200D}\u{AD}".chars());
    let (mut random, layouts) = (Random::new(29), layouts("title"));
    for round in 0..3000 {
        let input = random_text(&mut random, &alphabet);
        check(&layouts[round % 2], &input, &title_by_definition(&input), &mut random);
    }
}

#[test]
fn inside_an_expression_each_keeps_contexts_and_weights() {
    let names = r#"replace(after("dr ") title(copy(regex(r"\w+"))))"#;
    assert_eq!(apply(names, "dr wHO and dr ΟΔΟΣ"), "dr Who and dr Οδος");
    assert_eq!(apply(r#"replace(title(word(copy("al"))))"#, "al also"), "Al also");
    assert_eq!(apply(r#"title("a":"x" 1) | title("a":"y")"#, "a"), "X");
    assert_eq!(apply("replace(nfkc(copy('Ａ'..='ｚ'+)))", "ｗｉｄｅ ﬁ"), "wide ﬁ");
    assert_eq!(apply(r#"replace("a":"é" >> nfd(copy(.*)))"#, "aé"), "e\u{301}é");
    compile(r#"assert writes(nfd("a":"é" | "b":"è"), "e" .); """#);
    let false_claim = first_error(r#"assert writes(nfd("a":"é"), .); """#);
    assert_eq!(false_claim.code(), ErrorCode::Assertion);
    for grammar in [
        "assert equal(nfc(copy(.*)), copy(.*)); \"\"",
        "replace('<' nfc(copy([^'>']*)) '>')",
        "replace(nfd(copy(('\u{301}' | '\u{323}') 'x'?)+ '!'))",
    ] {
        let error = first_error(grammar);
        assert!(
            error.code() == ErrorCode::Unsupported && error.message().contains("`nf"),
            "{error}"
        );
    }
}

#[test]
fn inside_an_expression_each_agrees_with_its_stage() {
    let mut random = Random::new(3);
    let (letters, marks) = ("aBßΣ1 '_\u{301}", "eǖ가ᄀ\u{1161}\u{11A8}\u{301}\u{323}ﬁ ");
    for (function, text, most) in [("title", letters, 9), ("nfc", marks, 3), ("nfkd", marks, 3)] {
        let (stage, alphabet) =
            (compile(&format!("{function}(copy(.*))")), Vec::from_iter(text.chars()));
        let nested = compile(&format!(r#""<" {function}(copy(regex("[{text}]{{0,{most}}}")))"#));
        for _ in 0..2000 {
            let input = random.text(&alphabet, 0..=most);
            assert_eq!(
                nested.apply(&format!("<{input}")),
                stage.apply(&input),
                "{function} of {input:?}"
            );
        }
    }
}
