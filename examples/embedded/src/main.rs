//! Runs the checks on a Cortex-M3, and reports through semihosting. There is no allocator.
#![no_std]
#![no_main]

use cortex_m_semihosting::debug::{self, ExitStatus};
use cortex_m_semihosting::hprintln;

#[cortex_m_rt::entry]
fn main() -> ! {
    for (name, check) in solomonoff_firmware::CHECKS {
        check();
        hprintln!("ok: {}", name);
    }
    exit(debug::EXIT_SUCCESS)
}

#[panic_handler]
fn panic(info: &core::panic::PanicInfo) -> ! {
    hprintln!("{}", info);
    exit(debug::EXIT_FAILURE)
}

fn exit(status: ExitStatus) -> ! {
    debug::exit(status);
    loop {
        cortex_m::asm::wfi();
    }
}
