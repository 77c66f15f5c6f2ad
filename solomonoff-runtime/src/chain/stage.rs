//! A table paired with the code that runs it.

use crate::Error;
use crate::engine::Cursor;
use crate::engine::kinds::{self, Engine};
use crate::engine::output::Output;
use crate::engine::window::Window;
use crate::format::{Header, Table, take_whole_section};

/// Stages in one plan. Each calls the next, so this bounds the stack.
pub const MOST_STAGES: usize = 64;

/// States of a sparse automaton that get the stack when the table is not a constant.
pub(crate) const INTERPRETED_STATES: usize = 64;

/// An [`Engine`] that starts from a table's bytes. One made for a constant table ignores them.
pub type Runner = fn(&[u8], &mut Cursor, Window<'_>, &mut dyn Output) -> Result<(), Error>;

/// The fastest engine for a table, with stack for `STATES` states. In a constant, this links no
/// other engine.
pub const fn engine_for<const STATES: usize>(table: &Table<'_>) -> Option<Engine> {
    #[cfg(feature = "simd")]
    if let Some(engine) = crate::accelerate::engine_for(table) {
        return Some(engine);
    }
    kinds::plain::<STATES>(table)
}

/// The [`Runner`] for a stage that is known only at run time. A broken table rejects all input.
pub fn interpret(
    table: &[u8],
    cursor: &mut Cursor,
    window: Window<'_>,
    out: &mut dyn Output,
) -> Result<(), Error> {
    const BROKEN: Error = Error::Rejected { at: 0 };
    let table = Table::parse(table).ok_or(BROKEN)?;
    engine_for::<INTERPRETED_STATES>(&table).ok_or(BROKEN)?(&table, cursor, window, out)
}

/// The table of one stage of a chain, or else an empty one.
pub const fn stage_table(chain: &[u8], index: usize) -> &[u8] {
    let (mut stages, mut passed) = (Stages::new(chain, &[]), 0);
    while let Some(table) = take_whole_section(&mut stages.tables) {
        if passed == index {
            return table;
        }
        passed += 1;
    }
    &[]
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Stage<'t> {
    pub table: &'t [u8],
    pub header: Header,
    pub runner: Runner,
}

impl Stage<'_> {
    #[inline]
    pub fn start(&self) -> Cursor {
        Cursor::start(self.header.start)
    }

    #[inline]
    pub fn advance(
        &self,
        cursor: &mut Cursor,
        window: Window<'_>,
        out: &mut dyn Output,
    ) -> Result<(), Error> {
        (self.runner)(self.table, cursor, window, out)
    }
}

/// The stages of a chain that are yet to come. Their tables are the subsections of its detail, and
/// its `start` is 1 if it rejects late.
#[derive(Clone, Copy)]
pub(crate) struct Stages<'t> {
    pub(super) tables: &'t [u8],
    runners: &'static [Runner],
    /// Whether a stage after the first may reject its input.
    pub rejects_late: bool,
}

impl<'t> Stages<'t> {
    #[inline]
    pub const fn new(chain: &'t [u8], runners: &'static [Runner]) -> Self {
        match Table::parse(chain) {
            Some(table) => {
                Stages { tables: table.detail, runners, rejects_late: table.header.start != 0 }
            }
            None => Stages { tables: &[], runners, rejects_late: false },
        }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.tables.is_empty()
    }

    /// The next stage. A chain with none rejects all input.
    #[inline]
    pub fn take_first(&mut self) -> Result<Stage<'t>, Error> {
        self.next().ok_or(Error::Rejected { at: 0 })
    }
}

impl<'t> Iterator for Stages<'t> {
    type Item = Stage<'t>;

    #[inline]
    fn next(&mut self) -> Option<Stage<'t>> {
        let table = take_whole_section(&mut self.tables)?;
        let (&runner, rest) = self.runners.split_first()?;
        if !rest.is_empty() {
            self.runners = rest;
        }
        Some(Stage { table, header: Header::read(table)?, runner })
    }
}
