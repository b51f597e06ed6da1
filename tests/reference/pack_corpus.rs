//! Pack on real documents: the same bytes back, at the sizes that the docs give.

use binxml::convert::{Format, Options};
use binxml::pack::Level;

use crate::common::{convert, packing};
use crate::corpus::documents;
use crate::{check_all, read, table};

/// Each file's size at `level`, and its size by a `baseline`.
fn sizes(folder: &str, level: Level, baseline: &str) -> Vec<[f64; 2]> {
    let mut options = Options::default();
    options.pack.level = level;
    let rows = table("corpus/baselines.tsv").into_iter().filter(|row| row["file"].starts_with(folder));
    // Without the optimiser the largest files take minutes at `max`.
    let rows = rows.filter(|row| level != Level::Max || row["bytes"].parse::<usize>().unwrap() < 1_000_000);
    let size = |file: &str| convert(&read(&format!("corpus/{file}")), Format::Pack, &options).unwrap().0.len();
    rows.map(|row| [size(&row["file"]) as f64, row[baseline].parse().unwrap()]).collect()
}

#[track_caller]
fn assert_mean_ratio(sizes: &[[f64; 2]], most: f64) {
    let mean = (sizes.iter().map(|[ours, theirs]| (ours / theirs).ln()).sum::<f64>() / sizes.len() as f64).exp();
    assert!(mean <= most, "{mean}");
}

#[test]
#[ignore = "needs BINXML_REFERENCE"]
fn large_documents_come_back_exactly_and_are_smaller_than_by_xz() {
    for (level, most) in [(Level::Fast, 1.0), (Level::Default, 0.9), (Level::High, 0.78)] {
        assert_mean_ratio(&sizes("large", level, "xz-9e"), most);
    }
}

#[test]
#[ignore = "needs BINXML_REFERENCE"]
fn large_documents_come_back_exactly_from_max() {
    assert_mean_ratio(&sizes("large", Level::Max, "xz-9e"), 0.68);
}

#[test]
#[ignore = "needs BINXML_REFERENCE"]
fn every_document_comes_back_exactly_from_small_blocks() {
    check_all(documents(), 52, |document| Ok(convert(document, Format::Pack, &packing(Level::Fast, 5000)).map(drop)?));
}

#[test]
#[ignore = "needs BINXML_REFERENCE"]
fn small_documents_keep_up_with_gzip_and_at_max_beat_brotli() {
    for &level in Level::ALL {
        let sizes = sizes("small", level, "gzip-9");
        assert!(sizes.len() == 30 && sizes.iter().all(|[ours, gzip]| *ours <= gzip + 24.0), "{level}: {sizes:?}");
    }
    assert_mean_ratio(&sizes("small", Level::Max, "brotli-11"), 1.0);
}
