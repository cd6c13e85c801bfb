//! Finds the long, thin strokes of a filled shape, and tells whether a fit keeps their weight.
//!
//! The tolerance alone lets both sides of a stroke move, which a hairline cannot afford.

use std::collections::BTreeMap;

use kurbo::{BezPath, PathEl, Point, Rect, Vec2};

use super::rays::Boundary;

/// A stroke is long if it is so many times as long as it is wide, and as [`Weight::thin`].
const WIDTHS: f64 = 8.0;
const THINS: f64 = 3.0;

/// A stroke is measured at this many places in each length of [`Weight::thin`].
const GAUGES: f64 = 2.0;

/// Sides that are closer than this share of [`Weight::thin`] are one edge drawn twice.
const HAIR: f64 = 1.0 / 64.0;

/// The sides of a stroke are parallel to within this cosine; those of its fit, to within this one.
const PARALLEL: f64 = 0.985;
const ALIKE: f64 = 0.7;

/// A stroke that is so many times as long as it is wide must stay even too.
const HAIRLINE: f64 = 25.0;

/// At one place a hairline's width may change by so many times the floor that its mean may.
const LOCAL_FLOOR: f64 = 1.25;

/// How well strokes must keep their weight. Lengths are in the path's own units.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Weight {
    /// Wider strokes are not measured: the tolerance is a small enough share of them.
    thin: f64,
    /// The mean width of a stroke may change by this share, or by `floor` if that is more.
    share: f64,
    floor: f64,
    /// A hairline's width at any one place may change by this share.
    local_share: f64,
    /// No side of a fit is further than this from its source.
    reach: f64,
}

impl Weight {
    /// 3% or one font unit, for strokes under 4% of the em or 40 units. At the default tolerance, rounding both
    /// sides of a wider stem changes it by less.
    pub fn of_glyph(tolerance: f64, units_per_em: u16) -> Self {
        let thin = 0.04 * f64::from(units_per_em.max(1000));
        Self { thin, share: 0.03, local_share: 0.06, floor: 1.0, reach: 2.0 * tolerance + 1.0 }
    }

    /// A tenth, less what a picture's Béziers and their decimals may add.
    pub fn of_fill(tolerance: f64) -> Self {
        Self {
            thin: 16.0 * tolerance,
            share: 0.08,
            local_share: 0.3,
            floor: 0.0,
            reach: 2.0 * tolerance,
        }
    }

    /// Whether each long, thin stroke of `source` has its weight in `drawn`.
    pub fn is_kept(self, source: &BezPath, drawn: &BezPath) -> bool {
        let polylines = |path| closed_polylines(path, self.flatness());
        let strokes = Strokes::of(&polylines(source), self);
        strokes.is_empty() || strokes.spoilt_in(&polylines(drawn)).is_empty()
    }

    /// How closely curves are flattened to be measured.
    pub fn flatness(self) -> f64 {
        self.thin / 800.0
    }
}

/// The long, thin strokes of one shape.
#[derive(Debug)]
pub(super) struct Strokes {
    weight: Weight,
    strokes: Vec<Vec<Gauge>>,
}

/// One place across a stroke.
#[derive(Clone, Copy, Debug)]
struct Gauge {
    sides: [Side; 2],
    /// The unit vector from the first side to the second, and their distance.
    across: Vec2,
    width: f64,
}

#[derive(Clone, Copy, Debug)]
struct Side {
    contour: usize,
    at: Point,
    /// The unit direction of travel.
    heading: Vec2,
}

