//! Puts the lines and the fitted stretches of one contour together.

use kurbo::{BezPath, ParamCurveArea, Shape as _};

use super::chain::Chain;
use super::cuts::Cuts;
use super::joins::{Join, rounded_chord};
use super::source::STRAIGHTNESS;
use super::stretch::Stretch;
use crate::curve::outline::{Contour, Direction, Edge, Node, Refiner};

/// The contour and the rest of its chain. Fails if a stretch does, or if the grid is too coarse
/// for a stroked line.
pub(super) fn assemble(
    cuts: &Cuts,
    mut fit: impl FnMut(&Stretch) -> Option<Chain>,
) -> Option<(Contour, Chain)> {
    let start = Node::nearest(cuts.start);
    let mut chain = Chain { error: start.point().distance(cuts.start), ..Chain::default() };
    for piece in cuts.pieces() {
        match cuts.stretch(piece.clone()) {
            Some(stretch) => chain.append(fit(&stretch)?, stretch.origin()),
            None => append_line(cuts, piece.start, start, &mut chain)?,
        }
    }
    let edges = std::mem::take(&mut chain.edges);
    Some((Contour { halvings: 0, start, edges, closed: cuts.closed }, chain))
}

/// Whether a thin or tiny contour still shows about as much ink as its source.
pub(super) fn keeps_its_ink(source: &Cuts, contour: &Contour, refiner: &mut Refiner) -> bool {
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
    let points = contour.flatten(0.1, refiner);
    let mut fitted = BezPath::new();
    fitted.move_to(points[0]);
    points.iter().chain(&points[..1]).for_each(|&point| fitted.line_to(point));
    (0.4..2.5).contains(&(fitted.area() / area))
}

fn append_line(cuts: &Cuts, index: usize, start: Node, chain: &mut Chain) -> Option<()> {
    let segment = &cuts.segments[index];
    let (to, chord) = (Node::nearest(segment.cubic.p3), rounded_chord(segment));
    let tilt = Direction::of(segment.chord()).turn_to(Direction::of_chord(chord)).abs();
    let vanishes = chord == Node::default();
    let spoils =
        |join: &Join| join.stroked && if vanishes { !join.smooth } else { tilt > join.slack };
    if cuts.joins[index..index + 2].iter().any(spoils) {
        return None;
    }
    for (node, point) in [(to - chord, segment.cubic.p0), (to, segment.cubic.p3)] {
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

/// Whether `second` goes on exactly the way that `first` went.
fn continues(first: Node, second: Node) -> bool {
    let [a, b, c, d] = [first.x, first.y, second.x, second.y].map(i64::from);
    a * d == b * c && a * c + b * d > 0
}

/// Makes a closed contour start at its lowest point. Like shapes then start alike, and at one of
/// a few heights.
pub(super) fn start_at_the_bottom(contour: &mut Contour, skews: &mut [i32]) {
    let lowest = contour.edges.iter().enumerate().min_by_key(|(_, edge)| (edge.to.y, edge.to.x));
    if let Some((last, edge)) = lowest.filter(|_| contour.closed) {
        let curves = contour.edges[..=last].iter().filter(|edge| edge.curve.is_some()).count();
        skews.rotate_left(curves.min(skews.len()));
        contour.start = edge.to;
        contour.edges.rotate_left(last + 1);
    }
}
