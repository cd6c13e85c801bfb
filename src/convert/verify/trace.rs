//! What is special in measuring a traced bitmap: its pixels, and files that an earlier tracer made.

use super::{Verification, path_pairs};
use crate::convert::bitmap::{TraceError, TraceMode, TraceReport};
use crate::convert::source::{Artwork, Source};
use crate::curve::outline::Outline;
use crate::error::Error;
use crate::file::document::{Content, Document, Version};

/// Outlines are drawn as polygons that keep this near to them, in pixels.
const DRAWN_FLATNESS: f64 = 0.1;

/// If `source` was traced from a bitmap, draws `content` and sets it beside the pixels.
pub(crate) fn trace_report(
    source: &Source,
    content: &Content,
) -> Result<Option<TraceReport>, Error> {
    let (Some(tracing), Artwork::Picture(cut), Content::Picture(picture)) =
        (&source.traced, &source.artwork, content)
    else {
        return Ok(None);
    };
    let mut outlines: Vec<Option<&Outline>> = vec![None; cut.slots.len()];
    path_pairs(cut, picture)?
        .into_iter()
        .for_each(|pair| outlines[pair.index] = pair.stored.outline());
    let layers = outlines.into_iter().zip(&cut.slots).map(|(outline, slot)| match outline {
        Some(stored) => {
            stored.to_polylines(DRAWN_FLATNESS).into_iter().map(|line| line.points).collect()
        }
        None => super::flatten(&slot.path, DRAWN_FLATNESS),
    });
    Ok(Some(tracing.proof.report(&Vec::from_iter(layers))))
}

/// Adds the report to what was `measured`. Colour art in a file of version 1 was taken apart in
/// another way, so a difference from today's trace says nothing against that file.
pub(super) fn conclude(
    measured: Result<Verification, Error>,
    source: &Source,
    document: &Document,
) -> Result<Verification, Error> {
    if let (Some(tracing), Artwork::Picture(cut), Content::Picture(picture)) =
        (&source.traced, &source.artwork, &document.content)
        && document.version == Version::One
        && tracing.mode != TraceMode::TwoTone
        && !measured.as_ref().is_ok_and(|verification| verification.within_bound)
        // The opening tags agree if it is a trace of a bitmap of this size.
        && cut.text.split('>').next() == picture.markup.split('>').next()
    {
        return Err(TraceError::SeenOtherwise.into());
    }
    let measured = measured?;
    let trace = trace_report(source, &document.content)?;
    Ok(Verification { trace, warnings: source.warnings_with(trace), ..measured })
}
