//! The command line, as scripts call it.

#![cfg(feature = "cli")]

mod compare;
mod pack;

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

struct Outcome {
    status: i32,
    out: Vec<u8>,
    error: String,
}

impl Outcome {
    #[track_caller]
    fn text(&self) -> &str {
        assert_eq!((self.status, self.error.as_str()), (0, ""));
        std::str::from_utf8(&self.out).unwrap()
    }

    /// It ended with `status`, and said one line that has each of `words`.
    #[track_caller]
    fn said(&self, status: i32, words: &[&str]) {
        assert_eq!((self.status, self.error.lines().count()), (status, 1), "{}", self.error);
        assert!(words.iter().all(|word| self.error.contains(word)), "{}", self.error);
    }
}

/// A folder with a copy of the samples.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for sample in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/samples")).unwrap().map(Result::unwrap) {
            fs::copy(sample.path(), folder.0.path().join(sample.file_name())).unwrap();
        }
        folder
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_binxml"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn pipe(&self, input: impl AsRef<[u8]>, arguments: &str) -> Outcome {
        let mut child = self.command(arguments).spawn().unwrap();
        // A command that fails early does not read its input.
        let _ = child.stdin.take().unwrap().write_all(input.as_ref());
        let output = child.wait_with_output().unwrap();
        Outcome {
            status: output.status.code().unwrap(),
            out: output.stdout,
            error: String::from_utf8(output.stderr).unwrap(),
        }
    }

    fn run(&self, arguments: &str) -> Outcome {
        self.pipe("", arguments)
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), bytes).unwrap();
    }

    fn count(&self) -> usize {
        fs::read_dir(self.0.path()).unwrap().count()
    }
}

#[test]
fn the_samples_convert_to_their_stored_bytes_and_back() {
    let folder = Folder::new();
    for name in ["folder-sync", "push", "deck", "presence", "device-info"] {
        folder.run(&format!("convert {name}.xml -o new.wbxml --verify --lossless")).text();
        assert_eq!(folder.read("new.wbxml"), folder.read(&format!("{name}.wbxml")), "{name}");
    }
    let xml = folder.pipe(folder.read("folder-sync.wbxml"), "convert - --to xml --dict activesync --indent");
    assert_eq!(xml.text().replace("UTF-8", "utf-8").as_bytes(), folder.read("folder-sync.xml"));
}

#[test]
fn activesync_without_a_dictionary_says_which_to_give() {
    for command in ["convert --to xml", "check", "dump"] {
        Folder::new().run(&format!("{command} folder-sync.wbxml")).said(0, &["--dict activesync"]);
    }
}

#[test]
fn a_loss_is_one_line_or_an_error() {
    let folder = Folder::new();
    folder.run("convert order.xml --to wbxml").said(0, &["warning", "1 comment", "DOCTYPE"]);
    folder.run("convert order.xml --to wbxml --lossless").said(1, &["order.xml", "line ", "not lossless"]);
}

