//! Lets the trainer run each model from a prior of its own.

use std::collections::BTreeMap;

use crate::curve::outline::Outline;
use crate::file::dense::entropy::Encoder;
pub(crate) use crate::file::dense::entropy::{Predictor, Prior};
use crate::file::dense::font::glyphs::GlyphCoder;
use crate::file::dense::font::{code_characters_with, tables};
use crate::file::dense::picture;
use crate::file::dense::scalars::Channel;
use crate::file::document::{CharacterMap, Glyph, Picture, Tag};

/// What one model is shown at a time.
#[derive(Clone, Copy)]
pub(crate) enum Lesson<'a> {
    Glyphs(&'a [Glyph<Outline>]),
    Pictures(&'a [&'a Picture]),
    Tables(&'a BTreeMap<Tag, Vec<u8>>),
    Characters(&'a CharacterMap, &'a [String]),
    Markup(&'a str),
}

impl Lesson<'_> {
    /// The predictor as the lesson leaves it, and the bytes that the lesson took.
    pub fn teach(self, prior: Prior) -> (Predictor, usize) {
        let mut encoder = Encoder::new();
        let predictor = match self {
            Self::Glyphs(glyphs) => {
                let grid = glyphs.iter().find_map(Glyph::outline).map(|outline| outline.grid);
                let mut coder = GlyphCoder::new(prior, grid.unwrap_or_default());
                for (id, glyph) in glyphs.iter().enumerate() {
                    coder.code(&mut encoder, id, Some(glyph)).unwrap();
                }
                coder.predictor
            }
            Self::Pictures(pictures) => pictures.iter().fold(
                Predictor::new(prior, 0),
                |predictor, Picture { outlines, .. }| {
                    let mut predictor = predictor.with_counters(16);
                    let mut channel = Channel { coder: &mut encoder, predictor: &mut predictor };
                    picture::Paths::new().code(&mut channel, outlines, outlines.len()).unwrap();
                    predictor
                },
            ),
            Self::Tables(all) => {
                let mut coder = tables::TableCoder::new(prior, 1 << 15);
                for (tag, data) in crate::file::font::tables::groups(all, true).concat() {
                    let start = &data[..data.len().min(16 << 10)];
                    coder.code(&mut encoder, tag, start, start.len());
                }
                coder.predictor
            }
            Self::Characters(map, names) => {
                let mut predictor = Predictor::new(prior, 16);
                code_characters_with(
                    &mut encoder,
                    &mut predictor,
                    Some(map),
                    Some((names, names.len())),
                )
                .unwrap();
                predictor
            }
            Self::Markup(markup) => {
                let mut primed = picture::primed(prior, 18);
                picture::code_markup(&mut encoder, &mut primed, markup).unwrap();
                primed.1
            }
        };
        (predictor, encoder.finish().0.len())
    }
}
