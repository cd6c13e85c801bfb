//! Follows the limit curve of an edge with few quadratic arcs on a font's integer grid.
//!
//! An arc is rounded before it is judged, so what is measured is what the font will draw. The
//! browser package repeats this arithmetic bit for bit: `docs/format/truetype.md` states its order.

use kurbo::{Point, Vec2};

use super::{Refiner, Span};

/// A piece is compared with its arcs at the points of this many levels.
const SAMPLE_LEVELS: u32 = 3;
const SAMPLES: usize = 1 << SAMPLE_LEVELS;

/// The samples may miss by this many font units, and this share of a grid step. The bound allows
/// 3/4 and 1/6: the rest is for what lies between the samples.
const ROUNDING_ERROR: f64 = 0.72;
const ERROR_PER_STEP: f64 = 0.125;

/// A chord whose square is no larger has no room for two controls.
const CRAMPED: f64 = 8.0;

/// A rounded handle that turns by less than this many radians is as good as straight.
const TRUE_ENOUGH: f64 = 0.02;

/// Keeps a divisor from being zero where an arc stands still.
const TINY: f64 = 1e-9;

/// A point of a TrueType contour, in whole font units.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SplinePoint {
    pub at: Point,
    pub on_curve: bool,
}

impl SplinePoint {
    /// The point on the curve that stands for `exact`. Halves go up.
    pub fn nearest(exact: Point, step: f64) -> Self {
        let round = |value: f64| (value * step + 0.5).floor();
        Self { at: Point::new(round(exact.x), round(exact.y)), on_curve: true }
    }
}

impl Span {
    /// Appends the points after the start of a spline that is within 3/4 unit and 1/6 `step` of
    /// the span. `step` is the grid step in font units.
    pub fn append_spline(&self, step: f64, refiner: &mut Refiner, spline: &mut Vec<SplinePoint>) {
        refiner.start(self);
        refiner.refine_to(SAMPLE_LEVELS);
        let tangents = [0, SAMPLES].map(|end| refiner.tangent(end));
        Follower { step, refiner, spline }.follow(0, 0, tangents);
    }
}

struct Follower<'a> {
    step: f64,
    refiner: &'a mut Refiner,
    spline: &'a mut Vec<SplinePoint>,
}

impl Follower<'_> {
    /// Follows part `index` of the 2^`depth` into which the edge is cut, halving it if need be.
    fn follow(&mut self, depth: u32, index: usize, [leave, arrive]: [Vec2; 2]) {
        self.refiner.refine_to(depth + SAMPLE_LEVELS);
        let stride = 1 << (self.refiner.level() - depth - SAMPLE_LEVELS);
        let exact = |sample: usize| self.refiner.points()[(index * SAMPLES + sample) * stride];
        let [from, to] = [0, SAMPLES].map(|end| SplinePoint::nearest(exact(end), self.step));
        let mut piece = Piece {
            samples: [Vec2::ZERO; SAMPLES],
            chord: to.at - from.at,
            leave,
            arrive,
            limit: ROUNDING_ERROR + ERROR_PER_STEP * self.step,
        };
        for sample in 1..SAMPLES {
            piece.samples[sample] = exact(sample).to_vec2() * self.step - from.at.to_vec2();
        }
        let off_curve = |offset: Vec2| SplinePoint { at: from.at + offset, on_curve: false };
        if let Some(control) = piece.one_arc() {
            self.spline.extend([off_curve(control), to]);
        } else if let Some([first, second]) = piece.two_arcs() {
            self.spline.extend([off_curve(first), off_curve(second), to]);
        } else if piece.is_straight() || depth + SAMPLE_LEVELS == Refiner::MAX_LEVEL {
            self.spline.push(to);
        } else {
            let middle = piece.middle_tangent();
            self.follow(depth + 1, 2 * index, [leave, middle]);
            self.follow(depth + 1, 2 * index + 1, [middle, arrive]);
        }
    }
}

/// Part of a limit curve in font units, relative to its rounded start.
struct Piece {
    /// The first stands for the start, and is zero.
    samples: [Vec2; SAMPLES],
    /// The rounded end.
    chord: Vec2,
    leave: Vec2,
    arrive: Vec2,
    limit: f64,
}

