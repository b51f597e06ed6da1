use crate::error::{Result, error};

/// Bytes for a decoder. `&[u8]` is one; so are [`Feed`] and, with `std`, `ReadSource`.
pub trait Source {
    /// The next bytes, none at the end of the input.
    ///
    /// # Errors
    /// [`NeedInput`](crate::ErrorKind::NeedInput) if there are none yet; any other error ends the document.
    fn fill(&mut self) -> Result<&[u8]>;

    /// Drops the first `count` of the bytes that [`fill`](Self::fill) gave.
    fn consume(&mut self, count: usize);
}

impl Source for &[u8] {
    fn fill(&mut self) -> Result<&[u8]> {
        Ok(self)
    }

    fn consume(&mut self, count: usize) {
        *self = self.get(count..).unwrap_or_default();
    }
}

/// One piece of an input that has more to come.
///
/// Call the decoder until it answers [`NeedInput`](crate::ErrorKind::NeedInput): it has then taken the whole
/// piece. Give the last piece, which may be empty, as a plain `&[u8]`.
///
/// ```
/// use binxml::{Decoder, ErrorKind, io::Feed, xml};
///
/// let mut reader = xml::Decoder::default();
/// let mut events = 0;
/// for piece in ["<greeting>hel", "lo</gree", "ting>"] {
///     let mut feed = Feed::new(piece.as_bytes());
///     loop {
///         match reader.next_event(&mut feed) {
///             Ok(_) => events += 1,
///             Err(error) if error.kind() == ErrorKind::NeedInput => break,
///             Err(error) => return Err(error),
///         }
///     }
/// }
/// assert!(reader.next_event(&mut &b""[..])?.is_none());
/// assert_eq!(events, 3);
/// # Ok::<(), binxml::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Feed<'a>(&'a [u8]);

impl<'a> Feed<'a> {
    /// Offers `piece` to a decoder.
    pub const fn new(piece: &'a [u8]) -> Self {
        Self(piece)
    }
}

impl Source for Feed<'_> {
    fn fill(&mut self) -> Result<&[u8]> {
        if self.0.is_empty() { Err(error!(NeedInput, "")) } else { Ok(self.0) }
    }

    fn consume(&mut self, count: usize) {
        self.0.consume(count);
    }
}

/// A [`Source`] over any [`std::io::BufRead`]. `WouldBlock` becomes [`NeedInput`](crate::ErrorKind::NeedInput).
#[cfg(feature = "std")]
#[derive(Debug)]
pub struct ReadSource<R>(pub R);

#[cfg(feature = "std")]
impl<R: std::io::BufRead> Source for ReadSource<R> {
    fn fill(&mut self) -> Result<&[u8]> {
        loop {
            match self.0.fill_buf() {
                Ok([]) => return Ok(&[]),
                // Asked again only for the borrow checker: the bytes are buffered now.
                Ok(_) => return Ok(self.0.fill_buf()?),
                Err(error) if error.kind() == std::io::ErrorKind::Interrupted => {}
                Err(error) if error.kind() == std::io::ErrorKind::WouldBlock => return Err(error!(NeedInput, "")),
                Err(error) => return Err(error.into()),
            }
        }
    }

    fn consume(&mut self, count: usize) {
        self.0.consume(count);
    }
}
