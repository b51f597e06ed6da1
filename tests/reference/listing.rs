//! All that an infoset has, as lines that can be compared.

use binxml::event::DtdItem;
use binxml::{Decoder, Event, Name};

/// Text and CDATA are joined, and attributes and declarations are sorted. `value` adjusts each text and value.
pub fn listing(mut decoder: impl Decoder, mut input: &[u8], value: fn(&str) -> String) -> binxml::Result<Vec<String>> {
    let (mut lines, mut text) = (Vec::new(), String::new());
    let full = |name: &Name| format!("{{{}}}{}", name.namespace(), name.qualified());
    while let Some(event) = decoder.next_event(&mut input)? {
        let mut parts = match event {
            Event::Text(more) => {
                text.push_str(&more.to_string());
                continue;
            }
            Event::Declaration { .. } | Event::StartCData | Event::EndCData => continue,
            Event::Start(element) => {
                let declared = element.namespaces().map(|given| format!("xmlns:{}={}", given.prefix, given.uri));
                let given = element
                    .attributes()
                    .map(|given| format!("{}={}", full(given.name), value(&given.value.to_string())));
                declared.chain(given).chain([format!("<{}", full(element.name()))]).collect()
            }
            Event::Doctype(doctype) => {
                let carried = doctype.items.iter().filter(|item| {
                    matches!(
                        item,
                        DtdItem::Notation { .. } | DtdItem::UnparsedEntity { .. } | DtdItem::Instruction { .. }
                    )
                });
                carried
                    .map(|item| format!("{item:?}"))
                    .chain([format!("<!{} {:?}", doctype.name, doctype.id)])
                    .collect()
            }
            other => vec![format!("{other:?}")],
        };
        if !text.is_empty() {
            lines.push(format!("text {}", value(&std::mem::take(&mut text))));
        }
        parts.sort();
        lines.append(&mut parts);
    }
    Ok(lines)
}

/// For EXI. What compressed data hold is listed after them, from the same offset on.
pub fn accounts_for_every_bit(input: &[u8], options: &binxml::convert::Options) -> crate::Verdict {
    let (mut next, mut furthest, mut has_gap) = (0, 0, false);
    binxml::convert::dump(input, options, &mut |line| {
        let (skipped, count) = line.bits.unwrap_or((0, 8 * line.bytes.len() as u64));
        has_gap |= 8 * line.offset + u64::from(skipped) != next;
        furthest = furthest.max(next + count);
        next += if line.meaning.to_string().starts_with("DEFLATE") { 0 } else { count };
        true
    })?;
    if has_gap || furthest < 8 * input.len() as u64 { Err("the dump leaves bits out".into()) } else { Ok(()) }
}
