//! A table paired with its engine: what [`Transducer`](crate::Transducer) wraps, and what the
//! compiler runs grammars on.

use crate::engine::{Cursor, Engine};
use crate::output::{Discard, Output, ToSlice, transact};
use crate::table::Table;
use crate::window::Window;
use crate::{Error, Sink, Text};

/// A table and the engine that reads it.
#[derive(Clone, Copy, Debug)]
pub struct Machine<'t> {
    pub(crate) table: Table<'t>,
    engine: Engine,
}

impl<'t> Machine<'t> {
    /// `table` must have been written for `engine` by the compiler of this version.
    pub const fn new(table: &'t [u8], engine: Engine) -> Self {
        let table = Table::parse(table);
        // Expansions call this in a constant, so this is an error at compile time.
        #[cfg(not(feature = "alloc"))]
        assert!(
            crate::tapes::Tapes::of(&table).guide.is_empty(),
            "input tapes whose order leaves a choice need the `alloc` feature"
        );
        Machine { table, engine }
    }

    #[inline]
    pub(crate) fn advance(
        &self,
        cursor: &mut Cursor,
        window: Window<'_>,
        out: &mut dyn Output,
    ) -> Result<(), Error> {
        (self.engine)(&self.table, cursor, window, out)
    }

    /// See [`Transducer::apply_to`](crate::Transducer::apply_to).
    #[inline]
    pub fn apply_to<T: Text + ?Sized, S: Sink<T> + ?Sized>(
        &self,
        input: &T,
        sink: &mut S,
    ) -> Result<(), Error> {
        let mut cursor = Cursor { may_allocate: true, ..Cursor::start(&self.table) };
        transact(sink, |out| self.advance(&mut cursor, Window::whole(input.raw()), out))
    }

    #[inline]
    pub(crate) fn apply_into<'b>(
        &self,
        input: &[u8],
        buffer: &'b mut [u8],
    ) -> Result<&'b [u8], Error> {
        let mut out = ToSlice { buffer, filled: 0 };
        self.advance(&mut Cursor::start(&self.table), Window::whole(input), &mut out)?;
        Ok(out.buffer.get(..out.filled).unwrap_or_default())
    }

    /// See [`Transducer::accepts`](crate::Transducer::accepts).
    pub fn accepts(&self, input: &[u8]) -> bool {
        let mut cursor = Cursor { silent: true, ..Cursor::start(&self.table) };
        self.advance(&mut cursor, Window::whole(input), &mut Discard).is_ok()
    }
}
