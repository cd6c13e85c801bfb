//! Stored outlines to polylines, against `kurbo` and `lyon_geom` on the source Béziers.
//!
//! The three read their accuracy parameters differently. So each parameter is first searched for
//! the loosest value at which the measured worst distance from the method's own curve is within a
//! quarter of a pixel. All three build the same thing: a vector of points for each contour.

use std::fmt;
use std::sync::{LazyLock, Mutex};

use divan::{Bencher, black_box, counter::ItemsCount};
use kurbo::{BezPath, Line, ParamCurve, ParamCurveNearest, PathEl, PathSeg, Point};
use lyon_geom::{CubicBezierSegment, LineSegment, QuadraticBezierSegment};
use tautline::{FontReader, Outline};

use crate::{FONT, Sample};

/// In pixels.
const ERROR: f64 = 0.25;
/// About this many glyphs are taken, evenly spaced.
const GLYPHS: usize = 200;
const SEARCH_STEPS: usize = 9;

static MAIN: LazyLock<Glyphs> = LazyLock::new(|| Glyphs::of(&FONT));
/// The default font has cubics, and the rivals are quicker on quadratics.
static NOTO: LazyLock<Glyphs> = LazyLock::new(|| Glyphs::of(&Sample::new(notosans::REGULAR_TTF)));
static CALIBRATIONS: Mutex<Vec<String>> = Mutex::new(Vec::new());

type Contours = Vec<Vec<Point>>;

#[derive(Clone, Copy)]
struct Case {
    name: &'static str,
    glyphs: &'static LazyLock<Glyphs>,
    pixels_per_em: u32,
}

impl fmt::Display for Case {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} at {} px", self.name, self.pixels_per_em)
    }
}

fn cases() -> impl Iterator<Item = Case> {
    [("font", &MAIN), ("Noto Sans", &NOTO)].into_iter().flat_map(|(name, glyphs)| {
        [16, 128, 1024].map(|pixels_per_em| Case { name, glyphs, pixels_per_em })
    })
}

#[divan::bench(args = cases())]
fn tautline(bencher: Bencher, case: Case) {
    let flatten = |outline: &Outline, accuracy| -> Contours {
        outline.to_polylines(accuracy).into_iter().map(|polyline| polyline.points).collect()
    };
    time(bencher, "tautline", case, &case.glyphs.outlines, flatten, flatten);
}

#[divan::bench(args = cases())]
fn kurbo(bencher: Bencher, case: Case) {
    time(bencher, "kurbo", case, &case.glyphs.paths, by_kurbo, by_sampling);
}

#[divan::bench(args = cases())]
fn lyon_geom(bencher: Bencher, case: Case) {
    time(bencher, "lyon_geom", case, &case.glyphs.paths, by_lyon, by_sampling);
}

/// `reference` gives points that lie on the true curve, closer together for a smaller accuracy.
fn time<Shape>(
    bencher: Bencher,
    method: &str,
    case: Case,
    shapes: &[Shape],
    flatten: impl Fn(&Shape, f64) -> Contours,
    reference: impl Fn(&Shape, f64) -> Contours,
) {
    let pixel = case.glyphs.units_per_em / f64::from(case.pixels_per_em);
    let truth: Contours =
        shapes.iter().flat_map(|shape| reference(shape, ERROR * pixel / 64.0)).collect();
    let at = |accuracy| shapes.iter().flat_map(|shape| flatten(shape, accuracy)).collect();
    let error_at = |accuracy| worst_distance(&truth, at(accuracy)) / pixel;

    let (mut good, mut bad) = (ERROR * pixel / 4.0, ERROR * pixel * 4.0);
    for _ in 0..SEARCH_STEPS {
        let middle = (good * bad).sqrt();
        *(if error_at(middle) <= ERROR { &mut good } else { &mut bad }) = middle;
    }
    let (error, points) = (error_at(good), at(good).iter().map(Vec::len).sum::<usize>());
    let row = format!("| {case} | {method} | {:.3} | {error:.3} | {points} |", good / pixel);
    CALIBRATIONS.lock().unwrap().push(row);

    bencher.counter(ItemsCount::new(shapes.len())).bench_local(|| {
        shapes.iter().for_each(|shape| drop(black_box(flatten(black_box(shape), good))));
    });
}

/// Shows what was timed, if anything was.
pub fn print_calibrations() {
    let mut rows = CALIBRATIONS.lock().unwrap();
    if !rows.is_empty() {
        rows.sort();
        println!("| Case | Method | Accuracy asked, px | Worst error, px | Points |");
        println!("|---|---|--:|--:|--:|\n{}", rows.join("\n"));
    }
}

