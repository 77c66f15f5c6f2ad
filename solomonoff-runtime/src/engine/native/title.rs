//! Title case: a small machine over *kinds* of character picks the case of each.
//!
//! The table's rows have 12 bytes for each class: its kind, its small form and its title form. A
//! form is twice the signed distance to another character, or one more than twice the offset of a
//! text. The detail has three subsections: the [`role`] of each kind; for each state and kind a
//! byte of the next state above a [`case`]; and the texts, each after a byte for its length.

use super::{Pieces, decode};
use crate::Error;
use crate::engine::output::Output;
use crate::engine::window::Window;
use crate::engine::{Cursor, Then};
use crate::format::{Table, index, take_section};

const FINAL_SIGMA: u32 = 'ς' as u32;

/// What is written for a character.
pub(crate) mod case {
    pub const BITS: u32 = 2;
    pub const KEEP: u8 = 0;
    pub const LOWER: u8 = 1;
    pub const TITLE: u8 = 2;
    /// A final sigma, unless the next character that is not ignorable is cased.
    pub const SIGMA: u8 = 3;
}

/// What a kind means to a sigma before it.
pub(crate) mod role {
    pub const UNCASED: u8 = 0;
    pub const CASED: u8 = 1;
    pub const IGNORABLE: u8 = 2;
}

struct Machine<'t> {
    table: &'t Table<'t>,
    roles: &'t [u8],
    steps: &'t [u8],
    texts: &'t [u8],
}

struct Letter {
    code: u32,
    width: usize,
    kind: usize,
    lower: u32,
    title: u32,
}

impl<'t> Machine<'t> {
    #[inline(always)]
    fn of(table: &'t Table<'t>) -> Self {
        let rest = &mut { table.detail };
        let (roles, steps, texts) = (take_section(rest), take_section(rest), take_section(rest));
        Machine { table, roles, steps, texts }
    }

    #[cfg_attr(feature = "simd", inline(always))]
    #[cfg_attr(not(feature = "simd"), inline(never))]
    fn read(&self, window: Window<'_>, at: usize) -> Option<Letter> {
        let (code, width) = decode(window.part_from(at))?;
        let classes: &[[[u8; 4]; 3]] = self.table.rows.as_chunks().0.as_chunks().0;
        let class = classes.get(index(self.table.class_of(code))).unwrap_or(&[[0; 4]; 3]);
        let [kind, lower, title] = class.map(u32::from_le_bytes);
        Some(Letter { code, width, kind: index(kind), lower, title })
    }

    fn role(&self, letter: &Letter) -> u8 {
        self.roles.get(letter.kind).copied().unwrap_or(role::UNCASED)
    }

    /// Whether the first character from `at` on that is not ignorable is cased, if there is one.
    #[inline(never)]
    fn is_cased_next(&self, window: Window<'_>, mut at: usize) -> Option<bool> {
        loop {
            let letter = self.read(window, at)?;
            match self.role(&letter) {
                role::IGNORABLE => at += letter.width,
                other => return Some(other == role::CASED),
            }
        }
    }
}

pub(crate) fn run(
    table: &Table<'_>,
    cursor: &mut Cursor,
    window: Window<'_>,
    out: &mut dyn Output,
) -> Result<(), Error> {
    recase(table, cursor, window, out)
}

#[inline(always)]
pub(crate) fn recase(
    table: &Table<'_>,
    cursor: &mut Cursor,
    window: Window<'_>,
    out: &mut (impl Pieces + ?Sized),
) -> Result<(), Error> {
    let machine = Machine::of(table);
    let (mut state, mut mark, mut at) = (cursor.state as u8, cursor.mark, cursor.mark);
    while let Some(letter) = machine.read(window, at) {
        let slot = usize::from(state).wrapping_mul(machine.roles.len()).wrapping_add(letter.kind);
        let (step, end) = (machine.steps.get(slot).copied().unwrap_or(0), at + letter.width);
        let form = match step % (1 << case::BITS) {
            // All that an earlier window held back after a sigma is ignorable.
            case::SIGMA => match machine.is_cased_next(window, end.max(cursor.at)) {
                Some(true) => letter.lower,
                None if cursor.then != Then::End => break,
                _ => FINAL_SIGMA.wrapping_sub(letter.code) << 1,
            },
            case::KEEP => 0,
            case::LOWER => letter.lower,
            case::TITLE.. => letter.title,
        };
        if form != 0 {
            out.run(window, mark, at)?;
            mark = end;
            if form % 2 == 0 {
                out.character(letter.code.wrapping_add_signed(form as i32 >> 1))?;
            } else if let Some([length, text @ ..]) = machine.texts.get(index(form / 2)..) {
                out.prefix(text, usize::from(*length))?;
            }
        }
        (state, at) = (step >> case::BITS, end);
    }
    (cursor.state, cursor.mark, cursor.at) = (state.into(), at, window.len());
    out.last_run(window, mark, at)
}