impl Piece {
    /// The control where the end tangents cross, if the arc turns at most 120 degrees or so.
    fn one_arc(&self) -> Option<Vec2> {
        let Self { chord, leave, arrive, .. } = *self;
        let turn = leave.cross(arrive);
        let (ahead, behind) = (chord.cross(arrive) / turn, leave.cross(chord) / turn);
        let legs = ahead + behind;
        let control = whole(leave * ahead);
        let is_sound = ahead > 0.0 && behind > 0.0 && legs * legs < 4.0 * chord.hypot2();
        let arc = [Vec2::ZERO, control, chord];
        (is_sound && control != Vec2::ZERO && control != chord && self.is_near::<7>(arc, 1, 0, 8))
            .then_some(control)
    }

    /// The controls of two arcs that meet at an implied point.
    fn two_arcs(&self) -> Option<[Vec2; 2]> {
        let Self { samples, chord, leave, arrive, .. } = *self;
        if chord.hypot2() <= CRAMPED {
            return None;
        }
        // Each half alone would have the control that takes an arc through its own middle.
        let ahead = (samples[2] * 2.0 - samples[4] * 0.5).dot(leave);
        let behind = (chord * 1.5 - samples[6] * 2.0 + samples[4] * 0.5).dot(arrive);
        // The least change of the two that puts the implied point on the curve. It is damped,
        // for where the piece is nearly straight the handles have no say in that.
        let along = samples[5] - samples[3];
        let (first, second) = (along.cross(leave), arrive.cross(along));
        let gap = along.cross(samples[4] * 2.0 - chord) - ahead * first - behind * second;
        let pull = gap / (first * first + second * second + 0.01 * along.hypot2() + TINY);
        let length = chord.hypot2().sqrt();
        let reach = |reach: f64| reach.max(length / 16.0).min(length);
        let controls = [
            handle(leave, reach(ahead + pull * first)),
            chord - handle(arrive, reach(behind + pull * second)),
        ];
        let implied = (controls[0] + controls[1]) * 0.5;
        let fits = self.is_near::<4>([Vec2::ZERO, controls[0], implied], 1, 0, 4)
            && self.is_near::<3>([implied, controls[1], chord], 5, 4, 4);
        fits.then_some(controls)
    }

    fn is_straight(&self) -> bool {
        self.is_near::<7>([Vec2::ZERO, self.chord * 0.5, self.chord], 1, 0, 8)
    }

    /// Whether `COUNT` samples from `first` on are near an arc that starts abreast of sample
    /// `start` and spans `width` of them. Two Newton steps find each one's nearest point.
    #[inline]
    fn is_near<const COUNT: usize>(
        &self,
        [from, control, to]: [Vec2; 3],
        first: usize,
        start: usize,
        width: usize,
    ) -> bool {
        let (speed, bend) = (control - from, (to - control) - (control - from));
        let is_near = |index: usize| {
            let target = self.samples[index] - from;
            let miss = |t: f64| target - (speed * 2.0 + bend * t) * t;
            let mut t = (index - start) as f64 / width as f64;
            for _ in 0..2 {
                let tangent = speed + bend * t;
                t = (t + miss(t).dot(tangent) / (2.0 * tangent.hypot2() + TINY)).clamp(0.0, 1.0);
            }
            miss(t).hypot2() <= self.limit * self.limit
        };
        // Most arcs that fail do so in the middle. The others are measured side by side.
        is_near(first + COUNT / 2) && (first..first + COUNT).fold(true, |all, i| all & is_near(i))
    }

    /// The derivative of the four-point scheme, which every tension tends to, as a unit vector.
    fn middle_tangent(&self) -> Vec2 {
        let s = &self.samples;
        let derivative = (s[5] - s[3]) * 8.0 - (s[6] - s[2]);
        derivative * (1.0 / (derivative.hypot2().sqrt() + TINY))
    }
}

/// A whole vector of about this length that points as nearly along `unit` as it can. A smooth
/// join is a kink in the font unless its two handles do.
fn handle(unit: Vec2, length: f64) -> Vec2 {
    let major = unit.x.abs().max(unit.y.abs()) + TINY;
    let nearest = round(length * major).max(1.0);
    let (mut best, mut least) = (Vec2::ZERO, f64::INFINITY);
    for count in [nearest, (nearest - 1.0).max(1.0), nearest + 1.0] {
        let vector = whole(unit * (count / major));
        let turn = vector.cross(unit).abs() / count;
        if turn < least {
            (best, least) = (vector, turn);
        }
        if least < TRUE_ENOUGH {
            break;
        }
    }
    best
}

fn whole(vector: Vec2) -> Vec2 {
    Vec2::new(round(vector.x), round(vector.y))
}

/// Halves go away from zero, so that mirrored edges get mirrored arcs.
fn round(value: f64) -> f64 {
    (value + 0.5f64.copysign(value)) as i64 as f64
}
