//! Finds the outlines in an SVG file.

use kurbo::Size;

use super::markup::Markup;
use super::markup::{source, strip};
use super::outline::Outline;
use super::outline::reason::Reason;
use super::outline::slot::{Slot, Usage};
use super::usage::{self, probe};
use super::{PhysicalUnit, SvgError, SvgWarning};

/// The size that renderers assume for a picture that has none, in pixels.
const DEFAULT_SIZE: Size = Size::new(100.0, 100.0);

/// An SVG with its outlines located.
#[derive(Clone, Debug)]
pub(crate) struct Cut {
    /// The whole document, with LF line ends and a declaration that agrees with UTF-8.
    /// It never holds U+0000 to U+0008.
    pub text: String,
    /// In displayed pixels: finite and positive.
    pub size: Size,
    /// The outlines in the order of their ranges, which do not overlap.
    pub slots: Vec<Slot>,
    pub warnings: Vec<SvgWarning>,
    /// The unit of its stated size, if parts are drawn in that one.
    pub unit: Option<PhysicalUnit>,
    /// Whether it was traced from a bitmap. Its whole coordinates, as on its border, then stay whole.
    pub is_traced: bool,
}

impl Cut {
    /// The data of a slot, as it is written.
    pub fn text_of(&self, slot: &Slot) -> &str {
        &self.text[slot.range.clone()]
    }

    /// The tolerance by which outlines were judged, in displayed pixels.
    pub fn default_tolerance(&self) -> f64 {
        usage::default_tolerance(self.size)
    }
}

/// Reads an `.svg` or `.svgz` file. With `strip`, comments, metadata and editor data are dropped.
///
/// No other file, font or network address is opened.
pub(crate) fn cut(bytes: &[u8], strip: bool) -> Result<Cut, SvgError> {
    let mut text = source::read(bytes)?;
    if strip {
        text = strip::strip(&text)?;
    }
    let cut = Markup::with(&text, locate)?;
    Ok(Cut { text, ..cut })
}

/// Fills in everything but the text.
fn locate(markup: &Markup) -> Result<Cut, SvgError> {
    let outlines = Outline::all(markup.document)?;
    let (size, usages, warnings) = match probe::lay_out(markup, &outlines) {
        Ok(layout) => (layout.size, usage::judge(markup, &layout, &outlines), Vec::new()),
        Err(SvgError::Layout(cause)) => {
            let usages = vec![Usage::Verbatim(Reason::UnknownScale, None); outlines.len()];
            (DEFAULT_SIZE, usages, vec![SvgWarning::NotLaidOut(cause)])
        }
        Err(error) => return Err(error),
    };
    let slots = outlines.into_iter().zip(usages).map(|(outline, usage)| outline.into_slot(usage));
    Ok(Cut {
        text: String::new(),
        size,
        slots: slots.collect(),
        warnings,
        unit: PhysicalUnit::of(markup.document.root_element()),
        is_traced: false,
    })
}
