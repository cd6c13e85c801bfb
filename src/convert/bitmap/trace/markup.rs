//! Wraps traced outlines in the shortest SVG that shows them.

use kurbo::{Affine, BezPath};

use super::colour::Colour;
use crate::convert::svg::{Cut, Placement, Slot, Syntax, Usage};
use crate::restore::svg::path_data;

/// The text of a trace is written to a hundredth of a pixel.
const DECIMALS: u8 = 2;

/// The outlines of one colour, in pixels, to be filled by the non-zero rule.
pub(super) struct Layer {
    pub colour: Colour,
    pub path: BezPath,
}

pub(super) fn write(
    [width, height]: [usize; 2],
    ground: Option<Colour>,
    layers: Vec<Layer>,
) -> Cut {
    let size = format!(r#"width="{width}" height="{height}""#);
    let mut text = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" {size}>"#
    );
    if let Some(ground) = ground {
        text += &format!(r#"<rect width="100%" height="100%"{}/>"#, fill(ground));
    }
    let usage = Usage::Drawn(Placement { to_display: Affine::IDENTITY, scale: 1.0, stroke: None });
    let mut slots = Vec::new();
    for Layer { colour, path } in layers {
        text += &format!(r#"<path{} d=""#, fill(colour));
        let start = text.len();
        text += &path_data(&path, DECIMALS);
        slots.push(Slot {
            range: start..text.len(),
            syntax: Syntax::PathData,
            id: None,
            path,
            usage,
        });
        text += r#""/>"#;
    }
    text += "</svg>";
    Cut {
        text,
        size: kurbo::Size::new(width as f64, height as f64),
        slots,
        warnings: Vec::new(),
        keeps_whole_units: true,
    }
}

/// The attributes that paint a colour, each after a space. Opaque black needs none.
fn fill(colour: Colour) -> String {
    let [red, green, blue, _] = colour.opaque().0.map(|channel| (channel + 0.5) as u8);
    let mut attributes = match [red, green, blue] {
        [0, 0, 0] => String::new(),
        channels if channels.iter().all(|channel| channel % 17 == 0) => {
            format!(r##" fill="#{:x}{:x}{:x}""##, red / 17, green / 17, blue / 17)
        }
        _ => format!(r##" fill="#{red:02x}{green:02x}{blue:02x}""##),
    };
    let percent = (colour.alpha() / 2.55 + 0.5) as u8;
    if percent < 98 {
        attributes += &format!(r#" fill-opacity=".{percent:02}""#);
    }
    attributes
}
