//! Any system with a C library, to try the example without a board.

use core::ffi::c_int;
use core::fmt::{self, Write};

#[link(name = "c")]
unsafe extern "C" {
    pub safe fn exit(status: c_int) -> !;
    safe fn putchar(byte: c_int) -> c_int;
}

struct Console;

impl Write for Console {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.bytes().for_each(|byte| _ = putchar(byte.into()));
        Ok(())
    }
}

pub fn print(text: fmt::Arguments<'_>) {
    let _ = Console.write_fmt(text);
}

#[unsafe(no_mangle)]
extern "C" fn main() -> c_int {
    super::run()
}

// The host's `alloc` comes compiled for unwinding, and names these two. With `panic = "abort"` nothing calls them.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}

#[unsafe(no_mangle)]
extern "C" fn _Unwind_Resume() -> ! {
    exit(2)
}
