use kurbo::{Point, Vec2};

use super::*;
use crate::curve::outline::Outline;
use crate::{Fit, encode};

const FITS: [Fit; 2] = [Fit::Compact, Fit::Junctions];

/// Four cubics within 0.03 of the circle of radius 100 about (150, 150).
const CIRCLE: &str =
    "M250 150C250 205.23 205.23 250 150 250S50 205.23 50 150S94.77 50 150 50S250 94.77 250 150Z";

fn svg(body: &str) -> String {
    format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="300" height="300">{body}</svg>"#)
}

fn document(body: &str, fit: Fit) -> Document {
    let options = EncodeOptions { fit, ..EncodeOptions::default() };
    encode(svg(body).as_bytes(), &options).unwrap().document
}

fn outline(data: &str, fit: Fit) -> Outline {
    document(&format!(r#"<path d="{data}"/>"#), fit).outlines().next().unwrap().clone()
}

fn skeleton(outline: &Outline) -> Skeleton {
    Skeleton::new(&outline.contours[0], outline.grid)
}

/// One stored edge from (0, 0) to (400, 0), with its directions in 4,096ths of a turn.
fn lone_edge(leave: i32, arrive: i32) -> Skeleton {
    use crate::curve::outline::{Contour, Curve, Direction, Edge, Grid, Node};
    let [leave, arrive] = [leave, arrive].map(|index| Some(Direction::new(index)));
    let edge = Edge { to: Node::new(400, 0), curve: Some(Curve { leave, arrive, tension: 0 }) };
    Skeleton::new(&Contour { edges: vec![edge], ..Contour::default() }, Grid::default())
}

fn roles(skeleton: &Skeleton) -> Vec<Role> {
    skeleton.marks().into_iter().map(|(_, role)| role).collect()
}

#[test]
fn a_smooth_contour_is_one_closed_polygon() {
    for fit in FITS {
        let skeleton = skeleton(&outline(CIRCLE, fit));
        assert!(!roles(&skeleton).contains(&Role::Cut));
        let pieces = skeleton.fitted(&Scheme::BSpline).at_level(2).unwrap();
        assert!(pieces.len() == 1 && pieces[0].closed);
    }
}

#[test]
fn tension_gives_exactly_the_points_of_the_stored_curve() {
    for fit in FITS {
        let outline =
            outline("M20 20C90 0 60 200 150 150S280 100 280 280L99 280Q0 280 20 20Z", fit);
        let curve =
            joined(&skeleton(&outline).fitted(&"tension".parse().unwrap()).at_level(3).unwrap());
        let stored = outline.to_polylines(1e-4).remove(0).points;
        assert!(curve.len() > 24 && curve.iter().all(|point| stored.contains(point)));
    }
}

#[test]
fn corners_and_straight_edges_stay_through_every_scheme() {
    // It starts in the middle of its curve.
    let outline = outline(
        "M200 150C200 205 155 250 100 250L50 250L50 50L100 50C155 50 200 95 200 150Z",
        Fit::Junctions,
    );
    let corners = [(100.0, 250.0), (50.0, 250.0), (50.0, 50.0), (100.0, 50.0)].map(Point::from);
    for scheme in Scheme::all() {
        let pieces = skeleton(&outline).fitted(&scheme).at_level(3).unwrap();
        let (straight, curved): (Vec<_>, Vec<_>) =
            pieces.iter().partition(|piece| piece.curved_edges == 0);
        assert_eq!((straight.len(), curved.len(), straight[0].points.len()), (1, 1, 4), "{scheme}");
        assert!(straight[0].points.iter().zip(corners).all(|(a, b)| a.distance(b) < 0.25));
        let ends = [curved[0].points.last(), curved[0].points.first()];
        assert_eq!(ends, [straight[0].points.first(), straight[0].points.last()], "{scheme}");
    }
}

#[test]
fn a_lone_edge_gets_enough_points_for_every_scheme_to_bend() {
    let (arch, wave) = (lone_edge(512, -512), lone_edge(400, 400));
    assert_eq!(roles(&arch), [Role::Cut, Role::Added, Role::Cut]);
    assert_eq!(roles(&wave), [Role::Cut, Role::Added, Role::Added, Role::Added, Role::Cut]);
    for skeleton in [arch, wave] {
        let height = |scheme: &Scheme| {
            let curve = joined(&skeleton.fitted(scheme).at_level(4).unwrap());
            curve.iter().map(|point| point.y).fold(0.0, f64::max)
        };
        let stored = height(&"tension".parse().unwrap());
        for scheme in Scheme::all() {
            assert!((0.3..1.2).contains(&(height(&scheme) / stored)), "{scheme}");
        }
    }
}

#[test]
fn schemes_that_can_follow_the_directions_at_a_cut_do() {
    for name in ["ternary", "incenter", "four-point", "ternary-stationary"] {
        let curve =
            joined(&lone_edge(512, -512).fitted(&name.parse().unwrap()).at_level(7).unwrap());
        let miss = ((curve[1] - curve[0]).normalize() - Vec2::new(1.0, 1.0).normalize()).hypot();
        assert!(miss < 0.03, "{name}: {miss}");
    }
}

#[test]
fn a_sketch_keeps_stored_outlines_wherever_they_are_drawn_and_fits_the_rest() {
    let body = format!(
        r##"<path id="a" d="{CIRCLE}"/><use href="#a" transform="rotate(10) scale(.3)"/>
        <circle cx="40" cy="40" r="30"/><rect width="9" height="9"/>
        <path d="M0 0Q200 0 200 200" fill="none" stroke="red" stroke-dasharray="3"/>"##
    );
    let Content::Picture(picture) = document(&body, Fit::Compact).content else {
        panic!("an SVG is a picture");
    };
    let sketch = Sketch::of_stored(&picture, 0.25, Fit::Junctions, None).unwrap();
    let is_stored: Vec<bool> = sketch.paths.iter().map(|path| path.source.is_none()).collect();
    assert_eq!(is_stored, [true, true, false, false]);
    assert!(sketch.paths[..2].iter().all(|path| path.outline == picture.outlines[0]));
}

/// The area of the picture that is covered, in pixels.
fn ink(body: &str, scheme: &str) -> f64 {
    let options = RenderOptions { scheme: scheme.parse().unwrap(), ..RenderOptions::default() };
    let png = render(&document(body, Fit::Junctions).to_bytes(), &options).unwrap().png;
    let pixmap = Pixmap::decode_png(&png).unwrap();
    pixmap.pixels().iter().map(|pixel| f64::from(pixel.alpha()) / 255.0).sum()
}

#[test]
fn a_circle_shrinks_to_the_area_that_each_spline_encloses() {
    // Its points are a square of area 20,000. Chaikin's parabolas keep 5/6 of that, and the cubic
    // B-spline 61/90.
    let areas = [("incenter", 31_416.0), ("chaikin", 16_667.0), ("bspline", 13_556.0)];
    for body in [&format!(r#"<path d="{CIRCLE}"/>"#), r#"<circle cx="150" cy="150" r="100"/>"#] {
        for (scheme, area) in areas {
            let drawn = ink(body, scheme);
            assert!((drawn / area - 1.0).abs() < 0.005, "{scheme} covers {drawn} of {body}");
        }
    }
}
