//! Where a contour is cut, and which way its curves may point at each cut.

use kurbo::Vec2;

use super::settings::{Settings, Stroke};
use super::source::Segment;
use crate::curve::outline::{Direction, Node};

/// Direction steps in a degree, rounded down.
const DEGREE: i32 = Direction::TURN / 360;
const PER_RADIAN: f64 = Direction::TURN as f64 / std::f64::consts::TAU;

/// A join that turns less than this is smooth.
const SMOOTH: i32 = 4 * DEGREE;

/// So is one that turns less than this, if rounding a short handle can explain the turn.
const ROUNDING_KINK: i32 = 15 * DEGREE;

/// The most that a curve's direction may differ from the source's.
pub(super) const SLACK: i32 = 14 * DEGREE;

/// A slanted line shorter than this many steps has no reliable direction once it is rounded.
const SHORT_LINE: f64 = 8.0;

/// The directions that one end of an edge may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Aim {
    pub ideal: Direction,
    /// How far from `ideal` it may turn, clockwise and anticlockwise.
    pub slack: [i32; 2],
    /// The widest spacing of directions to choose from.
    pub coarsest: i32,
}

impl Aim {
    pub fn fixed(ideal: Direction) -> Self {
        Self::within(ideal, 0)
    }

    pub fn within(ideal: Direction, slack: i32) -> Self {
        let coarsest = Direction::QUARTER;
        Self { ideal, slack: [slack; 2], coarsest }
    }

    pub fn allows(self, direction: Direction) -> bool {
        (-self.slack[0]..=self.slack[1]).contains(&self.ideal.turn_to(direction))
    }

    pub fn is_fixed(self) -> bool {
        self.slack == [0; 2]
    }

    /// The allowed direction on the widest lattice up to `spacing`, and that lattice's spacing.
    pub fn nearest(self, spacing: i32) -> (Direction, i32) {
        let widest = spacing.min(self.coarsest);
        let mut spacing = widest;
        loop {
            let near = self.ideal.rounded(spacing);
            let far = near.turned(spacing * near.turn_to(self.ideal).signum());
            // The farther one moves the curve more, which only a finer lattice makes up for.
            let is_close = |far: &Direction| 2 * self.ideal.turn_to(*far).abs() <= widest;
            let far = Some(far).filter(is_close);
            if let Some(direction) = [near].into_iter().chain(far).find(|&own| self.allows(own)) {
                return (direction, spacing);
            }
            spacing /= 2;
        }
    }

    fn reversed(self) -> Self {
        let ideal = self.ideal.reversed();
        Self { ideal, ..self }
    }
}

/// One end of a smooth stretch of curve.
#[derive(Clone, Copy, Debug)]
pub(super) struct End {
    pub aim: Aim,
    /// Another aim, and the bits that it must save to be worth taking.
    pub fallback: Option<(Aim, f32)>,
}

impl End {
    pub fn reversed(self) -> Self {
        Self {
            aim: self.aim.reversed(),
            fallback: self.fallback.map(|(aim, bits)| (aim.reversed(), bits)),
        }
    }
}

impl From<Aim> for End {
    fn from(aim: Aim) -> Self {
        Self { aim, fallback: None }
    }
}

/// How two segments meet, or how an open contour ends.
#[derive(Clone, Copy, Debug)]
pub(super) struct Join {
    arriving: Direction,
    leaving: Direction,
    pub smooth: bool,
    /// Whether a line or a stretch ends here.
    pub cut: bool,
    /// How far either side may turn before the corner or cap changes its look.
    pub slack: i32,
    /// How far either side may turn the way that makes the corner sharper.
    sharpening: i32,
    /// Whether that limit comes from a stroke, and so binds straight edges too.
    pub stroked: bool,
}

impl Join {
    pub fn new(before: &Segment, after: &Segment, settings: &Settings) -> Self {
        let (a, b) = (before.arriving(), after.leaving());
        let (arriving, leaving) = (Direction::of(a), Direction::of(b));
        let turn = arriving.turn_to(leaving).abs();
        let shorter_handle = a.hypot2().min(b.hypot2()).sqrt();
        let sway = shorter_handle * f64::from(turn) / PER_RADIAN;
        let smooth = turn < SMOOTH || (turn < ROUNDING_KINK && sway < settings.tolerance);
        // A shallow corner must not double or vanish, and the sides of a thin tip must not cross.
        let opening = Direction::TURN / 2 - turn;
        let slack = (turn / 2).clamp(SMOOTH, SLACK).min(opening / 2).max(DEGREE);
        let stroke = settings.stroke.filter(|stroke| !stroke.round_joins);
        let stroke_slack = stroke.map(|stroke| join_slack(stroke, opening, smooth, settings));
        Self {
            arriving,
            leaving,
            smooth,
            cut: !smooth,
            slack: stroke_slack.map_or(slack, |limit| slack.min(limit)),
            sharpening: if settings.is_glyph { sharpening(before, after) } else { SLACK },
            stroked: stroke.is_some(),
        }
    }

