//! Documents that repeat themselves, as real ones do, so that the short cuts of a conversion come into play.

use arbitrary::{Arbitrary, Unstructured};
use binxml::Whitespace;
use binxml::convert::{Format, Options};
use binxml::dict::builtin;
use binxml::exi::{Alignment, Preserve};

use super::whole;

const NAMES: [&str; 8] = ["Item", "Data", "Meta", "Type", "p:Data", "Dat", "CmdID", "a-name-that-has-just-32-letters-"];
const ATTRIBUTES: [&str; 8] = [
    "",
    "",
    "",
    " id='1'",
    " id='a&amp;b' p:id=\"12.5\"",
    " xml:space='preserve'",
    " xmlns='urn:other'",
    " xmlns:p='urn:q' ref='it is longer than thirty-two bytes'",
];
const CONTENT: [&str; 16] = [
    "",
    " ",
    "\n    ",
    "\r\n\t",
    "7",
    "1234567",
    "2026-01-02T03:04:05Z",
    " padded ",
    "a > b",
    "a &lt; b",
    "Grüße",
    "text that is just 32 bytes long.",
    "text that is longer than the sixty-four bytes for which EXI counts nothing",
    "<!--note-->",
    "<![CDATA[ ]]>",
    "<?target data?>",
];

/// Each pair of steps is some content, and then a tag.
fn text(steps: &[[u8; 2]]) -> String {
    let (mut body, mut open) = (String::new(), Vec::new());
    for &[content, tag] in steps {
        let (name, attributes) = (NAMES[usize::from(tag & 7)], ATTRIBUTES[usize::from(tag >> 3 & 7)]);
        let [before, inside] = [content & 15, content >> 4].map(|index| CONTENT[usize::from(index)]);
        body += &match tag >> 6 {
            0 => {
                format!("{before}{}", open.pop().map_or(format!("<{name}{attributes}/>"), |name| format!("</{name}>")))
            }
            1 => (format!("{before}<{name}{attributes}>"), open.push(name)).0,
            _ => format!("{before}<{name}{attributes}>{inside}</{name}>"),
        };
    }
    body.extend(open.iter().rev().map(|name| format!("</{name}>")));
    format!("<SyncML xmlns:p='urn:p'>{}</SyncML>", body.repeat(3))
}

pub fn document(data: &[u8]) {
    let Ok(([route, choices], steps)) = <([u8; 2], Vec<[u8; 2]>)>::arbitrary_take_rest(Unstructured::new(data)) else {
        return;
    };
    let (mut options, has) = (Options::default(), |bit: u8| choices >> bit & 1 == 1);
    if let Some(&whitespace) = [Whitespace::Keep, Whitespace::Drop, Whitespace::Trim].get(usize::from(choices & 3)) {
        options.set_whitespace(whitespace);
    }
    options.wbxml.dictionary = Some(if has(2) { builtin::SYNCML12 } else { binxml::dict::Dictionary::NONE });
    options.exi.preserve = has(3).then_some(Preserve::NONE);
    options.exi.value_partition_capacity = has(4).then_some(3);
    options.exi.alignment = if has(5) && has(6) { Alignment::PreCompression } else { Alignment::Bit };
    options.xml.indent = has(6) && has(7);
    let mut document = text(&steps[..steps.len().min(200)]).into_bytes();
    for step in [0, 2, 4, 6].map(|shift| usize::from(route >> shift & 3)) {
        let format = [Format::Exi, Format::FastInfoset, Format::Wbxml, Format::Xml][step];
        document = whole::convert(&document, format, &options).unwrap();
    }
}
