//! The type that `transducer!` yields.

use super::machine::Machine;
use super::sink::Sink;
use super::stream::{Stream, StreamOf};
use super::text::Text;
use crate::Error;
use crate::format::index;
use core::fmt;
use core::marker::PhantomData;

/// A function from strings to strings, compiled by `transducer!`.
///
/// It is a reference to a static table, so it is free to copy and to share. Running it never
/// panics, and takes time linear in the input. Without a heap, a grammar that looks any distance
/// ahead reads a long stretch again, a few times more for each sixteenfold increase in its length.
///
/// ```
/// use solomonoff::{Transducer, transducer};
///
/// static DIGITS: Transducer = transducer!(replace(word("zero":"0" | "one":"1")));
/// static ESCAPE: Transducer<[u8]> = transducer!(#![bytes] replace(b'\xC0':b"\xDB\xDC"));
///
/// assert_eq!(DIGITS.apply("zero bugs")?, "0 bugs");
/// assert_eq!(ESCAPE.apply(b"a\xC0")?, b"a\xDB\xDC");
/// # Ok::<(), solomonoff::Error>(())
/// ```
pub type Transducer<T = str> = TransducerRef<'static, T>;

/// A [`Transducer`] whose table is borrowed, as that of a grammar compiled or loaded at run time is.
///
/// ```
/// use solomonoff::{TransducerRef, transducer};
///
/// fn shout(transducer: TransducerRef<'_>, text: &str) -> Option<String> {
///     Some(transducer.apply(text).ok()?.to_uppercase())
/// }
/// assert_eq!(shout(transducer!("1":"one"), "1").unwrap(), "ONE");
/// ```
pub struct TransducerRef<'t, T: ?Sized = str> {
    pub(super) machine: Machine<'t>,
    text: PhantomData<fn(&T)>,
}

