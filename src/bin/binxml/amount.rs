//! Numbers on the command line, which may end in K, M or G.

pub fn amount(text: &str) -> Result<usize, &'static str> {
    let text = ["iB", "B", "b"].iter().find_map(|unit| text.strip_suffix(unit)).unwrap_or(text);
    let suffixes = [(['k', 'K'], 10), (['m', 'M'], 20), (['g', 'G'], 30)];
    let (digits, shift) =
        suffixes.iter().find_map(|(suffix, shift)| Some((text.strip_suffix(suffix)?, *shift))).unwrap_or((text, 0));
    digits
        .parse::<usize>()
        .ok()
        .and_then(|number| number.checked_mul(1 << shift))
        .ok_or("expected a number such as 5000 or 64M")
}

pub fn count(text: &str) -> Result<u32, &'static str> {
    amount(text)?.try_into().map_err(|_| "it must be under 4G")
}
