//! Runs the stages of a plan in turn.
//!
//! A stage writes into a [`relay`], which hands each piece to the next stage as a stream would, so
//! no intermediate text is ever whole. Only what a stage holds back needs [`memory`].

mod gather;
mod holder;
mod memory;
#[cfg(all(feature = "alloc", feature = "simd"))]
mod pool;
mod relay;
mod stage;
#[cfg(feature = "simd")]
pub(crate) mod steps;
mod whole;

pub(crate) use holder::{Holder, Space};
pub(crate) use memory::Memory;
#[cfg(feature = "std")]
pub(crate) use memory::Saved;
pub use memory::{BYTES_PER_STAGE, stack_bytes};
pub(crate) use stage::{INTERPRETED_STATES, Stage, Stages};
pub use stage::{MOST_STAGES, Runner, engine_for, interpret, stage_table};
#[cfg(feature = "simd")]
pub use steps::Step;
pub use whole::run as run_whole;

/// A stage of a constant chain, which only the short cuts have a use for.
#[cfg(not(feature = "simd"))]
#[derive(Clone, Copy, Debug)]
pub struct Step;

use crate::Error;
use crate::engine::Cursor;
use crate::engine::output::Output;
use crate::engine::window::Window;

/// What a plan of several stages needs beyond its table. The calls are pointers, so that a program
/// without such a plan links none of this module.
#[derive(Debug)]
pub struct Chain {
    pub(crate) runners: &'static [Runner],
    /// Splits a stream's buffer: the first stage's cursor and share, and the others' memory.
    pub(crate) open: for<'m> fn(Plan<'_>, &'m mut [u8]) -> Result<Opened<'m>, Error>,
    pub(crate) resume: Resume,
    pub(crate) in_buffer: InBuffer,
}

type Opened<'m> = (Cursor, &'m mut [u8], Memory<'m>);
type InBuffer = fn(Plan<'_>, &[u8], &mut [u8]) -> Result<usize, Error>;
type Resume =
    fn(Plan<'_>, &mut Cursor, Window<'_>, &mut Memory<'_>, &mut dyn Output) -> Result<(), Error>;

/// A chain's table and its runners.
#[derive(Clone, Copy)]
pub(crate) struct Plan<'t>(&'t [u8], &'static [Runner]);

impl<'t> Plan<'t> {
    pub fn stages(self) -> Stages<'t> {
        Stages::new(self.0, self.1)
    }
}

impl Chain {
    /// `runners` has one for each stage, or ends with one that can run all the rest.
    pub const fn new(runners: &'static [Runner]) -> Chain {
        Chain {
            runners,
            open: |plan, buffer| memory::open(plan.stages(), buffer),
            resume: |plan, cursor, window, memory, out| {
                relay::resume(plan.stages(), cursor, window, memory, out)
            },
            in_buffer: |plan, input, buffer| whole::in_buffer(plan.stages(), input, buffer),
        }
    }

    #[inline]
    pub(crate) fn plan<'t>(&self, table: &'t [u8]) -> Plan<'t> {
        Plan(table, self.runners)
    }
}
