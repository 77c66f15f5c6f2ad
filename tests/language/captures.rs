//! Captures, templates and numbers as text, as people write them.

use crate::random::Random;
use crate::{apply, compile, first_error};
use solomonoff::{Error, transducer};
use solomonoff_compiler::ErrorCode::{self, Conflict, Limit, Syntax, Undefined, Unsupported};

const PRELUDE: &str = "let digit = '0'..='9'; let letter = ['a'..='z' | 'A'..='Z'];";

#[test]
fn templates_write_their_captures() {
    for (grammar, input, output) in [
        (
            r#"replace(m @ digit{2} "/" d @ digit{2} "/" y @ digit{4} => "{y}-{m}-{d}")"#,
            "on 12/24/2026.",
            "on 2026-12-24.",
        ),
        (r#"replace(n @ ("one":"1" | "two":"2") " dollars" => "${n}")"#, "two dollars", "$2"),
        (
            r#"replace(regex(r"(\w+), (?<first>\w+)") => "{first} {1} ({0})")"#,
            "Erdős, Pál",
            "Pál Erdős (Erdős, Pál)",
        ),
        (r#""a" => "{{b}}" | "c" => """#, "a", "{b}"),
        (r#"(x @ letter ','?)* => "{x}{x}""#, "a,b,c", "cc"),
        (r#"(x @ 'a' | y @ 'b')* => "{x}/{y}""#, "aba", "a/b"),
        (r#"x @ 'a'? 'b' => "[{x}]""#, "b", "[]"),
        (r#"all @ (x @ . y @ . => "{y}{x}") '!' => "{all}{x}{all}""#, "ab!", "baaba"),
        (r#"x @ letter* 1 y @ letter* => "{x}|{y}""#, "ab", "ab|"),
        (r#"first(x @ letter* y @ letter* => "{x}|{y}")"#, "ab", "ab|"),
        (r#"x @ upper(copy(letter)) y @ letter* => "{y}{x}""#, "abc", "bcA"),
        (r#"replace(upper(x @ letter y @ digit => "{y}n{x}"))"#, "b a1", "b 1NA"),
        (r#"ignore_case(x @ "ab" y @ "c" => "{y}{x}")"#, "aBC", "CaB"),
        (r#"let swap(e) = e => "{b}{a}"; swap(a @ digit b @ letter+)"#, "1xy", "xy1"),
        (r#"let twice(e) = x @ e => "{x}{x}"; twice(digit) twice('a':"b")"#, "1a", "11bb"),
        (r#"rule list = x @ digit | digit ',' list; list => "{x}{x}""#, "1,2,3", "33"),
        (r#"replace(x @ digit y @ digit+ => "{y}{x}") >> replace("21":"!")"#, "12 123", "! 231"),
        (
            r#"replace(after('#') x @ digit y @ digit before(';') => "{y}{x}")"#,
            "#12; 12;",
            "#21; 12;",
        ),
        (r#"replace(shortest(regex("<b>(.*)</b>")) => "*{1}*")"#, "<b>a</b> <b>c</b>", "*a* *c*"),
        (
            r#"let q(e) = shortest('"' e '"'); replace(q(x @ .*) => "{x}{x}")"#,
            r#""a" "b""#,
            "aa bb",
        ),
        (r#"x @ digit => "<{x}>" => "{x}{x}""#, "7", "77"),
        (r#"nfd(copy(.*)) >> replace(x @ letter y @ '\u{301}' => "{y}{x}")"#, "é", "\u{301}e"),
    ] {
        assert_eq!(apply(&format!("{PRELUDE} {grammar}"), input), output, "{grammar}");
    }
}

#[test]
fn a_template_may_use_many_captures() {
    let captures: String = (0..200).map(|index| format!("c{index} @ . ")).collect();
    let template: String = (0..200).rev().map(|index| format!("{{c{index}}}")).collect();
    let input: String = ('\u{100}'..).take(200).collect();
    let reversed: String = input.chars().rev().collect();
    assert_eq!(apply(&format!("{captures} => \"{template}\""), &input), reversed);
}

#[test]
fn mistakes_name_their_cause() {
    let nested = (0..17)
        .fold("x @ 'a'+".to_owned(), |inner, _| format!("x @ ({inner} y @ 'b' => \"{{y}}{{x}}\")"));
    let cases: [(&str, ErrorCode, &str); _] = [
        (r#"x @ 'a'* y @ 'a'* => "{x}-{y}""#, Conflict, r#"the input "a" has two outputs, "#),
        (r#"x @ 'a'* y @ 'a'* => "{x}{y}""#, Conflict, "can be split between captures in two ways"),
        (r#"year @ digit => "{yaer}""#, Undefined, "did you mean `{year}`?"),
        (r#"regex("(a)") => "{2}""#, Undefined, "there is `0`, `1`"),
        (r#""a" => "{""#, Syntax, "this `{` is never closed"),
        (r#""a" => "}""#, Syntax, "this `}` closes nothing"),
        (r#""a" => "b" 1"#, Syntax, "put a weight before the `=>`"),
        (r#""a" => b"#, Syntax, "a template is in quotes"),
        ("x @", Syntax, "an expression to capture"),
        (
            r#"inverse(x @ 'a' => "<{x}>")"#,
            Unsupported,
            "`inverse` cannot be applied to a template",
        ),
        (
            r#"reverse(x @ . y @ . => "{y}{x}")"#,
            Unsupported,
            "`reverse` cannot be applied to a template",
        ),
        (
            r#"replace((x @ . y @ . => "{y}{x}") >> copy(.*))"#,
            Unsupported,
            "`>>` cannot be applied to a template",
        ),
        (r#"cheapest(replace(x @ . y @ . => "{y}{x}"))"#, Unsupported, "`cheapest` cannot"),
        ("cheapest(std::url::encode)", Unsupported, "`cheapest` cannot"),
        (r#"x @ 'a' => "<{x}>" | 'a' => "b""#, Conflict, "weight before the `=>`"),
        (r#"upper(copy(x @ 'a')) => "{x}""#, Unsupported, "inside `upper`"),
        (r#"'a' before(x @ 'b') => "{x}""#, Unsupported, "inside a context"),
        (
            r#"let t = x @ . y @ . => "{y}{x}"; assert writes(t, .*); t"#,
            Unsupported,
            "`writes` cannot be decided through a template",
        ),
        (
            r#"let t = x @ . y @ . => "{y}{x}"; assert equal(copy(..), t); t"#,
            Unsupported,
            "`equal` cannot be decided",
        ),
        (
            r#"let t = x @ . y @ . => "{y}{x}"; assert maps(t, "ab", "ab"); t"#,
            ErrorCode::Assertion,
            r#"gives "ba""#,
        ),
        (
            r#"let t = x @ . y @ . => "{y}{x}"; assert accepts(t, .); t"#,
            ErrorCode::Assertion,
            "is not accepted",
        ),
        (
            r#"#![streaming] x @ digit+ y @ letter => "{y}{x}""#,
            ErrorCode::Streaming,
            "a capture of any length",
        ),
        (&format!("{nested} => \"{{x}}\""), Limit, "nested more than 16 deep"),
        (r#"code_points(., "{:q}")"#, Syntax, "no format of a number"),
        (r#"code_points(., "&#;")"#, Syntax, "a format has one number, and this has 0"),
        ("from_utf8(digit+, base = 8)", Syntax, "10 or 16"),
        (r#"#![bytes] utf16_units(., "{}")"#, Unsupported, "no characters to number"),
    ];
    for (grammar, code, words) in cases {
        let (attributes, rest) = grammar.split_at(if grammar.starts_with("#!") {
            grammar.find(' ').unwrap()
        } else {
            0
        });
        let error = first_error(&format!("{attributes} {PRELUDE} {rest}"));
        assert!(error.code() == code && error.to_string().contains(words), "{grammar}: {error}");
    }
}

#[test]
fn composition_in_another_tools_spelling_is_warned_of() {
    let compiled = compile(r#"let a = "a":"b"; let b = "b":"c"; let c = a; c | a @ b"#);
    assert!(
        compiled.warnings().iter().any(|warning| warning.to_string().contains("joined by `>>`"))
    );
}

#[test]
fn bounded_captures_need_no_second_stage() {
    let dates =
        transducer!(#![streaming] let d = '0'..='9'; replace(m @ d{2} '/' y @ d{4} => "{y}-{m}"));
    assert_eq!(dates.max_delay(), Some(6));
    assert_eq!(dates.apply_into("in 12/2026", &mut [0; 10]), Ok("in 2026-12"));
}

#[test]
fn a_long_capture_needs_no_room_unless_it_is_streamed() {
    let swap = transducer!(key @ [^'=']* '=' value @ .* => "{value}={key}");
    let last = transducer!((item @ [^',']+ ',')* end @ '.' => "{end}{item}");
    let names =
        transducer!(replace(last @ ['a'..='z']+ ", " first @ ['a'..='z']+ => "{first} {last}"));
    let (long, other) = ("x".repeat(300_000), "y".repeat(200_000));
    for (transducer, input, output) in [
        (swap, format!("{long}={other}"), format!("{other}={long}")),
        (last, format!("{}{long},.", "ab,".repeat(50_000)), format!(".{long}")),
        (names, format!("- {long}, {other}!"), format!("- {other} {long}!")),
    ] {
        assert!(transducer.apply(&input).is_ok_and(|result| result == output));
        assert!(transducer.apply_into(&input, &mut vec![0; output.len()]) == Ok(&output[..]));
        let pushed = transducer.stream(&mut [0; 4096]).push(input.as_bytes(), &mut String::new());
        assert_eq!(pushed, Err(Error::BufferFull));
    }
}

#[test]
fn numbers_agree_with_the_standard_library() {
    let spelled = [
        r#"code_points(.*, "&#{};")"#,
        r#"utf8_bytes(., "%{:02X}")*"#,
        r#"utf16_units(.*, r"\u{:04x}")"#,
    ]
    .map(compile);
    let parsed = ["from_code_points(.*)", "from_utf8(.*)", "from_utf16(.*)"].map(compile);
    let random = &mut Random::new(1);
    for _ in 0..3000 {
        let text = random
            .text(&['\0', 'a', '\u{7f}', 'é', '\u{800}', '\u{ffff}', '😀', '\u{10ffff}'], 0..=40);
        let expected: [String; 3] = [
            text.chars().map(|it| format!("&#{};", it as u32)).collect(),
            text.bytes().map(|it| format!("%{it:02X}")).collect(),
            text.encode_utf16().map(|it| format!("\\u{it:04x}")).collect(),
        ];
        for ((spelled, parsed), expected) in spelled.iter().zip(&parsed).zip(expected) {
            assert_eq!(spelled.apply(&text).unwrap(), expected);
            assert_eq!(parsed.apply(&expected).unwrap(), text);
        }
        let edges = [
            0x41, 0x7F, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC1, 0xC2, 0xE0, 0xE1, 0xED, 0xF0,
            0xF1, 0xF4, 0xF5,
        ];
        let bytes: Vec<u8> = (0..6).map(|_| random.pick(&edges)).collect();
        assert_eq!(
            parsed[1].apply(&format!("{bytes:x?}")).unwrap(),
            String::from_utf8_lossy(&bytes)
        );
        let units: Vec<u16> = (0..4)
            .map(|_| random.pick(&[0x41, 0xD7FF, 0xD800, 0xDBFF, 0xDC00, 0xDFFF, 0xE000]))
            .collect();
        assert_eq!(
            parsed[2].apply(&format!("{units:X?}")).unwrap(),
            String::from_utf16_lossy(&units)
        );
    }
    assert_eq!(
        parsed[0].apply("55296 1114112 99999999999999999999 065").unwrap(),
        "\u{fffd}\u{fffd}\u{fffd}A"
    );
    assert_eq!(apply(r#"ignore_case(code_points('a', "{}")*)"#, "aA"), "9765");
    assert_eq!(compile("#![bytes] from_utf8(.*)").apply_bytes(b"f5 80").unwrap(), b"\xf5\x80");
}
