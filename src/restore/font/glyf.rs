//! The [`glyf`](https://learn.microsoft.com/typography/opentype/spec/glyf), `loca` and `maxp` tables.

use kurbo::Point;

use super::contours::{OUT_OF_RANGE, TOO_MANY_POINTS, on_grid, step};
use super::metrics::Bounds;
use crate::file::document::{Body, Component, Contours, Typeface};
use crate::restore::font::composite::{self, Expansion, Node};
use crate::restore::font::error::FontError;
use crate::restore::font::fields::words;
use crate::restore::font::parallel::each_glyph;

/// The flags of a point of a simple glyph. Bit 0 says that it is on the curve.
mod point_flag {
    pub const X_SHORT_VECTOR: u8 = 0x02;
    pub const Y_SHORT_VECTOR: u8 = 0x04;
    pub const REPEAT_FLAG: u8 = 0x08;
    pub const X_IS_SAME_OR_POSITIVE: u8 = 0x10;
    pub const Y_IS_SAME_OR_POSITIVE: u8 = 0x20;
    pub const OVERLAP_SIMPLE: u8 = 0x40;
}

/// The flags of a component.
mod part_flag {
    pub const ARG_1_AND_2_ARE_WORDS: u16 = 0x0001;
    pub const ARGS_ARE_XY_VALUES: u16 = 0x0002;
    pub const ROUND_XY_TO_GRID: u16 = 0x0004;
    pub const WE_HAVE_A_SCALE: u16 = 0x0008;
    pub const MORE_COMPONENTS: u16 = 0x0020;
    pub const WE_HAVE_AN_X_AND_Y_SCALE: u16 = 0x0040;
    pub const WE_HAVE_A_TWO_BY_TWO: u16 = 0x0080;
    pub const USE_MY_METRICS: u16 = 0x0200;
    pub const OVERLAP_COMPOUND: u16 = 0x0400;
    pub const UNSCALED_COMPONENT_OFFSET: u16 = 0x1000;
}

/// The width of the offsets in `loca`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Loca {
    /// 16 bits where they suffice.
    Smallest,
    /// 32 bits. A WOFF2 decoder lays the glyphs out anew, and may overrun shorter offsets.
    Long,
}

/// TrueType outlines.
pub(crate) struct Outlines {
    pub glyf: Vec<u8>,
    pub loca: Vec<u8>,
    pub maxp: Vec<u8>,
    pub long_loca: bool,
    pub bounds: Vec<Option<Bounds>>,
}

/// One glyph's entry in `glyf`.
#[derive(Default)]
struct Record {
    bytes: Vec<u8>,
    bounds: Option<Bounds>,
    contours: Contours,
}

/// Gives the points of an outline, or says what is wrong with it.
pub(crate) trait PointsOf<O>: Fn(&O) -> Result<Contours, &'static str> + Sync {}

impl<O, F: Fn(&O) -> Result<Contours, &'static str> + Sync> PointsOf<O> for F {}

pub(crate) fn build<O: Sync>(
    font: &Typeface<O>,
    loca: Loca,
    points_of: &impl PointsOf<O>,
) -> Result<Outlines, FontError> {
    // A component may turn the other way on purpose, to cut a hole in its neighbour.
    let mut is_component = vec![false; 1 << u16::BITS];
    for glyph in &font.glyphs {
        if let Body::Composite(parts) = &glyph.body {
            parts.iter().for_each(|part| is_component[usize::from(part.glyph)] = true);
        }
    }
    let mut records = each_glyph(font.glyphs.len(), |id| {
        let contours = match &font.glyphs[id].body {
            Body::Outline(outline) if is_component[id] => points_of(outline),
            Body::Outline(outline) => points_of(outline).map(Contours::turned_clockwise),
            Body::Points(contours) => Ok(contours.clone()),
            Body::Composite(_) => Ok(Contours::default()),
        };
        contours
            .and_then(|contours| simple(contours, font.glyphs[id].overlaps))
            .map_err(|problem| FontError::glyph(id, problem))
    })?;
    let nodes: Vec<_> = font
        .glyphs
        .iter()
        .zip(&records)
        .map(|(glyph, Record { contours, .. })| {
            Node::of(&glyph.body, contours.points.len(), contours.ends.len())
        })
        .collect();
    let prep = font.tables.get(b"prep").map_or(0, Vec::len);
    let maxp = maxp(&nodes, &composite::expansions(&nodes)?, prep)?;
    for (id, glyph) in font.glyphs.iter().enumerate() {
        if let Body::Composite(parts) = &glyph.body {
            let bounds = composite_bounds(font, id, &records)?;
            records[id] = Record {
                bytes: composite(parts, bounds, glyph.overlaps),
                bounds,
                ..Record::default()
            };
        }
    }
    Ok(join(&records, loca, maxp))
}

