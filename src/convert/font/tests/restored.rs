//! What a type designer looks for in a restored font, as a second parser draws it.

use kurbo::{Affine, BezPath, ParamCurve, ParamCurveNearest, Point, Rect, Shape};
use ttf_parser::{Face, GlyphId};

use super::support::*;
use crate::file::document::{Body, Component, Typeface};
use crate::restore::font::FontFormat;
use crate::restore::font::fields::words;
use crate::{Document, EncodeOptions, Summary, encode, verify};

fn rectangle(x0: i32, y0: i32, x1: i32, y1: i32) -> BezPath {
    path(&format!("M{x0} {y0} V{y1} H{x1} V{y0} Z"))
}

/// Eight quadratic arcs, clockwise.
fn oval(x0: i32, y0: i32, x1: i32, y1: i32) -> BezPath {
    let frame = Rect::new(x0.into(), y0.into(), x1.into(), y1.into());
    let place = |u: f64, v: f64| {
        (frame.center() + (u * frame.width() / 2.0, v * frame.height() / 2.0)).round()
    };
    let mut path = BezPath::new();
    path.move_to(place(-1.0, 0.0));
    for (u, v) in [(-1.0, 0.0), (0.0, 1.0), (1.0, 0.0), (0.0, -1.0)] {
        let [a, b] = [place(u + 0.414 * v, v - 0.414 * u), place(0.414 * u + v, 0.414 * v - u)];
        path.quad_to(a, a.midpoint(b));
        path.quad_to(b, place(v, -u));
    }
    path.close_path();
    path
}

fn ring(width: i32, height: i32, stroke: i32) -> BezPath {
    let hole = oval(100 + stroke, stroke, 100 + width - stroke, height - stroke);
    oval(100, 0, 100 + width, height).into_iter().chain(hole.reverse_subpaths()).collect()
}

/// A font of these glyphs, and then of so many sturdy ones, which leave it on its coarsest grid.
fn font(em: u16, glyphs: impl IntoIterator<Item = BezPath>, sturdy: usize) -> Typeface<BezPath> {
    let glyphs = glyphs.into_iter().chain(vec![rectangle(200, 0, 400, 1400); sturdy]);
    Typeface { units_per_em: em, ..typeface_of(glyphs.map(Body::Outline)) }
}

/// The restored TTF of a font that was written as `format`. It has passed `verify`.
fn round_trip(font: &Typeface<BezPath>, format: FontFormat) -> (Vec<u8>, Summary) {
    let source = file(font, format);
    let encoded = encode(&source, &EncodeOptions::default()).unwrap();
    let document = Document::from_bytes(&encoded.document.to_bytes()).unwrap();
    assert!(verify(&source, &document).unwrap().within_bound);
    (document.to_font(FontFormat::Ttf).unwrap(), encoded.summary)
}

fn restored(font: &Typeface<BezPath>, format: FontFormat) -> Vec<BezPath> {
    let (bytes, _) = round_trip(font, format);
    let face = Face::parse(&bytes, 0).unwrap();
    Vec::from_iter((0..font.glyphs.len()).map(|glyph| second_opinion(&face, glyph)))
}

/// Each way to a finer fit: for the whole font or for some glyphs, with points to keep or without.
const WAYS: [(usize, FontFormat); 4] =
    [(0, FontFormat::Ttf), (0, FontFormat::Otf), (60, FontFormat::Ttf), (60, FontFormat::Otf)];

#[test]
fn thin_stems_keep_their_width_wherever_they_stand() {
    for (sturdy, format) in WAYS {
        for stem in [20, 41, 46] {
            let stems = (200..206).map(|x| rectangle(x, 0, x + stem, 1401));
            for glyph in &restored(&font(2048, stems, sturdy), format)[..6] {
                assert!((glyph.bounding_box().width() - f64::from(stem)).abs() <= 1.0, "{glyph:?}");
            }
        }
    }
}

