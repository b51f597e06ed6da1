use alloc::boxed::Box;

use core::fmt;
use core::hash::{Hash, Hasher};

use super::chars::{self, XML_NAMESPACE};
use super::scope::check_binding;
use crate::error::{Error, ErrorKind, Quoted, Result, error};

/// The name of an element or attribute: namespace, prefix and local name.
///
/// A `Name` is always legal, so nothing checks it twice. It also has an identity that encoders remember what they
/// looked up by: make a name once, and use it for every element that has it.
///
/// ```
/// let name = binxml::Name::new("http://schemas.xmlsoap.org/soap/envelope/", "soap:Body")?;
/// assert_eq!((name.prefix(), name.local()), ("soap", "Body"));
/// assert!(binxml::Name::new("", "two words").is_err());
/// # Ok::<(), binxml::Error>(())
/// ```
#[derive(Clone)]
pub struct Name {
    /// The start of the qualified name, then zeros: a fixed size is compared and copied without a loop.
    head: [u8; Self::HEAD],
    qualified: Box<str>,
    namespace: Box<str>,
    local_start: u32,
    local_hash: u32,
    /// The same only in clones, unless it is [`Name::NO_ID`]. It is never zero.
    id: usize,
}

impl Name {
    /// Where there are no atomics to count with, or the numbers have run out.
    pub(crate) const NO_ID: usize = usize::MAX;
    pub(crate) const HEAD: usize = crate::io::padded::HEAD;

    /// The name that XML spells `qualified`, which is `local` or `prefix:local`. `""` is no namespace.
    ///
    /// # Errors
    /// [`InvalidEvent`](ErrorKind::InvalidEvent) if XML does not allow the name, or that prefix for that namespace.
    pub fn new(namespace: &str, qualified: &str) -> Result<Self> {
        Self::checked(namespace, qualified, ErrorKind::InvalidEvent)
    }

    pub(crate) fn checked(namespace: &str, qualified: &str, fault: ErrorKind) -> Result<Self> {
        if qualified.len() > u32::MAX as usize || !chars::is_qname(qualified) {
            return Err(Error::new(fault, format_args!("{} is not a legal XML name", Quoted(qualified))));
        }
        let (prefix, local) = qualified.split_once(':').unwrap_or(("", qualified));
        check_binding(prefix, namespace, fault)?;
        let mut head = [0; Self::HEAD];
        head.iter_mut().zip(qualified.bytes()).for_each(|(slot, byte)| *slot = byte);
        Ok(Self {
            head,
            qualified: qualified.into(),
            namespace: namespace.into(),
            local_start: (qualified.len() - local.len()) as u32,
            local_hash: Self::hash_local(local),
            id: fresh_id(),
        })
    }

    pub(crate) const fn hash_local(local: &str) -> u32 {
        let (mut hash, mut rest) = (0x811C_9DC5_u32, local.as_bytes());
        while let [byte, tail @ ..] = rest {
            (hash, rest) = ((hash ^ *byte as u32).wrapping_mul(0x9E37_79B1), tail);
        }
        hash
    }

    /// The namespace name, or `""`.
    #[inline]
    pub fn namespace(&self) -> &str {
        &self.namespace
    }

    /// The prefix, or `""`.
    #[inline]
    pub fn prefix(&self) -> &str {
        &self.qualified[..self.local_start.saturating_sub(1) as usize]
    }

    /// The name without its prefix.
    #[inline]
    pub fn local(&self) -> &str {
        &self.qualified[self.local_start as usize..]
    }

    /// The name as XML spells it: `local` or `prefix:local`.
    #[inline]
    pub fn qualified(&self) -> &str {
        &self.qualified
    }

    /// Whether this is `local` in `namespace`, whatever the prefix.
    #[inline]
    pub fn is(&self, namespace: &str, local: &str) -> bool {
        self.local() == local && self.namespace() == namespace
    }

    #[inline]
    pub(crate) fn has_prefix(&self) -> bool {
        self.local_start != 0
    }

    /// Bytes in the qualified name.
    #[inline]
    pub(crate) fn length(&self) -> usize {
        self.qualified.len()
    }

    #[inline]
    pub(crate) fn head(&self) -> &[u8; Self::HEAD] {
        &self.head
    }

    #[inline]
    pub(crate) fn local_hash(&self) -> u32 {
        self.local_hash
    }

    /// The hash of the local name, and whether there is a prefix.
    #[cfg_attr(fast, inline(always))]
    pub(crate) fn summary(&self) -> (u32, bool) {
        (self.local_hash, self.has_prefix())
    }

    #[inline]
    pub(crate) fn id(&self) -> usize {
        self.id
    }

    /// Refuses a name that only an element can have (Namespaces in XML, sections 3 and 6.2).
    pub(crate) fn check_for_attribute(&self) -> Result<()> {
        if self.qualified() == "xmlns" {
            Err(error!(InvalidEvent, "`xmlns` is a namespace declaration, not an attribute"))
        } else if !self.has_prefix() && !self.namespace().is_empty() {
            Err(error!(InvalidEvent, "the attribute {} is in a namespace, so it needs a prefix", Quoted(self.local())))
        } else {
            Ok(())
        }
    }

    #[inline]
    pub(crate) fn is_xml_space(&self) -> bool {
        self.local_start == 4 && self.is(XML_NAMESPACE, "space")
    }
}

/// Counts up, so that the names of one document fall into different slots of a small array.
#[cfg(target_has_atomic = "ptr")]
fn fresh_id() -> usize {
    use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

    static NEXT: AtomicUsize = AtomicUsize::new(1);
    NEXT.fetch_update(Relaxed, Relaxed, |id| id.checked_add(1)).unwrap_or(Name::NO_ID)
}

#[cfg(not(target_has_atomic = "ptr"))]
fn fresh_id() -> usize {
    Name::NO_ID
}

impl PartialEq for Name {
    fn eq(&self, other: &Self) -> bool {
        self.qualified == other.qualified && self.namespace == other.namespace
    }
}

impl Eq for Name {}

impl Hash for Name {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.qualified, &self.namespace).hash(state);
    }
}

/// The qualified name.
impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.qualified())
    }
}

/// `{namespace}prefix:local`, as a dictionary file has it.
impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.namespace() {
            "" => write!(f, "{self}"),
            namespace => write!(f, "{{{namespace}}}{self}"),
        }
    }
}
