use kurbo::{BezPath, Circle, CubicBez, ParamCurveNearest, Point, Shape as _, Vec2};
use proptest::prelude::*;

use super::check::Arc;
use super::locus::Locus;
use super::*;
use crate::curve::outline::{Grid, Node};

/// The fitter drops the noise of arithmetic below this many grid steps.
const SNAPPING: f64 = 1.0 / 4096.0;

fn settings(method: Method) -> Settings {
    let grid = Grid::default();
    Settings {
        method,
        grid,
        tolerance: 1.0,
        halvings: 0,
        stroke: None,
        is_glyph: true,
        is_traced: false,
    }
}

fn fitted(paths: &[BezPath], method: Method) -> Vec<Outline> {
    let jobs = paths.iter().map(|path| Job::new(Shape::new(path), settings(method)));
    let all = fit_all(&jobs.collect::<Vec<_>>(), || ());
    all.into_iter().map(|fitted| fitted.unwrap().outline).collect()
}

/// A smooth chain of cubics that bends one way, through these steps in length and angle.
fn spiral(steps: &[(f64, f64)]) -> BezPath {
    let (mut path, mut pen, mut angle) = (BezPath::new(), Point::ZERO, 0.3);
    path.move_to(pen);
    for &(length, turn) in steps {
        let to = pen + Vec2::from_angle(angle + turn / 2.0) * length;
        let handle = |angle: f64| Vec2::from_angle(angle) * length / 3.0;
        path.curve_to(pen + handle(angle), to - handle(angle + turn), to);
        (pen, angle) = (to, angle + turn);
    }
    path
}

#[test]
fn a_circle_takes_four_points_and_comes_out_exact() {
    let circle = Circle::new((700.0, -300.0), 400.0);
    for method in [Method::Compact, Method::Junctions] {
        let outline = fitted(&[circle.to_path(0.2)], method).remove(0);
        assert_eq!((outline.point_count(), outline.tension_count()), (4, 4));
        for point in &outline.to_polylines(0.01)[0].points {
            assert!((point.distance(circle.center) - circle.radius).abs() < 1e-9);
        }
    }
}

#[test]
fn a_curve_and_its_moved_copy_get_the_same_edges() {
    let path = spiral(&[(300.0, 0.7), (120.0, 0.9), (500.0, 0.4)]);
    let moved = kurbo::Affine::translate((17.0, -4000.0)) * &path;
    let outlines = fitted(&[path, moved], Method::Compact);
    assert_eq!(outlines[0].contours[0].shifted(Node::new(17, -4000)), outlines[1].contours[0]);
}

#[test]
fn a_thin_fill_keeps_its_weight_curved_or_slanted() {
    let settings = Settings { is_glyph: false, ..settings(Method::Compact) };
    for place in (0..10).map(|count| 0.37 * f64::from(count)) {
        let circle = |radius: f64| Circle::new((place, 0.3), radius + place).to_path(1e-3);
        let ring = circle(200.0).into_iter().chain(circle(198.6).reverse_subpaths()).collect();
        let bar = kurbo::Rect::new(0.0, place, 400.0, place + 1.4).to_path(1.0);
        for path in [ring, kurbo::Affine::rotate(0.4) * bar] {
            let jobs = [Job::new(Shape::new(&path), settings)];
            let fitted = fit_all(&jobs, || ()).remove(0).unwrap();
            // The area of a long stroke is its length times its weight.
            let gain = fitted.outline.to_cubics(0.01).area() / path.area() - 1.0;
            assert!(fitted.keeps_weight && gain.abs() < 0.1, "{place}: {gain}");
        }
    }
}

#[test]
fn the_grid_is_the_coarsest_that_keeps_the_corners() {
    let step = |tolerance: f64, round: bool, corner: (f64, f64)| {
        choose_grid(tolerance, round, || [corner.into()].into_iter()).unwrap().step()
    };
    assert_eq!(step(1.0, true, (3.0, 5.0)), 1.0);
    assert_eq!(step(2.048, true, (1.0, 2.0)), 3.0);
    // This corner is in the middle of a cell of 3 units, and so 2.12 units from the grid.
    assert_eq!(step(2.048, true, (1.5, 1.5)), 2.0);
}

proptest! {
    #![proptest_config(crate::testing::seeded(100))]

    #[test]
    fn before_rounding_each_first_level_point_lies_on_the_source(
        steps in prop::collection::vec((200.0..400.0, 0.3..0.8), 3),
    ) {
        let settings = settings(Method::Junctions);
        let (cuts, _) = cut(&Shape::new(&spiral(&steps)).subpaths[0], 0, &settings).unwrap();
        let stretch = cuts.stretch(0..cuts.segments.len()).unwrap();
        let (mut trail, flatness) = (trail::Trail::default(), 1e-5);
        trail.lay(&stretch, flatness / trail::FLATNESS);

        let starts = trail.junctions.iter().zip(stretch.segments);
        let junctions = starts.filter(|(_, segment)| segment.junction).map(|(&vertex, _)| vertex);
        let spots = Vec::from_iter(junctions.chain([trail.last()]).map(|at| trail.at_vertex(at)));
        let locus = Locus::new(std::array::from_fn(|index| spots[index].point));
        let arc = Arc { trail: &trail, from: spots[1], to: spots[2] };
        let weight = junctions::weight_on_source(&locus, &arc).unwrap();

        let middle: CubicBez = spiral(&steps).segments().nth(1).unwrap().to_cubic();
        let nearest = middle.nearest(locus.at(weight), 1e-9);
        prop_assert!(nearest.distance_sq.sqrt() <= flatness + SNAPPING);
    }

    #[test]
    fn algorithm_1_keeps_every_junction(
        steps in prop::collection::vec((100.0..600.0, 0.2..1.2), 1..8),
    ) {
        let path = spiral(&steps);
        let outline = fitted(std::slice::from_ref(&path), Method::Junctions).remove(0);
        let stored = Vec::from_iter(outline.contours[0].edges.iter().map(|edge| edge.to));
        for element in &path.elements()[1..] {
            let miss = |node: &Node| node.point() - element.end_point().unwrap();
            let is_nearest = |miss: Vec2| miss.x.abs().max(miss.y.abs()) <= 0.5 + SNAPPING;
            prop_assert!(stored.iter().map(miss).any(is_nearest));
        }
    }
}
