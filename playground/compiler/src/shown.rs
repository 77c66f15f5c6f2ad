//! From the compiler's bytes to an editor's text, which counts in UTF-16.

use std::ops::Range;

/// Bytes as an editor shows them. One that is not UTF-8 is spelled `\xNN`.
pub struct Shown {
    pub text: String,
    /// For each byte and for the end, where its character starts in `text`.
    offsets: Vec<usize>,
}

impl Shown {
    pub fn new(bytes: &[u8]) -> Shown {
        let (mut text, mut offsets, mut units) = (String::new(), Vec::new(), 0);
        for chunk in bytes.utf8_chunks() {
            text += chunk.valid();
            for character in chunk.valid().chars() {
                offsets.extend(std::iter::repeat_n(units, character.len_utf8()));
                units += character.len_utf16();
            }
            for byte in chunk.invalid() {
                let escape = format!("\\x{byte:02X}");
                text += &escape;
                offsets.push(units);
                units += escape.len();
            }
        }
        offsets.push(units);
        Shown { text, offsets }
    }

    pub fn offset(&self, byte: usize) -> usize {
        self.offsets[byte.min(self.offsets.len() - 1)]
    }

    pub fn range(&self, bytes: &Range<usize>) -> [usize; 2] {
        [self.offset(bytes.start), self.offset(bytes.end)]
    }
}
