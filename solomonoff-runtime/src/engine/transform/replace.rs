//! Applies the rule that was picked: writes its output, and places the cursor.

use super::machine::Machine;
use super::program::{VARIES, piece};
use super::segments::Match;
use super::text::{Cell, Stop, Text};
use crate::format::index;

/// What a rule's pieces need to know of it.
#[derive(Clone, Copy)]
struct Site {
    patterns: u32,
    map: u32,
    /// The cells that had been written when the rule was picked.
    start: usize,
}

impl Machine<'_> {
    /// Returns how many cells are to be read again.
    #[inline(always)]
    pub(super) fn replace(
        &mut self,
        rule: u32,
        map: u32,
        text: &mut Text<'_>,
    ) -> Result<usize, Stop> {
        let [key, patterns, shift, count] = self.program.words.take(rule);
        let (site, shift) = (Site { patterns, map, start: text.done }, shift as i32);
        let found = match key == VARIES || shift != 0 {
            true => self.retrace(patterns, map, site.start, 0, text)?,
            false => Match { key: index(key), ..Match::default() },
        };
        let before_cursor = rule.wrapping_add(3);
        self.write(before_cursor, site, text)?;
        let cursor = text.done;
        self.write(before_cursor.wrapping_add(count.wrapping_mul(2)).wrapping_add(1), site, text)?;
        text.consume(found.key.min(text.in_run()))?;
        // A cursor outside the output stays within the contexts.
        let distance = index(shift.unsigned_abs());
        let mut again = text.done.saturating_sub(cursor);
        if shift < 0 {
            again += distance.min(found.before);
        }
        self.spend(again)?;
        text.unread(again);
        if shift > 0 {
            for _ in 0..distance.min(found.after).min(text.in_run()) {
                text.keep()?;
            }
        }
        Ok(again)
    }

    #[inline(always)]
    fn write(&mut self, pieces: u32, site: Site, text: &mut Text<'_>) -> Result<(), Stop> {
        for [symbol, number] in self.program.words.list(pieces) {
            self.spend(1)?;
            if symbol < piece::SEGMENT {
                text.push(Cell { symbol, class: number as u16, context: 0 })?;
            } else {
                self.write_computed(symbol, number, site, text)?;
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn write_computed(
        &mut self,
        kind: u32,
        number: u32,
        site: Site,
        text: &mut Text<'_>,
    ) -> Result<(), Stop> {
        if kind == piece::SEGMENT {
            let segment = self.retrace(site.patterns, site.map, site.start, number, text)?.segment;
            for at in segment.0..segment.1 {
                let cell = match at.checked_sub(site.start) {
                    Some(ahead) => text.peek(ahead),
                    None => text.written().get(at).copied(),
                };
                text.push(cell.unwrap_or_default())?;
            }
            return Ok(());
        }
        let (start, [first, least_digits]) = (text.done, self.program.words.take(number));
        let argument = number.wrapping_add(if kind == piece::CALL { 1 } else { 2 });
        self.nested(|machine| machine.write(argument, site, text))?;
        if kind == piece::CALL {
            let inner = &mut text.inner(start);
            self.call(first, inner)?;
            let length = inner.done;
            text.done += length;
            return Ok(());
        }
        let (radix, argument) = (if first == 10 { 10 } else { 16 }, text.written_from(start));
        let symbol = argument.last().map_or(0, |cell| cell.symbol);
        let value = match kind {
            piece::NUMBER => symbol,
            piece::HIGH_UNIT => 0xD7C0 + (symbol >> 10),
            piece::LOW_UNIT => 0xDC00 + (symbol & 0x3FF),
            _ => character(argument, radix),
        };
        text.done = start.min(text.done);
        if kind == piece::CHARACTER {
            return text.push(self.cell(value));
        }
        let digits = value.checked_ilog(radix).map_or(1, |most| most + 1).max(least_digits.min(8));
        for place in (0..digits).rev() {
            let digit = value.checked_div(radix.wrapping_pow(place)).unwrap_or(0) % radix;
            text.push(self.cell(digit + if digit < 10 { 0x30 } else { 0x37 }))?;
        }
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn cell(&self, symbol: u32) -> Cell {
        Cell { symbol, class: self.program.table.class_of(symbol) as u16, context: 0 }
    }
}

/// The character that these digits number. Eight may also be the two halves of a surrogate pair.
fn character(digits: &[Cell], radix: u32) -> u32 {
    let digit = |cell: &Cell| char::from_u32(cell.symbol).and_then(|digit| digit.to_digit(16));
    let number = digits
        .iter()
        .filter_map(digit)
        .fold(0u32, |number, digit| number.wrapping_mul(radix).wrapping_add(digit));
    let symbol = match number & 0xFC00_FC00 {
        0xD800_DC00 => 0x1_0000 + (number >> 6 & 0xF_FC00 | number & 0x3FF),
        _ => number,
    };
    char::from_u32(symbol).unwrap_or(char::REPLACEMENT_CHARACTER).into()
}
