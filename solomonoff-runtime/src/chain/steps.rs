//! Runs a constant chain on a short text: each stage once, on the whole of its input, by its kernel
//! where that can. No table is parsed, and no stage stops or resumes.

use super::stage::Runner;
use crate::accelerate::kernel::Kernel;
use crate::accelerate::room::{Room, StackSpace};
use crate::engine::Cursor;
use crate::engine::window::Window;
use crate::format::Table;
use crate::trace::Taken;
use core::mem::MaybeUninit;

/// Each stage keeps its space on the stack while the later ones run.
pub(crate) const MOST_STEPS: usize = 4;

/// A stage of a constant chain.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub(crate) table: &'static Table<'static>,
    pub(crate) kernel: Option<Kernel>,
}

/// Leaves in `last` what the stages make of `text`. Like a kernel it declines, if one of them rejects
/// its input or outgrows its space.
pub(crate) fn run(
    steps: &[Step],
    runners: &[Runner],
    text: &[u8],
    last: &mut Room<'_>,
) -> Option<()> {
    Taken::Step.note();
    let ((step, later), (&runner, runners)) = (steps.split_first()?, runners.split_first()?);
    if later.is_empty() {
        return last.pass_on(text, |room| step.run(runner, room));
    }
    let space: &mut StackSpace = &mut [MaybeUninit::uninit(); _];
    let room = &mut Room::of_bytes(text, space);
    step.run(runner, room)?;
    run(later, runners, room.output(), last)
}

impl Step {
    #[inline(always)]
    fn run(&self, runner: Runner, room: &mut Room<'_>) -> Option<()> {
        self.kernel.and_then(|kernel| kernel(self.table, room)).or_else(|| {
            let (start, window) =
                (Cursor::start(self.table.header.start), Window::whole(room.input()));
            let cursor = &mut Cursor { may_allocate: true, is_declined: true, ..start };
            room.write_all(|written| runner(&[], cursor, window, written).ok())
        })
    }
}
