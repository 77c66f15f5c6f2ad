//! The parts of normalisation that are not rules: canonical order, composition, and Hangul.
//!
//! They work inside a filter's run, on the table's own classes, so a table has the data only of the
//! characters that can reach them. Other decompositions are a pass of rules.

use super::machine::Machine;
use super::text::{Stop, Text};

const SYLLABLES: u32 = 0xAC00;
const LEADS: u32 = 0x1100;
const VOWELS: u32 = 0x1161;
/// One before the first, since 0 is a syllable without one.
const TRAILS: u32 = 0x11A7;
const LEAD_COUNT: u32 = 19;
const VOWEL_COUNT: u32 = 21;
const TRAIL_COUNT: u32 = 28;

impl Machine<'_> {
    /// Decomposes Hangul, and sorts each run of marks by their combining classes.
    pub(super) fn reorder(&mut self, place: u32, text: &mut Text<'_>) -> Result<(), Stop> {
        let (program, [_, map, question]) = (self.program, self.program.words.take(place));
        while self.has_input(text)? {
            let cells = text.unread_cells().iter().take(text.in_run());
            let marks = cells.take_while(|cell| program.map(map, cell.class) != 0).count();
            if marks == 0 {
                self.decompose_hangul(text)?;
                continue;
            }
            if marks == text.in_run() && text.is_open() && !self.assume(question, text)? {
                break;
            }
            // A round for each combining class that is there, so a long run takes linear time.
            let mut next = Some(0);
            while let Some(current) = next.take() {
                self.spend(marks)?;
                for ahead in 0..marks {
                    let cell = text.peek(ahead).unwrap_or_default();
                    let order = program.map(map, cell.class);
                    if order == current {
                        text.push(cell)?;
                    } else if order > current && next.is_none_or(|next| order < next) {
                        next = Some(order);
                    }
                }
            }
            text.consume(marks)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn decompose_hangul(&self, text: &mut Text<'_>) -> Result<(), Stop> {
        let Some(number) = syllable(text.peek(0).unwrap_or_default().symbol) else {
            return text.keep();
        };
        let (pair, trail) = (number / TRAIL_COUNT, number % TRAIL_COUNT);
        text.push(self.cell(LEADS + pair / VOWEL_COUNT))?;
        text.push(self.cell(VOWELS + pair % VOWEL_COUNT))?;
        if trail > 0 {
            text.push(self.cell(TRAILS + trail))?;
        }
        text.consume(1)
    }

    /// Composes text that is decomposed and in order.
    pub(super) fn compose(&mut self, place: u32, text: &mut Text<'_>) -> Result<(), Stop> {
        let (program, words) = (self.program, self.program.words);
        let [_, map, question, starters] = words.take(place);
        while self.has_input(text)? {
            let (mut starter, start) = (text.peek(0).unwrap_or_default(), text.done);
            let (mut taken, mut last_kept) = (1, None);
            text.push(starter)?;
            loop {
                let composites = words.row(starters, starter.class.into());
                if composites == 0 && !takes_jamo(starter.symbol) {
                    break;
                }
                let Some(next) = text.peek(taken).filter(|_| taken < text.in_run()) else {
                    // Nothing of it is certain until it is known what follows.
                    if text.is_open() && !self.assume(question, text)? {
                        text.done = start;
                        return Ok(());
                    }
                    break;
                };
                let order = program.map(map, next.class);
                let composite = match last_kept {
                    Some(blocker) if blocker >= order => 0,
                    _ if composites == 0 => compose_hangul(starter.symbol, next.symbol),
                    _ => words.row(composites, next.class.into()),
                };
                if composite != 0 {
                    starter = self.cell(composite);
                    text.written_from(start).iter_mut().take(1).for_each(|cell| *cell = starter);
                } else if order == 0 {
                    break;
                } else {
                    text.push(next)?;
                    last_kept = Some(order);
                }
                taken += 1;
            }
            text.consume(taken)?;
        }
        Ok(())
    }
}

#[inline(always)]
fn among(symbol: u32, first: u32, count: u32) -> Option<u32> {
    symbol.checked_sub(first).filter(|&number| number < count)
}

#[inline(always)]
fn syllable(symbol: u32) -> Option<u32> {
    among(symbol, SYLLABLES, LEAD_COUNT * VOWEL_COUNT * TRAIL_COUNT)
}

#[inline(always)]
fn takes_jamo(symbol: u32) -> bool {
    among(symbol, LEADS, LEAD_COUNT).is_some()
        || syllable(symbol).is_some_and(|number| number % TRAIL_COUNT == 0)
}

/// The syllable, or 0. `first` must take a jamo.
fn compose_hangul(first: u32, second: u32) -> u32 {
    match among(first, LEADS, LEAD_COUNT) {
        Some(lead) => among(second, VOWELS, VOWEL_COUNT)
            .map_or(0, |vowel| SYLLABLES + (lead * VOWEL_COUNT + vowel) * TRAIL_COUNT),
        None => among(second, TRAILS + 1, TRAIL_COUNT - 1).map_or(0, |trail| first + trail + 1),
    }
}
