//! One format tried on one document.

use std::io;

use binxml::Result;

use super::codec::Codec;
use super::facts::{DROPPABLE, Facts};
use super::timing::Timing;

pub struct Trial {
    pub size: usize,
    pub encoding: Timing,
    pub decoding: Timing,
    /// The same bytes came back, or the same events.
    pub is_exact: bool,
    pub round_trip: String,
}

pub struct Document {
    pub name: String,
    pub facts: Facts,
    /// By format, in the same order for every document. An error says why the format refused it.
    pub results: Vec<(String, std::result::Result<Trial, String>)>,
}

impl Trial {
    pub fn run(codec: &mut Codec, xml: &[u8], facts: &Facts, runs: Option<usize>) -> Result<Self> {
        let (mut encoded, mut decoded) = (Vec::new(), Vec::new());
        let encoding = Timing::of(runs, || codec.encode(xml, &mut encoded))?;
        let decoding = Timing::of(runs, || codec.decode(&encoded, &mut decoded))?;
        let trial = |is_exact, round_trip| Ok(Self { size: encoded.len(), encoding, decoding, is_exact, round_trip });
        if decoded == xml {
            return trial(true, "exact bytes".into());
        }
        let (converter, reading) = codec.events().ok_or_else(|| io::Error::other("other bytes came back"))?;
        converter.verify(xml, &encoded)?;
        let (back, notices) = (Facts::of(&decoded, reading)?, converter.notices());
        let mut losses: Vec<_> =
            notices.iter().filter(|notice| notice.kind().is_loss()).map(ToString::to_string).collect();
        for (index, (what, notice)) in DROPPABLE.into_iter().enumerate() {
            if back.droppable[index] < facts.droppable[index] && notice.is_none_or(|kind| notices.count(kind) == 0) {
                losses.push(format!("dropped {what}"));
            }
        }
        match (losses.is_empty(), back.digest == facts.digest) {
            (true, true) => trial(true, "exact events".into()),
            (true, false) => trial(false, "same content in another spelling".into()),
            (false, _) => trial(false, losses.join("; ")),
        }
    }
}

impl Document {
    /// The size as a share of the XML's.
    pub fn ratio(&self, trial: &Trial) -> f64 {
        trial.size as f64 / self.facts.bytes as f64
    }

    /// The combined efficiency of Augeri et al., "An Analysis of XML Binary Formats and Compression" (2007).
    pub fn efficiency(&self, size: usize, seconds: f64) -> f64 {
        let smallest = self.results.iter().flat_map(|result| &result.1).map(|trial| trial.size).min().unwrap_or(size);
        let compression = (self.facts.bytes as f64).powi(2) / (smallest as f64 * size as f64);
        (compression / (seconds / 86_400.0)).log10() + 10.0
    }
}
