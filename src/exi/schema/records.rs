//! The records of a compiled schema. They are little-endian words in memory as in a file, so a file is used in place.

use alloc::borrow::Cow;
use core::marker::PhantomData;
use core::ops::Range;

pub type Word = [u8; 4];
pub type Packed<const N: usize> = [Word; N];

/// No state, datatype or name.
pub const NONE: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub struct Table<R, const N: usize>(pub Cow<'static, [Packed<N>]>, PhantomData<R>);

impl<R, const N: usize> Default for Table<R, N> {
    fn default() -> Self {
        Self(Cow::Borrowed(&[]), PhantomData)
    }
}

impl<R: From<Packed<N>> + Into<Packed<N>>, const N: usize> Table<R, N> {
    #[cfg_attr(fast, inline(always))]
    pub fn count(&self) -> u32 {
        self.0.len() as u32
    }

    #[cfg_attr(fast, inline(always))]
    pub fn get(&self, index: u32) -> R {
        self.0[index as usize].into()
    }

    #[cfg_attr(fast, inline(always))]
    pub fn try_get(&self, index: u32) -> Option<R> {
        self.0.get(index as usize).map(|&packed| packed.into())
    }

    pub fn iter(&self) -> impl Iterator<Item = R> {
        self.0.iter().map(|&packed| packed.into())
    }

    pub fn push(&mut self, record: R) -> u32 {
        self.0.to_mut().push(record.into());
        self.count() - 1
    }

    pub fn set(&mut self, index: u32, record: R) {
        self.0.to_mut()[index as usize] = record.into();
    }
}

macro_rules! record {
    ($(#[$about:meta])* $name:ident[$words:literal] { $($(#[$note:meta])* $field:ident,)* }) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        pub struct $name { $($(#[$note])* pub $field: u32,)* }

        impl From<Packed<$words>> for $name {
            #[cfg_attr(fast, inline(always))]
            fn from([$($field),*]: Packed<$words>) -> Self {
                Self { $($field: u32::from_le_bytes($field),)* }
            }
        }

        impl From<$name> for Packed<$words> {
            #[cfg_attr(fast, inline(always))]
            fn from(record: $name) -> Self {
                [$(record.$field.to_le_bytes()),*]
            }
        }
    };
}

record! {
    /// A range in the schema's text.
    Text[2] { start, end, }
}

record! {
    /// A namespace, with the range of its names. In the text its usual prefix follows it.
    Uri[5] { start, end, prefix_end, first_name, name_count, }
}

record! {
    /// A qualified name, and the global components that have it.
    Local[7] {
        start,
        end,
        uri,
        /// The first state of the element.
        element,
        /// The datatype of the attribute.
        attribute,
        /// The first state of the type.
        type_state,
        /// The datatype of the type, if it is simple.
        datatype,
    }
}

record! {
    /// A non-terminal (section 8.5.4).
    State[4] {
        /// Its first production.
        first,
        /// The number of productions, and above 16 bits the set of [undeclared](super::terminal) terminals.
        shape,
        /// Where undeclared content leads: `content2` of section 8.5.4.4.1.
        content,
        /// Where `xsi:nil` leads.
        empty,
    }
}

record! {
    /// A terminal and what follows it.
    Production[3] {
        /// A [`Kind`](super::terminal::Kind), and above it a name or a namespace.
        terminal,
        /// The first state of an element, or the datatype of a value.
        target,
        /// A state, [`SAME`], or a [`Counter`] marked with [`COUNTED`].
        next,
    }
}

pub const COUNTED: u32 = 1 << 30;
pub const SAME: u32 = 2 * COUNTED - 1;
pub const MOST_COUNTERS: u32 = 8;

record! {
    /// A step among particles whose occurrences are counted, in place of the copies of section 8.5.4.1.5.
    Counter[7] {
        /// How many of the element's counters live on. The last of them goes up by one, unless `max` is zero.
        kept,
        /// How many there are afterwards. New ones start at one.
        total,
        min,
        max,
        /// The next state, for a count under `min`, from there to under `max`, and at `max`.
        below,
        within,
        full,
    }
}

record! {
    /// How the values of a simple type are represented (section 7).
    Datatype[9] {
        /// See the methods in [`datatype`](super::datatype).
        traits,
        /// The datatype that it restricts.
        base,
        /// The datatype of the items of a list or an enumeration; the size of a range or a set of characters.
        inner,
        /// A set of characters in the text, or the items of an enumeration.
        start,
        end,
        /// The least value of a range, in two's complement.
        minimum_0,
        minimum_1,
        minimum_2,
        minimum_3,
    }
}

impl Text {
    #[cfg_attr(fast, inline(always))]
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl State {
    #[cfg_attr(fast, inline(always))]
    pub fn productions(self) -> Range<usize> {
        self.first as usize..(self.first as usize).saturating_add((self.shape & 0xFFFF) as usize)
    }
}
