//! Ranks the formats by their mean efficiency, and finds those that cannot be told apart.

use super::trial::{Document, Trial};

/// A mean, and how far it may be out either way.
#[derive(Clone, Copy, Debug)]
pub struct Estimate {
    pub mean: f64,
    pub margin: f64,
}

impl Estimate {
    /// With 95% confidence, by Student's t. There are two samples or more.
    fn of(samples: &[f64]) -> Self {
        const T: [f64; 10] = [12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228];
        let (count, freedom) = (samples.len() as f64, samples.len() as f64 - 1.0);
        let mean = samples.iter().sum::<f64>() / count;
        let variance = samples.iter().map(|sample| (sample - mean).powi(2)).sum::<f64>() / freedom;
        // The Cornish-Fisher expansion is within 0.2% beyond the table.
        let t = T.get(samples.len() - 2).copied().unwrap_or(1.96 + 2.372 / freedom + 2.823 / freedom.powi(2));
        Self { mean, margin: t * (variance / count).sqrt() }
    }
}

pub struct Standing<'a> {
    pub format: &'a str,
    /// Formats that tie have the same.
    pub rank: usize,
    pub efficiency: Estimate,
    /// Geometric means over the documents.
    pub ratio: f64,
    pub encoding_speed: f64,
    pub decoding_speed: f64,
    samples: Vec<f64>,
}

impl<'a> Standing<'a> {
    fn of(format: &'a str, trials: &[(&Document, &Trial)]) -> Self {
        let mean = |figure: fn(&Document, &Trial) -> f64| {
            (trials.iter().map(|(document, trial)| figure(document, trial).ln()).sum::<f64>() / trials.len() as f64)
                .exp()
        };
        let samples: Vec<_> =
            trials.iter().map(|(document, trial)| document.efficiency(trial.size, trial.encoding.median)).collect();
        let efficiency = match trials {
            // All that varies is the time of a run.
            [(_, Trial { encoding, .. })] => {
                Estimate { mean: samples[0], margin: (encoding.slowest / encoding.fastest).log10() / 2.0 }
            }
            _ => Estimate::of(&samples),
        };
        Self {
            format,
            rank: 0,
            efficiency,
            ratio: mean(Document::ratio),
            encoding_speed: mean(|document, trial| trial.encoding.speed(document.facts.bytes)),
            decoding_speed: mean(|document, trial| trial.decoding.speed(document.facts.bytes)),
            samples,
        }
    }
}

/// Documents differ far more than formats do, so two formats are compared document by document.
fn is_tie(better: &Standing<'_>, worse: &Standing<'_>) -> bool {
    let gaps: Vec<_> = better.samples.iter().zip(&worse.samples).map(|(better, worse)| better - worse).collect();
    let gap = match gaps[..] {
        [mean] => Estimate { mean, margin: better.efficiency.margin + worse.efficiency.margin },
        _ => Estimate::of(&gaps),
    };
    gap.mean <= gap.margin
}

/// The formats that took every document, the best first. There is at least one document.
pub fn rank(documents: &[Document]) -> Vec<Standing<'_>> {
    let mut standings = Vec::new();
    for (index, (format, _)) in documents[0].results.iter().enumerate() {
        let trials = documents.iter().map(|document| Some((document, document.results[index].1.as_ref().ok()?)));
        standings.extend(trials.collect::<Option<Vec<_>>>().map(|trials| Standing::of(format, &trials)));
    }
    standings.sort_by(|left, right| right.efficiency.mean.total_cmp(&left.efficiency.mean));
    let mut leader = 0;
    for index in 0..standings.len() {
        if !is_tie(&standings[leader], &standings[index]) {
            leader = index;
        }
        standings[index].rank = leader + 1;
    }
    standings
}

#[cfg(test)]
mod tests {
    use super::super::facts::Facts;
    use super::super::timing::Timing;
    use super::*;

    /// A document of 1,000 bytes, which each format makes 100 in the given time.
    fn document(seconds: [f64; 3]) -> Document {
        let result = |(name, median): (&str, f64)| {
            let timing = Timing { fastest: median, median, slowest: median };
            let trial = Trial { size: 100, encoding: timing, decoding: timing, is_exact: true, round_trip: "".into() };
            (name.into(), Ok(trial))
        };
        let (facts, results) = (Facts { bytes: 1000, ..Facts::default() }, ["a", "b", "c"].into_iter().zip(seconds));
        Document { name: "".into(), facts, results: results.map(result).collect() }
    }

    #[test]
    fn efficiency_is_that_of_the_paper() {
        assert!((document([1.0; 3]).efficiency(1000, 86.4) - 14.0).abs() < 1e-9);
    }

    #[test]
    fn intervals_are_those_of_students_t() {
        assert!((Estimate::of(&[1.0, 2.0, 3.0]).margin - 2.484).abs() < 0.001);
        let twenty: Vec<_> = (0..20).map(f64::from).collect();
        assert!((Estimate::of(&twenty).margin - 2.769).abs() < 0.002);
    }

    #[test]
    fn a_steady_lead_ranks_and_an_unsteady_one_ties() {
        let documents = [[2.0, 1.0, 1.1], [200.0, 110.0, 100.0], [0.2, 0.1, 0.11], [20.0, 10.5, 10.0]].map(document);
        let ranks: Vec<_> = rank(&documents).iter().map(|standing| (standing.format, standing.rank)).collect();
        assert_eq!(ranks, [("b", 1), ("c", 1), ("a", 3)]);
    }
}
