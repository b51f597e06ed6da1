//! Pack, and `binxml query`.

use crate::Folder;

#[test]
fn pack_goes_through_files_and_pipes_and_gives_the_bytes_back() {
    let folder = Folder::new();
    folder.run("convert readings.xml -o new.bxp --level high --block-size 200 --threads 2 --verify --lossless").text();
    assert_eq!(folder.run("convert new.bxp --to xml").out, folder.read("readings.xml"));
    let piped = folder.pipe(folder.read("readings.xml"), "convert --to pack --level high --block-size 200");
    assert_eq!(piped.out, folder.read("new.bxp"));
    assert!(folder.pipe(piped.out, "check").text().contains("ok: pack"));
    assert!(folder.run("dump readings.bxp").text().contains("reading/@unit as text"));
    folder.run("convert readings.xml --to pack --block-size 1G").said(2, &["block size"]);
}

#[test]
fn check_says_which_blocks_are_sound() {
    let folder = Folder::new();
    let mut packed = folder.read("readings.bxp");
    let third = memchr::memmem::find_iter(&packed, b"\xD7BXP").nth(2).unwrap();
    packed[third - 1] ^= 1;
    let checked = folder.pipe(&packed, "check");
    assert!(checked.status == 1 && checked.error.contains("block 2: ") && checked.error.contains("sound blocks: 1, 3"));
    folder.pipe(&packed, "convert -o new.xml").said(1, &["block 2"]);
    assert_eq!(folder.count(), Folder::new().count());
}

#[test]
fn query_prints_a_result_a_line_or_json_from_any_format() {
    let folder = Folder::new();
    for file in ["readings.xml", "readings.fi", "readings.exi", "readings.bxp"] {
        assert_eq!(folder.run(&format!("query //reading/text() {file}")).text(), "18204.25\n18211.5\n");
        assert_eq!(folder.pipe(folder.read(file), "query count(//m:*) --ns m=urn:example:meter --json").text(), "5\n");
    }
    assert_eq!(
        folder.pipe("<a b='\"'>x\\\n</a>", "query --json /a").text(),
        "[\n\"<a b=\\\"&quot;\\\">x\\\\\\n</a>\"\n]\n"
    );
    assert_eq!(folder.run("query --json //none readings.bxp").text(), "[]\n");
    folder
        .run("query count(//reading) readings.bxp --stats")
        .said(0, &["bytes decompressed: ", "containers opened: 0"]);
}

#[test]
fn a_query_that_is_not_supported_is_pointed_at() {
    let outcome = Folder::new().run("query //a/../b readings.xml");
    assert!(outcome.status == 2 && outcome.error.ends_with("\n  //a/../b\n      ^\n"), "{}", outcome.error);
}
