//! Packs the curves that the page draws, as gzipped JSON in base64. `data.js` unpacks them.
//!
//! Every level is computed here, so the page holds no second copy of any scheme.

use std::io::Write;

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::{Compression, write::GzEncoder};
use kurbo::{Affine, Point};
use rayon::prelude::*;
use serde::Serialize;

use super::entrant::Entrant;
use super::pixels;
use super::results::Measures;
use super::specimen::{Figure, Medium, Specimen, Subject, placed};
use super::trial::{DEPTH, Trial, level};
use crate::error::Error;
use crate::study::curvature;
use crate::study::render::{Piece, Rendered, Role, joined};

/// A figure's longer side, in the whole units that the page is given.
const SIDE: f64 = 32768.0;

/// The longest tooth of a comb, in the whole units that the page is given.
const LONGEST_TOOTH: f64 = 100.0;

/// The most points that the page holds of each scheme's deepest level.
const BUDGET: usize = 32_000;

/// Contours are left out before the page gets shallower than this.
const LEAST_DEPTH: u32 = 2;

/// The longer side of the picture that lies under the curves, in pixels.
const BACKDROP: f64 = 768.0;

/// The page's data, and what had to be left out of it.
#[derive(Clone, Debug)]
pub(super) struct Packed {
    pub base64: String,
    pub depth: u32,
    pub omitted_contours: usize,
}

#[derive(Serialize)]
struct FigureData<'a> {
    label: &'a str,
    size: [f64; 2],
    /// A PNG in base64.
    backdrop: Option<String>,
    /// How many contours each shape has.
    shapes: Vec<usize>,
    reference: Curves,
    marks: Vec<[i64; 3]>,
    trials: Vec<TrialData>,
}

#[derive(Serialize)]
struct TrialData {
    measures: Measures,
    worst_at: [i64; 2],
    levels: Vec<Curves>,
}

/// Polylines end to end. Their points are second differences, which are small on a smooth curve.
#[derive(Default, Serialize)]
struct Curves {
    counts: Vec<usize>,
    x: Vec<i64>,
    y: Vec<i64>,
    /// First differences of the signed length of each point's tooth. A reference has none.
    teeth: Vec<i64>,
}

/// A contour that the page shows.
struct Shown<'a> {
    subject: &'a Subject,
    shape: usize,
    /// From the outline's units to the page's whole units.
    to_view: Affine,
}

pub(super) fn pack(specimen: &Specimen, trials: &[Trial]) -> Result<Packed, Error> {
    let total = |depth| specimen.subjects().map(|own| cost(own, depth)).sum::<usize>();
    let depth =
        (LEAST_DEPTH..=DEPTH).rev().find(|&depth| total(depth) <= BUDGET).unwrap_or(LEAST_DEPTH);
    let mut left = BUDGET;
    let mut fits =
        |own: &Subject| left.checked_sub(cost(own, depth)).map(|rest| left = rest).is_some();
    let (mut figures, mut omitted_contours) = (Vec::new(), specimen.subjects().count());
    for (index, figure) in specimen.figures.iter().enumerate() {
        let shown: Vec<Shown> = Shown::all(figure).filter(|own| fits(own.subject)).collect();
        omitted_contours -= shown.len();
        if !shown.is_empty() {
            figures.push(FigureData::new(specimen, index, &shown, trials, depth)?);
        }
    }
    Ok(Packed { base64: BASE64_STANDARD.encode(gzipped_json(&figures)), depth, omitted_contours })
}

/// About how many points a contour has at `depth`.
fn cost(subject: &Subject, depth: u32) -> usize {
    (subject.skeleton.curved_edges() << depth) + subject.skeleton.marks().len()
}

fn gzipped_json(figures: &[FigureData]) -> Vec<u8> {
    let write = || {
        let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
        encoder.write_all(&serde_json::to_vec(figures)?)?;
        encoder.finish()
    };
    write().expect("plain data is written to memory")
}

/// From the page to the figure's whole units.
fn view_of(figure: &Figure) -> Affine {
    Affine::translate(-figure.frame.origin().to_vec2())
        .then_scale(SIDE / figure.frame.size().max_side())
}

fn whole(point: Point) -> [i64; 2] {
    // Through `i32`, so that differences cannot overflow.
    [point.x, point.y].map(|value| i64::from(value.round() as i32))
}

impl<'a> Shown<'a> {
    fn all(figure: &'a Figure) -> impl Iterator<Item = Self> {
        figure.shapes.iter().enumerate().flat_map(|(shape, own)| {
            let to_view = view_of(figure) * own.to_page;
            own.contours.iter().map(move |subject| Self { subject, shape, to_view })
        })
    }

