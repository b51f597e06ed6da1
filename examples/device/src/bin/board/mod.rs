//! What a program without `std` must bring: a heap, a way in, and a way out.

#[cfg_attr(target_os = "none", path = "cortex_m.rs")]
#[cfg_attr(not(target_os = "none"), path = "hosted.rs")]
mod system;

#[global_allocator]
static ALLOCATOR: emballoc::Allocator<{ device::HEAP }> = emballoc::Allocator::new();

/// Returns the exit status.
fn run() -> i32 {
    match crate::exchange() {
        Ok(device::Receipt { size, sum }) => {
            system::print(format_args!("wrote {size} bytes, and read numbers that sum to {sum}\n"));
            0
        }
        Err(error) => {
            system::print(format_args!("{error}\n"));
            1
        }
    }
}

#[panic_handler]
fn panic(info: &core::panic::PanicInfo<'_>) -> ! {
    system::print(format_args!("{}\n", info.message()));
    system::exit(2)
}
