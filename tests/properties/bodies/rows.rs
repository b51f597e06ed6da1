//! Makes documents of like records, since pack's codings wait for many values of a kind.

use std::fmt::Write;

use arbitrary::{Result, Unstructured};

fn spell(kind: u8, number: i64, before: &str) -> String {
    let (size, small) = (number.unsigned_abs(), number.rem_euclid(1 << 20));
    let (year, month, day, second) = (2020 + small / 30_000, small / 2500 % 13 + 1, small / 80 % 32, small % 62);
    match kind % 16 {
        0 => number.to_string(),
        1 => format!("{number:08}"),
        2 => format!("{}", number as f64 / 1000.0),
        3 => format!("{:.2} kWh", number as f64 / 100.0),
        4 => format!("{year}-{month:02}-{day:02}"),
        5 => format!("{year}-{month:02}-{day:02}T07:{:02}:{second:02}Z", small / 62 % 60),
        6 => format!("{year}-01-02 23:59:{second:02}.{}+01:00", small % 1000),
        7 => format!("http://example.org/items/{size:x}/index"),
        8 => ["red", "green", "", "a &amp; b", "é"][small as usize % 5].into(),
        9 => format!("-0.{size}"),
        10 => format!("id-{}-{size}", small / 100),
        11 => format!("{size}{size}."),
        _ => before.into(),
    }
}

pub fn document(bytes: &mut Unstructured<'_>) -> Result<String> {
    let (mut columns, rows): ([(u8, i32, i16, u8); 3], u8) = bytes.arbitrary()?;
    let (mut text, mut noise) = (String::from("<t>"), 1_u64);
    for row in 0..2 * i64::from(rows) {
        let mut before = String::new();
        let [first, second, third] = columns.each_mut().map(|(kind, start, step, scatter)| {
            noise = noise.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            let number =
                (i64::from(*start) + row * i64::from(*step)).wrapping_add(noise as i64 >> (63 - *scatter % 64));
            before = match bytes.arbitrary() {
                Ok(odd @ 240..) => spell(odd, number, "n/a"),
                _ => spell(*kind, number, &before),
            };
            before.clone()
        });
        _ = write!(text, "\n <r a='{first}'><b>{second}</b><c>{third}</c></r>");
    }
    Ok(text + "</t>")
}
