//! The files of a batch: those that a folder holds, and the names of their outputs.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use crate::files;

/// A file to read, and its path below the folder that it was found in.
pub struct Input {
    pub path: PathBuf,
    pub relative: PathBuf,
}

/// The inputs, with each folder replaced by its files that have one of `extensions`.
pub fn expand(inputs: &[PathBuf], extensions: &[&str]) -> Result<Vec<Input>> {
    let mut found = Vec::new();
    for input in inputs {
        if !input.is_dir() {
            found.push(Input {
                path: input.clone(),
                relative: input.file_name().unwrap_or_default().into(),
            });
            continue;
        }
        let before = found.len();
        for entry in files::walk(input) {
            // An unreadable folder or a broken link fails in its turn, like any bad file.
            let path = match entry.map(walkdir::DirEntry::into_path) {
                Ok(path)
                    if files::has_extension(&path, extensions)
                        && (path.is_file() || !path.exists()) =>
                {
                    path
                }
                Ok(_) => continue,
                Err(error) => error.path().unwrap_or(input).to_owned(),
            };
            found.push(Input { relative: path.strip_prefix(input)?.to_owned(), path });
        }
        if found.len() == before {
            bail!(
                "{}: the folder holds no file that ends in .{}",
                files::name(input),
                extensions.join(", .")
            );
        }
    }
    Ok(found)
}

/// An output for each input, in `folder` or else beside it, and whether it had to be renamed.
///
/// Inputs that would share a name keep their own extensions in it, as in `a.woff.taut`. If that is
/// not enough, the later ones are numbered, as in `a-2.taut`.
pub fn derive(
    inputs: &[Input],
    folder: Option<&Path>,
    extension: impl Fn(&Path) -> &'static str,
) -> Vec<(PathBuf, bool)> {
    let places = inputs.iter().map(|input| {
        let place = folder.map_or(input.path.clone(), |folder| folder.join(&input.relative));
        let usual = place.with_extension(extension(&input.path));
        (files::identity(&usual), usual, place)
    });
    let places = Vec::from_iter(places);
    let mut rivals: HashMap<&PathBuf, Vec<&PathBuf>> = HashMap::new();
    for (identity, _, place) in &places {
        rivals.entry(identity).or_default().push(place);
    }
    // A name that has no rival is never taken by one that has.
    let alone = rivals.iter().filter(|(_, places)| places.len() == 1);
    let mut taken: HashSet<PathBuf> = alone.map(|(&identity, _)| identity.clone()).collect();
    let name = |(identity, usual, place): &(PathBuf, PathBuf, PathBuf)| {
        let rivals = &rivals[identity];
        if rivals.len() == 1 {
            return (usual.clone(), false);
        }
        let differs = rivals.iter().any(|rival| rival.extension() != place.extension());
        let stem = if differs { place.file_name() } else { place.file_stem() };
        let mut names = (1..).map(|number| {
            let mut name = stem.unwrap_or_default().to_owned();
            name.push(if number == 1 { ".".to_owned() } else { format!("-{number}.") });
            name.push(usual.extension().unwrap_or_default());
            usual.with_file_name(name)
        });
        let free = names.find(|name| taken.insert(files::identity(name))).unwrap_or_default();
        let is_renamed = free != *usual;
        (free, is_renamed)
    };
    places.iter().map(name).collect()
}