fn join(records: &[Record], loca: Loca, maxp: Vec<u8>) -> Outlines {
    let even_length: usize =
        records.iter().map(|record| record.bytes.len().next_multiple_of(2)).sum();
    let long_loca = loca == Loca::Long || even_length / 2 > usize::from(u16::MAX);
    let alignment = if loca == Loca::Long { 4 } else { 2 };
    let mut glyf = Vec::with_capacity(even_length);
    let mut offsets = vec![0];
    for record in records {
        glyf.extend_from_slice(&record.bytes);
        glyf.resize(glyf.len().next_multiple_of(alignment), 0);
        offsets.push(glyf.len() as u32);
    }
    // Browsers refuse an empty table.
    glyf.resize(glyf.len().max(1), 0);
    let loca = match long_loca {
        true => offsets.into_iter().flat_map(u32::to_be_bytes).collect(),
        false => words(offsets.into_iter().map(|offset| (offset / 2) as u16)),
    };
    Outlines {
        glyf,
        loca,
        maxp,
        long_loca,
        bounds: records.iter().map(|record| record.bounds).collect(),
    }
}

fn simple(contours: Contours, overlaps: bool) -> Result<Record, &'static str> {
    let Some(bounds) = Bounds::of(contours.points.iter().map(|point| point.at)) else {
        return Ok(Record::default());
    };
    let count = contours.points.len();
    if count > u16::MAX.into() || contours.ends.len() > i16::MAX as usize {
        return Err(TOO_MANY_POINTS);
    }
    let mut flags = Vec::with_capacity(count);
    let (mut xs, mut ys) = (Vec::with_capacity(2 * count), Vec::with_capacity(2 * count));
    let mut position = [0, 0];
    for point in &contours.points {
        use point_flag as F;
        let [dx, dy] = step(position, point.at).ok_or(OUT_OF_RANGE)?;
        let x = push_step(&mut xs, dx, F::X_SHORT_VECTOR, F::X_IS_SAME_OR_POSITIVE);
        let y = push_step(&mut ys, dy, F::Y_SHORT_VECTOR, F::Y_IS_SAME_OR_POSITIVE);
        flags.push(x | y | u8::from(point.on_curve));
        position = point.at;
    }
    if overlaps {
        flags[0] |= point_flag::OVERLAP_SIMPLE;
    }

    let mut bytes = Vec::with_capacity(12 + 2 * contours.ends.len() + count + xs.len() + ys.len());
    bytes.extend((contours.ends.len() as u16).to_be_bytes());
    bytes.extend(bounds.to_bytes());
    bytes.extend(contours.ends.iter().flat_map(|&end| (end as u16 - 1).to_be_bytes()));
    bytes.extend([0, 0]); // The length of the instructions.
    push_flags(&mut bytes, &flags);
    bytes.extend(xs);
    bytes.extend(ys);
    Ok(Record { bytes, bounds: Some(bounds), contours })
}

/// Appends a step along one axis in its shortest form, and returns the flags that name the form.
fn push_step(bytes: &mut Vec<u8>, step: i16, short: u8, same_or_positive: u8) -> u8 {
    match u8::try_from(step.unsigned_abs()) {
        Ok(0) => same_or_positive,
        Ok(size) => {
            bytes.push(size);
            if step > 0 { short | same_or_positive } else { short }
        }
        Err(_) => {
            bytes.extend(step.to_be_bytes());
            0
        }
    }
}

fn push_flags(bytes: &mut Vec<u8>, flags: &[u8]) {
    for run in flags.chunk_by(u8::eq).flat_map(|run| run.chunks(256)) {
        match run.len() {
            1 => bytes.push(run[0]),
            length => bytes.extend([run[0] | point_flag::REPEAT_FLAG, (length - 1) as u8]),
        }
    }
}