/// Wraps a machine whose symbols are those of `T`.
pub const fn transducer<T: ?Sized>(machine: Machine<'_>) -> TransducerRef<'_, T> {
    TransducerRef { machine, text: PhantomData }
}

#[cfg(feature = "alloc")]
impl<T: Text + alloc::borrow::ToOwned + ?Sized> TransducerRef<'_, T>
where
    T::Owned: Sink<T> + Default,
{
    /// The output for `input`, as a `String`, or a `Vec<u8>` for bytes.
    ///
    /// # Errors
    /// [`Error::Rejected`] if the grammar does not accept `input`.
    ///
    /// ```
    /// let digit = solomonoff::transducer!("zero":"0" | "one":"1");
    /// assert_eq!(digit.apply("one").as_deref(), Ok("1"));
    /// ```
    pub fn apply(&self, input: &T) -> Result<T::Owned, Error> {
        let mut output = T::Owned::default();
        self.apply_to(input, &mut output).map(|()| output)
    }
}

impl<'t, T: Text + ?Sized> TransducerRef<'t, T> {
    /// Appends the output for `input` to `sink`.
    ///
    /// # Errors
    /// [`Error::Rejected`], or the sink's error. A container then holds what it held before.
    ///
    /// ```
    /// let digit = solomonoff::transducer!("zero":"0" | "one":"1");
    /// let mut text = String::from("v");
    /// digit.apply_to("one", &mut text)?;
    /// assert!(digit.apply_to("ones", &mut text).is_err());
    /// assert_eq!(text, "v1");
    /// # Ok::<(), solomonoff::Error>(())
    /// ```
    #[cfg_attr(feature = "simd", inline(always))]
    #[cfg_attr(not(feature = "simd"), inline)]
    pub fn apply_to<S: Sink<T> + ?Sized>(&self, input: &T, sink: &mut S) -> Result<(), Error> {
        self.machine.apply_to(input, sink)
    }

    /// Writes the output for `input` to the start of `buffer`, without using the heap. The one
    /// exception is an automaton of over 4,096 states that cannot be determinised: where there is
    /// a heap, its working memory goes there and not on the stack.
    ///
    /// In a plan of several stages, a later one that has to hold back more than its stack takes
    /// works in `buffer`, and then needs more room than the output.
    /// [`max_output_len`](Self::max_output_len) always suffices.
    ///
    /// # Errors
    /// [`Error::Rejected`], or [`Error::OutputFull`] if `buffer` is too short.
    ///
    /// ```
    /// let digit = solomonoff::transducer!("zero":"0" | "one":"1");
    /// assert_eq!(digit.apply_into("zero", &mut [0; 8]), Ok("0"));
    /// ```
    #[inline]
    pub fn apply_into<'b>(&self, input: &T, buffer: &'b mut [u8]) -> Result<&'b T, Error> {
        T::from_raw(self.machine.apply_into(input.raw(), buffer)?)
            .ok_or(Error::InvalidUtf8 { at: 0 })
    }

    /// Runs a `#![tapes]` grammar with one input and one sink for each tape, in the order that
    /// the attribute first names them. A missing input is empty. A side that the attribute does
    /// not declare is one tape.
    ///
    /// Where the order leaves a choice, as `(letter+ tone)*` does, the inputs are interleaved in
    /// the first way that the grammar accepts, trying earlier tapes first. That search needs the
    /// `alloc` feature, and at worst takes the product of the inputs' lengths.
    ///
    /// # Errors
    /// [`Error::Rejected`], with an offset into the interleaved input; [`Error::OutputFull`] if a
    /// sink is missing; or a sink's error. Containers then hold what they held before. Without
    /// `alloc`, [`Error::BufferFull`] if more than 256 bytes have to be held back.
    ///
    /// ```
    /// let swap = solomonoff::transducer! {
    ///     #![tapes(input = (letter tone)*, output = (letter mark)*)]
    ///     let letter = 'a'..='z';
    ///     let tone = '1'..='2';
    ///     let mark = ['-' | '/'];
    ///     (copy(letter) ('1':'-' | '2':'/'))*
    /// };
    /// let mut outputs = [String::new(), String::new()];
    /// swap.apply_tapes(&["ao", "21"], &mut outputs)?;
    /// assert_eq!(outputs, ["ao", "/-"]);
    /// # Ok::<(), solomonoff::Error>(())
    /// ```
    pub fn apply_tapes<S: Sink<T>>(&self, inputs: &[&T], sinks: &mut [S]) -> Result<(), Error> {
        self.machine.apply_tapes(inputs, sinks)
    }

    /// Whether `input` has an output.
    ///
    /// ```
    /// let number = solomonoff::transducer!(['0'..='9']+);
    /// assert!(number.accepts("42") && !number.accepts("4.2"));
    /// ```
    #[must_use]
    pub fn accepts(&self, input: &T) -> bool {
        self.machine.accepts(input.raw())
    }

    /// Starts a run whose input comes in chunks. Input whose output is not yet certain waits in
    /// `hold_back`; [`max_delay`](Self::max_delay) bytes always suffice.
    ///
    /// ```
    /// let arrows = solomonoff::transducer!(replace("->":"→"));
    /// let (mut hold_back, mut text) = ([0; 1], String::new());
    /// let mut stream = arrows.stream(&mut hold_back);
    /// stream.push(b"a -", &mut text)?;
    /// stream.push(b"> b", &mut text)?;
    /// stream.finish(&mut text)?;
    /// assert_eq!(text, "a → b");
    /// # Ok::<(), solomonoff::Error>(())
    /// ```
    pub fn stream<'b>(&self, hold_back: &'b mut [u8]) -> StreamOf<'b, 't, T> {
        Stream::new(self.machine, hold_back)
    }

    /// Transduces everything that `reader` gives, as one input, into `writer`, and flushes it.
    /// Memory grows only with the longest stretch over which more than one path is alive.
    ///
    /// # Errors
    /// The reader's and the writer's. An [`Error`] comes wrapped, as `ErrorKind::InvalidData`,
    /// and the output that was certain before it may have been written.
    ///
    /// ```
    /// let escape = solomonoff::transducer!(replace('<':"&lt;"));
    /// let mut page = Vec::new();
    /// escape.pipe("1 < 2".as_bytes(), &mut page)?;
    /// assert_eq!(page, b"1 &lt; 2");
    /// # Ok::<(), std::io::Error>(())
    /// ```
    #[cfg(feature = "std")]
    pub fn pipe(
        &self,
        mut reader: impl std::io::Read,
        mut writer: impl std::io::Write,
    ) -> std::io::Result<()> {
        self.machine.pipe(&mut reader, &mut writer)
    }

    /// The size of the table, which lives in flash or read-only memory.
    ///
    /// ```
    /// const DIGIT: solomonoff::Transducer = solomonoff::transducer!(#![optimize(size)] "one":"1");
    /// const _: () = assert!(DIGIT.table_bytes() < 128);
    /// ```
    #[must_use]
    pub const fn table_bytes(&self) -> usize {
        self.machine.whole.table.len()
    }

    /// The bytes of buffer that always suffice for a [`Stream`], or `None` if there is no bound.
    ///
    /// ```
    /// use solomonoff::transducer;
    ///
    /// assert_eq!(transducer!(replace("abc":"x")).max_delay(), Some(2));
    /// assert_eq!(transducer!(replace(('a'+ 'b'):"x")).max_delay(), None);
    /// ```
    #[must_use]
    pub const fn max_delay(&self) -> Option<usize> {
        match self.machine.header().bounds.max_delay {
            Some(bytes) => Some(index(bytes)),
            None => None,
        }
    }

    /// A bound on the bytes written for an input of at most `input_len` bytes. It saturates. A Rust
    /// block is counted as 4 GiB.
    ///
    /// ```
    /// const ESCAPE: solomonoff::Transducer = solomonoff::transducer!(replace('<':"&lt;"));
    /// let mut buffer = [0; ESCAPE.max_output_len(2)];
    /// assert_eq!(ESCAPE.apply_into("<<", &mut buffer), Ok("&lt;&lt;"));
    /// ```
    #[must_use]
    pub const fn max_output_len(&self, input_len: usize) -> usize {
        let bounds = &self.machine.header().bounds;
        input_len.saturating_mul(index(bounds.growth)).saturating_add(index(bounds.surplus))
    }
}

impl<T: ?Sized> Clone for TransducerRef<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for TransducerRef<'_, T> {}

impl<T: ?Sized> fmt::Debug for TransducerRef<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Transducer")
            .field("table_bytes", &self.machine.whole.table.len())
            .finish_non_exhaustive()
    }
}
