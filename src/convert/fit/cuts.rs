//! Cuts a contour into lines and smooth stretches.

use std::ops::Range;

use kurbo::{Point, Rect};

use super::joins::{Join, is_short_and_slanted};
use super::settings::{Method, Settings};
use super::source::{Segment, Subpath};
use super::stretch::Stretch;
use crate::curve::outline::Direction;

/// A contour counts as traced if this share of its cuts and extremes is at no junction.
const TRACED_SHARE: f64 = 0.2;

/// An extreme becomes a cut only if both neighbours are this many steps away along each axis.
/// In a font, where stretches recur more, half as many will do.
const CLEAR_BEND: f64 = 12.0;

/// A subpath in grid steps that starts at a cut.
#[derive(Debug)]
pub(super) struct Cuts {
    pub start: Point,
    pub segments: Vec<Segment>,
    /// The join at the start of each segment, and the one at the end of the last.
    pub joins: Vec<Join>,
    pub closed: bool,
}

impl Cuts {
    pub fn new(Subpath { start, segments, closed }: Subpath, settings: &Settings) -> Self {
        let mut cuts = Self { start, segments, joins: Vec::new(), closed };
        cuts.joins = (0..cuts.segments.len()).map(|index| cuts.join(index, settings)).collect();
        cuts.absorb_short_lines();
        cuts.mark_cuts();
        if settings.method != Method::Junctions {
            cuts.cut_at_drawn_extremes(if settings.is_glyph {
                CLEAR_BEND / 2.0
            } else {
                CLEAR_BEND
            });
        }
        if settings.is_glyph {
            cuts.cut_at_the_box();
        }
        match cuts.segments.last() {
            None => return cuts,
            Some(last) if !closed => cuts.joins.push(Join::cap(last.arriving(), settings)),
            Some(_) => {
                let seam = if settings.stroke.is_some() { 0 } else { cuts.seam(settings.method) };
                cuts.segments.rotate_left(seam);
                cuts.joins.rotate_left(seam);
                cuts.joins[0].cut = true;
                cuts.joins.reserve_exact(1);
                cuts.joins.push(cuts.joins[0]);
            }
        }
        cuts.start = cuts.segments[0].cubic.p0;
        cuts
    }

    /// The segments of each line and stretch, in order.
    pub fn pieces(&self) -> impl Iterator<Item = Range<usize>> {
        let ends = (1..self.joins.len()).filter(|&index| self.joins[index].cut);
        ends.scan(0, |first, end| Some(std::mem::replace(first, end)..end))
    }

    /// The stretch that a piece is, unless it is a line.
    pub fn stretch(&self, Range { start, end }: Range<usize>) -> Option<Stretch<'_>> {
        if self.segments[start].straight {
            return None;
        }
        let (before, after) =
            (self.before(start).map(|index| &self.segments[index]), self.after(end));
        let ends_on_border = after.map_or(self.segments[end - 1].shared, |after| after.pinned);
        let ends = [
            self.joins[start].departure(before, self.segments[start].pinned),
            self.joins[end].arrival(after, ends_on_border),
        ];
        Some(Stretch { segments: &self.segments[start..end], ends })
    }

    /// The segment that arrives at a join.
    fn before(&self, join: usize) -> Option<usize> {
        join.checked_sub(1).or(self.closed.then(|| self.segments.len() - 1))
    }

    /// The segment that leaves a join.
    fn after(&self, join: usize) -> Option<&Segment> {
        self.segments.get(join).or(self.segments.first().filter(|_| self.closed))
    }

    fn join(&self, index: usize, settings: &Settings) -> Join {
        match self.before(index) {
            Some(before) => Join::new(&self.segments[before], &self.segments[index], settings),
            None => Join::cap(self.segments[0].leaving(), settings),
        }
    }

    fn absorb_short_lines(&mut self) {
        let (segments, count) = (&self.segments, self.segments.len());
        let bends_on = |join: usize, other: usize| {
            self.joins[join].smooth && !segments[join].pinned && !segments[other].straight
        };
        let continues_a_curve = |&index: &usize| {
            let next = (index + 1) % count;
            bends_on(next, next) || self.before(index).is_some_and(|before| bends_on(index, before))
        };
        let short = (0..count).filter(|&index| is_short_and_slanted(&segments[index]));
        for index in short.filter(continues_a_curve).collect::<Vec<_>>() {
            self.segments[index].straight = false;
        }
    }

    fn mark_cuts(&mut self) {
        for index in 0..self.segments.len() {
            let own = &self.segments[index];
            let after_line =
                self.before(index).is_some_and(|before| self.segments[before].straight);
            self.joins[index].cut |= own.pinned || own.straight || after_line;
        }
    }

    /// A designer's point at an extreme is nearly always worth keeping, and the short stretches
    /// between such points recur far more often than whole curves do. In a trace, most
    /// extremes fall between the junctions, and the search does better unhindered.
    fn cut_at_drawn_extremes(&mut self, clear_bend: f64) {
        let marks = (0..self.segments.len())
            .filter(|&index| self.joins[index].cut || self.joins[index].level().is_some());
        let marks: Vec<usize> = marks.collect();
        let is_traced = |&index: &usize| !self.joins[index].cut && !self.segments[index].junction;
        if marks.iter().filter(|index| is_traced(index)).count() as f64
            > TRACED_SHARE * marks.len() as f64
        {
            return;
        }
        for (place, &index) in marks.iter().enumerate() {
            let next = marks.get(place + 1).copied().unwrap_or(if self.closed {
                marks[0]
            } else {
                self.segments.len()
            });
            let end = self.segments[self.before(next).unwrap_or(0)].cubic.p3;
            let start = self.segments[marks[(place + marks.len() - 1) % marks.len()]].cubic.p0;
            let own = &self.segments[index];
            let bends_enough = |other: Point| {
                let side = other - own.cubic.p0;
                side.x.abs().min(side.y.abs()) >= clear_bend
            };
            self.joins[index].cut |=
                own.junction && !own.shared && bends_enough(start) && bends_enough(end);
        }
    }

    /// Keeps the points at which a contour touches its box. Without one, the control points of the
    /// restored arcs stand out, and the box that a font states is theirs.
    fn cut_at_the_box(&mut self) {
        let starts = self.segments.iter().map(|segment| segment.cubic.p0);
        let frame =
            starts.fold(Rect::from_points(self.start, self.start), |rect, p| rect.union_pt(p));
        for (segment, join) in self.segments.iter().zip(&mut self.joins) {
            let Point { x, y } = segment.cubic.p0;
            let touches = |level: Direction| match level.is_multiple_of(Direction::TURN / 2) {
                true => y == frame.y0 || y == frame.y1,
                false => x == frame.x0 || x == frame.x1,
            };
            join.cut |= segment.junction && join.level().is_some_and(touches);
        }
    }

    /// Where a closed contour starts: at its first cut, or else at its first level tangent.
    /// Algorithm 1 has points at the source's junctions only.
    fn seam(&self, method: Method) -> usize {
        let tilt = |index: &usize| {
            let direction = Direction::of(self.segments[*index].leaving());
            direction.turn_to(direction.rounded(Direction::QUARTER)).abs() / 8
        };
        let first_cut = self.joins.iter().position(|join| join.cut);
        let may_start =
            |&index: &usize| method != Method::Junctions || self.segments[index].junction;
        first_cut.or((0..self.segments.len()).filter(may_start).min_by_key(tilt)).unwrap_or(0)
    }
}
