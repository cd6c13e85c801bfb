//! A pack gives back each picture as it would be alone.

use tautline::{
    DecodeError, Document, EncodeOptions, Error, Kind, Model, PackError, PackReader, RenderOptions,
};

use crate::common::*;

const MODELS: [Model; 2] = [Model::Dense, Model::Fast];

/// So many different icons, in order of name. Each has its name in its markup.
pub fn icons(count: usize) -> Vec<(String, String)> {
    let icon = |index: usize| {
        let (x, y) = (20 + index % 150, 30 + index / 10);
        let path = format!(r#"<path class="i-icon{index:04}" d="M10 10H{x}Q190 {y} 100 190Z"/>"#);
        (format!("sét/icon{index:04}"), picture(&path))
    };
    (0..count).map(icon).collect()
}

pub fn packed(inputs: &[(impl AsRef<str> + Sync, impl AsRef<[u8]> + Sync)]) -> Document {
    tautline::pack(inputs, &EncodeOptions::default()).unwrap().document
}

fn refusal(names: &[&str]) -> Error {
    // An input that is not a picture shows that the names come first.
    let inputs: Vec<_> = names.iter().map(|name| (name, "no picture")).collect();
    tautline::pack(&inputs, &EncodeOptions::default()).unwrap_err()
}

#[test]
fn each_picture_is_as_it_would_be_alone_and_all_take_less_room() {
    let signature = include_bytes!("../../samples/signature.png");
    let mut inputs: Vec<(String, Vec<u8>)> =
        icons(20).into_iter().map(|(name, svg)| (name, svg.into())).collect();
    inputs.push(("pond".to_owned(), SMALL_PICTURE.into()));
    inputs.push(("blank".to_owned(), picture("").into()));
    inputs.extend(cfg!(feature = "trace").then(|| ("signature".to_owned(), signature.into())));
    let whole = packed(&inputs);
    assert!(tautline::verify_pack(&inputs, &whole).unwrap().within_bound);
    assert!(Document::from_json(whole.to_json()).unwrap() == whole);
    inputs.reverse();
    assert!(packed(&inputs) == whole, "the order of the inputs matters");
    for model in MODELS {
        let pack = whole.clone().with_model(model);
        let file = pack.to_bytes();
        assert_eq!(Kind::of(&file), Some(Kind::Pack));
        assert!(Document::from_bytes(&file).unwrap() == pack);
        let (mut reader, mut apart) = (PackReader::new(&file).unwrap(), 0);
        for (name, source) in &inputs {
            let alone = document(source).with_model(model);
            assert!(reader.picture(name).unwrap() == alone, "{name}");
            apart += alone.to_bytes().len();
        }
        assert!(file.len() < apart, "{} bytes, and {apart} apart", file.len());
        assert_eq!(reader.picture("Pond"), Err(DecodeError::NoSuchPicture("Pond".to_owned())));
    }
}

#[test]
fn a_picture_of_a_large_pack_needs_only_its_own_block() {
    let inputs = icons(1003);
    let whole = packed(&inputs);
    for model in MODELS {
        let pack = whole.clone().with_model(model);
        let file = pack.to_bytes();
        assert!(Document::from_bytes(&file).unwrap() == pack);
        let mut reader = PackReader::new(&file).unwrap();
        assert!(reader.names().unwrap().iter().eq(inputs.iter().map(|(name, _)| name)));
        for (name, picture) in pack.pictures().step_by(32).chain(pack.pictures().skip(995)) {
            assert!(reader.picture(name).unwrap() == picture, "{name}");
        }

        let mut damaged = unsealed(&file);
        let end = damaged.len();
        damaged[end - 8..].iter_mut().for_each(|byte| *byte ^= 0x5A);
        let damaged = sealed(damaged);
        assert!(Document::from_bytes(&damaged).as_ref() != Ok(&pack));
        let (name, picture) = pack.pictures().nth(500).unwrap();
        assert!(PackReader::new(&damaged).unwrap().picture(name).unwrap() == picture);
    }
}

#[test]
fn names_that_would_be_one_file_or_leave_the_folder_are_refused() {
    for names in [["a", "a"], ["x/Home", "X/home"], ["é", "e\u{301}"], ["a", "A.svg/b"]] {
        assert!(matches!(refusal(&names), Error::Pack(PackError::Clash(..))), "{names:?}");
    }
    for name in ["", "/a", "../a", "a/../../b", "a/", "a\\b", "C:a", "a\nb", &"a".repeat(1025)] {
        assert!(matches!(refusal(&[name]), Error::Pack(PackError::BadName { .. })), "{name:?}");
    }
    assert_eq!(refusal(&[]), Error::Pack(PackError::Empty));
    let json = packed(&icons(1)).to_json().replace("sét/", "../");
    assert!(matches!(Document::from_json(json), Err(Error::Pack(PackError::BadName { .. }))));
}

#[test]
fn the_first_bad_input_is_named() {
    let inputs = [("c", &b"<svg"[..]), ("a", SMALL_PICTURE.as_bytes()), ("b", SAMPLE_FONT)];
    let error = tautline::pack(&inputs, &EncodeOptions::default()).unwrap_err();
    assert_eq!(error.to_string(), r#"picture "b": a pack holds only SVGs and bitmaps"#);
}

#[test]
fn verifying_notices_a_missing_an_extra_and_a_moved_picture() {
    let mut inputs = icons(4);
    let pack = packed(&inputs[..3]);
    for sources in [&inputs[..2], &inputs[..]] {
        assert!(matches!(tautline::verify_pack(sources, &pack), Err(Error::Mismatch(_))));
    }
    inputs[1].1 = inputs[1].1.replace("M10 10", "M12 10");
    let verification = tautline::verify_pack(&inputs[..3], &pack).unwrap();
    assert!(!verification.within_bound);
    assert_eq!(verification.worst_at.unwrap().picture.unwrap(), inputs[1].0);
}

#[test]
fn no_altered_byte_makes_a_reader_panic() {
    let pack = packed(&icons(3));
    for model in MODELS {
        let file = unsealed(&pack.clone().with_model(model).to_bytes());
        let is_refused = |&at: &usize| {
            let mut altered = file.clone();
            altered[at] ^= 1 << (at % 8);
            let altered = sealed(altered);
            _ = PackReader::new(&altered).and_then(|mut reader| reader.picture("sét/icon0001"));
            Document::from_bytes(&altered).is_err()
        };
        let refused = (3..file.len()).filter(is_refused).count();
        assert!(refused > file.len() / 4, "{refused} of {} are refused", file.len());
        assert!(Document::from_bytes(&sealed(file)).is_ok());
    }
}

#[test]
fn a_name_stays_text_in_a_sprite_sheet() {
    let names = ["\"><script>&amp;", "_0-pond", "pond"];
    let sheet = packed(&names.map(|name| (name, SMALL_PICTURE))).to_svg().unwrap();
    let sheet = usvg::roxmltree::Document::parse(&sheet).unwrap();
    let symbols = sheet.root_element().children().filter(|node| node.is_element());
    assert!(symbols.map(|symbol| symbol.attribute("id").unwrap()).eq(names));
    let ids: Vec<_> = sheet.descendants().filter_map(|node| node.attribute("id")).collect();
    assert_eq!(std::collections::HashSet::<_>::from_iter(&ids).len(), 6, "{ids:?}");
}

#[test]
fn a_contact_sheet_has_a_cell_for_each_picture() {
    let square = |colour| picture(&format!(r#"<path d="M0 0H200V200H0Z" fill="{colour}"/>"#));
    let file =
        packed(&[("a", square("red")), ("b", square("lime")), ("c", square("blue"))]).to_bytes();
    let centres = |options: &RenderOptions| {
        let png = tautline::render(&file, options).unwrap().png;
        let sheet = resvg::tiny_skia::Pixmap::decode_png(&png).unwrap();
        let colours =
            [(25, 25), (75, 25), (25, 75), (75, 75)].map(|(x, y)| sheet.pixel(x, y).unwrap());
        colours.map(|colour| [colour.red(), colour.green(), colour.blue()])
    };
    let mut options = at_width(100, None);
    assert_eq!(centres(&options), [[255, 0, 0], [0, 255, 0], [0, 0, 255], [0; 3]]);
    options.name = Some("b".to_owned());
    assert_eq!(centres(&options), [[0, 255, 0]; 4]);
}
