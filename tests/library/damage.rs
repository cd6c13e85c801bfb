//! A file that is cut off, altered, newer or of another kind is refused with the cause.

use tautline::{DecodeError, Document, EncodeOptions, Error, FontReader, Model};

use crate::common::*;

/// A file with each length of checksum, and one of the fast model.
fn files() -> [Vec<u8>; 3] {
    let fast = document(SMALL_PICTURE).with_model(Model::Fast).to_bytes();
    let files = [taut(SMALL_PICTURE), taut(SAMPLE_FONT), fast];
    assert!(files[0].len() <= 1024 && files[1].len() > 1024);
    files
}

#[test]
fn every_cut_is_noticed() {
    for file in files() {
        assert_eq!(Document::from_bytes(&[]), Err(DecodeError::Empty));
        for length in 1..file.len() {
            let result = Document::from_bytes(&file[..length]);
            assert!(matches!(result, Err(DecodeError::Damaged(_))), "{length}: {result:?}");
        }
    }
}

#[test]
fn every_flipped_bit_and_an_added_byte_are_noticed() {
    for file in files() {
        for bit in 0..8 * file.len() {
            let mut altered = file.clone();
            altered[bit / 8] ^= 1 << (bit % 8);
            assert!(Document::from_bytes(&altered).is_err(), "bit {bit}");
        }
        assert!(Document::from_bytes(&[&file[..], b"\n"].concat()).is_err());
    }
}

#[test]
fn a_newer_format_model_or_kind_is_not_called_damaged() {
    for file in files() {
        assert_eq!(sealed(unsealed(&file)), file);
        for (mask, bits, feature) in [
            (0xE0, 3 << 5, "format 3"),
            (0x18, 3 << 3, "model 3"),
            (0x06, 3 << 1, "kind of document 3"),
        ] {
            let mut newer = unsealed(&file);
            newer[2] = newer[2] & !mask | bits;
            let newer = sealed(newer);
            let expected = format!("made by a newer version of Tautline ({feature})");
            assert_eq!(Document::from_bytes(&newer).unwrap_err().to_string(), expected);
            assert_eq!(FontReader::new(&newer).unwrap_err().to_string(), expected);
        }
    }
}

#[test]
fn files_of_the_wrong_kind_are_named_as_such() {
    let encode = |bytes: &[u8]| tautline::encode(bytes, &EncodeOptions::default()).unwrap_err();
    assert!(matches!(encode(b""), Error::Empty));
    assert!(matches!(encode(b"a shopping list"), Error::UnknownKind));
    assert!(matches!(encode(&taut(SMALL_PICTURE)), Error::NotASource));
    assert_eq!(Document::from_bytes(SMALL_FONT), Err(DecodeError::NotTaut));
}
