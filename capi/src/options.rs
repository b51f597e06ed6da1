//! Options by the names of the command's flags.

use core::fmt::Display;
use core::str::FromStr;

use codecs::Whitespace;
use codecs::convert::Options;

use crate::status::{Failure, Outcome, Status};

fn unfit(reason: impl Display) -> Failure {
    Failure::new(Status::Options, reason)
}

fn parse<T: FromStr<Err: Display>>(value: &str) -> Outcome<T> {
    value.parse().map_err(|error| unfit(format_args!("`{value}`: {error}")))
}

fn choose<T: Copy>(value: &str, choices: &[(&str, T)]) -> Outcome<T> {
    let found = choices.iter().find(|choice| choice.0 == value);
    found.map(|choice| choice.1).ok_or_else(|| unfit(format_args!("`{value}` is not a value of this option")))
}

pub fn set(options: &mut Options, name: &str, value: &str) -> Outcome<()> {
    match name {
        "lossless" => options.lossless = parse(value)?,
        "whitespace" => options.set_whitespace(choose(
            value,
            &[("keep", Whitespace::Keep), ("drop", Whitespace::Drop), ("trim", Whitespace::Trim)],
        )?),
        "indent" => options.xml.indent = parse(value)?,
        "input-encoding" => options.xml.charset = Some(parse(value)?),
        "allow-leading-space" => options.xml.allow_leading_space = parse(value)?,
        #[cfg(any(feature = "wbxml", feature = "fastinfoset"))]
        "dict" if value == "none" => options.set_dictionary(&codecs::dict::Dictionary::NONE),
        #[cfg(any(feature = "wbxml", feature = "fastinfoset"))]
        "dict" => options.set_dictionary(&codecs::dict::builtin::find(value)?),
        _ => {
            let setters: &[Setter] = &[
                #[cfg(feature = "wbxml")]
                set_wbxml,
                #[cfg(feature = "fastinfoset")]
                set_fastinfoset,
                #[cfg(feature = "exi")]
                set_exi,
                #[cfg(feature = "pack")]
                set_pack,
            ];
            // `block-size` is for two formats.
            if !setters
                .iter()
                .try_fold(false, |is_known, set| set(options, name, value).map(|is_own| is_known | is_own))?
            {
                return Err(unfit(format_args!("this build has no option called `{name}`")));
            }
        }
    }
    Ok(())
}

/// Returns whether its format has the option.
type Setter = fn(&mut Options, &str, &str) -> Outcome<bool>;

#[cfg(feature = "wbxml")]
fn set_wbxml(Options { wbxml, .. }: &mut Options, name: &str, value: &str) -> Outcome<bool> {
    match name {
        "wbxml-version" => wbxml.version = Some(parse(value)?),
        "charset" => wbxml.charset = Some(parse(value)?),
        "string-table" => wbxml.string_table = Some(parse(value)?),
        "no-string-table" => wbxml.string_table = parse::<bool>(value)?.then_some(false),
        "anonymous" => wbxml.anonymous = parse(value)?,
        "replace-invalid" => wbxml.replace_invalid = parse(value)?,
        "libwbxml-names" => wbxml.libwbxml_names = parse(value)?,
        "literal-dollars" => wbxml.literal_dollars = parse(value)?,
        _ => return Ok(false),
    }
    Ok(true)
}

#[cfg(feature = "fastinfoset")]
fn set_fastinfoset(Options { fastinfoset, .. }: &mut Options, name: &str, value: &str) -> Outcome<bool> {
    match name {
        "index-limit" => fastinfoset.index_limit = Some(parse(value)?),
        "pack-text" => fastinfoset.pack_text = Some(parse(value)?),
        "plain-text" => fastinfoset.pack_text = parse::<bool>(value)?.then_some(false),
        "inline-vocabulary" => fastinfoset.inline_vocabulary = parse(value)?,
        "utf16" => fastinfoset.utf16 = parse(value)?,
        "fi-declaration" => fastinfoset.declaration = parse(value)?,
        "unknown-algorithms-as-hex" => fastinfoset.unknown_algorithms_as_hex = parse(value)?,
        _ => return Ok(false),
    }
    Ok(true)
}

