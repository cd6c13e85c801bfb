//! Prices the one number that the Bézier control has beyond a subdivision edge.

use std::collections::HashSet;

use crate::curve::outline::Outline;
use crate::file::dense::entropy::{Encoder, Predictor, hash};
use crate::file::dense::priors::BUILT_IN;
use crate::file::dense::scalars::{Channel, Field};
use crate::file::ledger::Part;

/// The bits that it takes to code a skew for each curved edge. As in a file, a repeated contour
/// is free.
pub(crate) fn skew_bits<'a>(outlines: impl IntoIterator<Item = (&'a Outline, &'a [i32])>) -> f64 {
    let (mut encoder, mut predictor) = (Encoder::new(), Predictor::new(BUILT_IN.glyphs, 18));
    let mut channel = Channel { coder: &mut encoder, predictor: &mut predictor };
    let mut seen = HashSet::new();
    for (outline, skews) in outlines {
        let mut skews = skews.iter();
        for contour in &outline.contours {
            let is_new = seen
                .insert(contour.shifted(crate::curve::outline::Node::default() - contour.start));
            let curved =
                (0..contour.edges.len()).filter(|&index| contour.edges[index].curve.is_some());
            for (index, &skew) in curved.zip(&mut skews).filter(|_| is_new) {
                let chord = contour.edges[index].to - contour.from(index);
                let size = (chord.length() + 1).ilog2();
                let signature = hash([chord.x.unsigned_abs(), chord.y.unsigned_abs()]);
                if channel.flag(Field::Skew, skew != 0, [size, 0], signature) {
                    channel.number(
                        Field::Skew,
                        skew,
                        [1, -1, 1],
                        size / 2,
                        [signature, hash([chord.x as u32, chord.y as u32])],
                    );
                }
            }
        }
    }
    encoder.finish().1[Part::Structure]
}
