//! Many inputs to many outputs: walking folders, naming the results, and running in parallel.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use anyhow::{Context, Result, bail};
use rayon::prelude::*;
use tautline::Warning;

use crate::terminal::{Terminal, grouped, without_panics};
use crate::{Misuse, Reported, files};

/// A file to read, and its path below the folder that it was found in.
pub struct Input {
    pub path: PathBuf,
    pub relative: PathBuf,
}

/// The inputs, with each folder replaced by its files that have one of `extensions`.
pub fn expand(inputs: &[PathBuf], extensions: &[&str]) -> Result<Vec<Input>> {
    let is_wanted = |path: &Path| {
        extensions
            .iter()
            .any(|wanted| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(wanted)))
    };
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
                Ok(path) if is_wanted(&path) && (path.is_file() || !path.exists()) => path,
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

/// Whether `-o` names a folder to fill, and not one file.
pub fn is_folder(output: &Path, inputs: &[PathBuf]) -> bool {
    let ends_in_slash = output.to_string_lossy().ends_with(std::path::is_separator);
    !files::is_stdout(output)
        && (ends_in_slash || output.is_dir() || inputs.len() > 1 || inputs[0].is_dir())
}

/// What one input became.
pub struct Converted {
    pub bytes: Vec<u8>,
    /// The end of its summary line.
    pub details: String,
    pub warnings: Vec<Warning>,
}

struct Job {
    input: PathBuf,
    output: PathBuf,
}

pub struct Batch {
    jobs: Vec<Job>,
    /// Whether a file that exists may be replaced.
    replaces: bool,
}

impl Batch {
    /// Names each output. `extension` gives the one for a derived name.
    pub fn plan(
        inputs: &[PathBuf],
        output: Option<&Path>,
        force: bool,
        extensions: &[&str],
        extension: impl Fn(&Path) -> &'static str,
    ) -> Result<Self> {
        let folder = output.filter(|output| is_folder(output, inputs));
        let found = expand(inputs, extensions)?;
        if let Some(output) = output.filter(|_| folder.is_none()) {
            if found.len() > 1 {
                bail!(Misuse("standard output can take only one file".to_owned()));
            }
            files::check_output(output, inputs)?;
            let jobs =
                found.into_iter().map(|input| Job { input: input.path, output: output.to_owned() });
            return Ok(Self { jobs: jobs.collect(), replaces: true });
        }
        if inputs.iter().any(|input| files::is_stream(input)) {
            bail!(Misuse(
                "standard input has no name: give it alone, with -o FILE or -o -".to_owned()
            ));
        }
        if let Some(file) = folder.filter(|folder| {
            folder.is_file() || (!folder.exists() && files::has_known_extension(folder))
        }) {
            bail!(Misuse(format!(
                "{} cannot hold several outputs: give -o a folder",
                files::name(file)
            )));
        }
        let job = |Input { path, relative }| Job {
            output: folder
                .map_or(path.clone(), |folder| folder.join(relative))
                .with_extension(extension(&path)),
            input: path,
        };
        let jobs: Vec<Job> = found.into_iter().map(job).collect();
        check_clashes(&jobs)?;
        Ok(Self { jobs, replaces: force })
    }

    pub fn is_single(&self) -> bool {
        self.jobs.len() == 1
    }

    /// Converts every input, reporting in their order. One bad file does not stop the rest.
    pub fn run(
        &self,
        terminal: &Terminal,
        convert: impl Fn(&[u8]) -> Result<Converted> + Sync,
    ) -> Result<()> {
        let tally = Mutex::new(Tally::default());
        self.jobs.iter().enumerate().par_bridge().for_each(|(index, job)| {
            let outcome = self.run_job(job, &convert);
            let mut tally = tally.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
            tally.waiting.insert(index, outcome);
            tally.report_in_order(&self.jobs, terminal);
        });
        let Tally { done, failed, sizes, .. } =
            tally.into_inner().unwrap_or_else(|poisoned| poisoned.into_inner());
        terminal.finish();
        if !self.is_single() {
            let failures = if failed > 0 { format!(", {failed} failed") } else { String::new() };
            terminal.summary(
                &format!("{} of {done} files{failures}: {}", done - failed, change(sizes)),
                false,
            );
        }
        if failed > 0 { Err(Reported.into()) } else { Ok(()) }
    }

    fn run_job(&self, job: &Job, convert: impl Fn(&[u8]) -> Result<Converted>) -> Outcome {
        let (size, mut converted) = files::with_input(&job.input, |bytes| {
            if !self.replaces && job.output.symlink_metadata().is_ok() {
                bail!(
                    "{} exists; use --force to replace it, or name the output with -o",
                    files::name(&job.output)
                );
            }
            Ok((bytes.len(), without_panics(|| convert(bytes))?))
        })?;
        if let Some(folder) = job.output.parent() {
            std::fs::create_dir_all(folder)
                .with_context(|| format!("cannot make the folder {}", files::name(folder)))?;
        }
        let bytes = std::mem::take(&mut converted.bytes);
        files::write(&job.output, &bytes)?;
        Ok(([size, bytes.len()], converted))
    }
}

/// The sizes in and out, and what else there is to say.
type Outcome = Result<([usize; 2], Converted)>;

#[derive(Default)]
struct Tally {
    /// Outcomes that came before their turn.
    waiting: BTreeMap<usize, Outcome>,
    done: usize,
    failed: usize,
    sizes: [usize; 2],
}

impl Tally {
    fn report_in_order(&mut self, jobs: &[Job], terminal: &Terminal) {
        while let Some(outcome) = self.waiting.remove(&self.done) {
            let Job { input, output } = &jobs[self.done];
            match outcome {
                Ok((sizes, Converted { details, warnings, .. })) => {
                    terminal.warnings(&files::name(input), &warnings);
                    let line = format!(
                        "{} -> {}: {}{details}",
                        files::name(input),
                        files::output_name(output),
                        change(sizes)
                    );
                    terminal.summary(&line, files::is_stdout(output));
                    self.sizes = [self.sizes[0] + sizes[0], self.sizes[1] + sizes[1]];
                }
                Err(error) => {
                    terminal.error(&error);
                    self.failed += 1;
                }
            }
            self.done += 1;
        }
        if jobs.len() > 1 {
            terminal.progress(self.done + self.waiting.len(), jobs.len(), "files");
        }
    }
}

/// The sizes in and out, for a summary line.
pub fn change([before, after]: [usize; 2]) -> String {
    let saving = if after < before {
        format!(" ({:.1}% saved)", 100.0 * (before - after) as f64 / before as f64)
    } else {
        String::new()
    };
    format!("{} -> {} bytes{saving}", grouped(before), grouped(after))
}

fn check_clashes(jobs: &[Job]) -> Result<()> {
    let inputs: HashSet<PathBuf> = jobs.iter().map(|job| files::identity(&job.input)).collect();
    let mut owners = HashMap::new();
    for Job { input, output } in jobs {
        let target = files::identity(output);
        if inputs.contains(&target) {
            bail!(
                "{}: the output would replace an input; name another with -o",
                files::name(output)
            );
        } else if let Some(other) = owners.insert(target, input) {
            bail!(
                "{} and {} would both be written to {}",
                files::name(other),
                files::name(input),
                files::name(output)
            );
        }
    }
    Ok(())
}
