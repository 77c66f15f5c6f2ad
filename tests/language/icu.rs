//! `icu(…)`: its syntax, its errors, and how it finds other files. ICU 77 gives the same outputs.

use crate::scratch::{Folder, place};
use solomonoff::{Error, transducer};
use solomonoff_compiler::{Compiled, Grammar};

#[track_caller]
fn compile(rules: &str, backward: bool) -> Compiled {
    let grammar = format!(r#"icu("f.txt", backward = {backward})"#);
    Folder::with("f.txt", rules)
        .grammar(&grammar)
        .compile()
        .unwrap_or_else(|it| panic!("{rules}: {it}"))
}

fn xml(attributes: &str, rules: &str) -> String {
    format!(
        "<?xml version='1.0'?>\n<data>\n<transform {attributes}>\n<tRule>\n{rules}\n</tRule></transform></data>"
    )
}

#[test]
fn each_part_of_the_syntax() {
    for [rules, input, output] in [
        ["# note\nab > x; a → y", "aab", "yx"],
        [
            r"'a ''b' > ''; \u0063 \x64 \x{65} \146 \n > \U0001F600; \uD83D\uDE00 > z;",
            "a 'bcdef\n😀",
            "'😀z",
        ],
        ["$v = [aeiou]; $two = $v $v; $two+ > x;", "aei oo", "xi x"],
        ["[[a-f]-[b]&[a-d]z{ch}] > x; [-] > y;", "abcdezch-", "xbxxexxy"],
        [r"[:Greek:] > g; \p{gc=Lu} > u; [:^L:] > o; [:block=Cyrillic:] > c;", "αA1яb", "guocb"],
        [
            r"[:ccc=Above:] > a; \P{Alphabetic=No} > l; [:xdigit:] > x;",
            "\u{301}z7\u{323}",
            "alx\u{323}",
        ],
        ["^a > x; a$ > y; [b $] { c > z; d } [^e] > w;", "aaa", "xay"],
        ["[b $] { c > z; d } [^e] > w;", "cbcded", "zbzdew"],
        [". > x;", "a\nb", "x\nx"],
        ["a > b; b { c > d;", "ac", "bd"],
        ["a+ a > x; b* c > y;", "aabbc", "aay"],
        ["a > x | b; b > c;", "a", "xc"],
        ["a { b > |@ c; ac > d; e } f > g @|; f > h;", "abeff", "dgfh"],
        ["(a) { (b+) } (c) > $3 $2 $1;", "abbc", "acbbac"],
        ["([a-z]) ([a-z]*) > &Upper($1) $2 &Any-Hex/XML10($1);", "ab c", "Ab&#97; C&#99;"],
        ["use variable range 0xE000 0xEFFF; a > b; ::Null; b > c;", "a", "c"],
        ["::[a-c]; ::Upper; x { A > y;", "xad", "xyd"],
        ["::NFKD; ::[:Mn:] Remove; ::NFC;", "ﬁé한", "fie한"],
        ["::Lower;", "ΟΔΟΣ ΣΑΣ.", "οδος σας."],
        ["::Title;", "ǆeP isn't a1b 'ab 'Σ", "ǅep Isn't A1B 'ab 'σ"],
        ["::Any-Hex;", "é😀", r"\u00E9\uD83D\uDE00"],
        ["::Hex-Any;", r"\uD83D\uDE00 U+00e9 &#65; \x{42} \u12", r"😀 é A B \u12"],
    ] {
        assert_eq!(compile(rules, false).apply(input).as_deref(), Ok(output), "{rules}");
    }
}

#[test]
fn backward_takes_the_other_rules_and_the_passes_from_the_last() {
    let rules = "::[a]; ::Upper; x { A <> b } c; y > z; Q < q; ::NFD (); ::([^d]);";
    assert_eq!(compile(rules, false).apply("xay").unwrap(), "xby");
    assert_eq!(compile(rules, true).apply("bcbyqé").unwrap(), "acbyqé");
}

#[test]
fn a_broken_file_is_told_by_its_line() {
    for (rule, code, words) in [
        ("a b;", "syntax", "no `→`"),
        ("a > b\nc > d;", "syntax", "second `>`"),
        ("[a-z > b;", "syntax", "never closed"),
        ("[z-a] > b;", "syntax", "ends before"),
        ("[[a]-b] > c;", "syntax", "two sets"),
        ("'a > b;", "syntax", "quote"),
        ("(a > b;", "syntax", "`(`"),
        ("a > $1;", "syntax", "no segment"),
        ("a > [b];", "syntax", "cannot be written"),
        ("a | b > c;", "syntax", "cursor"),
        ("a } b { c > d;", "syntax", "`{` must come before"),
        ("a, > b;", "syntax", "`,`"),
        (r"\u12 > b;", "syntax", "four"),
        ("xy > z;", "syntax", "never apply"),
        ("$known = b;", "syntax", "twice"),
        ("::[a];", "syntax", "out of place"),
        ("$knwon > b;", "undefined", "`$knwon`"),
        ("[:Klingon:] > b;", "undefined", "Klingon"),
        ("::Greek-Klingon;", "undefined", "Greek-Klingon"),
        ("[:ea=W:] > b;", "unsupported", "`ea`"),
        (r"\N{DIGIT ONE} > b;", "unsupported", "DIGIT ONE"),
        ("::Any-BreakInternal;", "unsupported", "Any-BreakInternal"),
        ("::f;", "unsupported", "part of itself"),
        ("a > | a;", "unsupported", "never finishes"),
        ("(a+) > | $1 $1;", "unsupported", "never finishes"),
        (&format!("{}a > b;", "(".repeat(999)), "limit", "deep"),
    ] {
        let error = Folder::with("f.txt", format!("$known = a;\r\nx > y;\r\n{rule}"))
            .error(r#"icu("f.txt")"#);
        assert_eq!(place(&error), format!("{code} f.txt:3"), "{error}");
        assert!(error.message().contains(words), "{error}");
    }
}

#[test]
fn what_doubles_is_refused_before_it_is_built() {
    let doubling: String = (0..40).map(|n| format!("$v{} = $v{n} $v{n};", n + 1)).collect();
    let folder = Folder::with("f.txt", format!("$v0 = a; {doubling}"));
    assert_eq!(place(&folder.error(r#"icu("f.txt")"#)), "limit f.txt:1");
    for n in 0..40 {
        folder.write(&format!("A-B{n}.txt"), format!("::A-B{0}; ::A-B{0};", n + 1));
    }
    folder.write("A-B40.txt", "a > b;");
    assert_eq!(place(&folder.error(r#"icu("A-B0.txt")"#)), "limit main.solo:1");
}

#[test]
fn other_files_are_found_by_any_of_their_names() {
    let names = r#"source="Grek" target="Latn" direction="both" alias="Greek-Latin/X und-t-grek""#;
    let folder = Folder::with("one.xml", xml(names, "α &lt;&gt; a; <![CDATA[ β <> b; ]]>"));
    for (name, output) in
        [("Grek-Latn", "abb"), ("greek-latn/x", "abb"), ("und-t-grek", "abb"), ("Latn-Grek", "αββ")]
    {
        let entry = folder.write("two.xml", xml(r#"direction="forward""#, &format!("::{name};")));
        let compiled = Grammar::from_file(entry).compile().unwrap();
        assert_eq!((compiled.apply("αβb").as_deref(), compiled.files().len()), (Ok(output), 2));
    }
    assert_eq!(place(&folder.error(r#"icu("two.xml", backward = true)"#)), "unsupported two.xml:3");
    for (rules, line) in
        [("a &gt; b;\n<!-- c\n-->\n, > d;", 8), ("a > b;\nc < d;", 6), ("a > &b;", 5)]
    {
        folder.write("one.xml", xml(names, rules));
        assert_eq!(place(&folder.error(r#"icu("two.xml")"#)), format!("syntax one.xml:{line}"));
    }
}

#[test]
fn it_is_a_link_of_a_cascade_and_nothing_else() {
    let folder = Folder::with("f.txt", "a } b > x;");
    let cascade = r#"lower(copy(.*)) >> icu("f.txt") >> replace('x':"y")"#;
    assert_eq!(folder.run(cascade, &["AB a"]), ["yb a"]);
    for (grammar, code) in [
        (r#"inverse(icu("f.txt"))"#, "unsupported"),
        (r#"#![bytes] icu("f.txt")"#, "unsupported"),
        (r#"#![streaming] icu("f.txt")"#, "streaming"),
    ] {
        assert_eq!(place(&folder.error(grammar)), format!("{code} main.solo:1"));
    }
}

#[test]
fn the_macro_makes_a_table_that_needs_no_heap() {
    let german = transducer!(icu("examples/grammars/german.txt"));
    let (input, mut buffer) = ("Größe, ÜBEL, Äpfel, cafe\u{301} ".repeat(500), vec![0; 1 << 15]);
    let expected = "Groesse, UEBEL, Aepfel, cafe ".repeat(500);
    let allocations = allocation_counter::measure(|| {
        assert_eq!(german.apply_into(&input, &mut buffer), Ok(&expected[..]));
    });
    assert_eq!(allocations.count_total, 0);
}

#[test]
fn a_long_look_ahead_needs_the_heap_and_is_read_once() {
    let (compiled, input) = (compile("a } a* b > x;", false), "a".repeat(30_000) + "b");
    assert_eq!(compiled.apply(&input), Ok("x".repeat(30_000) + "b"));
    let (transducer, buffer) = (compiled.as_text().unwrap(), &mut vec![0; input.len()]);
    assert_eq!(transducer.apply_into(&input, buffer), Err(Error::BufferFull));
    assert_eq!(transducer.apply_into(&input[29_500..], buffer).map(str::len), Ok(501));
}

#[test]
fn a_stream_holds_back_only_what_is_undecided() {
    let compiled = compile("a } a > x; ::NFC;", false);
    let (buffer, mut out) = (&mut [0; 16], String::new());
    let mut stream = compiled.as_text().unwrap().stream(buffer);
    (0..1000).for_each(|_| stream.push(b"aaa", &mut out).unwrap());
    stream.push(b"\n", &mut out).unwrap();
    assert_eq!(out, "x".repeat(2999) + "a\n");
}

#[test]
fn an_input_on_which_the_rules_never_finish_is_rejected() {
    let compiled = compile("ar > x; [ay] } r > | y;", false);
    assert_eq!(compiled.apply("ar").as_deref(), Ok("x"));
    assert_eq!(compiled.apply("..yr, and so on"), Err(Error::Rejected { at: 2 }));
}
