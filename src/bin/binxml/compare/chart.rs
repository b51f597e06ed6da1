//! A chart of size against speed, with a panel for encoding and one for decoding.

use std::fmt::Write;

use super::ranking::{Standing, rank};
use super::table::plain;
use super::trial::Document;

const PANEL_WIDTH: f64 = 520.0;
const PANEL_HEIGHT: f64 = 460.0;
const LEFT: f64 = 70.0;
const TOP: f64 = 70.0;
/// A generous guess at the size of a character in a label.
const CHARACTER: (f64, f64) = (7.0, 13.0);

type Speed = fn(&Standing<'_>) -> f64;

/// A logarithmic axis from 0 to 1.
struct Scale {
    least: f64,
    most: f64,
}

impl Scale {
    fn around(values: impl Iterator<Item = f64> + Clone) -> Self {
        let (least, most) = (values.clone().reduce(f64::min).unwrap_or(1.0), values.reduce(f64::max).unwrap_or(1.0));
        let margin = (most / least).powf(0.1).max(1.6);
        Self { least: least / margin, most: most * margin }
    }

    fn place(&self, value: f64) -> f64 {
        (value / self.least).ln() / (self.most / self.least).ln()
    }

    fn ticks(&self) -> impl Iterator<Item = f64> {
        let steps: &[u8] = if self.most / self.least > 2000.0 { &[1] } else { &[1, 2, 5] };
        let all = (-6..7).flat_map(move |power| steps.iter().flat_map(move |step| format!("{step}e{power}").parse()));
        all.filter(|tick| (self.least..=self.most).contains(tick))
    }
}

#[derive(Clone, Copy)]
struct Area {
    x: f64,
    y: f64,
    width: f64,
    height: f64,
}

impl Area {
    fn overlaps(&self, other: &Self) -> bool {
        (self.x - other.x).abs() < self.width.midpoint(other.width)
            && (self.y - other.y).abs() < self.height.midpoint(other.height)
    }

    /// The nearest place for a label beside this point that is in the panel and covers nothing.
    fn label(&self, text: &str, taken: &[Self]) -> Self {
        let (width, height) = (CHARACTER.0 * text.len() as f64, CHARACTER.1);
        let beside = |(row, side): (i32, f64)| {
            let x = self.x + side * (width / 2.0 + 8.0 + 4.0 * f64::from(row.abs()));
            Self { x, y: self.y + f64::from(row) * 7.0, width, height }
        };
        let places = (0..30).flat_map(|row| [(-row, 1.0), (-row, -1.0), (row, 1.0), (row, -1.0)]).map(beside);
        let panel = Self {
            x: PANEL_WIDTH / 2.0,
            y: PANEL_HEIGHT / 2.0,
            width: PANEL_WIDTH - 2.0 * width - 16.0,
            height: PANEL_HEIGHT - 2.0 * height,
        };
        let mut free =
            places.filter(|place| place.overlaps(&panel) && !taken.iter().any(|other| place.overlaps(other)));
        free.next().unwrap_or(beside((0, 1.0)))
    }
}

/// From Okabe and Ito's palette, which the colour-blind can tell apart.
fn colour(format: &str) -> &'static str {
    let families = [("pack", "#0072B2"), ("exi", "#D55E00"), ("fi", "#009E73"), ("wbxml", "#CC79A7")];
    families.iter().find(|family| format.starts_with(family.0)).map_or("#555555", |family| family.1)
}

fn text(x: f64, y: f64, anchor: &str, content: impl std::fmt::Display, out: &mut String) {
    _ = writeln!(out, r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{content}</text>"#);
}

fn line([x1, y1, x2, y2]: [f64; 4], colour: &str, out: &mut String) {
    _ = writeln!(out, r#"<path d="M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}" stroke="{colour}"/>"#);
}

fn panel(standings: &[Standing<'_>], step: &str, speed: Speed, out: &mut String) {
    let speeds = Scale::around(standings.iter().map(speed));
    let sizes = Scale::around(standings.iter().map(|standing| 100.0 * standing.ratio));
    let (across, down) = (|speed| PANEL_WIDTH * speeds.place(speed), |size| PANEL_HEIGHT * (1.0 - sizes.place(size)));
    for tick in speeds.ticks() {
        line([across(tick), 0.0, across(tick), PANEL_HEIGHT], "#E6E6E6", out);
        text(across(tick), PANEL_HEIGHT + 18.0, "middle", tick, out);
    }
    for tick in sizes.ticks() {
        line([0.0, down(tick), PANEL_WIDTH, down(tick)], "#E6E6E6", out);
        text(-8.0, down(tick) + 4.0, "end", format_args!("{tick}%"), out);
    }
    _ = writeln!(out, r##"<rect width="{PANEL_WIDTH}" height="{PANEL_HEIGHT}" fill="none" stroke="#999999"/>"##);
    text(PANEL_WIDTH / 2.0, PANEL_HEIGHT + 42.0, "middle", format_args!("{step} speed, MB of XML a second"), out);

    let point =
        |standing| Area { x: across(speed(standing)), y: down(100.0 * standing.ratio), width: 10.0, height: 10.0 };
    let mut taken: Vec<_> = standings.iter().map(point).collect();
    for (index, Standing { format, .. }) in standings.iter().enumerate() {
        let (Area { x, y, .. }, label) = (taken[index], taken[index].label(format, &taken));
        let (edge, anchor) =
            if label.x > x { (label.x - label.width / 2.0, "start") } else { (label.x + label.width / 2.0, "end") };
        _ = writeln!(out, r#"<g fill="{}"><circle cx="{x:.1}" cy="{y:.1}" r="4.5"/>"#, colour(format));
        if (label.y - y).abs() > 1.0 {
            line([x, y, edge, label.y], colour(format), out);
        }
        text(edge, label.y + 4.0, anchor, format, out);
        out.push_str("</g>\n");
        taken.push(label);
    }
}

pub fn svg(documents: &[Document]) -> String {
    let (width, height, mut out) = (2.0 * (LEFT + PANEL_WIDTH) + 30.0, TOP + PANEL_HEIGHT + 60.0, String::new());
    let title = match documents {
        [only] => plain(&only.name).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;"),
        all => format!("geometric mean over {} files", all.len()),
    };
    _ = write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" "#);
    _ = writeln!(out, r#"viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="12">"#);
    _ = writeln!(out, r#"<rect width="{width}" height="{height}" fill="white"/>"#);
    _ = writeln!(out, r#"<text x="{LEFT}" y="30" font-size="17">Size against speed: {title}</text>"#);
    text(LEFT, 52.0, "start", "Size is a share of the XML's. Lower is smaller, and further right is faster.", &mut out);
    let standings = rank(documents);
    let panels: [(&str, Speed); 2] =
        [("Encoding", |standing| standing.encoding_speed), ("Decoding", |standing| standing.decoding_speed)];
    for ((step, speed), left) in panels.into_iter().zip([LEFT, 2.0 * LEFT + PANEL_WIDTH]) {
        _ = writeln!(out, r#"<g transform="translate({left} {TOP})">"#);
        panel(&standings, step, speed, &mut out);
        out.push_str("</g>\n");
    }
    out + "</svg>\n"
}
