//! A transducer in the shapes that the standard library's traits expect.

#[cfg(feature = "alloc")]
mod cow;
mod display;
mod fmt_write;
#[cfg(feature = "std")]
mod io_write;
#[cfg(feature = "std")]
mod reader;
#[cfg(feature = "std")]
mod writer;

pub use display::Displayed;
pub use fmt_write::FmtError;
#[cfg(feature = "std")]
pub use reader::Reader;
#[cfg(feature = "std")]
pub use writer::Writer;

use super::machine::Machine;
use crate::Error;
use crate::engine::Cursor;
use crate::engine::output::Output;
use crate::engine::window::Window;

impl Machine<'_> {
    /// Reads a whole input. Unless it `may_allocate`, a chain can end in [`Error::BufferFull`].
    fn run(&self, input: &[u8], may_allocate: bool, out: &mut dyn Output) -> Result<(), Error> {
        let cursor = &mut Cursor { may_allocate, ..self.whole.start() };
        self.whole.advance(cursor, Window::whole(input), out)
    }
}

/// Makes an [`Output`] of a closure.
struct Calls<F>(F);

impl<F: FnMut(&[u8]) -> Result<(), Error>> Output for Calls<F> {
    fn write(&mut self, piece: &[u8]) -> Result<(), Error> {
        self.0(piece)
    }
}
