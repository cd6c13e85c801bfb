//! Moves every outline that may be fitted, and compares the pictures.

use std::fs;
use std::path::Path;

use kurbo::{BezPath, PathEl, Point};
use resvg::tiny_skia::Pixmap;

use crate::convert::svg::markup::xml;
use crate::convert::svg::refill::points_data;
use crate::convert::svg::{Cut, Syntax, Usage, cut, draw, plain_paths};
use crate::restore::svg::path_data;

const WIDTH: u32 = 400;

fn on_grid(path: &BezPath, step: f64) -> BezPath {
    let snap = |point: Point| ((point.to_vec2() / step).round() * step).to_point();
    let snapped = path.iter().map(|element| match element {
        PathEl::MoveTo(a) => PathEl::MoveTo(snap(a)),
        PathEl::LineTo(a) => PathEl::LineTo(snap(a)),
        PathEl::QuadTo(a, b) => PathEl::QuadTo(snap(a), snap(b)),
        PathEl::CurveTo(a, b, c) => PathEl::CurveTo(snap(a), snap(b), snap(c)),
        PathEl::ClosePath => PathEl::ClosePath,
    });
    snapped.collect()
}

/// The document with its outlines rounded to a grid of one default tolerance.
fn perturbed(cut: &Cut) -> String {
    let tolerance = (cut.size.max_side() / 1000.0).min(0.25);
    let edits = cut.slots.iter().filter_map(|slot| {
        let Usage::Drawn(placement) = slot.usage else {
            return None;
        };
        let step = tolerance / placement.scale;
        let write = if slot.syntax == Syntax::PathData { path_data } else { points_data };
        Some((slot.range.clone(), write(&on_grid(&slot.path, step), (2.0 - step.log10()) as u8)))
    });
    xml::edited(&cut.text, edits.collect())
}

/// The number of channel values in `a` that are far from all those within a pixel in `b`.
fn strays(a: &Pixmap, b: &Pixmap) -> usize {
    let row = 4 * a.width() as isize;
    let neighbours = [-row, 0, row].map(|down| [down - 4, down, down + 4]);
    let is_stray = |&(i, &value): &(usize, &u8)| {
        let near = || {
            neighbours
                .iter()
                .flatten()
                .filter_map(|&offset| b.data().get(i.checked_add_signed(offset)?))
        };
        value != b.data()[i]
            && (near().all(|other| other.saturating_sub(value) > 96)
                || near().all(|&other| value.saturating_sub(other) > 96))
    };
    a.data().iter().enumerate().filter(is_stray).count()
}

fn difference(a: &str, b: &str) -> usize {
    let [a, b] = [a, b].map(|text| draw(text, Some(WIDTH), None).unwrap().0);
    assert!(a.pixels().iter().any(|pixel| pixel.alpha() > 0));
    strays(&a, &b) + strays(&b, &a)
}

#[test]
fn the_sample_documents_keep_their_pictures() {
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data");
    let entries =
        ["svg", "encodings"].into_iter().flat_map(|name| fs::read_dir(data.join(name)).unwrap());
    let files = entries
        .map(|entry| entry.unwrap().path())
        .filter(|file| file.extension().is_some_and(|e| e == "svg"));
    let mut changed = 0;
    for file in files {
        let cut = cut(&fs::read(&file).unwrap(), false).unwrap();
        let moved = perturbed(&cut);
        changed += usize::from(moved != cut.text);
        assert_eq!(difference(&cut.text, &moved), 0, "{file:?}");
        assert_eq!(difference(&cut.text, &plain_paths(&cut.text, None).unwrap().0), 0, "{file:?}");
    }
    assert!(changed >= 12);
}

#[test]
fn real_icons_are_fitted_and_keep_their_pictures() {
    use font_awesome_as_a_crate::{Type, svg};
    for name in ["gear", "bicycle", "dragon", "fingerprint", "globe", "snowflake"] {
        let cut = cut(svg(Type::Solid, name).unwrap().as_bytes(), false).unwrap();
        assert!(matches!(cut.slots[0].usage, Usage::Drawn(_)));
        assert_eq!(difference(&cut.text, &perturbed(&cut)), 0, "{name}");
    }
}
