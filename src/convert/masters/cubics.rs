//! Turns the cubics of all of a glyph's masters into quadratics together.
//!
//! A cubic is cut into equal pieces, and each piece gets one control, with the points between them
//! implied. The rule is linear, so it commutes with interpolation. It is exact for a quadratic, so
//! its error is the cubic's third difference times a number that depends only on the pieces.

use std::sync::LazyLock;

use kurbo::{CubicBez, ParamCurve, Point, QuadBez, Vec2};

use super::space::Space;
use super::{Master, Masters};
use crate::file::document::{Body, Contours, GridPoint};

/// Two pieces are the fewest that keep the tangents at both ends.
const FEWEST: usize = 2;
const MOST: usize = 48;

/// For each number of pieces, the greatest error for a third difference of 1.
static ERRORS: LazyLock<Vec<f64>> = LazyLock::new(|| (0..=MOST).map(unit_error).collect());

/// How many pieces each cubic has.
#[derive(Clone, Copy)]
pub(super) enum Pieces<'a> {
    /// The fewest that are within this distance.
    Within(f64),
    /// As many as these quadratic contours have.
    As(&'a Contours),
}

impl Masters {
    pub(super) fn into_quadratics(self, pieces: Pieces, space: &Space) -> Self {
        let Some(contours) = self.contours().filter(|_| self.is_cubic) else { return self };
        let mut given = match pieces {
            Pieces::As(contours) => &contours.points[..],
            Pieces::Within(_) => &[],
        }
        .split(|point| point.on_curve)
        .map(<[_]>::len)
        .filter(|&run| run > 0);
        let old = Vec::from_iter(self.layers());
        let (mut new, mut layers, mut slack) =
            (Contours::default(), vec![Vec::new(); old.len()], 0.0);
        for range in contours.ranges() {
            for start in range.clone().filter(|&point| contours.points[point].on_curve) {
                new.points.push(contours.points[start]);
                layers.iter_mut().zip(&old).for_each(|(layer, old)| layer.push(old[start]));
                if start + 1 == range.end || contours.points[start + 1].on_curve {
                    continue;
                }
                let corners = [
                    start,
                    start + 1,
                    start + 2,
                    if start + 3 == range.end { range.start } else { start + 3 },
                ];
                let cubics =
                    Vec::from_iter(old.iter().map(|layer| corners.map(|point| layer[point])));
                let bend = space.bound(&Vec::from_iter(
                    cubics.iter().map(|&[a, b, c, d]| d - a + 3.0 * (b - c)),
                ));
                let count = match pieces {
                    Pieces::Within(accuracy) => {
                        (FEWEST..MOST).find(|&count| ERRORS[count] * bend <= accuracy)
                    }
                    Pieces::As(_) => given.next().filter(|count| (FEWEST..MOST).contains(count)),
                };
                let count = count.unwrap_or(MOST);
                slack = (ERRORS[count] * bend).max(slack);
                new.points.extend(vec![GridPoint { at: [0; 2], on_curve: false }; count]);
                for (layer, &cubic) in layers.iter_mut().zip(&cubics) {
                    layer.extend(controls(cubic, count).map(Point::to_vec2));
                }
            }
            new.ends.push(new.points.len());
        }
        let base = layers.remove(0);
        let sets = self.sets.into_iter().zip(layers).map(|(set, deltas)| Master { deltas, ..set });
        Self {
            body: Body::Points(new),
            is_cubic: false,
            base,
            sets: sets.collect(),
            exact: None,
            slack,
        }
    }
}

/// Each piece's control slides from where its first tangent would put it to where its last would.
fn controls([a, b, c, d]: [Vec2; 4], count: usize) -> impl Iterator<Item = Point> {
    let cubic = CubicBez::new(a.to_point(), b.to_point(), c.to_point(), d.to_point());
    let reach = 1.5 / count as f64;
    (0..count).map(move |index| match index {
        // Written out, so that a level tangent stays exactly level.
        0 => (a + (b - a) * reach).to_point(),
        _ if index == count - 1 => (d + (c - d) * reach).to_point(),
        _ => {
            let CubicBez { p0, p1, p2, p3 } =
                cubic.subsegment(index as f64 / count as f64..(index + 1) as f64 / count as f64);
            p0.lerp(p1, 1.5).lerp(p3.lerp(p2, 1.5), index as f64 / (count - 1) as f64)
        }
    })
}

/// Measured on t³. The margin covers what lies between the samples.
fn unit_error(count: usize) -> f64 {
    const SAMPLES: usize = 64;
    const MARGIN: f64 = 1.01;
    let end = Vec2::new(1.0, 0.0);
    let controls = Vec::from_iter(controls([Vec2::ZERO, Vec2::ZERO, Vec2::ZERO, end], count));
    let joint = |index: usize| match index {
        0 => Point::ZERO,
        _ if index == count => end.to_point(),
        _ => controls[index - 1].midpoint(controls[index]),
    };
    let error = |sample: usize| {
        let (piece, t) = (sample / SAMPLES, sample as f64 / (SAMPLES * count) as f64);
        let quadratic = QuadBez::new(joint(piece), controls[piece], joint(piece + 1));
        (quadratic.eval((sample % SAMPLES) as f64 / SAMPLES as f64).x - t * t * t).abs()
    };
    MARGIN * (0..SAMPLES * count).map(error).fold(0.0, f64::max)
}
