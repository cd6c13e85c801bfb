//! Fits the paths of an SVG, and cuts them out of its markup.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::frame::covering_grid;
use super::plan::plan;
use super::{Fitting, Progress, fit_all};
use crate::convert::fit::{self, Job, Method, Settings, Shape};
use crate::convert::svg::{self, Cut, Syntax, Usage};
use crate::file::document::{Content, Picture, Slot};

pub(super) fn fit(cut: &Cut, tolerance: f64, method: Method, progress: Progress) -> Fitting {
    let (numbers, mut shapes): (Vec<usize>, Vec<_>) =
        prepare(cut, tolerance, method).into_iter().unzip();
    fit::mark_shared(&mut shapes);
    let traits: Vec<(Settings, bool)> =
        shapes.iter().map(|(shape, settings)| (*settings, shape.has_border())).collect();
    let jobs: Vec<Job> =
        shapes.into_par_iter().map(|(shape, settings)| Job::new(shape, settings)).collect();
    let (mut picture, mut copied) = (Picture::default(), 0);
    let (mut worst_error, mut skews) = (0.0, Vec::new());
    let finish = |((number, (settings, has_border)), fitted): (
        (usize, (Settings, bool)),
        Option<fit::Fitted>,
    )| {
        let (slot, fitted): (_, fit::Fitted) = (&cut.slots[number], fitted?);
        // The two sides of a border could be planned differently.
        let may_plan = !has_border && method == Method::Compact;
        let plan = if may_plan { plan(slot, &fitted.outline, &settings) } else { String::new() };
        Some((slot, fitted, plan, settings.tolerance))
    };
    let all: Vec<Option<fit::Fitted>> = fit_all(&jobs, progress);
    let finished: Vec<_> =
        numbers.into_par_iter().zip(traits).zip(all).filter_map(finish).collect();
    for (slot, fitted, plan, tolerance) in finished {
        picture.markup +=
            &cut.text[std::mem::replace(&mut copied, slot.range.end)..slot.range.start];
        let kind = if slot.syntax == Syntax::PathData { Slot::PathData } else { Slot::Points };
        picture.push(fitted.outline, kind, &plan);
        skews.push(fitted.skews);
        worst_error = (fitted.error / tolerance).max(worst_error);
    }
    picture.markup += &cut.text[copied..];
    let verbatim_paths = cut.slots.len() - picture.outlines.len();
    Fitting { content: Content::Picture(picture), worst_error, verbatim_paths, skews }
}

/// The shape and the settings for each slot that may be fitted, by the slot's number.
/// `pixels` is the tolerance in displayed pixels.
fn prepare(cut: &Cut, pixels: f64, method: Method) -> BTreeMap<usize, (Shape, Settings)> {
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
            let stroke = placement.stroke;
            let settings =
                Settings { method, grid, tolerance, halvings: 0, stroke, is_glyph: false };
            jobs.insert(*index, (std::mem::take(shape), settings));
        }
    }
    jobs
}
