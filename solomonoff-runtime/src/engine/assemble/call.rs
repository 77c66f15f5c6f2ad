//! Calls the Rust blocks of a `transducer!`. Only their own functions name this code, so a grammar
//! that has none does not link it.

use super::MALFORMED;
use crate::Error;
use crate::engine::output::Output;
use crate::engine::window::Window;
use core::fmt;
use core::ops::Range;

/// Stack for the captures of one call that do not lie in one piece.
const ROOM: usize = if cfg!(feature = "simd") { 1024 } else { 256 };

/// What the macro makes of a block.
pub type Block = fn(Call<'_>) -> Result<(), Error>;

/// Writes the next argument of a call.
pub(super) type Arguments<'c> = &'c mut dyn FnMut(&mut dyn Output) -> Result<(), Error>;

/// A block's captures, and the place for its value.
pub struct Call<'c> {
    pub(super) window: Window<'c>,
    pub(super) arguments: Arguments<'c>,
    pub(super) out: &'c mut dyn Output,
}

/// Takes a block's value.
pub type Value<'v> = &'v mut dyn FnMut(&dyn fmt::Display);

impl Call<'_> {
    /// Runs a block of a grammar over bytes.
    pub fn with_bytes<const N: usize>(self, block: fn([&[u8]; N], Value<'_>)) -> Result<(), Error> {
        self.run(|captures, value| {
            block(captures, value);
            Ok(())
        })
    }

    /// Runs a block of a grammar over text.
    pub fn with_text<const N: usize>(self, block: fn([&str; N], Value<'_>)) -> Result<(), Error> {
        self.run(|captures: [&[u8]; N], value| {
            let mut texts = [""; N];
            for (text, bytes) in texts.iter_mut().zip(captures) {
                *text = str::from_utf8(bytes).map_err(|_| MALFORMED)?;
            }
            block(texts, value);
            Ok(())
        })
    }

    fn run<const N: usize>(
        self,
        block: impl FnOnce([&[u8]; N], Value<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut joiner = Joiner { window: self.window, found: Found::InPlace(&[]), spill: None };
        let mut found = [const { Found::InPlace(&[]) }; N];
        for found in &mut found {
            (self.arguments)(&mut joiner)?;
            *found = core::mem::replace(&mut joiner.found, Found::InPlace(&[]));
        }
        let spilled = joiner.spill.as_ref().map_or(&[][..], Spill::bytes);
        let captures = found.map(|found| match found {
            Found::InPlace(bytes) => bytes,
            Found::Spilled(range) => spilled.get(range).unwrap_or_default(),
        });
        let mut writer = Writer { out: self.out, result: Ok(()) };
        // An error of the value's own has no cause to report, so what it wrote until then stands.
        block(captures, &mut |value| _ = fmt::write(&mut writer, format_args!("{value}")))?;
        writer.result
    }
}

impl fmt::Debug for Call<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Call").finish_non_exhaustive()
    }
}

enum Found<'i> {
    InPlace(&'i [u8]),
    Spilled(Range<usize>),
}

/// Makes one slice of a capture. Mostly it is one piece of the window, and is not copied.
struct Joiner<'i> {
    window: Window<'i>,
    found: Found<'i>,
    spill: Option<Spill>,
}

impl Output for Joiner<'_> {
    fn write(&mut self, piece: &[u8]) -> Result<(), Error> {
        if let Found::InPlace(before) = self.found {
            for part in [self.window.held, self.window.fresh] {
                let offset = |it: &[u8]| it.as_ptr().addr().wrapping_sub(part.as_ptr().addr());
                let start = offset(piece).wrapping_sub(before.len());
                let joined = part.get(start..).and_then(|it| it.get(..before.len() + piece.len()));
                if let Some(joined) =
                    joined.filter(|_| before.is_empty() || offset(before) == start)
                {
                    self.found = Found::InPlace(joined);
                    return Ok(());
                }
            }
        }
        let spill = self.spill.get_or_insert_with(Spill::new);
        let start = match self.found {
            Found::InPlace(before) => spill.push(before)?.start,
            Found::Spilled(ref range) => range.start,
        };
        self.found = Found::Spilled(start..spill.push(piece)?.end);
        Ok(())
    }
}

struct Spill {
    stack: [u8; ROOM],
    filled: usize,
    /// Has it all, once the stack is too small.
    #[cfg(feature = "alloc")]
    heap: alloc::vec::Vec<u8>,
}

impl Spill {
    fn new() -> Spill {
        Spill {
            stack: [0; ROOM],
            filled: 0,
            #[cfg(feature = "alloc")]
            heap: alloc::vec::Vec::new(),
        }
    }

    fn push(&mut self, piece: &[u8]) -> Result<Range<usize>, Error> {
        let range = self.filled..self.filled + piece.len();
        match self.stack.get_mut(range.clone()) {
            Some(free) => free.iter_mut().zip(piece).for_each(|(slot, byte)| *slot = *byte),
            #[cfg(feature = "alloc")]
            None => {
                self.heap.extend_from_slice(self.stack.get(..self.filled).unwrap_or_default());
                self.heap.extend_from_slice(piece);
            }
            #[cfg(not(feature = "alloc"))]
            None => return Err(Error::BufferFull),
        }
        self.filled = range.end;
        Ok(range)
    }

    fn bytes(&self) -> &[u8] {
        #[cfg(feature = "alloc")]
        if self.filled > ROOM {
            return &self.heap;
        }
        &self.stack
    }
}

/// Keeps the output's first error, which `fmt::Error` has no room for.
struct Writer<'w> {
    out: &'w mut dyn Output,
    result: Result<(), Error>,
}

impl fmt::Write for Writer<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if self.result.is_ok() && !text.is_empty() {
            self.result = self.out.write(text.as_bytes());
        }
        self.result.map_err(|_| fmt::Error)
    }
}
