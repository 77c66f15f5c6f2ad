//! What a macro's expansion evaluates at compile time. A failure here is a compile error.

use super::machine::Machine;
use crate::chain::{Chain, Runner, Stage, Step, engine_for};
use crate::engine::assemble::Block;
use crate::engine::code::{Automaton, Code};
use crate::engine::kinds::{Engine, tag};
use crate::format::{Header, Table};

const BROKEN: &str = "this table is damaged, or was written by a later version of solomonoff; \
    regenerate it with `solomonoff export --to rust`";

/// Cuts a table into its sections.
pub const fn table(bytes: &'static [u8]) -> Table<'static> {
    Table::parse(bytes).expect(BROKEN)
}

/// The same for layout 1, whose engine and layout are named beside it.
pub const fn table_of_layout_1(bytes: &'static [u8], tag: u8, size_layout: bool) -> Table<'static> {
    Table::read(bytes, Header::read_layout_1(bytes, tag, size_layout)).expect(BROKEN)
}

/// The engine for a table, with stack for `STATES` states.
pub const fn engine<const STATES: usize>(table: &Table<'_>) -> Engine {
    assert!(
        cfg!(feature = "alloc") || table.header.tag != tag::CHEAPEST,
        "`cheapest` needs a heap: turn on the `alloc` feature of solomonoff"
    );
    engine_for::<STATES>(table).expect(BROKEN)
}

/// Whether a stage has to be given the grammar's Rust blocks.
pub const fn calls_blocks(table: &Table<'_>, blocks: &[Block]) -> bool {
    table.header.tag == tag::ASSEMBLE && !blocks.is_empty()
}

/// Pairs the `bytes` of a `table` with the code that runs it.
pub const fn machine(
    bytes: &'static [u8],
    table: &Table<'_>,
    runner: Runner,
    chain: Option<&'static Chain>,
) -> Machine<'static> {
    #[cfg(not(feature = "alloc"))]
    assert!(
        super::tapes::Tapes::of(table).guide.is_empty(),
        "input tapes whose order leaves a choice need the `alloc` feature"
    );
    Machine::new(Stage { table: bytes, header: table.header, runner }, chain)
}

/// A stage of a chain, for [`with_steps`].
pub const fn step(_table: &'static Table<'static>) -> Step {
    Step {
        #[cfg(feature = "simd")]
        table: _table,
        #[cfg(feature = "simd")]
        kernel: crate::accelerate::kernel_for(_table),
    }
}

/// Lets a chain take short texts a stage at a time. That may be given up and begun again, so it is
/// not for a grammar with `_blocks`, which may have effects.
pub const fn with_steps(
    machine: Machine<'static>,
    _steps: &'static [Step],
    _blocks: &[Block],
) -> Machine<'static> {
    #[cfg(feature = "simd")]
    if _blocks.is_empty() && _steps.len() <= crate::chain::steps::MOST_STEPS {
        return Machine { steps: _steps, ..machine };
    }
    machine
}

/// Has generated code take the place of the table's engine, which is then not linked. The short
/// cuts are faster still, so they stay.
pub const fn with_code<A: Automaton>(machine: Machine<'static>) -> Machine<'static> {
    if cfg!(feature = "simd") && !machine.header().size_layout {
        return machine;
    }
    let runner: Runner =
        |_, cursor, window, out| const { &Code::of::<A>() }.run(cursor, window, out);
    let code = Some(const { &Code::of::<A>() });
    Machine { whole: Stage { runner, ..machine.whole }, code, ..machine }
}
