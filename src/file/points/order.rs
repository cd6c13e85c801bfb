//! The order in which a glyph's points are coded along one axis, and what each is measured from.
//!
//! A point off the curve that lies strictly between its neighbours is a *control*. It is coded
//! after the *anchors* on either side, which are all the other points.

use crate::file::document::Contours;

/// What is known of a point before its coordinates are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Token(pub u32);

impl Token {
    /// A point that is an anchor along both axes.
    pub const ALONE: Self = Self::new([0, 0], true, true);

    /// `heading` has the signs of the step from the point before.
    const fn new(heading: [i32; 2], on_curve: bool, is_last: bool) -> Self {
        Self(2 * ((3 * heading[0] + heading[1] + 4) as u32 + 9 * on_curve as u32) + is_last as u32)
    }

    pub fn all_of(contours: &Contours) -> Vec<Self> {
        let mut tokens = Vec::with_capacity(contours.points.len());
        let mut before = [0, 0];
        for range in contours.ranges() {
            for point in &contours.points[range.clone()] {
                let heading = [0, 1].map(|axis| point.at[axis].cmp(&before[axis]) as i32);
                tokens.push(Self::new(heading, point.on_curve, tokens.len() + 1 == range.end));
                before = point.at;
            }
        }
        tokens
    }

    pub fn heading(self, axis: usize) -> i32 {
        (self.0 / [6, 2][axis] % 3) as i32 - 1
    }

    pub fn is_on_curve(self) -> bool {
        self.0 >= 18
    }

    /// Whether its contour ends with it.
    pub fn is_last(self) -> bool {
        self.0 % 2 == 1
    }
}

/// One point's turn. Points are given by number; the one after the last is the glyph's origin.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Visit {
    pub point: usize,
    /// The anchor before it.
    pub from: usize,
    /// The anchor after a control. For an anchor it equals `from`.
    pub to: usize,
    /// The one of those two that its coordinate is measured from.
    pub near: usize,
}

/// A [`Visit::share`] of this is the whole way.
const WHOLE_BITS: u32 = 14;

impl Visit {
    pub fn anchor(point: usize, from: usize) -> Self {
        Self { point, from, to: from, near: from }
    }

    pub fn is_control(self) -> bool {
        self.from != self.to
    }

    /// How far along the way between its anchors the point lies.
    pub fn share(self, coordinates: &[i32]) -> i32 {
        let from_start = |point: usize| coordinates[point] - coordinates[self.from];
        (from_start(self.point) << WHOLE_BITS).checked_div(from_start(self.to)).unwrap_or(0)
    }

    /// The value that its anchors' `values` suggest for the point. A delta is measured from this.
    #[inline]
    pub fn interpolate(self, share: i32, values: &[i32]) -> i32 {
        let rise = (values[self.to] - values[self.from]).wrapping_mul(share);
        values[self.from] + (rise.wrapping_add(1 << (WHOLE_BITS - 1)) >> WHOLE_BITS)
    }
}

/// The turns of a glyph's points along x, and along y.
pub(crate) fn visits(contours: &Contours) -> [Vec<Visit>; 2] {
    let tokens = Token::all_of(contours);
    [0, 1].map(|axis| visits_along(&tokens, axis))
}

/// The last of `tokens` ends a contour.
pub(super) fn visits_along(tokens: &[Token], axis: usize) -> Vec<Visit> {
    let mut visits = Vec::with_capacity(tokens.len() + 2);
    let mut from = tokens.len();
    for (point, token) in tokens.iter().enumerate() {
        let is_control = !starts_contour(tokens, point)
            && !token.is_last()
            && !token.is_on_curve()
            && token.heading(axis) * tokens[point + 1].heading(axis) > 0;
        if is_control {
            continue;
        }
        visits.push(Visit::anchor(point, from));
        visits.extend((from + 1..point).map(|control| {
            // By this rule a shape and its mirror image are measured alike.
            let is_early = 2 * control < from + point + usize::from(tokens[from].is_on_curve());
            Visit { point: control, from, to: point, near: if is_early { from } else { point } }
        }));
        from = point;
    }
    visits
}

pub(super) fn starts_contour(tokens: &[Token], point: usize) -> bool {
    point == 0 || tokens[point - 1].is_last()
}
