//! What the font tests share.

use kurbo::{BezPath, CubicBez, PathEl, Point};

use crate::document::Typeface;
use crate::font::{Curves, FontFormat, FontSelection, read, write};

/// The default face and instance of a valid font.
pub fn typeface(bytes: &[u8]) -> Typeface<BezPath> {
    read(bytes, &FontSelection::default()).unwrap().0
}

/// A font file with the typeface's own curves, or close quadratic copies of them.
pub fn file(font: &Typeface<BezPath>, format: FontFormat) -> Vec<u8> {
    write(font, format, path_of).unwrap()
}

pub fn path_of(path: &BezPath, curves: Curves) -> BezPath {
    let mut converted = Vec::new();
    let mut current = Point::ZERO;
    for element in path.iter() {
        match (element, curves) {
            (PathEl::CurveTo(a, b, c), Curves::Quadratic) => {
                let cubic = CubicBez::new(current, a, b, c);
                let quads = cubic.to_quads(0.1);
                converted.extend(quads.map(|(_, _, quad)| PathEl::QuadTo(quad.p1, quad.p2)));
            }
            _ => converted.push(element),
        }
        current = element.end_point().unwrap_or(current);
    }
    BezPath::from_vec(converted)
}
