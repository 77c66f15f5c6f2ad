//! The text of the rules, a place in it, and the pieces that every part of the syntax shares.

use crate::diagnostic::source::{FileId, Span};
use crate::diagnostic::{ErrorCode, Fault};

/// Rules as ICU would be given them, and where they stand in their file.
pub(super) struct RuleText {
    text: String,
    file: FileId,
    /// Places in `text` and in the file from which the two run alike, in order.
    origins: Vec<(usize, usize)>,
}

impl RuleText {
    pub fn new(file: FileId) -> RuleText {
        RuleText { text: String::new(), file, origins: vec![(0, 0)] }
    }

    pub fn plain(text: &str, file: FileId) -> RuleText {
        RuleText { text: text.to_owned(), ..RuleText::new(file) }
    }

    pub fn push(&mut self, text: &str, origin: usize) {
        self.origins.push((self.text.len(), origin));
        self.text.push_str(text);
    }

    fn origin(&self, at: usize) -> usize {
        let (start, origin) = self.origins[self.origins.partition_point(|it| it.0 <= at) - 1];
        origin + (at - start)
    }
}

pub(super) struct Scanner<'t> {
    rules: &'t RuleText,
    pub at: usize,
}

/// Unicode's `Pattern_White_Space`.
pub(super) fn is_space(character: char) -> bool {
    matches!(
        character,
        '\t'..='\r' | ' ' | '\u{85}' | '\u{200E}' | '\u{200F}' | '\u{2028}' | '\u{2029}'
    )
}

impl<'t> Scanner<'t> {
    pub fn new(rules: &'t RuleText) -> Self {
        Scanner { rules, at: 0 }
    }

    pub fn rest(&self) -> &'t str {
        &self.rules.text[self.at..]
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn take(&mut self) -> Option<char> {
        self.peek().inspect(|character| self.at += character.len_utf8())
    }

    pub fn take_while(&mut self, mut test: impl FnMut(char) -> bool) -> &'t str {
        let rest = self.rest();
        let length = rest.find(|character| !test(character)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    pub fn skip_spaces(&mut self) {
        self.take_while(is_space);
    }

    /// Takes `text` if it comes right here.
    pub fn eat(&mut self, text: &str) -> bool {
        let is_here = self.rest().starts_with(text);
        self.at += if is_here { text.len() } else { 0 };
        is_here
    }

    /// The same, after any spaces.
    pub fn eat_next(&mut self, text: &str) -> bool {
        self.skip_spaces();
        self.eat(text)
    }

    /// From `start` to here.
    pub fn span(&self, start: usize) -> Span {
        let from = self.rules.origin(start);
        let to = if self.at > start { self.rules.origin(self.at - 1) + 1 } else { from };
        Span::new(self.rules.file, from, to)
    }

    pub fn error(&self, start: usize, message: impl Into<String>) -> Fault {
        Fault::new(ErrorCode::Syntax, self.span(start), message)
    }

    /// The name of a variable, which may be empty.
    pub fn name(&mut self) -> &'t str {
        match self.peek() {
            Some(first) if unicode_ident::is_xid_start(first) => {
                self.take_while(unicode_ident::is_xid_continue)
            }
            _ => "",
        }
    }

    pub fn is_at_property(&self) -> bool {
        matches!(self.rest().as_bytes(), [b'[', b':', ..] | [b'\\', b'p' | b'P' | b'N', ..])
    }

    pub fn is_at_set(&self) -> bool {
        self.peek() == Some('[') || self.is_at_property()
    }

    /// The code point of the escape whose backslash has just been taken. It may be a surrogate.
    pub fn escape(&mut self) -> Result<u32, Fault> {
        let first = self.single_escape()?;
        let after_first = self.at;
        if (0xD800..0xDC00).contains(&first)
            && self.eat("\\")
            && let Ok(second @ 0xDC00..0xE000) = self.single_escape()
        {
            return Ok(0x1_0000 + ((first & 0x3FF) << 10 | second & 0x3FF));
        }
        self.at = after_first;
        Ok(first)
    }

    fn single_escape(&mut self) -> Result<u32, Fault> {
        let start = self.at - 1;
        let Some(letter) = self.take() else {
            return Err(self.error(start, "the rules end with a backslash"));
        };
        let is_braced = letter == 'x' && self.eat("{");
        let (radix, least, most, wanted) = match letter {
            'u' => (16, 4, 4, "four hexadecimal digits"),
            'U' => (16, 8, 8, "eight hexadecimal digits"),
            'x' if is_braced => (16, 1, 8, "hexadecimal digits between its braces"),
            'x' => (16, 1, 2, "one or two hexadecimal digits"),
            '0'..='7' => (8, 1, 3, ""),
            'c' if self.peek().is_some() => return Ok(self.take().map_or(0, u32::from) & 0x1F),
            _ => {
                let control = "abtnvfr".find(letter).map(|place| place as u32 + 7);
                return Ok(control.unwrap_or(if letter == 'e' { 0x1B } else { letter.into() }));
            }
        };
        self.at -= usize::from(radix == 8);
        let mut count = 0;
        let digits = self.take_while(|digit| {
            count += 1;
            count <= most && digit.is_digit(radix)
        });
        if digits.len() < least || is_braced && !self.eat("}") {
            return Err(self.error(start, format!("`\\{letter}` needs {wanted}")));
        }
        let number = u32::from_str_radix(digits, radix).ok().filter(|&it| it <= char::MAX.into());
        number.ok_or_else(|| self.error(start, "no character is above U+10FFFF"))
    }

    /// A code point that has to be a character.
    pub fn character(&self, symbol: u32, start: usize) -> Result<char, Fault> {
        char::from_u32(symbol).ok_or_else(|| {
            let message =
                format!("U+{symbol:04X} is half of a surrogate pair, which UTF-8 cannot hold");
            Fault::new(ErrorCode::Unsupported, self.span(start), message)
        })
    }
}
