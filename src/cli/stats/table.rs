//! The figures of `stats` as text for a terminal of 80 columns.

use tautline::{FitStats, Fits, SourceKind, Stats};

use crate::terminal::grouped;

const LABEL_WIDTH: usize = 24;
const CELL_WIDTH: usize = 13;

pub fn for_file(name: &str, stats: &Stats) -> String {
    let tolerance = stats.tolerance.map(|t| format!(", T = {}", distance(t, stats)));
    tables(format!("{name}{}", tolerance.unwrap_or_default()), stats, Vec::new())
}

pub fn for_total(total: &Stats, parts: &[&Stats], failures: usize) -> String {
    let count = parts.len();
    let heading = match failures {
        0 => format!("Total of {count} files"),
        _ => format!("Total of {count} of {} files; {failures} failed", count + failures),
    };
    let losses = parts.iter().filter(|part| part.fits.compact.bytes > part.rivals.smallest).count();
    let note = format!("The .taut file is larger than a rival for {losses} of {count} files.");
    tables(heading, total, Vec::from_iter((losses > 0).then_some(note)))
}

fn tables(heading: String, stats: &Stats, notes: Vec<String>) -> String {
    let blocks = [
        sizes(stats),
        [verdicts(stats), notes].concat(),
        counts(stats),
        parts(stats),
        sweep(stats),
    ];
    let indented = |block: &Vec<String>| -> String {
        block.iter().map(|line| format!("  {}\n", line.trim_end())).collect()
    };
    let blocks: Vec<_> = blocks.iter().filter(|block| !block.is_empty()).map(indented).collect();
    format!("{heading}\n{}", blocks.join("\n"))
}

fn sizes(stats: &Stats) -> Vec<String> {
    let rivals = &stats.rivals;
    let line = |label, bytes, error: String| {
        let ratio = format!("{:.2}", bytes as f64 / rivals.smallest as f64);
        row(label, [grouped(bytes), ratio, error])
    };
    let mut lines = vec![row("Size", ["bytes", "ratio", "worst error"])];
    lines.extend(rivals.named().map(|(label, bytes)| line(label, bytes, String::new())));
    if rivals.named().all(|(_, bytes)| bytes != rivals.smallest) {
        lines.push(line(rivals.smallest_name(), rivals.smallest, String::new()));
    }
    let fit_line =
        |(label, fit): (_, FitStats)| line(label, fit.bytes, format!("{:.2} T", fit.worst_error));
    lines.extend(named(&stats.fits).map(fit_line));
    lines
}

/// The comparisons in words, so that a loss is as hard to miss as a win.
fn verdicts(stats: &Stats) -> Vec<String> {
    let (rivals, Fits { compact, bezier_control, .. }) = (&stats.rivals, stats.fits);
    let against =
        |bytes, name: &str| format!("The .taut is {} {name}.", comparison(compact.bytes, bytes));
    let best = format!("its smallest rival ({})", rivals.smallest_name());
    let mut lines =
        vec![against(rivals.smallest, &best), against(bezier_control.bytes, "the Bézier control")];
    if stats.kind == Some(SourceKind::Bitmap) && rivals.source < compact.bytes {
        lines.push("The bitmap is smaller than its trace: keep the bitmap.".to_owned());
    }
    if compact.verbatim_paths > 0 {
        lines.push(format!("Paths kept as text, in the markup: {}.", compact.verbatim_paths));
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
        row("The paper's count", ["points", "curves", "numbers"]),
        line(label, [source.points, source.quadratics + source.cubics, source.numbers]),
    ];
    let fits = named(&stats.fits);
    lines.extend(fits.map(|(label, fit)| line(label, [fit.points, fit.curves, fit.numbers])));
    lines
}

fn parts(stats: &Stats) -> Vec<String> {
    let spent = stats.breakdown;
    let parts = [
        ("coordinates", spent.coordinates),
        ("tensions", spent.tensions),
        ("directions", spent.directions),
        ("structure", spent.structure),
        ("markup", spent.markup),
        ("other tables", spent.tables),
        ("container", spent.container),
    ];
    let line = |(label, bytes): (&str, usize)| {
        let share = 100.0 * bytes as f64 / stats.fits.compact.bytes as f64;
        row(label, [grouped(bytes), format!("{share:.1}%")])
    };
    let mut lines = vec![row("Where the bytes go", ["bytes", "share"])];
    lines.extend(parts.into_iter().filter(|&(_, bytes)| bytes > 0).map(line));
    lines
}

fn sweep(stats: &Stats) -> Vec<String> {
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
    format!("{} {unit}", amount as f32)
}

fn row<const N: usize>(label: &str, cells: [impl AsRef<str>; N]) -> String {
    let cells = cells.map(|cell| format!("{:>CELL_WIDTH$}", cell.as_ref()));
    format!("{label:<LABEL_WIDTH$}{}", cells.concat())
}
