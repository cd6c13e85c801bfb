//! Files of each released format and model. They must open in every later release, so they are never made anew.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use tautline::{Document, Model};

/// Between them they have both fits, both checksums, options, and each style of statistics.
const NAMES: [&str; 7] =
    ["misread", "quarter", "badge-junctions", "boat", "signature", "sample", "tiny"];

fn read(name: &str, extension: &str) -> Vec<u8> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/golden");
    std::fs::read(folder.join(PathBuf::from(name).with_extension(extension))).unwrap()
}

#[track_caller]
fn assert_holds(name: &str, form: &[u8]) {
    let (file, expected) = (read(name, "taut"), Document::from_json(form).unwrap());
    let expected =
        expected.with_model(if name.ends_with("-fast") { Model::Fast } else { Model::Dense });
    assert!(Document::from_bytes(&file).unwrap() == expected, "{name} decodes to something else");
    assert!(expected.to_bytes() == file, "{name} is written in another way");
}

/// An array's items, that many times over.
fn repeat(array: &mut Value, times: usize) {
    let items = array.as_array().unwrap();
    *array = items.iter().cycle().take(times * items.len()).cloned().collect();
}

#[test]
fn each_file_holds_its_readable_form() {
    for name in NAMES {
        assert_holds(name, &read(name, "json"));
    }
}

#[test]
fn the_readable_form_is_written_as_it_was() {
    for name in NAMES {
        let form = Document::from_bytes(&read(name, "taut")).unwrap().to_json();
        assert!(form.as_bytes() == read(name, "json"), "{name}");
    }
}

/// The first shares glyphs from its start, and the second at a stride.
#[test]
fn the_files_of_several_blocks_hold_the_sample_font_many_times() {
    for (name, times) in [("blocks", 100), ("many-blocks", 400)] {
        let mut form: Value = serde_json::from_slice(&read("sample", "json")).unwrap();
        repeat(&mut form["font"]["glyphs"], times);
        assert_holds(name, form.to_string().as_bytes());
    }
}

#[test]
fn the_fast_files_hold_the_same_forms_in_format_2() {
    for (name, source, times) in [
        ("tiny", "tiny", 1),
        ("boat", "boat", 1),
        ("sample", "sample", 1),
        ("many-blocks", "sample", 400),
    ] {
        let mut form: Value = serde_json::from_slice(&read(source, "json")).unwrap();
        form["format"] = 2.into();
        form.pointer_mut("/font/glyphs").into_iter().for_each(|glyphs| repeat(glyphs, times));
        assert_holds(&format!("{name}-fast"), form.to_string().as_bytes());
    }
    assert_holds("kerned-fast", &read("kerned-fast", "json"));
}

/// The large ones have several lists of names, and many blocks.
#[test]
fn the_packs_hold_their_pictures_in_both_models() {
    let small: Value = serde_json::from_slice(&read("pack", "json")).unwrap();
    let entries = small["pack"].as_array().unwrap().iter().cycle();
    let renamed = |(index, entry): (usize, &Value)| json!({"name": format!("set-{}/{index:04}", index / 300), "picture": entry["picture"]});
    let mut large = small.clone();
    large["pack"] = (0..1003).zip(entries).map(renamed).collect();
    for (name, form) in [("pack", small), ("large-pack", large)] {
        for ending in ["", "-fast"] {
            assert_holds(&format!("{name}{ending}"), form.to_string().as_bytes());
        }
    }
}

/// The file does not say which glyphs it kept, so a later release must find the same ones.
#[test]
fn the_subset_still_verifies_against_its_source() {
    let subset = Document::from_bytes(&read("subset", "taut")).unwrap();
    assert_holds("subset", &read("subset", "json"));
    assert!(tautline::verify(crate::common::SAMPLE_FONT, &subset).unwrap().within_bound);
}

#[test]
fn the_large_picture_holds_the_boat_a_thousand_times() {
    let mut form: Value = serde_json::from_slice(&read("boat", "json")).unwrap();
    let picture = &mut form["picture"];
    let end = picture["markup"].as_array_mut().unwrap().pop().unwrap();
    repeat(&mut picture["outlines"], 1000);
    repeat(&mut picture["markup"], 1000);
    picture["markup"].as_array_mut().unwrap().push(end);
    assert_holds("large", form.to_string().as_bytes());
}

/// The encoder has checked the segments that a plan stands for, so those may never change.
#[test]
fn a_plan_is_restored_to_the_segments_that_were_checked() {
    assert_holds("planned", &read("planned", "json"));
    let document = Document::from_bytes(&read("planned", "taut")).unwrap();
    assert!(document.to_svg().unwrap().as_bytes() == read("planned", "svg"));
    let source = include_bytes!("../../samples/signature.svg");
    assert!(tautline::verify(source, &document).unwrap().within_bound);
}