#[cfg(feature = "exi")]
fn set_exi(Options { exi, xml, .. }: &mut Options, name: &str, value: &str) -> Outcome<bool> {
    use codecs::exi::{Header, Schema, SchemaId};
    match name {
        "profile" => {
            let profile = choose(value, &[("v2g", codecs::exi::Options::v2g)])?;
            let profile = profile(exi.schema.clone().ok_or_else(|| unfit("load a schema before setting a profile"))?);
            (exi.preserve, exi.header) = (profile.preserve, profile.header);
            exi.value_partition_capacity = profile.value_partition_capacity;
        }
        "schema" => exi.schema = Some(choose(value, &[("builtin", Schema::built_in)])?()),
        "strict" => exi.strict = parse(value)?,
        "fragment" => [exi.fragment, xml.fragment] = [parse(value)?; 2],
        "alignment" => exi.alignment = parse(value)?,
        "preserve" => exi.preserve = Some(parse(value)?),
        "block-size" => exi.block_size = parse(value)?,
        "value-max-length" => exi.value_max_length = Some(parse(value)?),
        "value-partition-capacity" => exi.value_partition_capacity = Some(parse(value)?),
        "header" => exi.header = choose(value, &[("bare", Header::Bare), ("options", Header::Options)])?,
        "cookie" => exi.cookie = parse(value)?,
        "schema-id" => exi.schema_id = Some(if value == "nil" { SchemaId::Nil } else { SchemaId::Text(value.into()) }),
        "canonical" => exi.canonical = parse(value)?,
        "utc-time" => exi.utc_time = parse(value)?,
        _ => return Ok(false),
    }
    Ok(true)
}

#[cfg(feature = "pack")]
fn set_pack(Options { pack, .. }: &mut Options, name: &str, value: &str) -> Outcome<bool> {
    match name {
        "level" => pack.level = parse(value)?,
        "block-size" => pack.block_size = Some(parse::<u32>(value)? as usize),
        "memory" => pack.memory = parse(value)?,
        "threads" => pack.threads = parse::<u8>(value)?.into(),
        _ => return Ok(false),
    }
    Ok(true)
}

pub fn set_limit(options: &mut Options, limit: i32, value: u64) -> Outcome<()> {
    let (mut limits, size) = (options.xml.limits, value.try_into().unwrap_or(usize::MAX));
    match limit {
        1 => limits.max_depth = size,
        2 => limits.max_name_length = size,
        3 => limits.max_value_length = size,
        4 => limits.max_attributes = size,
        5 => limits.max_table_size = size,
        6 => limits.max_retained = size,
        7 => limits.max_expansion = value,
        8 => limits.max_block_size = size,
        9 => limits.max_model_memory = size,
        _ => return Err(Failure::argument(format_args!("{limit} is not a limit"))),
    }
    options.set_limits(limits);
    Ok(())
}

#[cfg(all(feature = "dict-files", any(feature = "wbxml", feature = "fastinfoset")))]
pub fn load_dictionary(options: &mut Options, toml: &[u8]) -> Outcome<()> {
    let text = str::from_utf8(toml).map_err(|error| Failure {
        offset: Some(error.valid_up_to() as u64),
        ..Failure::new(Status::Dictionary, "the dictionary is not UTF-8")
    })?;
    options.set_dictionary(&codecs::dict::Dictionary::from_toml_within(text, &options.xml.limits)?);
    Ok(())
}

#[cfg(not(all(feature = "dict-files", any(feature = "wbxml", feature = "fastinfoset"))))]
pub fn load_dictionary(_: &mut Options, _: &[u8]) -> Outcome<()> {
    Err(Failure::new(Status::Unsupported, "this build cannot load a dictionary"))
}

#[cfg(feature = "exi")]
pub fn load_schema(options: &mut Options, bytes: &[u8]) -> Outcome<()> {
    use codecs::exi::Schema;
    options.exi.schema = Some(match bytes {
        #[cfg(feature = "xsd")]
        _ if !Schema::is_compiled(bytes) => codecs::xsd::from_bytes(bytes, &options.xml.limits)?,
        _ => Schema::from_bytes(bytes)?,
    });
    Ok(())
}

#[cfg(not(feature = "exi"))]
pub fn load_schema(_: &mut Options, _: &[u8]) -> Outcome<()> {
    Err(Failure::new(Status::Unsupported, "this build lacks the feature `exi`"))
}
