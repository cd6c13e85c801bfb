//! Many SVGs and bitmaps to one pack, and a pack measured against them.

use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use unicode_normalization::UnicodeNormalization;

use super::encode::{Summary, encode};
use super::font::is_font;
use super::json::is_json;
use super::options::EncodeOptions;
use super::warning::Warning;
use crate::error::Error;
use crate::file::document::{Content, Document, Pack, Picture, fault_in_name};
use crate::limits;

/// The result of [`pack`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Packed {
    /// Call [`Document::to_bytes`] for the `.taut` file.
    pub document: Document,
    /// What the fits came to, all together.
    pub summary: Summary,
    /// What was lost or assumed, each with the name of its picture.
    pub warnings: Vec<(String, Warning)>,
}

/// Pictures cannot be stored together.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PackError {
    /// There are no pictures.
    #[error("a pack needs at least one picture")]
    Empty,
    /// A name is not a path that stays inside its folder on every system.
    #[error("{name:?} cannot be a name in a pack: {cause}")]
    #[non_exhaustive]
    BadName {
        /// The name.
        name: String,
        /// What is wrong with it.
        cause: &'static str,
    },
    /// Two names would be one file, where letter case or the spelling of accents does not count.
    #[error("the names {0:?} and {1:?} clash")]
    Clash(String, String),
    /// An input is a font, or the JSON form of a document.
    #[error("a pack holds only SVGs and bitmaps")]
    NotAPicture,
    /// One picture was needed, and the document is a pack.
    #[error("the file holds a pack; take one picture out of it by name first")]
    NotOnePicture,
}

/// Converts SVGs and bitmaps, and stores each under its name: a relative path with `/` between its
/// parts, such as `arrows/left`. Their order does not matter.
///
/// The names are checked before any work. An input that fails gives [`Error::InPicture`].
pub fn pack(
    inputs: &[(impl AsRef<str> + Sync, impl AsRef<[u8]> + Sync)],
    options: &EncodeOptions,
) -> Result<Packed, Error> {
    pack_with_progress(inputs, options, |_, _| ())
}

/// Like [`pack`], calling `progress(done, total)` from its threads as pictures are fitted.
pub fn pack_with_progress(
    inputs: &[(impl AsRef<str> + Sync, impl AsRef<[u8]> + Sync)],
    options: &EncodeOptions,
    progress: impl Fn(usize, usize) + Sync,
) -> Result<Packed, Error> {
    let mut inputs: Vec<(&str, &[u8])> =
        inputs.iter().map(|(name, bytes)| (name.as_ref(), bytes.as_ref())).collect();
    inputs.sort_by_key(|&(name, _)| name);
    check_names(inputs.iter().map(|&(name, _)| name))?;
    let (done, first_failure) = (AtomicUsize::new(0), AtomicUsize::new(usize::MAX));
    let convert = |(index, &(name, bytes)): (usize, &(&str, &[u8]))| {
        // Those before a failure go on, so that the same one is reported on any number of threads.
        (index < first_failure.load(Ordering::Relaxed)).then(|| {
            let encoded = match is_font(bytes) || is_json(bytes) {
                true => Err(PackError::NotAPicture.into()),
                false => encode(bytes, options),
            };
            progress(done.fetch_add(1, Ordering::Relaxed) + 1, inputs.len());
            encoded.map_err(|error| {
                first_failure.fetch_min(index, Ordering::Relaxed);
                error.in_picture(name)
            })
        })
    };
    let outcomes: Vec<_> = inputs.par_iter().enumerate().map(convert).collect();
    let encoded: Vec<_> = outcomes.into_iter().flatten().collect::<Result<_, _>>()?;

    // A bitmap's recipe is an SVG's with the options for tracing added.
    let fullest = encoded.iter().map(|each| &each.document).max_by_key(|own| own.recipe.len());
    let manner =
        fullest.ok_or(PackError::Empty)?.with_content(Content::Picture(Picture::default()));
    let (mut pictures, mut summary, mut warnings) = (Vec::new(), Summary::default(), Vec::new());
    for (&(name, _), each) in inputs.iter().zip(encoded) {
        let Content::Picture(picture) = each.document.content else {
            return Err(Error::from(PackError::NotAPicture).in_picture(name));
        };
        pictures.push((name.to_owned(), picture));
        warnings.extend(each.warnings.into_iter().map(|warning| (name.to_owned(), warning)));
        summary.points += each.summary.points;
        summary.tensions += each.summary.tensions;
        summary.verbatim_paths += each.summary.verbatim_paths;
        summary.error_bound = summary.error_bound.max(each.summary.error_bound);
        summary.tolerance = summary.tolerance.max(each.summary.tolerance);
        summary.worst_error = summary.worst_error.max(each.summary.worst_error);
    }
    Ok(Packed { document: manner.with_content(checked(pictures)?), summary, warnings })
}

/// A pack of pictures whose names have been checked, if together they are within the limits.
pub(crate) fn checked(pictures: Vec<(String, Picture)>) -> Result<Content, Error> {
    let markup = pictures.iter().map(|(_, picture)| picture.markup.len()).sum();
    limits::check(markup, limits::INPUT_BYTES, "bytes of markup")?;
    let content = Content::Pack(Pack { pictures });
    limits::check(content.weight(), limits::POINTS, "points")?;
    Ok(content)
}

/// Fails unless each name can become a file of its own, on any file system.
pub(crate) fn check_names<'a>(names: impl ExactSizeIterator<Item = &'a str>) -> Result<(), Error> {
    limits::check(names.len(), limits::PICTURES, "pictures")?;
    let mut files = HashMap::new();
    let mut folders = HashMap::new();
    for name in names {
        if let Some(cause) = fault_in_name(name) {
            return Err(PackError::BadName { name: name.to_owned(), cause }.into());
        }
        let file = name.to_uppercase().to_lowercase().nfc().collect::<String>() + ".svg";
        let above = || file.match_indices('/').map(|(end, _)| &file[..end]);
        let taken = files.get(&file).or(folders.get(&file));
        if let Some(other) = taken.or_else(|| above().find_map(|folder| files.get(folder))) {
            return Err(PackError::Clash(str::to_owned(*other), name.to_owned()).into());
        }
        folders.extend(above().map(|folder| (folder.to_owned(), name)));
        files.insert(file, name);
    }
    if files.is_empty() { Err(PackError::Empty.into()) } else { Ok(()) }
}
