//! Redraws a specimen through each scheme, and measures the result.

use std::hint::black_box;
use std::time::{Duration, Instant};

use kurbo::Point;
use rayon::prelude::*;
use resvg::tiny_skia::Pixmap;

use super::entrant::Entrant;
use super::results::{Measures, SchemeResult};
use super::specimen::{Figure, PlacedOutline, Specimen, Subject, placed};
use super::{fairness, pixels};
use crate::convert::verify::measure::Distance;
use crate::curve::scheme::Scheme;
use crate::error::Error;
use crate::study::render::{Redrawing, joined};

/// The level at which a binary scheme is measured.
pub(super) const DEPTH: u32 = 5;

/// The time is the least of this many runs.
const TIMINGS: usize = 3;

pub(super) struct Trial {
    pub entrant: Entrant,
    /// One for each figure.
    pub scores: Vec<Score>,
    time: Duration,
}

/// Measures that can be added up.
#[derive(Clone, Copy, Default)]
pub(super) struct Score {
    /// In tolerances, with its place on the page.
    pub distance: Distance,
    pixels: usize,
    inflexions: usize,
    jump: f64,
}

/// The level at which `scheme` has about as many points as a binary scheme has at `depth`.
pub(super) fn level(scheme: &Scheme, depth: u32) -> u32 {
    if scheme.arity() == 2 { depth } else { 2 * depth / 3 }
}

pub(super) fn run_all(specimen: &Specimen, entrants: Vec<Entrant>) -> Result<Vec<Trial>, Error> {
    let score = |figure: &Figure| {
        let reference = pixels::reference(&specimen.medium, figure)?;
        entrants
            .iter()
            .map(|entrant| Score::of_figure(entrant, specimen, figure, &reference))
            .collect()
    };
    let scores: Vec<Vec<Score>> =
        specimen.figures.par_iter().map(score).collect::<Result<_, Error>>()?;
    let mut trials = Vec::new();
    for (index, entrant) in entrants.into_iter().enumerate() {
        let scores = scores.iter().map(|of_figure| of_figure[index]).collect();
        trials.push(Trial { scores, time: time_to_refine(&entrant, specimen)?, entrant });
    }
    Ok(trials)
}

impl Trial {
    pub fn result(&self) -> SchemeResult {
        SchemeResult {
            scheme: self.entrant.scheme.name(),
            arity: self.entrant.scheme.arity(),
            continuity: self.entrant.continuity(),
            interpolates: self.entrant.interpolates(),
            level: level(&self.entrant.scheme, DEPTH),
            measures: self.scores.iter().copied().fold(Score::default(), Score::merged).measures(),
            refine_seconds: self.time.as_secs_f64(),
        }
    }
}

fn time_to_refine(entrant: &Entrant, specimen: &Specimen) -> Result<Duration, Error> {
    let fitted: Vec<Redrawing> =
        specimen.subjects().map(|own| entrant.prepare(&own.skeleton)).collect::<Result<_, _>>()?;
    let time = |_| {
        let start = Instant::now();
        fitted.iter().for_each(|own| _ = black_box(own.at_level(level(&entrant.scheme, DEPTH))));
        start.elapsed()
    };
    Ok((0..TIMINGS).map(time).min().unwrap_or_default())
}

impl Score {
    fn of_figure(
        entrant: &Entrant,
        specimen: &Specimen,
        figure: &Figure,
        reference: &Pixmap,
    ) -> Result<Self, Error> {
        let redraw = |shape: &PlacedOutline| {
            let score = |own| Self::of_contour(entrant, shape, own, specimen.tolerance);
            shape.contours.par_iter().map(score).collect::<Result<(Vec<_>, Vec<_>), _>>()
        };
        let (scores, drawing): (Vec<_>, pixels::Drawing) =
            figure.shapes.par_iter().map(redraw).collect::<Result<_, _>>()?;
        let pixels =
            pixels::differing(&pixels::draw(&specimen.medium, figure, &drawing)?, reference);
        Ok(Self { pixels, ..scores.into_iter().flatten().fold(Self::default(), Self::merged) })
    }

    /// The score, and the curve on the page.
    fn of_contour(
        entrant: &Entrant,
        shape: &PlacedOutline,
        Subject { skeleton, reference }: &Subject,
        tolerance: f64,
    ) -> Result<(Self, Vec<Point>), Error> {
        let pieces = entrant.prepare(skeleton)?.at_level(level(&entrant.scheme, DEPTH));
        let pieces = pieces.map_err(|error| match error {
            Error::Scheme(cause) => entrant.blamed(cause.into()).into(),
            other => other,
        })?;
        let jumps = pieces
            .iter()
            .filter(|piece| piece.curved_edges > 0)
            .map(|piece| fairness::curvature_jump(&piece.points, piece.closed, piece.curved_edges));
        let curve = placed(shape.to_page, &joined(&pieces));
        let inflexions = |points| fairness::inflexions(points, skeleton.closed);
        let score = Self {
            distance: Distance::between(reference, &curve, 4.0 * tolerance).scaled(1.0 / tolerance),
            pixels: 0,
            inflexions: inflexions(&curve).saturating_sub(inflexions(reference)),
            jump: jumps.fold(0.0, f64::max),
        };
        Ok((score, curve))
    }

    fn merged(self, other: Self) -> Self {
        Self {
            distance: self.distance.merged(other.distance),
            pixels: self.pixels + other.pixels,
            inflexions: self.inflexions + other.inflexions,
            jump: self.jump.max(other.jump),
        }
    }

    pub fn measures(self) -> Measures {
        Measures {
            worst_error: self.distance.worst,
            mean_error: self.distance.mean(),
            differing_pixels: self.pixels,
            spurious_inflexions: self.inflexions,
            curvature_jump: self.jump,
        }
    }
}
