//! A font as glyphs and tables, whatever file it came from.

use std::collections::BTreeMap;

use kurbo::Affine;

use super::{Contours, DeltaSet};

/// The four-byte name of an OpenType table.
pub(crate) type Tag = [u8; 4];

/// The 258 names of the standard Macintosh glyph order, which a `post` table gives by index.
pub(crate) const STANDARD_NAMES: &str = include_str!("standard-names.txt");

/// A font whose outlines have the type `O`: Bézier paths when read, subdivision outlines when stored.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Typeface<O> {
    pub units_per_em: u16,
    pub glyphs: Vec<Glyph<O>>,
    /// One name per glyph, where `tables` does not hold them; otherwise empty.
    pub glyph_names: Vec<String>,
    /// Every table that is kept. None depends on the outlines: the writers derive those.
    pub tables: BTreeMap<Tag, Vec<u8>>,
}

/// One glyph, in font units with y upwards and the origin where the pen stands.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Glyph<O> {
    pub advance: u16,
    /// TrueType's flag that contours or components overlap.
    pub overlaps: bool,
    pub body: Body<O>,
    /// How it varies. Of fitted outlines, only a blank one may.
    pub variations: Vec<DeltaSet>,
}

impl<O> Glyph<O> {
    /// Its own outline, unless it is a composite or keeps its points.
    pub fn outline(&self) -> Option<&O> {
        match &self.body {
            Body::Outline(outline) => Some(outline),
            Body::Composite(_) | Body::Points(_) => None,
        }
    }

    /// Its points, if it keeps them.
    pub fn contours(&self) -> Option<&Contours> {
        match &self.body {
            Body::Points(contours) => Some(contours),
            Body::Outline(_) | Body::Composite(_) => None,
        }
    }
}

/// What a glyph draws.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Body<O> {
    /// Closed contours; none for a blank glyph.
    Outline(O),
    /// Other glyphs, at least one.
    Composite(Vec<Component>),
    /// TrueType's own points, at least one, for a glyph that varies or cannot be fitted.
    Points(Contours),
}

/// One glyph placed in another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Component {
    pub glyph: u16,
    /// Added after the matrix.
    pub offset: [i16; 2],
    /// `[a, b, c, d]` in 2.14 fixed point: x' = a x + c y, y' = b x + d y.
    pub matrix: [i16; 4],
    /// TrueType's `USE_MY_METRICS`.
    pub gives_metrics: bool,
    /// TrueType's `ROUND_XY_TO_GRID`.
    pub rounds_offset: bool,
}

impl Component {
    /// The matrix that changes nothing.
    pub const IDENTITY: [i16; 4] = [1 << 14, 0, 0, 1 << 14];

    /// The map from the component's coordinates to its parent's.
    pub fn transform(&self) -> Affine {
        let [a, b, c, d] = self.matrix.map(|entry| f64::from(entry) / 16384.0);
        let [x, y] = self.offset.map(f64::from);
        Affine::new([a, b, c, d, x, y])
    }
}
