//! What a decoder does with its input before the body and after it.

use super::{Decoder, Stage, Step};
use crate::error::error;
use crate::exi::Alignment;
use crate::io::Source;
use crate::io::parsed::{At, Parsed, Stop};
use crate::notice::NoticeKind;

impl Decoder {
    #[inline]
    pub(super) fn header(&mut self) -> Parsed<Step> {
        let (state, input) = (&mut self.state, &mut self.input);
        let mut reader = input.reader();
        let step = state.header(&mut reader)?;
        (input.at, input.is_aligned) = (reader.at, state.body.settings.alignment != Alignment::Bit);
        if state.body.settings.alignment == Alignment::Compression {
            input.start_inflating();
        }
        (state.body.discarded, state.body.compressed_offset) = (input.discarded, input.compressed_offset());
        Ok(step)
    }

    /// A small message is mostly its beginning and its end, so these have a way round the general loop too.
    #[inline(never)]
    pub(super) fn outside_root(&mut self, source: &mut dyn Source) -> Option<Step> {
        let (state, input) = (&mut self.state, &mut self.input);
        if state.stage == Stage::Tail {
            let is_last = state.frame_end.is_none()
                && !input.is_inflating
                && input.rest().is_empty()
                && source.fill().ok()?.is_empty();
            return is_last.then(|| {
                (state.stage, input.at) = (Stage::Done, input.at.next_multiple_of(8));
                Step::Done
            });
        }
        (state.stage == Stage::Header && state.is_set_up && !state.has_options && state.assembly.has_kept_root())
            .then_some(())?;
        input.take_message(source)?;
        let Ok(Step::Nothing) = self.header() else {
            return (self.state.stage != Stage::Header).then_some(Step::Fragment);
        };
        self.usual_root().map(|()| Step::Start)
    }

    pub(super) fn tail(&mut self, source: &mut dyn Source) -> Parsed<Step> {
        let (state, input) = (&mut self.state, &mut self.input);
        input.stop_inflating(source).at(input.at)?;
        input.at = input.at.next_multiple_of(8);
        let offset = input.position(input.at).offset;
        // Some cars send a zero byte after the stream. In a frame there is no need to wait for the input to end.
        let rest = input.rest();
        let is_settled =
            input.ended || !matches!(rest, [] | [0]) || state.frame_end == Some(offset + rest.len() as u64);
        if !is_settled {
            return Err(Stop::Incomplete);
        } else if let Some(end) =
            state.frame_end.filter(|&end| end < offset || (input.ended && end > offset + rest.len() as u64))
        {
            let error =
                error!(Malformed, "the V2GTP header gives {} bytes, and the stream has {}", end - 8, offset - 8);
            return Err(Stop::Fault(input.at, error));
        } else if !matches!(rest, [] | [0]) {
            state.notices.add_example(NoticeKind::TrailingBytes, format_args!("from byte {offset}"));
        }
        state.stage = Stage::Done;
        Ok(Step::Done)
    }
}
