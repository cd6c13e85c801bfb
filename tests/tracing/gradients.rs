//! Shading: as SVG gradients where one fits, and otherwise as bands.

use tautline::kurbo::{Point, Rect, Vec2};
use tautline::{ColourCount, TraceMode, TraceWarning, Warning};

use crate::common::*;

fn in_disc(ground: Paint, share: impl Fn(Point) -> f64) -> impl Fn(Point) -> Paint {
    move |point| disc(28.0, blend(YELLOW, BLUE, share(point)), ground)(point)
}

fn slope(point: Point) -> f64 {
    (0.8 * point.x + 0.2 * point.y) / 64.0
}

/// Every hue around `centre`.
fn wheel(centre: Point, radius: f64) -> impl Fn(Point) -> Paint {
    move |point| {
        let level = |shift: f64| (127.5 + 127.5 * ((point - centre).atan2() + shift).cos()) as u8;
        if point.distance(centre) < radius {
            [level(0.0), level(2.1), level(4.2), 255]
        } else {
            WHITE
        }
    }
}

#[test]
fn a_linear_gradient_is_written_as_one() {
    for ground in [WHITE, CLEAR] {
        let trace = Trace::of(&png(smooth(in_disc(ground, slope))));
        assert_eq!((trace.svg.matches("<linearGradient").count(), trace.report.gradients), (1, 1));
        assert_eq!((trace.svg.matches("<stop").count(), trace.contours().len()), (2, 1));
        trace.assert_shows(in_disc(ground, slope), 0.75, 4);
    }
}

#[test]
fn a_radial_gradient_is_found_off_the_centre_of_its_shape() {
    let glow = in_disc(WHITE, |point| point.distance((22.0, 25.0).into()) / 42.0);
    let trace = Trace::of(&png(smooth(&glow)));
    assert_eq!((trace.svg.matches("<radialGradient").count(), trace.contours().len()), (1, 1));
    trace.assert_shows(glow, 0.75, 6);
}

#[test]
fn the_highlight_of_a_ball_becomes_the_focus_of_its_gradient() {
    // As SVG defines it: the share of the way from the focus to the circle.
    let focus = Point::new(23.0, 24.0);
    let ball = in_disc(WHITE, |point| {
        let (way, inward) = ((point - focus).normalize(), CENTRE - focus);
        let across = way.dot(inward) + (28.0 * 28.0 - way.cross(inward).powi(2)).sqrt();
        point.distance(focus) / across
    });
    let trace = Trace::of(&png(smooth(&ball)));
    assert_eq!((trace.svg.matches(" fx=").count(), trace.colours()), (1, Some(2)));
    trace.assert_shows(ball, 0.75, 8);
}

#[test]
fn a_soft_shadow_leaves_the_ground_flat() {
    let core = Rect::new(25.0, 25.0, 125.0, 125.0);
    let card = |point: Point| {
        let under = core + Vec2::new(3.0, 5.0);
        let inside =
            |at: f64, from: f64, to: f64| 1.0 / (1.0 + ((from - at).max(at - to) / 3.0).exp());
        let shade = inside(point.x, under.x0, under.x1) * inside(point.y, under.y0, under.y1);
        if core.contains(point) { BLUE } else { blend(WHITE, BLACK, 0.45 * shade) }
    };
    let trace = Trace::of(&png(sampled([160; 2], 1, card)));
    assert!(trace.svg.contains(r##"height="100%" fill="#fff""##), "{}", trace.svg);
}

#[test]
fn a_gradient_is_found_through_compression() {
    let trace = Trace::of(&jpeg(smooth(in_disc(WHITE, slope)), 85));
    assert_eq!((trace.report.gradients, &trace.warnings[..]), (1, &[][..]));
    trace.assert_shows(in_disc(WHITE, slope), 1.0, 10);
}

#[test]
fn a_number_of_colours_asks_for_bands() {
    let six = Some(TraceMode::Colour(ColourCount::new(6).unwrap()));
    let trace = Trace::with(&png(smooth(in_disc(WHITE, slope))), |options| options.mode = six);
    assert_eq!((trace.colours(), trace.report.gradients), (Some(6), 0));
    trace.assert_shows(in_disc(WHITE, slope), 1.5, 32);
}

#[test]
fn a_colour_wheel_becomes_bands_even_at_the_size_of_a_favicon() {
    for side in [16, 64] {
        let half = f64::from(side) / 2.0;
        let (centre, radius) = (Point::new(half, half), half - 1.0);
        let trace = Trace::of(&png(sampled([side; 2], 4, wheel(centre, radius))));
        assert!(trace.colours() >= Some(12), "{side}: {:?}", trace.colours());
        for turn in (0..12).map(|hour| f64::from(hour) * std::f64::consts::FRAC_PI_6) {
            let point = centre + (0.7 * radius * turn.cos(), 0.7 * radius * turn.sin());
            let (paint, wanted) = (trace.paint_at(point), wheel(centre, radius)(point));
            assert!(is_near(paint, wanted, 48), "{side}: {paint:?} should be {wanted:?}");
        }
    }
}

#[test]
fn a_photograph_gives_a_warning() {
    let clouds = |Point { x, y }| {
        let level =
            |pitch: f64| (128.0 + 100.0 * (x / pitch).sin() * (y / pitch + 1.0).cos()) as u8;
        [level(5.0), level(7.0), level(11.0), 255]
    };
    let trace = Trace::of(&jpeg(grainy(hard(clouds), 6), 90));
    assert_eq!(trace.warnings, [Warning::Trace(TraceWarning::Photograph)]);
}
