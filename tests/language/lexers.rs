//! `lexer!` as people write it.

use solomonoff::{Error, lexer};
use std::ops::Range;

#[derive(Clone, Debug, PartialEq)]
enum Token<'a> {
    Let,
    Name(&'a str),
}

lexer! {
    /// Attributes and the visibility are kept.
    #[must_use]
    pub(crate) fn tokens(input: &str) -> Token<'_> {
        let letter = 'a'..='z';
        | "let" 1            => { Token::Let }
        | name @ letter+     => { Token::Name(name) }
        | [' ' | '\n']+      // no value: skipped
    }
}

/// The values, with `None` for an error.
fn values<T>(items: impl Iterator<Item = Result<(T, Range<usize>), Error>>) -> Vec<Option<T>> {
    items.map(|item| Some(item.ok()?.0)).collect()
}

#[test]
fn the_longest_match_wins_and_weights_break_ties() {
    let found: Result<Vec<_>, _> = tokens("let letter\n le").collect();
    let expected =
        [(Token::Let, 0..3), (Token::Name("letter"), 4..10), (Token::Name("le"), 12..14)];
    assert_eq!(found.unwrap(), expected);
    assert_eq!(tokens("").chain(tokens(" \n")).count(), 0);
}

#[test]
fn an_error_costs_one_character() {
    let mut found = tokens("a語?b");
    assert_eq!(found.next(), Some(Ok((Token::Name("a"), 0..1))));
    assert_eq!(found.clone().next(), Some(Err(Error::Rejected { at: 1 })));
    assert_eq!(found.nth(1), Some(Err(Error::Rejected { at: 4 })));
    assert_eq!(found.next(), Some(Ok((Token::Name("b"), 5..6))));
    assert_eq!([found.next(), found.next()], [None, None]);
}

#[test]
fn a_token_is_never_empty() {
    lexer!(fn runs(input: &str) -> usize { run @ 'a'* => { run.len() } | ' '* });
    assert_eq!(values(runs("aa ba")), [Some(2), None, Some(1)]);
}

#[test]
fn contexts_see_the_whole_input() {
    lexer! {
        fn kinds(input: &str) -> &'static str {
            let name = 'a'..='z'+;
            | name before(' '* '(') 1          => { "call" }
            | after("fn" ' '+) name 2          => { "definition" }
            | name                             => { "name" }
            | (^ | after('\n')) '#' [^'\n']*   => { "directive" }
            | '0'..='9'+ ('.' !before('.'))?   => { "number" }
            | ['(' | ' ' | '\n' | '.']
        }
    }
    let found: Option<Vec<_>> = values(kinds("#a\nfn  f(g  (h 1..2.")).into_iter().collect();
    assert_eq!(found.unwrap().join(" "), "directive name definition call name number number");
    assert_eq!(values(kinds(" #")), [None]);
}

#[test]
fn captures_are_slices_of_the_input() {
    lexer! {
        fn parts<'t>(text: &'t str) -> [&'t str; 2] {
            let digits = '0'..='9'+;
            | '"' body @ [^'"']* '"'                    => { [body, ""] }
            | whole @ digits ('.' part @ copy(digits))? => { [whole, part] }
            | '[' (item @ digits ','?  1)* ']'          => { [item, text] }
            | first(head @ 'x'+ tail @ ['x' | 'y']+)    => { [head, tail] }
            | regex(r"<(?<key>\w+)=?(?<r>\w*)>")        => { [key, r] }
            | outer @ ('(' inner @ 'é'* ')')            => { [outer, inner] }
            | ' '
        }
    }
    let input = r#""a é" 12.5 7 xxxy <ab=c> (éé)"#;
    let expected = [["a é", ""], ["12", "5"], ["7", ""], ["xxx", "y"], ["ab", "c"], ["(éé)", "éé"]];
    assert_eq!(values(parts(input)), expected.map(Some));
    let body = values(parts(input))[0].unwrap()[0];
    assert!(std::ptr::eq(body, &input[1..5]));
}

