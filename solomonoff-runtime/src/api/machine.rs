//! A plan's table paired with the code that runs it: what the public types wrap.

use super::sink::{Sink, transact_on};
use super::text::Text;
use crate::Error;
#[cfg(feature = "simd")]
use crate::accelerate::{
    kernel::{Kernel, LONG},
    kernel_for,
};
use crate::chain::{self, Chain, Memory, Runner, Stage};
use crate::engine::Cursor;
use crate::engine::code::Code;
use crate::engine::kinds::tag;
use crate::engine::output::{Discard, Output, ToSlice};
use crate::engine::window::Window;
use crate::format::{Header, Table};
#[cfg(feature = "simd")]
use core::mem::MaybeUninit;

/// Stack for the later stages of a chain that is known only at run time.
pub(super) const INTERPRETED_STACK: usize = if cfg!(feature = "simd") { 32 << 10 } else { 1 << 10 };
const INTERPRETED: &[Runner] = &[chain::interpret];

/// A table and its engines.
#[derive(Clone, Copy, Debug)]
pub struct Machine<'t> {
    /// The whole plan. If that is a chain, it can run only on a whole input.
    pub(crate) whole: Stage<'t>,
    pub(crate) chain: Option<&'static Chain>,
    /// Set if the runner is generated code, which has quicker ways in.
    pub(crate) code: Option<&'static Code>,
    /// The quick way for some whole inputs, if the table is a constant.
    #[cfg(feature = "simd")]
    pub(crate) kernel: Option<(Kernel, &'t Table<'t>)>,
    /// The same for a chain, or empty.
    #[cfg(feature = "simd")]
    pub(crate) steps: &'static [chain::Step],
}

impl<'t> Machine<'t> {
    /// One that does everything through its runners.
    pub(crate) const fn new(whole: Stage<'t>, chain: Option<&'static Chain>) -> Self {
        Machine {
            whole,
            chain,
            code: None,
            #[cfg(feature = "simd")]
            kernel: None,
            #[cfg(feature = "simd")]
            steps: &[],
        }
    }

    /// Lets whole inputs pass by the engine where they can. `_table` is this machine's.
    #[must_use]
    pub const fn with_kernel(self, _table: &'t Table<'t>) -> Self {
        #[cfg(feature = "simd")]
        if let Some(kernel) = kernel_for(_table) {
            return Machine { kernel: Some((kernel, _table)), ..self };
        }
        self
    }

    /// The cursor for an input that no kernel has taken.
    #[inline(always)]
    fn start_engine(&self) -> Cursor {
        Cursor {
            #[cfg(feature = "simd")]
            is_declined: self.kernel.is_some(),
            ..self.whole.start()
        }
    }

    /// For a table that the compiler has just written. It links every engine.
    pub fn interpreted(table: &'t [u8]) -> Option<Self> {
        static CHAIN: Chain = Chain::new(INTERPRETED);
        let header = Table::parse(table)?.header;
        let (runner, chain): (Runner, _) = match header.tag {
            tag::CHAIN => (
                |table, cursor, window, out| {
                    chain::run_whole::<INTERPRETED_STACK>(table, INTERPRETED, cursor, window, out)
                },
                Some(&CHAIN),
            ),
            _ => (chain::interpret, None),
        };
        Some(Machine::new(Stage { table, header, runner }, chain))
    }

    pub(crate) const fn header(&self) -> &Header {
        &self.whole.header
    }

    /// The sections of the table.
    pub(crate) fn table(&self) -> Option<Table<'t>> {
        Table::read(self.whole.table, self.whole.header)
    }

    /// Reads one of several windows. `memory` is that of the stages after the first.
    #[inline]
    pub(crate) fn resume(
        &self,
        cursor: &mut Cursor,
        window: Window<'_>,
        memory: &mut Memory<'_>,
        out: &mut dyn Output,
    ) -> Result<(), Error> {
        match self.chain {
            None => self.whole.advance(cursor, window, out),
            Some(chain) => {
                (chain.resume)(chain.plan(self.whole.table), cursor, window, memory, out)
            }
        }
    }

    /// See [`TransducerRef::apply_to`](crate::TransducerRef::apply_to).
    #[inline]
    pub fn apply_to<T: Text + ?Sized, S: Sink<T> + ?Sized>(
        &self,
        input: &T,
        sink: &mut S,
    ) -> Result<(), Error> {
        #[cfg(feature = "simd")]
        if let (Some((kernel, table)), ..LONG) = (self.kernel, input.raw().len()) {
            return self.by_kernel(kernel, table, input, sink);
        }
        self.by_engine(input, sink)
    }

    /// Not inlined, since the room would stay in the caller's frame.
    #[cfg(feature = "simd")]
    #[inline(never)]
    fn by_kernel<T: Text + ?Sized, S: Sink<T> + ?Sized>(
        &self,
        kernel: Kernel,
        table: &Table<'_>,
        input: &T,
        sink: &mut S,
    ) -> Result<(), Error> {
        let room = &mut [MaybeUninit::uninit(); _];
        let output = match kernel(table, input.raw(), room) {
            None => return self.by_engine(input, sink),
            // An engine never appends an empty piece.
            Some([]) => return Ok(()),
            Some(output) if core::ptr::eq(output, input.raw()) => input,
            Some(output) => T::from_raw(output).ok_or(Error::InvalidUtf8 { at: 0 })?,
        };
        let position = sink.position();
        sink.append(output).inspect_err(|_| sink.rewind(position))
    }

    #[cfg_attr(feature = "simd", inline(never))]
    #[cfg_attr(not(feature = "simd"), inline(always))]
    fn by_engine<T: Text + ?Sized, S: Sink<T> + ?Sized>(
        &self,
        input: &T,
        sink: &mut S,
    ) -> Result<(), Error> {
        let start = || Cursor { may_allocate: true, ..self.start_engine() };
        let window = Window::whole(input.raw());
        transact_on(input, sink, |out| {
            #[cfg(feature = "simd")]
            if let (Some(chain), [_, ..], ..LONG) = (self.chain, self.steps, window.len()) {
                match chain::steps::run(self.steps, chain.runners, input.raw(), out) {
                    // Only the chain can trace the place back to the input.
                    Some(Err(late @ Error::Rejected { .. })) => {
                        return self
                            .whole
                            .advance(&mut start(), window, &mut Discard)
                            .and(Err(late));
                    }
                    Some(result) => return result,
                    None => {}
                }
            }
            self.whole.advance(&mut start(), window, out)
        })
    }

    #[inline]
    pub(crate) fn apply_into<'b>(
        &self,
        input: &[u8],
        buffer: &'b mut [u8],
    ) -> Result<&'b [u8], Error> {
        if let Some(code) = self.code {
            let length = (code.into_buffer)(input, buffer)?;
            return Ok(buffer.get(..length).unwrap_or_default());
        }
        let mut out = ToSlice { buffer, filled: 0 };
        let result = self.whole.advance(&mut self.whole.start(), Window::whole(input), &mut out);
        let length = match (result, self.chain) {
            (Err(Error::BufferFull), Some(chain)) => {
                (chain.in_buffer)(chain.plan(self.whole.table), input, out.buffer)?
            }
            (result, _) => result.map(|()| out.filled)?,
        };
        Ok(out.buffer.get(..length).unwrap_or_default())
    }

    /// See [`TransducerRef::accepts`](crate::TransducerRef::accepts).
    pub fn accepts(&self, input: &[u8]) -> bool {
        let mut cursor = Cursor { silent: true, ..self.whole.start() };
        self.whole.advance(&mut cursor, Window::whole(input), &mut Discard).is_ok()
    }
}
