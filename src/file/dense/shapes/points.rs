//! The first pass over a contour: the kind and the end point of each edge.

use super::edge::{Axis, Joint, PolygonEdge, bits, pair};
use super::kind::KindCoder;
use super::matcher::Guess;
use super::places::Places;
use super::sides::Side;
use super::walk::{Prediction, Walk};
use crate::curve::outline::Node;
use crate::file::dense::entropy::{BitCoder, Part, hash};
use crate::file::dense::scalars::{Channel, Field, Set};

/// A guess is asked about whole if it is this good, or has been right this often in a row.
const GOOD_QUALITY: u32 = 4;
const GOOD_RUN: u32 = 2;

/// Codes the next edge and moves to its end.
pub(super) fn code_edge(
    walk: &mut Walk,
    channel: &mut Channel<impl BitCoder>,
    places: &mut Places,
    guesses: &[Guess; 2],
    known: PolygonEdge,
) -> PolygonEdge {
    channel.coder.charge(Part::Structure);
    let prediction = code_prediction(walk, channel, places, guesses, known);
    let mut edge = KindCoder::new(walk, guesses, prediction, known).code(channel);
    let previous = walk.previous[0];
    if edge.joint == Joint::Corner || !previous.curved || previous.axis != Axis::Neither {
        walk.anchor = walk.pen;
    }
    if prediction != Prediction::Hit && !(edge.last && walk.closed) {
        channel.coder.charge(Part::Coordinates);
        // The level coordinate of an extreme is the surer one, so it goes first.
        let first = usize::from(edge.axis != Axis::Y);
        let mut sides = pair(edge.chord);
        for (axis, is_second) in [(first, false), (1 - first, true)] {
            if sides[axis] != 0 {
                let other = (is_second || sides[1 - axis] == 0).then_some(sides[1 - axis].abs());
                let side = Side { walk, places, guesses, prediction, edge, axis, other };
                sides[axis] *= side.code(channel, pair(known.chord)[axis].abs());
            }
        }
        edge.chord = Node::new(sides[0], sides[1]);
    }
    walk.foretold = walk.foretold << 1 | u32::from(edge.chord == guesses[0].edge.chord);
    walk.advance(edge);
    places.note(walk.pen, edge.chord);
    edge
}

/// Where the guess is good, one decision stands for the twenty that would spell it out.
fn code_prediction(
    walk: &Walk,
    channel: &mut Channel<impl BitCoder>,
    places: &Places,
    [best, second]: &[Guess; 2],
    known: PolygonEdge,
) -> Prediction {
    if best.quality < GOOD_QUALITY && (best.run < GOOD_RUN || best.quality == 0) {
        return Prediction::Untested;
    }
    let (field, PolygonEdge { chord, curved, .. }) = (Field::Foretold as u32, best.edge);
    let (to, previous) = (walk.pen + chord, walk.previous[0].chord);
    let in_place = u32::from(to.x == best.to.x) + 2 * u32::from(to.y == best.to.y);
    let run = bits(best.run as i32).min(5);
    let straight = u32::from(chord.x == 0) + 2 * u32::from(chord.y == 0);
    let broad = [
        hash([field, 0, best.quality, run, second.quality]),
        hash([field, 1, walk.foretold & 31, best.pointer.manner()]),
        hash([
            field,
            2,
            places.alignment(to),
            straight,
            in_place,
            (to == walk.start).into(),
            best.edge.last.into(),
        ]),
        hash([field, 3, bits(chord.length()), best.edge.class(), run.min(2)]),
    ];
    let size = |chord: Node| hash([chord.x.unsigned_abs(), chord.y.unsigned_abs()]);
    let narrow = [
        hash([field, 4, size(chord)]),
        hash([field, 5, size(chord), size(previous), size(walk.previous[1].chord)]),
    ];
    let is_same = known.chord == chord && known.curved == curved;
    if channel.bit(is_same, broad, narrow, Set::Foretold.plus(0)) {
        Prediction::Hit
    } else {
        Prediction::Miss
    }
}
