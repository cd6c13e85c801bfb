//! Lends the edges of one stretch to another of its shape, however that is turned or mirrored.
//!
//! Checking edges is far quicker than searching for them, and edges that recur cost few bits.

use kurbo::{Line, ParamCurveArea, TranslateScale};

use super::chain::{Chain, Link};
use super::check::Arc;
use super::joins::Aim;
use super::link::Gap;
use super::search::check_or_nudge;
use super::settings::Settings;
use super::stretch::Stretch;
use super::trail::{Spot, Trail};
use super::workspace::Workspace;
use crate::curve::outline::{Direction, Node};

/// A few numbers by which stretches are compared.
#[derive(Clone, Copy, Debug)]
pub(super) struct Profile {
    chord: Node,
    tangents: [Direction; 2],
    /// The area between the stretch and its chord, over the stretch's length.
    bulge: f64,
    length: f64,
    /// How far it bulges and how far it leans, however it is turned.
    form: [f64; 2],
}

impl Profile {
    pub fn of(stretch: &Stretch) -> Self {
        let (segments, origin) = (stretch.segments, stretch.origin().point());
        let (first, last) = (&segments[0], &segments[segments.len() - 1]);
        let near_origin = TranslateScale::translate(-origin.to_vec2());
        let area =
            segments.iter().map(|segment| (near_origin * segment.cubic).signed_area()).sum::<f64>()
                + (near_origin * Line::new(last.cubic.p3, first.cubic.p0)).signed_area();
        let length = segments.iter().map(|segment| segment.chord().hypot2().sqrt()).sum::<f64>();
        let tangents = [first.leaving(), last.arriving()].map(Direction::of);
        let (chord, bulge) = (stretch.chord(), area / (length + 1.0));
        let [leave, arrive] = tangents.map(|tangent| Direction::of_chord(chord).turn_to(tangent));
        // Turning one end by a radian moves the curve by about a seventh of its length.
        let lean = f64::from((leave + arrive).abs()) * Direction::RADIANS * length / 7.0;
        Self { chord, tangents, bulge, length, form: [bulge.abs(), lean / 2.0] }
    }

    /// Equal for stretches that are alike to about `precision` grid steps. It begins with the
    /// shorter and the longer side of the chord.
    pub fn key(&self, precision: f64) -> [u32; 4] {
        let (x, y) = (self.chord.x.unsigned_abs(), self.chord.y.unsigned_abs());
        let [bulge, lean] = self.form.map(|size| (size / precision) as u32);
        [x.min(y), x.max(y), bulge, lean]
    }

    /// Whether a stretch with the same chord may be within `distance` grid steps of this one.
    pub fn is_near(&self, other: &Self, distance: f64) -> bool {
        (0..2).all(|index| (self.form[index] - other.form[index]).abs() <= distance)
    }

    /// How far from `other` this one is when it is turned, or `None` if their chords then differ.
    fn distance(&self, turn: Symmetry, other: &Self) -> Option<f64> {
        let (mut chord, mut tangents) =
            (turn.node(self.chord), self.tangents.map(|tangent| turn.direction(tangent)));
        if turn.backwards {
            (chord, tangents) =
                (Node::default() - chord, [tangents[1].reversed(), tangents[0].reversed()]);
        }
        let flips = turn.swapped ^ turn.flipped[0] ^ turn.flipped[1] ^ turn.backwards;
        let bulge = if flips { -self.bulge } else { self.bulge };
        let turns: i32 = (0..2).map(|end| tangents[end].turn_to(other.tangents[end]).abs()).sum();
        let swing = f64::from(turns) * Direction::RADIANS * self.length / 7.0;
        (chord == other.chord).then_some(swing + (bulge - other.bulge).abs())
    }
}

/// One of the eight symmetries of the grid, travelled either way.
#[derive(Clone, Copy, Debug)]
struct Symmetry {
    /// Exchanges x and y.
    swapped: bool,
    /// Negates x and y, after the exchange.
    flipped: [bool; 2],
    backwards: bool,
}

impl Symmetry {
    fn all() -> impl Iterator<Item = Self> {
        (0..16).map(|n| Self {
            flipped: [n & 1 != 0, n & 2 != 0],
            backwards: n & 4 != 0,
            swapped: n & 8 != 0,
        })
    }

    fn node(self, Node { x, y }: Node) -> Node {
        let (x, y) = if self.swapped { (y, x) } else { (x, y) };
        Node::new(if self.flipped[0] { -x } else { x }, if self.flipped[1] { -y } else { y })
    }

    fn direction(self, direction: Direction) -> Direction {
        let mirror =
            |index: i32, (applies, sum): (bool, i32)| if applies { sum - index } else { index };
        let mirrors = [
            (self.swapped, Direction::QUARTER),
            (self.flipped[0], Direction::TURN / 2),
            (self.flipped[1], 0),
        ];
        Direction::new(mirrors.into_iter().fold(direction.index(), mirror))
    }
}

/// An earlier stretch and the edges that were fitted to it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Precedent<'a> {
    pub profile: &'a Profile,
    pub chain: &'a Chain,
}

impl Precedent<'_> {
    /// Its points on another stretch, if every edge passes there. The workspace must hold that
    /// stretch's trail. Unless they must be `exact`, edges may take other directions and tensions.
    pub fn adapt(
        self,
        exact: bool,
        stretch: &Stretch,
        settings: &Settings,
        workspace: &mut Workspace,
    ) -> Option<Chain> {
        let profile = Profile::of(stretch);
        let distances =
            Symmetry::all().filter_map(|turn| Some((self.profile.distance(turn, &profile)?, turn)));
        let (_, turn) = distances.min_by(|a, b| a.0.total_cmp(&b.0))?;
        let lent = if turn.backwards { self.chain.clone().reversed() } else { self.chain.clone() };
        let Workspace { trail, refiner, .. } = workspace;
        let (mut chain, mut from) = (Chain::default(), (Node::default(), trail.at_vertex(0)));
        for (index, edge) in lent.edges.iter().enumerate() {
            let (curve, node) = (edge.curve?, turn.node(edge.to));
            let at_end = [index == 0, index + 1 == lent.edges.len()];
            let spot = if at_end[1] {
                trail.at_vertex(trail.last())
            } else {
                next_spot(trail, from, node)?
            };
            let gap =
                Gap { arc: Arc { trail, from: from.1, to: spot }, nodes: [from.0, node], settings };
            let directions = [turn.direction(curve.leave?), turn.direction(curve.arrive?)];
            let aims = [0, 1].map(|end| {
                if at_end[end] { stretch.ends[end].aim } else { Aim::fixed(directions[end]) }
            });
            let link = Link {
                directions,
                tension: curve.tension,
                skew: lent.skews.get(index).copied().unwrap_or(0),
            };
            let as_it_is = (0..2)
                .all(|end| aims[end].allows(directions[end]))
                .then(|| gap.check(link, refiner));
            let (link, error) = match as_it_is.flatten() {
                Some(error) => (link, error),
                None if exact => return None,
                None => check_or_nudge(&gap, gap.solve(aims).ok()?, refiner)?,
            };
            chain.push(node, Some(link), error, settings.method);
            from = (node, spot);
        }
        (!chain.edges.is_empty()).then_some(chain)
    }
}

/// The spot abreast of `node`, about as far on from the last as the node is.
fn next_spot(trail: &Trail, (last_node, last): (Node, Spot), node: Node) -> Option<Spot> {
    let near = trail.at_length(last.along + last_node.point().distance(node.point()), last.vertex);
    Some(trail.foot(node.point(), near.vertex)).filter(|spot| spot.along > last.along)
}
