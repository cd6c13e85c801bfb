//! Variable fonts fixed at an instance, against readers that vary the source themselves.

use damascene_fonts_inter::{INTER_VARIABLE, INTER_VARIABLE_ITALIC};
use font_test_data as data;
use ttf_parser::colr::{ClipBox, CompositeMode, Paint, Painter};
use ttf_parser::{Face, GlyphId, NormalizedCoordinate, RgbaColor, Tag, Transform, name_id};

use super::shaping::{expected_line, line};
use super::support::*;
use crate::convert::font::{FontSelection, FontWarning, names, read};
use crate::restore::font::FontFormat;
use crate::restore::font::fields::words;

const TEXT: &str = "AVATAR Toffee, To\u{308}we. q\u{323}\u{308} Y\u{30A}x\u{301} (1/7) -> ТАУ";

fn named(name: &str) -> FontSelection {
    FontSelection { instance: Some(name.to_owned()), ..FontSelection::default() }
}

fn varied<'a>(bytes: &'a [u8], axes: &[(&str, f32)]) -> Face<'a> {
    let mut face = Face::parse(bytes, 0).unwrap();
    for (tag, value) in axes {
        face.set_variation(Tag::from_bytes_lossy(tag.as_bytes()), *value).unwrap();
    }
    face
}

#[test]
fn an_instance_has_its_own_advances_kerning_and_marks() {
    let default = line(&typeface(INTER_VARIABLE), TEXT);
    assert_eq!(default, expected_line(INTER_VARIABLE, &[], TEXT));
    for axes in [
        &[("wght", 900.0)][..],
        &[("wght", 700.0), ("opsz", 32.0)],
        &[("wght", 237.0), ("opsz", 19.0)],
    ] {
        let (font, _) = read(INTER_VARIABLE, &at_axes(axes)).unwrap();
        let restored = typeface(&file(&font, FontFormat::Ttf));
        let (found, expected) = (line(&restored, TEXT), expected_line(INTER_VARIABLE, axes, TEXT));
        assert_eq!((found.advance, found.glyphs.len()), (expected.advance, expected.glyphs.len()));
        // Between masters, a shaper rounds the distance of two anchors, and a static font each anchor.
        let rounding = if axes[0].1 == 900.0 { 0.0 } else { 1.0 };
        for (a, b) in found.glyphs.iter().zip(&expected.glyphs) {
            assert!(
                a.glyph == b.glyph && (a.x - b.x).abs().max((a.y - b.y).abs()) <= rounding,
                "{a:?} {b:?}"
            );
        }
        assert_ne!(found, default);
    }
}

#[test]
fn an_instance_has_its_own_outlines_and_metrics() {
    let axes = [("wght", 900.0), ("opsz", 32.0)];
    let (font, _) = read(INTER_VARIABLE, &at_axes(&axes)).unwrap();
    let written = file(&font, FontFormat::Ttf);
    let (source, fixed) = (varied(INTER_VARIABLE, &axes), Face::parse(&written, 0).unwrap());
    for glyph in "Hgé&Å".chars().map(|c| usize::from(source.glyph_index(c).unwrap().0)) {
        assert_close(&second_opinion(&source, glyph), &second_opinion(&fixed, glyph), 0.75, glyph);
    }
    let metrics = |face: &Face| {
        (face.x_height(), face.underline_metrics(), face.strikeout_metrics(), face.ascender())
    };
    assert_eq!(metrics(&fixed), metrics(&source));
    assert_ne!(metrics(&fixed), metrics(&varied(INTER_VARIABLE, &[])));
    assert_eq!(fixed.weight().to_number(), 900);
}

#[test]
fn no_variation_data_is_left() {
    let (font, warnings) = read(INTER_VARIABLE, &FontSelection::default()).unwrap();
    assert_eq!(
        warnings[0].to_string(),
        "the variation axes are not kept; the font is fixed at opsz=14, wght=400 \
         (--keep-axes keeps those that are not pinned)"
    );
    for tag in [b"fvar", b"avar", b"gvar", b"HVAR", b"MVAR", b"STAT"] {
        assert!(!font.tables.contains_key(tag));
    }
    assert_eq!([b"GDEF", b"GSUB", b"GPOS"].map(|tag| font.tables[tag][3]), [2, 0, 0]);
    assert!(font.tables[b"GDEF"].len() * 4 < tables_of(INTER_VARIABLE)[b"GDEF"].len());
    assert_eq!(font.tables[b"name"], tables_of(INTER_VARIABLE)[b"name"]);
}

