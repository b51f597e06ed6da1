//! From a header and the options given, to a decoder that is ready for the body.

use super::bits::Reader;
use super::body::{Body, remark};
use super::{Stage, State, Step, header};
use crate::error::{Error, ErrorKind, Quoted, error};
use crate::exi::settings::check_bare;
use crate::exi::{Alignment, IS_WHOLE, Schema, SchemaId};
use crate::io::parsed::{At, Parsed, Stop};

impl State {
    #[inline]
    pub(super) fn header(&mut self, reader: &mut Reader<'_>) -> Parsed<Step> {
        self.body.trace.iter_mut().for_each(alloc::vec::Vec::clear);
        let had_options = self.has_options;
        (self.has_options, self.frame_end) = header::lead(reader, &mut self.body.trace)?;
        if self.has_options || had_options || !self.is_set_up {
            self.is_set_up = false;
            self.set_up(reader)?;
        }
        self.body.reset();
        self.stage = if self.has_blocks { Stage::NextBlock } else { Stage::Stream };
        if self.body.settings.alignment != Alignment::Bit && !reader.at.is_multiple_of(8) {
            reader.align();
            remark!(self.body, reader, "padding");
        }
        self.header_size = reader.at as u64 / 8;
        Ok(if self.body.settings.fragment { Step::Fragment } else { Step::Nothing })
    }

    #[inline(never)]
    fn set_up(&mut self, reader: &mut Reader<'_>) -> Parsed<()> {
        if !IS_WHOLE {
            let has_schema = self.options.schema.is_some();
            self.given.check().and_then(|()| check_bare(self.has_options || !has_schema)).at(reader.at)?;
            self.is_set_up = true;
            return Ok(());
        }
        let settings =
            if self.has_options { self.options_reader.read(reader, &mut self.body.trace)? } else { &self.given };
        let in_header = |error: Error| match error.kind() {
            ErrorKind::Options if self.has_options => error!(Malformed, "in the header: {}", error.message()),
            _ => error,
        };
        settings.check().map_err(in_header).at(reader.at)?;
        let schema = match (&settings.schema_id, &self.options.schema) {
            (Some(SchemaId::Text(id)), _) if id.is_empty() => self.built_in.get_or_insert_with(Schema::built_in),
            (Some(SchemaId::Text(id)), None) => {
                let error = error!(Schema, "the stream needs the schema that it calls {}: give --schema", Quoted(id));
                return Err(Stop::Fault(reader.at, error));
            }
            (Some(SchemaId::Nil), _) | (None, None) => &*self.no_schema.get_or_insert_with(Schema::none),
            (_, Some(schema)) => schema,
        };
        if !schema.is(&self.body.schema) || *settings != self.body.settings {
            let trace = self.body.trace.take();
            self.body = Body::new(schema.clone(), settings.clone(), self.options.limits);
            self.body.trace = trace;
            self.assembly.forget();
            self.plans.clear();
        }
        (self.has_blocks, self.assembly.has_prefixes) =
            (settings.alignment.has_blocks(), settings.preserved().prefixes);
        self.is_set_up = true;
        Ok(())
    }
}
