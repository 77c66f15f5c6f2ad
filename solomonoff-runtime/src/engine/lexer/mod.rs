//! What `lexer!` runs on: a table that finds the longest token and its captures, and the helpers of
//! the code that a small lexer gets in its place. Such a table is never stored or loaded.
//!
//! A state's note is its `kind`, under what it *accepts*. The automaton of tokens accepts the
//! number of an arm, or 0. The automaton of `captures` follows it in the rows, and accepts
//! a list of moves.
//!
//! The detail has two varints, the number of classes and the start for captures, and then two
//! subsections: the moves, and the contexts.

mod captures;
mod direct;
mod far;
mod reader;
mod skip;

#[cfg(feature = "write")]
pub(crate) use captures::opcode;
pub use direct::*;
pub use skip::*;

use super::search::runs::{Run, Runs};
use crate::format::rows::{Overlay, Ranges, Rows};
use crate::format::{Table, take_section, take_varint};
use core::fmt;
use far::Far;
use reader::Reader;

/// What a state looks at.
pub(crate) mod kind {
    /// It reads the next symbol.
    pub const READ: u32 = 0;
    /// The same, but what it accepts depends on that symbol. It is the payload under the symbol's
    /// class plus the number of classes.
    pub const PEEK: u32 = 1;
    /// It moves on by the class of the symbol behind, or by the number of classes at the start.
    pub const BEHIND: u32 = 2;
    /// It moves on by the verdict of the contexts, counted from the first class.
    pub const VERDICT: u32 = 3;
    pub const BITS: u32 = 2;
}

/// A lexer's table on one input, with room to remember `RUNS` failed tries. `FAR` is 1 if some
/// look-around is longer than a symbol, and otherwise 0.
///
/// The longest match can take quadratic time: in `/* /* /* …` each `/` starts a comment that never
/// ends. So a try that fails far past its token is remembered, and a later one stops on meeting it.
#[derive(Clone)]
pub struct Scanner<'i, const RUNS: usize, const FAR: usize> {
    table: &'i Table<'i>,
    input: &'i [u8],
    far: [Far<'i>; FAR],
    failures: Option<Runs<RUNS>>,
    /// No failed try has read beyond this.
    failed_until: usize,
}

impl<'i, const RUNS: usize, const FAR: usize> Scanner<'i, RUNS, FAR> {
    /// At the start of the input.
    #[inline]
    pub fn new(table: &'i Table<'i>, input: &'i [u8]) -> Self {
        let far = core::array::from_fn(|_| Far::new(Detail::of(table).contexts));
        Scanner { table, input, far, failures: None, failed_until: 0 }
    }

    /// Generated code remembers nothing, so it reports a try that failed far out, at `until`, and
    /// leaves the tokens before there to the table.
    #[inline(always)]
    pub fn failed_at(&mut self, until: usize) {
        (self.failures, self.failed_until) = (None, until);
    }

    /// Whether a token that starts here is left to the table.
    #[inline(always)]
    pub fn is_wary(&self, start: usize) -> bool {
        start < self.failed_until
    }

    /// The verdict at `at`, in the token that starts at `start`.
    #[inline]
    pub fn verdict(&mut self, start: usize, at: usize) -> u32 {
        self.far.first_mut().map_or(0, |far| {
            far.raise_floor(start);
            far.verdict(self.table, self.input, at)
        })
    }

    /// The arm and the end of the longest token at `start`, which may not be before the last one's
    /// end. The arm is 0 if there is none.
    #[inline(always)]
    pub fn token(&mut self, start: usize) -> (u32, usize) {
        match self.table.header.size_layout {
            true => self.longest::<Ranges>(start),
            false => self.longest::<Overlay>(start),
        }
    }

    #[inline(never)]
    fn longest<R: Rows<'i>>(&mut self, start: usize) -> (u32, usize) {
        let first = (self.table.header.start, start);
        let mut reader = Reader::<R, FAR>::new(self.table, self.input, &mut self.far);
        if start >= self.failed_until {
            self.failures = None;
        }
        // They ask for verdicts on their way here, so they go before the floor does.
        self.failures.iter_mut().for_each(|failures| failures.catch_up(start, &mut reader));
        reader.raise_floor(start);

        let (mut place, mut token, mut shadows) = (first, (0, start), None);
        let until = loop {
            let at = place.1;
            if let Some(failures) = self.failures.as_ref().filter(|_| is_long(token.1, at)) {
                let shadows = shadows.get_or_insert_with(|| failures.clone());
                if shadows.meet(place, &mut reader).is_some() {
                    break at;
                }
            }
            let (arm, _) = reader.advance(&mut place);
            if arm != 0 {
                token = (arm, at);
            }
            if place.0 == 0 {
                break at;
            }
        };
        // Later tries start after this token, so wherever they meet this run it accepts no more.
        if RUNS > 0 && is_long(token.1, until) {
            let run = Run { place: first, until, outcome: 0 };
            self.failures.get_or_insert_with(Runs::new).record(run);
            self.failed_until = self.failed_until.max(until);
        }
        token
    }
}

impl<const RUNS: usize, const FAR: usize> fmt::Debug for Scanner<'_, RUNS, FAR> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scanner").finish_non_exhaustive()
    }
}

struct Detail<'i> {
    classes: u32,
    captures_start: u32,
    moves: &'i [u8],
    contexts: &'i [u8],
}

impl<'i> Detail<'i> {
    #[inline]
    fn of(table: &Table<'i>) -> Self {
        let rest = &mut { table.detail };
        let (classes, captures_start) = (take_varint(rest), take_varint(rest));
        Detail { classes, captures_start, moves: take_section(rest), contexts: take_section(rest) }
    }
}
