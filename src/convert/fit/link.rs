//! Finds the directions and the tension of one edge between two chosen points.
//!
//! Edges are judged here at seven points only. The ones that are kept go through [`Arc::check`].

use kurbo::{Point, Vec2};

use super::chain::Link;
use super::check::Arc;
use super::joins::Aim;
use super::locus::Locus;
use super::settings::{Method, Settings};
use super::{control, cost};
use crate::curve::outline::{Direction, Node, Refiner, Span, TensionScale};
use crate::curve::scheme::{first_level_tension, mirror_ghost, next_tension, weight};

const SAMPLES: usize = 7;

/// How far each sample moves, roughly, when the middle one is moved by the tension.
const TENSION_SHARE: [f64; SAMPLES] = [0.18, 0.56, 0.88, 1.0, 0.88, 0.56, 0.18];

/// How far each moves, in edge lengths, when the start turns by a radian: t (1 - t)^2.
const TURN_SHARE: [f64; SAMPLES] = [0.096, 0.141, 0.146, 0.125, 0.088, 0.047, 0.014];

/// Turning the ends seldom rescues an edge that misses by this many tolerances.
const HOPELESS: f64 = 3.5;

/// The share of the tolerance that the samples may use. The rest is for what lies between them.
const SAMPLED_SHARE: f64 = 0.95;

/// A stroke's sides show a rounded direction, so its edges count as this many half widths long.
const STROKE_LEVER: f64 = 12.0;

/// An edge whose ends are chosen.
pub(super) struct Gap<'a> {
    pub arc: Arc<'a>,
    pub nodes: [Node; 2],
    pub settings: &'a Settings,
}

/// A link, with the signed distances of its samples from the source.
struct Probe {
    link: Link,
    misses: [f64; SAMPLES],
    /// The change of each miss for one step of tension.
    slopes: [f64; SAMPLES],
}

impl Gap<'_> {
    /// The cheapest link found that seems to fit. Otherwise the least error seen, in grid steps.
    pub fn solve(&self, aims: [Aim; 2]) -> Result<Link, f64> {
        let chord = self.nodes[1] - self.nodes[0];
        let lever = self.settings.stroke.map_or(0.0, |stroke| STROKE_LEVER * stroke.half_width);
        let spacing = Direction::spacing_for(chord.length().max(lever as i32));
        let nearest = aims.map(|aim| aim.nearest(spacing));
        let link = Link { directions: nearest.map(|(direction, _)| direction), ..Link::default() };
        let probe = self.probe(link, true).ok_or(0.0)?;
        if let Some(link) = self.settle(&probe) {
            return Ok(link);
        }
        let error = probe.least_error();
        if error > HOPELESS * self.settings.tolerance
            && self.settings.method != Method::BezierControl
        {
            return Err(error);
        }
        let turned = self.turn_ends(&probe, aims, nearest.map(|(_, spacing)| spacing));
        turned.or_else(|| self.skew_handles(&probe)).ok_or(error)
    }

    /// The bound on a link's error, if it passes the full check.
    pub fn check(&self, link: Link, refiner: &mut Refiner) -> Option<f64> {
        let [from, to] = self.nodes.map(Node::point);
        let units = link.directions.map(Direction::unit);
        if self.settings.method == Method::BezierControl {
            return control::check(
                control::cubic(from, to, units, link),
                units,
                &self.arc,
                self.settings,
            );
        }
        self.arc.check(&Span::lone(from, to, units, link.tension), refiner, self.settings)
    }

    fn limit(&self) -> f64 {
        SAMPLED_SHARE * self.settings.tolerance
    }

    /// Moves the tension as near its prediction as the samples allow.
    fn settle(&self, probe: &Probe) -> Option<Link> {
        let fits = probe.fits(self.limit());
        match probe.best_tension(&probe.misses, self.limit()) {
            Some(tension) if tension != probe.link.tension => {
                let moved = self.probe(Link { tension, ..probe.link }, false)?;
                let moved_fits = moved.fits(self.limit());
                moved_fits.then_some(moved.link).or(fits.then_some(probe.link))
            }
            _ => fits.then_some(probe.link),
        }
    }

    /// Tries the neighbouring directions at ends that may turn, the most promising first.
    fn turn_ends(&self, probe: &Probe, aims: [Aim; 2], spacings: [i32; 2]) -> Option<Link> {
        if aims.iter().all(|aim| aim.is_fixed()) {
            return None;
        }
        let length = self.arc.to.along - self.arc.from.along;
        let turns = |end: usize| {
            let (spacing, direction) = (spacings[end], probe.link.directions[end]);
            let turns = [0, spacing, -spacing, spacing / 2, -spacing / 2].into_iter();
            turns.filter(move |&turn| aims[end].allows(direction.turned(turn)))
        };
        let mut best: Option<(f32, Link)> = None;
        for (first, second) in turns(0).flat_map(|a| turns(1).map(move |b| (a, b))).skip(1) {
            let [a, b] = [first, -second].map(|turn| f64::from(turn) * Direction::RADIANS * length);
            let shift = |i: usize| a * TURN_SHARE[i] + b * TURN_SHARE[SAMPLES - 1 - i];
            let misses = std::array::from_fn(|i| probe.misses[i] + shift(i));
            let Some(tension) = probe.best_tension(&misses, self.limit()) else {
                continue;
            };
            let [leave, arrive] = probe.link.directions;
            let directions = [leave.turned(first), arrive.turned(second)];
            let link = Link { directions, tension, skew: 0 };
            let bits = cost::link(link, self.nodes[1] - self.nodes[0], [true; 2]);
            if best.is_none_or(|(least, _)| bits < least) {
                best = Some((bits, link));
            }
        }
        self.settle(&self.probe(best?.1, false)?)
    }

    /// In the Bézier control, lengthens one handle at the cost of the other.
    fn skew_handles(&self, probe: &Probe) -> Option<Link> {
        if self.settings.method != Method::BezierControl {
            return None;
        }
        let lean = |p: &Probe| p.misses[1] + p.misses[2] - p.misses[4] - p.misses[5];
        let skewed = |skew: i32| self.probe(Link { skew, ..probe.link }, true);
        let change = lean(&skewed(1)?) - lean(probe);
        let level = (-lean(probe) / change).clamp(-64.0, 64.0) as i32;
        let away = if lean(probe) * change > 0.0 { -1 } else { 1 };
        let skews = [level - away, level, level + away].into_iter();
        skews.filter(|skew| skew * away > 0).find_map(|skew| self.settle(&skewed(skew)?))
    }

    /// Measures a link; with `centre`, after moving its tension so that its middle is near.
    fn probe(&self, mut link: Link, centre: bool) -> Option<Probe> {
        let [from, to] = self.nodes.map(Node::point);
        let units = link.directions.map(Direction::unit);
        let chord = to - from;
        // An edge must leave and arrive within about 75 degrees of its chord.
        let forwards = |unit: &Vec2| unit.dot(chord) > 0.27 * unit.cross(chord).abs();
        if !units.iter().all(forwards) {
            return None;
        }
        let ghosts = [mirror_ghost(from, to, units[0]), mirror_ghost(to, from, units[1])];
        let stencil = [ghosts[0], from, to, ghosts[1]];
        let (scale, locus) = (TensionScale::new(stencil), Locus::new(stencil));
        let (trail, first, last) = (self.arc.trail, self.arc.from.vertex, self.arc.to.vertex);
        let measure = |point: Point, near: usize| {
            let index = trail.abreast(point, near, first, last);
            let vertex = &trail.vertices[index];
            let slope = vertex.unit.cross(locus.lever) * scale.step;
            (index, vertex.unit.cross(point - vertex.point), slope)
        };
        if centre {
            let (_, miss, slope) = measure(locus.at(scale.circular), (first + last) / 2);
            let wanted =
                if slope.abs() > 0.2 && miss.abs() > self.limit() { -miss / slope } else { 0.0 };
            link.tension = (wanted + 0.3f64.copysign(wanted)) as i32;
        }
        let points = if self.settings.method == Method::BezierControl {
            control::samples(control::cubic(from, to, units, link))
        } else {
            three_levels(from, to, units, &locus, scale.weight(link.tension))
        };
        let mut probe = Probe { link, misses: [0.0; SAMPLES], slopes: [0.0; SAMPLES] };
        let mut near = first;
        for (i, point) in points.into_iter().enumerate() {
            let slope;
            (near, probe.misses[i], slope) = measure(point, near + (last - near) / (8 - i));
            probe.slopes[i] = slope * TENSION_SHARE[i];
        }
        Some(probe)
    }
}

