//! Decides how the pieces of a boundary meet: smoothly, in a corner, or across a blunt end.

use kurbo::{Point, Vec2};

use super::boundary::Sample;
use super::circle::Foot;
use super::length;
use super::pieces::{Kind, Piece};
use super::spline::Span;

/// No span turns further than this, in radians, so that one cubic can follow it.
const SPAN_TURN: f64 = 1.6;

/// Between curves, the shortest level and slanted lines that stay straight, at a grain of 1.
const SHORTEST_LEVEL: f64 = 10.0;
const SHORTEST_SLANT: f64 = 20.0;

/// How far apart two pieces may end and still meet, beyond what the grain allows.
const SLACK: f64 = 0.3;

/// How far a corner may lie from the samples, and the area that it may add, beyond the grain.
const LONGEST_TIP: f64 = 2.0;
const HIDDEN_INK: f64 = 0.3;

/// The doubt about the turn between two pieces, in radians, times their length in grains.
const DOUBT: f64 = 8.0;

/// The least turn that can be a corner, between lines and beside an arc, in radians.
const SLIGHTEST_LINE_CORNER: f64 = 0.12;
const SLIGHTEST_ARC_CORNER: f64 = 0.4;

/// A turn that is a corner however short its sides are, if they meet in one.
const SURE_CORNER: f64 = 1.0;

/// The sharpest turn that is smoothed over where they do not.
const BEND: f64 = 1.2;

/// The largest share of a piece that a joint may slide along.
const SLIDE: f64 = 0.3;

/// Where one piece ends and the next begins. If the two differ, a straight edge joins them.
#[derive(Clone, Copy)]
struct Joint {
    end: Foot,
    start: Foot,
    is_smooth: bool,
}

/// The spans of a closed contour.
pub(super) fn connect(samples: &[Sample], pieces: &[Piece], grain: f64) -> Vec<Span> {
    let count = pieces.len();
    let before = |index: usize| (index + count - 1) % count;
    let after = |index: usize| (index + 1) % count;
    let joint = |index: usize| Joint::new(samples, &pieces[before(index)], &pieces[index], grain);
    let mut joints: Vec<Joint> = (0..count).map(joint).collect();
    let is_straight = |index: usize| {
        let neighbours = [(index, before(index)), (after(index), after(index))];
        let smooth = neighbours.into_iter().filter(|&(joint, _)| joints[joint].is_smooth);
        stays_straight(&pieces[index], smooth.map(|(_, other)| &pieces[other]), grain)
    };
    let straight: Vec<bool> = (0..count).map(is_straight).collect();
    for (index, joint) in joints.iter_mut().enumerate().filter(|(_, joint)| joint.is_smooth) {
        let straight = [straight[before(index)], straight[index]];
        joint.slide_to_touch([&pieces[before(index)], &pieces[index]], straight);
        joint.fuse(straight);
    }
    let mut spans = Vec::new();
    for (index, piece) in pieces.iter().enumerate() {
        let (first, last) = (joints[index], joints[after(index)]);
        let whole = Span {
            ends: [first.start, last.end],
            samples: piece.samples.clone(),
            is_straight: straight[index],
            starts_smoothly: first.is_smooth,
        };
        divide_arc(whole, piece, samples, &mut spans);
        if last.end.point != last.start.point {
            let ends = [last.end, last.start];
            spans.push(Span { ends, samples: 0..0, is_straight: true, starts_smoothly: false });
        }
    }
    spans
}

/// A short line that runs smoothly into its neighbours is only a flat part of a curve.
fn stays_straight<'a>(
    piece: &Piece,
    mut smooth: impl Iterator<Item = &'a Piece>,
    grain: f64,
) -> bool {
    let least =
        grain.sqrt() * if piece.kind == Kind::Level { SHORTEST_LEVEL } else { SHORTEST_SLANT };
    let outranks = |other: &Piece| {
        // A line must be longer than the flat that the arc beside it would leave.
        let flat = (4.0 * grain / other.circle.curvature()).sqrt();
        piece.length
            > least.max(if other.kind == Kind::Arc { flat.min(3.0 * least) } else { other.length })
    };
    piece.kind != Kind::Arc && smooth.all(outranks)
}

fn divide_arc(mut rest: Span, piece: &Piece, samples: &[Sample], spans: &mut Vec<Span>) {
    let turn = piece.circle.curvature() * (piece.length + 1.0);
    let count = piece.samples.len();
    let parts = ((turn / SPAN_TURN) as usize + 1).min(count);
    for part in 1..parts {
        let index = piece.samples.start + part * count / parts;
        let knot = piece.circle.foot(samples[index - 1].point.midpoint(samples[index].point));
        spans.push(rest.split_off_before(index, knot));
    }
    spans.push(rest);
}

