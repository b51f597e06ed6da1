//! Compares a document with what its conversion decodes to.

use alloc::collections::{BTreeSet, VecDeque};
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::{AnyDecoder, AnyEncoder, Format, Options};
use crate::error::{Result, error};
use crate::event::comparison::{Exact, Rules, Segment};
use crate::event::whitespace::WhitespaceFilter;
use crate::event::{Decoder, Doctype, Event, Name, Value, Whitespace};

/// What stands between two runs of content.
#[derive(Debug, PartialEq)]
enum Markup {
    Start { name: Name, namespaces: BTreeSet<(String, String)>, attributes: Vec<(Name, String)> },
    End,
    Doctype(Doctype),
    Comment(String),
    Instruction(String, String),
    EntityReference(String),
    EndOfDocument,
}

/// A document as runs of content and the markup after each.
struct Side<'a> {
    decoder: AnyDecoder,
    bytes: &'a [u8],
    filter: WhitespaceFilter,
    gathered: Gathered,
}

#[derive(Default)]
struct Gathered {
    content: Vec<Segment>,
    in_cdata: bool,
    ready: VecDeque<(Vec<Segment>, Markup)>,
}

impl Gathered {
    fn add(&mut self, event: &Event<'_>) {
        let markup = match (*event, self.content.last_mut()) {
            (Event::Text(Value::Bytes(bytes)), Some(Segment::Bytes { data: before, in_cdata }))
                if *in_cdata == self.in_cdata =>
            {
                return before.extend_from_slice(bytes);
            }
            (Event::Text(Value::Bytes(bytes)), _) => {
                return self.content.push(Segment::Bytes { data: bytes.into(), in_cdata: self.in_cdata });
            }
            (Event::Text(value), Some(Segment::Text { text, in_cdata })) if *in_cdata == self.in_cdata => {
                return text.push_str(&value.to_string());
            }
            (Event::Text(value), _) => {
                return self.content.push(Segment::Text { text: value.to_string(), in_cdata: self.in_cdata });
            }
            (Event::StartCData | Event::EndCData, _) => return self.in_cdata = *event == Event::StartCData,
            (Event::Declaration { .. } | Event::Fragment, _) => return,
            (Event::Start(element), _) => Markup::Start {
                name: element.name().clone(),
                namespaces: element
                    .namespaces()
                    .filter(|namespace| !namespace.is_unbinding())
                    .map(|namespace| (namespace.prefix.into(), namespace.uri.into()))
                    .collect(),
                attributes: element
                    .attributes()
                    .map(|attribute| (attribute.name.clone(), attribute.value.to_string()))
                    .collect(),
            },
            (Event::End, _) => Markup::End,
            (Event::Doctype(doctype), _) => Markup::Doctype(doctype.clone()),
            (Event::Comment(text), _) => Markup::Comment(text.into()),
            (Event::Instruction { target, data }, _) => Markup::Instruction(target.into(), data.into()),
            (Event::EntityReference { name, .. }, _) => Markup::EntityReference(name.into()),
        };
        self.end_run(markup);
    }

    fn end_run(&mut self, markup: Markup) {
        self.ready.push_back((core::mem::take(&mut self.content), markup));
    }
}

impl<'a> Side<'a> {
    fn new(bytes: &'a [u8], options: Options, whitespace: Whitespace) -> Self {
        let mut filter = WhitespaceFilter::default();
        filter.reset(whitespace);
        Self { decoder: AnyDecoder::new(options), bytes, filter, gathered: Gathered::default() }
    }

    fn next(&mut self, rules: &dyn Rules) -> Result<(Vec<Segment>, Markup)> {
        let limits = self.decoder.options.xml.limits;
        loop {
            if let Some(mut next) = self.gathered.ready.pop_front() {
                if let Markup::Start { attributes, .. } = &mut next.1 {
                    rules.arrange(attributes);
                }
                return Ok(next);
            }
            let Some(event) = self.decoder.next_event(&mut self.bytes)? else {
                self.gathered.end_run(Markup::EndOfDocument);
                continue;
            };
            let mut add = |event: &Event<'_>| {
                self.gathered.add(event);
                Ok(())
            };
            match (event, rules.carried(event)) {
                (_, Some(event)) => self.filter.push(&event, &limits, &mut add)?,
                (Event::Instruction { data, .. }, None) if rules.is_content(data) => {
                    self.filter.release(&mut add)?;
                    self.gathered.content.push(Segment::Directive(data.into()));
                }
                _ => {}
            }
        }
    }
}

