//! The figures of `stats` as text for a terminal of 80 columns.

use tautline::{FitStats, Fits, Model, SourceKind, Stats};

use crate::summary::{self, significant};
use crate::terminal::grouped;

const LABEL_WIDTH: usize = 24;
const CELL_WIDTH: usize = 13;

pub fn for_file(name: &str, stats: &Stats, model: Model) -> String {
    let tolerance = stats.tolerance.map(|t| format!(", tolerance T = {}", distance(t, stats)));
    tables(format!("{name}{}", tolerance.unwrap_or_default()), stats, model, Vec::new())
}

pub fn for_total(total: &Stats, parts: &[&Stats], failures: usize, model: Model) -> String {
    let (heading, losses) = of_total(parts, failures);
    tables(heading, total, model, Vec::from_iter(losses))
}

/// A batch in short: a line for each file, and one for them all.
pub fn for_batch(
    files: &[(String, &Stats)],
    total: &Stats,
    failures: usize,
    model: Model,
) -> String {
    let line = |name: &str, stats: &Stats| {
        let (ours, rival) = (stats.fits.compact.bytes, stats.rivals.smallest);
        let [source, rival_bytes, taut] = [stats.rivals.source, rival, ours].map(grouped);
        let (ratio, error) = (ours as f64 / rival as f64, error(stats.fits.compact, stats));
        let other = grouped(other_model(stats, model).1);
        format!(
            "{source:>11}{rival_bytes:>12}{taut:>11}{ratio:>7.2}{other:>11}{error:>14}  {name}\n"
        )
    };
    let other = format!("if {}", other_model(total, model).0);
    let mut text =
        format!("     source  best rival      .taut  ratio{other:>11}   worst error  file\n");
    text.extend(files.iter().map(|(name, stats)| line(name, stats)));
    let parts = Vec::from_iter(files.iter().map(|&(_, stats)| stats));
    let (heading, losses) = of_total(&parts, failures);
    text += &line(&heading, total);
    text.extend(losses.map(|note| note + "\n"));
    text + "Sizes are in bytes. --detail names the rivals, and shows where the bytes go.\n"
}

/// The heading of a total, and a note if any file loses to a rival.
fn of_total(parts: &[&Stats], failures: usize) -> (String, Option<String>) {
    let count = parts.len();
    let heading = match failures {
        0 => format!("Total of {count} files"),
        _ => format!("Total of {count} of {} files; {failures} failed", count + failures),
    };
    let losses = parts.iter().filter(|part| part.fits.compact.bytes > part.rivals.smallest).count();
    let note = format!("The .taut file is larger than a rival for {losses} of {count} files.");
    (heading, (losses > 0).then_some(note))
}

/// In font units or pixels, unless a total has several tolerances.
fn error(fit: FitStats, stats: &Stats) -> String {
    match stats.tolerance {
        Some(tolerance) => distance(summary::measured(fit.worst_error, tolerance), stats),
        None => format!("{:.0}% of tol.", 100.0 * fit.worst_error),
    }
}

fn tables(heading: String, stats: &Stats, model: Model, notes: Vec<String>) -> String {
    let blocks = [
        sizes(stats, model),
        [verdicts(stats), notes].concat(),
        if is_fitted(stats) { counts(stats) } else { Vec::new() },
        parts(stats),
        sweep(stats),
    ];
    let indented = |block: &Vec<String>| -> String {
        block.iter().map(|line| format!("  {}\n", line.trim_end())).collect()
    };
    let blocks: Vec<_> = blocks.iter().filter(|block| !block.is_empty()).map(indented).collect();
    format!("{heading}\n{}", blocks.join("\n"))
}

fn sizes(stats: &Stats, model: Model) -> Vec<String> {
    let rivals = &stats.rivals;
    let line = |label: &str, bytes, error: String| {
        let ratio = format!("{:.2}", bytes as f64 / rivals.smallest as f64);
        row(label, [grouped(bytes), ratio, error])
    };
    let mut lines = vec![row("Size", ["bytes", "ratio", "worst error"])];
    lines.extend(rivals.named().map(|(label, bytes)| line(label, bytes, String::new())));
    if rivals.named().all(|(_, bytes)| bytes != rivals.smallest) {
        lines.push(line(rivals.smallest_name(), rivals.smallest, String::new()));
    }
    let fit_line = |(label, fit): (_, FitStats)| line(label, fit.bytes, error(fit, stats));
    let [compact, junctions, control] = named(&stats.fits).map(fit_line);
    let (other, bytes) = other_model(stats, model);
    let label = format!(".taut, --model {other}");
    lines.extend([compact, line(&label, bytes, error(stats.fits.compact, stats))]);
    lines.extend([junctions, control].into_iter().filter(|_| is_fitted(stats)));
    lines
}

