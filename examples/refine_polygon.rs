//! Refines a regular hexagon by every scheme, and prints how far each curve strays from the
//! circle through its points.
//!
//! Run it with `cargo run --example refine_polygon`.

use std::f64::consts::TAU;

use kurbo::{Point, Vec2};
use tautline::scheme::{Scheme, SchemeError, Tension};

const SIDES: u32 = 6;
const LEVELS: u32 = 5;

fn main() -> Result<(), SchemeError> {
    let step = TAU / f64::from(SIDES);
    let hexagon: Vec<Point> =
        (0..SIDES).map(|i| Vec2::from_angle(step * f64::from(i)).to_point()).collect();

    println!("{:<22}{:>6}  distance from the circle", "scheme", "points");
    for scheme in Scheme::all() {
        report(scheme.name(), &scheme.refine(&hexagon, true, LEVELS)?);
    }

    // The cosine of the angle between neighbours is the tension that gives the exact circle.
    let tuned = Scheme::Tension(Tension::default().with_v(step.cos())?);
    report("tension, v = cos 60°", &tuned.refine(&hexagon, true, LEVELS)?);
    Ok(())
}

fn report(label: &str, curve: &[Point]) {
    let distances = curve.iter().map(|point| (point.distance(Point::ORIGIN) - 1.0).abs());
    let worst = distances.fold(0.0, f64::max);
    println!("{label:<22}{:>6}  {worst:.6}", curve.len());
}
