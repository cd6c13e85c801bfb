//! Any bytes as a variable font whose axes are kept, whole and with its last axis pinned.

#![no_main]

use tautline::{EncodeOptions, FontReader, Model};

libfuzzer_sys::fuzz_target!(|font: &[u8]| {
    tautline_fuzz::allow_caught_panics();
    let mut options = EncodeOptions::default();
    (options.font.keep_axes, options.model) = (true, Model::Fast);
    let Some(document) = tautline_fuzz::encode(font, &options) else { return };
    let file = document.to_bytes();
    let Ok(mut reader) = FontReader::new(&file) else { return };
    let Some(axis) = reader.axes().unwrap_or_default().pop() else { return };
    let value = axis.min.midpoint(axis.max);
    if let Ok(instance) = reader.instance(&[(&axis.tag, value)]) {
        (0..reader.glyph_count().min(16)).for_each(|id| _ = reader.glyph_at(id, &instance));
    }
    options.font.axes.push((axis.tag, value));
    _ = document.to_instance(&options.font);
    tautline_fuzz::encode(font, &options);
});
