//! The brackets of a `string_file`. The right values are those of Pynini 2.1.

use crate::scratch::{Folder, place};

const F: &str = r#"string_file("t.tsv")"#;

#[test]
fn numbers_that_spell_utf8_are_that_character() {
    let rows = "x\t[0xc3][0xa9]\n[240][157][132][158]\ta[0346][0x97][0xA5][33]\ny\t[233][0x65e5]\n";
    assert_eq!(Folder::with("t.tsv", rows).run(F, &["x", "𝄞", "y"]), ["é", "a日!", "é日"]);
    let folder = Folder::with("t.tsv", "x\t[0xc3][0xa9][255]\n");
    let compiled = folder.grammar(&format!("#![bytes] {F}")).compile().unwrap();
    assert_eq!(compiled.apply_bytes(b"x").unwrap(), b"\xc3\xa9\xff");
}

#[test]
fn one_ascii_character_in_brackets_is_itself() {
    let folder = Folder::with("t.tsv", "[a]\t1\n[b c]d\t[\\]][.]\n");
    assert_eq!(folder.run(F, &["a", "bcd", "[a]"]), ["1", "].", "-"]);
    for generated in ["[ab]", "[é]", "[]", "[97 98]", "[ a]"] {
        let error = Folder::with("t.tsv", format!("{generated}\tb")).error(F);
        assert_eq!(place(&error), "unsupported t.tsv:1");
    }
    for unmatched in ["[[a]]", "[a", "[a]]", "[a\\"] {
        assert_eq!(place(&Folder::with("t.tsv", unmatched).error(F)), "file t.tsv:1");
    }
}
