//! Several inputs and outputs, interleaved into the one text that the table reads and writes.
//!
//! The table's tapes section has subsections for the input's symbols, the output's symbols, the
//! order and the guide, and is empty without `#![tapes]`. The first two are records of (first
//! symbol, tape); a side that is not declared has none, and so one tape. The order has the tape
//! that comes first and the tape after each. If the order leaves a choice it is empty, and the
//! guide is a sparse table of the input language.

#[cfg(feature = "alloc")]
mod search;

use super::machine::Machine;
use super::sink::Sink;
use super::text::Text;
use crate::Error;
use crate::format::records::Records;
use crate::format::utf8::decode_wide;
use crate::format::{Table, index, take_section};

/// Tapes on one side.
pub const MOST_TAPES: usize = 16;
/// Bytes that may be held back without a heap.
#[cfg(not(feature = "alloc"))]
const HOLD_BACK: usize = 256;

#[derive(Clone, Copy)]
pub(crate) struct Tapes<'t> {
    /// That of the table, and so of the guide.
    #[cfg(feature = "alloc")]
    version: u8,
    bytes: bool,
    inputs: Records<'t>,
    outputs: Records<'t>,
    order: &'t [u8],
    pub guide: &'t [u8],
}

impl<'t> Tapes<'t> {
    pub const fn of(table: &Table<'t>) -> Self {
        let rest = &mut { table.tapes };
        Tapes {
            #[cfg(feature = "alloc")]
            version: table.header.version,
            bytes: table.header.bytes,
            inputs: Records::new(take_section(rest)),
            outputs: Records::new(take_section(rest)),
            order: take_section(rest),
            guide: take_section(rest),
        }
    }

    /// The tape that the first symbol of `text` belongs on, and its length.
    fn classify(&self, side: Records<'_>, text: &[u8]) -> Option<(usize, usize)> {
        let &lead = text.first()?;
        let (symbol, length) =
            if lead < 0x80 || self.bytes { (lead.into(), 1) } else { decode_wide(lead, text) };
        Some((index(side.range_value(symbol)), length))
    }

    /// The next symbol of an input, if it belongs on that tape.
    fn next_symbol<'i>(&self, inputs: &[&'i [u8]], tape: usize) -> Option<&'i [u8]> {
        let input = inputs.get(tape)?;
        self.classify(self.inputs, input)
            .filter(|&(own, _)| own == tape)
            .and_then(|(_, length)| input.get(..length))
    }

    /// Gives `read` the symbols in order, as far as they go, and removes them from `inputs`.
    fn interleave(
        &self,
        inputs: &mut [&[u8]],
        read: &mut dyn FnMut(&[u8]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        #[cfg(feature = "alloc")]
        let mut planned = (!self.guide.is_empty()).then(|| search::plan(self, inputs).into_iter());
        let mut last = 0;
        loop {
            let tape = self.order.get(last).map_or(0, |&tape| usize::from(tape));
            #[cfg(feature = "alloc")]
            let tape = planned.as_mut().map_or(tape, |plan| plan.next().unwrap_or(MOST_TAPES));
            let Some((symbol, input)) = self.next_symbol(inputs, tape).zip(inputs.get_mut(tape))
            else {
                return Ok(());
            };
            *input = input.get(symbol.len()..).unwrap_or_default();
            read(symbol)?;
            last = tape + 1;
        }
    }
}

/// Sends each symbol to its tape's sink.
struct Splitter<'s, T: ?Sized, S> {
    tapes: Tapes<'s>,
    sinks: &'s mut [S],
    text: core::marker::PhantomData<T>,
}

impl<T: Text + ?Sized, S: Sink<T>> Sink<[u8]> for Splitter<'_, T, S> {
    fn append(&mut self, mut piece: &[u8]) -> Result<(), Error> {
        while let Some((tape, length)) = self.tapes.classify(self.tapes.outputs, piece) {
            let symbol;
            (symbol, piece) = piece.split_at_checked(length).unwrap_or_default();
            let symbol = T::from_raw(symbol).ok_or(Error::InvalidUtf8 { at: 0 })?;
            self.sinks.get_mut(tape).ok_or(Error::OutputFull)?.append(symbol)?;
        }
        Ok(())
    }
}

impl Machine<'_> {
    pub(crate) fn apply_tapes<T: Text + ?Sized, S: Sink<T>>(
        &self,
        inputs: &[&T],
        sinks: &mut [S],
    ) -> Result<(), Error> {
        let positions: [usize; MOST_TAPES] =
            core::array::from_fn(|tape| sinks.get(tape).map_or(0, S::position));
        let mut unread: [&[u8]; MOST_TAPES + 1] =
            core::array::from_fn(|tape| inputs.get(tape).map_or(&[][..], |input| input.raw()));
        // No symbol belongs on the extra tape, so text there is left over and rejected.
        unread[MOST_TAPES] = inputs
            .iter()
            .skip(MOST_TAPES)
            .map(|input| input.raw())
            .find(|input| !input.is_empty())
            .unwrap_or_default();
        let tapes = Tapes::of(&self.table().ok_or(Error::Rejected { at: 0 })?);
        let result = self.run_tapes(
            &tapes,
            &mut unread,
            &mut Splitter { tapes, sinks, text: core::marker::PhantomData::<T> },
        );
        if result.is_err() {
            sinks.iter_mut().zip(positions).for_each(|(sink, position)| sink.rewind(position));
        }
        result
    }

    fn run_tapes(
        &self,
        tapes: &Tapes<'_>,
        unread: &mut [&[u8]],
        sink: &mut dyn Sink<[u8]>,
    ) -> Result<(), Error> {
        let mut length = 0;
        #[cfg(feature = "alloc")]
        let result = {
            let mut text = alloc::vec::Vec::new();
            tapes.interleave(unread, &mut |symbol| Sink::<[u8]>::append(&mut text, symbol))?;
            length += text.len();
            self.apply_to(&text[..], sink)
        };
        #[cfg(not(feature = "alloc"))]
        let result = {
            let hold_back = &mut [0; HOLD_BACK];
            let mut stream = super::stream::Stream::<[u8]>::new(*self, hold_back);
            tapes.interleave(unread, &mut |symbol| {
                length += symbol.len();
                stream.push(symbol, sink)
            })?;
            stream.finish(sink)
        };
        result.and(if unread.iter().all(|input| input.is_empty()) {
            Ok(())
        } else {
            Err(Error::Rejected { at: length })
        })
    }
}
