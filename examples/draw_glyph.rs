//! Reads one glyph from a `.taut` font, without decoding the rest, and prints it as an SVG.
//!
//! It needs none of the crate's features. After the `encode_font` example, run it with
//! `cargo run --no-default-features --example draw_glyph target/sample.taut é > target/glyph.svg`.

use std::error::Error;
use std::{env, fs};

use tautline::FontReader;
use tautline::kurbo::{Affine, BezPath};

const PIXELS_PER_EM: f64 = 256.0;
/// How far the polylines may stray from the curve, in pixels.
const ACCURACY: f64 = 0.1;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [input, character] = &arguments[..] else {
        return Err("usage: draw_glyph FONT.taut CHARACTER".into());
    };
    let file = fs::read(input)?;
    let mut font = FontReader::new(&file)?;
    let id = font.glyph_id(character.parse()?)?.ok_or("the font has no such character")?;
    let glyph = font.glyph(id)?;

    // A font's y runs upwards from the baseline, and a picture's downwards from the top.
    let scale = PIXELS_PER_EM / f64::from(font.units_per_em());
    let to_pixels = Affine::new([scale, 0.0, 0.0, -scale, 0.0, PIXELS_PER_EM]);

    // Polylines suit a rasteriser. For Béziers, call `glyph.to_path()`.
    let mut path = BezPath::new();
    for (place, outline) in &glyph.parts {
        for contour in outline.to_polylines(ACCURACY / scale) {
            let mut points = contour.points.iter().map(|&point| to_pixels * *place * point);
            points.next().into_iter().for_each(|start| path.move_to(start));
            points.for_each(|point| path.line_to(point));
        }
    }
    let (width, height) = (f64::from(glyph.advance) * scale, 1.25 * PIXELS_PER_EM);
    println!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}">"#);
    println!(r#"<path d="{}"/></svg>"#, path.to_svg());
    Ok(())
}