fn composite_bounds<O>(
    font: &Typeface<O>,
    glyph: usize,
    records: &[Record],
) -> Result<Option<Bounds>, FontError> {
    let mut extremes = Vec::new();
    for (transform, leaf) in composite::leaves(font, glyph)? {
        let place = |[x, y]: [i16; 2]| on_grid(transform * Point::new(x.into(), y.into()));
        let Record { bounds, contours, .. } = &records[leaf];
        match transform.as_coeffs() {
            // Without rotation or skew, a box maps to a box.
            [_, 0.0, 0.0, ..] => extremes
                .extend(bounds.iter().flat_map(|bounds| [bounds.min, bounds.max]).map(place)),
            _ => extremes.extend(contours.points.iter().map(|point| place(point.at))),
        }
    }
    let extremes: Option<Vec<_>> = extremes.into_iter().collect();
    Ok(Bounds::of(extremes.ok_or(FontError::glyph(glyph, OUT_OF_RANGE))?))
}

fn composite(parts: &[Component], bounds: Option<Bounds>, overlaps: bool) -> Vec<u8> {
    if parts.is_empty() {
        return Vec::new();
    }
    let mut bytes = (-1i16).to_be_bytes().to_vec();
    bytes.extend(bounds.unwrap_or_default().to_bytes());
    for (index, part) in parts.iter().enumerate() {
        let small = part.offset.iter().all(|&offset| i8::try_from(offset).is_ok());
        let (form, matrix): (_, &[i16]) = match part.matrix {
            Component::IDENTITY => (0, &[]),
            [a, 0, 0, d] if a == d => (part_flag::WE_HAVE_A_SCALE, &[a]),
            [a, 0, 0, d] => (part_flag::WE_HAVE_AN_X_AND_Y_SCALE, &[a, d]),
            _ => (part_flag::WE_HAVE_A_TWO_BY_TWO, &part.matrix),
        };
        let options = [
            (part_flag::ARG_1_AND_2_ARE_WORDS, !small),
            (part_flag::ROUND_XY_TO_GRID, part.rounds_offset),
            (part_flag::MORE_COMPONENTS, index + 1 < parts.len()),
            (part_flag::USE_MY_METRICS, part.gives_metrics),
            (part_flag::OVERLAP_COMPOUND, overlaps && index == 0),
            // Rasterisers differ on whether the matrix scales the offset, unless this is said.
            (part_flag::UNSCALED_COMPONENT_OFFSET, !matrix.is_empty()),
        ];
        let chosen = options.into_iter().filter(|&(_, chosen)| chosen);
        let flags =
            chosen.fold(form | part_flag::ARGS_ARE_XY_VALUES, |flags, (flag, _)| flags | flag);
        bytes.extend([flags, part.glyph].into_iter().flat_map(u16::to_be_bytes));
        match small {
            true => bytes.extend(part.offset.map(|offset| offset as u8)),
            false => bytes.extend(part.offset.into_iter().flat_map(i16::to_be_bytes)),
        }
        bytes.extend(matrix.iter().flat_map(|entry| entry.to_be_bytes()));
    }
    bytes
}

/// `prep` is the length of the only program that a font keeps: the one that sets dropout control.
fn maxp(nodes: &[Node], sizes: &[Expansion], prep: usize) -> Result<Vec<u8>, FontError> {
    if let Some(glyph) = sizes.iter().position(|size| size.points > u16::MAX.into()) {
        return Err(FontError::glyph(glyph, TOO_MANY_POINTS));
    }
    let simple = |field: fn(&Node) -> usize| nodes.iter().map(field).max().unwrap_or(0) as u16;
    let composite = |field: fn(&Expansion) -> usize| {
        sizes.iter().filter(|size| size.depth > 0).map(field).max().unwrap_or(0) as u16
    };
    let version = [1, 0];
    let outlines = [
        nodes.len() as u16,
        simple(|node| node.points),
        simple(|node| node.contours),
        composite(|size| size.points),
        composite(|size| size.contours),
    ];
    // One zone, and a stack for as many values as `prep` could push.
    let hinting = [1, 0, 0, 0, 0, prep.min(u16::MAX.into()) as u16, 0];
    let nesting = [simple(|node| node.parts.len()), composite(|size| size.depth)];
    Ok(words([&version[..], &outlines, &hinting, &nesting].concat()))
}
