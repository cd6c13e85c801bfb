//! Lets the tolerance follow the thickness of a stroke.
//!
//! A shape is fitted as usual, and then weighed as it will be drawn. Only the curves beside a
//! stroke that has changed its weight are fitted again, more closely.

use kurbo::{Point, Rect};

use super::catalogue::Catalogue;
use super::settings::{Method, Settings};
use super::stretch::Stretch;
use super::strokes::{Strokes, closed_polylines};
use super::workspace::Workspace;
use super::{FittedContour, Job, attempt, control, strategy};
use crate::curve::outline::{Node, Outline};
use crate::file::document::Contours;

/// The shares of the tolerance that are tried in turn beside a stroke.
const CLOSER: [f64; 2] = [0.65, 0.4];

/// A stretch's ends are rounded by the common rule, so it needs this much more room than they do.
const ROOM_FOR_ENDS: f64 = 1.2;

/// After that, how many times the contours of a picture's stroke may move to a finer grid.
const FINER_GRIDS: usize = 6;

impl Job {
    /// Refits `contours` until their thin strokes keep their weight, and tells whether they do.
    /// `numbers` are those of each contour's first stretch in the catalogue.
    pub(super) fn keep_weight(
        &self,
        contours: &mut [FittedContour],
        numbers: &[usize],
        catalogue: &Catalogue,
        workspace: &mut Workspace,
    ) -> bool {
        let Settings { halvings, is_glyph, .. } = self.settings;
        let weight = self.weight;
        let source = self.unmoved.clone().unwrap_or_else(|| self.shape.to_path());
        let source = closed_polylines(&source, weight.flatness());
        let strokes = Strokes::of(&source, weight);
        if strokes.is_empty() {
            return true;
        }
        // A glyph that leaves the font's grid must do so whole, which is for the caller to decide.
        let rounds = CLOSER.len() + if is_glyph { 0 } else { FINER_GRIDS };
        let mut places = vec![Vec::new(); contours.len()];
        for round in 0..=rounds {
            let mut spoilt = strokes.spoilt_in(&self.drawn(contours, weight.flatness(), workspace));
            if spoilt.is_empty() || round == rounds {
                return spoilt.is_empty();
            }
            // Both sides of a shared border must stay alike.
            spoilt
                .retain(|&index, _| !self.shape.subpaths[index].segments.iter().any(|s| s.shared));
            for (index, new_places) in spoilt {
                let retries = contours[index].0.halvings - halvings;
                let refitted = match CLOSER.get(round) {
                    Some(&share) if retries == 0 => {
                        places[index].extend(new_places);
                        let near =
                            Near::new(&places[index], contours[index].0.step(self.settings.grid));
                        self.fit_closer(index, numbers[index], &near, share, catalogue, workspace)
                    }
                    _ if is_glyph => None,
                    _ => self.retry(&self.shape.subpaths[index], retries + 1, workspace),
                };
                if let Some(refitted) = refitted {
                    contours[index] = refitted;
                }
            }
        }
        false
    }

    /// Contour `index`, with the stretches that are `near` a stroke within `share` of the tolerance.
    fn fit_closer(
        &self,
        index: usize,
        first_number: usize,
        near: &Near,
        share: f64,
        catalogue: &Catalogue,
        workspace: &mut Workspace,
    ) -> Option<FittedContour> {
        let (cuts, settings) = self.first_tries[index].as_ref()?;
        let mut numbers = first_number..;
        attempt(cuts, 0, settings, workspace, |stretch, workspace| {
            let number = numbers.next()?;
            let rounding = stretch.tips().map(|tip| Node::nearest(tip).point().distance(tip));
            let least = ROOM_FOR_ENDS * rounding[0].max(rounding[1]);
            let closer = Settings { tolerance: least.max(share * settings.tolerance), ..*settings };
            let usual = catalogue.fit(number, stretch, settings, workspace)?;
            if usual.error <= closer.tolerance || !near.touches(stretch) {
                return Some(usual);
            }
            Some(strategy::fit(stretch, &[], &closer, workspace).map_or(usual, |(chain, _)| chain))
        })
    }

    /// The contours as closed polylines: a glyph's as TrueType will hold them.
    fn drawn(
        &self,
        contours: &[FittedContour],
        flatness: f64,
        workspace: &mut Workspace,
    ) -> Vec<Vec<Point>> {
        let grid = self.settings.grid;
        if self.settings.method == Method::BezierControl {
            let paths = contours.iter().map(|(contour, chain)| {
                control::path(contour, grid, &mut chain.skews.iter().copied())
            });
            return closed_polylines(&paths.flatten().collect(), flatness);
        }
        if self.settings.is_glyph {
            let contours = contours.iter().map(|(contour, _)| contour.clone()).collect();
            let points = Contours::following(&Outline { grid, contours }).unwrap_or_default();
            return closed_polylines(&points.to_path(), flatness);
        }
        let flatten = |(contour, _): &FittedContour| {
            let step = contour.step(grid);
            let points = contour.flatten(flatness / step, &mut workspace.refiner);
            let closed = points.iter().chain(&points[..1]);
            closed.map(|point| (point.to_vec2() * step).to_point()).collect()
        };
        contours.iter().map(flatten).collect()
    }
}

/// Places on a contour, in grid steps and in order of x.
struct Near(Vec<Point>);

impl Near {
    fn new(places: &[Point], step: f64) -> Self {
        let mut places = Vec::from_iter(places.iter().map(|p| (p.to_vec2() / step).to_point()));
        places.sort_by(|a, b| a.x.total_cmp(&b.x));
        Self(places)
    }

    /// Whether one is in the box of a segment. Those are monotone, so their ends give the box.
    fn touches(&self, stretch: &Stretch) -> bool {
        stretch.segments.iter().any(|segment| {
            let Rect { x0, y0, x1, y1 } = Rect::from_points(segment.cubic.p0, segment.cubic.p3);
            let from_left = &self.0[self.0.partition_point(|place| place.x < x0)..];
            from_left
                .iter()
                .take_while(|place| place.x <= x1)
                .any(|place| (y0..=y1).contains(&place.y))
        })
    }
}
