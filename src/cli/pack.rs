//! `tautline pack`

use std::path::{Component, Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use clap::{Arg, Args};
use tautline::{Error, PackError};

use crate::flags::{FitFlag, PICTURE_EXTENSIONS, SourceFlags};
use crate::terminal::{Terminal, counted};
use crate::{Misuse, batch, files, naming, summary};

/// Store many SVGs and bitmaps in one .taut file, each under its path without the extension
#[derive(Args)]
#[command(
    mut_args(hidden_if_for_fonts),
    after_help = "\
Examples:
  tautline pack icons/ -o icons.taut
  tautline decode icons.taut -o sprite.svg
  tautline decode icons.taut --name arrows/left -o left.svg"
)]
pub struct Pack {
    /// SVGs, bitmaps, or folders to walk
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,

    /// The pack to write; - is standard output
    #[arg(short, long, value_name = "PACK.taut")]
    output: PathBuf,

    /// Accepted as by encode; an output that is named is always replaced
    #[arg(short, long, hide = true)]
    force: bool,

    /// How the points are chosen
    #[arg(long, value_enum, default_value_t)]
    fit: FitFlag,

    #[command(flatten)]
    source: SourceFlags,
}

/// A pack takes the flags of `encode`, but holds no font.
fn hidden_if_for_fonts(flag: Arg) -> Arg {
    if flag.get_help_heading() == Some("Fonts") { flag.hide(true) } else { flag }
}

impl Pack {
    pub fn run(self, terminal: &Terminal) -> Result<()> {
        let output = files::output_name(&self.output);
        let is_taut = files::has_extension(&self.output, &["taut"]);
        if batch::is_folder(&self.output, &[PathBuf::new()])
            || files::has_known_extension(&self.output) && !is_taut
        {
            bail!(Misuse(format!(
                "{output}: pack writes one .taut file, and decode a sprite sheet or a folder"
            )));
        }
        let sources = Sources::read(&self.inputs)?;
        files::check_output(&self.output, &sources.paths)?;
        let progress = |done, total| terminal.progress(done, total, "pictures");
        let packed =
            tautline::pack_with_progress(&sources.named, &self.source.options(self.fit), progress);
        terminal.finish();
        let packed = packed.map_err(|error| sources.explain(error))?;
        for (name, warning) in &packed.warnings {
            terminal.warnings(&sources.file_of(name), &[warning]);
        }
        let bytes = packed.document.to_bytes();
        files::write(&self.output, &bytes)?;
        let sizes = [sources.named.iter().map(|(_, bytes)| bytes.len()).sum(), bytes.len()];
        let line = format!(
            "{} -> {output}: {}{}",
            counted(sources.paths.len(), "picture"),
            batch::change(sizes),
            summary::of_encoding(&packed.summary, packed.document.kind())
        );
        terminal.summary(&line, files::is_stdout(&self.output));
        Ok(())
    }
}

/// The files that a pack is made from.
pub struct Sources {
    /// Each one's name in the pack, and its bytes.
    pub named: Vec<(String, Vec<u8>)>,
    paths: Vec<PathBuf>,
}

impl Sources {
    pub fn read(inputs: &[PathBuf]) -> Result<Self> {
        if inputs.iter().any(|input| files::is_stream(input)) {
            bail!(Misuse("standard input has no name, which a picture in a pack needs".to_owned()));
        }
        let mut sources = Self { named: Vec::new(), paths: Vec::new() };
        for naming::Input { path, relative } in naming::expand(inputs, PICTURE_EXTENSIONS)? {
            let name = name_of(&relative)
                .with_context(|| format!("{}: its name is not Unicode", files::name(&path)))?;
            sources
                .named
                .push((name, files::with_input(&path, |bytes| anyhow::Ok(bytes.to_vec()))?));
            sources.paths.push(path);
        }
        Ok(sources)
    }

    /// Speaks of files where the library speaks of names.
    pub fn explain(&self, error: Error) -> anyhow::Error {
        match &error {
            Error::InPicture { name, cause, .. } => anyhow!("{}: {cause}", self.file_of(name)),
            Error::Pack(PackError::BadName { name, .. }) => {
                anyhow!("{}: {error}", self.file_of(name))
            }
            Error::Pack(PackError::Clash(first, second)) => {
                // The two names may be the same.
                let second =
                    self.files_of(second).nth(usize::from(first == second)).unwrap_or_default();
                anyhow!("{} and {second}: {error}; rename one", self.file_of(first))
            }
            _ => error.into(),
        }
    }

    fn file_of(&self, name: &str) -> String {
        self.files_of(name).next().unwrap_or_default()
    }

    fn files_of(&self, name: &str) -> impl Iterator<Item = String> {
        let sources = self.named.iter().zip(&self.paths);
        sources.filter(move |((own, _), _)| own == name).map(|(_, path)| files::name(path))
    }
}

fn name_of(relative: &Path) -> Option<String> {
    let stem = relative.with_extension("");
    let parts = stem.components().map(Component::as_os_str).map(|part| part.to_str());
    Some(parts.collect::<Option<Vec<_>>>()?.join("/"))
}
