//! Documents that are extreme in one way each. The benchmark times them, and the tests count their memory.

/// A name, and the document for a size of up to 9,000, at which it has some megabytes.
pub type Shape = (&'static str, fn(usize) -> String);

pub fn numbered(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect()
}

pub const SHAPES: [Shape; 10] = [
    ("long", |size| format!("<a>{}</a>", "<b c='d'>text</b>".repeat(60 * size))),
    ("deep", |size| format!("<a>{}</a>", ("<b>".repeat(size) + &"</b>".repeat(size)).repeat(100))),
    ("many attributes", |size| {
        format!("<a>{}</a>", format!("<b{}/>", numbered(size, |index| format!(" a{index}='v'"))).repeat(50))
    }),
    ("many namespaces", |size| {
        let tag = numbered(size / 2, |index| format!(" xmlns:p{index}='u{index}' p{index}:a='v'"));
        format!("<a>{}</a>", format!("<b{tag}/>").repeat(20))
    }),
    ("nested namespaces", |size| {
        let starts = numbered(size, |index| format!("<p{index}:b xmlns:p{index}='u{index}'>"));
        format!("<a>{}</a>", (starts + &numbered(size, |index| format!("</p{}:b>", size - 1 - index))).repeat(10))
    }),
    ("distinct names", |size| format!("<a>{}</a>", numbered(30 * size, |index| format!("<n{index}/>")))),
    // The table of names hashes only the spelling, so all of these fall into one slot.
    ("colliding names", |size| {
        format!("<a>{}</a>", numbered(10 * size, |index| format!("<b xmlns='u{}'><c/></b>", index % size)))
    }),
    ("distinct values", |size| format!("<a>{}</a>", numbered(50 * size, |index| format!("<b>v{}</b>", index * 7919)))),
    ("one huge text", |size| format!("<a>{}</a>", "x&amp;y ".repeat(150 * size))),
    ("one huge attribute", |size| format!("<a b='{}'/>", "x&amp;y ".repeat(150 * size))),
];
