//! A refined polygon and its output formats.

use kurbo::Point;

use super::drawing::{DrawOptions, draw};
use crate::convert::svg;
use crate::error::Error;
use crate::study::render::Rendered;

/// The result of refining a [`Polygon`](super::Polygon).
#[derive(Clone, Debug)]
pub struct Curve {
    pub(super) points: Vec<Point>,
    pub(super) polygon: Vec<Point>,
    pub(super) closed: bool,
}

impl Curve {
    /// The refined points, all finite. A closed curve does not repeat the first.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// `{"points": [[x, y], ...]}`, a point to a line, with every number reading back exactly.
    pub fn to_json(&self) -> String {
        let mut json = String::from("{\"points\": [");
        for (i, Point { x, y }) in self.points.iter().enumerate() {
            let separator = if i == 0 { "" } else { "," };
            json += &format!("{separator}\n  [{x:?}, {y:?}]");
        }
        json + "\n]}\n"
    }

    /// An SVG picture of the polygon and the curve, with y upwards. It needs no fonts.
    pub fn to_svg(&self, options: &DrawOptions) -> String {
        draw(&self.polygon, &self.points, self.closed, options)
    }

    /// The picture of [`to_svg`](Self::to_svg) as a PNG file. Fails if it has too many pixels.
    pub fn to_png(&self, options: &DrawOptions) -> Result<Vec<u8>, Error> {
        let (pixmap, _) = svg::draw(&self.to_svg(options), None, None)?;
        Ok(Rendered::new(&pixmap, Vec::new())?.png)
    }
}
