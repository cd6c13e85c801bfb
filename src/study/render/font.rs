//! Draws a line of text or a sheet of glyphs.

use std::cell::RefCell;
use std::collections::BTreeMap;

use kurbo::{Affine, BezPath, Point, Rect};
use resvg::tiny_skia::{Color, FillRule, Paint, PathBuilder, Pixmap, Transform};

use super::{ACCURACY, RenderOptions, redraw};
use crate::convert::font;
use crate::convert::verify::measure::flatten;
use crate::convert::warning::Warning;
use crate::curve::outline::Outline;
use crate::curve::scheme::Scheme;
use crate::error::Error;
use crate::file::FontReader;
use crate::file::document::{Tag, Typeface};
use crate::limits;
use crate::restore::font::composite::{flattened, kept_path};
use crate::restore::layout::Layout;

/// The default size of the em in pixels, for text and for a sheet.
const TEXT_EM: f64 = 128.0;
const SHEET_EM: f64 = 48.0;

/// No default size is wider than this.
const WIDEST: f64 = 4096.0;

const COLOUR_TABLES: [Tag; 4] = [*b"COLR", *b"SVG ", *b"CBDT", *b"sbix"];

/// One glyph on the page.
struct Parts<'a> {
    /// Each with its map to the page.
    outlines: Vec<(Affine, &'a Outline)>,
    /// Contours that kept their source's points. They are Béziers under every scheme.
    kept: BezPath,
}

pub(super) fn draw_text(
    reader: FontReader,
    text: &str,
    options: &RenderOptions,
) -> Result<(Pixmap, Vec<Warning>), Error> {
    let tables = reader.tables(&font::SHAPING_TABLES)?;
    let (em, count, is_coloured) = (
        reader.units_per_em(),
        reader.glyph_count(),
        COLOUR_TABLES.iter().any(|tag| reader.has_table(tag)),
    );
    let reader = RefCell::new(reader);
    // A glyph that cannot be read fails below, when it is drawn.
    let advance_of = |id: u16| reader.borrow_mut().stored(id).map_or(0, |glyph| glyph.advance);
    let layout = Layout::text(&tables, em, count.into(), advance_of, text);
    let glyphs: Vec<_> = layout
        .glyphs
        .iter()
        .map(|&(id, _)| reader.borrow_mut().glyph(id))
        .collect::<Result<_, _>>()?;
    let mut drawn: Vec<Parts> = Vec::new();
    for (glyph, (_, place)) in glyphs.iter().zip(&layout.glyphs) {
        let outlines =
            glyph.parts.iter().map(|(transform, outline)| (*place * *transform, outline));
        drawn.push(Parts { outlines: outlines.collect(), kept: *place * &glyph.kept });
    }
    // Swashes and stacked marks reach beyond the line's own box.
    let margin = 0.05 * f64::from(em);
    // The page is the stored curve's, so that every scheme gives a picture of one size.
    let ink = drawn.iter().flat_map(|parts| &parts.outlines).flat_map(|&(place, outline)| {
        let polylines = outline.to_polylines(margin / place.spectral_norm());
        polylines.into_iter().flat_map(|polyline| polyline.points).map(move |point| place * point)
    });
    let kept = drawn.iter().flat_map(|parts| flatten(&parts.kept, margin)).flatten();
    let page = ink.chain(kept).fold(layout.page, |page, point| {
        page.union(Rect::from_center_size(point, (4.0 * margin, 4.0 * margin)))
    });
    let has_missing = layout.glyphs.iter().any(|&(id, _)| id == 0);
    let warnings = has_missing
        .then(|| missing_characters(&tables, text))
        .into_iter()
        .chain(is_coloured.then_some(Warning::ColourNotDrawn))
        .chain(sparseness(&drawn, options));
    Ok((paint(&drawn, page, TEXT_EM / f64::from(em), options)?, warnings.collect()))
}

pub(super) fn draw_sheet(
    font: &Typeface<Outline>,
    options: &RenderOptions,
) -> Result<(Pixmap, Vec<Warning>), Error> {
    let advances: Vec<u16> = font.glyphs.iter().map(|glyph| glyph.advance).collect();
    let layout = Layout::sheet(&font.tables, font.units_per_em, &advances);
    let mut drawn: Vec<Parts> = Vec::new();
    for (id, place) in layout.glyphs {
        let outlines = flattened(font, id.into())?.into_iter();
        drawn.push(Parts {
            outlines: outlines.map(|(transform, outline)| (place * transform, outline)).collect(),
            kept: place * kept_path(font, id.into())?,
        });
    }
    let is_coloured = COLOUR_TABLES.iter().any(|tag| font.tables.contains_key(tag));
    let pixmap = paint(&drawn, layout.page, SHEET_EM / f64::from(font.units_per_em), options)?;
    let warnings = [is_coloured.then_some(Warning::ColourNotDrawn), sparseness(&drawn, options)];
    Ok((pixmap, warnings.into_iter().flatten().collect()))
}

fn sparseness(glyphs: &[Parts], options: &RenderOptions) -> Option<Warning> {
    redraw::sparseness(
        glyphs.iter().flat_map(|parts| &parts.outlines).map(|&(_, outline)| outline),
        &options.scheme,
    )
}

pub(crate) fn missing_characters(tables: &BTreeMap<Tag, Vec<u8>>, text: &str) -> Warning {
    let mapped = font::characters(tables);
    let is_missing = |letter: &char| {
        *letter != '\n' && mapped.binary_search_by_key(letter, |pair| pair.0).is_err()
    };
    let missing: std::collections::BTreeSet<char> = text.chars().filter(is_missing).collect();
    Warning::MissingCharacters(missing.into_iter().collect())
}

/// A glyph's contours in pixels.
fn polylines(parts: &Parts, view: Affine, scheme: &Scheme) -> Result<Vec<Vec<Point>>, Error> {
    let mut polylines = flatten(&(view * &parts.kept), ACCURACY);
    for &(place, outline) in &parts.outlines {
        let transform = view * place;
        for polyline in redraw::polylines(outline, scheme, ACCURACY / transform.spectral_norm())? {
            polylines.push(polyline.points.into_iter().map(|point| transform * point).collect());
        }
    }
    Ok(polylines)
}

/// Fills one glyph's contours, given in pixels, with black.
pub(crate) fn fill(pixmap: &mut Pixmap, contours: &[Vec<Point>]) {
    let mut path = PathBuilder::new();
    for points in contours {
        path.move_to(points[0].x as f32, points[0].y as f32);
        points[1..].iter().for_each(|point| path.line_to(point.x as f32, point.y as f32));
    }
    if let Some(path) = path.finish() {
        pixmap.fill_path(&path, &Paint::default(), FillRule::Winding, Transform::identity(), None);
    }
}

fn paint(
    glyphs: &[Parts],
    page: Rect,
    usual_scale: f64,
    options: &RenderOptions,
) -> Result<Pixmap, Error> {
    let width = options
        .width
        .map_or((page.width() * usual_scale).min(WIDEST).ceil(), |width| width.get().into());
    let scale = width / page.width();
    let height = (page.height() * scale).ceil().max(1.0);
    limits::check((width * height) as usize, limits::PIXELS, "pixels")?;
    let mut pixmap = Pixmap::new(width as u32, height as u32)
        .ok_or_else(|| Error::Png("the page has no size".to_owned()))?;
    pixmap.fill(Color::WHITE);
    let view = Affine::translate(-page.origin().to_vec2()).then_scale(scale);
    for parts in glyphs {
        fill(&mut pixmap, &polylines(parts, view, &options.scheme)?);
    }
    Ok(pixmap)
}
