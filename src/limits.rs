//! Limits on input, each well above any real file. A later release may raise one.
//!
//! `docs/limits.md` lists them all.

/// The most bytes in one input, before or after inflating it.
pub const INPUT_BYTES: usize = 256 << 20;

/// The most Bézier segments or stored points in one document. Four deltas count as one point.
pub const POINTS: usize = 20_000_000;

/// The most glyphs in a font: glyph ids have 16 bits.
pub const GLYPHS: usize = 65_535;

/// The most axes of a variable font whose axes are kept.
pub const AXES: usize = 256;

/// The most regions that a variable font's glyphs, or one of its tables, have deltas for.
pub const REGIONS: usize = 4095;

/// The most deltas in one glyph: its points or components, times its sets.
pub const GLYPH_DELTAS: usize = 4_000_000;

/// The deepest nesting of composite glyphs.
pub const COMPONENT_DEPTH: usize = 16;

/// The most components in one glyph, nested ones included.
pub const COMPONENTS: usize = 2048;

/// The most pictures in a pack.
pub const PICTURES: usize = 100_000;

/// The most bytes in the name of a picture in a pack.
pub const NAME_BYTES: usize = 1024;

/// The most blocks of glyphs or pictures, and the most groups of tables, in a `.taut` file.
pub const STREAMS: usize = 1024;

/// The deepest nesting of XML elements.
pub const XML_DEPTH: usize = 256;

/// The most elements in an SVG once each `use` is expanded.
pub const SVG_ELEMENTS: usize = 1_000_000;

/// The most elements in an SVG once markers, patterns, clips, masks and filters are expanded too.
pub const SVG_DRAWN_ELEMENTS: usize = 4_000_000;

/// The deepest nesting in an SVG once its references are followed.
pub const SVG_REFERENCE_DEPTH: usize = 512;

/// The deepest nesting of SVG images inside SVG images.
pub const SVG_IMAGE_DEPTH: usize = 4;

/// The most steps that matching an SVG's CSS rules to its elements may take.
pub const CSS_STEPS: usize = 1_000_000_000;

/// The most entities that one XML document declares.
pub const XML_ENTITIES: usize = 10_000;

/// The most bytes that the entity references of one XML document expand to.
pub const XML_ENTITY_BYTES: usize = 64 << 20;

/// The most pixels in a bitmap that is read or drawn.
pub const PIXELS: usize = 150_000_000;

/// The most colours in a bitmap that is traced pixel by pixel.
pub const PIXEL_COLOURS: usize = 65_536;

/// The longest that the edges of one colour of a bitmap may be, in sides of pixels.
pub const EDGE_PIXELS: usize = 20_000_000;

/// An input is larger than one of the stated limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("over the limit of {limit} {unit}")]
pub struct LimitError {
    limit: usize,
    unit: &'static str,
}

impl LimitError {
    /// The most that is allowed, in the unit that the message names.
    pub fn limit(&self) -> usize {
        self.limit
    }
}

/// Fails if `count` is above `limit`. `unit` completes "over the limit of 100 ...".
pub(crate) fn check(count: usize, limit: usize, unit: &'static str) -> Result<(), LimitError> {
    if count > limit {
        return Err(LimitError { limit, unit });
    }
    Ok(())
}
