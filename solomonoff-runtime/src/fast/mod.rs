//! Faster loops for the speed layout. Each uses a property of the automaton that the table's
//! [hints](crate::table::hints) record, and leaves the cursor as the plain engine would.

mod lanes;
mod map;
mod marks;
pub(crate) mod one_pass;
pub(crate) mod scanner;
mod simd;
mod stage;
pub(crate) mod two_pass;

use crate::Error;
use crate::output::Output;
use stage::{Stage, staged};

/// Inputs up to this length get the least setting up.
const SHORT_INPUT: usize = 64;
const MEDIUM_INPUT: usize = 256;
const LARGE_STAGE: usize = 16 << 10;

/// Runs `work` with a stage that suits an input of more than [`SHORT_INPUT`] bytes.
#[inline(always)]
fn staged_for(
    length: usize,
    out: &mut dyn Output,
    mut work: impl FnMut(&mut Stage<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    let work: &mut dyn FnMut(&mut Stage<'_>) -> Result<(), Error> = &mut work;
    if length <= MEDIUM_INPUT {
        staged::<2048>(out, work)
    } else {
        staged::<LARGE_STAGE>(out, work)
    }
}
