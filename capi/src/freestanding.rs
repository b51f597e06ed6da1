//! What `std` would bring, from the C library.

use core::alloc::{GlobalAlloc, Layout};
use core::ffi::c_void;

unsafe extern "C" {
    safe fn abort() -> !;
    safe fn malloc(size: usize) -> *mut c_void;
    fn free(block: *mut c_void);
}

struct Malloc;

#[global_allocator]
static ALLOCATOR: Malloc = Malloc;

/// What any `malloc` gives. A block that needs more is found inside a larger one, with that one's address before it.
const USUAL_ALIGNMENT: usize = 8;

// SAFETY: a block is of the size and alignment asked for, and is freed by the address that `malloc` gave.
unsafe impl GlobalAlloc for Malloc {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let extra = if layout.align() > USUAL_ALIGNMENT { layout.align() + size_of::<usize>() } else { 0 };
        let outer = malloc(layout.size().saturating_add(extra)).cast::<u8>();
        if extra == 0 || outer.is_null() {
            return outer;
        }
        let inner = outer.map_addr(|address| (address + size_of::<usize>()).next_multiple_of(layout.align()));
        // SAFETY: there is room for a pointer between the two, and it is aligned.
        unsafe { inner.cast::<*mut u8>().sub(1).write(outer) };
        inner
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: `alloc` made the block for this layout.
        unsafe {
            free(if layout.align() > USUAL_ALIGNMENT {
                block.cast::<*mut c_void>().sub(1).read()
            } else {
                block.cast()
            });
        }
    }
}

/// Nothing can unwind here, so it cannot be turned into a status.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    abort()
}

/// On a system that can unwind, the precompiled `alloc` names this. Nothing calls it.
#[cfg(not(target_os = "none"))]
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}
