//! Fits the paths of an SVG, and cuts them out of its markup.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::frame::covering_grid;
use super::{Fitting, Progress, fit_all};
use crate::convert::fit::{self, Job, Method, Settings, Shape};
use crate::convert::svg::{self, Cut, Syntax, Usage};
use crate::file::document::{Content, Picture, Slot};

pub(super) fn fit(cut: &Cut, tolerance: f64, method: Method, progress: Progress) -> Fitting {
    let (numbers, mut shapes): (Vec<usize>, Vec<_>) =
        plan(cut, tolerance, method).into_iter().unzip();
    fit::mark_shared(&mut shapes);
    let tolerances: Vec<f64> = shapes.iter().map(|(_, settings)| settings.tolerance).collect();
    let jobs: Vec<Job> =
        shapes.into_par_iter().map(|(shape, settings)| Job::new(shape, settings)).collect();
    let (mut picture, mut copied) = (Picture::default(), 0);
    let (mut worst_error, mut skews) = (0.0, Vec::new());
    for ((number, tolerance), fitted) in
        numbers.into_iter().zip(tolerances).zip(fit_all(&jobs, progress))
    {
        let (slot, Some(fitted)) = (&cut.slots[number], fitted) else {
            continue;
        };
        picture.markup +=
            &cut.text[std::mem::replace(&mut copied, slot.range.end)..slot.range.start];
        picture.markup.push(
            if slot.syntax == Syntax::PathData { Slot::PathData } else { Slot::Points }.mark(),
        );
        picture.outlines.push(fitted.outline);
        skews.push(fitted.skews);
        worst_error = (fitted.error / tolerance).max(worst_error);
    }
    picture.markup += &cut.text[copied..];
    let verbatim_paths = cut.slots.len() - picture.outlines.len();
    Fitting { content: Content::Picture(picture), worst_error, verbatim_paths, skews }
}

/// The shape and the settings for each slot that may be fitted, by the slot's number.
/// `pixels` is the tolerance in displayed pixels.
fn plan(cut: &Cut, pixels: f64, method: Method) -> BTreeMap<usize, (Shape, Settings)> {
    let mut drawn: Vec<(usize, Shape, svg::Placement)> = Vec::new();
    for (index, slot) in cut.slots.iter().enumerate() {
        if let Usage::Drawn(placement) = slot.usage {
            drawn.push((index, Shape::new(&slot.path), placement));
        }
    }
    // Paths of one scale share a grid, so that the points they share stay shared.
    drawn.sort_by(|a, b| a.2.scale.total_cmp(&b.2.scale));
    let mut jobs = BTreeMap::new();
    for group in drawn.chunk_by_mut(|a, b| b.2.scale - a.2.scale < 1e-5 * a.2.scale) {
        let tolerance = pixels / group[group.len() - 1].2.scale;
        let corners = || group.iter().flat_map(|(_, shape, _)| shape.junctions());
        let Some(grid) = fit::choose_grid(tolerance, cut.keeps_whole_units, corners) else {
            continue;
        };
        let slots = group.iter().map(|(index, ..)| &cut.slots[*index]);
        let grid = covering_grid(grid, slots, cut.size, pixels);
        for (index, shape, placement) in group {
            let stroke =
                placement.stroke.map(
                    |svg::Stroke { half_width, miter_limit, round_joins, round_caps }| {
                        fit::Stroke { half_width, miter_limit, round_joins, round_caps }
                    },
                );
            let settings =
                Settings { method, grid, tolerance, halvings: 0, stroke, is_glyph: false };
            jobs.insert(*index, (std::mem::take(shape), settings));
        }
    }
    jobs
}
