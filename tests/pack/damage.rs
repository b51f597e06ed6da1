//! Damage is an error that says where, and never wrong output.

use binxml::convert::Options;
use binxml::pack::{Decoder, Level};

use crate::common::{orders, packing, to_pack};

fn starts(packed: &[u8]) -> Vec<usize> {
    memchr::memmem::find_iter(packed, b"\xD7BXP").collect()
}

/// Returns the message. What was written before it must be a start of `text`.
#[track_caller]
fn refusal(mut damaged: &[u8], text: &str) -> String {
    let (mut options, mut written) = (Options::default().pack, Vec::new());
    options.threads = 1;
    let error = Decoder::new(options).unpack(&mut damaged, &mut written).unwrap_err();
    assert!(text.as_bytes().starts_with(&written) && error.position().is_some());
    error.message().into()
}

fn culprit(starts: &[usize], place: usize) -> String {
    match starts.partition_point(|&start| start <= place) {
        record if record == starts.len() && record > 1 => "the index: ".into(),
        block => format!("block {block}: "),
    }
}

#[test]
fn every_flipped_bit_and_every_truncation_names_its_block() {
    let text = orders(6);
    for (level, size) in [(Level::Fast, 400), (Level::High, 600), (Level::Default, 1 << 20), (Level::Max, 1 << 20)] {
        let mut packed = to_pack(&text, &packing(level, size));
        let starts = starts(&packed);
        for place in 0..packed.len() {
            let message = refusal(&packed[..place], &text);
            assert!(message.starts_with(&culprit(&starts, place)), "cut at {place}: {message}");
            for bit in 0..8 {
                packed[place] ^= 1 << bit;
                let message = refusal(&packed, &text);
                assert!(message.starts_with(&culprit(&starts, place)), "byte {place}: {message}");
                packed[place] ^= 1 << bit;
            }
        }
    }
}

#[test]
fn a_block_cannot_be_left_out_repeated_or_followed() {
    let text = orders(40);
    let packed = to_pack(&text, &packing(Level::Fast, 1000));
    let starts = starts(&packed);
    assert!(
        refusal(&[&packed[..starts[2]], &packed[starts[3]..]].concat(), &text).starts_with("block 3: it is missing")
    );
    assert!(
        refusal(&[&packed[..starts[3]], &packed[starts[2]..]].concat(), &text).starts_with("block 4: it is missing")
    );
    assert!(refusal(&packed.repeat(2), &text).contains("other bytes follow"));
}

#[test]
fn a_survey_finds_the_sound_blocks_after_any_fault() {
    let mut packed = to_pack(orders(60), &packing(Level::Default, 1000));
    let starts = starts(&packed);
    packed[starts[1] + 6] ^= 1;
    packed[starts[5] - 1] ^= 1;
    let (mut decoder, mut source) = (Decoder::default(), &packed[..]);
    assert!(decoder.unpack(&mut source, &mut Vec::new()).unwrap_err().message().starts_with("block 2: "));
    let survey = decoder.survey(&mut source);
    assert_eq!(survey.sound, [1..2, 3..5, 6..starts.len() as u64]);
    assert!(matches!(&survey.faults[..], [fault] if fault.message().starts_with("block 5: ")));
}

#[test]
fn a_later_version_is_said_to_be_one() {
    let mut packed = to_pack("<a/>", &Options::default());
    packed[4] = 2;
    assert!(refusal(&packed, "").contains("needs a later binxml"));
}
