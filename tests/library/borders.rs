//! A border that two shapes share decodes to one curve.

use proptest::collection::vec;
use proptest::prelude::*;
use tautline::kurbo::{BezPath, Circle, Point, Shape, Vec2};

use crate::common::*;
use crate::distance::{Chain, chains, stored_chains, stray};

/// Two flattenings of one curve are this close; two fits of it are not.
const SAME: f64 = 0.005 * T;

/// The stored and the exported contours of a picture of these paths.
fn decoded(elements: &str) -> Vec<Vec<Chain>> {
    let both = |fit| {
        let document = round_trip(picture(elements), &options(fit, T));
        let exported = paths_in(&document.to_svg().unwrap());
        [
            document.outlines().flat_map(|outline| stored_chains(outline, T)).collect(),
            exported.iter().flat_map(|path| chains(path, T)).collect(),
        ]
    };
    FITS.into_iter().flat_map(both).collect()
}

/// Asserts that the first two contours coincide wherever the first is inside the frame.
#[track_caller]
fn assert_shared(elements: &str) {
    for (form, contours) in decoded(elements).iter().enumerate() {
        let is_inside = |p: &&Point| p.x.min(p.y) > 1.0 && p.x.max(p.y) < 199.0;
        let border: Vec<_> = contours[0].points.iter().filter(is_inside).collect();
        assert!(border.len() > 20);
        for point in border {
            let gap = stray(&[*point], &contours[1].points, SAME);
            assert_eq!(gap, None, "form {form} of {elements}");
        }
    }
}

/// From the top of the picture to its bottom, with corners, lines and smooth joins.
fn border() -> impl Strategy<Value = BezPath> {
    let handle = || (-25.0..25.0, 5.0..20.0).prop_map(|(x, y)| Vec2::new(x, y));
    vec((70.0..130.0, handle(), handle(), 0..4), 3..6).prop_map(|knots| {
        let at = |index: usize| {
            Point::new(knots[index].0, 200.0 * index as f64 / (knots.len() - 1) as f64)
        };
        let mut path = BezPath::new();
        path.move_to(at(0));
        for index in 1..knots.len() {
            let (_, smooth, sharp, kind) = knots[index - 1];
            let leaving = if kind == 0 { sharp } else { smooth };
            if kind == 1 && index > 1 {
                path.line_to(at(index));
            } else {
                path.curve_to(at(index - 1) + leaving, at(index) - knots[index].1, at(index));
            }
        }
        path
    })
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn neighbours_share_a_border_whichever_way_they_run(border in border()) {
        let (down, up) = (border.to_svg(), border.reverse_subpaths().to_svg());
        assert_shared(&format!(r#"<path d="{down}H0V0Z"/><path d="{up}H200V200Z"/>"#));
        assert_shared(&format!(r#"<path d="{down}H0V0Z"/><path d="{down}H200V0Z"/>"#));
    }

    #[test]
    fn stroked_neighbours_share_a_border(border in border()) {
        let (down, up) = (border.to_svg(), border.reverse_subpaths().to_svg());
        assert_shared(&format!(r#"<g stroke="red"><path d="{down}H0V0Z"/><path d="{up}H200V200Z"/></g>"#));
    }

    #[test]
    fn a_stroked_line_stays_on_the_edge_of_its_fill(border in border()) {
        let (down, up) = (border.to_svg(), border.reverse_subpaths().to_svg());
        assert_shared(&format!(r#"<path d="{down}H0V0Z"/><path d="{up}" fill="none" stroke="red"/>"#));
    }
}

#[test]
fn an_island_fills_its_hole() {
    let coast = Circle::new((101.3, 98.7), 61.9).to_path(1e-3);
    let (island, hole) = (coast.to_svg(), coast.reverse_subpaths().to_svg());
    assert_shared(&format!(r#"<path d="{island}"/><path d="{hole}M0 0H200V200H0Z"/>"#));
}

#[test]
fn a_scaled_fill_still_reaches_the_edges_of_the_picture() {
    for (scale, [left, top]) in [(0.961, [67.6, -154.0]), (1.3, [-3.3, 0.9]), (0.55, [-78.0, 32.0])]
    {
        let (side, right, bottom) = (200.0 / scale, -left, -top);
        let svg = picture(&format!(
            r#"<path transform="scale({scale}) translate({right} {bottom})"
                d="M{left} {top}h{side}v{side}h-{side}z"/>"#
        ));
        let document = round_trip(svg, &options(tautline::Fit::Compact, 0.25));
        let kept = document.outlines().next().unwrap().to_path().bounding_box();
        let gaps = [kept.x0 - left, kept.y0 - top, left + side - kept.x1, top + side - kept.y1];
        assert!(gaps.iter().all(|gap| gap * scale < 0.04), "{gaps:?} at {scale}");
    }
}