/// The least and the greatest distance from a ring's outer contour to its inner one.
fn thickness(ring: &BezPath) -> [f64; 2] {
    let [outer, inner] =
        [0, 1].map(|n| BezPath::from_vec(ring.subpaths().nth(n).unwrap().to_vec()));
    let across = |point: Point| {
        inner
            .segments()
            .map(|own| own.nearest(point, 1e-3).distance_sq.sqrt())
            .fold(f64::MAX, f64::min)
    };
    let places =
        outer.segments().flat_map(|segment| [0.0, 0.25, 0.5, 0.75].map(|t| segment.eval(t)));
    places.map(across).fold([f64::MAX, 0.0], |[least, most], own| [least.min(own), most.max(own)])
}

#[test]
fn hairlines_keep_their_weight() {
    let rings = [900, 1107, 1314].map(|width| ring(width, 1400, 20));
    for (sturdy, format) in WAYS {
        for (source, glyph) in
            rings.iter().zip(restored(&font(2048, rings.clone(), sturdy), format))
        {
            let ([least, most], [new_least, new_most]) = (thickness(source), thickness(&glyph));
            assert!(new_least > least - 1.4 && new_most < most + 1.4, "{sturdy} {format:?}");
            // The area of a ring is its length times its mean thickness.
            assert!((glyph.area().abs() / source.area().abs() - 1.0).abs() < 1.0 / 20.0);
        }
    }
}

#[test]
fn a_glyph_that_leaves_the_grid_keeps_the_common_heights() {
    let trap = path("M200 0 V1400 H900 V100 L400 1020 Q401 1015 401 1010 Q401 1005 401 1000 V0 Z");
    for format in [FontFormat::Ttf, FontFormat::Otf] {
        let glyphs = restored(&font(2048, [trap.clone(), ring(900, 1400, 20)], 60), format);
        let tops = Vec::from_iter(glyphs.iter().map(|glyph| glyph.bounding_box().y1));
        assert!(tops.iter().all(|&top| top == 1401.0), "{format:?}: {tops:?}");
    }
}

#[test]
fn a_joining_edge_stays_on_the_advance() {
    for (sturdy, format) in WAYS {
        for advance in 1230..1233 {
            let mut font = font(2048, [rectangle(0, 0, advance, 100)], sturdy);
            font.glyphs[0].advance = advance as u16;
            let frame = restored(&font, format)[0].bounding_box();
            assert_eq!((frame.x0, frame.x1), (0.0, advance.into()));
        }
    }
}

#[test]
fn so_does_that_of_a_component() {
    let mut font = font(2048, [rectangle(100, 0, 700, 100), BezPath::new()], 60);
    font.glyphs[1].body = Body::Composite(vec![component(0, [-100, 0])]);
    let frame = restored(&font, FontFormat::Ttf)[1].bounding_box();
    assert_eq!((frame.x0, frame.x1), (0.0, 600.0));
}

#[test]
fn the_box_does_not_grow() {
    let arch = path(
        "M300 850 Q340 920 390 975 Q440 1030 520 1065 Q600 1100 680 1100 Q715 1100 747.5 1096 Q780 1092 810 1084 V0 H300 Z",
    );
    let (bytes, _) = round_trip(&font(2048, [arch], 60), FontFormat::Ttf);
    assert_eq!(Face::parse(&bytes, 0).unwrap().glyph_bounding_box(GlyphId(0)).unwrap().y_max, 1101);
}

#[test]
fn the_lowest_coordinate_comes_back() {
    let glyph = &restored(&font(2048, [rectangle(-32768, 0, -30000, 600)], 60), FontFormat::Ttf)[0];
    assert!(glyph.bounding_box().x0 <= -32767.0);
}

