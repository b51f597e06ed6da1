//! Opens an input: a file or standard input, with gzip and any text form unwrapped.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, IsTerminal, Read};
use std::path::Path;
use std::time::{Duration, Instant};

use binxml::convert::Format;
use binxml::io::ReadSource;
use flate2::bufread::MultiGzDecoder;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::armor::{self, Armor};
use crate::report::Failure;

const BUFFER: usize = 64 << 10;
const GZIP: [u8; 2] = [0x1F, 0x8B];

pub struct Input {
    /// For messages.
    pub name: String,
    pub source: ReadSource<Box<dyn BufRead>>,
}

impl Input {
    /// `None` and `-` are standard input. With `armor`, text that is not XML is binary data in that form.
    pub fn open(path: Option<&Path>, armor: Option<Armor>) -> Result<Self, Failure> {
        let path = path.filter(|path| *path != Path::new("-"));
        let name = path.map_or_else(|| "standard input".into(), |path| path.display().to_string());
        match open(path, armor) {
            Ok(reader) => Ok(Self { name, source: ReadSource(reader) }),
            Err(error) => Err(Failure::of(name, error)),
        }
    }

    pub fn read_all(&mut self) -> Result<Vec<u8>, Failure> {
        let mut bytes = Vec::new();
        self.source.0.read_to_end(&mut bytes).map_err(|error| Failure::of(&self.name, error))?;
        Ok(bytes)
    }

    /// The first `count` bytes or all there are, which are still to be read.
    pub fn peek(&mut self, count: usize) -> Result<Vec<u8>, Failure> {
        peek(&mut self.source.0, count).map_err(|error| Failure::of(&self.name, error))
    }

    /// Ends any display of progress, and returns the name.
    pub fn close(self) -> String {
        self.name
    }
}

/// A pack file that can be read out of order, and its name. Anything else is for [`Input::open`].
pub fn pack_file(path: &Path) -> Option<(BufReader<File>, String)> {
    let mut file = BufReader::with_capacity(
        BUFFER,
        File::open(Some(path).filter(|path| *path != Path::new("-") && path.is_file())?).ok()?,
    );
    (Format::detect(file.fill_buf().ok()?) == Some(Format::Pack)).then(|| (file, path.display().to_string()))
}

fn open(path: Option<&Path>, armor: Option<Armor>) -> io::Result<Box<dyn BufRead>> {
    let (raw, size): (Box<dyn Read>, _) = match path {
        Some(path) => {
            let file = File::open(path)?;
            let size = file.metadata().ok().filter(|metadata| metadata.is_file()).map(|metadata| metadata.len());
            (Box::new(file), size)
        }
        None => (Box::new(io::stdin()), None),
    };
    let is_watched = io::stderr().is_terminal() && (path.is_some() || !io::stdin().is_terminal());
    let mut reader = if is_watched {
        buffered(Progress { raw, size, read: 0, started: Instant::now(), bar: None })
    } else {
        buffered(raw)
    };
    reader = without_gzip(reader)?;
    if let Some(armor) = armor {
        let start = peek(&mut reader, BUFFER)?;
        if start
            .iter()
            .find(|&&byte| !armor::is_filler(byte))
            .is_none_or(|&byte| byte.is_ascii_graphic() && byte != b'<')
        {
            reader = without_gzip(buffered(armor::Reader::new(reader, armor)))?;
        }
    }
    Ok(reader)
}

fn buffered(reader: impl Read + 'static) -> Box<dyn BufRead> {
    Box::new(BufReader::with_capacity(BUFFER, reader))
}

fn without_gzip(mut reader: Box<dyn BufRead>) -> io::Result<Box<dyn BufRead>> {
    Ok(if peek(&mut reader, GZIP.len())? == GZIP { buffered(MultiGzDecoder::new(reader)) } else { reader })
}

fn peek(reader: &mut Box<dyn BufRead>, count: usize) -> io::Result<Vec<u8>> {
    if let Some(start) = reader.fill_buf()?.get(..count) {
        return Ok(start.to_vec());
    }
    let mut start = Vec::new();
    reader.take(count as u64).read_to_end(&mut start)?;
    let rest = std::mem::replace(reader, Box::new(io::empty()));
    *reader = Box::new(Cursor::new(start.clone()).chain(rest));
    Ok(start)
}

/// Shows how much has been read, once that has taken a while.
struct Progress {
    raw: Box<dyn Read>,
    size: Option<u64>,
    read: u64,
    started: Instant,
    bar: Option<ProgressBar>,
}

impl Read for Progress {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.raw.read(buffer)?;
        self.read += count as u64;
        if self.bar.is_none() && self.started.elapsed() > Duration::from_millis(500) {
            let (bar, template) = match self.size {
                Some(size) => (ProgressBar::new(size), "{wide_bar} {bytes} of {total_bytes}, {eta} left"),
                None => (ProgressBar::no_length(), "{bytes} read"),
            };
            let style = ProgressStyle::with_template(template).map_err(io::Error::other)?;
            self.bar = Some(bar.with_style(style).with_finish(ProgressFinish::AndClear));
        }
        self.bar.iter().for_each(|bar| bar.set_position(self.read));
        Ok(count)
    }
}
