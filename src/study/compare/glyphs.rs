//! A font as a specimen: the glyphs of a text, or a sample.

use std::collections::{BTreeSet, HashMap};

use kurbo::{Affine, BezPath, Rect};

use super::options::CompareOptions;
use super::specimen::{Figure, Medium, PlacedOutline, Specimen};
use crate::convert::encode::{Points, fit_font};
use crate::convert::font;
use crate::convert::warning::Warning;
use crate::curve::outline::Outline;
use crate::error::Error;
use crate::file::document::{Body, Content, Typeface};
use crate::restore::font::composite::leaves;
use crate::restore::layout::Layout;
use crate::study::render::missing_characters;

/// A font with more glyphs than this is sampled.
const SAMPLE: usize = 12;

/// A sample begins with these, which between them have bowls, spines, terminals and joins.
const TELLING: &str = "aSg&Re";

/// The glyphs to compare.
struct Choice {
    ids: Vec<usize>,
    sampled_from: Option<usize>,
    warnings: Vec<Warning>,
}

/// Fits only the glyphs that are compared.
pub(super) fn of_source(
    mut font: Typeface<BezPath>,
    tolerance: f64,
    options: &CompareOptions,
) -> Result<Specimen, Error> {
    let choice = Choice::new(&font, options, |path| !path.is_empty());
    let mut needed = BTreeSet::new();
    for &id in &choice.ids {
        needed.extend(leaves(&font, id)?.into_iter().map(|(_, leaf)| leaf));
    }
    for (id, glyph) in font.glyphs.iter_mut().enumerate() {
        if glyph.outline().is_some() && !needed.contains(&id) {
            glyph.body = Body::Outline(BezPath::new());
        }
    }
    let method = options.encode.fit.into();
    match fit_font(&font, tolerance, method, Points::AreFitted, &|_, _| ())?.content {
        Content::Font(fitted) => choice.specimen(&fitted, Some(&font), tolerance),
        _ => Err(crate::file::DecodeError::NotAFont.into()),
    }
}

pub(super) fn of_stored(
    font: &Typeface<Outline>,
    tolerance: f64,
    options: &CompareOptions,
) -> Result<Specimen, Error> {
    Choice::new(font, options, |outline| !outline.contours.is_empty())
        .specimen(font, None, tolerance)
}

impl Choice {
    fn new<O>(font: &Typeface<O>, options: &CompareOptions, has_ink: impl Fn(&O) -> bool) -> Self {
        match &options.text {
            Some(text) => Self::of_text(font, text),
            None => Self::sample(font, has_ink),
        }
    }

    fn of_text<O>(font: &Typeface<O>, text: &str) -> Self {
        let advance_of = |id: u16| font.glyphs[usize::from(id)].advance;
        let layout =
            Layout::text(&font.tables, font.units_per_em, font.glyphs.len(), advance_of, text);
        let ids = distinct(layout.glyphs.iter().map(|&(id, _)| id.into()));
        let missing = ids.contains(&0).then(|| missing_characters(&font.tables, text));
        Self { ids, sampled_from: None, warnings: Vec::from_iter(missing) }
    }

    /// The telling characters that the font has, then glyphs at even steps through the rest.
    fn sample<O>(font: &Typeface<O>, has_ink: impl Fn(&O) -> bool) -> Self {
        let is_drawn = |&id: &usize| font.glyphs[id].outline().is_some_and(&has_ink);
        let mut rest: Vec<usize> = (0..font.glyphs.len()).filter(is_drawn).collect();
        let count = rest.len();
        let glyph_of: HashMap<char, u16> = font::characters(&font.tables).into_iter().collect();
        let telling =
            TELLING.chars().filter_map(|letter| Some(usize::from(*glyph_of.get(&letter)?)));
        let mut ids = distinct(telling.filter(|id| rest.binary_search(id).is_ok()));
        rest.retain(|id| !ids.contains(id));
        let wanted = (SAMPLE - ids.len()).min(rest.len());
        ids.extend((0..wanted).map(|index| rest[(2 * index + 1) * rest.len() / (2 * wanted)]));
        Self { ids, sampled_from: (count > SAMPLE).then_some(count), warnings: Vec::new() }
    }

    fn specimen(
        self,
        font: &Typeface<Outline>,
        source: Option<&Typeface<BezPath>>,
        tolerance: f64,
    ) -> Result<Specimen, Error> {
        let characters = font::characters(&font.tables).into_iter().rev();
        let character_of: HashMap<usize, char> =
            characters.map(|(letter, id)| (id.into(), letter)).collect();
        let mut figures = Vec::new();
        for id in self.ids {
            let shapes = leaves(font, id)?.into_iter().filter_map(|(place, leaf)| {
                let source = source.and_then(|source| source.glyphs[leaf].outline());
                let own_tolerance = tolerance / place.spectral_norm().max(1.0);
                Some(PlacedOutline::new(
                    font.glyphs[leaf].outline()?,
                    source,
                    Affine::FLIP_Y * place,
                    own_tolerance,
                ))
            });
            let label = label(id, character_of.get(&id), font.glyph_names.get(id));
            figures.extend(figure(label, shapes.collect(), tolerance));
        }
        let Self { sampled_from, warnings, .. } = self;
        let medium = Medium::Font { em: font.units_per_em.into() };
        Ok(Specimen { medium, figures, tolerance, fit: None, sampled_from, warnings })
    }
}

fn distinct(ids: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut seen = BTreeSet::new();
    ids.filter(|&id| seen.insert(id)).collect()
}

fn label(id: usize, character: Option<&char>, name: Option<&String>) -> String {
    let name = name.filter(|name| !name.is_empty()).map(|name| format!(", {name}"));
    let code = character.map(|&character| format!(", U+{:04X}", u32::from(character)));
    format!("Glyph {id}{}{}", name.unwrap_or_default(), code.unwrap_or_default())
}

/// `None` for a blank glyph.
fn figure(label: String, shapes: Vec<PlacedOutline>, tolerance: f64) -> Option<Figure> {
    let points = shapes.iter().flat_map(|shape| &shape.contours).flat_map(|own| &own.reference);
    let ink = points.map(|&point| Rect::from_points(point, point)).reduce(|a, b| a.union(b))?;
    Some(Figure { label, frame: ink.inflate(tolerance, tolerance), shapes })
}
