//! What a file holds of a variable font, and what is refused on the way in and out.

use proptest::prelude::*;
use serde_json::{Value, json};

use super::*;

fn form_of(source: &[u8], options: &EncodeOptions) -> Value {
    serde_json::from_str(&round_trip(source, options).to_json()).unwrap()
}

#[test]
fn verify_adds_up_the_errors_of_two_axes() {
    let mut options = keeping(&[]);
    options.tolerance = Some(Tolerance::units(0.01).unwrap());
    let exact = form_of(TRUETYPE, &options);
    // Moves the first point of "l" in the sets that have these peaks.
    let worst = |peaks: &[[f64; 2]]| {
        let mut form = exact.clone();
        for set in form["font"]["glyphs"][3]["variations"].as_array_mut().unwrap() {
            if peaks.contains(&[0, 1].map(|axis| set["region"][axis][1].as_f64().unwrap())) {
                set["deltas"][0][0] = json!(set["deltas"][0][0].as_i64().unwrap() + 1);
            }
        }
        let document = Document::from_json(form.to_string()).unwrap();
        let verification = tautline::verify(TRUETYPE, &document).unwrap();
        assert_eq!(verification.within_bound, peaks.is_empty());
        (verification.worst_error * 0.01).round()
    };
    assert_eq!(worst(&[]), 0.0);
    assert_eq!(worst(&[[1.0, 0.0], [-1.0, 0.0]]), 1.0);
    assert_eq!(worst(&[[1.0, 0.0], [0.0, -1.0]]), 2.0);

    let mut form = exact.clone();
    form["font"]["glyphs"][3]["variations"][0]["phantoms"] = json!([[0, 0], [1, 0]]);
    let document = Document::from_json(form.to_string()).unwrap();
    assert!(matches!(tautline::verify(TRUETYPE, &document), Err(Error::Mismatch(_))));
}

