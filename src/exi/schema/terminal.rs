//! The terminal symbols of the grammars (section 4, table 4-1).

use super::records::Production;

/// Up to `Comment` they stand in the order of their undeclared productions (sections 8.4.3 and 8.5.4.4.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(u32)]
pub enum Kind {
    End,
    Type,
    Nil,
    AnyAttribute,
    UntypedAttribute,
    Namespace,
    SelfContained,
    AnyElement,
    Text,
    Reference,
    Doctype,
    /// In a set, it stands for instructions too: the third part of the event code tells the two apart.
    Comment,
    Instruction,
    Element,
    Attribute,
    ElementIn,
    AttributeIn,
    EndDocument,
}

use Kind::*;

impl Kind {
    pub const BITS: u32 = 5;

    #[cfg_attr(fast, inline(always))]
    pub const fn from_number(number: u32) -> Self {
        match number {
            0 => End,
            1 => Type,
            2 => Nil,
            3 => AnyAttribute,
            4 => UntypedAttribute,
            5 => Namespace,
            6 => SelfContained,
            7 => AnyElement,
            8 => Text,
            9 => Reference,
            10 => Doctype,
            11 => Comment,
            12 => Instruction,
            13 => Element,
            14 => Attribute,
            15 => ElementIn,
            16 => AttributeIn,
            _ => EndDocument,
        }
    }

    /// The set of just this kind.
    #[cfg_attr(fast, inline(always))]
    pub const fn bit(self) -> u32 {
        1 << self as u32
    }

    /// The terminal for a name or namespace.
    #[cfg_attr(fast, inline(always))]
    pub const fn of(self, name: u32) -> u32 {
        name << Self::BITS | self as u32
    }

    #[cfg_attr(fast, inline(always))]
    pub const fn is_part_of_tag(self) -> bool {
        self.bit() & (ATTRIBUTES | FIRST | Attribute.bit() | AttributeIn.bit()) != 0
    }
}

/// Sets of undeclared terminals: those of every state of an element, of its start tag, and of its first state.
pub const CONTENT: u32 = AnyElement.bit() | Text.bit() | Reference.bit() | Comment.bit();
pub const ATTRIBUTES: u32 = AnyAttribute.bit() | UntypedAttribute.bit();
pub const FIRST: u32 = Type.bit() | Nil.bit() | Namespace.bit() | SelfContained.bit();
/// A state's set for strict mode (section 8.5.4.4.2) stands this far above its other one.
pub const STRICT_SHIFT: u32 = 12;

impl Production {
    pub const fn new(kind: Kind, name: u32, target: u32, next: u32) -> Self {
        Self { terminal: kind.of(name), target, next }
    }

    #[cfg_attr(fast, inline(always))]
    pub const fn kind(self) -> Kind {
        Kind::from_number(self.terminal & ((1 << Kind::BITS) - 1))
    }

    #[cfg_attr(fast, inline(always))]
    pub const fn is(self, kind: Kind) -> bool {
        self.terminal & ((1 << Kind::BITS) - 1) == kind as u32
    }

    #[cfg_attr(fast, inline(always))]
    pub const fn name(self) -> u32 {
        self.terminal >> Kind::BITS
    }
}
