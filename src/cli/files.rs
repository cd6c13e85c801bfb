//! Reading inputs, and writing outputs whole or not at all.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Once, RwLock};

use anyhow::{Context, Result, anyhow, bail};
use clap::ValueEnum;
use tautline::Kind;
use tautline::limits::INPUT_BYTES;

use crate::flags::SOURCE_EXTENSIONS;
use crate::terminal::printable;
use crate::{Misuse, cures};

/// Held for reading while a file is being written, so that Ctrl-C can wait for it.
static WRITING: RwLock<()> = RwLock::new(());

/// The exit status of a process that was interrupted.
const INTERRUPTED: i32 = 130;

/// Whether the path is `-`, which stands for standard input or output.
pub fn is_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Whether an output is standard output, by either of its names.
pub fn is_stdout(path: &Path) -> bool {
    is_stream(path) || path == Path::new("/dev/stdout")
}

/// Whether a path is spelt like a file in a format that Tautline reads or writes.
pub fn has_known_extension(path: &Path) -> bool {
    has_extension(path, SOURCE_EXTENSIONS) || has_extension(path, &["taut", "json", "html"])
}

/// Whether a path is spelt like a file with one of these extensions, in any case.
pub fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    let own = path.extension().unwrap_or_default();
    extensions.iter().any(|extension| own.eq_ignore_ascii_case(extension))
        && !path.to_string_lossy().ends_with(std::path::is_separator)
}

/// What a file says that it holds. If it cannot be read, decoding it will say why.
pub fn kind_of(path: &Path) -> Option<Kind> {
    let mut header = [0; 8];
    let length = path.is_file().then(|| File::open(path))?.ok()?.read(&mut header).ok()?;
    Kind::of(&header[..length])
}

/// What to call an input in a message.
pub fn name(path: &Path) -> String {
    if is_stream(path) {
        "standard input".to_owned()
    } else {
        printable(&path.display().to_string()).replace('\n', "\u{FFFD}")
    }
}

/// What to call an output in a message.
pub fn output_name(path: &Path) -> String {
    if is_stream(path) { "standard output".to_owned() } else { name(path) }
}

