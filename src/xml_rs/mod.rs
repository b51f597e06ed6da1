//! Events to and from those of the [`xml`](xml_rs) crate, long known as xml-rs.
//!
//! ```
//! use binxml::{wbxml, xml_rs};
//!
//! let reader = xml_rs::EventReader::new(&b"<sl href='http://example.org/'/>"[..]);
//! let mut wbxml = Vec::new();
//! xml_rs::encode(reader, &mut wbxml::Encoder::default(), &mut wbxml)?;
//!
//! let (mut decoder, mut input) = (wbxml::Decoder::default(), &wbxml[..]);
//! let events: Vec<_> = xml_rs::Events::new(&mut decoder, &mut input).collect::<Result<_, _>>()?;
//! assert!(matches!(&events[2], xml_rs::XmlEvent::StartElement { name, .. } if name.local_name == "sl"));
//! # Ok::<(), binxml::Error>(())
//! ```

mod from_events;
mod to_events;

pub use from_events::encode;
pub use to_events::Events;
#[doc(no_inline)]
pub use xml_rs::reader::{EventReader, XmlEvent};
