//! Elliptical arcs as cubics.
//!
//! `kurbo` has this too, but it takes radii under 1e-5 for zero, splits at arbitrary angles and
//! uses the platform's trigonometry, whose last bits differ.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use kurbo::{Affine, BezPath, SvgArc, Vec2};

/// A cubic over this angle is within 1e-5 radii of the arc; the error grows as the sixth power.
const WIDEST_PIECE: f64 = 51.0 * PI / 180.0;

/// An arc is not split at an axis this close to its end, which would leave a sliver.
const NARROWEST_PIECE: f64 = 5.0 * PI / 180.0;

/// Appends `arc`, split at the axes of its ellipse. It ends exactly on `arc.to`.
pub(crate) fn append(path: &mut BezPath, arc: &SvgArc) {
    let Some((ellipse, start, sweep)) = on_unit_circle(arc) else {
        return path.line_to(arc.to);
    };
    let angles = split(start, sweep);
    let mut from = arc.from;
    for (i, pair) in angles.windows(2).enumerate() {
        let arm = 4.0 / 3.0 * libm::tan((pair[1] - pair[0]) / 4.0);
        let handle = |angle| (ellipse * (unit(angle).turn_90() * arm).to_point()).to_vec2();
        let step = ellipse * (unit(pair[1]) - unit(pair[0])).to_point();
        let to = if i + 2 == angles.len() { arc.to } else { from + step.to_vec2() };
        path.curve_to(from + handle(pair[0]), to - handle(pair[1]), to);
        from = to;
    }
}

/// The linear map from the unit circle to the ellipse, the start angle and the signed sweep
/// (SVG 2, appendix B.2.4 and B.2.5). `None` if the arc is a straight line.
fn on_unit_circle(arc: &SvgArc) -> Option<(Affine, f64, f64)> {
    let (rx, ry) = (arc.radii.x.abs(), arc.radii.y.abs());
    let axis = unit(arc.x_rotation);
    let chord = arc.to - arc.from;
    let half_chord = Vec2::new(axis.dot(chord) / rx, axis.cross(chord) / ry) / 2.0;
    let half_length = libm::hypot(half_chord.x, half_chord.y);
    if !half_length.is_normal() {
        return None;
    }
    // Radii that are too small grow until the ellipse reaches both ends.
    let growth = half_length.max(1.0);
    let small_sweep = 2.0 * libm::asin(half_length.min(1.0));
    let sign = if arc.sweep { 1.0 } else { -1.0 };
    let sweep = sign * if arc.large_arc { TAU - small_sweep } else { small_sweep };
    // Halfway along, the tangent is parallel to the chord.
    let middle = libm::atan2(half_chord.y, half_chord.x) - sign * FRAC_PI_2;
    let (u, v) = (axis * rx * growth, axis.turn_90() * ry * growth);
    let ellipse = Affine::new([u.x, u.y, v.x, v.y, 0.0, 0.0]);
    let start = middle - sweep / 2.0;
    (start + sweep != start).then_some((ellipse, start, sweep))
}

/// The angles at which pieces meet, with both ends.
fn split(start: f64, sweep: f64) -> Vec<f64> {
    let end = start + sweep;
    let inside = start.min(end) + NARROWEST_PIECE..start.max(end) - NARROWEST_PIECE;
    let axes = (-8..=8).map(|quarter| f64::from(quarter) * FRAC_PI_2 * sweep.signum());
    let mut angles = vec![start];
    let mut from = start;
    for to in axes.filter(|angle| inside.contains(angle)).chain([end]) {
        let pieces = ((to - from).abs() / WIDEST_PIECE).ceil() as u8;
        angles.extend((1..pieces).map(|i| from + (to - from) * f64::from(i) / f64::from(pieces)));
        angles.push(to);
        from = to;
    }
    angles
}

fn unit(angle: f64) -> Vec2 {
    let (sin, cos) = libm::sincos(angle);
    Vec2::new(cos, sin)
}

#[cfg(test)]
mod tests {
    use kurbo::{ParamCurve, Point, Shape};

    use super::*;

    fn cubics(arc: &SvgArc) -> BezPath {
        let mut path = BezPath::new();
        path.move_to(arc.from);
        append(&mut path, arc);
        path
    }

    #[test]
    fn arcs_agree_with_kurbo_for_every_flag() {
        for radii in [(30.0, 30.0), (50.0, 20.0), (2.0, 1.0), (-40.0, 900.0)] {
            for flags in 0..8 {
                let arc = SvgArc {
                    from: Point::new(3.0, 4.0),
                    to: Point::new(25.0, -9.0),
                    radii: radii.into(),
                    x_rotation: if flags & 4 == 0 { 0.0 } else { 2.5 },
                    large_arc: flags & 1 != 0,
                    sweep: flags & 2 != 0,
                };
                let (ours, theirs) = (cubics(&arc), kurbo::Arc::from_svg_arc(&arc).unwrap());
                let to_circle = (Affine::translate(theirs.center.to_vec2())
                    * Affine::rotate(theirs.x_rotation)
                    * Affine::scale_non_uniform(theirs.radii.x, theirs.radii.y))
                .inverse();
                let on_circle = to_circle * ours;
                for (piece, t) in on_circle.segments().flat_map(|s| [(s, 0.21), (s, 1.0)]) {
                    assert!((piece.eval(t).to_vec2().length() - 1.0).abs() < 1e-5, "{arc:?}");
                }
                // The sector's signed area is half its angle.
                assert!((2.0 * on_circle.area() - theirs.sweep_angle).abs() < 1e-3, "{arc:?}");
            }
        }
    }

    #[test]
    fn a_tiny_nearly_full_circle_keeps_its_size() {
        let arc = SvgArc {
            from: Point::ZERO,
            to: Point::new(1e-12, 0.0),
            radii: Vec2::new(1e-6, 1e-6),
            x_rotation: 0.0,
            large_arc: true,
            sweep: true,
        };
        let path = cubics(&arc);
        assert_eq!(path.segments().count(), 8);
        assert!((path.bounding_box().height() - 2e-6).abs() < 1e-11);
    }
}
