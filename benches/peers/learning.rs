//! What a learned dictionary saves.

use binxml::convert::{Converter, Format, Options};
use binxml::dict::{Dictionary, Learner};
use binxml::xml;

use crate::measure::geometric_mean;
use crate::{Outcome, corpus};

fn learn<'a>(samples: impl IntoIterator<Item = &'a Vec<u8>>) -> binxml::Result<Dictionary> {
    let mut learner = Learner::default();
    samples.into_iter().try_for_each(|sample| learner.learn(&mut xml::Decoder::default(), &mut &sample[..]))?;
    Dictionary::from_toml(&learner.to_toml("learned"))
}

/// The size in WBXML over that in XML.
fn ratio(document: &[u8], dictionary: Dictionary) -> binxml::Result<f64> {
    let mut options = Options::default();
    options.wbxml.dictionary = Some(dictionary);
    Ok(Converter::new(Format::Wbxml, options).convert_slice(document)?.len() as f64 / document.len() as f64)
}

pub fn run() -> Outcome {
    println!(
        "\n| WBXML ÷ XML, geometric mean | No dictionary | Learned from the other files | Learned from the file itself |"
    );
    println!("|---|--:|--:|--:|");
    for folder in ["small", "large"] {
        let (files, mut rows) = (corpus(folder)?, Vec::new());
        for (name, document) in &files {
            let others = learn(files.iter().filter(|file| file.0 != *name).map(|file| &file.1))?;
            rows.push([
                ratio(document, Dictionary::NONE)?,
                ratio(document, others)?,
                ratio(document, learn([document])?)?,
            ]);
        }
        let [plain, others, own] = [0, 1, 2].map(|column| geometric_mean(rows.iter().map(|row| row[column])));
        let saving = |ratio: f64| format!("{ratio:.3} ({:+.0}%)", 100.0 * (ratio / plain - 1.0));
        println!("| corpus/{folder}, {} files | {plain:.3} | {} | {} |", files.len(), saving(others), saving(own));
    }
    Ok(())
}
