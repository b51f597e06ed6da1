//! A Cortex-M, with a debugger or QEMU for its console.

pub use semihosting::process::exit;

pub fn print(text: core::fmt::Arguments<'_>) {
    semihosting::print!("{text}");
}

#[cortex_m_rt::entry]
fn main() -> ! {
    exit(super::run())
}
