//! A parsed document that is known to be within the limits, and its layout by `usvg`.

pub(super) mod css;
mod entities;
mod expansion;
pub(super) mod links;
pub(super) mod source;
pub(super) mod strip;
pub(super) mod xml;

use std::panic::{AssertUnwindSafe, catch_unwind};

use usvg::roxmltree::Document;

use super::SvgError;
use crate::limits;
use css::Sheet;
use expansion::Expansion;
use links::Links;

/// `usvg` and `resvg` recurse once per level. This many levels fit on any thread's stack.
const SHALLOW: usize = 24;

/// Enough for the deepest nesting allowed, in an unoptimised build. Only what is used is mapped.
const DEEP_STACK_BYTES: usize = 64 << 20;

/// A document with what is known about it before layout.
pub(super) struct Markup<'a> {
    pub document: &'a Document<'a>,
    pub sheet: Sheet,
    pub links: Links<'a>,
    pub expansion: Expansion,
}

impl Markup<'_> {
    /// Parses `text`, checks every limit, and passes the result to `work`, on a stack that is
    /// large enough to lay it out.
    pub fn with<T: Send>(
        text: &str,
        work: impl FnOnce(&Markup) -> Result<T, SvgError> + Send,
    ) -> Result<T, SvgError> {
        let document = xml::parse(text)?;
        let sheet = Sheet::of(&document);
        // Once before the rules are matched here, and again for the copies that `usvg` will make.
        sheet.check_work(&document, 0)?;
        let links = Links::new(&document, &sheet)?;
        let expansion = Expansion::of(&document, &links)?;
        sheet.check_work(&document, expansion.elements)?;
        let markup = Markup { document: &document, sheet, links, expansion };
        if expansion.depth <= SHALLOW && !expansion.is_circular {
            work(&markup)
        } else {
            on_deep_stack(|| work(&markup))
        }
    }
}

/// Runs `work` on a thread of its own with a large stack.
pub(super) fn on_deep_stack<T: Send>(
    work: impl FnOnce() -> Result<T, SvgError> + Send,
) -> Result<T, SvgError> {
    std::thread::scope(|scope| {
        let thread =
            std::thread::Builder::new().stack_size(DEEP_STACK_BYTES).spawn_scoped(scope, work);
        let thread = thread.map_err(|error| SvgError::Layout(error.to_string()))?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// Runs a step of `usvg` or `resvg`, which can panic when their `f32` arithmetic overflows.
pub(super) fn guarded<T>(step: impl FnOnce() -> Result<T, SvgError>) -> Result<T, SvgError> {
    let failed = |_| Err(SvgError::Layout("the renderer failed on it".to_owned()));
    catch_unwind(AssertUnwindSafe(step)).unwrap_or_else(failed)
}

/// The options of every layout.
pub(super) fn options() -> usvg::Options {
    // `usvg` counts a `use` as two levels.
    usvg::Options { max_depth: 2 * limits::SVG_REFERENCE_DEPTH as u32, ..usvg::Options::default() }
}

/// Resolvers that load no font and no image.
pub(super) fn no_resources() -> usvg::Resolvers<'static> {
    let image_href = usvg::ImageHrefResolver {
        resolve_data: Box::new(|_, _, _, _| None),
        resolve_string: Box::new(|_, _, _| None),
    };
    usvg::Resolvers { image_href, ..usvg::Resolvers::default() }
}

/// Words a failure of `usvg` as one of ours.
pub(super) fn layout_error(error: usvg::Error) -> SvgError {
    SvgError::Layout(match error {
        usvg::Error::InvalidSize => "its width or height is not a positive number".to_owned(),
        usvg::Error::ParsingFailed(usvg::roxmltree::Error::NodesLimitReached) => {
            "its `use` elements refer to each other without end".to_owned()
        }
        other => other.to_string(),
    })
}
