//! Both models hold the same documents, and the fast one can be read alone.

use tautline::{DecodeError, Document, EncodeOptions, FontFormat, FontReader, Model, Place};

use crate::common::*;

fn in_fast_model(source: impl AsRef<[u8]>) -> Vec<u8> {
    document(source).with_model(Model::Fast).to_bytes()
}

#[test]
fn a_file_of_either_model_holds_the_same_document() {
    let samples: [&[u8]; 7] = [
        SAMPLE_FONT,
        SMALL_FONT,
        font_test_data::GLYF_COMPONENTS,
        font_test_data::type1::NOTO_SERIF_REGULAR_SUBSET_PFB,
        SMALL_PICTURE.as_bytes(),
        include_bytes!("../../samples/boat.svg"),
        include_bytes!("../../samples/map.svg"),
    ];
    for (source, fit) in samples.into_iter().flat_map(|source| FITS.map(|fit| (source, fit))) {
        let mut options = EncodeOptions::default();
        (options.fit, options.model) = (fit, Model::Fast);
        let fast = round_trip(source, &options);
        assert_eq!(fast.model(), Model::Fast);
        let dense = Document::from_bytes(&fast.clone().with_model(Model::Dense).to_bytes());
        assert!(dense.unwrap().with_model(Model::Fast) == fast);
    }
}

/// It has kerning by classes, composites, several blocks, and names of every form.
#[test]
fn a_whole_font_is_restored_alike_from_both_models() {
    let document = document(dejavu::serif::regular());
    let fast = document.clone().with_model(Model::Fast).to_bytes();
    let restored = Document::from_fast_bytes(&fast).unwrap().to_font(FontFormat::Ttf).unwrap();
    assert!(restored == document.to_font(FontFormat::Ttf).unwrap());
}

#[test]
fn the_fast_readers_refuse_a_dense_file_and_name_the_cure() {
    let file = taut(SMALL_FONT);
    assert_eq!(Document::from_fast_bytes(&file), Err(DecodeError::NotFast));
    assert_eq!(FontReader::new_fast(&file).unwrap_err(), DecodeError::NotFast);
    assert!(DecodeError::NotFast.to_string().contains("--model fast"));
}

#[test]
fn damage_behind_the_checksum_names_the_glyph_the_map_or_the_table() {
    let file = unsealed(&in_fast_model(SMALL_FONT));
    let glyphs = FontReader::new(&taut(SMALL_FONT)).unwrap().glyph_count();
    let mut places = Vec::new();
    for at in (3..file.len()).step_by(3) {
        let mut altered = file.clone();
        altered[at] ^= 0x55;
        if let Err(error @ DecodeError::DamagedIn { place, .. }) =
            Document::from_bytes(&sealed(altered))
        {
            assert!(!matches!(place, Place::Glyph { id, .. } if id >= glyphs), "{error}");
            places.push(error.to_string());
        }
    }
    for words in ["in glyph ", " of block 1: ", "the character map", "the table `"] {
        assert!(places.iter().any(|message| message.contains(words)), "{words}");
    }
}

#[test]
fn stats_gives_the_size_of_each_models_file() {
    let sizes = [taut(SMALL_PICTURE).len(), in_fast_model(SMALL_PICTURE).len()];
    for (model, own) in [Model::Dense, Model::Fast].into_iter().zip(sizes) {
        let mut options = tautline::StatsOptions::default();
        options.encode.model = model;
        let stats = tautline::stats(SMALL_PICTURE.as_bytes(), &options).unwrap();
        assert_eq!([stats.models.dense, stats.models.fast], sizes);
        assert_eq!(stats.fits.compact.bytes, own);
    }
}
