//! Two small firmware jobs. Each writes a message into a fixed buffer and reads it back, with no `std`.

#![no_std]

pub mod charger;
pub mod mail;

pub const HEAP: usize = 16_000;

/// The size of a message, and the sum of the numbers that were read from it.
#[derive(Debug, PartialEq)]
pub struct Receipt {
    pub size: usize,
    pub sum: i64,
}

#[cfg(test)]
mod tests {
    extern crate std;

    use binxml::exi::{self, Alignment, Header, Options, Preserve, Schema};
    use binxml::{Decoder, Encoder, ErrorKind, Event, Name};

    use super::*;

    fn fits(name: &str, exchange: fn() -> binxml::Result<Receipt>, expected: Receipt) {
        let peak = allocation_counter::measure(|| assert_eq!(exchange().unwrap(), expected)).bytes_max;
        std::println!("{name}: a peak of {peak} bytes of heap");
        assert!((1..HEAP as u64).contains(&peak));
    }

    #[test]
    fn both_jobs_fit_the_heap() {
        fits("wbxml", mail::exchange, Receipt { size: 64, sum: 1 + 7 + 1 + 14 + 12 });
        fits("exi", charger::exchange, Receipt { size: 37, sum: 64 + 398 + 401 });
    }

    #[test]
    fn what_a_bare_build_lacks_is_refused() {
        let bare = Options::v2g(Schema::from_static(charger::SCHEMA).unwrap());
        let changes: [fn(&mut Options); 5] = [
            |options| options.schema = None,
            |options| options.preserve = Some(Preserve::ALL),
            |options| options.alignment = Alignment::PreCompression,
            |options| options.self_contained.push(Name::new("", "a").unwrap()),
            |options| options.header = Header::Options,
        ];
        for change in changes {
            let mut options = bare.clone();
            change(&mut options);
            let header = if options.header == Header::Options { 0xA0 } else { 0x80 };
            let read = exi::Decoder::new(options.clone()).next_event(&mut &[header, 0, 0][..]).map(drop);
            let written = exi::Encoder::new(options).write_event(&Event::End, &mut std::vec::Vec::new());
            assert_eq!([read, written].map(|outcome| outcome.unwrap_err().kind()), [ErrorKind::Unsupported; 2]);
        }
    }
}
