//! Where output goes.

#[cfg(all(feature = "simd", feature = "alloc"))]
use super::spare::Spare;
use super::text::Text;
use crate::Error;
use crate::engine::output::Output;
#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};
use core::marker::PhantomData;

/// A destination for output. Text arrives in pieces of whole characters.
///
/// `String`, `Vec<u8>` and, with the `heapless` feature, that crate's strings and vectors are
/// sinks. Your own needs only [`append`](Self::append):
///
/// ```
/// use solomonoff::{Error, Sink, transducer};
///
/// struct Length(usize);
///
/// impl Sink for Length {
///     fn append(&mut self, piece: &str) -> Result<(), Error> {
///         self.0 += piece.len();
///         Ok(())
///     }
/// }
///
/// let mut length = Length(0);
/// transducer!(replace('&':"&amp;")).apply_to("a&b", &mut length)?;
/// assert_eq!(length.0, 7);
/// # Ok::<(), Error>(())
/// ```
pub trait Sink<T: ?Sized = str> {
    /// Adds a piece of output.
    ///
    /// # Errors
    /// Usually [`Error::OutputFull`]. The run stops and returns whatever this returns.
    fn append(&mut self, piece: &T) -> Result<(), Error>;

    /// A mark, taken before a run, to give to [`rewind`](Self::rewind) if the run fails.
    fn position(&self) -> usize {
        0
    }

    /// Forgets what was appended since [`position`](Self::position). By default it is kept.
    ///
    /// ```
    /// use solomonoff::Sink;
    ///
    /// let mut text = String::from("kept");
    /// let position = text.position();
    /// text.append(" and lost")?;
    /// text.rewind(position);
    /// assert_eq!(text, "kept");
    /// # Ok::<(), solomonoff::Error>(())
    /// ```
    fn rewind(&mut self, position: usize) {
        let _ = position;
    }

    /// The memory behind it. No other crate can name the type, and so none can change this.
    #[cfg(all(feature = "simd", feature = "alloc"))]
    #[doc(hidden)]
    #[inline]
    fn __spare(&mut self) -> Option<Spare<'_, T>> {
        None
    }
}

impl<T: ?Sized, S: Sink<T> + ?Sized> Sink<T> for &mut S {
    fn append(&mut self, piece: &T) -> Result<(), Error> {
        (**self).append(piece)
    }

    fn position(&self) -> usize {
        (**self).position()
    }

    fn rewind(&mut self, position: usize) {
        (**self).rewind(position);
    }

    #[cfg(all(feature = "simd", feature = "alloc"))]
    #[inline]
    fn __spare(&mut self) -> Option<Spare<'_, T>> {
        (**self).__spare()
    }
}

struct ToSink<'s, T: ?Sized, S: ?Sized>(&'s mut S, PhantomData<T>);

impl<T: Text + ?Sized, S: Sink<T> + ?Sized> Output for ToSink<'_, T, S> {
    fn write(&mut self, piece: &[u8]) -> Result<(), Error> {
        self.0.append(T::from_raw(piece).ok_or(Error::InvalidUtf8 { at: 0 })?)
    }
}

/// The same, for a run on all of one input, whose parts need no check that they are text.
#[cfg(feature = "simd")]
struct FromInput<'s, T: ?Sized, S: ?Sized>(ToSink<'s, T, S>, &'s T);

#[cfg(feature = "simd")]
impl<T: Text + ?Sized, S: Sink<T> + ?Sized> Output for FromInput<'_, T, S> {
    fn write(&mut self, piece: &[u8]) -> Result<(), Error> {
        // A piece that lies elsewhere is out of the input's range.
        let start = piece.as_ptr().addr().wrapping_sub(self.1.raw().as_ptr().addr());
        match self.1.part(start..start.wrapping_add(piece.len())) {
            Some(part) => self.0.0.append(part),
            None => self.0.write(piece),
        }
    }
}

/// [`transact`], for a run on all of `_input`.
#[inline]
pub(crate) fn transact_on<T: Text + ?Sized, S: Sink<T> + ?Sized>(
    _input: &T,
    sink: &mut S,
    run: impl FnOnce(&mut dyn Output) -> Result<(), Error>,
) -> Result<(), Error> {
    let position = sink.position();
    let out = ToSink(sink, PhantomData);
    #[cfg(feature = "simd")]
    let out = FromInput(out, _input);
    run(&mut { out }).inspect_err(|_| sink.rewind(position))
}

/// Lets `run` write to `sink`, and takes that back if it fails.
#[inline]
pub(crate) fn transact<T: Text + ?Sized, S: Sink<T> + ?Sized>(
    sink: &mut S,
    run: impl FnOnce(&mut dyn Output) -> Result<(), Error>,
) -> Result<(), Error> {
    let position = sink.position();
    run(&mut ToSink(sink, PhantomData)).inspect_err(|_| sink.rewind(position))
}

/// Implements `Sink` for a container that has `len` and `truncate`.
#[cfg(any(feature = "alloc", feature = "heapless"))]
macro_rules! container {
    ([$($generics:tt)*] $container:ty, $text:ty, |$this:ident, $piece:ident| $append:expr $(, $spare:path)?) => {
        impl<$($generics)*> Sink<$text> for $container {
            #[inline]
            fn append(&mut self, $piece: &$text) -> Result<(), Error> {
                let $this = self;
                $append
            }

            #[inline]
            fn position(&self) -> usize {
                self.len()
            }

            #[inline]
            fn rewind(&mut self, position: usize) {
                self.truncate(position);
            }

            $(
                #[cfg(feature = "simd")]
                #[inline]
                fn __spare(&mut self) -> Option<Spare<'_, $text>> {
                    Some($spare(self))
                }
            )?
        }
    };
}

#[cfg(feature = "alloc")]
container!([] String, str, |string, piece| {
    #[cfg(feature = "simd")]
    super::pieces::push_text(string, piece);
    #[cfg(not(feature = "simd"))]
    string.push_str(piece);
    Ok(())
}, Spare::of_string);

#[cfg(feature = "alloc")]
container!([T: Text + ?Sized] Vec<u8>, T, |vec, piece| {
    #[cfg(feature = "simd")]
    super::pieces::push_bytes(vec, piece.raw());
    #[cfg(not(feature = "simd"))]
    vec.extend_from_slice(piece.raw());
    Ok(())
}, Spare::of_vec);

#[cfg(feature = "heapless")]
container!(
    [L: heapless::LenType, S: heapless::string::StringStorage + ?Sized]
    heapless::string::StringInner<L, S>,
    str,
    |string, piece| string.push_str(piece).map_err(|_| Error::OutputFull)
);

#[cfg(feature = "heapless")]
container!(
    [T: Text + ?Sized, L: heapless::LenType, S: heapless::vec::VecStorage<u8> + ?Sized]
    heapless::vec::VecInner<u8, L, S>,
    T,
    |vec, piece| vec.extend_from_slice(piece.raw()).map_err(|_| Error::OutputFull)
);
