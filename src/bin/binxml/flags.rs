//! The flags that every subcommand that reads a document shares.

use std::io::Read;
use std::path::{Path, PathBuf};

use binxml::convert::{Format, Options};
use binxml::dict::{Dictionary, builtin};
use binxml::io::Charset;
use binxml::wbxml::Version;
use binxml::{Limits, Whitespace};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum, ValueHint};

use crate::amount::{amount, count};
use crate::armor::Armor;
use crate::exi_flags::ExiFlags;
use crate::pack_flags::PackFlags;
use crate::report::Failure;

pub fn format_parser() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::ALL.iter().map(|format| format.name())).try_map(|name| name.parse::<Format>())
}

#[derive(Clone, Copy, ValueEnum)]
enum WhitespaceFlag {
    Keep,
    Drop,
    Trim,
}

#[derive(Args)]
pub struct Flags {
    /// The format of the input [default: told from its first bytes]
    #[arg(long, value_name = "FORMAT", value_parser = format_parser(), ignore_case = true)]
    from: Option<Format>,
    /// The WBXML language or Fast Infoset vocabulary: a name from `binxml dict list`, a dictionary file, or `none` to spell every name out
    #[arg(long, value_name = "NAME|FILE", value_hint = ValueHint::FilePath)]
    dict: Option<PathBuf>,
    /// The binary side is hexadecimal text, as found in logs
    #[arg(long, conflicts_with = "base64")]
    hex: bool,
    /// The binary side is base64 text
    #[arg(long)]
    base64: bool,
    /// Fail if anything would be lost, in place of warning
    #[arg(long)]
    lossless: bool,
    /// Keep white space, drop what stands alone between elements, or trim every text
    /// [default: keep; drop for WBXML languages without mixed content; as Canonical EXI unless `lexical` is preserved]
    #[arg(long, value_name = "MODE")]
    whitespace: Option<WhitespaceFlag>,
    /// In pack, bytes of XML in a block [default: 4M to 16M, by level]; in EXI with compression or pre-compression,
    /// values in one [default: 1000000]
    #[arg(long, value_name = "N", value_parser = count)]
    block_size: Option<u32>,
    #[command(flatten)]
    xml: XmlFlags,
    #[command(flatten)]
    wbxml: WbxmlFlags,
    #[command(flatten)]
    fastinfoset: FastInfosetFlags,
    #[command(flatten)]
    exi: ExiFlags,
    #[command(flatten)]
    pack: PackFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

#[derive(Args)]
#[command(next_help_heading = "XML")]
struct XmlFlags {
    /// Write each element on a line of its own, except inside text
    #[arg(long)]
    indent: bool,
    /// Read the input in this charset, whatever it declares: latin1, windows-1252, shift_jis, ...
    #[arg(long, value_name = "CHARSET")]
    input_encoding: Option<Charset>,
    /// Accept blank lines or spaces before the XML declaration
    #[arg(long)]
    allow_leading_space: bool,
}

#[derive(Args)]
#[command(next_help_heading = "WBXML")]
struct WbxmlFlags {
    /// The version to write: 1.0, 1.1, 1.2 or 1.3 [default: the one usual for the language]
    #[arg(long, value_name = "VERSION")]
    wbxml_version: Option<Version>,
    /// The charset to write strings in, or to read them in if the header gives none [default: UTF-8]
    #[arg(long)]
    charset: Option<Charset>,
    /// Write repeated strings out each time, so that the output streams in constant memory
    #[arg(long, overrides_with = "string_table")]
    no_string_table: bool,
    /// Put repeated strings in a table even in a language that usually has none
    #[arg(long)]
    string_table: bool,
    /// Leave the public id out of the header
    #[arg(long)]
    anonymous: bool,
    /// Read bytes that are no character, and characters that XML forbids, as U+FFFD
    #[arg(long)]
    replace_invalid: bool,
    /// Spell names and namespaces as libwbxml does (both spellings are always accepted)
    #[arg(long)]
    libwbxml_names: bool,
    /// In WML, read every `$` in a string as a dollar sign, and write it as `$$`
    #[arg(long)]
    literal_dollars: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Fast Infoset")]
struct FastInfosetFlags {
    /// Index just the values that are shorter than N characters, and write all text plain
    #[arg(long, value_name = "N", value_parser = amount)]
    index_limit: Option<usize>,
    /// Use alphabets and algorithms for text, even with --index-limit
    #[arg(long, overrides_with = "plain_text")]
    pack_text: bool,
    /// Use no alphabet or algorithm for text
    #[arg(long)]
    plain_text: bool,
    /// Put the --dict vocabulary into the document, so that it is read without
    #[arg(long, requires = "dict")]
    inline_vocabulary: bool,
    /// Write values in UTF-16
    #[arg(long)]
    utf16: bool,
    /// Begin with `<?xml ... encoding='finf'?>`, and record the source's version and encoding
    #[arg(long)]
    fi_declaration: bool,
    /// Read the data of an application's encoding algorithm as hexadecimal
    #[arg(long)]
    unknown_algorithms_as_hex: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Limits (a number may end in K, M or G)")]
pub struct LimitFlags {
    /// Elements open at once
    #[arg(long, value_name = "N", value_parser = amount, default_value_t = Limits::default().max_depth)]
    max_depth: usize,
    /// Bytes in a name or namespace
    #[arg(long, value_name = "N", value_parser = amount, default_value_t = Limits::default().max_name_length)]
    max_name_length: usize,
    /// Bytes in a start tag, comment, processing instruction or DOCTYPE
    #[arg(long, value_name = "N", value_parser = amount, default_value_t = Limits::default().max_value_length)]
    max_value_length: usize,
    /// Attributes on one element
    #[arg(long, value_name = "N", value_parser = amount, default_value_t = Limits::default().max_attributes)]
    max_attributes: usize,
    /// Bytes in a table of strings, names or namespaces
    #[arg(long, value_name = "N", value_parser = amount, default_value_t = Limits::default().max_table_size)]
    max_table_size: usize,
    /// Bytes of a document's values held for later: EXI's string table or one of its blocks, or the nodes in a query
    #[arg(long, value_name = "N", value_parser = amount, default_value_t = Limits::default().max_retained)]
    max_retained: usize,
    /// Bytes that references and decompression may produce for each byte of input, beyond a first 8 MiB
    #[arg(long, value_name = "N", value_parser = amount, default_value_t = Limits::default().max_expansion as usize)]
    max_expansion: usize,
    /// Bytes of XML in a pack block
    #[arg(long, value_name = "N", value_parser = amount, default_value_t = Limits::default().max_block_size)]
    max_block_size: usize,
    /// Bytes in the model of a pack frame
    #[arg(long, value_name = "N", value_parser = amount, default_value_t = Limits::default().max_model_memory)]
    max_model_memory: usize,
}

impl Flags {
    pub fn armor(&self) -> Option<Armor> {
        self.hex.then_some(Armor::Hex).or(self.base64.then_some(Armor::Base64))
    }