    /// The end of an open contour that points along `tangent`.
    pub fn cap(tangent: Vec2, settings: &Settings) -> Self {
        let stroke = settings.stroke.filter(|stroke| !stroke.round_caps);
        let swing = |stroke: Stroke| swing(settings.tolerance, stroke.half_width);
        Self {
            arriving: Direction::of(tangent),
            leaving: Direction::of(tangent),
            smooth: false,
            cut: true,
            slack: stroke.map_or(SLACK, swing),
            sharpening: SLACK,
            stroked: stroke.is_some(),
        }
    }

    fn mean(&self) -> Direction {
        self.arriving.turned(self.arriving.turn_to(self.leaving) / 2)
    }

    /// The axis that a smooth join lies along, if any.
    pub fn level(&self) -> Option<Direction> {
        let level = self.mean().rounded(Direction::QUARTER);
        (self.smooth && self.mean().turn_to(level).abs() < 2 * DEGREE).then_some(level)
    }

    /// The end of the curve that arrives here, given the segment that leaves.
    pub fn arrival(&self, after: Option<&Segment>, on_border: bool) -> End {
        self.end(self.arriving, -1, after, on_border)
    }

    /// The start of the curve that leaves here, given the segment that arrives.
    pub fn departure(&self, before: Option<&Segment>, on_border: bool) -> End {
        self.end(self.leaving, 1, before, on_border)
    }

    /// `side` is -1 before the join and 1 after it.
    fn end(&self, own: Direction, side: i32, neighbour: Option<&Segment>, on_border: bool) -> End {
        let mut free = Aim::within(own, self.slack);
        let turn = self.arriving.turn_to(self.leaving);
        if !self.smooth {
            free.slack[usize::from(turn * side > 0)] = self.slack.min(self.sharpening);
        }
        match neighbour {
            // The other shape sees another neighbour here, so only the curve itself may decide.
            _ if on_border => Aim::fixed(own.rounded(8)).into(),
            Some(line) if self.smooth && line.straight => {
                let chord = rounded_chord(line);
                let along = if chord == Node::default() {
                    Direction::of(line.chord())
                } else {
                    Direction::of_chord(chord)
                };
                // A kink that the source has may stay; a new one is a last resort.
                let price = if turn.abs() > DEGREE { 4.0 } else { 40.0 };
                End { aim: Aim::fixed(along), fallback: Some((free, price)) }
            }
            Some(_) if self.smooth => {
                Aim::fixed(self.level().unwrap_or(self.mean().rounded(16))).into()
            }
            _ => free.into(),
        }
    }
}

/// A glyph's corner may soften, but one that grows sharper by [`SMOOTH`] shows as a nick. A level
/// or upright line keeps its direction, and two free sides seldom both turn all the way.
fn sharpening(before: &Segment, after: &Segment) -> i32 {
    let is_level = |side: &Segment| side.straight && side.chord().x * side.chord().y == 0.0;
    if is_level(before) || is_level(after) { SMOOTH * 19 / 20 } else { SMOOTH * 2 / 3 }
}

/// The turn that moves the end of an arm by one tolerance.
fn swing(tolerance: f64, arm: f64) -> i32 {
    ((tolerance / arm * PER_RADIAN) as i32).clamp(1, SLACK)
}

fn join_slack(stroke: Stroke, opening: i32, smooth: bool, settings: &Settings) -> i32 {
    if smooth {
        // The miter of a slight kink stands out by the square of its angle.
        return swing(settings.tolerance.sqrt(), stroke.half_width.sqrt());
    }
    let bevel = swing(settings.tolerance, stroke.half_width);
    let Some(limit) = stroke.miter_limit else {
        return bevel;
    };
    // A miter is 1 / sin(opening / 2) half-widths long, and must stay on its side of the limit.
    let sine = Direction::new(opening / 2).unit().y;
    let threshold = 2.0 * libm::asin(1.0 / limit.max(1.0)) * PER_RADIAN;
    let to_threshold = ((f64::from(opening) - threshold).abs() / 2.0) as i32;
    let mitered = sine * limit >= 1.0;
    let miter = swing(settings.tolerance * sine * sine, stroke.half_width);
    (if mitered { miter } else { bevel }).min(to_threshold).max(1)
}

pub(super) fn rounded_chord(segment: &Segment) -> Node {
    Node::nearest(segment.cubic.p3) - Node::nearest(segment.cubic.p0)
}

/// Whether a line is better fitted as part of the curve that it continues.
pub(super) fn is_short_and_slanted(segment: &Segment) -> bool {
    let chord = segment.chord();
    segment.straight && chord.x != 0.0 && chord.y != 0.0 && chord.hypot2() < SHORT_LINE * SHORT_LINE
}
