//! What a C program keeps between calls.

use alloc::ffi::CString;
use alloc::vec::Vec;
use core::ffi::CStr;

use codecs::convert::{Converter, Format, Options};
use codecs::io::Sink;

use crate::status::{Failure, Outcome, Status, c_string};

/// `binxml` in the header.
#[derive(Default)]
pub struct Handle {
    options: Options,
    /// One for each pair of formats that has been used.
    converters: Vec<((i32, i32), Converter)>,
    /// The last view may be the next input, so the two take turns.
    views: [Vec<u8>; 2],
    failure: Option<Failure>,
    warning: Option<CString>,
}

// The header lets a handle move between threads, and clones share their options.
const _: () = {
    const fn is_shared_safely<H: Send, O: Sync>() {}
    is_shared_safely::<Handle, Options>();
};

fn format(number: i32) -> Outcome<Format> {
    Ok(match number {
        1 => Format::Xml,
        2 => Format::Wbxml,
        3 => Format::FastInfoset,
        4 => Format::Exi,
        5 => Format::Pack,
        _ => return Err(Failure::argument(format_args!("{number} is not a format that can stand here"))),
    })
}

impl Handle {
    pub fn with_same_options(&self) -> Self {
        Self { options: self.options.clone(), ..Self::default() }
    }

    pub fn options_to_change(&mut self) -> &mut Options {
        self.converters.clear();
        &mut self.options
    }

    /// Keeps the error of `work` for the caller to ask about, and stops a panic.
    pub fn guard(&mut self, work: impl FnOnce(&mut Self) -> Outcome<()>) -> Status {
        self.warning = None;
        #[cfg(feature = "std")]
        let outcome = std::panic::catch_unwind(core::panic::AssertUnwindSafe(|| work(self))).unwrap_or_else(|_| {
            self.converters.clear();
            Err(Failure::new(Status::Internal, "binxml has met a fault of its own: please report it"))
        });
        #[cfg(not(feature = "std"))]
        let outcome = work(self);
        self.failure = outcome.err();
        self.failure.as_ref().map_or(Status::Ok, |failure| failure.status)
    }

    pub fn convert(&mut self, from: i32, to: i32, mut input: &[u8], sink: &mut dyn Sink) -> Outcome<()> {
        let place = self.converters.iter().position(|known| known.0 == (from, to)).unwrap_or(self.converters.len());
        if place == self.converters.len() {
            let mut options = self.options.clone();
            options.from = (from != 0).then(|| format(from)).transpose()?;
            self.converters.push(((from, to), Converter::new(format(to)?, options)));
        }
        let converter = &mut self.converters[place].1;
        converter.convert(&mut input, sink)?;
        self.warning = (!converter.notices().is_empty()).then(|| c_string(converter.notices()));
        Ok(())
    }

    pub fn convert_and_keep(&mut self, from: i32, to: i32, input: &[u8]) -> Outcome<&[u8]> {
        let mut output = core::mem::take(&mut self.views[1]);
        output.clear();
        self.convert(from, to, input, &mut output)?;
        self.views[1] = core::mem::replace(&mut self.views[0], output);
        Ok(&self.views[0])
    }

    pub fn error_text(&self) -> &CStr {
        self.failure.as_ref().map_or(c"", |failure| &failure.text)
    }

    pub fn error_offset(&self) -> Option<u64> {
        self.failure.as_ref()?.offset
    }

    pub fn warning_text(&self) -> &CStr {
        self.warning.as_deref().unwrap_or_default()
    }
}

#[cfg(all(test, feature = "std"))]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_status_and_the_handle_goes_on() {
        let mut handle = Handle::default();
        assert_eq!(handle.guard(|_| panic!("on purpose")), Status::Internal);
        assert!(!handle.error_text().is_empty());
        assert_eq!(handle.guard(|handle| handle.convert_and_keep(0, 1, b"<a/>").map(drop)), Status::Ok);
    }
}
