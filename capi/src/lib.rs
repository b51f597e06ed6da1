//! The functions of `include/binxml.h`, which says what they do and what they ask of their arguments.

#![no_std]
#![allow(clippy::missing_safety_doc, reason = "the header has the contract")]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(not(feature = "std"))]
mod freestanding;
mod handle;
mod memory;
mod options;
mod status;

use alloc::boxed::Box;
use core::ffi::c_char;
use core::ptr;

use crate::handle::Handle;
use crate::memory::{CallerBuffer, bytes, text};
use crate::status::{Failure, Outcome, Status};

/// Runs `work` on the handle, if there is one.
unsafe fn call(handle: *mut Handle, work: impl FnOnce(&mut Handle) -> Outcome<()>) -> Status {
    // SAFETY: a handle is from `binxml_new`, and one thread at a time uses it.
    unsafe { handle.as_mut() }.map_or(Status::BadArgument, |handle| handle.guard(work))
}

/// Stores an answer for the caller, whose variable need not be initialised.
unsafe fn answer<T>(place: *mut T, value: T) -> Outcome<()> {
    if place.is_null() {
        return Err(Failure::argument("a place for a result is NULL"));
    }
    // SAFETY: the caller has given it for this.
    unsafe { place.write(value) };
    Ok(())
}

#[unsafe(no_mangle)]
pub extern "C" fn binxml_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

#[unsafe(no_mangle)]
pub extern "C" fn binxml_new() -> Box<Handle> {
    Box::default()
}

#[unsafe(no_mangle)]
pub extern "C" fn binxml_clone(handle: Option<&Handle>) -> Option<Box<Handle>> {
    handle.map(|handle| Box::new(handle.with_same_options()))
}

#[unsafe(no_mangle)]
pub extern "C" fn binxml_free(handle: Option<Box<Handle>>) {
    drop(handle);
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn binxml_convert(
    handle: *mut Handle,
    from: i32,
    to: i32,
    input: *const u8,
    input_size: usize,
    output: *mut u8,
    capacity: usize,
    size: *mut usize,
) -> Status {
    // SAFETY: each pointer is NULL or as the header asks.
    unsafe {
        call(handle, |handle| {
            answer(size, 0)?;
            let input = bytes(input, input_size)?;
            let mut buffer = CallerBuffer::new(output, capacity, input)?;
            handle.convert(from, to, input, &mut buffer)?;
            answer(size, buffer.needed())?;
            buffer.check_fit()
        })
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn binxml_convert_view(
    handle: *mut Handle,
    from: i32,
    to: i32,
    input: *const u8,
    input_size: usize,
    output: *mut *const u8,
    size: *mut usize,
) -> Status {
    // SAFETY: each pointer is NULL or as the header asks.
    unsafe {
        call(handle, |handle| {
            answer(size, 0).and(answer(output, ptr::null()))?;
            let view = handle.convert_and_keep(from, to, bytes(input, input_size)?)?;
            answer(size, view.len()).and(answer(output, view.as_ptr()))
        })
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn binxml_load_dictionary(handle: *mut Handle, toml: *const u8, size: usize) -> Status {
    // SAFETY: each pointer is NULL or as the header asks.
    unsafe { call(handle, |handle| options::load_dictionary(handle.options_to_change(), bytes(toml, size)?)) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn binxml_load_schema(handle: *mut Handle, schema: *const u8, size: usize) -> Status {
    // SAFETY: each pointer is NULL or as the header asks.
    unsafe { call(handle, |handle| options::load_schema(handle.options_to_change(), bytes(schema, size)?)) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn binxml_set_limit(handle: *mut Handle, limit: i32, value: u64) -> Status {
    // SAFETY: the pointer is NULL or as the header asks.
    unsafe { call(handle, |handle| options::set_limit(handle.options_to_change(), limit, value)) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn binxml_set_option(handle: *mut Handle, name: *const c_char, value: *const c_char) -> Status {
    // SAFETY: each pointer is NULL or as the header asks.
    unsafe { call(handle, |handle| options::set(handle.options_to_change(), text(name)?, text(value)?)) }
}

#[unsafe(no_mangle)]
pub extern "C" fn binxml_error_text(handle: Option<&Handle>) -> *const c_char {
    handle.map_or(c"the handle is NULL", Handle::error_text).as_ptr()
}

#[unsafe(no_mangle)]
pub extern "C" fn binxml_error_offset(handle: Option<&Handle>) -> i64 {
    handle.and_then(Handle::error_offset).map_or(-1, |offset| offset as i64)
}

#[unsafe(no_mangle)]
pub extern "C" fn binxml_warning_text(handle: Option<&Handle>) -> *const c_char {
    handle.map_or(c"", Handle::warning_text).as_ptr()
}
