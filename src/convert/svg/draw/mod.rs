//! Draws an SVG, or reduces it to plain paths.

mod fonts;
mod images;
mod tiles;

use std::path::Path;

use kurbo::Size;
use resvg::tiny_skia::{Pixmap, Transform};

use super::markup::{self, Markup};
use super::{SvgError, SvgWarning};
use crate::limits;
use fonts::Fonts;
use images::Images;

/// The most decimals that `usvg` writes.
const FULL_PRECISION: u8 = 12;

/// Draws `text` on a transparent ground, `width` pixels wide or else at its own size.
///
/// Linked images are read only from inside `resources`, and never from the network. The system's
/// fonts are loaded only if there is text.
pub(crate) fn draw(
    text: &str,
    width: Option<u32>,
    resources: Option<&Path>,
) -> Result<(Pixmap, Vec<SvgWarning>), SvgError> {
    with_tree(text, resources, |tree| {
        let size = size_of(tree);
        let scale = width.map_or(1.0, |width| f64::from(width) / size.width);
        let [columns, rows] = [size.width, size.height].map(|side| (side * scale).round().max(1.0));
        limits::check((columns * rows) as usize, limits::PIXELS, "pixels")?;
        let transform = Transform::from_scale(scale as f32, scale as f32);
        tiles::check(tree.root(), transform)?;
        let mut pixmap = Pixmap::new(columns as u32, rows as u32)
            .ok_or_else(|| SvgError::Layout("it is too wide for a bitmap".to_owned()))?;
        resvg::render(tree, transform, &mut pixmap.as_mut());
        Ok(pixmap)
    })
}

/// The size of the picture in pixels.
pub(crate) fn displayed_size(text: &str) -> Result<Size, SvgError> {
    Markup::with(text, |markup| {
        markup::guarded(|| Ok(size_of(&lay_out(markup, &markup::no_resources())?)))
    })
}

/// The same picture with every shape, marker, `use` and glyph turned into a `path`.
///
/// Linked images are embedded under the same rules as in [`draw`].
pub(crate) fn plain_paths(
    text: &str,
    resources: Option<&Path>,
) -> Result<(String, Vec<SvgWarning>), SvgError> {
    let options = usvg::WriteOptions {
        coordinates_precision: FULL_PRECISION,
        transforms_precision: FULL_PRECISION,
        indent: usvg::Indent::None,
        ..usvg::WriteOptions::default()
    };
    with_tree(text, resources, |tree| Ok(escape_values(&tree.to_string(&options))))
}

/// `usvg` escapes only the quotes in an id, and writes no text outside attributes.
fn escape_values(written: &str) -> String {
    let mut pieces: Vec<String> = written.split('"').map(str::to_owned).collect();
    for value in pieces.iter_mut().skip(1).step_by(2) {
        *value = value.replace('&', "&amp;").replace('<', "&lt;");
    }
    pieces.join("\"")
}

fn lay_out(markup: &Markup, resolvers: &usvg::Resolvers) -> Result<usvg::Tree, SvgError> {
    usvg::Tree::from_xmltree(markup.document, &markup::options(), resolvers)
        .map_err(markup::layout_error)
}

fn size_of(tree: &usvg::Tree) -> Size {
    Size::new(tree.size().width().into(), tree.size().height().into())
}

/// Lays out `text` with its fonts and images, and passes the tree to `work`.
fn with_tree<T: Send>(
    text: &str,
    resources: Option<&Path>,
    work: impl FnOnce(&usvg::Tree) -> Result<T, SvgError> + Send,
) -> Result<(T, Vec<SvgWarning>), SvgError> {
    let (fonts, images) = (Fonts::system(), Images::new(resources));
    // An SVG image can nest deeply inside a shallow document.
    let result = markup::on_deep_stack(|| {
        Markup::with(text, |markup| {
            let resolvers = usvg::Resolvers { image_href: images.resolver(), font: &fonts };
            markup::guarded(|| work(&lay_out(markup, &resolvers)?))
        })
    })?;
    let mut warnings = images.warnings();
    warnings.extend(fonts.into_warning());
    Ok((result, warnings))
}
