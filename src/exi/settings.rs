//! The options that hold for one stream (section 5.4).

use alloc::vec::Vec;
use core::fmt;

use super::schema::XSD_NAMESPACE;
use super::schema::datatype::{EXI_NAMESPACE, Form};
use super::{Alignment, Header, IS_WHOLE, Options, Preserve, SchemaId};
use crate::error::{Result, error};
use crate::event::Name;
use crate::io::sort;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Settings {
    pub alignment: Alignment,
    pub strict: bool,
    pub fragment: bool,
    pub preserve: Preserve,
    pub self_contained: bool,
    pub block_size: u32,
    pub value_max_length: Option<u32>,
    pub value_partition_capacity: Option<u32>,
    pub datatype_map: Vec<(Name, Name)>,
    pub schema_id: Option<SchemaId>,
}

impl Settings {
    pub const DEFAULT: Self = Self {
        alignment: Alignment::Bit,
        strict: false,
        fragment: false,
        preserve: Preserve::NONE,
        self_contained: false,
        block_size: 1_000_000,
        value_max_length: None,
        value_partition_capacity: None,
        datatype_map: Vec::new(),
        schema_id: None,
    };

    /// For a stream whose header gives none.
    pub fn for_reading(options: &Options) -> Self {
        let is_replaced = options.canonical && options.alignment == Alignment::Compression;
        Self {
            alignment: if is_replaced { Alignment::PreCompression } else { options.alignment },
            strict: options.strict,
            fragment: options.fragment,
            preserve: options.preserve.unwrap_or_default(),
            self_contained: !options.self_contained.is_empty(),
            block_size: options.block_size,
            value_max_length: options.value_max_length,
            value_partition_capacity: options.value_partition_capacity,
            datatype_map: options.datatype_map.clone(),
            schema_id: None,
        }
    }

    pub fn for_writing(options: &Options) -> Self {
        let mut settings = Self { schema_id: options.schema_id.clone(), ..Self::for_reading(options) };
        if options.preserve.is_none() && options.schema.is_none() && !options.strict {
            settings.preserve = Preserve::ALL;
        }
        if options.header == Header::Automatic
            && !options.canonical
            && options.schema.as_ref().is_some_and(|schema| schema.is_built_in())
        {
            settings.schema_id.get_or_insert(SchemaId::Text("".into()));
        }
        // Canonical EXI, section 3.
        if IS_WHOLE && options.canonical {
            if !settings.alignment.has_blocks() {
                settings.block_size = Self::DEFAULT.block_size;
            }
            let is_default = |from: &Name, to: &Name| {
                let local = if from.local() == "float" { "double" } else { from.local() };
                from.namespace() == XSD_NAMESPACE
                    && to.is(EXI_NAMESPACE, local)
                    && Form::all().any(|form| form.identifier() == Some(local))
            };
            let is_left_out = settings.preserve.lexical && options.header != Header::Bare;
            settings.datatype_map.retain(|(from, to)| !is_left_out && !is_default(from, to));
            let mut numbered: Vec<_> = settings.datatype_map.drain(..).enumerate().collect();
            sort::by(&mut numbered, |(i, (a, _)), (j, (b, _))| {
                (a.local(), a.namespace(), i).cmp(&(b.local(), b.namespace(), j))
            });
            settings.datatype_map.extend(numbered.into_iter().map(|entry| entry.1));
        }
        settings
    }

    #[cfg_attr(fast, inline(always))]
    pub fn preserved(&self) -> Preserve {
        if IS_WHOLE { self.preserve } else { Preserve::NONE }
    }

    pub fn check(&self) -> Result<()> {
        check_bare(
            self.preserve != Preserve::NONE
                || self.alignment.has_blocks()
                || self.self_contained
                || !self.datatype_map.is_empty(),
        )?;
        let unlexical = Preserve { lexical: false, ..self.preserve };
        let conflict = |first: &str, second: fmt::Arguments<'_>| {
            Err(error!(Options, "EXI does not allow {first} together with {second} (section 5.4)"))
        };
        if !IS_WHOLE {
            Ok(())
        } else if self.strict && unlexical != Preserve::NONE {
            conflict("--strict", format_args!("--preserve {unlexical}"))
        } else if self.strict && self.self_contained {
            conflict("--strict", format_args!("--self-contained"))
        } else if self.self_contained && self.alignment.has_blocks() {
            conflict("--self-contained", format_args!("--alignment {}", self.alignment.name()))
        } else if self.block_size == 0 {
            Err(error!(Options, "--block-size must be at least 1"))
        } else if self.alignment == Alignment::Compression && !cfg!(feature = "deflate") {
            Err(error!(Unsupported, "this build lacks the feature `deflate`, which EXI compression needs"))
        } else {
            Ok(())
        }
    }
}

pub fn check_bare(needs_whole: bool) -> Result<()> {
    if needs_whole && !IS_WHOLE {
        return Err(error!(
            Unsupported,
            "this build has only `exi-bare`, and the stream or its options need the feature `exi`"
        ));
    }
    Ok(())
}

impl fmt::Display for Settings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "alignment {}, preserve {}", self.alignment.name(), self.preserve)?;
        let flags = [(self.strict, "strict"), (self.fragment, "fragment"), (self.self_contained, "self-contained")];
        flags.iter().filter(|flag| flag.0).try_for_each(|flag| write!(f, ", {}", flag.1))?;
        let numbers = [
            ("block size", Some(self.block_size).filter(|&size| size != Self::DEFAULT.block_size)),
            ("value max length", self.value_max_length),
            ("value partition capacity", self.value_partition_capacity),
        ];
        numbers.iter().try_for_each(|(name, number)| number.map_or(Ok(()), |number| write!(f, ", {name} {number}")))?;
        self.datatype_map.iter().try_for_each(|(from, to)| write!(f, ", {from} as {to}"))?;
        match &self.schema_id {
            Some(SchemaId::Text(id)) => write!(f, ", schema id {id:?}"),
            Some(SchemaId::Nil) => f.write_str(", schema id nil"),
            None => Ok(()),
        }
    }
}