#[test]
fn bytes_need_not_be_text() {
    lexer! {
        fn frames(input: &[u8]) -> &[u8] {
            #![bytes]
            | b'\xC0' body @ [^b'\xC0']+ b'\xC0' => { body }
            | after(b'\xFF') last @ . $          => { last }
        }
    }
    let expected: [Option<&[u8]>; 4] = [None, Some(b"\x80\xFF"), None, Some(b"\xE0")];
    assert_eq!(values(frames(b"\xE0\xC0\x80\xFF\xC0\xFF\xE0")), expected);
}

#[test]
fn a_block_is_a_closure() {
    lexer! {
        fn numbers(input: &str) -> Result<String, std::num::ParseIntError> {
            | n @ '0'..='9'+ => { Ok((n.parse::<u8>()? + 1).to_string()) }
            | r#type @ '?'   => { if r#type == "?" { return Ok("ask".into()); } unreachable!() }
            | w @ 'a'..='z'+ => { Ok(format!("<{w:>3}>")) }
        }
    }
    let found: Vec<_> = numbers("41?ab999").map(|item| item.unwrap().0.ok()).collect();
    assert_eq!(found, [Some("42".into()), Some("ask".into()), Some("< ab>".into()), None]);
}

#[test]
fn arms_may_be_named_wrapped_and_ordered() {
    lexer! {
        #![optimize(size)]
        fn named(input: &str) -> u8 {
            let keyword = "if" => { 1 } | "in" => { 2 };
            word(ignore_case(keyword)) | .
        }
        fn ordered(input: &str) -> u8 {
            first("if" => { 1 } | 'a'..='z'+ => { 2 } | ' ')
        }
    }
    assert_eq!(values(named("IF tin In")), [Some(1), Some(2)]);
    assert_eq!(values(ordered("if iffy")), [Some(1), Some(2)]);
}

#[test]
fn names_beyond_ascii_and_a_large_table() {
    lexer! {
        fn names(input: &str) -> &str { n @ regex(r"\p{XID_Start}\p{XID_Continue}*") => { n } | . -1 }
        fn known(input: &str) -> bool {
            | dict("examples/grammars/lemmas.tsv") 1 => { true }
            | 'a'..='z'{1,1200}                      => { false }
            | ' '
        }
    }
    assert_eq!(values(names("größe→变量1 😀𐐀я")), ["größe", "变量1", "𐐀я"].map(Some));
    assert_eq!(values(known("axis axisx")), [Some(true), Some(false)]);
}

/// Each of these takes hours in quadratic time.
#[test]
fn tries_that_fail_far_out_are_not_repeated() {
    const ROUNDS: usize = 100_000;
    lexer! {
        fn hostile(input: &str) -> () {
            | shortest("/*" .* "*/")       => {}
            | ('a'{20})+ 'b'               => {}
            | ['/' | '*' | ' ' | 'a']      => {}
        }
        fn looking(input: &str) -> () {
            | 'a' !before('a'* '!')        => {}
            | 'b'+ !before('b'* '!')       => {}
            | after('!' .*) 'c'            => {}
        }
    }
    assert_eq!(hostile(&"/* ".repeat(ROUNDS)).flatten().count(), 3 * ROUNDS);
    assert_eq!(hostile(&"a".repeat(ROUNDS / 5)).flatten().count(), ROUNDS / 5);
    assert_eq!(looking(&"a".repeat(ROUNDS)).flatten().count(), ROUNDS);
    assert_eq!(looking(&"b".repeat(ROUNDS)).flatten().count(), 1);
    assert_eq!(looking(&("!".to_owned() + &"c".repeat(ROUNDS))).flatten().count(), ROUNDS);
}

#[test]
fn a_macro_may_write_the_lexer_and_take_the_blocks() {
    macro_rules! keywords {
        ($vis:vis $name:ident -> $token:ty { $($text:literal $value:block)* }) => {
            lexer!($vis fn $name(input: &str) -> $token { $(| $text => $value)* | ' ' });
        };
    }
    #[allow(non_upper_case_globals, dead_code, reason = "these must not reach the expansion")]
    mod hostile {
        use solomonoff::lexer;
        struct Some;
        struct Ok;
        const at: u8 = 0;
        keywords!(pub digits -> Option<u8> { "one" { Option::Some(1) } "none" { None } });
    }
    assert_eq!(values(hostile::digits("one none")), [Some(Some(1)), Some(None)]);
}
