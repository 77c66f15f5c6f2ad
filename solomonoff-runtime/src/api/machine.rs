//! A plan's table paired with the code that runs it: what the public types wrap.

use super::sink::{Sink, transact_on};
use super::text::Text;
#[cfg(feature = "simd")]
use super::text::room_for;
use crate::Error;
#[cfg(all(feature = "simd", feature = "alloc"))]
use crate::accelerate::kernel_takes_any_length;
#[cfg(feature = "simd")]
use crate::accelerate::{
    kernel::{Kernel, LONG},
    kernel_for,
    room::{Room, StackSpace},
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
    #[cfg_attr(feature = "simd", inline(always))]
    #[cfg_attr(not(feature = "simd"), inline)]
    pub fn apply_to<T: Text + ?Sized, S: Sink<T> + ?Sized>(
        &self,
        input: &T,
        sink: &mut S,
    ) -> Result<(), Error> {
        #[cfg(feature = "simd")]
        if self.kernel.is_some() || !self.steps.is_empty() {
            let is_short = input.raw().len() < LONG;
            #[cfg(feature = "alloc")]
            if (is_short || self.kernel.is_some_and(|(_, table)| kernel_takes_any_length(table)))
                && let Some(spare) = sink.__spare()
                && spare.is_ample_for(input, self.header().bounds.growth)
            {
                return match spare.append(input, |room| self.run_kernels(room)) {
                    Some(()) => Ok(()),
                    None => self.by_engine(input, sink),
                };
            }
            if is_short {
                return self.by_stack(input, sink);
            }
        }
        self.by_engine(input, sink)
    }

    #[cfg(feature = "simd")]
    #[inline(always)]
    fn run_kernels(&self, room: &mut Room<'_>) -> Option<()> {
        match self.kernel {
            Some((kernel, table)) => kernel(table, room),
            None => chain::steps::run(self.steps, self.chain?.runners, room.input(), room),
        }
    }

    /// Not inlined, since the space would stay in the caller's frame.
    #[cfg(feature = "simd")]
    #[inline(never)]
    fn by_stack<T: Text + ?Sized, S: Sink<T> + ?Sized>(
        &self,
        input: &T,
        sink: &mut S,
    ) -> Result<(), Error> {
        let space: &mut StackSpace = &mut [MaybeUninit::uninit(); _];
        let room = &mut room_for(input, space);
        let output = self.run_kernels(room).and_then(|()| match room.text() {
            Some(text) => Some(T::from_text(text)),
            None => T::from_raw(room.output()),
        });
        let Some(output) = output else { return self.by_engine(input, sink) };
        // An engine never appends an empty piece.
        if output.raw().is_empty() {
            return Ok(());
        }
        #[cfg(feature = "alloc")]
        if let Some(spare) = sink.__spare() {
            spare.prepare_for(output);
        }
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
        let cursor = &mut Cursor { may_allocate: true, ..self.start_engine() };
        transact_on(input, sink, |out| self.whole.advance(cursor, Window::whole(input.raw()), out))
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
