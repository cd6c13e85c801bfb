//! Chromium draws a restored SVG as it draws the source. `resvg` cannot show that: it shares the
//! encoder's view of CSS, and adds up coordinates in double precision.

use std::f64::consts::TAU;
use std::fs;

use serde::Deserialize;
use serde_json::json;
use tautline::{Document, EncodeOptions};

use crate::chromium::Chromium;

/// Compares two SVGs, which are drawn on white at their own size and at three times that.
const COMPARE: &str = r#"
const draw = async (svg, zoom) => {
  const image = new Image();
  image.src = "data:image/svg+xml," + encodeURIComponent(svg);
  await image.decode();
  const [width, height] = [image.width * zoom, image.height * zoom];
  const context = new OffscreenCanvas(width, height).getContext("2d");
  context.fillStyle = "white";
  context.fillRect(0, 0, width, height);
  context.drawImage(image, 0, 0, width, height);
  return context.getImageData(0, 0, width, height);
};
const strays = (a, b) => a.data.reduce((count, value, at) => {
  if (Math.abs(value - b.data[at]) <= 48) return count;
  const near = [-2, -1, 0, 1, 2].flatMap(y => [-2, -1, 0, 1, 2].map(x => b.data[at + 4 * (y * b.width + x)] ?? value));
  return count + (value < Math.min(...near) - 48 || value > Math.max(...near) + 48);
}, 0);
const inkByBand = ({ data, width }) => data.reduce((bands, value, at) => {
  const band = Math.floor(at / (4 * width * 24));
  bands[band] = (bands[band] ?? 0) + 255 - value;
  return bands;
}, []);
const [plain, large] = await Promise.all([1, 3].map(zoom => Promise.all(svgs.map(svg => draw(svg, zoom)))));
const [before, after] = large.map(inkByBand);
return {
  ink: before.reduce((sum, ink) => sum + ink),
  strays: strays(large[0], large[1]) + strays(large[1], large[0]),
  changed: plain[0].data.filter((value, at) => Math.abs(value - plain[1].data[at]) > 8).length,
  ink_change: Math.max(...before.map((ink, band) => Math.abs(after[band] - ink) / Math.max(ink, 1e4))),
};
"#;

/// A blob in a box of 10 by 10 units.
const BLOB: &str = r#"d="M1 5C1 2 3.3 .7 5.2 1.1S9.4 3 8.9 5.6 6.4 9.3 4.3 8.8 1 7.4 1 5z""#;

/// How two pictures differ. Counts are of channel values.
#[derive(Debug, Deserialize)]
struct Difference {
    /// Of the source.
    ink: u64,
    /// Those with no like value within two pixels, at three times the size.
    strays: usize,
    /// Those that differ at all at the picture's own size.
    changed: usize,
    /// The largest relative change of the ink in a band of eight pixels.
    ink_change: f64,
}

#[track_caller]
fn assert_drawn_alike(browser: &mut Chromium, source: &str) -> Difference {
    let encoded = tautline::encode(source.as_bytes(), &EncodeOptions::default()).unwrap();
    let restored = Document::from_bytes(&encoded.document.to_bytes()).unwrap().to_svg().unwrap();
    let script = format!("const svgs = {};{COMPARE}", json!([source, restored]));
    let difference: Difference = serde_json::from_value(browser.run(&script)).unwrap();
    assert!(difference.ink > 0 && difference.strays <= 36, "{difference:?}\n{source}\n{restored}");
    difference
}

fn picture(content: &str) -> String {
    let content = content.replace("BLOB", BLOB);
    format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="300" height="300">{content}</svg>"#)
}

#[test]
fn each_sample_is_drawn_alike() {
    let Some(mut browser) = Chromium::start() else { return };
    let mut count = 0;
    for entry in fs::read_dir("tests/data/browser").unwrap() {
        let path = entry.unwrap().path();
        let difference = assert_drawn_alike(&mut browser, &fs::read_to_string(&path).unwrap());
        let name = path.file_name().unwrap().to_string_lossy();
        assert!(!name.starts_with("thin-") || difference.ink_change <= 0.12, "{difference:?}");
        assert!(!name.starts_with("whole-pixel-") || difference.changed == 0, "{difference:?}");
        count += 1;
    }
    assert!(count >= 13);
}

#[test]
fn a_map_in_projected_coordinates_does_not_drift() {
    let Some(mut browser) = Chromium::start() else { return };
    let point = |index: i32| {
        let angle = TAU * f64::from(index) / 500.0;
        let radius = 140.0 + 9.0 * (31.0 * angle).sin();
        format!(
            "{:.1} {:.1} ",
            500_200.0 + radius * angle.cos(),
            5_400_200.0 + radius * angle.sin()
        )
    };
    let data: String = (0..500).map(point).collect();
    let map = format!(r#"<svg viewBox="500000 5400000 400 400"><path d="M{data}z"/></svg>"#);
    assert_drawn_alike(&mut browser, &picture(&map));
}

#[test]
fn a_scale_is_heeded_however_css_spells_it() {
    let Some(mut browser) = Chromium::start() else { return };
    for content in [
        r#"<style>/* } */ p\61th { Transform : SCALE( 30 ) }</style><path BLOB/>"#,
        r#"<style>g{font:9px/1 "};";transform:translate(1px,0) scale(30)}</style><g><path BLOB/></g>"#,
        r#"<style>g { path { scale: 30 } }</style><g><path BLOB/></g>"#,
        r#"<style>@layer a { :is(path) { transform: scale(3000%) } }</style><path BLOB/>"#,
        r#"<style>:root { --k: 30 }</style><path style="transform: scale(var(--k))" BLOB/>"#,
        r#"<style>;g{transform:scale(.03)}</style><g><path transform="scale(30)" BLOB/></g>"#,
        r#"<g style="transform: scale(.03 .03)"><path transform="scale(30)" BLOB/></g>"#,
        r##"<style>defs path{transform:scale(.03)}</style><defs><path id="p" BLOB/></defs>
            <use href="#p" transform="scale(30)"/>"##,
        r#"<svg width="3em" height="3em" viewBox="0 0 10 10" style="font-size: 6rem"><path BLOB/></svg>"#,
    ] {
        assert_drawn_alike(&mut browser, &picture(content));
    }
}

#[test]
fn no_seam_opens_beside_a_neighbour_that_moves_otherwise() {
    let Some(mut browser) = Chromium::start() else { return };
    let left = r#"d="M150.13 20.1C90 100 210 180 150.13 280.1H20V20z""#;
    for content in [
        r##"<path id="h" d="M149.13 40C100 40 60 200 149.13 260z"/>
            <use href="#h" transform="matrix(-1 0 0 1 298.26 0)"/>"##,
        &format!(r#"<path {left}/><path pathLength="1" {}/>"#, left.replace("H20V20", "H280V20")),
    ] {
        let difference = assert_drawn_alike(&mut browser, &picture(content));
        assert!(difference.changed <= 36, "{difference:?} in {content}");
    }
}
