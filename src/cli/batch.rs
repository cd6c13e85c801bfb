//! Many inputs to many outputs, in parallel and with their lines in order.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use anyhow::{Context, Result, bail};
use rayon::prelude::*;
use serde_json::{Value, json};
use tautline::Warning;

use crate::naming::{self, Input, expand};
use crate::terminal::{Terminal, grouped, without_panics};
use crate::{Misuse, Reported, files};

/// Whether `-o` names a folder to fill, and not one file.
pub fn is_folder(output: &Path, inputs: &[PathBuf]) -> bool {
    let ends_in_slash = output.to_string_lossy().ends_with(std::path::is_separator);
    !files::is_stdout(output)
        && (ends_in_slash || output.is_dir() || inputs.len() > 1 || inputs[0].is_dir())
}

/// What one input became.
#[derive(Default)]
pub struct Converted {
    pub bytes: Vec<u8>,
    /// The end of its summary line.
    pub details: String,
    /// What its summary says as JSON, besides the names, sizes and warnings.
    pub fields: Value,
    pub warnings: Vec<Warning>,
}

struct Job {
    input: PathBuf,
    output: PathBuf,
    /// Whether its usual name would have been another input's too.
    is_renamed: bool,
}

pub struct Batch {
    jobs: Vec<Job>,
    /// Whether a file that exists may be replaced.
    replaces: bool,
    /// Whether one JSON array takes the place of the summary lines.
    pub prints_json: bool,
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
            let jobs = found.into_iter().map(|input| Job {
                input: input.path,
                output: output.to_owned(),
                is_renamed: false,
            });
            return Ok(Self { jobs: jobs.collect(), replaces: true, prints_json: false });
        }
        if inputs.iter().any(|input| files::is_stream(input)) {
            bail!(Misuse(
                "standard input has no name: give it alone, with -o FILE or -o -".to_owned()
            ));
        }
        if let Some(file) = folder.filter(|folder| {
            folder.is_file() || (!folder.exists() && files::has_known_extension(folder))
        }) {
            let is_taut = files::has_extension(file, &["taut"]) && !extensions.contains(&"taut");
            let or_pack =
                if is_taut { ", or put pictures in one file with `tautline pack`" } else { "" };
            let name = files::name(file);
            bail!(Misuse(format!("{name} cannot hold several outputs: give -o a folder{or_pack}")));
        }
        let outputs = naming::derive(&found, folder, extension);
        let job = |(input, (output, is_renamed)): (Input, _)| Job {
            input: input.path,
            output,
            is_renamed,
        };
        let jobs: Vec<Job> = found.into_iter().zip(outputs).map(job).collect();
        check_inputs_survive(&jobs)?;
        Ok(Self { jobs, replaces: force, prints_json: false })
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
        let tally =
            Mutex::new(Tally { reports: self.prints_json.then(Vec::new), ..Tally::default() });
        self.jobs.iter().enumerate().par_bridge().for_each(|(index, job)| {
            let outcome = self.run_job(job, &convert);
            let mut tally = tally.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
            tally.waiting.insert(index, outcome);
            tally.report_in_order(&self.jobs, terminal);
        });
        let Tally { done, failed, sizes, reports, .. } =
            tally.into_inner().unwrap_or_else(|poisoned| poisoned.into_inner());
        terminal.finish();
        if let Some(reports) = reports {
            files::print_json(&reports)?;
        } else if !self.is_single() {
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
                return Err(files::exists(&job.output));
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
    /// The summaries so far, if they are to be printed as JSON.
    reports: Option<Vec<Value>>,
}

impl Tally {
    fn report_in_order(&mut self, jobs: &[Job], terminal: &Terminal) {
        while let Some(outcome) = self.waiting.remove(&self.done) {
            let job @ Job { input, output, is_renamed } = &jobs[self.done];
            self.reports.iter_mut().for_each(|reports| reports.push(report(job, &outcome)));
            match outcome {
                Ok((sizes, Converted { details, warnings, .. })) => {
                    if *is_renamed {
                        let name = files::name(output);
                        let note =
                            format!("another input has the same name, so this one becomes {name}");
                        terminal.warnings(&files::name(input), &[note]);
                    }
                    terminal.warnings(&files::name(input), &warnings);
                    let line = format!(
                        "{} -> {}: {}{details}",
                        files::name(input),
                        files::output_name(output),
                        change(sizes)
                    );
                    if self.reports.is_none() {
                        terminal.summary(&line, files::is_stdout(output));
                    }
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

fn report(job: &Job, outcome: &Outcome) -> Value {
    let mut report = match outcome {
        Ok(([before, after], converted)) => {
            let mut report = converted.fields.clone();
            (report["source_bytes"], report["bytes"]) = (json!(before), json!(after));
            report["warnings"] = json!(converted.warnings);
            report
        }
        Err(error) => json!({"error": format!("{error:#}")}),
    };
    report["source"] = json!(job.input.display().to_string());
    report["file"] = json!(job.output.display().to_string());
    report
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

fn check_inputs_survive(jobs: &[Job]) -> Result<()> {
    let inputs: HashSet<PathBuf> = jobs.iter().map(|job| files::identity(&job.input)).collect();
    if let Some(job) = jobs.iter().find(|job| inputs.contains(&files::identity(&job.output))) {
        let name = files::name(&job.output);
        bail!("{name}: the output would replace an input; name another with -o");
    }
    Ok(())
}

/// Fails if there is no `-o` and the last of several inputs `is_output`, as if this were `cp`.
pub fn check_for_stray_output(
    inputs: &[PathBuf],
    has_output: bool,
    is_output: impl Fn(&Path) -> bool,
) -> Result<()> {
    match inputs {
        [_, .., last] if !has_output && is_output(last) => {
            let name = files::name(last);
            bail!(Misuse(format!("{name} was taken for an input; to write it, use -o {name}")))
        }
        _ => Ok(()),
    }
}
