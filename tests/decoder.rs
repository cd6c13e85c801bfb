//! What a program can do with no feature. CI also runs this with `--no-default-features`.

use tautline::{Document, FontFormat, FontReader};

const FONT: &[u8] = include_bytes!("golden/sample.taut");
const QUARTER: &[u8] = include_bytes!("golden/quarter.taut");

#[test]
fn a_font_is_restored_as_a_ttf_that_another_parser_reads() {
    let ttf = Document::from_bytes(FONT).unwrap().to_font(FontFormat::Ttf).unwrap();
    let restored = ttf_parser::Face::parse(&ttf, 0).unwrap();
    let mut reader = FontReader::new(FONT).unwrap();
    assert_eq!(restored.number_of_glyphs(), reader.glyph_count());
    for letter in "Sag&".chars() {
        let id = reader.glyph_id(letter).unwrap().unwrap();
        assert_eq!(restored.glyph_index(letter), Some(ttf_parser::GlyphId(id)));
        let ink = kurbo::Shape::bounding_box(&reader.glyph(id).unwrap().to_path());
        let stated = restored.glyph_bounding_box(ttf_parser::GlyphId(id)).unwrap();
        // The stated box holds the control points too.
        assert!((-2.0..20.0).contains(&(f64::from(stated.y_max) - ink.y1)), "{letter}");
    }
}

#[test]
fn the_fast_entry_points_restore_the_same_font() {
    let file = include_bytes!("golden/sample-fast.taut");
    let expected = Document::from_bytes(FONT).unwrap().to_font(FontFormat::Ttf).unwrap();
    assert!(Document::from_fast_bytes(file).unwrap().to_font(FontFormat::Ttf).unwrap() == expected);
    assert!(tautline::restore_fast_font(file).unwrap() == expected);
    let refusal = |file| tautline::restore_fast_font(file).unwrap_err();
    assert_eq!(refusal(FONT), tautline::DecodeError::NotFast.into());
    let picture = include_bytes!("golden/boat-fast.taut");
    assert_eq!(refusal(picture), tautline::DecodeError::NotAFont.into());
}

#[test]
fn a_picture_is_restored_as_an_svg() {
    let svg = Document::from_bytes(QUARTER).unwrap().to_svg().unwrap();
    let data = svg.split('"').skip_while(|part| !part.ends_with(" d=")).nth(1).unwrap();
    let area = kurbo::Shape::area(&kurbo::BezPath::from_svg(data).unwrap());
    assert!((area - 64.0 * std::f64::consts::PI).abs() < 0.3, "{svg}");
}

#[test]
fn otf_and_woff2_need_the_converter() {
    for format in [FontFormat::Otf, FontFormat::Woff2] {
        match Document::from_bytes(FONT).unwrap().to_font(format) {
            Ok(_) if cfg!(feature = "convert") => {}
            Err(error) if !cfg!(feature = "convert") => {
                assert!(error.to_string().contains("`convert` feature"));
            }
            other => panic!("{format:?} gives {:?}", other.map(drop)),
        }
    }
}
