//! Fits the paths of an SVG, and cuts them out of its markup.

use rayon::prelude::*;

use super::anchors::Group;
use super::plan::plan;
use super::{Fitting, Progress, doubt, shared};
use crate::convert::fit::{self, Fitted, Method, Settings, Shape};
use crate::convert::svg::{self, Cut, Placement, Reason, Syntax, Usage};
use crate::file::document::{Content, Picture, Slot};

/// What a slot is fitted to.
#[derive(Clone, Copy)]
struct Task {
    /// The slot's number.
    number: usize,
    settings: Settings,
    /// Whether it shares a curve with another path. The two could be planned differently.
    has_border: bool,
}

/// `pixels` is the tolerance in displayed pixels.
pub(super) fn fit(cut: &Cut, pixels: f64, method: Method, progress: Progress) -> Fitting {
    let (numbers, mut shapes): (Vec<usize>, Vec<_>) = prepare(cut, pixels, method).unzip();
    fit::mark_shared(&mut shapes);
    let task = |(number, (shape, settings)): (usize, &(Shape, Settings))| Task {
        number,
        settings: *settings,
        has_border: shape.has_border(),
    };
    let tasks: Vec<Task> = numbers.into_iter().zip(&shapes).map(task).collect();
    let finish = |(task, fitted): (Task, Option<Fitted>)| {
        let (slot, fitted) = (&cut.slots[task.number], fitted?);
        let may_plan = !task.has_border && method == Method::Compact;
        let plan =
            if may_plan { plan(slot, &fitted.outline, &task.settings) } else { String::new() };
        let is_kept =
            slot.usage.reason().is_none() || doubt::pays(cut.text_of(slot), &fitted.outline, &plan);
        is_kept.then_some((task.number, fitted, plan))
    };
    let fits =
        tasks.into_par_iter().zip(shared::fit(shapes, progress)).filter_map(finish).collect();
    assemble(cut, pixels, fits)
}

/// Puts each fit and its plan in place of the slot with its number, and leaves the rest as text.
fn assemble(cut: &Cut, pixels: f64, fits: Vec<(usize, Fitted, String)>) -> Fitting {
    let (mut picture, mut copied) = (Picture::default(), 0);
    let (mut worst_error, mut skews, mut verbatim) = (0_f64, Vec::new(), svg::Reasons::new());
    let mut fits = fits.into_iter().peekable();
    for (number, slot) in cut.slots.iter().enumerate() {
        let Some((_, fitted, plan)) = fits.next_if(|fit| fit.0 == number) else {
            *verbatim.entry(slot.usage.reason().unwrap_or(Reason::FineDetail)).or_default() += 1;
            continue;
        };
        picture.markup +=
            &cut.text[std::mem::replace(&mut copied, slot.range.end)..slot.range.start];
        let kind = if slot.syntax == Syntax::PathData { Slot::PathData } else { Slot::Points };
        picture.push(fitted.outline, kind, &plan);
        skews.push(fitted.skews);
        let tolerance = slot.placement().map_or(pixels, |placement| pixels / placement.scale);
        worst_error = worst_error.max(fitted.error / tolerance);
    }
    picture.markup += &cut.text[copied..];
    Fitting { content: Content::Picture(picture), worst_error, verbatim, skews }
}

/// The number, the shape and the settings of each slot that may be fitted, in order.
fn prepare(
    cut: &Cut,
    pixels: f64,
    method: Method,
) -> impl Iterator<Item = (usize, (Shape, Settings))> {
    let mut jobs = Vec::new();
    let mut add = |number, shape, (grid, tolerance, stroke)| {
        let settings = Settings {
            method,
            grid,
            tolerance,
            halvings: 0,
            stroke,
            is_glyph: false,
            is_traced: cut.is_traced,
        };
        jobs.push((number, (shape, settings)));
    };
    let mut drawn: Vec<(usize, Shape, Placement)> = Vec::new();
    for (number, slot) in cut.slots.iter().enumerate() {
        if let Usage::Drawn(placement) = slot.usage {
            drawn.push((number, Shape::new(&slot.path), placement));
        } else if let Some(fine) = doubt::fine_fit(slot, cut.text_of(slot), pixels) {
            add(number, Shape::new(&slot.path), fine);
        }
    }
    // Paths of one scale share a grid, so that the points they share stay shared.
    drawn.sort_by(|a, b| a.2.scale.total_cmp(&b.2.scale));
    for group in drawn.chunk_by_mut(|a, b| b.2.scale - a.2.scale < 1e-5 * a.2.scale) {
        let tolerance = pixels / group[group.len() - 1].2.scale;
        let corners = || group.iter().flat_map(|(_, shape, _)| shape.junctions());
        let Some(coarsest) = fit::choose_grid(tolerance, cut.is_traced, corners) else {
            continue;
        };
        let paths = group.iter().map(|&(number, _, own)| (&cut.slots[number], own)).collect();
        let grids = Group { cut, paths, pixels, tolerance }.grids(coarsest);
        for ((number, shape, placement), grid) in group.iter_mut().zip(grids) {
            add(*number, std::mem::take(shape), (grid, tolerance, placement.stroke));
        }
    }
    jobs.sort_by_key(|job| job.0);
    jobs.into_iter()
}