    fn pieces(&self, entrant: &Entrant, level: u32) -> Result<Vec<Piece>, Error> {
        let mut pieces = entrant.prepare(&self.subject.skeleton)?.at_level(level)?;
        pieces.iter_mut().for_each(|piece| piece.points = placed(self.to_view, &piece.points));
        Ok(pieces)
    }

    fn marks(&self) -> impl Iterator<Item = [i64; 3]> {
        self.subject.skeleton.marks().into_iter().map(|(point, role)| {
            let [x, y] = whole(self.to_view * point);
            let role = match role {
                Role::Smooth => 0,
                Role::Cut => 1,
                Role::Added => 2,
            };
            [x, y, role]
        })
    }
}

impl<'a> FigureData<'a> {
    fn new(
        specimen: &'a Specimen,
        index: usize,
        shown: &[Shown],
        trials: &[Trial],
        depth: u32,
    ) -> Result<Self, Error> {
        let figure = &specimen.figures[index];
        let view = view_of(figure);
        // One scale for all the schemes, so that their combs can be compared.
        let comb_scale = comb_scale(shown, &trials[0].entrant, depth)?;
        let trial_data = |Trial { entrant, scores, .. }: &Trial| {
            let curves = |level| Curves::of_scheme(shown, entrant, level, comb_scale);
            Ok::<_, Error>(TrialData {
                measures: scores[index].measures(),
                worst_at: whole(view * scores[index].distance.place),
                levels: (0..=level(&entrant.scheme, depth))
                    .map(curves)
                    .collect::<Result<_, _>>()?,
            })
        };
        let mut reference = Curves::default();
        shown.iter().for_each(|own| reference.push(&placed(view, &own.subject.reference)));
        let size = view.transform_rect_bbox(figure.frame).size();
        Ok(Self {
            label: &figure.label,
            size: [size.width, size.height],
            backdrop: backdrop(&specimen.medium, figure)?,
            shapes: shown.chunk_by(|a, b| a.shape == b.shape).map(<[Shown]>::len).collect(),
            reference: reference.differenced(),
            marks: shown.iter().flat_map(Shown::marks).collect(),
            trials: trials.par_iter().map(trial_data).collect::<Result<_, _>>()?,
        })
    }
}

fn backdrop(medium: &Medium, figure: &Figure) -> Result<Option<String>, Error> {
    let Medium::Picture(sketch) = medium else {
        return Ok(None);
    };
    let pixmap = pixels::draw_svg(&sketch.text, figure.frame, BACKDROP)?;
    Ok(Some(BASE64_STANDARD.encode(Rendered::new(&pixmap, Vec::new())?.png)))
}

/// The curvature whose tooth is half the longest: twice the median of the stored curve's.
fn comb_scale(shown: &[Shown], stored: &Entrant, depth: u32) -> Result<f64, Error> {
    let mut sizes = Vec::new();
    for own in shown {
        sizes.extend(curvatures(&own.pieces(stored, depth)?).into_iter().map(f64::abs));
    }
    sizes.retain(|&size| size > 0.0);
    sizes.sort_by(f64::total_cmp);
    Ok(sizes.get(sizes.len() / 2).map_or(1.0, |median| 2.0 * median))
}

/// The curvature at each of the [`joined`] points; 0 at cuts and along straight edges.
fn curvatures(pieces: &[Piece]) -> Vec<f64> {
    let mut all = Vec::new();
    for Piece { points, closed, curved_edges } in pieces {
        all.pop();
        let start = all.len();
        if *curved_edges > 0 {
            all.extend((!closed).then_some(0.0));
            all.extend(curvature::along(points, *closed));
        }
        all.resize(start + points.len() + usize::from(*closed), 0.0);
    }
    all
}

impl Curves {
    fn of_scheme(
        shown: &[Shown],
        entrant: &Entrant,
        level: u32,
        comb_scale: f64,
    ) -> Result<Self, Error> {
        // Curvature spans decades in one glyph, so long teeth are shortened, keeping their order.
        let tooth = |k: f64| (LONGEST_TOOTH * k / (k.abs() + comb_scale)).round() as i64;
        let mut curves = Self::default();
        for own in shown {
            let pieces = own.pieces(entrant, level)?;
            curves.push(&joined(&pieces));
            curves.teeth.extend(curvatures(&pieces).into_iter().map(tooth));
        }
        Ok(curves.differenced())
    }

    fn push(&mut self, points: &[Point]) {
        self.counts.push(points.len());
        for [x, y] in points.iter().copied().map(whole) {
            self.x.push(x);
            self.y.push(y);
        }
    }

    fn differenced(self) -> Self {
        let differences = |values: Vec<i64>| -> Vec<i64> {
            let step = |last: &mut i64, value: i64| Some(value - std::mem::replace(last, value));
            values.into_iter().scan(0, step).collect()
        };
        let [x, y] = [self.x, self.y].map(differences).map(differences);
        Self { counts: self.counts, x, y, teeth: differences(self.teeth) }
    }
}
