//! What an XML document says, leaving out what a set of EXI options does not keep.

use binxml::exi::Preserve;
use binxml::{Decoder, Event, xml};

const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";

/// One spelling for each number, such as `15e9`; other words stay as they are.
fn by_value(word: &str) -> String {
    let (number, exponent) = word.split_once(['e', 'E']).unwrap_or((word, "0"));
    let unsigned = number.strip_prefix(['+', '-']).unwrap_or(number);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let digits = format!("{whole}{fraction}");
    match (word, exponent.parse::<i64>()) {
        ("true", _) => "1e0".into(),
        ("false", _) => "0".into(),
        (_, Ok(exponent)) if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) => {
            let (sign, kept) = (if number.starts_with('-') { "-" } else { "" }, digits.trim_end_matches('0'));
            let exponent = exponent + (digits.len() - kept.len()) as i64 - fraction.len() as i64;
            if kept.is_empty() { "0".into() } else { format!("{sign}{}e{exponent}", kept.trim_start_matches('0')) }
        }
        _ if word.bytes().all(|byte| byte.is_ascii_hexdigit()) => word.to_uppercase(),
        _ => word.replace("+00:00", "Z"),
    }
}

pub fn content(mut xml: &[u8], preserve: Preserve, is_typed: bool) -> binxml::Result<Vec<String>> {
    let mut options = xml::Options::default();
    options.fragment = true;
    let (mut reader, mut items, mut text) = (xml::Decoder::new(options), Vec::new(), String::new());
    let mut scopes: Vec<Vec<(String, String)>> = Vec::new();
    let value = |text: &str| match is_typed && !preserve.lexical {
        true => text.split_ascii_whitespace().map(by_value).collect::<Vec<_>>().join(" "),
        false => text.to_string(),
    };
    let name = |name: &binxml::Name| {
        format!("{{{}}}{}", name.namespace(), if preserve.prefixes { name.qualified() } else { name.local() })
    };
    while let Some(event) = reader.next_event(&mut xml)? {
        let item = match event {
            Event::Text(piece) => {
                text.push_str(&piece.to_string());
                continue;
            }
            Event::Start(element) => {
                scopes.push(element.namespaces().map(|own| (own.prefix.into(), own.uri.into())).collect());
                let resolved = |text: &str| {
                    let (prefix, local) = text.trim().split_once(':').unwrap_or(("", text.trim()));
                    let binding = scopes.iter().flatten().rfind(|binding| binding.0 == prefix && !binding.1.is_empty());
                    binding.map_or(text.trim().into(), |binding| format!("{{{}}}{local}", binding.1))
                };
                let attribute = |attribute: binxml::Attribute<'_>| {
                    let (text, is_type) =
                        (attribute.value.to_string(), attribute.name.is(XSI, "type") && !preserve.lexical);
                    format!("{}={}", name(attribute.name), if is_type { resolved(&text) } else { value(&text) })
                };
                let mut parts: Vec<_> = element.attributes().map(attribute).collect();
                parts.extend(
                    element
                        .namespaces()
                        .filter(|own| preserve.prefixes && own.prefix != "xml")
                        .map(|own| format!("{own:?}")),
                );
                parts.sort();
                parts.insert(0, format!("<{}", name(element.name())));
                parts.join("\0")
            }
            Event::End => scopes.pop().map(|_| "end".into()).unwrap_or_default(),
            Event::Comment(comment) if preserve.comments => format!("<!--{comment}"),
            Event::Instruction { target, data } if preserve.pis => format!("<?{target} {data}"),
            Event::Doctype(doctype) if preserve.dtd => format!("<!DOCTYPE {} {:?}", doctype.name, doctype.id),
            Event::EntityReference { name, .. } if preserve.dtd => format!("&{name};"),
            _ => continue,
        };
        items.extend(
            Some(value(&std::mem::take(&mut text))).filter(|text| !text.is_empty()).map(|text| format!("text {text}")),
        );
        items.push(item);
    }
    Ok(items)
}
