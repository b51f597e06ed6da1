//! Event codes and terminals in the notation of the standard, for dumps and messages.

use core::fmt::{self, Display};

use super::names::Names;
use super::schema::datatype::UNTYPED;
use super::schema::records::Production;
use super::schema::terminal::Kind;

/// Such as `1.3.0`.
pub struct Code(pub [Option<u64>; 3]);

impl Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().flatten().zip(["", ".", "."]).try_for_each(|(part, dot)| write!(f, "{dot}{part}"))
    }
}

/// Such as `SE(item)`.
pub struct Terminal<'a>(pub Production, pub &'a Names);

impl Display for Terminal<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(production, names) = *self;
        let text = match production.kind() {
            Kind::Element => return write!(f, "SE({})", names.local(production.name()).escape_debug()),
            Kind::Attribute => return write!(f, "AT({})", names.local(production.name()).escape_debug()),
            Kind::ElementIn => return write!(f, "SE({}:*)", names.uri(production.name()).escape_debug()),
            Kind::AttributeIn => return write!(f, "AT({}:*)", names.uri(production.name()).escape_debug()),
            Kind::End => "EE",
            Kind::Type => "AT(xsi:type)",
            Kind::Nil => "AT(xsi:nil)",
            Kind::AnyAttribute => "AT(*)",
            Kind::UntypedAttribute => "AT(*) untyped",
            Kind::Namespace => "NS",
            Kind::SelfContained => "SC",
            Kind::AnyElement => "SE(*)",
            Kind::Text if production.target == UNTYPED => "CH",
            Kind::Text => "CH typed",
            Kind::Reference => "ER",
            Kind::Doctype => "DT",
            Kind::Comment => "CM",
            Kind::Instruction => "PI",
            Kind::EndDocument => "ED",
        };
        f.write_str(text)
    }
}

pub fn hit_or_miss(entry: Option<u32>) -> &'static str {
    if entry.is_some() { "hit" } else { "miss" }
}
