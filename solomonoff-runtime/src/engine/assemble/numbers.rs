//! Characters to their numbers and back. Each direction is an [`Output`] that a region's content is
//! written to, so content of any length needs no room.

use super::marked::Marked;
use crate::Error;
use crate::engine::output::Output;
use crate::format::mark::{Digits, Unit};
use crate::format::utf8::decode_wide;
use core::ops::Range;

const REPLACEMENT: u32 = char::REPLACEMENT_CHARACTER as u32;

/// Joins small pieces, since each call of the output costs more than a number does.
struct Joiner<'o> {
    bytes: [u8; 128],
    filled: usize,
    out: &'o mut dyn Output,
}

impl<'o> Joiner<'o> {
    fn new(out: &'o mut dyn Output) -> Self {
        Joiner { bytes: [0; _], filled: 0, out }
    }

    fn flush(&mut self) -> Result<(), Error> {
        match self.bytes.get(..core::mem::take(&mut self.filled)) {
            None | Some([]) => Ok(()),
            Some(joined) => self.out.write(joined),
        }
    }

    /// What is no character becomes U+FFFD.
    fn character(&mut self, code: u32) -> Result<(), Error> {
        let character = char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER);
        self.write(character.encode_utf8(&mut [0; 4]).as_bytes())
    }
}

impl Output for Joiner<'_> {
    #[inline(always)]
    fn write(&mut self, piece: &[u8]) -> Result<(), Error> {
        if self.filled + piece.len() > self.bytes.len() {
            self.flush()?;
        }
        match self.bytes.get_mut(self.filled..self.filled + piece.len()) {
            Some([slot]) => *slot = piece.first().copied().unwrap_or(0),
            // This is slower for a byte or two, and without LTO firmware would link its panic.
            Some(slots) if cfg!(feature = "simd") && slots.len() > 2 => {
                slots.copy_from_slice(piece)
            }
            Some(slots) => slots.iter_mut().zip(piece).for_each(|(slot, byte)| *slot = *byte),
            None => return self.out.write(piece),
        }
        self.filled += piece.len();
        Ok(())
    }
}

/// Writes the number of each unit, between two texts.
pub(super) struct Speller<'s> {
    text: Marked<'s>,
    unit: Unit,
    digits: Digits,
    around: [Range<usize>; 2],
    out: Joiner<'s>,
}

impl<'s> Speller<'s> {
    pub fn new(
        text: Marked<'s>,
        unit: Unit,
        digits: Digits,
        around: [Range<usize>; 2],
        out: &'s mut dyn Output,
    ) -> Self {
        Speller { text, unit, digits, around, out: Joiner::new(out) }
    }

    pub fn finish(&mut self) -> Result<(), Error> {
        self.out.flush()
    }

    #[inline(always)]
    fn spell(&mut self, mut number: u32) -> Result<(), Error> {
        let Digits { hexadecimal, upper, width } = self.digits;
        let alphabet = if upper { b"0123456789ABCDEF" } else { b"0123456789abcdef" };
        let mut spelled = [b'0'; Digits::WIDEST as usize];
        let mut length = 0;
        for slot in spelled.iter_mut().rev() {
            let digit;
            (number, digit) =
                if hexadecimal { (number / 16, number % 16) } else { (number / 10, number % 10) };
            (*slot, length) = (alphabet[digit as usize % 16], length + 1);
            if number == 0 {
                break;
            }
        }
        let start = spelled.len().saturating_sub(length.max(usize::from(width)));
        self.text.copy(self.around[0].clone(), &mut self.out)?;
        self.out.write(spelled.get(start..).unwrap_or_default())?;
        self.text.copy(self.around[1].clone(), &mut self.out)
    }
}

impl Output for Speller<'_> {
    fn write(&mut self, mut piece: &[u8]) -> Result<(), Error> {
        while let [lead, ..] = *piece {
            let (mut code, length) = match self.unit {
                Unit::CodePoint | Unit::Utf16 if lead >= 0x80 => decode_wide(lead, piece),
                _ => (lead.into(), 1),
            };
            if self.unit == Unit::Utf16 && code > 0xFFFF {
                self.spell(0xD7C0 + (code >> 10))?;
                code = 0xDC00 | code & 0x3FF;
            }
            self.spell(code)?;
            piece = piece.get(length.max(1)..).unwrap_or_default();
        }
        Ok(())
    }
}