fn worst_distance(truth: &Contours, polylines: Contours) -> f64 {
    assert_eq!(truth.len(), polylines.len());
    let mut worst: f64 = 0.0;
    for (curve, polyline) in truth.iter().zip(&polylines).filter(|pair| pair.1.len() > 1) {
        let mut near = 0;
        for &point in curve {
            let to = |i: usize| Line::new(polyline[i], polyline[i + 1]).nearest(point, 0.0);
            // The segment that was nearest to the last point mostly settles it.
            if to(near).distance_sq > worst {
                let all = (0..polyline.len() - 1).map(|i| (to(i).distance_sq, i));
                let (squared, index) = all.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
                (worst, near) = (worst.max(squared), index);
            }
        }
    }
    worst.sqrt()
}

fn by_kurbo(path: &BezPath, accuracy: f64) -> Contours {
    let mut contours = Contours::new();
    kurbo::flatten(path, accuracy, |element| match element {
        PathEl::MoveTo(start) => contours.push(starting_at(start)),
        PathEl::LineTo(point) => contours.last_mut().unwrap().push(point),
        _ => {}
    });
    contours
}

fn by_lyon(path: &BezPath, accuracy: f64) -> Contours {
    let lyon = |point: Point| lyon_geom::point(point.x, point.y);
    by_segment(path, |segment, points| {
        let mut push = |line: &LineSegment<f64>| points.push(Point::new(line.to.x, line.to.y));
        match segment {
            PathSeg::Line(line) => push(&LineSegment { from: lyon(line.p0), to: lyon(line.p1) }),
            PathSeg::Quad(quad) => {
                let [from, ctrl, to] = [quad.p0, quad.p1, quad.p2].map(lyon);
                QuadraticBezierSegment { from, ctrl, to }.for_each_flattened(accuracy, &mut push);
            }
            PathSeg::Cubic(cubic) => {
                let [from, ctrl1, ctrl2, to] = [cubic.p0, cubic.p1, cubic.p2, cubic.p3].map(lyon);
                let cubic = CubicBezierSegment { from, ctrl1, ctrl2, to };
                cubic.for_each_flattened(accuracy, &mut push);
            }
        }
    })
}

/// Even steps in the parameter, as many as Wang's formula asks for.
fn by_sampling(path: &BezPath, accuracy: f64) -> Contours {
    by_segment(path, |segment, points| {
        let cubic = segment.to_cubic();
        let [a, b, c] = [cubic.p1 - cubic.p0, cubic.p2 - cubic.p1, cubic.p3 - cubic.p2];
        let count = (0.75 * (b - a).hypot().max((c - b).hypot()) / accuracy).sqrt() as u32 + 1;
        points.extend((1..=count).map(|step| segment.eval(f64::from(step) / f64::from(count))));
    })
}

fn by_segment(path: &BezPath, extend: impl Fn(PathSeg, &mut Vec<Point>)) -> Contours {
    let flatten = |elements: &[PathEl]| {
        let mut points = starting_at(elements[0].end_point().unwrap());
        kurbo::segments(elements.iter().copied()).for_each(|segment| extend(segment, &mut points));
        points
    };
    path.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_))).map(flatten).collect()
}

/// With room to grow, so that the rivals are not timed on reallocation.
fn starting_at(start: Point) -> Vec<Point> {
    let mut points = Vec::with_capacity(64);
    points.push(start);
    points
}

/// The same glyphs in both forms.
struct Glyphs {
    units_per_em: f64,
    paths: Vec<BezPath>,
    outlines: Vec<Outline>,
}

impl Glyphs {
    fn of(sample: &Sample) -> Self {
        let face = ttf_parser::Face::parse(&sample.source, 0).unwrap();
        let mut reader = FontReader::new(sample.file(tautline::Model::Fast)).unwrap();
        let count = reader.glyph_count();
        let both = |id| {
            let [(place, outline)] = <[_; 1]>::try_from(reader.glyph(id).unwrap().parts).ok()?;
            let mut pen = Pen::default();
            face.outline_glyph(ttf_parser::GlyphId(id), &mut pen)?;
            (place == kurbo::Affine::IDENTITY).then_some((pen.0, outline))
        };
        let ids = (0..count).step_by(usize::from(count).div_ceil(GLYPHS));
        let (paths, outlines) = ids.filter_map(both).unzip();
        Self { units_per_em: face.units_per_em().into(), paths, outlines }
    }
}

/// Draws the line that closes a contour, which a stored outline's polyline has too.
#[derive(Default)]
struct Pen(BezPath, Point);

fn point(x: f32, y: f32) -> Point {
    Point::new(x.into(), y.into())
}

impl ttf_parser::OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.1 = point(x, y);
        self.0.move_to(self.1);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(point(x, y));
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(point(x1, y1), point(x, y));
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.curve_to(point(x1, y1), point(x2, y2), point(x, y));
    }

    fn close(&mut self) {
        if self.0.current_position() != Some(self.1) {
            self.0.line_to(self.1);
        }
    }
}
