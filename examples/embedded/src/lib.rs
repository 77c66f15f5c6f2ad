//! The firmware's work, which needs no particular board: a grammar on each engine, and checks.
#![no_std]

mod checks;
mod console;
mod receiver;
mod update;

pub use checks::CHECKS;

use solomonoff::{Transducer, transducer};

/// Generated code.
const SLIP: Transducer<[u8]> =
    transducer!(#![bytes] #![streaming] #![optimize(size)] include("grammars/slip.solo"));
/// The one-pass engine.
const UNITS: Transducer = transducer!(include("grammars/units.solo"));
/// The two-pass engine.
const THOUSANDS: Transducer = transducer!(include("grammars/thousands.solo"));
/// The sparse engine.
const MARKER: Transducer = transducer!(include("grammars/marker.solo"));
/// A grammar of realistic size, which is more than one object can be on a 16-bit target.
#[cfg(not(target_pointer_width = "16"))]
const NUMBERS: Transducer = transducer!(#![optimize(size)] include("../grammars/numbers.solo"));

const _: () = assert!(SLIP.table_bytes() < 128);