/// Reads each run of digits as a unit, and writes the characters that the units make.
pub(super) struct Parser<'p> {
    unit: Unit,
    base: u32,
    over_bytes: bool,
    /// The run so far. With an `Option`, the optimiser adds to the payload of `None` before it drops
    /// the sum, which valgrind takes for a use of uninitialised memory.
    number: u32,
    is_in_run: bool,
    /// The character so far, and the range that its next unit must be in, if it needs one.
    code: u32,
    expected: Range<u32>,
    /// Bytes of UTF-8 that it needs after that one.
    missing: u32,
    out: Joiner<'p>,
}

impl<'p> Parser<'p> {
    pub fn new(unit: Unit, hexadecimal: bool, over_bytes: bool, out: &'p mut dyn Output) -> Self {
        let (base, out) = (if hexadecimal { 16 } else { 10 }, Joiner::new(out));
        let (number, is_in_run) = (0, false);
        Parser {
            unit,
            base,
            over_bytes,
            number,
            is_in_run,
            code: 0,
            expected: 0..0,
            missing: 0,
            out,
        }
    }

    pub fn finish(&mut self) -> Result<(), Error> {
        self.end_run()?;
        if !self.expected.is_empty() {
            self.out.character(REPLACEMENT)?;
        }
        self.out.flush()
    }

    /// An incomplete character becomes one U+FFFD, and the unit that breaks it starts afresh. That
    /// is the practice that Unicode recommends, and the one of `from_utf8_lossy`.
    #[inline(always)]
    fn end_run(&mut self) -> Result<(), Error> {
        const CONTINUATION: Range<u32> = 0x80..0xC0;
        if !core::mem::take(&mut self.is_in_run) {
            return Ok(());
        }
        let number = core::mem::take(&mut self.number);
        let expected = core::mem::take(&mut self.expected);
        if expected.contains(&number) {
            self.code = match self.unit {
                Unit::Utf16 => self.code | number & 0x3FF,
                _ => self.code << 6 | number & 0x3F,
            };
            let Some(missing) = self.missing.checked_sub(1) else {
                return self.out.character(self.code);
            };
            (self.missing, self.expected) = (missing, CONTINUATION);
            return Ok(());
        }
        if !expected.is_empty() {
            self.out.character(REPLACEMENT)?;
        }
        (self.code, self.missing, self.expected) = match (self.unit, number) {
            (_, ..0x80) => return self.out.write(&[number as u8]),
            (Unit::Utf8, ..0x100) if self.over_bytes => return self.out.write(&[number as u8]),
            (Unit::Utf8, 0xC2..0xE0) => (number & 0x1F, 0, CONTINUATION),
            // These second bytes leave out overlong forms, surrogates, and what is past U+10FFFF.
            (Unit::Utf8, 0xE0) => (0, 1, 0xA0..0xC0),
            (Unit::Utf8, 0xED) => (0xD, 1, 0x80..0xA0),
            (Unit::Utf8, 0xF0) => (0, 2, 0x90..0xC0),
            (Unit::Utf8, 0xF4) => (4, 2, 0x80..0x90),
            (Unit::Utf8, 0xE1..0xF0) => (number & 0xF, 1, CONTINUATION),
            (Unit::Utf8, 0xF1..0xF4) => (number & 7, 2, CONTINUATION),
            (Unit::Utf16, 0xD800..0xDC00) => ((number - 0xD7C0) << 10, 0, 0xDC00..0xE000),
            (Unit::CodePoint, _) | (Unit::Utf16, ..0x1_0000) => return self.out.character(number),
            _ => return self.out.character(REPLACEMENT),
        };
        Ok(())
    }
}

impl Output for Parser<'_> {
    fn write(&mut self, piece: &[u8]) -> Result<(), Error> {
        for &byte in piece {
            match char::from(byte).to_digit(16).filter(|&digit| digit < self.base) {
                Some(digit) => {
                    self.number = self.number.saturating_mul(self.base).saturating_add(digit);
                    self.is_in_run = true;
                }
                None => self.end_run()?,
            }
        }
        Ok(())
    }
}
