//! The engines, in their plain form: small, and able to stop and resume anywhere.

pub(crate) mod action;
pub(crate) mod entry;
pub(crate) mod frontier;
pub(crate) mod one_pass;
pub(crate) mod scanner;
pub(crate) mod sparse;
pub(crate) mod two_pass;

use crate::Error;
use crate::output::Output;
use crate::table::Table;
use crate::window::Window;

/// Reads a window from where the cursor stands, and writes what that settles.
pub type Engine = fn(&Table<'_>, &mut Cursor, Window<'_>, &mut dyn Output) -> Result<(), Error>;

/// What comes after a window.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Then {
    /// More input. The engine may put work off while fewer than this many bytes are held back.
    More {
        room: usize,
    },
    End,
}

/// How far a run has come. Positions are in the current window.
#[derive(Clone, Copy, Debug)]
pub struct Cursor {
    /// The state at `at`.
    pub(crate) state: u32,
    /// Input before this has been read.
    pub(crate) at: usize,
    /// Input before this has been written or dropped, and the next window need not have it.
    pub(crate) mark: usize,
    /// The state at `mark`, for the engines that read from there again.
    pub(crate) state_at_mark: u32,
    pub(crate) then: Then,
    /// Whether the engine may allocate to save time.
    pub(crate) may_allocate: bool,
    /// Whether only acceptance matters.
    pub(crate) silent: bool,
}

impl Cursor {
    #[inline]
    pub(crate) fn start(table: &Table<'_>) -> Cursor {
        let state = table.header.start;
        Cursor {
            state,
            at: 0,
            mark: 0,
            state_at_mark: state,
            then: Then::End,
            may_allocate: false,
            silent: false,
        }
    }

    /// Prepares for a window that starts at the mark, and returns where the mark was.
    pub(crate) fn slide(&mut self) -> usize {
        self.at -= self.mark;
        core::mem::take(&mut self.mark)
    }
}

/// Finds the next place where an engine has work to do.
pub(crate) trait Skip {
    /// A symbol boundary at or after `at`, such that the symbols between change nothing in `state`.
    fn skip(&mut self, state: u32, at: usize) -> usize;
}

pub(crate) struct NoSkip;

impl Skip for NoSkip {
    #[inline(always)]
    fn skip(&mut self, _: u32, at: usize) -> usize {
        at
    }
}
