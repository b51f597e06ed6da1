//! An ActiveSync message. Only that language's tables are linked.

use binxml::dict::builtin::ACTIVESYNC;
use binxml::io::FixedBuffer;
use binxml::{Decoder, Encoder, Event, Name, Result, Value, wbxml};

use crate::Receipt;

fn write(buffer: &mut FixedBuffer<'_>, encoder: &mut dyn Encoder) -> Result<u64> {
    // Each element has its value, or else stays open to the end.
    let elements: [(&str, Option<Value<'_>>); 10] = [
        ("FolderSync", None),
        ("Status", Some(1.into())),
        ("SyncKey", Some(7.into())),
        ("Changes", None),
        ("Count", Some(1.into())),
        ("Add", None),
        ("ServerId", Some(14.into())),
        ("ParentId", Some(0.into())),
        ("DisplayName", Some("Receipts & bills".into())),
        ("Type", Some(12.into())),
    ];
    for (local, value) in elements {
        encoder.write_event(&Event::start(&Name::new("FolderHierarchy", local)?), buffer)?;
        if let Some(value) = value {
            encoder.write_event(&Event::Text(value), buffer)?;
            encoder.write_event(&Event::End, buffer)?;
        }
    }
    for _ in elements.iter().filter(|element| element.1.is_none()) {
        encoder.write_event(&Event::End, buffer)?;
    }
    encoder.finish(buffer)
}

fn read(mut message: &[u8], decoder: &mut dyn Decoder) -> Result<i64> {
    let mut sum = 0;
    while let Some(event) = decoder.next_event(&mut message)? {
        if let Event::Text(Value::Text(text)) = event {
            sum += text.parse().unwrap_or(0);
        }
    }
    Ok(sum)
}

pub fn exchange() -> Result<Receipt> {
    let options = wbxml::Options::new(ACTIVESYNC);
    let (mut encoder, mut decoder) = (wbxml::Encoder::new(options.clone()), wbxml::Decoder::new(options));
    let mut room = [0; 128];
    let mut buffer = FixedBuffer::new(&mut room);
    write(&mut buffer, &mut encoder)?;
    Ok(Receipt { size: buffer.written().len(), sum: read(buffer.written(), &mut decoder)? })
}