/// Everything below a folder, in order of name. Hidden names and links to folders are not entered.
pub fn walk(folder: &Path) -> impl Iterator<Item = walkdir::Result<walkdir::DirEntry>> {
    let is_hidden = |entry: &walkdir::DirEntry| {
        entry.depth() > 0 && entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let entries = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter();
    entries.filter_entry(move |entry| !is_hidden(entry))
}

/// Reads a file and hands it to `work`. An error from either names the file.
pub fn with_input<T, E: Into<anyhow::Error>>(
    path: &Path,
    work: impl FnOnce(&[u8]) -> Result<T, E>,
) -> Result<T> {
    let work = |bytes: Vec<u8>| work(&bytes).map_err(|error| cures::added(error.into(), &bytes));
    read(path).and_then(work).with_context(|| name(path))
}

fn read(path: &Path) -> Result<Vec<u8>> {
    let (mut reader, stated): (Box<dyn Read>, u64) = if is_stream(path) {
        (Box::new(io::stdin()), 0)
    } else {
        let file = File::open(path)?;
        let length = file.metadata()?.len();
        (Box::new(file), length)
    };
    // A file is one piece. A stream is many, since one buffer that doubles would take several
    // times the limit to pass it.
    let size = if stated > 0 { stated + 1 } else { 1 << 20 };
    let (mut pieces, mut length) = (Vec::new(), 0);
    let mut has_ended = false;
    while stated.max(length) <= INPUT_BYTES as u64 {
        if has_ended {
            return Ok(if pieces.len() == 1 { pieces.remove(0) } else { pieces.concat() });
        }
        let mut piece = Vec::with_capacity(size as usize);
        let read = reader.by_ref().take(size).read_to_end(&mut piece)? as u64;
        pieces.push(piece);
        (length, has_ended) = (length + read, read < size);
    }
    bail!("over the limit of {INPUT_BYTES} bytes")
}

/// The format that `--format` or else the output's extension names. `None` if neither does, as
/// for standard output.
pub fn format_of<F: ValueEnum>(flag: Option<F>, output: Option<&Path>) -> Result<Option<F>> {
    let Some(output) = output.filter(|output| flag.is_none() && !is_stdout(output)) else {
        return Ok(flag);
    };
    let extension = output.extension().unwrap_or_default().to_string_lossy();
    F::from_str(&extension, true).map(Some).map_err(|_| {
        let names: Vec<_> = F::value_variants()
            .iter()
            .filter_map(F::to_possible_value)
            .map(|value| value.get_name().to_owned())
            .collect();
        let (name, list) = (output_name(output), names.join(", "));
        let message = if names.len() == 1 {
            format!("{name}: only {} can be written, so end the name in .{list}", list.to_uppercase())
        } else {
            format!("cannot tell the format of {name}: name one of {list} by its extension or with --format")
        };
        Misuse(message).into()
    })
}

/// The one path that a file goes by, whether or not it exists yet.
pub fn identity(path: &Path) -> PathBuf {
    let in_folder = || Some(fs::canonicalize(folder_of(path)).ok()?.join(path.file_name()?));
    fs::canonicalize(path).ok().or_else(in_folder).unwrap_or_else(|| path.to_owned())
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Fails before any work if a named output is one of the inputs, or has no folder to go in.
pub fn check_output(output: &Path, inputs: &[impl AsRef<Path>]) -> Result<()> {
    if is_stdout(output) {
        return Ok(());
    }
    let target = identity(output);
    if inputs.iter().any(|input| !is_stream(input.as_ref()) && identity(input.as_ref()) == target) {
        bail!("{}: the output would replace an input", name(output));
    } else if !folder_of(output).is_dir() {
        bail!("{}: there is no folder {}; make it first", name(output), name(folder_of(output)));
    }
    Ok(())
}

/// The refusal to replace an output whose name was derived.
pub fn exists(path: &Path) -> anyhow::Error {
    // A restored file takes its source's name, and is not exact.
    let risk = if has_extension(path, &["taut"]) { "" } else { ", and may be an original" };
    anyhow!("{} exists{risk}; write elsewhere with -o, or use --force to replace it", name(path))
}

/// Writes to standard output.
pub fn print(bytes: &[u8]) -> Result<()> {
    let mut stream = io::stdout().lock();
    if stream.is_terminal() && std::str::from_utf8(bytes).is_err() {
        bail!("binary data is not written to a terminal: redirect it, or name a file with -o");
    }
    stream.write_all(bytes).and_then(|()| stream.flush()).context("standard output")
}

/// Prints a report as JSON.
pub fn print_json(report: &impl serde::Serialize) -> Result<()> {
    print((serde_json::to_string_pretty(report)? + "\n").as_bytes())
}

/// Replaces a file in one step, or writes to standard output.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    if is_stdout(path) {
        return print(bytes);
    }
    replace(path, bytes).with_context(|| format!("cannot write {}", name(path)))
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    // A device or a pipe cannot be renamed over.
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        return File::options().write(true).open(path)?.write_all(bytes);
    }
    static HANDLER: Once = Once::new();
    HANDLER.call_once(|| {
        // This fails where a signal is ignored, as under `nohup`. Without the handler an
        // interrupt can leave a temporary file, but never half an output.
        _ = ctrlc::try_set_handler(|| {
            let _none_is_writing = WRITING.write();
            std::process::exit(INTERRUPTED);
        });
    });
    let _writing = WRITING.read();
    // A symbolic link stays one.
    let target = if path.is_symlink() { identity(path) } else { path.to_owned() };
    let create = |path: &Path| File::options().write(true).create_new(true).open(path);
    let mut temporary =
        tempfile::Builder::new().prefix(".tautline-").make_in(folder_of(&target), create)?;
    temporary.as_file_mut().write_all(bytes)?;
    if let Some(existing) = existing {
        temporary.as_file().set_permissions(existing.permissions())?;
    }
    temporary.persist(target).map(drop).map_err(|failure| failure.error)
}
