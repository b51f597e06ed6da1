//! What the short cuts share.

/// Which short cut applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mode {
    None,
    /// Between events inside the root element: of a bit-packed stream with plans or without, or of a block.
    Planned,
    Stream,
    Replay,
    /// A value has been read with the start of its element. It is `Decoder::number`, or else `Decoder::stored`.
    Integer,
    Boolean,
    /// Of an enumeration.
    Item,
    Stored,
    /// So has the end.
    End,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Usual {
    Start,
    End,
    Integer,
    Boolean,
    Item,
    Stored,
}