#[test]
fn a_small_em_gains_no_kinks() {
    // Slanted bars with round caps, a few units wide.
    let bar = |(x, y, size): (f64, f64, i32)| {
        let far = 20 + size;
        let data = format!(
            "M0 {size} H20 Q{far} {size} {far} 0 T20 -{size} H0 q-{size} 0 -{size} {size} T0 {size} Z"
        );
        Affine::new([x, y, -y, x, 50.0, 50.0]) * path(&data)
    };
    let slopes = [(2.0, 1.0), (3.0, 1.0), (4.0, 3.0)];
    let font = font(300, slopes.into_iter().flat_map(|(x, y)| [(x, y, 1), (x, y, 3)]).map(bar), 0);
    let kept = round_trip(&font, FontFormat::Ttf).1.kept_glyphs;
    assert!((1..font.glyphs.len()).contains(&kept), "{kept}");
    let sharpest = |path: &BezPath| {
        let turns = path.subpaths().flat_map(|contour| {
            let arcs = Vec::from_iter(kurbo::segments(contour.to_vec()).map(|own| own.to_cubic()));
            let pairs = arcs.clone().into_iter().zip(arcs.into_iter().cycle().skip(1));
            let handles = pairs.map(|(a, b)| {
                (a.p3 - a.p1.lerp(a.p2, 0.999_999), b.p2.lerp(b.p1, 0.999_999) - b.p0)
            });
            handles.map(|(a, b)| a.cross(b).atan2(a.dot(b)).abs().to_degrees())
        });
        turns.fold(0.0, f64::max)
    };
    for (id, glyph) in restored(&font, FontFormat::Ttf).iter().enumerate() {
        assert!(sharpest(glyph) <= 4.0, "{id}");
    }
    // Cubics are no points of TrueType's, so they are fitted.
    assert_eq!(round_trip(&font, FontFormat::Otf).1.kept_glyphs, 0);
}

/// Glyph 0 paints glyph 1 enlarged `scale` times, within a clip box.
fn colr(scale: u16, clip: [u16; 4]) -> Vec<u8> {
    [
        words([1, 0, 0, 0, 0, 0, 0, 0, 55, 0, 0, 0, 34, 0, 0, 0, 0]), // offsets to the two lists
        [&[1][..], &words([0, 1, 0, 0]), &[0, 0, 12, 1], &words(clip)].concat(), // one clip box
        words([0, 1, 0, 0, 10]),                                      // one colour glyph
        vec![12, 0, 0, 31, 0, 0, 7],                                  // a transform
        words([scale, 0, 0, 0, 0, 0, scale, 0, 0, 0, 0, 0]),
        vec![10, 0, 0, 6, 0, 1], // through glyph 1
        vec![2, 0, 0, 0x40, 0],  // a solid colour
    ]
    .concat()
}

#[test]
fn an_enlarged_layer_or_component_keeps_the_bound() {
    let dot = oval(1, 1, 101, 101);
    let mut layered = font(2048, [BezPath::new(), dot.clone()], 60);
    let mut composed = layered.clone();
    layered.tables.insert(*b"COLR", colr(10, [0, 0, 2000, 2000]));
    assert_close(&restored(&layered, FontFormat::Ttf)[1], &dot, 2.048 / 10.0, "layer");

    let matrix = [0x7FFF, 0, 0, 0x7FFF];
    composed.glyphs[0].body = Body::Composite(vec![Component { matrix, ..component(1, [0, 0]) }]);
    let glyph = &restored(&composed, FontFormat::Ttf)[0];
    assert_close(glyph, &(Affine::scale(2.0) * dot), 1.25 * 2.048 + 2.0 * 0.75, "component");
}

#[test]
fn a_clip_box_still_holds_the_ink() {
    // The font's grid would put each side one unit further out.
    let mut font = font(2048, [BezPath::new(), rectangle(100, 100, 500, 500)], 60);
    font.tables.insert(*b"COLR", colr(1, [100, 100, 500, 500]));
    let ink = restored(&font, FontFormat::Ttf)[1].bounding_box();
    assert!(Rect::new(100.0, 100.0, 500.0, 500.0).contains_rect(ink), "{ink:?}");
}

#[test]
fn contours_turn_as_each_format_expects() {
    for glyph in [ring(900, 1400, 200), ring(900, 1400, 20)] {
        for glyph in [glyph.reverse_subpaths(), glyph] {
            let source = file(&font(2048, [glyph], 20), FontFormat::Ttf);
            let document = encode(&source, &EncodeOptions::default()).unwrap().document;
            let [ttf, otf] = [FontFormat::Ttf, FontFormat::Otf].map(|format| {
                second_opinion(&Face::parse(&document.to_font(format).unwrap(), 0).unwrap(), 0)
            });
            assert!(ttf.area() < 0.0 && otf.area() > 0.0);
        }
    }
}
