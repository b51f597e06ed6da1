//! What goes to standard error, and the exit status.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use binxml::convert::AnyDecoder;
use binxml::dict::Dictionary;
use binxml::{Decoder, NoticeKind, Notices};

/// Why a command stops.
pub enum Failure {
    /// Bad input, or failed I/O.
    Input(String),
    Usage(String),
    /// Bad input that has been reported.
    Reported,
    /// Whoever reads the output has all they want.
    ClosedPipe,
}

impl Failure {
    /// An error about the file `name`.
    pub fn of(name: impl Display, error: impl Into<binxml::Error>) -> Self {
        let error = error.into();
        match error.io_error().map(io::Error::kind) {
            Some(io::ErrorKind::BrokenPipe) => Self::ClosedPipe,
            _ => Self::Input(format!("{name}: {error}")),
        }
    }

    pub fn report(self) -> ExitCode {
        if let Self::Input(message) | Self::Usage(message) = &self {
            say(format_args!("error: {message}"));
        }
        match self {
            Self::Input(_) | Self::Reported => ExitCode::FAILURE,
            Self::Usage(_) => ExitCode::from(2),
            Self::ClosedPipe => ExitCode::SUCCESS,
        }
    }
}

/// Other I/O errors are given a file's name where they arise.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::of("standard output", error)
    }
}

/// Writes a line to standard error, if that is still open.
pub fn say(message: impl Display) {
    let _ = io::stderr().write_all(format!("binxml: {message}\n").as_bytes());
}

/// Says in one line what there is to tell about the input `name`.
pub fn warn(name: &str, notices: &Notices, decoder: &AnyDecoder) {
    if !notices.is_empty() {
        say(format_args!("warning: {name}: {notices}{}", dictionary_advice(decoder)));
    }
}

/// For WBXML that names no known language, which flag is needed. Otherwise nothing.
pub fn dictionary_advice(decoder: &AnyDecoder) -> String {
    const MOST_NAMED: usize = 4;
    let lacks_dictionary = |decoder: &&binxml::wbxml::Decoder| {
        *decoder.dictionary() == Dictionary::NONE && decoder.notices().count(NoticeKind::UnknownToken) > 0
    };
    let Some(decoder) = decoder.wbxml().filter(lacks_dictionary) else { return String::new() };
    let fitting = decoder.fitting_languages();
    let names: Vec<_> = fitting.iter().take(MOST_NAMED).map(Dictionary::name).collect();
    let advice = match &names[..] {
        [] => "no built-in one fits its tokens: give --dict FILE".into(),
        [only] => format!("its tokens fit {only}: give --dict {only}"),
        [best, others @ ..] => format!("its tokens fit {best} (and {}): give --dict {best}", others.join(", ")),
    };
    format!("; the document names no known language, and {advice}")
}