impl Probe {
    fn fits(&self, limit: f64) -> bool {
        self.misses.iter().all(|miss| miss.abs() <= limit)
    }

    /// The tension nearest its prediction that should bring `misses` within `limit`.
    fn best_tension(&self, misses: &[f64; SAMPLES], limit: f64) -> Option<i32> {
        let (mut low, mut high) = (-1e6, 1e6);
        for (miss, slope) in misses.iter().zip(self.slopes) {
            let inverse = 1.0 / (slope + 1e-9f64.copysign(slope));
            let (centre, reach) = (-miss * inverse, limit * inverse.abs());
            low = if centre - reach > low { centre - reach } else { low };
            high = if centre + reach < high { centre + reach } else { high };
        }
        if low > high {
            return None;
        }
        let (low, high) = (low.ceil() as i32, high.floor() as i32);
        let present = self.link.tension;
        (low <= high).then(|| 0.clamp(present + low, present + high))
    }

    /// The error that is left once the tension has done what it can.
    fn least_error(&self) -> f64 {
        let pairs = || self.misses.iter().zip(self.slopes);
        let pull: f64 = pairs().map(|(miss, slope)| miss * slope).sum();
        let steps = pull / (pairs().map(|(_, slope)| slope * slope).sum::<f64>() + 0.01);
        pairs().map(|(miss, slope)| (miss - steps * slope).abs()).fold(0.0, f64::max)
    }
}

/// The seven inner points of a lone edge after three levels, of which the first has this weight.
#[inline]
fn three_levels(
    from: Point,
    to: Point,
    units: [Vec2; 2],
    locus: &Locus,
    first: f64,
) -> [Point; SAMPLES] {
    let insert =
        |a: Point, b: Point, c: Point, d: Point, w: f64| b.midpoint(c) + ((b - a) + (c - d)) * w;
    let before = |next: Point| mirror_ghost(from, next, units[0]);
    let after = |last: Point| mirror_ghost(to, last, units[1]);
    let tension = next_tension(first_level_tension(first));
    let (second, third) = (weight(tension), weight(next_tension(tension)));
    let middle = locus.at(first);
    let early = insert(before(middle), from, middle, to, second);
    let late = insert(from, middle, to, after(middle), second);
    [
        insert(before(early), from, early, middle, third),
        early,
        insert(from, early, middle, late, third),
        middle,
        insert(early, middle, late, to, third),
        late,
        insert(middle, late, to, after(late), third),
    ]
}