/// Where nothing is fitted, as with `--keep-axes`, there are no fits to compare.
fn is_fitted(stats: &Stats) -> bool {
    stats.fits.compact.points > 0
}

/// The model that was not asked for, and the compact file's size in it.
fn other_model(stats: &Stats, asked: Model) -> (&'static str, usize) {
    match asked {
        Model::Fast => ("dense", stats.models.dense),
        _ => ("fast", stats.models.fast),
    }
}

/// The comparisons in words, so that a loss is as hard to miss as a win.
fn verdicts(stats: &Stats) -> Vec<String> {
    let (rivals, Fits { compact, bezier_control, .. }) = (&stats.rivals, stats.fits);
    let against =
        |bytes, name: &str| format!("The .taut is {} {name}.", comparison(compact.bytes, bytes));
    let best = format!("its smallest rival ({})", rivals.smallest_name());
    let mut lines = vec![against(rivals.smallest, &best)];
    lines.extend(is_fitted(stats).then(|| against(bezier_control.bytes, "the Bézier control")));
    if stats.kind == Some(SourceKind::Bitmap) && rivals.source < compact.bytes {
        lines.push("The bitmap is smaller than its trace: keep the bitmap.".to_owned());
    }
    if compact.verbatim_paths > 0 {
        let (count, why) = (compact.verbatim_paths, summary::reasons(&stats.verbatim));
        lines.push(format!("Paths kept as text, in the markup: {count}{why}."));
    }
    lines
}

fn comparison(ours: usize, theirs: usize) -> String {
    let percent = 100.0 * ours.abs_diff(theirs) as f64 / theirs as f64;
    if percent < 0.1 {
        return "within 0.1% of".to_owned();
    }
    format!("{percent:.1}% {} than", if ours < theirs { "smaller" } else { "larger" })
}

fn counts(stats: &Stats) -> Vec<String> {
    let line = |label, counts: [usize; 3]| row(label, counts.map(grouped));
    let source = stats.beziers;
    let label =
        if stats.kind == Some(SourceKind::Bitmap) { "traced boundary" } else { "source Béziers" };
    let mut lines = vec![
        "Counted as by Beccari, Casciola and Romani (2006), in".to_owned(),
        "\"Interpolatory Subdivision Curves with Local Shape Control\":".to_owned(),
        row("", ["points", "curves", "numbers"]),
        line(label, [source.points, source.quadratics + source.cubics, source.numbers]),
    ];
    let fits = named(&stats.fits);
    lines.extend(fits.map(|(label, fit)| line(label, [fit.points, fit.curves, fit.numbers])));
    lines
}

fn parts(stats: &Stats) -> Vec<String> {
    let line = |(label, bytes): (&str, usize)| {
        let share = 100.0 * bytes as f64 / stats.fits.compact.bytes as f64;
        row(label, [grouped(bytes), format!("{share:.1}%")])
    };
    let mut lines = vec![row("Where the bytes go", ["bytes", "share"])];
    lines.extend(summary::parts(&stats.breakdown).map(line));
    lines
}

pub fn sweep(stats: &Stats) -> Vec<String> {
    let heading = row("Bytes by tolerance", ["compact", "junctions", "control"]);
    let lines = stats.sweep.iter().map(|step| {
        let value = step.tolerance.map(|t| format!(" = {}", distance(t, stats)));
        let label = format!("{} T{}", step.multiple, value.unwrap_or_default());
        row(&label, named(&step.fits).map(|(_, fit)| grouped(fit.bytes)))
    });
    (!stats.sweep.is_empty()).then_some(heading).into_iter().chain(lines).collect()
}

fn named(fits: &Fits) -> [(&'static str, FitStats); 3] {
    [
        (".taut, compact", fits.compact),
        (".taut, junctions", fits.junctions),
        ("Bézier control", fits.bezier_control),
    ]
}

fn distance(amount: f64, stats: &Stats) -> String {
    let unit = match stats.kind {
        Some(SourceKind::Font) if amount == 1.0 => "unit",
        Some(SourceKind::Font) => "units",
        _ => "px",
    };
    format!("{} {unit}", significant(amount, 4))
}

fn row<const N: usize>(label: &str, cells: [impl AsRef<str>; N]) -> String {
    let cells = cells.map(|cell| format!("{:>CELL_WIDTH$}", cell.as_ref()));
    format!("{label:<LABEL_WIDTH$}{}", cells.concat())
}
