//! Glyphs made of other glyphs: what they draw, and bounds on how far they expand.

use kurbo::{Affine, BezPath};

use super::error::FontError;
use crate::file::document::{Body, Component, Typeface};
use crate::limits;

const NO_SUCH_GLYPH: &str = "has a component that is not in the font";

fn check_nesting(depth: usize, components: usize) -> Result<(), FontError> {
    limits::check(depth, limits::COMPONENT_DEPTH, "levels of components")?;
    Ok(limits::check(components, limits::COMPONENTS, "components in a glyph")?)
}

/// The outlines that `glyph` draws, in order, each with its map into the glyph's coordinates.
pub(crate) fn flattened<O>(
    font: &Typeface<O>,
    glyph: usize,
) -> Result<Vec<(Affine, &O)>, FontError> {
    let outline = |(transform, id): (Affine, usize)| Some((transform, font.glyphs[id].outline()?));
    Ok(leaves(font, glyph)?.into_iter().filter_map(outline).collect())
}

/// What `glyph` draws besides: the contours that kept their points, in its coordinates.
pub(crate) fn kept_path<O>(font: &Typeface<O>, glyph: usize) -> Result<BezPath, FontError> {
    let path = |(transform, id): (Affine, usize)| match &font.glyphs[id].body {
        Body::Points(contours) => transform * contours.to_path(),
        Body::Outline(_) | Body::Composite(_) => BezPath::new(),
    };
    Ok(leaves(font, glyph)?.into_iter().flat_map(path).collect())
}

/// The simple glyphs that `glyph` draws, in order, each with its map into the glyph's coordinates.
pub(crate) fn leaves<O>(
    font: &Typeface<O>,
    glyph: usize,
) -> Result<Vec<(Affine, usize)>, FontError> {
    let mut leaves = Vec::new();
    let mut pending = vec![(Affine::IDENTITY, glyph, 0)];
    let mut components = 0;
    while let Some((transform, id, depth)) = pending.pop() {
        let problem = if depth == 0 { "is not in the font" } else { NO_SUCH_GLYPH };
        match &font.glyphs.get(id).ok_or(FontError::glyph(glyph, problem))?.body {
            Body::Outline(_) | Body::Points(_) => leaves.push((transform, id)),
            Body::Composite(parts) => {
                components += parts.len();
                check_nesting(depth + 1, components)?;
                let place =
                    |part: &Component| (transform * part.transform(), part.glyph.into(), depth + 1);
                pending.extend(parts.iter().rev().map(place));
            }
        }
    }
    Ok(leaves)
}

/// The size of a glyph with its components written out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Expansion {
    pub points: usize,
    pub contours: usize,
    pub components: usize,
    /// Zero for a glyph without components.
    pub depth: usize,
}

/// One glyph, as far as its expansion is concerned.
#[derive(Default)]
pub(crate) struct Node {
    pub points: usize,
    pub contours: usize,
    pub parts: Vec<usize>,
}

impl Node {
    /// The node of `body`, whose own outline has this many points and contours.
    pub fn of<O>(body: &Body<O>, points: usize, contours: usize) -> Self {
        let parts = match body {
            Body::Outline(_) | Body::Points(_) => Vec::new(),
            Body::Composite(parts) => parts.iter().map(|part| part.glyph.into()).collect(),
        };
        Self { points, contours, parts }
    }
}

/// Measures every glyph without expanding any. Refuses cycles, unknown ids and excess.
pub(crate) fn expansions(nodes: &[Node]) -> Result<Vec<Expansion>, FontError> {
    let mut known = vec![None; nodes.len()];
    let mut ancestors = Vec::new();
    let mut total = 0;
    (0..nodes.len())
        .map(|glyph| {
            let size = expand(nodes, glyph, &mut ancestors, &mut known)?;
            total += size.points + size.components;
            limits::check(total, limits::POINTS, "points")?;
            Ok(size)
        })
        .collect()
}

fn expand(
    nodes: &[Node],
    glyph: usize,
    ancestors: &mut Vec<usize>,
    known: &mut [Option<Expansion>],
) -> Result<Expansion, FontError> {
    if let Some(size) = known[glyph] {
        return Ok(size);
    }
    if ancestors.contains(&glyph) {
        return Err(FontError::glyph(glyph, "is a component of itself"));
    }
    check_nesting(ancestors.len(), 0)?;
    let node = &nodes[glyph];
    let mut size =
        Expansion { points: node.points, contours: node.contours, ..Expansion::default() };
    ancestors.push(glyph);
    for &part in &node.parts {
        if part >= nodes.len() {
            return Err(FontError::glyph(glyph, NO_SUCH_GLYPH));
        }
        let inner = expand(nodes, part, ancestors, known)?;
        size.points += inner.points;
        size.contours += inner.contours;
        size.components += inner.components + 1;
        size.depth = size.depth.max(inner.depth + 1);
        check_nesting(size.depth, size.components)?;
        limits::check(size.points, limits::POINTS, "points")?;
    }
    ancestors.pop();
    known[glyph] = Some(size);
    Ok(size)
}
