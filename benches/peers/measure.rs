//! Timing on a machine whose speed drifts.

use std::time::{Duration, Instant};

pub const ROUNDS: usize = 7;

/// Seconds for one call of `work`, as the mean over a short burst.
pub fn burst(mut work: impl FnMut()) -> f64 {
    work();
    let (start, mut calls, mut batch) = (Instant::now(), 0, 1);
    while start.elapsed() < Duration::from_millis(30) {
        (0..batch).for_each(|_| work());
        calls += batch;
        batch = calls.min(256);
    }
    start.elapsed().as_secs_f64() / f64::from(calls)
}

/// Lets the contestants take turns, and returns the median time of each.
pub fn in_turns<const N: usize>(mut round: impl FnMut() -> [f64; N]) -> [f64; N] {
    let rounds: [_; ROUNDS] = std::array::from_fn(|_| round());
    std::array::from_fn(|contestant| {
        let mut times = rounds.map(|round| round[contestant]);
        times.sort_by(f64::total_cmp);
        times[ROUNDS / 2]
    })
}

pub fn geometric_mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let logarithms: Vec<_> = values.into_iter().map(f64::ln).collect();
    (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp()
}
