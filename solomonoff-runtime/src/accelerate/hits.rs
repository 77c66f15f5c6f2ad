//! A block of places, with a bit for each where something may happen.
//!
//! ```text
//! text     <a> and 64 bytes or more without a tag <b>
//! words    [0b1, 0, 0b100000]
//! live     0b101
//! ```
//!
//! Going from one hit to the next takes no branch, so the processor can work on several at once.

use core::hint::select_unpredictable;

const WORDS: usize = 64;
pub(super) const BLOCK: usize = 64 * WORDS;

pub(super) struct Hits {
    pub start: usize,
    pub end: usize,
    /// Those past the end mean nothing.
    pub words: [u64; WORDS],
    /// A bit for each word that has a hit.
    pub live: u64,
}

impl Hits {
    #[inline(always)]
    pub fn new() -> Hits {
        Hits { start: 0, end: 0, words: [0; WORDS], live: 0 }
    }

    /// Sets the hits from `start` to `end`, which is later, but by at most a block. `word` gives those
    /// of the 64 places from the one that it is given.
    #[inline(always)]
    pub fn fill(&mut self, start: usize, end: usize, mut word: impl FnMut(usize) -> u64) {
        let (count, mut done, mut live) = ((end - start).div_ceil(64), 0, 0);
        while done < count {
            let word = word(start + 64 * done);
            self.set(&mut done, &mut live, word);
        }
        self.close(start, end, live);
    }

    /// Stores the word after those that are `done`. The two counts are the caller's, so that they stay
    /// in registers. `live` has the last word lowest for now, which takes one addition.
    #[inline(always)]
    pub fn set(&mut self, done: &mut usize, live: &mut u64, word: u64) {
        self.words[*done % WORDS] = word;
        *live = live.wrapping_add(*live).wrapping_add(u64::from(word != 0));
        *done += 1;
    }

    /// Ends the block once its words are set.
    #[inline(always)]
    pub fn close(&mut self, start: usize, end: usize, mut live: u64) {
        let last = (end - start).div_ceil(64).wrapping_sub(1) % WORDS;
        live = live.reverse_bits() >> (WORDS - 1 - last);
        self.words[last] &= u64::MAX >> (start.wrapping_sub(end) % 64);
        live &= !(u64::from(self.words[last] == 0) << last);
        (self.start, self.end, self.live) = (start, end, live);
    }

    /// Keeps the hits that `word` gives too. It is asked only where there are some.
    #[inline(always)]
    pub fn narrow(&mut self, mut word: impl FnMut(usize) -> u64) {
        let (mut waiting, mut live) = (self.live, 0);
        while waiting != 0 {
            let index = waiting.trailing_zeros() as usize % WORDS;
            self.words[index] &= word(self.start + 64 * index);
            live |= u64::from(self.words[index] != 0) << index;
            waiting &= waiting - 1;
        }
        self.live = live;
    }

    #[inline(always)]
    pub fn count(&self) -> usize {
        let words = self.words.iter().take((self.end - self.start).div_ceil(64));
        words.map(|word| word.count_ones() as usize).sum()
    }

    /// Whether `at` is a hit that is not the first of its row. It must not be before the block.
    #[inline(always)]
    pub fn is_passed_over(&self, at: usize) -> bool {
        let offset = at.wrapping_sub(self.start);
        let word = self.words[offset / 64 % WORDS];
        (at < self.end) & ((word & word << 1) >> (offset % 64) & 1 == 1)
    }

    /// The hits from `at`, which is in the block. With `FIRSTS`, only the first of each row of
    /// neighbours is certain to come.
    #[inline(always)]
    pub fn from<const FIRSTS: bool>(&self, at: usize) -> Places<'_, FIRSTS> {
        let (index, bit) = ((at - self.start) / 64 % WORDS, (at - self.start) % 64);
        let word = self.words[index] & u64::MAX << bit;
        let live = self.live & u64::MAX << index & !(u64::from(word == 0) << index);
        let word =
            if word == 0 { self.words[live.trailing_zeros() as usize % WORDS] } else { word };
        Places { hits: self, live, word: Places::<FIRSTS>::thinned(word) }
    }
}

pub(super) struct Places<'h, const FIRSTS: bool> {
    hits: &'h Hits,
    /// The words that are left, and what is left of the lowest.
    live: u64,
    word: u64,
}

impl<const FIRSTS: bool> Places<'_, FIRSTS> {
    #[inline(always)]
    fn thinned(word: u64) -> u64 {
        if FIRSTS { word & !(word << 1) } else { word }
    }
}

impl<const FIRSTS: bool> Iterator for Places<'_, FIRSTS> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let Places { hits, live, word } = *self;
        if live == 0 {
            return None;
        }
        let at = hits.start + 64 * live.trailing_zeros() as usize + word.trailing_zeros() as usize;
        let (rest, later) = (word & word.wrapping_sub(1), live & (live - 1));
        let next = Self::thinned(hits.words[later.trailing_zeros() as usize % WORDS]);
        (self.word, self.live) = select_unpredictable(rest == 0, (next, later), (rest, live));
        Some(at)
    }
}