#[test]
fn an_output_file_is_replaced_only_on_success() {
    let folder = Folder::new();
    let (before, count) = (folder.read("push.wbxml"), folder.count());
    let long = format!("<a>{}</b>", "<c/>".repeat(100_000));
    folder.pipe(&long, "convert --to xml -o push.wbxml").said(1, &["standard input", "line 1", "does not match"]);
    folder.pipe(&long, "convert -o new.xml").said(1, &[]);
    assert_eq!((folder.read("push.wbxml"), folder.count()), (before.clone(), count));
    folder.run("convert push.xml --to wbxml -o push.xml").text();
    assert_eq!(folder.read("push.xml"), before);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error_about_the_output() {
    Folder::new().run("convert push.xml --to wbxml -o /dev/full").said(1, &["/dev/full"]);
}

#[test]
fn bad_usage_is_status_two_and_bad_input_is_one() {
    let folder = Folder::new();
    folder.run("convert push.xml").said(2, &["--to"]);
    folder.run("convert push.xml --to wbxml --dict syncml").said(2, &["syncml12"]);
    for arguments in
        ["convert --to json", "convert --to xml --max-depth lots", "convert --to wbxml --charset klingon", "frobnicate"]
    {
        assert_eq!(folder.run(arguments).status, 2, "{arguments}");
    }
    folder.run("convert missing.xml --to xml").said(1, &["missing.xml"]);
    folder.run("convert --to xml").said(1, &["empty"]);
    folder.run("convert push.xml --to wbxml --dict order.dtd").said(1, &["order.dtd", "line 1"]);
    folder.run("convert push.xml --to xml --max-depth 1").said(1, &["--max-depth"]);
    folder.pipe("03056A0005", "convert --to xml").said(1, &["--hex"]);
}

#[test]
fn hex_and_base64_are_read_as_logs_have_them() {
    let folder = Folder::new();
    assert_eq!(folder.pipe("<si/>", "convert --to wbxml --hex").text(), "02056A0005\n");
    assert_eq!(folder.pipe("<si/>", "convert --to wbxml --base64").text(), "AgVqAAU=\n");
    let logs = [
        "02056a0005",
        "\u{FEFF}02 05\r\n6A 00 05\r\n",
        "0x02, 0x5, 0x6A, 0x0, 0x5",
        "0x02056A0005",
        "02:05:6a:00:05",
        "\\x02\\x05\\x6a\\x00\\x05",
    ];
    for (text, flag) in
        logs.map(|text| (text, "--hex")).into_iter().chain([("AgVq\nAAU=\n", "--base64"), ("AgVqAAU", "--base64")])
    {
        assert!(folder.pipe(text, &format!("convert --to xml {flag}")).text().ends_with("<si/>\n"), "{text}");
    }
    folder.pipe("02056A000", "check --hex").said(1, &["middle of a byte"]);
    folder.pipe("02 05 zz", "check --hex").said(1, &["byte 6", "`z`"]);
}

#[test]
fn gzip_is_unwrapped_and_checked() {
    let (folder, mut gzip) = (Folder::new(), flate2::write::GzEncoder::new(Vec::new(), Default::default()));
    gzip.write_all(&folder.read("push.xml")).unwrap();
    let packed = gzip.finish().unwrap();
    assert_eq!(folder.pipe(&packed, "convert --to wbxml").out, folder.read("push.wbxml"));
    folder.pipe(&packed[..packed.len() - 1], "convert --to wbxml").said(1, &[]);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::new();
    fs::write(folder.0.path().join("long.xml"), format!("<a>{}</a>", "<b/>".repeat(100_000))).unwrap();
    for arguments in ["convert long.xml --to xml", "dump long.xml"] {
        let mut child = folder.command(arguments).spawn().unwrap();
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
    }
}

#[test]
fn check_speaks_for_every_input() {
    let outcome = Folder::new().run("check push.xml order.toml push.wbxml");
    outcome.said(1, &["order.toml"]);
    let expected = "push.xml: ok: XML, UTF-8, 2 elements, 271 bytes\npush.wbxml: ok: WBXML 1.2, si10, UTF-8, 2 elements, 72 bytes\n";
    assert_eq!(String::from_utf8_lossy(&outcome.out), expected);
}

#[test]
fn dump_shows_every_byte_and_all_that_precedes_a_fault() {
    let folder = Folder::new();
    let bytes_shown = |dump: &[u8]| -> Vec<u8> {
        let rows = std::str::from_utf8(dump).unwrap().lines().skip(1).map(|line| &line[8..line.len().min(46)]);
        rows.flat_map(str::split_whitespace).map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect()
    };
    for name in ["device-info.wbxml", "deck.wbxml", "order.wbxml", "order.xml"] {
        assert_eq!(bytes_shown(folder.run(&format!("dump {name}")).text().as_bytes()), folder.read(name));
    }
    let broken = &folder.read("push.wbxml")[..50];
    let outcome = folder.pipe(broken, "dump");
    outcome.said(1, &["byte 50"]);
    assert_eq!(bytes_shown(&outcome.out), broken);
    assert!(String::from_utf8_lossy(&outcome.out).contains("2026-03-14T09:30:00Z"));
}

#[test]
fn dictionaries_are_listed_shown_and_learned() {
    let folder = Folder::new();
    assert_eq!(folder.run("dict list").text().lines().count(), 31);
    fs::write(folder.0.path().join("copy.toml"), folder.run("dict show si10").text()).unwrap();
    assert_eq!(folder.run("convert push.xml --to wbxml --dict copy.toml").out, folder.read("push.wbxml"));
    let plain = folder.run("convert order.wbxml --to xml");
    for sample in ["order.xml", "order.dtd"] {
        folder.run(&format!("dict learn {sample} -o learned.toml")).text();
        let learned = folder.run("convert order.xml --to wbxml --dict learned.toml").out;
        assert!(learned.len() + 50 < folder.read("order.wbxml").len());
        assert_eq!(folder.pipe(learned, "convert --to xml --dict learned.toml").text(), plain.text());
    }
}

#[test]
fn help_has_examples_and_shells_have_completions() {
    let folder = Folder::new();
    for command in ["", "convert", "check", "dump", "dict", "dict learn"] {
        assert!(folder.run(&format!("{command} --help")).text().contains("Examples:"), "{command}");
    }
    for shell in ["bash", "zsh", "fish"] {
        assert!(folder.run(&format!("completions {shell}")).text().contains("no-string-table"));
    }
}

#[test]
fn the_manual_page_is_the_one_that_is_shipped() {
    let page = include_str!("../../docs/binxml.1");
    assert!(Folder::new().run("man").text() == page, "run `binxml man > docs/binxml.1`");
    assert_eq!(page.matches("\n\\-\\-no\\-string\\-table\n").count(), 1);
}

#[test]
fn fast_infoset_is_detected_checked_and_dumped() {
    let folder = Folder::new();
    folder.run("convert readings.xml -o new.finf --verify --utf16 --fi-declaration").text();
    assert!(folder.run("check new.finf").text().contains("Fast Infoset"));
    assert!(folder.run("convert new.finf --to xml").text().contains(">Zähler<"));
    assert!(folder.run("dump readings.fi").text().contains("text \"18204.25\": numeric alphabet"));
    folder.pipe("E0 00 00 01 00 3C 00 61 A3", "check --hex").said(1, &["byte 8", "table of chunks"]);
}

#[test]
fn one_learned_dictionary_serves_both_formats() {
    let folder = Folder::new();
    folder.run("dict learn push.fi -o push.toml");
    for step in ["push.xml -o 1.fi", "1.fi -o 2.wbxml", "2.wbxml -o 3.fi"] {
        assert_eq!(folder.run(&format!("convert {step} --dict push.toml --verify")).status, 0);
    }
    folder.run("convert 3.fi --to xml").said(1, &["urn:x-binxml:push:", "--dict"]);
    assert!(folder.run("convert 3.fi --to xml --dict push.toml").text().contains("<indication"));
}

#[test]
fn exi_needs_no_flags_to_come_back_and_says_which_it_may_lack() {
    let folder = Folder::new();
    for flags in [
        "",
        "--alignment compression --block-size 2",
        "--cookie --alignment byte --self-contained {urn:x}a,b",
        "--canonical",
    ] {
        folder.run(&format!("convert presence.xml -o new.exi --verify --lossless {flags}")).text();
        assert!(folder.run("check new.exi").text().contains("EXI, no schema"));
        assert!(folder.run("convert new.exi --to xml").text().contains("<WV-CSP-Message"));
    }
    folder.run("check charger.exi").said(1, &["likely cause", "--schema", "--preserve"]);
    folder.run("convert push.xml -o 1.exi --strict --preserve comments").said(2, &["--strict", "--preserve comments"]);
    folder
        .run("convert push.xml -o 1.exi --self-contained a --alignment compression")
        .said(2, &["--self-contained", "compression"]);
    let exi = folder.pipe("<a>x</a><a>x</a>", "convert --to exi --fragment --hex");
    assert_eq!(folder.pipe(exi.text(), "convert --to xml --hex").text(), "<a>x</a>\n<a>x</a>\n");
    let dump = folder.pipe(exi.text(), "dump --hex");
    assert!(
        ["0 SE(*)", "0 SE(a)", "\"x\" (miss, added)", "\"x\" (local hit 0)"]
            .iter()
            .all(|line| dump.text().contains(line))
    );
}

#[test]
fn a_compiled_schema_reads_a_framed_message_from_a_log() {
    let folder = Folder::new();
    folder.run("schema compile charger.xsd -o charger.bxs").text();
    let payload = folder
        .run("convert charger.xml --to exi --hex --schema charger.xsd --profile v2g")
        .text()
        .replace(char::is_whitespace, "");
    let framed = format!("01FE8001{:08X}{payload}00", payload.len() / 2 + 1);
    let decode = "convert --hex --to xml --schema charger.bxs --profile v2g";
    assert!(folder.pipe(&framed, decode).text().contains("<State>Charging</State>"));
    folder.pipe(framed.replacen("01FE80010000", "01FE80010001", 1), decode).said(1, &["V2GTP"]);
    folder
        .pipe(
            "<Report xmlns='urn:example:charger' station='x'>\n<State/></Report>",
            "convert -o 1.exi --schema charger.bxs --strict",
        )
        .said(1, &["line 2", "`Report`", "State", "or `{urn:example:charger}Session`"]);
    folder.run("convert charger.xml -o 1.exi --schema order.xml").said(1, &["order.xml", "not an XML Schema"]);
}

#[test]
fn every_binary_format_is_read_from_a_log() {
    let folder = Folder::new();
    for format in ["wbxml", "fi", "exi", "pack"] {
        let bytes = folder.run(&format!("convert push.xml --to {format}")).out;
        let expected = folder.pipe(&bytes, "convert --to xml");
        let lines = |spell: fn(&u8) -> String| {
            bytes.chunks(16).map(|line| line.iter().map(spell).collect::<String>() + "\r\n").collect::<String>()
        };
        let base64 = folder.run(&format!("convert push.xml --to {format} --base64")).out;
        let wrapped = base64.chunks(19).flat_map(|line| [b"  ", line, b"\r\n"].concat()).collect();
        let wide = format!("\u{FEFF}{}", lines(|byte| format!("{byte:02X} ")))
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect();
        for (text, flag) in [
            (lines(|byte| format!("{byte:02x}")).into_bytes(), "--hex"),
            (lines(|byte| format!("{byte:02X} ")).into_bytes(), "--hex"),
            (lines(|byte| format!("0x{byte:x}, ")).into_bytes(), "--hex"),
            (lines(|byte| format!("0X{byte:02X} ")).into_bytes(), "--hex"),
            (wide, "--hex"),
            (wrapped, "--base64"),
        ] {
            assert_eq!(folder.pipe(text, &format!("convert --to xml {flag}")).text(), expected.text(), "{format}");
        }
    }
}

#[cfg(unix)]
#[test]
fn an_interrupt_or_a_failing_write_leaves_the_old_output_and_no_draft() {
    let folder = Folder::new();
    folder.write("long.xml", format!("<a>{}</a>", "<b/>".repeat(100_000)));
    let (before, count) = (folder.read("push.fi"), folder.count());

    let mut child = folder.command("convert -o push.fi").spawn().unwrap();
    // It has opened its output once it has read more than a pipe holds.
    let mut input = child.stdin.take().unwrap();
    input.write_all(&folder.read("long.xml")[..300_000]).unwrap();
    assert_eq!(folder.count(), count + 1);
    assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!((folder.read("push.fi"), folder.count()), (before.clone(), count));

    // A limit on the size of files fails a write as a full disk does.
    let script =
        format!("trap '' XFSZ; ulimit -f 8; exec '{}' convert long.xml -o push.fi", env!("CARGO_BIN_EXE_binxml"));
    let run = Command::new("sh").args(["-c", &script]).current_dir(folder.0.path()).output().unwrap();
    assert!(run.status.code() == Some(1) && String::from_utf8_lossy(&run.stderr).contains("push.fi: "));
    assert_eq!((folder.read("push.fi"), folder.count()), (before, count));
}

#[cfg(unix)]
#[test]
fn standard_output_that_is_the_input_is_refused() {
    let folder = Folder::new();
    let (before, same) =
        (folder.read("push.xml"), fs::File::options().append(true).open(folder.0.path().join("push.xml")));
    let run = folder.command("convert push.xml --to xml").stdout(same.unwrap()).output().unwrap();
    assert_eq!((run.status.code(), folder.read("push.xml")), (Some(2), before));
}
