//! Times a step several times.

use std::time::Instant;

use binxml::Result;

/// A quicker step is repeated within a run, since the clock would blur it.
const SHORTEST_RUN: f64 = 0.002;
/// Once the runs have taken this many seconds, three are enough.
const ENOUGH: f64 = 0.5;

/// Seconds for one step.
#[derive(Clone, Copy)]
pub struct Timing {
    pub fastest: f64,
    pub median: f64,
    pub slowest: f64,
}

impl Timing {
    pub fn of(runs: Option<usize>, mut step: impl FnMut() -> Result<()>) -> Result<Self> {
        let mut run = |steps: usize| {
            let start = Instant::now();
            (0..steps).try_for_each(|_| step()).map(|()| start.elapsed().as_secs_f64().max(1e-9) / steps as f64)
        };
        // The first run warms the caches, which matters only if it is short.
        let first = run(1)?;
        let (steps, mut times) =
            ((SHORTEST_RUN / first).ceil() as usize, Vec::from_iter((first > ENOUGH).then_some(first)));
        while times.len() < runs.unwrap_or(if times.iter().sum::<f64>() > ENOUGH { 3 } else { 9 }) {
            times.push(run(steps)?);
        }
        times.sort_by(f64::total_cmp);
        let last = times.len() - 1;
        Ok(Self { fastest: times[0], median: times[last / 2].midpoint(times[last.div_ceil(2)]), slowest: times[last] })
    }

    /// In MB/s.
    pub fn speed(self, bytes: usize) -> f64 {
        bytes as f64 / self.median / 1e6
    }

    /// Half the gap between the fastest run and the slowest, in percent of the median.
    pub fn spread(self) -> f64 {
        50.0 * (self.slowest - self.fastest) / self.median
    }
}