    pub fn options(&self) -> Result<Options, Failure> {
        let mut options = Options::default();
        (options.from, options.lossless) = (self.from, self.lossless);
        let mut limits = self.limits.limits();
        // A format's flags serve both directions: what they would write, they let be read.
        limits.max_block_size =
            limits.max_block_size.max(self.block_size.map_or(0, |size| (size as usize).saturating_mul(2)));
        limits.max_model_memory = self.pack.memory.unwrap_or(limits.max_model_memory);
        (options.exi, options.xml.fragment) = (self.exi.options(self.block_size, &limits)?, self.exi.fragment);
        options.pack = self.pack.options(self.block_size);
        options.set_limits(limits);
        if let Some(mode) = self.whitespace {
            options.set_whitespace(match mode {
                WhitespaceFlag::Keep => Whitespace::Keep,
                WhitespaceFlag::Drop => Whitespace::Drop,
                WhitespaceFlag::Trim => Whitespace::Trim,
            });
        }

        let (xml, flags) = (&mut options.xml, &self.xml);
        (xml.indent, xml.charset, xml.allow_leading_space) =
            (flags.indent, flags.input_encoding, flags.allow_leading_space);

        let (wbxml, flags) = (&mut options.wbxml, &self.wbxml);
        (wbxml.version, wbxml.charset, wbxml.anonymous) = (flags.wbxml_version, flags.charset, flags.anonymous);
        wbxml.string_table = (flags.string_table || flags.no_string_table).then_some(flags.string_table);
        (wbxml.replace_invalid, wbxml.libwbxml_names) = (flags.replace_invalid, flags.libwbxml_names);
        wbxml.literal_dollars = flags.literal_dollars;

        let (fastinfoset, flags) = (&mut options.fastinfoset, &self.fastinfoset);
        fastinfoset.pack_text = (flags.pack_text || flags.plain_text).then_some(flags.pack_text);
        (fastinfoset.index_limit, fastinfoset.inline_vocabulary) = (flags.index_limit, flags.inline_vocabulary);
        (fastinfoset.utf16, fastinfoset.declaration) = (flags.utf16, flags.fi_declaration);
        fastinfoset.unknown_algorithms_as_hex = flags.unknown_algorithms_as_hex;

        if let Some(name) = &self.dict {
            options.set_dictionary(&dictionary(name, &limits)?);
        }
        Ok(options)
    }
}

impl LimitFlags {
    pub fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        (limits.max_depth, limits.max_name_length) = (self.max_depth, self.max_name_length);
        (limits.max_value_length, limits.max_attributes) = (self.max_value_length, self.max_attributes);
        (limits.max_table_size, limits.max_expansion) = (self.max_table_size, self.max_expansion as u64);
        (limits.max_retained, limits.max_block_size) = (self.max_retained, self.max_block_size);
        limits.max_model_memory = self.max_model_memory;
        limits
    }
}

fn dictionary(name: &Path, limits: &Limits) -> Result<Dictionary, Failure> {
    match name.to_str() {
        Some("none") => Ok(Dictionary::NONE),
        text => text.and_then(|name| builtin::find(name).ok()).map_or_else(|| Ok(dictionary_file(name, limits)?.0), Ok),
    }
}

/// Loads a dictionary that is not built in. Also returns its text.
pub fn dictionary_file(path: &Path, limits: &Limits) -> Result<(Dictionary, String), Failure> {
    if !path.exists() && path.extension().is_none() && path.components().count() <= 1 {
        let wanted = path.to_string_lossy().to_lowercase();
        let stem: String = wanted.chars().take(3).collect();
        let alike: Vec<_> =
            builtin::all().iter().map(Dictionary::name).filter(|name| name.starts_with(&stem)).collect();
        let advice = if alike.is_empty() {
            "see `binxml dict list`".into()
        } else {
            format!("did you mean {}?", alike.join(" or "))
        };
        return Err(Failure::Usage(format!("`{wanted}` is neither a built-in dictionary nor a file; {advice}")));
    }
    let fail = |error: binxml::Error| Failure::of(path.display(), error);
    let mut bytes = Vec::new();
    let most = (limits.max_table_size as u64).saturating_add(1);
    std::fs::File::open(path)
        .and_then(|file| file.take(most).read_to_end(&mut bytes))
        .map_err(|error| fail(error.into()))?;
    // Windows PowerShell writes `binxml dict show > file` in UTF-16.
    let (text, _, has_faults) = encoding_rs::UTF_8.decode(&bytes);
    if has_faults {
        let line = text.split('\u{FFFD}').next().unwrap_or_default().split('\n').count();
        return Err(Failure::Input(format!(
            "{}: line {line} is not UTF-8: save the dictionary as UTF-8",
            path.display()
        )));
    }
    Ok((Dictionary::from_toml_within(&text, limits).map_err(fail)?, text.into_owned()))
}
