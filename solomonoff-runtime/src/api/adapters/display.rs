//! Output that is written when it is formatted.

use super::Calls;
use crate::api::text::sealed::Bytes;
use crate::{Error, TransducerRef};
use core::fmt::{self, Alignment, Write};

/// An input's output, made by [`display`](TransducerRef::display). Width, fill, alignment and
/// precision work as they do for a `str`.
#[derive(Clone, Copy, Debug)]
pub struct Displayed<'a> {
    transducer: TransducerRef<'a>,
    input: &'a str,
    /// Whether a stage holds back more of this input than its stack takes.
    needs_heap: bool,
}

impl<'t> TransducerRef<'t> {
    /// The output for `input`, as a value for `format!` and `write!`. It needs no heap.
    ///
    /// `to_string` and `println!` panic if a `Display` fails, so the input is checked here and read
    /// again when it is shown. [`apply_fmt`](Self::apply_fmt) reads it once.
    ///
    /// # Errors
    /// [`Error::Rejected`]. Without `alloc`, [`Error::BufferFull`] if a later stage has to hold
    /// back more than its stack takes.
    ///
    /// ```
    /// let escape = solomonoff::transducer!(replace('<':"&lt;"));
    /// assert_eq!(format!("<p>{}</p>", escape.display("1 < 2")?), "<p>1 &lt; 2</p>");
    /// assert_eq!(format!("{:>6}", escape.display("<")?), "  &lt;");
    /// # Ok::<(), solomonoff::Error>(())
    /// ```
    pub fn display(self, input: &'t str) -> Result<Displayed<'t>, Error> {
        let check = |needs_heap| {
            let shown = Displayed { transducer: self, input, needs_heap };
            shown.pieces(None, |_| Ok(())).map(|()| shown)
        };
        match check(false) {
            Err(Error::BufferFull) if cfg!(feature = "alloc") => check(true),
            result => result,
        }
    }
}

impl Displayed<'_> {
    /// Gives `write` the output, up to the `limit` in characters.
    fn pieces(
        &self,
        mut limit: Option<usize>,
        mut write: impl FnMut(&str) -> fmt::Result,
    ) -> Result<(), Error> {
        let out = &mut Calls(|piece: &[u8]| {
            let mut piece = str::from_raw(piece).ok_or(Error::InvalidUtf8 { at: 0 })?;
            if let Some(left) = &mut limit {
                let cut = piece.char_indices().nth(*left).and_then(|(at, _)| piece.get(..at));
                piece = cut.unwrap_or(piece);
                *left = left.saturating_sub(piece.chars().count());
            }
            write(piece).map_err(|fmt::Error| Error::OutputFull)
        });
        self.transducer.machine.run(self.input.as_bytes(), self.needs_heap, out)
    }
}

impl fmt::Display for Displayed<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (limit, fill, mut padding) = (f.precision(), f.fill(), f.width().unwrap_or(0));
        if padding > 0 {
            let count = |piece: &str| {
                padding = padding.saturating_sub(piece.chars().count());
                Ok(())
            };
            self.pieces(limit, count).map_err(|_| fmt::Error)?;
        }
        let before = match f.align() {
            None | Some(Alignment::Left) => 0,
            Some(Alignment::Center) => padding / 2,
            Some(Alignment::Right) => padding,
        };
        (0..before).try_for_each(|_| f.write_char(fill))?;
        self.pieces(limit, |piece| f.write_str(piece)).map_err(|_| fmt::Error)?;
        (before..padding).try_for_each(|_| f.write_char(fill))
    }
}
