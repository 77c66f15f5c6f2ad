//! Runs a constant chain on a short text: each stage once, on the whole of its input, by its kernel
//! where that can. No table is parsed, and no stage stops or resumes.

use super::stage::Runner;
use crate::Error;
use crate::accelerate::kernel::{Kernel, Room, Written};
use crate::engine::Cursor;
use crate::engine::output::Output;
use crate::engine::window::Window;
use crate::format::Table;
use crate::trace::Taken;
use core::mem::MaybeUninit;

/// Each stage keeps a room on the stack while the later ones run.
pub(crate) const MOST_STEPS: usize = 4;

/// A stage of a constant chain.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub(crate) table: &'static Table<'static>,
    pub(crate) kernel: Option<Kernel>,
}

/// `None`, with nothing written, if a stage before the last rejects its input or outgrows its room.
/// The place of a rejection by the last is in that stage's input.
pub(crate) fn run(
    steps: &[Step],
    runners: &[Runner],
    input: &[u8],
    out: &mut dyn Output,
) -> Option<Result<(), Error>> {
    Taken::Step.note();
    let ((step, later), (runner, runners)) = (steps.split_first()?, runners.split_first()?);
    let go_on = |text: &[u8], out: &mut dyn Output| match later {
        [] => Some(out.write_prefix(text, text.len())),
        _ => run(later, runners, text, out),
    };
    let room: &mut Room = &mut [MaybeUninit::uninit(); _];
    if let Some(text) = step.kernel.and_then(|kernel| kernel(step.table, input, room)) {
        return go_on(text, out);
    }
    let start = Cursor::start(step.table.header.start);
    let (cursor, window) =
        (&mut Cursor { may_allocate: true, is_declined: true, ..start }, Window::whole(input));
    if later.is_empty() {
        return Some(runner(&[], cursor, window, out));
    }
    let mut written = Written::new(room);
    runner(&[], cursor, window, &mut written).ok()?;
    go_on(written.finish()?, out)
}
