//! A query opens no more of a pack file than it needs.

use binxml::convert::{AnyDecoder, Options};
use binxml::pack::{Level, Work};
use binxml::query::Query;

use crate::common::{orders, packing, to_pack};
use crate::queries::ask;

fn work(path: &str, packed: &[u8], text: &str) -> Work {
    let (found, stats) = ask(path, packed);
    assert!(found == ask(path, text.as_bytes()).0 && stats.nodes > 0, "{path}");
    stats.pack.unwrap()
}

#[test]
fn counting_opens_no_container_and_values_open_only_their_own() {
    let text = orders(2000);
    for &level in Level::ALL {
        let packed = to_pack(&text, &packing(level, 1 << 20));
        for (path, containers) in [
            ("count(//order)", 0),
            ("count(//order[note][2]/@id)", 0),
            ("count(//state/text())", 0),
            ("//state/text()", 1),
            ("//order[@id > 5]/link/text()", 2),
        ] {
            assert_eq!(work(path, &packed, &text).containers_opened, containers, "{path} at {level}");
        }
        assert!(work("count(//order)", &packed, &text).bytes_decompressed < text.len() as u64 / 10);
    }
}

#[test]
fn the_index_answers_counts_and_skips_blocks() {
    let text = orders(2000).replace("<at>2026-03-01T16:40:00Z</at>", "<rare>found</rare>");
    let packed = to_pack(&text, &packing(Level::Default, 20_000));
    assert_eq!(work("count(/orders/order/@id)", &packed, &text).blocks_read, 0);
    // The first block and the last hold the root's tags.
    let Work { blocks_read, blocks_skipped, .. } = work("//rare", &packed, &text);
    assert!(blocks_read == 3 && blocks_skipped > 10, "{blocks_read} {blocks_skipped}");
}

#[test]
fn a_pipe_is_as_lazy_within_each_block() {
    let packed = to_pack(orders(2000), &packing(Level::Default, 20_000));
    let query = Query::new("count(//order)", &[]).unwrap();
    let stats = query.run(&mut AnyDecoder::new(Options::default()), &mut &packed[..], &mut |_| true).unwrap();
    assert_eq!((stats.nodes, stats.pack.unwrap().containers_opened), (2000, 0));
}

#[test]
fn damage_changes_no_answer() {
    let text = orders(12);
    let mut packed = to_pack(&text, &packing(Level::Fast, 700));
    for path in ["count(//note)", "//order[@id > 5]/state/text()"] {
        let (query, expected) = (Query::new(path, &[]).unwrap(), ask(path, &packed).0);
        for place in 4..packed.len() {
            packed[place] ^= 4;
            let (mut options, mut found) = (Options::default(), Vec::new());
            options.pack.threads = 1;
            let file = std::io::Cursor::new(&packed);
            let outcome = query
                .run_on_file(&mut AnyDecoder::new(options), file, &mut |item| (found.push(item.to_string()), true).1);
            assert!(
                if outcome.is_ok() { found == expected } else { expected.starts_with(&found) },
                "{path}, byte {place}"
            );
            packed[place] ^= 4;
        }
    }
}

#[test]
fn dropping_and_joining_elements_early_changes_no_answer() {
    let text = "<r><a k='1'><v>1</v><a k='2'><v>2</v><w>in</w></a></a><a k=' 2 '><v>&#50;</v><w>coded</w></a>\
                <a k='3'><v>3</v><v>2</v><w>second</w></a><a k='4'><v><i/>2</v><w>mixed</w></a><a><v>5</v><w>no</w></a>\
                <a xmlns='urn:money'><w>x</w></a><a><w>y</w></a><a><w>z</w></a><a k='2'/></r>";
    for size in [1000, 300, 150, 77] {
        let packed = to_pack(text.replace("<r>", &format!("<r>{}", " ".repeat(900))), &packing(Level::Fast, size));
        for path in [
            "//a[v = 2]/w/text()",
            "//*[@k = 2]",
            "//a[v != 1][2]/w",
            "//a[v = 1]//w",
            "//a[v > 1 and position() = 3]/w",
            "//v[. = '2']",
            "//a[contains(w, 'ed')]/@k",
            "/r/a/w/text()",
            "/r/m:a/w",
        ] {
            work(path, &packed, text);
        }
    }
}
