//! The records of a pack file by spec/pack.md, so that a test can alter one and make its checksums match again.

pub struct Frame {
    pub back_end: u8,
    pub bytes: Vec<u8>,
    pub unpacked: u64,
}

pub struct Record {
    /// The fields of the head before those of the frames.
    pub fields: Vec<u8>,
    pub frames: Vec<Frame>,
}

const START: &[u8] = b"\xD7BXP\x01";

fn number(bytes: &mut &[u8]) -> Option<u64> {
    let digits = bytes.split_off(..bytes.iter().take(9).position(|&byte| byte < 0x80)? + 1)?;
    Some(digits.iter().rfold(0, |high, byte| high << 7 | u64::from(byte & 0x7F)))
}

fn put_number(mut number: u64, out: &mut Vec<u8>) {
    while number >= 0x80 {
        out.push(number as u8 | 0x80);
        number >>= 7;
    }
    out.push(number as u8);
}

fn record(bytes: &mut &[u8]) -> Option<Record> {
    *bytes = bytes.strip_prefix(START)?;
    let length = number(bytes)? as usize;
    let head = bytes.split_off(..length)?;
    bytes.split_off(..4)?;
    let (&flags, mut rest) = head.split_first()?;
    (0..if flags < 0x80 { 2 } else { 4 }).try_for_each(|_| number(&mut rest).map(drop))?;
    rest.split_off(..4)?;
    let mut record = Record { fields: head[..length - rest.len()].into(), frames: Vec::new() };
    while let Some(&back_end) = rest.split_off_first() {
        let (length, unpacked, _) = (number(&mut rest)? as usize, number(&mut rest)?, rest.split_off(..4)?);
        record.frames.push(Frame { back_end, bytes: bytes.split_off(..length)?.into(), unpacked });
    }
    Some(record)
}

/// As many as can be made out. No checksum is looked at.
pub fn read(mut bytes: &[u8]) -> Vec<Record> {
    std::iter::from_fn(|| record(&mut bytes)).collect()
}

pub fn write(records: &[Record]) -> Vec<u8> {
    let mut out = Vec::new();
    for Record { fields, frames } in records {
        let (start, mut head) = (out.len(), fields.clone());
        for frame in frames {
            head.push(frame.back_end);
            [frame.bytes.len() as u64, frame.unpacked].into_iter().for_each(|size| put_number(size, &mut head));
            head.extend(crc32fast::hash(&frame.bytes).to_le_bytes());
        }
        out.extend(START);
        put_number(head.len() as u64, &mut out);
        out.extend(head);
        out.extend(crc32fast::hash(&out[start..]).to_le_bytes());
        frames.iter().for_each(|frame| out.extend(&frame.bytes));
        if fields[0] & 3 == 3 {
            out.extend(((out.len() - start) as u64).to_le_bytes());
        }
    }
    out
}

impl Record {
    /// Changes the content of a frame, or the coded bytes of one that is neither stored nor zstd.
    pub fn alter(&mut self, frame: usize, change: impl FnOnce(&mut Vec<u8>)) {
        let Frame { back_end, bytes, unpacked } = &mut self.frames[frame];
        if *back_end == 1 {
            (*back_end, *bytes) = (0, zstd::decode_all(&[b"\x28\xB5\x2F\xFD", &bytes[..]].concat()[..]).unwrap());
        }
        change(bytes);
        if *back_end == 0 {
            *unpacked = bytes.len() as u64;
        }
        // The index is its one frame, so it too can be made to pass.
        if let ([3, ..], 0) = (&self.fields[..], *back_end) {
            let block = number(&mut &self.fields[1..]).unwrap();
            self.fields.truncate(1);
            [block, *unpacked].into_iter().for_each(|field| put_number(field, &mut self.fields));
            self.fields.extend(crc32fast::hash(bytes).to_le_bytes());
        }
    }
}
