//! Loads the images that a picture embeds or links, within the limits.

use std::collections::BTreeSet;
use std::io::Read;
use std::path::{Component, Path};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use imagesize::ImageType;
use usvg::{ImageHrefResolver, ImageKind, Options, Resolvers};

use crate::convert::svg::markup::source;
use crate::convert::svg::markup::{self, Markup};
use crate::convert::svg::{SvgError, SvgWarning};
use crate::limits;

/// Loads images for one picture, and notes those it could not load.
pub(super) struct Images<'a> {
    folder: Option<&'a Path>,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    warnings: BTreeSet<SvgWarning>,
    /// How many SVG images are being laid out, one inside the other.
    depth: usize,
    /// Totals over all images so far, for one image can be drawn many times.
    bytes: usize,
    elements: usize,
    points: usize,
}

impl<'a> Images<'a> {
    /// Linked files are read only from inside `folder`.
    pub fn new(folder: Option<&'a Path>) -> Self {
        Self { folder, state: Mutex::default() }
    }

    pub fn resolver(&self) -> ImageHrefResolver<'_> {
        ImageHrefResolver {
            resolve_data: Box::new(|_, data, options, resolvers| {
                self.or_warn(self.decode(data, options, resolvers))
            }),
            resolve_string: Box::new(|link, options, resolvers| {
                let data = Arc::new(self.or_warn(self.read(link))?);
                self.or_warn(self.decode(data, options, resolvers))
            }),
        }
    }

    pub fn warnings(&self) -> Vec<SvgWarning> {
        self.state().warnings.iter().cloned().collect()
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn or_warn<T>(&self, result: Result<T, SvgWarning>) -> Option<T> {
        result.map_err(|warning| self.state().warnings.insert(warning)).ok()
    }

    fn read(&self, link: &str) -> Result<Vec<u8>, SvgWarning> {
        let folder = self.folder.ok_or_else(|| SvgWarning::LinkNotFollowed(link.to_owned()))?;
        self.spend_bytes(0).map_err(not_drawn)?;
        let decoded = percent_encoding::percent_decode_str(link).decode_utf8_lossy();
        let data = read_inside(folder, &decoded).or_else(|| read_inside(folder, link));
        data.ok_or_else(|| SvgWarning::LinkNotFound(link.to_owned()))
    }

    /// The format is taken from the bytes, as browsers do, since media types are often wrong.
    fn decode(
        &self,
        data: Arc<Vec<u8>>,
        options: &Options,
        resolvers: &Resolvers,
    ) -> Result<ImageKind, SvgWarning> {
        self.spend_bytes(data.len()).map_err(not_drawn)?;
        if source::is_svg(&data) {
            return self.lay_out(&data, options, resolvers).map(ImageKind::SVG).map_err(not_drawn);
        }
        let kind = match imagesize::image_type(&data) {
            Ok(ImageType::Png) => ImageKind::PNG,
            Ok(ImageType::Jpeg) => ImageKind::JPEG,
            Ok(ImageType::Gif) => ImageKind::GIF,
            Ok(ImageType::Webp) => ImageKind::WEBP,
            _ => return Err(not_drawn("it is not PNG, JPEG, GIF, WebP or SVG")),
        };
        let size = imagesize::blob_size(&data).map_err(not_drawn)?;
        limits::check(size.width.saturating_mul(size.height), limits::PIXELS, "pixels")
            .map_err(not_drawn)?;
        Ok(kind(data))
    }

    fn lay_out(
        &self,
        data: &[u8],
        options: &Options,
        resolvers: &Resolvers,
    ) -> Result<usvg::Tree, SvgError> {
        limits::check(self.state().depth + 1, limits::SVG_IMAGE_DEPTH, "levels of nested images")?;
        let text = source::read(data)?;
        self.spend_bytes(text.len().saturating_sub(data.len()))?;
        let expansion = Markup::with(&text, |markup| Ok(markup.expansion))?;
        {
            let mut state = self.state();
            state.elements = state.elements.saturating_add(expansion.drawn);
            state.points = state.points.saturating_add(expansion.points);
            limits::check(state.elements, limits::SVG_DRAWN_ELEMENTS, "elements in images")?;
            limits::check(state.points, limits::POINTS, "points in images")?;
            state.depth += 1;
        }
        let tree = usvg::Tree::from_data_nested(text.as_bytes(), options, resolvers);
        self.state().depth -= 1;
        tree.map_err(markup::layout_error)
    }

    fn spend_bytes(&self, bytes: usize) -> Result<(), limits::LimitError> {
        let mut state = self.state();
        state.bytes = state.bytes.saturating_add(bytes);
        limits::check(state.bytes, limits::INPUT_BYTES, "bytes of images")
    }
}

fn not_drawn(cause: impl ToString) -> SvgWarning {
    SvgWarning::ImageNotDrawn(cause.to_string())
}

/// Reads a regular file that is inside `folder` once `..` and symbolic links are resolved.
fn read_inside(folder: &Path, link: &str) -> Option<Vec<u8>> {
    // An absolute path is never looked up: on Windows that alone can reach a network share.
    if Path::new(link)
        .components()
        .any(|part| matches!(part, Component::Prefix(_) | Component::RootDir))
    {
        return None;
    }
    let folder = folder.canonicalize().ok()?;
    let path = folder.join(link).canonicalize().ok()?;
    if !path.starts_with(&folder) || !path.is_file() {
        return None;
    }
    let mut data = Vec::new();
    let file = std::fs::File::open(path).ok()?;
    file.take(limits::INPUT_BYTES as u64 + 1).read_to_end(&mut data).ok()?;
    Some(data)
}
