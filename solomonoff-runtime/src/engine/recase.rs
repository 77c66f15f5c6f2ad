//! `match_case` at run time: writes a match's output in the case of the match.
//!
//! An automaton needs a path of its own for each style, which triples a dictionary. A search that
//! recases keeps one path, and links the standard library's tables of case instead.

use super::output::Output;
use super::window::Window;
use crate::Error;
use crate::format::mark::{LEAD, MARK_BYTES};

/// What is done to the output from here on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Style {
    /// The input has no letter with case.
    AsWritten,
    /// Its first such letter is small.
    Lower,
    /// It has several, and all are capitals.
    Upper,
    /// Otherwise the next letter or digit is capitalised.
    Capital,
    /// That is done, and the rest is as written.
    AfterCapital,
}

impl Style {
    /// The style that a match asks for. Over bytes only ASCII has case.
    pub(crate) fn of(found: Window<'_>, over_bytes: bool) -> Style {
        let mut style = Style::AsWritten;
        for chunk in [found.held, found.fresh].into_iter().flat_map(<[u8]>::utf8_chunks) {
            for letter in chunk.valid().chars().filter(|c| c.is_ascii() || !over_bytes) {
                if letter.is_lowercase() {
                    return if style == Style::AsWritten { Style::Lower } else { Style::Capital };
                }
                // A title-case letter is neither upper nor lower case, but has a small form.
                if letter.is_uppercase() || letter.to_lowercase().next() != Some(letter) {
                    style = if style == Style::AsWritten { Style::Capital } else { Style::Upper };
                }
            }
        }
        style
    }

    /// Gives `push` a character in this style, and returns the style after it. Over bytes, a
    /// character stands for the byte with its number.
    pub fn write(self, character: char, over_bytes: bool, mut push: impl FnMut(char)) -> Style {
        // A byte beyond ASCII has no case, but may well be part of a letter.
        let is_opaque = over_bytes && !character.is_ascii();
        match self {
            Style::Lower if !is_opaque => character.to_lowercase().for_each(push),
            Style::Upper if !is_opaque => character.to_uppercase().for_each(push),
            Style::Capital if is_opaque || character.is_alphanumeric() => {
                match character {
                    _ if is_opaque => push(character),
                    // The Latin digraphs have a capitalised form of their own.
                    'Ǆ'..='ǆ' => push('ǅ'),
                    'Ǉ'..='ǉ' => push('ǈ'),
                    'Ǌ'..='ǌ' => push('ǋ'),
                    'Ǳ'..='ǳ' => push('ǲ'),
                    _ => {
                        let mut capitals = character.to_uppercase();
                        capitals.next().into_iter().for_each(&mut push);
                        capitals.flat_map(char::to_lowercase).for_each(push);
                    }
                }
                return Style::AfterCapital;
            }
            _ => push(character),
        }
        self
    }
}

/// Passes on what it is given, in a style.
pub(crate) struct Recased<'o, W: ?Sized> {
    pub out: &'o mut W,
    pub style: Style,
    pub over_bytes: bool,
}

impl<W: Output + ?Sized> Output for Recased<'_, W> {
    fn write(&mut self, mut piece: &[u8]) -> Result<(), Error> {
        // A table that finds edits writes marks round its matches, and they have no case.
        while !self.over_bytes
            && let Some(at) = piece.iter().position(|&byte| byte == LEAD)
            && let Some((text, rest)) = piece.split_at_checked(at)
            && let Some((mark, rest)) = rest.split_at_checked(MARK_BYTES)
        {
            self.write_text(text)?;
            self.out.write(mark)?;
            piece = rest;
        }
        self.write_text(piece)
    }
}

impl<W: Output + ?Sized> Recased<'_, W> {
    fn write_text(&mut self, piece: &[u8]) -> Result<(), Error> {
        let is_as_written = match self.style {
            Style::AsWritten | Style::AfterCapital => true,
            Style::Lower => piece.iter().all(|byte| byte.is_ascii() && !byte.is_ascii_uppercase()),
            Style::Upper | Style::Capital => false,
        };
        if is_as_written {
            return self.out.write(piece);
        }
        let mut result = Ok(());
        let (out, over_bytes) = (&mut *self.out, self.over_bytes);
        let mut push = |character: char| {
            result = result.and_then(|()| match over_bytes {
                true => out.write(&[character as u8]),
                false => out.write(character.encode_utf8(&mut [0; 4]).as_bytes()),
            });
        };
        let write = |style: Style, character| style.write(character, over_bytes, &mut push);
        self.style = match over_bytes {
            true => piece.iter().map(|&byte| char::from(byte)).fold(self.style, write),
            false => str::from_utf8(piece).unwrap_or_default().chars().fold(self.style, write),
        };
        result
    }
}
