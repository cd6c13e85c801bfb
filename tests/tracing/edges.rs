//! Where the edges of two-tone art land, and what becomes of corners and thin lines.

use std::f64::consts::PI;

use tautline::kurbo::{Affine, Point, Rect};

use crate::common::*;

/// How far the one contour of a trace strays from a circle: at worst, and on average.
fn strays(trace: &Trace, radius: f64) -> [f64; 2] {
    let [contour] = &trace.contours()[..] else {
        panic!("{} contours", trace.contours().len());
    };
    let gaps = contour.iter().map(|point| (point.distance(CENTRE) - radius).abs());
    [gaps.clone().fold(0.0, f64::max), gaps.sum::<f64>() / contour.len() as f64]
}

#[test]
fn grey_levels_place_an_edge_to_a_fraction_of_a_pixel() {
    for radius in [3.4, 9.15, 17.5, 27.8] {
        let [worst, mean] = strays(&Trace::of(&png(smooth(disc(radius, BLACK, WHITE)))), radius);
        assert!(worst < 0.33 && mean < 0.13, "radius {radius}: {worst}, {mean}");
    }
}

#[test]
fn a_staircase_does_not_survive_as_wobble() {
    for radius in [12.3, 20.0, 27.8] {
        let trace = Trace::of(&png(hard(disc(radius, BLACK, WHITE))));
        let [worst, _] = strays(&trace, radius);
        assert!(worst < 0.5, "radius {radius}: {worst}");
        // A curve without wobble turns once around, and never back.
        let points = &trace.contours()[0];
        let turn = |three: &[Point]| {
            let (before, after) = (three[1] - three[0], three[2] - three[1]);
            before.cross(after).atan2(before.dot(after)).abs()
        };
        assert!(points.windows(3).map(turn).sum::<f64>() < 2.02 * PI);
    }
}

#[test]
fn a_tilted_square_has_four_straight_edges_and_four_sharp_corners() {
    let square = Rect::new(-18.0, -18.0, 18.0, 18.0);
    for angle in [0.0, 0.2, 0.5, 0.75] {
        let place = Affine::translate(CENTRE.to_vec2()) * Affine::rotate(angle);
        let paint = |point| if square.contains(place.inverse() * point) { BLACK } else { WHITE };
        for (picture, reach) in [(smooth(paint), 0.3), (hard(paint), 0.75)] {
            let trace = Trace::of(&png(picture));
            let mut points = trace.contours().concat();
            points.dedup();
            points.pop_if(|last| *last == trace.contours()[0][0]);
            assert_eq!(points.len(), 4, "angle {angle}");
            for point in points {
                let Point { x, y } = place.inverse() * point;
                assert!((x.abs() - 18.0).hypot(y.abs() - 18.0) < reach, "angle {angle}: {x}, {y}");
            }
        }
    }
}

fn dot_and_lines(point: Point) -> Paint {
    let is_ink = match [point.x as u32, point.y as u32] {
        [5, 5] | [10..50, 12] => true,
        [x, y] => x == y && (20..60).contains(&x),
    };
    if is_ink { BLACK } else { WHITE }
}

#[test]
fn lines_and_dots_of_one_pixel_are_kept() {
    let trace = Trace::of(&png(hard(dot_and_lines)));
    assert_eq!(trace.contours().len(), 3);
    assert_eq!(trace.paint_at((5.5, 5.5)), BLACK);
    for along in (0..38).map(f64::from) {
        assert_eq!(trace.paint_at((11.0 + along, 12.5)), BLACK);
        assert!(trace.paint_at((21.0 + along, 21.0 + along))[3] > 200);
    }
    assert!((trace.area() / 81.0 - 1.0).abs() < 0.2, "{}", trace.area());
}

#[test]
fn the_speckle_setting_drops_dots_and_no_more() {
    let bitmap = png(hard(dot_and_lines));
    let with = |speckle| Trace::with(&bitmap, |options| options.speckle = Some(speckle));
    assert_eq!([0, 1, 39, 40].map(|speckle| with(speckle).contours().len()), [3, 2, 2, 0]);
    assert_eq!(with(1).paint_at((5.5, 5.5)), CLEAR);
}

#[test]
fn a_ring_thinner_than_a_pixel_stays_whole() {
    let paint = |point: Point| {
        let distance = point.distance(CENTRE);
        if distance < 8.0 || (distance - 24.0).abs() < 0.4 { BLACK } else { WHITE }
    };
    let trace = Trace::of(&png(smooth(paint)));
    assert_eq!(trace.contours().len(), 3);
    let ring = trace.area() - PI * 64.0;
    assert!((ring / (2.0 * PI * 24.0 * 0.8) - 1.0).abs() < 0.25, "{ring}");
}

#[test]
fn a_shape_that_touches_the_border_adds_no_ink_along_it() {
    let quarter =
        |ground| move |point: Point| if point.to_vec2().hypot() < 40.3 { BLACK } else { ground };
    for picture in [smooth(quarter(WHITE)), hard(quarter(WHITE))] {
        let trace = Trace::of(&png(picture));
        assert_eq!(trace.contours().len(), 1);
        trace.assert_shows(quarter(CLEAR), 0.75, 0);
    }
}

#[test]
fn noise_becomes_neither_specks_nor_detail() {
    let picture = || smooth(disc(21.4, [40, 40, 40, 255], [225, 225, 225, 255]));
    for bitmap in [jpeg(picture(), 30), png(grainy(picture(), 20))] {
        let trace = Trace::of(&bitmap);
        assert_eq!(trace.colours(), None);
        let [worst, _] = strays(&trace, 21.4);
        assert!(worst < 0.4, "{worst}");
        assert!(trace.document.outlines().all(|outline| outline.point_count() <= 8));
    }
}

#[test]
fn an_arc_does_not_bulge_between_straight_edges() {
    let core = Rect::new(45.4, 45.6, 150.6, 110.4);
    let gap = |point: Point| {
        point.distance((point.x.clamp(core.x0, core.x1), point.y.clamp(core.y0, core.y1)).into())
            - 39.5
    };
    let picture = sampled([200, 160], 1, |point| if gap(point) < 0.0 { BLACK } else { WHITE });
    let gaps = Trace::of(&png(picture)).contours().concat().into_iter().map(gap);
    let worst = gaps.map(f64::abs).reduce(f64::max).unwrap();
    assert!(worst < 0.6, "{worst}");
}
