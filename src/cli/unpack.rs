//! A pack's pictures as the files of a folder.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use rayon::prelude::*;
use tautline::{Document, PackReader};

use crate::terminal::{Terminal, counted};
use crate::{batch, files};

/// Writes every picture of the pack at `input`, or only the one of this `name`, below `folder`.
pub fn run(
    input: &Path,
    name: Option<&str>,
    folder: &Path,
    force: bool,
    terminal: &Terminal,
) -> Result<()> {
    let (size, pictures) =
        files::with_input(input, |file| anyhow::Ok((file.len(), restore(file, name)?)))?;
    let paths: Vec<PathBuf> =
        pictures.iter().map(|(name, _)| place(folder, name, force)).collect::<Result<_>>()?;
    paths.par_iter().zip(&pictures).try_for_each(|(path, (_, svg))| {
        let parent = path.parent().unwrap_or(folder);
        std::fs::create_dir_all(parent)
            .with_context(|| format!("cannot make the folder {}", files::name(parent)))?;
        files::write(path, svg.as_bytes())
    })?;
    let sizes = batch::change([size, pictures.iter().map(|(_, svg)| svg.len()).sum()]);
    let (input, folder) = (files::name(input), files::name(folder));
    terminal.summary(
        &format!("{input} -> {folder}: {sizes}, {}", counted(paths.len(), "picture")),
        false,
    );
    Ok(())
}

fn restore(file: &[u8], name: Option<&str>) -> Result<Vec<(String, String)>> {
    if let Some(name) = name {
        return Ok(vec![(name.to_owned(), PackReader::new(file)?.picture(name)?.to_svg()?)]);
    }
    let pack = Document::from_bytes(file)?;
    let pictures: Vec<(&str, Document)> = pack.pictures().collect();
    pictures.par_iter().map(|(name, picture)| Ok((name.to_string(), picture.to_svg()?))).collect()
}

/// Where a picture goes. The library vouches for the name, but a link could still lead it astray.
fn place(folder: &Path, name: &str, force: bool) -> Result<PathBuf> {
    let mut path = folder.to_owned();
    for part in format!("{name}.svg").split('/') {
        path.push(part);
        if path.is_symlink() {
            bail!("{} is a link, and a pack writes only inside its folder", files::name(&path));
        }
    }
    // On Windows a name such as `con` is a device.
    if path.exists() && !path.is_file() {
        bail!("{} is not a file, and so cannot be replaced", files::name(&path));
    }
    if !force && path.exists() {
        return Err(files::exists(&path));
    }
    Ok(path)
}
