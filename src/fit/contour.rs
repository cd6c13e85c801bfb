//! Fits one contour: cuts it into lines and smooth stretches, and puts the results together.

use kurbo::{BezPath, ParamCurveArea, Shape as _};

use super::joins::{Join, is_short_and_slanted, rounded_chord};
use super::source::{STRAIGHTNESS, Segment, Subpath};
use super::stretch::{Chain, Stretch};
use super::{Settings, Workspace};
use crate::outline::{Contour, Direction, Edge, Node};

/// Fits a subpath that is in grid steps. Fails if this grid is too coarse for it.
pub(super) fn fit(
    subpath: &mut Subpath,
    settings: &Settings,
    workspace: &mut Workspace,
) -> Option<(Contour, Chain)> {
    let lone_point = subpath.start;
    let cuts = Cuts::new(subpath, settings);
    let first_point = cuts.segments.first().map_or(lone_point, |first| first.cubic.p0);
    let start = Node::nearest(first_point);
    let mut chain = Chain { error: start.point().distance(first_point), ..Chain::default() };
    let (mut first, mut pen) = (0, start);
    while first < cuts.segments.len() {
        let end = (first + 1..).find(|&index| cuts.is_cut(index))?;
        if cuts.segments[first].straight {
            cuts.append_line(first, start, &mut chain)?;
        } else {
            chain.append(cuts.stretch(first, end).fit(settings, workspace)?, pen);
        }
        (first, pen) = (end, Node::nearest(cuts.segments[end - 1].cubic.p3));
    }
    let contour = Contour {
        halvings: 0,
        start,
        edges: std::mem::take(&mut chain.edges),
        closed: subpath.closed,
    };
    (chain.error <= settings.tolerance).then_some((contour, chain))
}

/// Whether a thin or tiny contour still shows about as much ink as its source.
pub(super) fn keeps_its_ink(
    source: &Subpath,
    contour: &Contour,
    workspace: &mut Workspace,
) -> bool {
    let segments = &source.segments;
    let Some(last) = segments.last() else {
        return true;
    };
    let closing = kurbo::Line::new(last.cubic.p3, segments[0].cubic.p0);
    let area = segments.iter().map(|s| s.cubic.signed_area()).sum::<f64>() + closing.signed_area();
    let perimeter: f64 = segments.iter().map(|segment| segment.chord().hypot()).sum();
    let thickness = 2.0 * area.abs() / perimeter;
    // Far below a step it was never visible; above two steps rounding cannot take it away.
    if !(0.1..2.0).contains(&thickness) {
        return true;
    }
    let points = contour.flatten(0.1, &mut workspace.refiner);
    let mut fitted = BezPath::new();
    fitted.move_to(points[0]);
    points.iter().chain(&points[..1]).for_each(|&point| fitted.line_to(point));
    (0.4..2.5).contains(&(fitted.area() / area))
}

/// A subpath that starts at a cut, with the join at the start of each segment and at its end.
struct Cuts<'a> {
    segments: &'a [Segment],
    joins: Vec<Join>,
    closed: bool,
}

impl<'a> Cuts<'a> {
    fn new(subpath: &'a mut Subpath, settings: &Settings) -> Self {
        let (closed, segments) = (subpath.closed, &mut subpath.segments[..]);
        let count = segments.len();
        let before = |index: usize| (closed || index > 0).then(|| (index + count - 1) % count);
        let join = |index: usize| match before(index) {
            Some(before) => Join::new(&segments[before], &segments[index], settings),
            None => Join::cap(segments[0].leaving(), settings),
        };
        let mut joins: Vec<Join> = (0..count).map(join).collect();
        let is_short = |index: &usize| is_short_and_slanted(&segments[*index]);
        let bends_on = |join: usize, other: usize| {
            joins[join].smooth && !segments[join].pinned && !segments[other].straight
        };
        let continues_a_curve = |&index: &usize| {
            let next = (index + 1) % count;
            bends_on(next, next) || before(index).is_some_and(|before| bends_on(index, before))
        };
        let absorbed: Vec<usize> = (0..count).filter(is_short).filter(continues_a_curve).collect();
        for index in absorbed {
            segments[index].straight = false;
        }
        if closed && count > 0 {
            let seam = if settings.stroke.is_some() { 0 } else { seam(segments, &joins) };
            segments.rotate_left(seam);
            joins.rotate_left(seam);
            joins.push(joins[0]);
        } else {
            joins.extend(segments.last().map(|last| Join::cap(last.arriving(), settings)));
        }
        Self { segments, joins, closed }
    }

    fn is_cut(&self, index: usize) -> bool {
        index == self.segments.len() || is_cut(self.segments, &self.joins, index)
    }

    /// The segments on either side of a join, where the contour has them.
    fn around(&self, join: usize) -> [Option<&Segment>; 2] {
        let wrap = |segment| Option::filter(segment, |_| self.closed);
        let before = self.segments.get(join.wrapping_sub(1)).or(wrap(self.segments.last()));
        [before, self.segments.get(join).or(wrap(self.segments.first()))]
    }

    fn stretch(&self, first: usize, end: usize) -> Stretch<'a> {
        let on_border = |join: usize| self.around(join)[1].is_some_and(|after| after.pinned);
        let ends = [
            self.joins[first].departure(self.around(first)[0], on_border(first)),
            self.joins[end].arrival(self.around(end)[1], on_border(end)),
        ];
        let segments = &self.segments[first..end];
        Stretch { segments, ends }
    }

    fn append_line(&self, index: usize, start: Node, chain: &mut Chain) -> Option<()> {
        let segment = &self.segments[index];
        let (to, chord) = (Node::nearest(segment.cubic.p3), rounded_chord(segment));
        let tilt = Direction::of(segment.chord()).turn_to(Direction::of_chord(chord)).abs();
        let vanishes = chord == Node::default();
        let spoils =
            |join: &Join| join.stroked && if vanishes { !join.smooth } else { tilt > join.slack };
        if self.joins[index..index + 2].iter().any(spoils) {
            return None;
        }
        let misses = [(to - chord, segment.cubic.p0), (to, segment.cubic.p3)];
        for (node, point) in misses {
            chain.error = chain.error.max(node.point().distance(point) + STRAIGHTNESS);
        }
        let before_last = chain.edges.iter().nth_back(1).map_or(start, |edge| edge.to);
        match chain.edges.last_mut() {
            _ if vanishes => {}
            Some(last) if last.curve.is_none() && continues(last.to - before_last, chord) => {
                last.to = to
            }
            _ => chain.edges.push(Edge { to, curve: None }),
        }
        Some(())
    }
}

fn is_cut(segments: &[Segment], joins: &[Join], index: usize) -> bool {
    let before = &segments[(index + segments.len() - 1) % segments.len()];
    let own = &segments[index];
    !joins[index].smooth || own.pinned || own.straight || before.straight
}

/// Where a closed contour starts: at its first cut, or else at its first level tangent.
fn seam(segments: &[Segment], joins: &[Join]) -> usize {
    let tilt = |index: &usize| {
        let direction = Direction::of(segments[*index].leaving());
        direction.turn_to(direction.rounded(Direction::QUARTER)).abs() / 8
    };
    let first_cut = (0..segments.len()).find(|&index| is_cut(segments, joins, index));
    first_cut.or((0..segments.len()).min_by_key(tilt)).unwrap_or(0)
}

/// Whether `second` goes on exactly the way that `first` went.
fn continues(first: Node, second: Node) -> bool {
    let [a, b, c, d] = [first.x, first.y, second.x, second.y].map(i64::from);
    a * d == b * c && a * c + b * d > 0
}