impl Strokes {
    /// `contours` are closed polylines, within [`Weight::flatness`] of the shape.
    pub fn of(contours: &[Vec<Point>], weight: Weight) -> Self {
        let areas = Vec::from_iter(contours.iter().map(|points| twice_area(points)));
        let (ink_side, mut boundary) =
            (areas.iter().sum::<f64>().signum(), Boundary::new(contours));
        let (spacing, mut strokes) = (weight.thin / GAUGES, Vec::new());
        for (contour, (points, area)) in contours.iter().zip(areas).enumerate() {
            // A contour that turns against the rest is a hole, or a shape of its own.
            let sides = [ink_side, -ink_side];
            let places = Vec::from_iter(places(contour, points, spacing));
            for &side in &sides[..if area * ink_side < 0.0 { 2 } else { 1 }] {
                let mut stroke: Vec<Gauge> = Vec::new();
                let gauges = gauges(&places, |own| Gauge::from(own, side, &mut boundary, weight));
                for gauge in gauges.into_iter().chain([None]) {
                    let goes_on = gauge.zip(stroke.last()).is_some_and(|(gauge, last)| {
                        (gauge.width - last.width).abs() < 0.25 * last.width
                    });
                    if !goes_on {
                        let length = stroke.len() as f64 * spacing;
                        let is_long = |gauge: &Gauge| length >= WIDTHS * gauge.width;
                        if length >= THINS * weight.thin && stroke.iter().all(is_long) {
                            strokes.push(stroke.clone());
                        }
                        stroke.clear();
                    }
                    stroke.extend(gauge);
                }
            }
        }
        Self { weight, strokes }
    }

    pub fn is_empty(&self) -> bool {
        self.strokes.is_empty()
    }

    /// For each contour, places along the sides of the strokes whose weight `fitted` does not keep.
    pub fn spoilt_in(&self, fitted: &[Vec<Point>]) -> BTreeMap<usize, Vec<Point>> {
        let Weight { thin, share, local_share, floor, reach } = self.weight;
        let mut boundary = Boundary::new(fitted);
        let mut is_kept = |stroke: &[Gauge]| {
            let is_hairline = stroke.len() as f64 * thin / GAUGES >= HAIRLINE * stroke[0].width;
            let (mut gain, mut allowance) = (0.0, 0.0);
            for gauge in stroke {
                let change = gauge.change_in(&mut boundary, reach);
                if is_hairline
                    && change.abs() > (local_share * gauge.width).max(LOCAL_FLOOR * floor)
                {
                    return false;
                }
                gain += change;
                allowance += (share * gauge.width).max(floor);
            }
            gain.abs() <= allowance * (1.0 + 1e-6)
        };
        let spoilt = self.strokes.iter().filter(|stroke| !is_kept(stroke)).flatten();
        let mut places = BTreeMap::<usize, Vec<Point>>::new();
        for side in spoilt.flat_map(|gauge| gauge.sides) {
            places.entry(side.contour).or_default().push(side.at);
        }
        places
    }
}

impl Gauge {
    /// The gauge from `own` to the nearest edge on its left, or for a `side` of -1 on its right.
    fn from(own: Side, side: f64, boundary: &mut Boundary, weight: Weight) -> Option<Self> {
        let across = own.heading.turn_90() * side;
        let hit = boundary.nearest(own.at, across, HAIR * weight.thin..weight.thin, |_| true)?;
        let at = own.at + across * hit.distance;
        let sides = [own, Side { contour: hit.contour, at, heading: hit.heading }];
        let is_parallel = own.heading.dot(hit.heading).abs() > PARALLEL;
        is_parallel.then_some(Self { sides, across, width: hit.distance })
    }

    /// How much wider the stroke is in a fit whose sides have moved less than `reach`. Where a
    /// side is not found, the fit has turned a corner a little early, which changes no weight.
    fn change_in(&self, fitted: &mut Boundary, reach: f64) -> f64 {
        let [first, second] = self.sides.map(|side| {
            let is_alike = |heading: Vec2| heading.dot(side.heading) > ALIKE;
            fitted.nearest(side.at, self.across, -reach..reach, is_alike)
        });
        first.zip(second).map_or(0.0, |(first, second)| second.distance - first.distance)
    }
}

