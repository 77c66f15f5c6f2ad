//! Retraces the one rule that is known to match, to find where its parts lie.
//!
//! Repetitions are possessive, so this never has more than one way to go.

use super::machine::Machine;
use super::program::pattern;
use super::text::{Cell, Stop, Text};
use crate::format::index;

/// The lengths of a rule's context before, its key and its context after.
#[derive(Clone, Copy, Default)]
pub(super) struct Match {
    pub before: usize,
    pub key: usize,
    pub after: usize,
    /// The start and the end of the segment that was asked for, in the text without its gap.
    pub segment: (usize, usize),
}

/// The text on one side of the cursor, and how far into it the pattern has come.
struct Reader<'c> {
    cells: &'c [Cell],
    is_backward: bool,
    /// Whether a set that takes the edge of the text matches where the cells end.
    has_edge: bool,
    map: u32,
    read: usize,
    wanted: u32,
    /// What had been read at the start and at the end of that segment.
    segment: Option<(usize, usize)>,
}

impl Machine<'_> {
    /// `start` cells had been written when the rule was picked. Segment 0 is none.
    pub(super) fn retrace(
        &mut self,
        patterns: u32,
        map: u32,
        start: usize,
        wanted: u32,
        text: &Text<'_>,
    ) -> Result<Match, Stop> {
        let [before, key, after] = self.program.words.take(patterns);
        let cells = text.written().get(..start).unwrap_or_default();
        let mut reader = Reader {
            cells,
            is_backward: true,
            has_edge: true,
            map,
            read: 0,
            wanted,
            segment: None,
        };
        self.matches(before, &mut reader)?;
        let before = core::mem::take(&mut reader.read);
        let behind = reader.segment.take().map(|(near, far)| (start - far, start - near));

        reader.cells = text.unread_cells().get(..text.in_run()).unwrap_or_default();
        (reader.is_backward, reader.has_edge) = (false, !text.is_open());
        self.matches(key, &mut reader)?;
        let key = reader.read;
        (reader.cells, reader.has_edge) = (text.unread_cells(), text.ends);
        self.matches(after, &mut reader)?;
        let ahead = reader.segment.map(|(near, far)| (start + near, start + far));
        let segment = behind.or(ahead).unwrap_or_default();
        Ok(Match { before, key, after: reader.read - key, segment })
    }

    /// A pattern that does not match reads nothing, but the segments inside it stay set, as in ICU.
    #[inline]
    fn matches(&mut self, place: u32, reader: &mut Reader<'_>) -> Result<bool, Stop> {
        if place == 0 {
            return Ok(true);
        }
        let start = reader.read;
        let matched = self.nested(|machine| machine.read(place, reader))?;
        if !matched {
            reader.read = start;
        }
        Ok(matched)
    }

    fn read(&mut self, place: u32, reader: &mut Reader<'_>) -> Result<bool, Stop> {
        let (words, start) = (self.program.words, reader.read);
        let [kind, first, second] = words.take(place);
        match kind {
            pattern::ONE => {
                let at = match reader.is_backward {
                    true => reader.cells.len().wrapping_sub(start + 1),
                    false => start,
                };
                let Some(cell) = reader.cells.get(at) else {
                    return Ok(first != 0 && reader.has_edge);
                };
                reader.read += 1;
                let class = self.program.map(reader.map, cell.class);
                let bits = words.get(place.wrapping_add(3).wrapping_add(class / 32));
                Ok(class / 32 < second && bits >> (class % 32) & 1 == 1)
            }
            pattern::ALL | pattern::FIRST => {
                let is_choice = kind == pattern::FIRST;
                for [item] in words.list(place.wrapping_add(1)) {
                    self.spend(1)?;
                    if self.matches(item, reader)? == is_choice {
                        return Ok(is_choice);
                    }
                }
                Ok(!is_choice)
            }
            pattern::REPEAT => {
                let (body, mut rounds) = (words.get(place.wrapping_add(3)), 0);
                while rounds < index(second) {
                    let before = reader.read;
                    if !self.matches(body, reader)? {
                        break;
                    }
                    rounds += 1;
                    if reader.read == before {
                        break;
                    }
                }
                Ok(rounds >= index(first))
            }
            _ => {
                let matched = self.matches(second, reader)?;
                // The round that counts is the last in the text, which backward is read first.
                let is_settled = reader.is_backward && reader.segment.is_some();
                if matched && first == reader.wanted && !is_settled {
                    reader.segment = Some((start, reader.read));
                }
                Ok(matched)
            }
        }
    }
}
