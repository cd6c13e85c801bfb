//! Altered input gives an error or a result, never a panic or a hang.
//!
//! Each test counts the inputs that are accepted, so that it cannot pass by refusing them all.

use std::cell::Cell;
use std::sync::LazyLock;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::TestRunner;
use serde_json::{Value, json};
use tautline::{Damage, DecodeError, Document, EncodeOptions, FontFormat, FontReader, Model};

use crate::common::*;

const FONTS: [&[u8]; 6] = [
    font_test_data::GLYF_COMPONENTS,
    font_test_data::VAZIRMATN_VAR,
    font_test_data::NOTO_SERIF_DISPLAY_TRIMMED,
    font_test_data::CANTARELL_VF_TRIMMED,
    font_test_data::CUBIC_GLYF,
    font_test_data::type1::NOTO_SERIF_REGULAR_SUBSET_PFB,
];

static PICTURE: LazyLock<Document> = LazyLock::new(|| document(SMALL_PICTURE));
static FONT_DOCUMENTS: LazyLock<[Document; 6]> = LazyLock::new(|| FONTS.map(document));
static FORMS: LazyLock<[Value; 3]> = LazyLock::new(|| {
    [SMALL_PICTURE.as_bytes(), FONTS[0], FONTS[2]]
        .map(|source| serde_json::from_str(&document(source).to_json()).unwrap())
});

#[derive(Clone, Debug)]
enum Edit {
    Set(u8),
    Flip(u8),
    Insert(u8),
    Remove,
    Cut,
}

fn edits() -> impl Strategy<Value = Vec<(Index, Edit)>> {
    let byte = || prop_oneof![any::<u8>(), select(&[0, 1, 0x7F, 0x80, 0xFF][..])];
    let edit = prop_oneof![
        6 => byte().prop_map(Edit::Set),
        6 => (0..8u8).prop_map(Edit::Flip),
        1 => byte().prop_map(Edit::Insert),
        1 => Just(Edit::Remove),
        1 => Just(Edit::Cut),
    ];
    vec((any::<Index>(), edit), 1..4)
}

fn edited(mut bytes: Vec<u8>, edits: &[(Index, Edit)]) -> Vec<u8> {
    for (place, edit) in edits {
        let at = place.index(bytes.len());
        match *edit {
            Edit::Set(byte) => bytes[at] = byte,
            Edit::Flip(bit) => bytes[at] ^= 1 << bit,
            Edit::Insert(byte) => bytes.insert(at, byte),
            Edit::Remove if at > 0 => drop(bytes.remove(at)),
            Edit::Remove | Edit::Cut => bytes.truncate(at + 1),
        }
    }
    bytes
}

/// A document's file in a model, without its checksum.
fn unsealed_in(model: Model, document: &Document) -> Vec<u8> {
    unsealed(&document.clone().with_model(model).to_bytes())
}

/// Whatever has been accepted can be stored again in each model, and exported or refused.
fn exercise(document: &Document) {
    let [file, _] = [Model::Fast, Model::Dense].map(|model| {
        let document = document.clone().with_model(model);
        let file = document.to_bytes();
        assert!(Document::from_bytes(&file).unwrap() == document);
        file
    });
    _ = Document::from_json(document.to_json());
    _ = document.to_svg();
    _ = [FontFormat::Ttf, FontFormat::Otf].map(|format| document.to_font(format));
    _ = [None, Some("Ai")].map(|text| tautline::render(&file, &at_width(32, text)));
}

fn decode(file: &[u8]) -> bool {
    if let Ok(mut reader) = FontReader::new(file) {
        _ = reader.glyph_id('A');
        for id in (0..reader.glyph_count().min(20)).rev() {
            _ = reader.glyph(id).map(|glyph| glyph.to_path());
        }
    }
    Document::from_bytes(file).inspect(exercise).is_ok()
}

fn read_form(json: impl AsRef<[u8]>) -> bool {
    Document::from_json(json).inspect(exercise).is_ok()
}

/// Whatever source is accepted is stored within the bound.
fn encode(source: &[u8]) -> bool {
    let Ok(encoded) = tautline::encode(source, &EncodeOptions::default()) else { return false };
    let verification = tautline::verify(source, &encoded.document).unwrap();
    assert!(verification.within_bound, "{verification:?}");
    exercise(&encoded.document);
    true
}

/// The JSON pointer of each value in a form.
fn pointers(value: &Value, own: String) -> Vec<String> {
    let below = |(key, value): (String, &Value)| {
        pointers(value, format!("{own}/{}", key.replace('/', "~1")))
    };
    match value {
        Value::Array(items) => {
            (0..).map(|i: u32| i.to_string()).zip(items).flat_map(below).collect()
        }
        Value::Object(fields) => {
            fields.keys().cloned().zip(fields.values()).flat_map(below).collect()
        }
        _ => vec![own],
    }
}

