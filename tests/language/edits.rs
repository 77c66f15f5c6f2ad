//! What counts as an edit, and how ranges map through edits.

use solomonoff::{Aligner, AlignerRef, Edit, Error, aligner};
use solomonoff_compiler::{Compiled, Grammar};

#[track_caller]
fn compile(grammar: &str) -> Compiled {
    let compiled = Grammar::from_text(grammar).compile_with_edits();
    compiled.unwrap_or_else(|errors| panic!("{grammar}: {errors}"))
}

/// The input, with each edit as `[old>new]`.
#[track_caller]
fn shown(grammar: &str, input: &str) -> String {
    let compiled = compile(grammar);
    let aligned = compiled.aligner::<str>().unwrap().align(input).unwrap();
    let mut text = input.to_owned();
    for Edit { input: from, output: to } in aligned.edits().iter().rev().cloned() {
        let edit = format!("[{}>{}]", &input[from.clone()], &aligned.output()[to]);
        text.replace_range(from, &edit);
    }
    text
}

#[test]
fn each_form_has_its_edits() {
    for (grammar, input, expected) in [
        (r#"replace("cat":"dog")"#, "a cat, catcat", "a [cat>dog], [cat>dog][cat>dog]"),
        ("replace(copy('a'..='z'+))", "ab, c", "[ab>ab], [c>c]"),
        (r#"replace(after('a') :"-")"#, "aab", "a[>-]a[>-]b"),
        (r#"replace(x @ '0'..='9'+ ':' y @ 'a'+ => "{y}{x}")"#, "<12:aa>", "<[12:aa>aa12]>"),
        (r#"replace("ab":"c") >> replace("cd":"e" | "f":"")"#, "abd ab f", "[abd>e] [ab>c] [f>]"),
        (r#"replace("b":"") >> replace("ac":"x")"#, "babcb", "[b>][abc>x][b>]"),
        (r#"('a':"xy" | copy('b'))*"#, "abba", "[a>xy]bb[a>xy]"),
        ("lower(copy(.*))", "aÉb", "a[É>é]b"),
        (r#"lower(replace("ab":"X"))"#, "Cab", "[C>c][ab>x]"),
        ("nfc(copy(.*))", "ae\u{301}b", "a[e\u{301}>é]b"),
        ("nfkd(copy(.*))", "ﬁné", "[ﬁ>fi]n[é>e\u{301}]"),
        (r#""walked":"walks""#, "walked", "walk[ed>s]"),
        ("copy(.*)", "same", "same"),
        ("std::html::escape", "a<b&c", "a[<>&lt;]b[&>&amp;]c"),
    ] {
        assert_eq!(shown(grammar, input), expected, "{grammar}");
    }
}

#[test]
fn ranges_map_both_ways() {
    static TIDY: Aligner = aligner!(replace("one":"1" | "!":"" | "&":"and"));
    let aligned = TIDY.align("one! & x").unwrap();
    assert_eq!(aligned.output(), "1 and x");
    for (output, input) in
        [(0..1, 0..3), (1..2, 4..5), (1..1, 3..4), (3..4, 5..6), (0..7, 0..8), (6..99, 7..8)]
    {
        assert_eq!(aligned.to_input(output.clone()), input, "{output:?}");
    }
    for (input, output) in [(1..2, 0..1), (3..4, 1..1), (4..7, 1..6), (99..99, 7..7)] {
        assert_eq!(aligned.to_output(input.clone()), output, "{input:?}");
    }
}

#[test]
fn a_later_links_rejection_is_placed_in_the_input() {
    let digits = aligner!(replace("one":"1") >> copy('0'..='9'*));
    assert_eq!(digits.align("oneone?").unwrap_err(), Error::Rejected { at: 6 });
}

#[test]
fn bytes_that_look_like_marks_keep_their_places() {
    let framed: Aligner<[u8]> = aligner!(#![bytes] replace(b'\xC0':b"\xDB\xDC"));
    let aligned = framed.align(b"\xF5\x80\xC0\xF5").unwrap();
    assert_eq!(aligned.output(), b"\xF5\x80\xDB\xDC\xF5");
    assert_eq!(aligned.edits(), [Edit { input: 2..3, output: 2..4 }]);
}

#[test]
fn a_link_that_is_no_function_gives_one_edit_and_a_warning() {
    let grammar = "('a':'x' | 'a':'y' | copy('-'))* >> replace('x':'b' | 'y':'b')";
    assert_eq!(shown(grammar, "-a-a-"), "-[a-a>b-b]-");
    assert!(compile(grammar).warnings().iter().any(|it| it.message().contains("one edit")));
}

#[test]
fn a_file_has_edits_only_if_they_were_asked_for() {
    let grammar = Grammar::from_text("replace('a':'b')");
    let (plain, with_edits) = (grammar.compile().unwrap(), grammar.compile_with_edits().unwrap());
    assert!(plain.aligner::<str>().is_none() && with_edits.aligner::<[u8]>().is_none());
    for file in [plain.save(), with_edits.save_stripped()] {
        assert!(AlignerRef::<str>::load(&file).unwrap().is_none());
    }
    let file = with_edits.save();
    let loaded = AlignerRef::<str>::load(&file).unwrap().unwrap();
    assert_eq!(loaded.matches("xaxa").unwrap(), [1..2, 3..4]);
}
