//! How the glyphs of a variable font move, in the terms of
//! [`gvar`](https://learn.microsoft.com/typography/opentype/spec/otvarcommonformats).

use std::sync::Arc;

use kurbo::Vec2;

use super::Contours;

/// Where along one axis a set of deltas acts: not at all up to `start`, in full at `peak`, and
/// not at all from `end` on. All are normalised coordinates in 2.14 fixed point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Tent {
    pub start: i16,
    /// Zero if the axis makes no difference.
    pub peak: i16,
    pub end: i16,
}

/// A part of the design space: a tent for each axis of `fvar`.
pub(crate) type Region = Arc<[Tent]>;

/// What one region adds to one glyph at its peak.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct DeltaSet {
    pub region: Region,
    /// One for each point or component. `None` is inferred from the points around it.
    pub deltas: Vec<Option<[i16; 2]>>,
    /// The origin and the end of the advance: x for horizontal writing, and y for vertical.
    pub phantoms: [[i16; 2]; 2],
}

impl DeltaSet {
    /// What a set of so many deltas counts for against the limit on points. Its region takes room too.
    pub fn weight(deltas: usize, region: &[Tent]) -> usize {
        2 + deltas / 4 + region.len() / 16
    }
}

impl Tent {
    /// The normalised coordinate 1.
    pub const ONE: i16 = 1 << 14;

    /// As rasterisers read it: a tent that is out of order, or spans zero, makes no difference.
    pub fn new(start: i16, peak: i16, end: i16) -> Self {
        let is_sound = peak != 0 && start <= peak && peak <= end && (start >= 0 || end <= 0);
        if is_sound { Self { start, peak, end } } else { Self::default() }
    }

    /// The tent that rises from zero to `peak`, and ends there.
    pub fn up_to(peak: i16) -> Self {
        Self { start: peak.min(0), peak, end: peak.max(0) }
    }

    /// How much of its set applies at a coordinate, from 0 to 1.
    pub fn height(self, at: i16) -> f64 {
        let Self { start, peak, end } = self;
        let climb =
            |foot: i16| (f64::from(at) - f64::from(foot)) / (f64::from(peak) - f64::from(foot));
        match at {
            _ if peak == 0 || at == peak => 1.0,
            _ if at <= start || at >= end => 0.0,
            _ => climb(if at < peak { start } else { end }),
        }
    }
}

/// How much of a region's set applies at a place in the design space.
pub(crate) fn scalar(region: &[Tent], place: &[i16]) -> f64 {
    region.iter().zip(place).map(|(tent, &at)| tent.height(at)).product()
}

/// Every delta of a glyph with these `contours`, or of one with components if there are none.
///
/// The rule is that for [inferred deltas](https://learn.microsoft.com/typography/opentype/spec/gvar#inferred-deltas-for-un-referenced-point-numbers).
pub(crate) fn infer(deltas: &[Option<[i16; 2]>], contours: Option<&Contours>) -> Vec<Vec2> {
    let vector = |[x, y]: [i16; 2]| Vec2::new(x.into(), y.into());
    let mut all: Vec<_> = deltas.iter().map(|delta| vector(delta.unwrap_or_default())).collect();
    let Some(contours) = contours.filter(|_| deltas.contains(&None)) else { return all };
    for range in contours.ranges() {
        let given: Vec<usize> = range.clone().filter(|&point| deltas[point].is_some()).collect();
        for (&before, &after) in given.iter().zip(given.iter().cycle().skip(1)) {
            let onwards = (before + 1..range.end).chain(range.clone());
            for point in onwards.take_while(|&point| point != after) {
                let [from, own, to] =
                    [before, point, after].map(|at| vector(contours.points[at].at));
                let (first, last) = (all[before], all[after]);
                let between = |part: fn(Vec2) -> f64| match part(to - from) {
                    0.0 if part(first) == part(last) => part(first),
                    0.0 => 0.0,
                    span => {
                        part(first) + part(last - first) * (part(own - from) / span).clamp(0.0, 1.0)
                    }
                };
                all[point] = Vec2::new(between(|vector| vector.x), between(|vector| vector.y));
            }
        }
    }
    all
}
