//! Schemas as untrusted input, and documents made from a schema.

use arbitrary::{Result, Unstructured};
use binxml::convert::{Converter, Format, Options};
use binxml::exi::Schema;
use binxml::{ErrorKind, Limits, xsd};

use super::exi::{CHARGER, options};
use super::whole;

const REPORT: &[u8] = include_bytes!("../../../samples/charger.xml");

/// Whatever a schema says, no document or stream makes a codec panic or hang.
fn exercise(schema: &Schema, is_sound: bool) {
    for choice in [[0, 0, 0], [4, 0, 0], [10, 0xDF, 2]] {
        let mut all = Options::default();
        (all.from, all.exi) = (Some(Format::Exi), options(choice, Some(schema)));
        all.exi.limits.max_depth = 100;
        if choice[0] != 4 {
            for second in (0..=255).step_by(17) {
                _ = Converter::new(Format::Xml, all.clone())
                    .convert_slice(&[0x80, second, 0x10, 0x40, 0x02, 0, 0x41, 0]);
            }
        }
        all.from = None;
        if !is_sound {
            _ = Converter::new(Format::Exi, all).convert_slice(REPORT);
        } else if let Err(error) = whole::convert(REPORT, Format::Exi, &all) {
            assert!(all.exi.strict && error.kind() == ErrorKind::Invalid, "{error}");
        }
    }
}

/// Form feeds, which XML cannot hold, part the documents `0.xsd`, `1.xsd` and so on.
pub fn load(data: &[u8]) -> binxml::Result<Schema> {
    let mut limits = Limits::default();
    limits.max_table_size = 1 << 20;
    let mut open = |location: &str| {
        let number = location.bytes().rfind(u8::is_ascii_digit).map(|digit| usize::from(digit - b'0'));
        let document = number.and_then(|number| data.split(|&byte| byte == 0x0C).nth(number));
        document.map(Vec::from).ok_or_else(|| binxml::Error::new(ErrorKind::Io, "there is no such document"))
    };
    xsd::load("a/0.xsd", &mut open, &limits)
}

pub fn xsd_bytes(data: &[u8]) {
    match load(data) {
        Ok(schema) => exercise(&Schema::from_bytes(&schema.to_bytes()).unwrap(), true),
        Err(error) => assert!(
            matches!(error.kind(), ErrorKind::Schema | ErrorKind::Limit) && error.message().contains("line "),
            "{error}"
        ),
    }
}

/// Each four bytes change one in a compiled schema. Its checksum is then put right, as an attacker would.
pub fn compiled_bytes(data: &[u8]) {
    assert!(Schema::from_bytes(data).is_err() || data.len() > 100);
    let mut bytes = CHARGER.to_bytes();
    bytes.truncate(bytes.len() - 4);
    for &[high, low, value, step] in data.as_chunks().0.iter().take(6) {
        let place = (4 * usize::from(u16::from_be_bytes([high, low])) + usize::from(step >> 6) * usize::from(step & 1))
            % bytes.len();
        bytes[place] = if step & 2 == 0 { value } else { bytes[place] ^ 1 << (value % 8) };
    }
    let (low, high) = bytes
        .iter()
        .fold((1, 0), |(low, high), &byte| ((low + u32::from(byte)) % 65_521, (high + low + u32::from(byte)) % 65_521));
    bytes.extend((high << 16 | low).to_le_bytes());
    match Schema::from_bytes(&bytes) {
        Ok(schema) => exercise(&schema, false),
        Err(error) => assert!(!error.message().contains("checksum") && data.len() >= 4, "{error}"),
    }
}

/// Writes a report of `samples/charger.xsd`, in which anything may go wrong if `deviates`.
struct Author<'a> {
    bytes: Unstructured<'a>,
    deviates: bool,
    xml: String,
}

