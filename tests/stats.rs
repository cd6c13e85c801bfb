//! `stats`, as a library call and as a command.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::Output;

use serde_json::Value;
use tautline::{EncodeOptions, Fit, SourceKind, Stats, StatsOptions};

const FONT: &[u8] = include_bytes!("../samples/sample.ttf");
const BADGE: &[u8] = include_bytes!("../samples/badge.svg");
const BOAT: &[u8] = include_bytes!("../samples/boat.svg");

fn stats(input: &[u8]) -> Stats {
    tautline::stats(input, &StatsOptions::default()).unwrap()
}

fn swept(input: &[u8]) -> Stats {
    let mut options = StatsOptions::default();
    options.sweep = true;
    tautline::stats(input, &options).unwrap()
}

fn svg(body: &str) -> Vec<u8> {
    format!(r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 100">{body}</svg>"#).into()
}

/// Runs `tautline stats` in a folder that holds these files.
fn run(files: &[(&str, &[u8])], arguments: &[&str]) -> (Output, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_tautline"));
    (command.current_dir(&folder).arg("stats").args(arguments).output().unwrap(), folder)
}

fn text(bytes: &[u8]) -> &str {
    std::str::from_utf8(bytes).unwrap()
}

/// The words of a plot, as a second parser reads them.
fn words(plot: &str) -> Vec<String> {
    let document = usvg::roxmltree::Document::parse(plot).unwrap();
    let labels = document.descendants().filter(|node| node.has_tag_name("text"));
    labels.filter_map(|node| Some(node.text()?.trim().to_owned())).collect()
}

#[test]
fn sizes_and_errors_are_those_of_encode_and_verify() {
    for input in [FONT, BADGE] {
        let fits = stats(input).fits;
        for (fit, reported) in [(Fit::Compact, fits.compact), (Fit::Junctions, fits.junctions)] {
            let mut options = EncodeOptions::default();
            options.fit = fit;
            let encoded = tautline::encode(input, &options).unwrap();
            assert_eq!(reported.bytes, encoded.document.to_bytes().len());
            assert_eq!(reported.numbers, 2 * encoded.summary.points + encoded.summary.tensions);
            let verification = tautline::verify(input, &encoded.document).unwrap();
            assert_eq!(reported.worst_error, verification.worst_error);
        }
    }
}

#[test]
fn the_woff2_rival_is_within_two_percent_of_googles() {
    /// What `woff2_compress` 1.0.2 makes of `samples/sample.ttf`.
    const GOOGLE: usize = 5056;
    let rivals = stats(FONT).rivals;
    assert!(rivals.woff2.unwrap().abs_diff(GOOGLE) * 50 <= GOOGLE, "{rivals:?}");
    assert_eq!(Some(rivals.smallest), rivals.woff2);
}

#[test]
fn the_control_is_a_close_rival_within_the_same_bound() {
    let fits = stats(FONT).fits;
    let ratio = fits.bezier_control.bytes as f64 / fits.compact.bytes as f64;
    assert!((0.85..1.15).contains(&ratio), "{ratio}");
    assert!((0.5..=1.0).contains(&fits.bezier_control.worst_error));
}

#[test]
fn the_bytes_are_charged_to_the_parts_that_a_file_has() {
    let polygon = stats(&svg(r#"<path d="M3 7L91 13L77 88L40 61L9 95L21 48Z"/>"#)).breakdown;
    assert_eq!((polygon.tensions, polygon.directions, polygon.tables), (0, 0, 0));
    assert!(polygon.coordinates > 6 && polygon.markup > 0 && polygon.container < 12, "{polygon:?}");

    let Stats { breakdown: font, fits, .. } = stats(FONT);
    let coded = [font.coordinates, font.tensions, font.directions, font.structure, font.tables];
    assert!(coded.iter().all(|&bytes| bytes > 0) && font.markup == 0 && font.container < 100);
    assert_eq!(coded.iter().sum::<usize>() + font.container, fits.compact.bytes);
}

#[test]
fn the_papers_count_matches_the_points_in_the_glyf_table() {
    use skrifa::raw::{FontRef, TableProvider, tables::glyf::Glyph};
    let font = FontRef::new(FONT).unwrap();
    let (loca, glyf) = (font.loca(None).unwrap(), font.glyf().unwrap());
    let points = |id| match loca.get_glyf(skrifa::GlyphId::new(id), &glyf).unwrap() {
        Some(Glyph::Simple(glyph)) => glyph.num_points(),
        _ => 0,
    };
    let stored = 2 * (0..loca.len() as u32).map(points).sum::<usize>();
    // The table spells out some points that could have been implied.
    assert!((stored * 9 / 10..=stored).contains(&stats(FONT).beziers.numbers));
}

#[test]
fn a_verbatim_path_is_left_out_of_the_count() {
    let stats = stats(&svg(r##"<marker id="m"><circle r="1"/></marker>
        <path d="M0 0Q50 90 90 0L5 5" stroke="red" marker-mid="url(#m)"/>
        <path d="M9 9C9 80 80 80 80 9Z"/>"##));
    let beziers = stats.beziers;
    assert_eq!((beziers.lines, beziers.quadratics, beziers.cubics, beziers.numbers), (1, 0, 1, 8));
    assert_eq!(stats.fits.compact.verbatim_paths, 1);
}

#[test]
fn rivals_are_not_charged_for_what_was_stripped_or_already_compressed() {
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::none());
    gzip.write_all(BOAT).unwrap();
    assert_eq!(stats(&gzip.finish().unwrap()).rivals.brotli, stats(BOAT).rivals.brotli);

    let mut options = StatsOptions::default();
    options.encode.strip = true;
    let stripped = tautline::stats(&svg("<!-- Drawn on a wet Tuesday --><g/>"), &options).unwrap();
    assert_eq!(stripped.rivals.brotli, stats(&svg("<g/>")).rivals.brotli);
}

#[test]
fn a_sweep_gives_the_sizes_that_its_tolerances_give() {
    let stats = swept(BADGE);
    assert_eq!(stats.sweep[2].fits, stats.fits);
    for step in [stats.sweep[0], stats.sweep[5]] {
        let mut options = EncodeOptions::default();
        options.tolerance = Some((0.25 * step.multiple).to_string().parse().unwrap());
        let file = tautline::encode(BADGE, &options).unwrap().document.to_bytes();
        assert_eq!(step.fits.compact.bytes, file.len());
    }
}

#[test]
fn a_total_holds_only_what_all_its_parts_have() {
    let (font, boat) = (stats(FONT), swept(BOAT));
    let total = Stats::total([&font, &boat]).unwrap();
    assert_eq!((total.kind, total.tolerance, total.rivals.woff2), (None, None, None));
    assert_eq!(total.rivals.smallest, font.rivals.woff2.unwrap() + boat.rivals.brotli);
    assert_eq!(total.to_plot("no sweep"), None);
    assert_eq!(Stats::total([&boat, &boat]).unwrap().kind, Some(SourceKind::Svg));
    assert_eq!(Stats::total([]), None);
}

#[test]
fn a_plots_title_stays_text() {
    let plot = swept(BOAT).to_plot("<script>&\u{1}\"").unwrap();
    assert_eq!(words(&plot)[0], "<script>&\"");
}

#[test]
fn the_tables_fit_eighty_columns() {
    let (output, _) = run(&[("a.ttf", FONT), ("b.svg", BOAT)], &[".", "--sweep", "--detail"]);
    let tables = text(&output.stdout);
    assert!(output.status.success());
    assert!(tables.lines().all(|line| line.chars().count() <= 80), "{tables}");
    for expected in
        ["unhinted WOFF2", "Bézier control", "other tables", "8 T", "Beccari", "Total of 2 files"]
    {
        assert!(tables.contains(expected), "{expected} is missing from\n{tables}");
    }
}

#[test]
fn a_batch_has_one_line_a_file_and_a_total() {
    let (output, _) = run(&[("a.svg", BOAT), ("b.svg", BADGE)], &["."]);
    let table = text(&output.stdout).replace(',', "");
    let sizes = |line: &str| -> [usize; 3] {
        let mut cells = line.split_whitespace();
        std::array::from_fn(|_| cells.next().unwrap().parse().unwrap())
    };
    let [_, boat, badge, total, _] = Vec::from_iter(table.lines())[..] else { panic!("{table}") };
    let measured = stats(BOAT);
    assert_eq!(sizes(boat), [BOAT.len(), measured.rivals.smallest, measured.fits.compact.bytes]);
    assert_eq!(sizes(total), [0, 1, 2].map(|cell| sizes(boat)[cell] + sizes(badge)[cell]));
    assert!(boat.ends_with("a.svg") && total.ends_with("Total of 2 files"), "{table}");
}

#[test]
fn a_loss_is_put_in_words() {
    // At this tolerance a curve that takes a few characters of text takes hundreds of points.
    let curve = svg(r#"<path d="M0 0C0 90 99 70 30 9C99 0 90 99 5 80"/>"#);
    let files = [("a.svg", &curve[..]), ("b.svg", &curve)];
    let (output, _) = run(&files, &[".", "--detail", "--tolerance", "0.0001"]);
    let tables = text(&output.stdout);
    assert!(tables.contains("% larger than its smallest rival"), "{tables}");
    assert!(tables.contains("larger than a rival for 2 of 2 files"), "{tables}");
}

#[test]
fn one_bad_file_does_not_stop_the_rest() {
    let files = [("in/a.svg", BOAT), ("in/bad.ttf", b"not a font"), ("in/more/c.svg", BADGE)];
    let (output, _) = run(&files, &["in", "--json"]);
    assert_eq!(output.status.code(), Some(1));
    assert!(text(&output.stderr).contains("bad.ttf: not a font"));
    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(report["files"].as_array().unwrap().len(), 2);
    assert_eq!(report["files"][0]["compact"]["bytes"], stats(BOAT).fits.compact.bytes);
    assert!(Path::new(report["failures"][0]["file"].as_str().unwrap()).ends_with("bad.ttf"));
    assert_eq!(report["total"]["rivals"]["source"], BOAT.len() + BADGE.len());
}

#[test]
fn an_output_gets_the_plot_of_a_sweep() {
    let (output, folder) = run(&[("boat.svg", BOAT)], &["boat.svg", "-o", "plot.svg"]);
    assert!(text(&output.stdout).contains("Bytes by tolerance"));
    let words = words(&fs::read_to_string(folder.path().join("plot.svg")).unwrap());
    for expected in ["boat.svg", "0.024", "0.768", "junctions", "Brotli 11"] {
        assert!(words.iter().any(|word| word == expected), "{expected} is not in {words:?}");
    }
}

#[test]
fn a_plot_on_standard_output_needs_no_format_and_stands_alone() {
    let (output, _) = run(&[("boat.svg", BOAT)], &["boat.svg", "-o", "-"]);
    assert!(words(text(&output.stdout)).iter().any(|word| word == "junctions"));
}

#[test]
fn a_plot_never_replaces_an_input() {
    let (output, folder) = run(&[("in/boat.svg", BOAT)], &["in", "-o", "in/boat.svg"]);
    assert_eq!(output.status.code(), Some(1));
    assert_eq!(fs::read(folder.path().join("in/boat.svg")).unwrap(), BOAT);
}

#[test]
fn outputs_that_cannot_be_given_are_misuse() {
    for flags in [&["-o", "plot.png"][..], &["-o", "-", "--format", "svg", "--json"]] {
        let (output, _) = run(&[("boat.svg", BOAT)], &[&["boat.svg"], flags].concat());
        assert_eq!(output.status.code(), Some(2));
        assert!(output.stdout.is_empty());
    }
}

/// A square grey PGM file.
#[cfg(feature = "trace")]
fn bitmap(side: u32, grey: impl Fn(f64, f64) -> f64) -> Vec<u8> {
    let pixels = (0..side * side).map(|i| grey(f64::from(i % side), f64::from(i / side)) as u8);
    format!("P5 {side} {side} 255\n").bytes().chain(pixels).collect()
}

#[test]
#[cfg(feature = "trace")]
fn a_bitmap_is_set_beside_its_traced_svg() {
    let disc = bitmap(128, |x, y| 255.0 * ((x - 60.3).hypot(y - 64.0) - 45.0));
    let Stats { kind, rivals, fits, .. } = stats(&disc);
    assert_eq!((kind, rivals.source), (Some(SourceKind::Bitmap), disc.len()));
    assert_eq!(rivals.traced_svg_brotli, Some(rivals.smallest));
    assert!(fits.compact.bytes < rivals.smallest);

    let (output, _) = run(&[("disc.pgm", &disc)], &["."]);
    let tables = text(&output.stdout);
    assert!(tables.contains("traced SVG + Brotli") && !tables.contains("keep the bitmap"));
}

#[test]
#[cfg(feature = "trace")]
fn a_bitmap_that_is_smaller_than_its_trace_is_said_to_be() {
    // Noise costs a PBM file a bit for each pixel, and a trace several bytes for each blot.
    let noise = (0..2048u32).map(|i| crc32fast::hash(&i.pow(2).to_le_bytes()) as u8);
    let picture: Vec<u8> = "P4 128 128\n".bytes().chain(noise).collect();
    let (output, _) = run(&[("noise.pbm", &picture)], &["noise.pbm"]);
    let tables = text(&output.stdout);
    assert!(tables.contains("The bitmap is smaller than its trace"), "{tables}");
}
