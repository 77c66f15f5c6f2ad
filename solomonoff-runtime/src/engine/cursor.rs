//! Where an engine stands between two windows.

/// An undecided stretch up to this long is read again as soon as more input comes.
const PROMPT: usize = 128;

/// What comes after a window.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Then {
    /// More input. The engine may put work off while fewer than this many bytes are held back.
    More {
        room: usize,
    },
    End,
    /// The input breaks off. Nothing may be put off, but it has not ended.
    Nothing,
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
    /// What the engine remembers of the text before `mark`, if its state does not say.
    pub(crate) context: u32,
    pub(crate) then: Then,
    /// Whether the engine may allocate to save time.
    pub(crate) may_allocate: bool,
    /// Whether only acceptance matters.
    pub(crate) silent: bool,
    /// Whether the stage's kernel has declined this input already.
    #[cfg(feature = "simd")]
    pub(crate) is_declined: bool,
}

impl Cursor {
    #[inline]
    pub(crate) fn start(state: u32) -> Cursor {
        Cursor {
            state,
            at: 0,
            mark: 0,
            state_at_mark: state,
            context: 0,
            then: Then::End,
            may_allocate: false,
            silent: false,
            #[cfg(feature = "simd")]
            is_declined: false,
        }
    }

    /// Whether an engine that reads its window again from the mark should wait for more input.
    /// Reading again only once the open stretch has doubled keeps a stream linear.
    pub(crate) fn may_wait(&self, window_length: usize) -> bool {
        matches!(self.then, Then::More { room } if window_length <= room)
            && self.at - self.mark > PROMPT
            && window_length - self.mark < (self.at - self.mark).saturating_mul(2)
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
