//! What a symbol is, and its case and word properties.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbols {
    Chars,
    /// Only ASCII bytes have a case or belong to words.
    Bytes,
}

impl Symbols {
    fn has_properties(self, symbol: char) -> bool {
        self == Symbols::Chars || symbol.is_ascii()
    }

    pub fn is_word(self, symbol: char) -> bool {
        self.has_properties(symbol) && regex_syntax::is_word_character(symbol)
    }

    /// The symbols that equal `symbol` under simple case folding, itself included.
    pub fn cases(self, symbol: char) -> Vec<char> {
        if !self.has_properties(symbol) {
            return vec![symbol];
        }
        let mut class = ClassUnicode::new([ClassUnicodeRange::new(symbol, symbol)]);
        class.case_fold_simple();
        let members = class.iter().flat_map(|range| range.start()..=range.end());
        members.filter(|&member| self.has_properties(member)).collect()
    }

    pub fn upper(self, text: &str) -> String {
        match self {
            Symbols::Chars => text.chars().flat_map(char::to_uppercase).collect(),
            Symbols::Bytes => text.to_ascii_uppercase(),
        }
    }

    pub fn lower(self, text: &str) -> String {
        match self {
            Symbols::Chars => text.chars().flat_map(char::to_lowercase).collect(),
            Symbols::Bytes => text.to_ascii_lowercase(),
        }
    }

    /// `text` in lower case, in upper case or capitalised, as `model` is.
    pub fn in_case_of(self, model: &[char], text: &str) -> String {
        let has_case =
            |c: &&char| self.has_properties(**c) && (c.is_lowercase() || c.is_uppercase());
        let capitals = Vec::from_iter(model.iter().filter(has_case).map(|c| c.is_uppercase()));
        let is_letter = |&(_, c): &(usize, char)| !self.has_properties(c) || c.is_alphanumeric();
        match (&capitals[..], text.char_indices().find(is_letter)) {
            ([false, ..], _) => self.lower(text),
            ([_, _, ..], _) if !capitals.contains(&false) => self.upper(text),
            ([true, ..], Some((at, letter))) => {
                let upper = self.upper(&letter.to_string());
                let (head, tail) = upper.split_at(upper.ceil_char_boundary(1));
                [&text[..at], head, &self.lower(tail), &text[at + letter.len_utf8()..]].concat()
            }
            _ => text.into(),
        }
    }

    /// The bytes that a transducer reads or writes for `text`.
    pub fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Symbols::Chars => text.into(),
            Symbols::Bytes => text.chars().map(|c| u8::try_from(c).expect("a byte")).collect(),
        }
    }

    pub fn decode(self, bytes: &[u8]) -> String {
        match self {
            Symbols::Chars => String::from_utf8(bytes.into()).expect("UTF-8"),
            Symbols::Bytes => bytes.iter().map(|&byte| char::from(byte)).collect(),
        }
    }
}
