//! Drawing, and the images that it may load.

use std::fs;
use std::path::Path;

use base64::{Engine, prelude::BASE64_STANDARD};
use resvg::tiny_skia::{Color, Pixmap};

use super::{cut_text, document};
use crate::convert::svg::{SvgWarning, draw, plain_paths};
use crate::limits;

fn red_png() -> Vec<u8> {
    let mut pixmap = Pixmap::new(2, 2).unwrap();
    pixmap.fill(Color::from_rgba8(255, 0, 0, 255));
    pixmap.encode_png().unwrap()
}

fn image(link: &str) -> String {
    document(&format!(r#"<image href="{link}" width="100" height="100"/>"#))
}

fn embedded(bytes: &[u8]) -> String {
    format!("data:;base64,{}", BASE64_STANDARD.encode(bytes))
}

/// Whether the image at `link` paints the middle of the picture red, and the warnings.
fn shows(link: &str, resources: Option<&Path>) -> (bool, Vec<SvgWarning>) {
    let (pixmap, warnings) = draw(&image(link), None, resources).unwrap();
    (pixmap.pixel(50, 50).unwrap().red() == 255, warnings)
}

#[test]
fn the_width_sets_the_scale_and_the_ground_is_clear() {
    let text = r#"<svg width="20" height="10"><path d="M0 0h10v10H0z"/></svg>"#;
    for (width, size) in [(None, (20, 10)), (Some(200), (200, 100))] {
        let (pixmap, _) = draw(text, width, None).unwrap();
        assert_eq!((pixmap.width(), pixmap.height()), size);
        let ink: u32 = pixmap.pixels().iter().map(|pixel| u32::from(pixel.alpha())).sum();
        assert_eq!(ink, 255 * size.1 * size.1);
    }
}

#[test]
fn embedded_images_are_drawn() {
    let inner = image(&embedded(&red_png()));
    for bytes in [red_png(), inner.into_bytes()] {
        assert_eq!(shows(&embedded(&bytes), None), (true, vec![]));
    }
}

#[test]
fn embedded_images_are_held_to_the_limits() {
    let mut huge = red_png();
    huge[16..24].copy_from_slice(&[0, 1, 0, 0, 0, 1, 0, 0]);
    let deep = (0..=limits::SVG_IMAGE_DEPTH)
        .fold(red_png(), |inner, _| image(&embedded(&inner)).into_bytes());
    for (bytes, words) in [(huge, "pixels"), (deep, "nested images"), (b"junk".to_vec(), "not PNG")]
    {
        let (is_drawn, warnings) = shows(&embedded(&bytes), None);
        assert!(!is_drawn && warnings[0].to_string().contains(words), "{warnings:?}");
    }
}

#[test]
fn linked_images_are_read_only_from_the_resource_folder() {
    let outer = tempfile::tempdir().unwrap();
    let (folder, outside) = (outer.path().join("resources"), outer.path().join("outside.png"));
    fs::create_dir(&folder).unwrap();
    fs::write(folder.join("a b.png"), red_png()).unwrap();
    fs::write(&outside, red_png()).unwrap();
    #[cfg(unix)]
    std::os::unix::fs::symlink(&outside, folder.join("link.png")).unwrap();

    assert_eq!(shows("a%20b.png", Some(&folder)), (true, vec![]));
    let absolute = outside.to_str().unwrap();
    assert_eq!(
        shows(absolute, None),
        (false, vec![SvgWarning::LinkNotFollowed(absolute.to_owned())])
    );
    for link in ["../outside.png", "%2E%2E/outside.png", absolute, "link.png", "missing.png", "."] {
        assert_eq!(
            shows(link, Some(&folder)),
            (false, vec![SvgWarning::LinkNotFound(link.to_owned())])
        );
    }
}

#[test]
fn plain_paths_expose_every_shape() {
    let text = document(
        r##"<marker id="m" overflow="visible"><circle r="2"/></marker>
        <rect id="r" width="9" height="9" rx="2"/><use href="#r" x="20"/>
        <line x1="50" y1="50" x2="70" stroke="red" marker-start="url(#m)"/>"##,
    );
    let (plain, _) = plain_paths(&text, None).unwrap();
    assert_eq!(cut_text(&plain).slots.iter().filter_map(|slot| slot.placement()).count(), 4);
}

#[test]
fn plain_paths_keep_a_reference_to_an_id_with_markup_in_it() {
    let text = document(
        r#"<clipPath id="a&lt;&amp;"><rect width="5" height="5"/></clipPath>
        <circle r="9" clip-path="url(#a&lt;&amp;)"/>"#,
    );
    let (plain, _) = plain_paths(&text, None).unwrap();
    assert!(plain.contains("url(#a&lt;&amp;)"), "{plain}");
    assert_eq!(cut_text(&plain).slots.iter().filter_map(|slot| slot.placement()).count(), 2);
}
