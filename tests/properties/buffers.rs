//! The calls that write into the caller's memory agree with `apply`, and respect its bounds.

use crate::harness::{Tally, Verdict, any_case, ensure, for_all, source};
use crate::machine::Machine;
use crate::reference::expr::Case;
use crate::reference::inputs;
use crate::reference::random::Random;
use solomonoff::Error;

#[test]
fn buffers_and_sinks_agree_with_apply() {
    for_all(800, any_case, on_short_inputs).expect_at_least(&[
        ("too small", 10_000),
        ("sink restored", 10_000),
        ("heapless sink full", 1000),
    ]);
}

fn on_short_inputs(case: &Case, random: &mut Random, tally: &mut Tally) -> Verdict {
    let inputs = inputs::for_case(case, random);
    for machine in Machine::all(&source(case), case.symbols).unwrap_or_default() {
        for input in &inputs {
            let bytes = case.symbols.encode(input);
            agree(&machine, &bytes, &machine.apply(&bytes), random, tally)
                .map_err(|message| format!("{input:?}, {machine}: {message}"))?;
        }
    }
    Ok(())
}

pub fn agree(
    machine: &Machine,
    input: &[u8],
    expected: &Result<Vec<u8>, Error>,
    random: &mut Random,
    tally: &mut Tally,
) -> Verdict {
    const EARLIER: &str = "é, ";
    let (result, held) = machine.apply_to(input, EARLIER);
    let appended = [EARLIER.as_bytes(), expected.as_deref().unwrap_or_default()].concat();
    ensure!(result.err() == expected.clone().err(), "`apply_to` gives {result:?}");
    ensure!(held == appended, "`apply_to` leaves \"{}\"", held.escape_ascii());

    let (result, held) = machine.apply_to_heapless::<12>(input, EARLIER);
    if expected.is_ok() && appended.len() > 12 {
        ensure!(result == Err(Error::OutputFull), "a full sink gives {result:?}");
        tally.count("heapless sink full");
    } else {
        // A rejected input may fill the sink before the engine reaches the fault.
        let filled_first = expected.is_err() && result == Err(Error::OutputFull);
        ensure!(filled_first || result.err() == expected.clone().err(), "heapless: {result:?}");
    }
    let wanted = if result.is_ok() { &appended } else { EARLIER.as_bytes() };
    ensure!(held == wanted, "a heapless sink holds \"{}\"", held.escape_ascii());

    // The bounds of a cascade's templates multiply, to more than can be allocated.
    let bound = machine.max_output_len(input.len()).min(1 << 26);
    let result = machine.apply_into(input, bound);
    ensure!(result == *expected, "`apply_into` with `max_output_len`, {bound}, gives {result:?}");
    let Ok(output) = expected else {
        tally.count("sink restored");
        return Ok(());
    };
    let result = machine.apply_into(input, output.len());
    ensure!(result == *expected, "`apply_into` with just enough room gives {result:?}");
    if !output.is_empty() {
        for room in [output.len() - 1, random.below(output.len())] {
            let result = machine.apply_into(input, room);
            ensure!(result == Err(Error::OutputFull), "`apply_into` with {room} bytes: {result:?}");
            tally.count("too small");
        }
    }
    Ok(())
}
