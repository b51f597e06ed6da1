//! The whole command on 100 MB of records: pack on two threads, and queries beside xmllint.

use std::fmt::Write;
use std::process::Command;

use crate::Outcome;
use crate::measure::{in_rounds, process};

const QUERIES: [&str; 4] = [
    "count(/customers/customer/order)",
    "/customers/customer/email/text()",
    "/customers/customer[balance > 9900]/name/text()",
    "count(/customers/customer[city = 'bade'])",
];

fn document() -> String {
    let mut state = 1_u64;
    let mut below = |bound: u64| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) % bound
    };
    let word = |number: u64| -> String {
        let digits = std::iter::successors(Some(number + 12), |rest| Some(rest / 12).filter(|&rest| rest > 0));
        digits
            .map(|digit| ["ba", "de", "ki", "lo", "mu", "na", "po", "ri", "sa", "te", "vu", "zo"][digit as usize % 12])
            .collect()
    };
    let (mut text, mut id) = (String::from("<customers>"), 0);
    while text.len() < 100_000_000 {
        let ([first, last, city], balance) = ([500, 20_000, 300].map(|bound| word(below(bound))), below(1_000_000));
        _ = write!(
            text,
            "\n  <customer id=\"{id}\">\n    <name>{first} {last}</name>\n    <email>{first}.{last}@example.org</email>"
        );
        _ = write!(text, "\n    <city>{city}</city>\n    <balance>{}.{:02}</balance>", balance / 100, balance % 100);
        for _ in 0..below(4) {
            let (month, day, item, count) = (1 + below(12), 1 + below(28), below(100_000), 1 + below(9));
            _ = write!(text, "\n    <order date=\"2026-{month:02}-{day:02}\" item=\"A{item:05}\" count=\"{count}\"/>");
        }
        let note: Vec<_> = (0..5 + below(15)).map(|_| word(below(60) * below(60))).collect();
        _ = write!(text, "\n    <note>{}</note>\n  </customer>", note.join(" "));
        id += 1;
    }
    text + "\n</customers>\n"
}

pub fn run() -> Outcome {
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
    std::fs::write(folder.path().join("big.xml"), document())?;
    let run =
        |program: &str, arguments: &[&str]| process(Command::new(program).args(arguments).current_dir(folder.path()));
    let binxml = |arguments: &[&str]| run(env!("CARGO_BIN_EXE_binxml"), arguments);

    println!("\n| Command | One thread | Two | Gain |\n|---|--:|--:|--:|");
    std::fs::write(folder.path().join("big.bxp"), binxml(&["convert", "big.xml", "--to", "pack"]).1)?;
    for job in
        ["big.xml --to pack --level fast", "big.xml --to pack", "big.xml --to pack --level high", "big.bxp --to xml"]
    {
        let [one, two] = in_rounds(3, || {
            [1, 2].map(|threads| {
                binxml(&format!("convert {job} -o /dev/null --threads {threads}").split(' ').collect::<Vec<_>>()).0
            })
        });
        println!("| `binxml convert {job}` | {one:.2} s | {two:.2} s | {:.2} |", one / two);
    }

    println!(
        "\n| Query | xmllint | On XML | On pack, one thread | On pack | xmllint ÷ pack |\n|---|--:|--:|--:|--:|--:|"
    );
    for query in QUERIES {
        let [theirs, streamed, single, lazy] = in_rounds(3, || {
            let runs = [
                run("xmllint", &["--xpath", query, "big.xml"]),
                binxml(&["query", query, "big.xml"]),
                binxml(&["query", query, "big.bxp", "--threads", "1"]),
                binxml(&["query", query, "big.bxp"]),
            ];
            assert!(runs.iter().all(|other| other.1 == runs[0].1), "the answers to {query} differ");
            runs.map(|run| run.0 * 1e3)
        });
        println!(
            "| `{query}` | {theirs:.0} ms | {streamed:.0} ms | {single:.0} ms | {lazy:.0} ms | {:.0} |",
            theirs / lazy
        );
    }
    Ok(())
}
