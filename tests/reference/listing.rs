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
