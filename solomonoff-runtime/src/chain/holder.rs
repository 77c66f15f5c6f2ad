//! Gives an engine its input in pieces, and keeps what it holds back between them.

use crate::Error;
use crate::engine::window::Window;
use crate::engine::{Cursor, Then};
use crate::format::utf8::is_continuation;

/// Bytes of a piece first read together with the held ones. The rest is read in place, where the
/// engines are faster.
const BRIDGE: usize = 64;

/// Where held input is kept.
pub(crate) enum Space<'b> {
    Fixed(&'b mut [u8]),
    #[cfg(feature = "alloc")]
    Growing(&'b mut alloc::vec::Vec<u8>),
}

impl Space<'_> {
    fn room(&self) -> usize {
        match self {
            Space::Fixed(bytes) => bytes.len(),
            #[cfg(feature = "alloc")]
            Space::Growing(_) => usize::MAX,
        }
    }

    /// All of it, which is at least `_wanted` bytes if it can grow.
    fn bytes(&mut self, _wanted: usize) -> &mut [u8] {
        match self {
            Space::Fixed(bytes) => bytes,
            #[cfg(feature = "alloc")]
            Space::Growing(bytes) => {
                bytes.resize(bytes.len().max(_wanted), 0);
                bytes
            }
        }
    }
}

pub(crate) struct Holder<'b> {
    pub cursor: Cursor,
    pub space: Space<'b>,
    /// Bytes of `space` that are in use.
    pub held: usize,
    /// Bytes of input before the held ones.
    pub offset: usize,
}

/// An engine, with its table and its output.
pub(crate) trait Advance: FnMut(&mut Cursor, Window<'_>) -> Result<(), Error> {}

impl<F: FnMut(&mut Cursor, Window<'_>) -> Result<(), Error>> Advance for F {}

impl Holder<'_> {
    /// Reads whole symbols, with more to come.
    pub fn read(
        &mut self,
        fresh: &[u8],
        is_utf8: bool,
        mut engine: impl Advance,
    ) -> Result<(), Error> {
        let more = Then::More { room: self.space.room() };
        if cfg!(feature = "simd") && self.held > 0 && fresh.len() > 4 * BRIDGE {
            let cut = |at: &usize| !is_utf8 || !fresh.get(*at).is_some_and(is_continuation);
            let bridge = (BRIDGE..).find(cut).and_then(|end| fresh.get(..end)).unwrap_or(fresh);
            self.advance(bridge, more, &mut engine)?;
            if self.cursor.mark >= self.held {
                (self.cursor.at, self.cursor.mark) =
                    (self.cursor.at - self.held, self.cursor.mark - self.held);
                self.offset = self.offset.saturating_add(core::mem::take(&mut self.held));
            }
        }
        self.advance(fresh, more, engine)?;
        self.hold(fresh)
    }

    /// Runs the engine on what is held and on `fresh`, and holds none of that.
    pub fn advance(
        &mut self,
        fresh: &[u8],
        then: Then,
        mut engine: impl Advance,
    ) -> Result<(), Error> {
        let held = self.space.bytes(0).get(..self.held).unwrap_or_default();
        self.cursor.then = then;
        engine(&mut self.cursor, Window { held, fresh }).map_err(|error| error.after(self.offset))
    }

    /// Moves the input from the mark on to the start of the space.
    fn hold(&mut self, fresh: &[u8]) -> Result<(), Error> {
        let (done, held) = (self.cursor.slide(), self.held);
        self.offset = self.offset.saturating_add(done);
        self.held = (held + fresh.len()).saturating_sub(done);
        let space = self.space.bytes(self.held);
        // Bytes that stay where they are cost nothing, so a long wait is not quadratic.
        for to in if done == 0 { held } else { 0 }..self.held {
            let byte = match (to + done).checked_sub(held) {
                Some(from) => fresh.get(from),
                None => space.get(to + done),
            };
            *space.get_mut(to).ok_or(Error::BufferFull)? = byte.copied().unwrap_or(0);
        }
        Ok(())
    }
}
