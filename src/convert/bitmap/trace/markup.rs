//! Wraps traced outlines in the shortest SVG that shows them.

use kurbo::{Affine, BezPath};

use super::colour::Colour;
use super::lattice::Lattice;
use super::paint::{Gradient, Paint, Sweep};
use crate::convert::bitmap::TraceMode;
use crate::convert::svg::{Cut, Placement, Slot, Syntax, Usage};
use crate::restore::svg::path_data;

/// The text of a trace is written to a hundredth of a pixel.
const DECIMALS: u8 = 2;

/// Paints from the bottom up.
pub(super) struct Painting {
    /// Fills the whole picture.
    pub ground: Option<Paint>,
    /// The ground that the bitmap has, if the trace is empty there.
    pub left_out: Option<Paint>,
    pub layers: Vec<Layer>,
    pub mode: TraceMode,
}

/// The outlines of one paint, in pixels, to be filled by the non-zero rule.
pub(super) struct Layer {
    pub paint: Paint,
    pub path: BezPath,
}

/// The SVG so far.
struct Writer {
    text: String,
    gradients: usize,
    /// Whether opacity is written to the level, and not to the percent.
    is_exact: bool,
}

pub(super) fn write(Lattice { width, height }: Lattice, painting: Painting) -> Cut {
    let is_exact = painting.mode == TraceMode::Pixels;
    let size = format!(r#"width="{width}" height="{height}""#);
    let edges = if is_exact { r#" shape-rendering="crispEdges""# } else { "" };
    let text = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" {size}{edges}>"#
    );
    let mut writer = Writer { text, gradients: 0, is_exact };
    if let Some(ground) = &painting.ground {
        writer.open(r#"rect width="100%" height="100%""#, ground);
        writer.text += "/>";
    }
    let usage = Usage::Drawn(Placement { to_display: Affine::IDENTITY, scale: 1.0, stroke: None });
    let mut slots = Vec::new();
    for Layer { paint, path } in painting.layers {
        writer.open("path", &paint);
        writer.text += r#" d=""#;
        let start = writer.text.len();
        writer.text += &path_data(&path, DECIMALS);
        let range = start..writer.text.len();
        slots.push(Slot { range, syntax: Syntax::PathData, id: None, path, usage });
        writer.text += r#""/>"#;
    }
    Cut {
        text: writer.text + "</svg>",
        size: kurbo::Size::new(width as f64, height as f64),
        slots,
        warnings: Vec::new(),
        unit: None,
        is_traced: true,
    }
}

impl Writer {
    /// Begins an element with its fill, after its gradient if it has one. Black needs no fill.
    fn open(&mut self, element: &str, paint: &Paint) {
        let fill = match paint {
            Paint::Flat(colour) => match hex(*colour).as_str() {
                "#000" => self.opacity(*colour),
                hex => format!(r#" fill="{hex}"{}"#, self.opacity(*colour)),
            },
            Paint::Gradient(gradient) => {
                self.gradients += 1;
                self.text += &definition(gradient, self.gradients);
                format!(r#" fill="url(#g{})""#, self.gradients)
            }
        };
        self.text += &format!("<{element}{fill}");
    }

    fn opacity(&self, colour: Colour) -> String {
        let [percent, thousandths] = [2.55, 0.255].map(|unit| (colour.alpha() / unit + 0.5) as u16);
        match self.is_exact {
            true if thousandths < 1000 => format!(r#" fill-opacity=".{thousandths:03}""#),
            false if percent < 98 => format!(r#" fill-opacity=".{percent:02}""#),
            _ => String::new(),
        }
    }
}

fn definition(gradient: &Gradient, number: usize) -> String {
    let span @ [_, radius] = gradient.span();
    let (element, geometry) = match gradient.sweep {
        Sweep::Linear { direction } => {
            let [[x1, y1], [x2, y2]] =
                span.map(|at| direction.map(|part| rounded(at * part, 10.0)));
            ("linearGradient", format!(r#"x1="{x1}" y1="{y1}" x2="{x2}" y2="{y2}""#))
        }
        Sweep::Radial { focus: [x, y], aspect, drift: [u, v] } => {
            let aspect = rounded(aspect, 1000.0);
            let [fx, fy, cx, cy, radius] =
                [x, y / aspect, x + u * radius, y / aspect + v * radius, radius]
                    .map(|length| rounded(length, 10.0));
            let mut geometry = format!(r#"cx="{cx}" cy="{cy}" r="{radius}""#);
            if [fx, fy] != [cx, cy] {
                geometry += &format!(r#" fx="{fx}" fy="{fy}""#);
            }
            if aspect != 1.0 {
                geometry += &format!(r#" gradientTransform="scale(1 {aspect})""#);
            }
            ("radialGradient", geometry)
        }
    };
    let stop = |(offset, colour)| {
        format!(r#"<stop offset="{}" stop-color="{}"/>"#, rounded(offset, 1000.0), hex(colour))
    };
    let stops: String = gradient.offsets().map(stop).collect();
    format!(
        r#"<{element} id="g{number}" {geometry} gradientUnits="userSpaceOnUse">{stops}</{element}>"#
    )
}

/// To the nearest of so many `parts` of a unit. Adding zero drops the sign of zero.
fn rounded(value: f32, parts: f32) -> f32 {
    (value * parts).round() / parts + 0.0
}

fn hex(colour: Colour) -> String {
    let [red, green, blue, _] = colour.opaque().rounded();
    if [red, green, blue].iter().all(|channel| channel % 17 == 0) {
        format!("#{:x}{:x}{:x}", red / 17, green / 17, blue / 17)
    } else {
        format!("#{red:02x}{green:02x}{blue:02x}")
    }
}
