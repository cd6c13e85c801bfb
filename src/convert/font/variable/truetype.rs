//! The masters of a glyph in `glyf`.

use kurbo::Vec2;
use skrifa::raw::TableProvider;
use skrifa::raw::tables::glyf::{self, Anchor, CompositeGlyphFlags as Flags, PointFlags};
use skrifa::raw::types::Point;
use skrifa::{Font, GlyphId};

use super::gvar::Gvar;
use super::pins::{Pinned, Pins};
use crate::convert::font::read::as_declared;
use crate::convert::masters::{Master, Masters, vector};
use crate::curve::outline::Outline;
use crate::file::document::{Body, Component, Contours, DeltaSet, GridPoint, infer};
use crate::restore::font::FontError;
use crate::restore::font::contours::on_grid;

const DAMAGED: &str = "has a damaged outline";
const MATCHES_POINTS: &str =
    "places a component by its points, so the axes cannot be kept; encode one instance instead";
const IS_CUBIC: &str =
    "has cubic curves in 'glyf', so the axes cannot be kept; encode one instance instead";

/// `None` for a blank glyph.
fn entry(font: &Font, id: u16) -> Result<Option<glyf::Glyph<'_>>, FontError> {
    let tables = font.tables().glyf().ok().zip(font.tables().loca(None).ok());
    let entry = tables.and_then(|(glyf, loca)| loca.get(id.into(), &glyf));
    Ok(entry.ok_or(FontError::glyph(id.into(), DAMAGED))?.into_glyph())
}

pub(super) fn is_composite(font: &Font, id: u16) -> bool {
    matches!(entry(font, id), Ok(Some(glyf::Glyph::Composite(_))))
}

/// The font's components have been checked for cycles.
pub(super) fn masters(
    font: &Font,
    gvar: &Gvar,
    pins: &Pins,
    id: u16,
) -> Result<Masters, FontError> {
    let failure = |problem| FontError::glyph(id.into(), problem);
    let slide_of = |id: u16| slide(font, gvar, pins, id);
    let own_slide = slide_of(id)?;
    // Each delta is multiplied by its scale.
    let (mut base, mut scales) = (Vec::new(), Vec::new());
    let body = match entry(font, id)? {
        Some(glyf::Glyph::Simple(glyph)) if glyph.num_points() > 0 => {
            let contours = contours(&glyph).map_err(failure)?;
            base.extend(contours.points.iter().map(|point| vector(point.at) + own_slide));
            Body::Points(contours)
        }
        Some(glyf::Glyph::Composite(glyph)) => {
            let mut parts = Vec::new();
            for declared in glyph.components() {
                let part = as_declared(&declared).ok_or(failure(DAMAGED))?;
                if matches!(declared.anchor, Anchor::Point { .. }) {
                    return Err(failure(MATCHES_POINTS));
                }
                let scale = offset_scale(&part, declared.flags);
                let inner_slide = part.transform().with_translation(Vec2::ZERO)
                    * slide_of(part.glyph)?.to_point();
                base.push(scaled(vector(part.offset), scale) + own_slide - inner_slide.to_vec2());
                scales.push(scale);
                parts.push(part);
            }
            Body::Composite(parts)
        }
        _ => Body::Outline(Outline::default()),
    };
    let exact = gvar.sets(id, base.len())?;
    let contours = if let Body::Points(contours) = &body { Some(contours) } else { None };
    let master = |set: &DeltaSet| {
        let mut deltas = infer(&set.deltas, contours);
        deltas.iter_mut().zip(&scales).for_each(|(delta, &scale)| *delta = scaled(*delta, scale));
        Master { region: set.region.clone(), deltas, phantoms: set.phantoms.map(vector) }
    };
    let sets = exact.iter().map(master).collect();
    let is_exact = scales.iter().all(|&scale| scale == Vec2::new(1.0, 1.0))
        && base.iter().all(|&at| on_grid(at.to_point()).map(vector) == Some(at));
    Ok(Masters { body, is_cubic: false, base, sets, exact: is_exact.then_some(exact), slack: 0.0 })
}

fn scaled(vector: Vec2, scale: Vec2) -> Vec2 {
    Vec2::new(vector.x * scale.x, vector.y * scale.y)
}

/// What a component's offset is multiplied by, as in FreeType.
fn offset_scale(part: &Component, flags: Flags) -> Vec2 {
    let [a, b, c, d, ..] = part.transform().as_coeffs();
    match flags.contains(Flags::SCALED_COMPONENT_OFFSET)
        && !flags.contains(Flags::UNSCALED_COMPONENT_OFFSET)
    {
        true => Vec2::new(Vec2::new(a, c).length(), Vec2::new(d, b).length()),
        false => Vec2::new(1.0, 1.0),
    }
}

fn contours(glyph: &glyf::SimpleGlyph) -> Result<Contours, &'static str> {
    let count = glyph.num_points();
    let (mut points, mut flags) =
        (vec![Point::<i32>::default(); count], vec![PointFlags::default(); count]);
    glyph.read_points_fast(&mut points, &mut flags).map_err(|_| DAMAGED)?;
    let point =
        |(point, flags): (Point<i32>, PointFlags)| match (point.x.try_into(), point.y.try_into()) {
            _ if flags.is_off_curve_cubic() => Err(IS_CUBIC),
            (Ok(x), Ok(y)) => Ok(GridPoint { at: [x, y], on_curve: flags.is_on_curve() }),
            _ => Err(DAMAGED),
        };
    let mut ends =
        Vec::from_iter(glyph.end_pts_of_contours().iter().map(|end| usize::from(end.get()) + 1));
    ends.dedup();
    let points = points.into_iter().zip(flags).map(point).collect::<Result<_, _>>()?;
    if ends.is_sorted() { Ok(Contours { points, ends }) } else { Err(DAMAGED) }
}

/// How far a rasteriser slides a glyph to bring its origin to zero, at the pinned default place.
fn slide(font: &Font, gvar: &Gvar, pins: &Pins, id: u16) -> Result<Vec2, FontError> {
    let (left, count) = match entry(font, id)? {
        None => return Ok(Vec2::ZERO),
        Some(glyf::Glyph::Simple(glyph)) => (glyph.x_min(), glyph.num_points()),
        Some(glyf::Glyph::Composite(glyph)) => {
            let givers =
                glyph.components().filter(|part| part.flags.contains(Flags::USE_MY_METRICS));
            if let Some(giver) = givers.last() {
                return slide(font, gvar, pins, giver.glyph.to_u32() as u16);
            }
            (glyph.x_min(), glyph.components().count())
        }
    };
    let bearing = font.tables().hmtx().ok().and_then(|hmtx| hmtx.side_bearing(GlyphId::from(id)));
    let mut origin = f64::from(left) - f64::from(bearing.unwrap_or(0));
    if !pins.are_at_defaults() {
        for set in gvar.sets(id, count)? {
            if let Pinned::Everywhere(share) = pins.region(&set.region) {
                origin += share * f64::from(set.phantoms[0][0]);
            }
        }
    }
    Ok(Vec2::new(-origin, 0.0))
}