#[test]
fn an_instance_selects_its_features() {
    let bytes = data::MATERIAL_SYMBOLS_SUBSET;
    let text: String = crate::convert::font::characters(&typeface(bytes).tables)
        .into_iter()
        .map(|(c, _)| c)
        .collect();
    let [open, filled] = [0.0, 1.0].map(|fill| {
        let axes = [("FILL", fill)];
        let (font, _) = read(bytes, &at_axes(&axes)).unwrap();
        assert_eq!(font.tables[b"GSUB"][..4], [0, 1, 0, 0]);
        assert_eq!(line(&font, &text), expected_line(bytes, &axes, &text));
        line(&font, &text)
    });
    assert_ne!(open, filled);
}

#[test]
fn instances_are_named_for_their_style() {
    let describe = |bytes, selection| {
        let (font, _) = read(bytes, &selection).unwrap();
        let written = file(&font, FontFormat::Ttf);
        let face = Face::parse(&written, 0).unwrap();
        let [family, style] = [name_id::FAMILY, name_id::SUBFAMILY]
            .map(|id| names::string(&font.tables, id).unwrap());
        (format!("{family} / {style}"), face.is_bold(), face.is_italic())
    };
    assert_eq!(
        describe(INTER_VARIABLE, named("bold")),
        ("Inter Variable / Bold".into(), true, false)
    );
    assert_eq!(
        describe(INTER_VARIABLE_ITALIC, named("Light Italic")),
        ("Inter Variable Light / Italic".into(), false, true)
    );
    assert_eq!(
        describe(INTER_VARIABLE, at_axes(&[("wght", 450.0)])),
        ("Inter Variable wght450 / Regular".into(), false, false)
    );
    assert!(
        read(INTER_VARIABLE, &named("Bold")) == read(INTER_VARIABLE, &at_axes(&[("wght", 700.0)]))
    );
}

#[test]
fn a_wrong_selection_lists_the_right_ones() {
    let message = |bytes, selection| read(bytes, &selection).map(drop).unwrap_err().to_string();
    assert!(
        message(INTER_VARIABLE, named("Heavy"))
            .starts_with("there is no instance 'Heavy'; the instances are: Thin, ")
    );
    assert_eq!(
        message(INTER_VARIABLE, at_axes(&[("wdth", 80.0)])),
        "there is no axis 'wdth'; the axes are: opsz (14 to 32), wght (100 to 900)"
    );
    assert_eq!(
        message(INTER_VARIABLE, at_axes(&[("wght", f32::NAN)])),
        "axis 'wght' runs from 100 to 900, which excludes NaN"
    );
    assert_eq!(
        message(data::AHEM, named("Bold")),
        "there is no instance 'Bold'; the font has no instances (a .taut file keeps them only with --keep-axes)"
    );
}

/// An item variation store for Inter's two axes. Its one delta is 40 at the heaviest weight.
fn store() -> Vec<u8> {
    words([
        1, 0, 12, 1, 0, 28, // the format, and offsets to the regions and to one set of deltas
        2, 1, 0, 0, 0, 0, 0x4000, 0x4000, // one region
        1, 1, 1, 0, 40, // one row of one wide delta
    ])
}

fn at_heaviest(tables: impl IntoIterator<Item = ([u8; 4], Vec<u8>)>, tag: &[u8; 4]) -> Vec<u8> {
    let bytes = with_tables(INTER_VARIABLE, tables);
    read(&bytes, &at_axes(&[("wght", 900.0)])).unwrap().0.tables.remove(tag).unwrap()
}

#[test]
fn a_delta_without_a_value_field_gets_one() {
    let gdef = [words([1, 3, 0, 0, 0, 0, 0, 0, 18]), store()].concat();
    let lookup = [1, 0, 0, 0, 10, 1, 4, 1, 0, 1, 8];
    // A single adjustment with a y placement of 5 and only a device for the x advance.
    let gpos = words(lookup.into_iter().chain([1, 10, 0x42, 5, 16, 1, 1, 7, 0, 0, 0x8000]));
    let expected = words(lookup.into_iter().chain([1, 10, 0x06, 5, 40, 1, 1, 7]));
    assert_eq!(at_heaviest([(*b"GDEF", gdef), (*b"GPOS", gpos)], b"GPOS"), expected);
}

