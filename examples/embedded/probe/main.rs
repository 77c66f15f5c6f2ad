//! The smallest program that makes one call, for `check.py` to weigh and `measure.py` to trace.
//!
//! `--cfg` picks the `grammar`, its `layout` and the `call`. With no `call` it is the baseline
//! that the others are compared with. It prints the table's size, the input's and the output.
#![no_std]
#![no_main]

#[cfg(call = "by_hand")]
mod by_hand;
mod call;
#[allow(dead_code, reason = "each probe uses a part")]
mod subject;

use core::hint::black_box;
use cortex_m_semihosting::{debug, hio};

#[cortex_m_rt::entry]
fn main() -> ! {
    // Static, so that the baseline does not link a `memset` that a call could then use for free.
    static mut BUFFER: [u8; 32768] = [0; 32768];

    let output = call::run(black_box(subject::INPUT), black_box(BUFFER));
    debug::exit(black_box(output).ok_or(()).and_then(report));
    halt()
}

fn report(output: &[u8]) -> Result<(), ()> {
    let mut stdout = hio::hstdout()?;
    let table_bytes = const { subject::GRAMMAR.table_bytes() };
    for number in [table_bytes, subject::INPUT.len()] {
        stdout.write_all(&black_box(number as u32).to_le_bytes())?;
    }
    stdout.write_all(output)
}

/// Never inlined, so that any path to a panic leaves this symbol in the program.
#[panic_handler]
#[inline(never)]
fn panic(info: &core::panic::PanicInfo) -> ! {
    black_box(info);
    debug::exit(debug::EXIT_FAILURE);
    halt()
}

fn halt() -> ! {
    loop {
        cortex_m::asm::wfi();
    }
}