/// The gauge at each place, leaving out those that cannot be part of a long stroke.
///
/// Most of an outline is no stroke, so rays are first cast only as far apart as one is long.
fn gauges(places: &[Side], mut gauge: impl FnMut(Side) -> Option<Gauge>) -> Vec<Option<Gauge>> {
    const SHORTEST: usize = (THINS * GAUGES) as usize;
    let trials = Vec::from_iter(places.iter().step_by(SHORTEST).map(|&place| gauge(place)));
    let at = |(index, &place): (usize, &Side)| {
        let around = &trials[index / SHORTEST..];
        match index % SHORTEST {
            0 => around[0],
            _ if around.iter().take(2).all(Option::is_none) => None,
            _ => gauge(place),
        }
    };
    places.iter().enumerate().map(at).collect()
}

/// Places along a polyline, `spacing` apart. A vast one is measured only for a while.
fn places(contour: usize, points: &[Point], spacing: f64) -> impl Iterator<Item = Side> {
    let mut ahead = spacing / 2.0;
    let along = move |pair: &[Point]| {
        let (from, chord) = (pair[0], pair[1] - pair[0]);
        let (first, length) = (ahead, chord.hypot2().sqrt());
        let count = ((length - first) / spacing + 1.0) as usize;
        ahead += count as f64 * spacing - length;
        (0..count).map(move |index| {
            let heading = chord / length;
            Side { contour, at: from + heading * (first + index as f64 * spacing), heading }
        })
    };
    points.windows(2).flat_map(along).take(64 * points.len() + 1024)
}

fn twice_area(points: &[Point]) -> f64 {
    points.windows(2).map(|pair| (pair[0] - points[0]).cross(pair[1] - points[0])).sum()
}

/// Each subpath as a closed polyline, about `flatness` from it at most.
pub(super) fn closed_polylines(path: &BezPath, flatness: f64) -> Vec<Vec<Point>> {
    // A path may be vastly larger than its tolerance, and then cannot be fitted anyway.
    let flatness = flatness.max(Rect::size(&path.control_box()).max_side() * 1e-7);
    let mut contours: Vec<Vec<Point>> = Vec::new();
    kurbo::flatten(path, flatness, |element| match (element, contours.last_mut()) {
        (PathEl::MoveTo(start), _) => contours.push(vec![start]),
        (PathEl::LineTo(to), Some(points)) => points.push(to),
        _ => {}
    });
    contours.iter_mut().for_each(|points| points.push(points[0]));
    contours
}

#[cfg(test)]
mod tests {
    use kurbo::{Circle, Shape};

    use super::*;

    const WEIGHT: Weight =
        Weight { thin: 40.0, share: 0.03, local_share: 0.06, floor: 1.0, reach: 5.0 };

    fn ring(outer: f64, inner: f64, shift: f64) -> Vec<Vec<Point>> {
        let mut path = Circle::new((0.0, 0.0), outer).to_path(1e-3);
        path.extend(Circle::new((shift, 0.0), inner).to_path(1e-3).reverse_subpaths());
        closed_polylines(&path, WEIGHT.flatness())
    }

    #[test]
    fn a_ring_may_move_but_not_thicken_or_grow_uneven() {
        let strokes = Strokes::of(&ring(300.0, 280.0, 0.0), WEIGHT);
        let spoilt =
            |fitted: Vec<Vec<Point>>| Vec::from_iter(strokes.spoilt_in(&fitted).into_keys());
        assert_eq!(spoilt(ring(302.0, 281.2, 0.0)), [0; 0]);
        assert_eq!(spoilt(ring(300.6, 279.4, 0.0)), [0, 1]);
        assert_eq!(spoilt(ring(300.0, 280.0, 1.5)), [0, 1]);
    }

    #[test]
    fn wide_and_short_strokes_are_not_measured() {
        assert!(Strokes::of(&ring(300.0, 250.0, 0.0), WEIGHT).is_empty());
        let serif = Rect::new(0.0, 0.0, 60.0, 20.0).to_path(1.0);
        assert!(Strokes::of(&closed_polylines(&serif, 1.0), WEIGHT).is_empty());
    }
}