impl Joint {
    fn new(samples: &[Sample], before: &Piece, after: &Piece, grain: f64) -> Self {
        let count = samples.len();
        let (last, first) =
            (samples[before.samples.end - 1].point, samples[after.samples.start].point);
        if after.starts_run {
            let (mut end, mut start) = (before.circle.foot(last), after.circle.foot(first));
            // A sample lies in the middle of its pixel's side, and what shows runs to the side's end.
            match samples[after.samples.start].is_hidden {
                true => end.point += 0.5 * end.tangent,
                false => start.point -= 0.5 * start.tangent,
            }
            return Self { end, start, is_smooth: false };
        }
        let skipped = (after.samples.start + count - before.samples.end) % count;
        let gap = |offset: usize| samples[(before.samples.end + offset) % count].point;
        let middle = match skipped {
            0 => last.midpoint(first),
            _ => gap((skipped - 1) / 2).midpoint(gap(skipped / 2)),
        };
        let (end, start) = (before.circle.foot(middle), after.circle.foot(middle));
        let turn = angle(end.tangent, start.tangent);
        let width = length(start.point - end.point);
        if turn < sharpest_smooth_turn(before, after, grain) && width < SLACK + grain {
            return Self { end, start, is_smooth: true };
        }
        // The tip of a corner is too thin to show, but it cannot hide much ink.
        let is_plausible = |corner: &Point| {
            let reach = length(*corner - middle);
            let leaves_room = |piece: &Piece, inward: f64| inward < 0.5 * piece.length + SLACK;
            let hidden = if turn > 2.0 { 0.5 * reach * width } else { 0.0 };
            reach < LONGEST_TIP + grain
                && hidden < HIDDEN_INK + grain
                && leaves_room(before, (last - *corner).dot(end.tangent))
                && leaves_room(after, (*corner - first).dot(start.tangent))
        };
        let corner = before.circle.crossing(&after.circle, middle).filter(is_plausible);
        let corner = corner.or_else(|| {
            let sides = [before.kind, after.kind];
            (width < SLACK + 0.5 * grain).then(|| shared_point(end, start, sides)).flatten()
        });
        let is_curved = before.kind == Kind::Arc || after.kind == Kind::Arc;
        let at = |piece: &Piece, point: Point| Foot { point, ..piece.circle.foot(point) };
        match corner {
            Some(point) => {
                Self { end: at(before, point), start: at(after, point), is_smooth: false }
            }
            // A step of less than a pixel in a curve is a flaw of the fit.
            None => Self { end, start, is_smooth: is_curved && turn < BEND && width < 1.0 },
        }
    }

    /// A line takes in the first samples of an arc that leaves it, and an arc that then starts so
    /// late bulges. So the line's end moves to where the arc runs parallel to it.
    fn slide_to_touch(&mut self, [before, after]: [&Piece; 2], straight: [bool; 2]) {
        let (line, arc, circle) = match straight {
            [true, false] if after.kind == Kind::Arc => (&mut self.end, self.start, after.circle),
            [false, true] if before.kind == Kind::Arc => (&mut self.start, self.end, before.circle),
            _ => return,
        };
        let slide = circle.distance_until(arc.tangent, line.tangent);
        line.point += line.tangent * slide.clamp(-SLIDE * before.length, SLIDE * after.length);
    }

    /// Gives both sides of a smooth joint one point and one tangent: a straight side's, if any.
    fn fuse(&mut self, straight: [bool; 2]) {
        let sum = self.end.tangent + self.start.tangent;
        let foot = match straight {
            [true, _] => self.end,
            [_, true] => self.start,
            _ => Foot {
                point: self.end.point.midpoint(self.start.point),
                tangent: sum / length(sum),
            },
        };
        (self.end, self.start) = (foot, foot);
    }
}

/// A corner for two pieces that nearly meet, which leaves any level one level.
fn shared_point(end: Foot, start: Foot, kinds: [Kind; 2]) -> Option<Point> {
    match kinds {
        [Kind::Level, Kind::Level] => None,
        [Kind::Level, _] | [Kind::Line, Kind::Arc] => Some(end.point),
        [_, Kind::Level] | [Kind::Arc, Kind::Line] => Some(start.point),
        _ => Some(end.point.midpoint(start.point)),
    }
}

/// The longer two pieces are, the surer their directions, and the slighter a corner can be.
fn sharpest_smooth_turn(before: &Piece, after: &Piece, grain: f64) -> f64 {
    let doubt = DOUBT * grain / (before.length.min(after.length) + 1.0);
    let are_lines = before.kind != Kind::Arc && after.kind != Kind::Arc;
    let least = if are_lines { SLIGHTEST_LINE_CORNER } else { SLIGHTEST_ARC_CORNER + 0.3 * grain };
    doubt.clamp(least, SURE_CORNER)
}

fn angle(from: Vec2, to: Vec2) -> f64 {
    libm::atan2(from.cross(to).abs(), from.dot(to))
}