#[test]
fn the_json_form_holds_it_all_and_names_what_is_wrong() {
    let document = round_trip(TRUETYPE, &keeping(&[]));
    assert!(Document::from_json(document.to_json()).unwrap() == document);
    for (field, value, words) in [
        (
            "/font/glyphs/2/variations/0/deltas",
            json!([[1, 1]]),
            "glyph 2: variation 0: it has 1 deltas",
        ),
        ("/font/glyphs/2/variations/0/region", json!([[0, 1, 1]]), "2 axes"),
        ("/font/glyphs/2/variations/0/region/0", json!([-1, 0.5, 1]), "one side of 0"),
        ("/font/glyphs/2/kept/0/points", json!([]), "no points"),
        ("/format", json!(1), "\"format\": 2"),
    ] {
        let mut form = form_of(TRUETYPE, &keeping(&[]));
        *form.pointer_mut(field).unwrap() = value;
        let message = Document::from_json(form.to_string()).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

/// They must open in every later release, so they are never made anew.
#[test]
fn the_golden_files_hold_their_readable_forms() {
    let read = |name: String| {
        std::fs::read(format!("{}/tests/golden/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
    };
    for (name, source) in [("varied", CFF2), ("varied-exact", TRUETYPE)] {
        for (ending, model) in [("", Model::Dense), ("-fast", Model::Fast)] {
            let file = read(format!("{name}{ending}.taut"));
            let expected =
                Document::from_json(read(format!("{name}.json"))).unwrap().with_model(model);
            assert!(Document::from_bytes(&file).unwrap() == expected, "{name}{ending}");
            assert!(
                model == Model::Fast || expected.to_bytes() == file,
                "{name} is written in another way"
            );
            assert!(tautline::verify(source, &expected).unwrap().within_bound);
        }
    }
}

#[test]
fn stats_compare_with_a_woff2_that_varies_too() {
    let woff2 = |encode| {
        let mut options = StatsOptions::default();
        options.encode = encode;
        tautline::stats(data::VAZIRMATN_VAR, &options).unwrap().rivals.woff2.unwrap()
    };
    assert!(woff2(keeping(&[])) > woff2(EncodeOptions::default()) + 100);
}

#[test]
fn what_cannot_be_kept_is_refused_with_the_way_round() {
    let refusal = |font: &[u8]| tautline::encode(font, &keeping(&[])).unwrap_err().to_string();
    let message = refusal(data::varc::CJK_6868);
    assert!(message.contains("VARC") && message.contains("without --keep-axes"), "{message}");

    let mut damaged = TRUETYPE.to_vec();
    let gvar = table(TRUETYPE, b"gvar").unwrap();
    let start = gvar.as_ptr().addr() - TRUETYPE.as_ptr().addr();
    damaged[start + gvar.len() - 12..start + gvar.len()].fill(0x7F);
    assert_eq!(refusal(&damaged), "glyph 9 has damaged variations in the 'gvar' table");
}

/// A glyph of any points, with any deltas in the regions of the sample.
fn any_glyph() -> impl Strategy<Value = Value> {
    let number =
        || prop_oneof![-3..3i16, -400..400i16, any::<i16>(), Just(i16::MIN), Just(i16::MAX)];
    let point = (number(), number(), any::<bool>())
        .prop_map(|(x, y, off_curve)| json!({"x": x, "y": y, "off_curve": off_curve}));
    prop::collection::vec(prop::collection::vec(point, 1..9), 0..3).prop_flat_map(move |contours| {
        let count = contours.iter().map(Vec::len).sum::<usize>();
        let deltas =
            prop::collection::vec(prop::option::weighted(0.95, [number(), number()]), count);
        let set = (1..4, deltas, [number(), number()]).prop_map(|(peak, deltas, end)| {
            let region = json!([[0, f64::from(peak) / 4.0, 1], [0, 0, 0]]);
            json!({"region": region, "deltas": deltas, "phantoms": [[0, 1], end]})
        });
        let kept = Vec::from_iter(contours.into_iter().map(|points| json!({"points": points})));
        let glyph = move |sets| json!({"advance": 500, "kept": kept, "variations": sets});
        prop::collection::vec(set, 0..5).prop_map(glyph)
    })
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn any_points_and_deltas_survive_both_models(glyphs in prop::collection::vec(any_glyph(), 1..4)) {
        let fvar = base64::Engine::encode(&base64::prelude::BASE64_STANDARD, table(TRUETYPE, b"fvar").unwrap());
        let glyphs = [&glyphs[..], &glyphs].concat();
        let font = json!({"units_per_em": 1000, "grid": 1, "glyphs": glyphs, "tables": {"fvar": fvar}});
        let document = Document::from_json(json!({"tautline": 1, "format": 2, "font": font}).to_string()).unwrap();
        for model in [Model::Dense, Model::Fast] {
            let document = document.clone().with_model(model);
            prop_assert!(Document::from_bytes(&document.to_bytes()).unwrap() == document);
        }
    }

    #[test]
    fn a_damaged_source_is_refused_or_kept_within_the_bound(
        source in prop::sample::select(vec![TRUETYPE, CFF2]),
        pins in prop::sample::select(vec![&[][..], &[("wdth", 80.0)]]),
        changes in prop::collection::vec(any::<(prop::sample::Index, u8)>(), 1..4),
    ) {
        let (mut source, mut options) = (source.to_vec(), keeping(pins));
        changes.iter().for_each(|(at, byte)| *at.get_mut(&mut source) = *byte);
        options.model = Model::Fast;
        if tautline::encode(&source, &options).is_ok() {
            _ = round_trip(&source, &options).to_font(FontFormat::Ttf);
        }
    }

    #[test]
    fn a_damaged_file_is_refused_or_read(
        model in prop::sample::select(vec![Model::Dense, Model::Fast]),
        (at, byte) in any::<(prop::sample::Index, u8)>(),
    ) {
        let document = tautline::encode(TRUETYPE, &keeping(&[])).unwrap().document;
        let mut file = unsealed(&document.with_model(model).to_bytes());
        *at.get_mut(&mut file) = byte;
        if let Ok(document) = Document::from_bytes(&sealed(file)) {
            prop_assert!(Document::from_bytes(&document.to_bytes()).unwrap() == document);
            _ = document.to_font(FontFormat::Ttf);
        }
    }
}
