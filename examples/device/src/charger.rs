//! A charger's report in EXI. The compiled schema stays in flash.

use binxml::exi::{self, Schema};
use binxml::io::FixedBuffer;
use binxml::{Attribute, Decoder, Element, Encoder, Event, Name, Result, Value};

use crate::Receipt;

pub static SCHEMA: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/charger.bxs"));

fn write(buffer: &mut FixedBuffer<'_>, encoder: &mut dyn Encoder) -> Result<u64> {
    let name = |local| Name::new("urn:example:charger", local);
    let mut write = |events: &[Event<'_>]| events.iter().try_for_each(|event| encoder.write_event(event, buffer));
    let station = Name::new("", "station")?;
    write(&[Event::Start(Element::with(&name("Report")?, &[], &[Attribute::new(&station, "DE*4711")]))])?;
    write(&[Event::start(&name("Session")?), Event::Text(Value::Hex(&[0x0A, 0x1B, 0x2C, 0x3D])), Event::End])?;
    write(&[Event::start(&name("State")?), Event::text("Charging"), Event::End])?;
    write(&[Event::start(&name("Battery")?), Event::Text(64.into()), Event::End])?;
    let (reading, at, value) = (name("Reading")?, name("At")?, name("Value")?);
    for (time, volts) in [("2026-03-01T18:04:05Z", 398.0), ("2026-03-01T18:04:06Z", 401.0)] {
        write(&[Event::start(&reading), Event::start(&at), Event::text(time), Event::End])?;
        write(&[Event::start(&value), Event::Text(Value::Double(volts)), Event::End, Event::End])?;
    }
    write(&[Event::End])?;
    encoder.finish(buffer)
}

fn read(mut message: &[u8], decoder: &mut dyn Decoder) -> Result<i64> {
    let mut sum = 0;
    while let Some(event) = decoder.next_event(&mut message)? {
        sum += match event {
            Event::Text(Value::Integer(number)) => number,
            Event::Text(Value::Double(number)) => number as i64,
            _ => 0,
        };
    }
    Ok(sum)
}

pub fn exchange() -> Result<Receipt> {
    let options = exi::Options::v2g(Schema::from_static(SCHEMA)?);
    let (mut encoder, mut decoder) = (exi::Encoder::new(options.clone()), exi::Decoder::new(options));
    let mut room = [0; 128];
    let mut buffer = FixedBuffer::new(&mut room);
    write(&mut buffer, &mut encoder)?;
    Ok(Receipt { size: buffer.written().len(), sum: read(buffer.written(), &mut decoder)? })
}
