//! The number of threads changes no byte.

use tautline::{Document, EncodeOptions, FontFormat, Kind};

use crate::common::*;

fn products(source: &[u8], options: &EncodeOptions) -> Vec<Vec<u8>> {
    let file = tautline::encode(source, options).unwrap().document.to_bytes();
    let document = Document::from_bytes(&file).unwrap();
    let mut products = vec![
        tautline::render(&file, &at_width(300, None)).unwrap().png,
        document.to_svg().unwrap().into_bytes(),
        serde_json::to_vec(&tautline::verify(source, &document).unwrap()).unwrap(),
        file,
    ];
    if document.kind() == Kind::Font {
        products.extend([FontFormat::Ttf, FontFormat::Otf].map(|f| document.to_font(f).unwrap()));
    }
    products
}

#[test]
fn every_product_is_the_same_on_one_thread_and_on_several() {
    for source in [typst_assets::pdf::SERIF_ITALIC, SMALL_PICTURE.as_bytes()] {
        for fit in FITS {
            let mut options = EncodeOptions::default();
            options.fit = fit;
            let [one, two, five] = [1, 2, 5].map(|threads| {
                let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
                pool.install(|| products(source, &options))
            });
            assert!(one == two && one == five, "{fit:?} differs");
        }
    }
}

#[test]
fn progress_counts_each_outline_once() {
    let calls = std::sync::Mutex::new(Vec::new());
    let record = |done, total| calls.lock().unwrap().push((done, total));
    tautline::encode_with_progress(SMALL_FONT, &EncodeOptions::default(), record).unwrap();
    let mut calls = calls.into_inner().unwrap();
    calls.sort_unstable();
    let total = usize::from(ttf_parser::Face::parse(SMALL_FONT, 0).unwrap().number_of_glyphs());
    assert_eq!(calls, (1..=total).map(|done| (done, total)).collect::<Vec<_>>());
}
