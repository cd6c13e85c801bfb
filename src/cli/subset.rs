//! The flags that choose a subset of a font.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use clap::Args;
use tautline::{Subset, SubsetError};

use crate::files;
use crate::terminal::Terminal;

// A doc comment here would replace each command's own in the help.
#[derive(Args)]
pub struct SubsetFlags {
    /// Keep only these characters, such as U+20-7E,2013; all three flags repeat and add up
    #[arg(long, value_name = "RANGES", value_parser = ranges, help_heading = "Font subsets")]
    unicodes: Vec<String>,

    /// Keep only what this text needs
    #[arg(long, value_name = "STRING", allow_hyphen_values = true, help_heading = "Font subsets")]
    text: Vec<String>,

    /// Keep only what the text in this file or folder needs, such as a built site
    #[arg(long, value_name = "PATH", help_heading = "Font subsets")]
    text_from: Vec<PathBuf>,
}

impl SubsetFlags {
    /// `None` if no flag was given.
    pub fn read(&self, terminal: &Terminal) -> Result<Option<Subset>> {
        if self.unicodes.is_empty() && self.text.is_empty() && self.text_from.is_empty() {
            return Ok(None);
        }
        let mut subset = Subset::default();
        self.unicodes.iter().try_for_each(|ranges| subset.add_unicodes(ranges))?;
        let is_visible = |letter: char| !letter.is_control() && subset.contains(letter);
        if !self.unicodes.is_empty() && !(' '..=char::MAX).any(is_visible) {
            let note =
                "these hexadecimal codes are control characters; --text takes letters and digits";
            terminal.warnings("--unicodes", &[note]);
        }
        for text in &self.text {
            subset.add_text(text);
            if text.contains(['.', '/']) && text.len() > 2 && Path::new(text).exists() {
                let note = "taken as the text itself; --text-from reads a file or a folder";
                terminal.warnings(&files::name(text.as_ref()), &[note]);
            }
        }
        for path in &self.text_from {
            if path.is_dir() {
                add_folder(&mut subset, path, terminal)?;
            } else if !files::with_input(path, |file| subset.add_file(file))? {
                terminal.warnings(&files::name(path), &["passed over, for it is not text"]);
            }
        }
        Ok(Some(subset))
    }
}

fn add_folder(subset: &mut Subset, folder: &Path, terminal: &Terminal) -> Result<()> {
    let mut has_text = false;
    for entry in files::walk(folder) {
        let path = entry?.into_path();
        // What is past the limit on input is a film or an archive.
        let limit = tautline::limits::INPUT_BYTES as u64;
        if !path.metadata().is_ok_and(|file| file.is_file() && file.len() <= limit) {
            continue;
        }
        match files::with_input(&path, |file| anyhow::Ok(subset.add_file(file)))? {
            Ok(is_text) => has_text |= is_text,
            // A short compressed file can look like text, and must not stop a site's build.
            Err(error) => {
                terminal.warnings(&files::name(&path), &[format!("passed over: {error}")])
            }
        }
    }
    if !has_text {
        bail!("{}: the folder holds no text", files::name(folder));
    }
    Ok(())
}

fn ranges(text: &str) -> Result<String, SubsetError> {
    Subset::default().add_unicodes(text).map(|()| text.to_owned())
}