impl Author<'_> {
    fn slips(&mut self) -> Result<bool> {
        Ok(self.deviates && self.bytes.arbitrary::<u8>()? > 230)
    }

    fn digits(&mut self, most: usize) -> Result<String> {
        (0..self.bytes.int_in_range(1..=most)?)
            .map(|_| self.bytes.choose(b"0019457").map(|&digit| char::from(digit)))
            .collect()
    }

    fn value(&mut self, kind: &str) -> Result<String> {
        let sign = *self.bytes.choose(&["", "-", "+"])?;
        let any: &[&str] = match kind {
            _ if self.slips()? => &[
                "",
                " ",
                "x",
                "1.5e",
                "101",
                "1 x",
                "0.12345678901234567890123",
                "1<!--c-->.50",
                "2026-13-01",
                "é<b/>",
            ],
            "integer" => return Ok(format!("{sign}{}", self.digits(45)?)),
            "decimal" => return Ok(format!(" {sign}{}.{}", self.digits(25)?, self.digits(25)?)),
            "double" if self.bytes.ratio(1, 8)? => &["INF", "-INF", "NaN"],
            "double" => return Ok(format!("{sign}{}.{}E{sign}{}", self.digits(9)?, self.digits(9)?, self.digits(3)?)),
            "shorts" => return Ok(format!("{}\n{sign}{} ", self.digits(4)?, self.digits(4)?)),
            "dateTime" => {
                let (day, zone) = (
                    self.bytes.choose(&["2024-02-29", "1999-12-31", "-0044-03-01"])?,
                    self.bytes.choose(&["", "Z", "-00:30", "+14:00"])?,
                );
                let time =
                    if self.bytes.arbitrary()? { "24:00:00".into() } else { format!("00:10:59.{}", self.digits(22)?) };
                return Ok(format!("{day}T{time}{zone}"));
            }
            "hex" => &["", "00", "cafe", "0A1B2C3D4E5F6071"],
            "state" => &["Idle", " Charging\n", "Fault"],
            "percent" => &["0", "064", "100"],
            "boolean" => &["true", "0", " 1 "],
            "base64" => &["", "SGk=", "QUJD\nREVG"],
            "station" => &["DE*4711", "NL*1", "é?"],
            "date" => &["2026-03-01", "0001-01-01-05:00"],
            _ => &["a", "b c a", "", "r1"],
        };
        Ok(self.bytes.choose(any)?.to_string())
    }

    fn leaf(&mut self, name: &str, kind: &str) -> Result<()> {
        let oddities = [
            " xsi:nil='true'",
            " xsi:nil='no'",
            " xsi:type='percent'",
            " xsi:type='u:v'",
            " other='1'",
            " xml:space='preserve'",
        ];
        let oddity = if self.slips()? { *self.bytes.choose(&oddities)? } else { "" };
        for _ in 0..if self.slips()? { self.bytes.int_in_range(0..=2)? } else { 1 } {
            let value = self.value(kind)?;
            self.xml += &format!("<{name}{oddity}>{value}</{name}>\n");
        }
        Ok(())
    }

    fn report(&mut self) -> Result<()> {
        let (station, day) = (self.value("station")?.replace('<', ""), self.value("date")?.replace('<', ""));
        self.xml +=
            "<Report xmlns='urn:example:charger' xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance' xmlns:o='urn:o'";
        self.xml += &format!(" station='{station}' o:extra='1' day='{day}'>");
        self.leaf("Session", "hex")?;
        self.leaf("State", "state")?;
        match self.bytes.int_in_range(0..=2)? {
            0 => self.leaf("Battery", "percent")?,
            1 => self.xml += "<Battery xsi:nil='true'/>",
            _ => {}
        }
        for _ in 0..self.bytes.int_in_range(2..=5)? {
            let tag = *self.bytes.choose(&["Reading", "Reading Id='r1'", "Energy", "Reading xsi:type='energy'"])?;
            self.xml += &format!("<{tag}>");
            self.leaf("At", "dateTime")?;
            self.leaf("Value", "double")?;
            if tag.contains("nergy") {
                self.leaf("Total", "integer")?;
            }
            self.xml += &format!("</{}><?between?>", tag.split(' ').next().unwrap());
        }
        for _ in 0..self.bytes.int_in_range(0..=3)? + u8::from(self.slips()?) {
            let choices = [
                ("Locked", "boolean"),
                ("Price", "decimal"),
                ("Phases", "shorts"),
                ("Tags", ""),
                ("Signature", "base64"),
                ("Note", ""),
            ];
            let (name, kind) = self.bytes.choose(&choices)?;
            self.leaf(name, kind)?;
        }
        self.xml += self.bytes.choose(&["</Report>", "<o:more a='1'>text<plain xmlns=''/></o:more></Report>"])?;
        Ok(())
    }
}

pub fn document(data: &[u8]) {
    let mut bytes = Unstructured::new(data);
    let Ok((choice, deviates)) = bytes.arbitrary() else { return };
    let (mut author, mut all) = (Author { bytes, deviates, xml: String::new() }, Options::default());
    author.report().unwrap();
    all.exi = options(choice, Some(&CHARGER));
    // With neither prefixes nor types, `xsi:type` is only text (EXI section 8.5.4.4.2).
    let is_cast_lost =
        all.exi.preserve.is_some_and(|kept| kept.lexical && !kept.prefixes) && author.xml.contains("xsi:type");
    let exi = match whole::convert(author.xml.as_bytes(), Format::Exi, &all) {
        Ok(exi) => exi,
        Err(error) => {
            return assert!(
                error.kind() == ErrorKind::Invalid && all.exi.strict && (deviates || is_cast_lost),
                "{error}\n{}",
                author.xml
            );
        }
    };
    // A valid document has one encoding, however its values are spelled.
    let xml = whole::convert(&exi, Format::Xml, &all).unwrap();
    if !deviates && !is_cast_lost && all.exi.self_contained.is_empty() {
        assert_eq!(whole::convert(&xml, Format::Exi, &all).unwrap(), exi, "{}", author.xml);
    }
}