#[test]
fn baselines_move_with_the_instance() {
    // An axis, its list of one script, the script, and its one baseline.
    let records = [0, 4, 1, 0x6C61, 0x746E, 8, 6, 0, 0, 0, 1, 6];
    let base =
        [words([1, 1, 12, 0, 0, 48]), words(records), words([3, 100, 6, 0, 0, 0x8000]), store()]
            .concat();
    let expected = [words([1, 0, 12, 0, 0, 0]), words(records), words([1, 140])].concat();
    assert_eq!(at_heaviest([(*b"BASE", base)], b"BASE")[..expected.len()], expected);
}

/// The numbers in a colour glyph's paints, each scaled so that its rounding step is about 1.
struct Numbers<'a>(Vec<f32>, &'a [NormalizedCoordinate]);

impl<'a> Painter<'a> for Numbers<'a> {
    fn paint(&mut self, paint: Paint<'a>) {
        let (geometry, stops): (_, Vec<_>) = match paint {
            Paint::Solid(colour) => (vec![colour.alpha.into()], Vec::new()),
            Paint::LinearGradient(g) => {
                (vec![g.x0, g.y0, g.x1, g.y1, g.x2, g.y2], g.stops(0, self.1).collect())
            }
            Paint::RadialGradient(g) => {
                (vec![g.x0, g.y0, g.r0, g.x1, g.y1, g.r1], g.stops(0, self.1).collect())
            }
            Paint::SweepGradient(g) => (
                vec![g.center_x, g.center_y, g.start_angle * 1e3, g.end_angle * 1e3],
                g.stops(0, self.1).collect(),
            ),
        };
        self.0.extend(geometry);
        self.0.extend(
            stops.iter().flat_map(|stop| [stop.stop_offset * 1e3, stop.color.alpha.into()]),
        );
    }
    fn push_transform(&mut self, t: Transform) {
        self.0.extend([t.a * 1e3, t.b * 1e3, t.c * 1e3, t.d * 1e3, t.e, t.f]);
    }
    fn push_clip_box(&mut self, clip: ClipBox) {
        self.0.extend([clip.x_min, clip.y_min, clip.x_max, clip.y_max]);
    }
    fn outline_glyph(&mut self, _: GlyphId) {}
    fn push_clip(&mut self) {}
    fn pop_clip(&mut self) {}
    fn push_layer(&mut self, _: CompositeMode) {}
    fn pop_layer(&mut self) {}
    fn pop_transform(&mut self) {}
}

fn paint_numbers(face: &Face, glyph: u16) -> Vec<f32> {
    let mut numbers = Numbers(Vec::new(), face.variation_coordinates());
    face.paint_color_glyph(GlyphId(glyph), 0, RgbaColor::new(0, 0, 0, 255), &mut numbers);
    numbers.0
}

#[test]
fn colour_paints_move_with_the_instance() {
    let bytes = data::COLRV0V1_VARIABLE;
    let default = varied(bytes, &[]);
    let axes = default.variation_axes().into_iter();
    let axes: Vec<_> = axes
        .map(|axis| {
            (axis.tag.to_string(), axis.def_value + (axis.max_value - axis.def_value) / 8.0)
        })
        .collect();
    let axes: Vec<_> = axes.iter().map(|(tag, value)| (tag.as_str(), *value)).collect();
    let (font, warnings) = read(bytes, &at_axes(&axes)).unwrap();
    assert!(!warnings.contains(&FontWarning::PaintsClamped));
    let written = file(&font, FontFormat::Ttf);
    let (source, fixed) = (varied(bytes, &axes), varied(&written, &[]));
    let mut moved = 0;
    for glyph in 0..source.number_of_glyphs() {
        let (expected, found) = (paint_numbers(&source, glyph), paint_numbers(&fixed, glyph));
        assert_eq!(expected.len(), found.len());
        assert!(
            expected.iter().zip(&found).all(|(a, b)| (a - b).abs() <= 1.0),
            "{glyph}: {expected:?} {found:?}"
        );
        moved += usize::from(expected != paint_numbers(&default, glyph));
    }
    assert!(moved > 50);
}

#[test]
fn a_paint_beyond_the_static_range_is_reported() {
    let (_, warnings) = read(data::COLRV0V1_VARIABLE, &at_axes(&[("SCSX", 1.9)])).unwrap();
    assert!(warnings.contains(&FontWarning::PaintsClamped));
}