fn odd_number() -> impl Strategy<Value = Value> {
    let whole = select(&[0, 1, -1, 2, 15, 180, 32_767, -32_768, 65_535, 13_000_000, i64::MAX][..]);
    let real = select(&[-0.999_999, 1e-300, 1e300, -1e300, 0.5, 1e-12, 1e15][..]);
    prop_oneof![whole.prop_map(|n| json!(n)), real.prop_map(|x| json!(x)), Just(Value::Null)]
}

const SVG_SCRAPS: &[&str] = &[
    "",
    "0",
    "-",
    ".",
    "e9",
    "e-9",
    "e38",
    "99999",
    " ",
    "z",
    "M",
    "a1 1 0 1 1 ",
    "t",
    "\"",
    "<g>",
    "&",
    "%",
];

/// Runs 300 cases, of which `is_accepted` must pass `least` and refuse some.
#[track_caller]
fn assert_accepts<S: Strategy>(least: u32, inputs: S, is_accepted: impl Fn(S::Value) -> bool) {
    const CASES: u32 = 300;
    let accepted = Cell::new(0);
    let run = |input| {
        accepted.set(accepted.get() + u32::from(is_accepted(input)));
        Ok(())
    };
    TestRunner::new(seeded(CASES)).run(&inputs, run).unwrap();
    assert!((least..CASES).contains(&accepted.get()), "{} were accepted", accepted.get());
}

#[test]
fn a_picture_file_altered_behind_its_checksum() {
    for model in [Model::Dense, Model::Fast] {
        let file = unsealed_in(model, &PICTURE);
        assert_accepts(10, edits(), |edits| decode(&sealed(edited(file.clone(), &edits))));
    }
}

#[test]
fn a_font_file_altered_behind_its_checksum() {
    for model in [Model::Dense, Model::Fast] {
        let files = FONT_DOCUMENTS.each_ref().map(|font| unsealed_in(model, font));
        assert_accepts(5, (0..FONTS.len(), edits()), |(font, edits)| {
            decode(&sealed(edited(files[font].clone(), &edits)))
        });
    }
}

/// Noise need never be accepted, but it must get past the container to the models.
#[test]
fn noise_behind_a_sound_header() {
    let files = [Model::Dense, Model::Fast]
        .map(|model| [&PICTURE, &FONT_DOCUMENTS[0]].map(|document| unsealed_in(model, document)));
    proptest!(seeded(400), |(sound in select(files.concat()), noise in vec(any::<u8>(), 0..200))| {
        let file = sealed([&sound[..3], &noise].concat());
        if !decode(&file) {
            let error = Document::from_bytes(&file).unwrap_err();
            let at_the_door = [DecodeError::NotTaut, Damage::Checksum.into()];
            prop_assert!(!at_the_door.contains(&error), "{error}");
        }
    });
}

#[test]
fn a_form_with_altered_bytes() {
    assert_accepts(10, (0..FORMS.len(), edits()), |(form, edits)| {
        read_form(edited(FORMS[form].to_string().into_bytes(), &edits))
    });
}

#[test]
fn a_form_with_odd_numbers() {
    let changes = vec((any::<Index>(), odd_number()), 1..3);
    assert_accepts(35, (0..FORMS.len(), changes), |(form, changes)| {
        let mut form = FORMS[form].clone();
        let pointers = pointers(&form, String::new());
        for (place, value) in changes {
            *form.pointer_mut(place.get::<String>(&pointers)).unwrap() = value;
        }
        read_form(form.to_string())
    });
}

#[test]
fn an_svg_with_altered_bytes() {
    assert_accepts(20, edits(), |edits| encode(&edited(SMALL_PICTURE.into(), &edits)));
}

#[test]
fn an_svg_with_odd_numbers() {
    assert_accepts(100, vec((any::<Index>(), select(SVG_SCRAPS)), 1..4), |changes| {
        let mut svg = SMALL_PICTURE.to_owned();
        for (place, scrap) in changes {
            let digits = svg.match_indices(|c: char| c.is_ascii_digit()).map(|(at, _)| at);
            svg.insert_str(place.get(&Vec::from_iter(digits)) + 1, scrap);
        }
        encode(svg.as_bytes())
    });
}

#[test]
fn a_font_with_altered_bytes() {
    assert_accepts(75, (0..FONTS.len(), edits()), |(font, edits)| {
        encode(&edited(FONTS[font].to_vec(), &edits))
    });
}