pub fn compare(input: &[u8], output: &[u8], options: &Options, encoder: &AnyEncoder) -> Result<()> {
    let mut reading = options.clone();
    reading.xml.charset = None;
    match encoder {
        AnyEncoder::Xml(_) => {
            // The writer has seen to it that only a fragment has several roots.
            (reading.from, reading.xml.fragment) = (Some(Format::Xml), true);
            // Indenting adds white space of just the kind that dropping takes away.
            let whitespace = match options.xml.effective_whitespace() {
                Whitespace::Keep if options.xml.indent => Whitespace::Drop,
                whitespace => whitespace,
            };
            let added = if options.xml.indent { Whitespace::Drop } else { Whitespace::Keep };
            compare_sides(Side::new(input, options.clone(), whitespace), Side::new(output, reading, added), &Exact)
        }
        #[cfg(feature = "wbxml")]
        AnyEncoder::Wbxml(encoder) => {
            reading.from = Some(Format::Wbxml);
            reading.wbxml.dictionary = Some(encoder.dictionary().clone());
            reading.wbxml.literal_dollars = true;
            let rules = crate::wbxml::Equivalence(encoder.dictionary().clone());
            compare_sides(
                Side::new(input, options.clone(), encoder.whitespace()),
                Side::new(output, reading, Whitespace::Keep),
                &rules,
            )
        }
        #[cfg(feature = "fastinfoset")]
        AnyEncoder::FastInfoset(_) => {
            reading.from = Some(Format::FastInfoset);
            let source = Side::new(input, options.clone(), options.fastinfoset.whitespace);
            compare_sides(source, Side::new(output, reading, Whitespace::Keep), &crate::fastinfoset::Equivalence)
        }
        #[cfg(feature = "exi")]
        AnyEncoder::Exi(_) => {
            reading.from = Some(Format::Exi);
            let rules = crate::exi::Equivalence::new(&mut reading.exi);
            let source = Side::new(input, options.clone(), options.exi.whitespace.unwrap_or_default());
            compare_sides(source, Side::new(output, reading, Whitespace::Keep), &rules)
        }
        #[cfg(feature = "pack")]
        AnyEncoder::Pack(_) => {
            reading.from = Some(Format::Pack);
            let source = Side::new(input, options.clone(), options.pack.whitespace);
            compare_sides(source, Side::new(output, reading, Whitespace::Keep), &Exact)
        }
        AnyEncoder::LeftOut(format) => Err(super::left_out(*format)),
    }
}

/// For XML and pack, whose texts must be the same bytes.
#[cfg(feature = "pack")]
pub fn compare_bytes(sides: [(&[u8], Format); 2], options: &crate::pack::Options) -> Result<()> {
    let [input, output] = sides.map(|(mut bytes, format)| {
        let mut text = Vec::new();
        if format == Format::Xml {
            return Ok(alloc::borrow::Cow::Borrowed(bytes));
        }
        crate::pack::Decoder::new(options.clone()).unpack(&mut bytes, &mut text).map(|_| text.into())
    });
    let (input, output) = (input?, output.map_err(|error| error!(Mismatch, "the output does not decode: {error}"))?);
    if input == output {
        return Ok(());
    }
    let same = input.iter().zip(output.iter()).take_while(|(left, right)| left == right).count();
    Err(error!(Mismatch, "the output decodes to other bytes here").at(crate::Position::at_byte(same as u64)))
}

fn compare_sides(mut source: Side<'_>, mut decoded: Side<'_>, rules: &dyn Rules) -> Result<()> {
    let mut open = Vec::new();
    loop {
        let (content, markup) = source.next(rules)?;
        let (other_content, other_markup) =
            decoded.next(rules).map_err(|error| error!(Mismatch, "the output does not decode: {error}"))?;
        let fault = |what: &str| Err(error!(Mismatch, "the output decodes to {what}").at(source.decoder.position()));
        if !rules.same_content(open.last().copied().unwrap_or_default(), &content, &other_content) {
            return fault("other text than the input has before here");
        }
        match (&markup, &other_markup) {
            (
                Markup::Start { name, namespaces, attributes },
                Markup::Start { name: other, namespaces: others, attributes: values },
            ) => {
                let Some(content_type) = rules.element(name, other) else { return fault("another element here") };
                open.push(content_type);
                let is_same = |(left, right): (&(Name, String), &(Name, String))| {
                    rules.same_name(&left.0, &right.0) && rules.same_attribute(&left.0, &left.1, &right.1)
                };
                if attributes.len() != values.len() || !attributes.iter().zip(values).all(is_same) {
                    return fault("other attributes here");
                }
                // An encoder may have had to add some.
                if rules.keeps_declarations() && !namespaces.is_subset(others) {
                    return fault("other namespace declarations here");
                }
            }
            (Markup::Instruction(target, data), Markup::Instruction(other, text))
                if target == other && rules.same_instruction(data, text) => {}
            (Markup::Doctype(doctype), Markup::Doctype(other)) if rules.doctype(doctype) == rules.doctype(other) => {}
            _ if markup != other_markup => return fault("other markup here"),
            (Markup::End, _) => drop(open.pop()),
            (Markup::EndOfDocument, _) => return Ok(()),
            _ => {}
        }
    }
}
