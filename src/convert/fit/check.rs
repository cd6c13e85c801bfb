//! The test that every stored edge passes: near the source both ways, and turning as it does.

use kurbo::{Point, Vec2};

use super::settings::{Settings, Stroke};
use super::trail::{FLATNESS, Spot, Trail, Turning};
use crate::curve::outline::{Refiner, Span};

/// How much more than the source an edge may turn back and forth, in radians.
const WOBBLE: f64 = 0.25;

/// The part of the source that one edge stands for.
#[derive(Clone, Copy)]
pub(super) struct Arc<'a> {
    pub trail: &'a Trail,
    pub from: Spot,
    pub to: Spot,
}

impl Arc<'_> {
    /// An upper bound on the Hausdorff distance from the span's limit curve, if the edge passes.
    pub fn check(&self, span: &Span, refiner: &mut Refiner, settings: &Settings) -> Option<f64> {
        let tolerance = settings.tolerance;
        refiner.start(span);
        refiner.refine_to(3);
        // A rough polyline settles most edges; only a close call needs a finer one.
        for accuracy in [tolerance / 4.0, tolerance / 20.0, tolerance / 80.0] {
            let unsampled = refiner.refine_within(accuracy);
            let distance = self.distance(refiner.points(), tolerance);
            if distance + unsampled <= tolerance {
                let points = refiner.points();
                let ends = [0, points.len() - 1].map(|end| refiner.tangent(end));
                return self.turns_alike(points, ends, settings).then_some(distance + unsampled);
            }
            if distance - unsampled > tolerance {
                break;
            }
        }
        None
    }

    /// An upper bound on the Hausdorff distance between a polyline and the source's Béziers.
    ///
    /// The two polylines are walked together, each vertex paired with a point on the other's
    /// present segment. Between two such pairs both move in straight lines, so the distance
    /// there is no larger than at the pairs.
    pub fn distance(&self, fitted: &[Point], tolerance: f64) -> f64 {
        let vertices = &self.trail.vertices;
        let (mut own, mut source) = (1, self.from.vertex);
        let mut worst = fitted[0].distance_squared(self.from.point);
        let mut behind = self.from.point;
        let mut segment = Chord::new(fitted[0], fitted[1]);
        loop {
            let (source_ends, own_ends) = (source >= self.to.vertex, own + 1 == fitted.len());
            let ahead = if source_ends { self.to.point } else { vertices[source + 1].point };
            let unit = vertices[source].unit;
            let next = fitted[own];
            let gap = if source_ends && own_ends {
                worst = worst.max(next.distance_squared(ahead));
                return worst.sqrt() + FLATNESS * tolerance;
            } else if source_ends || (!own_ends && unit.dot(next - ahead) < 0.0) {
                own += 1;
                segment = Chord::new(next, fitted[own]);
                let overshoot = unit.dot(behind - next).max(unit.dot(next - ahead)).max(0.0);
                Vec2::new(overshoot, unit.cross(next - behind)).hypot2()
            } else {
                (source, behind) = (source + 1, ahead);
                segment.squared_distance(ahead)
            };
            worst = if gap > worst { gap } else { worst };
        }
    }

    /// Whether a polyline with these unit end tangents has no loop, cusp or wobble of its own.
    pub fn turns_alike(
        &self,
        fitted: &[Point],
        [leave, arrive]: [Vec2; 2],
        settings: &Settings,
    ) -> bool {
        let stride = fitted.len().div_ceil(17).next_power_of_two();
        let mut turning = Turning::default();
        let mut heading = leave;
        for index in (stride..fitted.len()).step_by(stride) {
            let chord = fitted[index] - fitted[index - stride];
            let unit = chord / chord.hypot2().sqrt();
            turning.add(std::mem::replace(&mut heading, unit), unit);
        }
        turning.add(heading, arrive);
        // The side of a wide stroke swings with each turn of its centre line.
        let swing = |stroke: Stroke| settings.tolerance / stroke.half_width;
        let allowed = settings.stroke.map_or(WOBBLE, swing).clamp(0.02, WOBBLE);
        let source = self.trail.turning(self.from, self.to);
        turning.wobble() <= source.wobble() + allowed && (turning.net - source.net).abs() < 1.5
    }
}

/// A segment that is ready to be measured from many points.
struct Chord {
    from: Point,
    vector: Vec2,
    inverse_square: f64,
}

impl Chord {
    fn new(from: Point, to: Point) -> Self {
        let vector = to - from;
        Self { from, vector, inverse_square: 1.0 / (vector.hypot2() + f64::MIN_POSITIVE) }
    }

    fn squared_distance(&self, point: Point) -> f64 {
        let offset = point - self.from;
        let share = offset.dot(self.vector) * self.inverse_square;
        (offset - self.vector * share.clamp(0.0, 1.0)).hypot2()
    }
}
