//! Sets tracing beside potrace: truth to known shapes, bytes, and the cost of large pictures.
//!
//! Needs `potrace`, `svgo` and GNU `time` on the path. The pictures are left in `target/tmp/tracing`.
//! Give `shapes`, `page` or `large` after `--` to run one part, and a number to try another tolerance.

use std::error::Error;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use font_awesome_as_a_crate::{Type, svg as icon};
use image::{GrayImage, RgbImage};
use resvg::tiny_skia::{Color, FillRule, Paint, PathBuilder, Pixmap, Transform};
use tautline::{Document, EncodeOptions, Tolerance};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// The truth is drawn this many times larger than the bitmap that is traced.
const ZOOM: u32 = 4;

/// A4 at 300 dpi, and 11 points at that resolution.
const PAGE: [u32; 2] = [2480, 3508];
const PAGE_EM: f32 = 11.0 * 300.0 / 72.0;

/// A phone's photograph, of 12 megapixels.
const LARGE: [u32; 2] = [4000, 3000];

/// Each timing is the least of this many.
const RUNS: usize = 3;

const ENCODE: [&str; 5] = [env!("CARGO_BIN_EXE_tautline"), "encode", "--quiet", "--threads", "1"];

const WORDS: &str = "A taut line keeps its shape with very few pegs. Quick brown foxes jump over \
    lazy dogs, while 1,234 zebras graze by the wharf (56 or 78 of them are quite young). Pack my \
    box with five dozen jugs & weigh it: 90 kg? Every curve here began as an outline in a font.";

const ICONS: [(Type, &str); 8] = [
    (Type::Solid, "gear"),
    (Type::Solid, "anchor"),
    (Type::Solid, "dragon"),
    (Type::Solid, "bicycle"),
    (Type::Regular, "star"),
    (Type::Regular, "envelope"),
    (Type::Brands, "rust"),
    (Type::Brands, "linux"),
];

/// The mean difference from the truth in grey levels, and the bytes.
#[derive(Clone, Copy)]
struct Score {
    difference: f64,
    bytes: usize,
}

fn main() -> Result<()> {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("tracing");
    std::fs::create_dir_all(&folder)?;
    let arguments: Vec<String> = std::env::args().collect();
    let is_named = |part: &str| arguments.iter().any(|argument| argument == part);
    let is_wanted = |part| is_named(part) || !["shapes", "page", "large"].into_iter().any(is_named);
    let mut options = EncodeOptions::default();
    options.tolerance = arguments.iter().find_map(|argument| argument.parse::<Tolerance>().ok());
    if is_wanted("shapes") {
        compare_shapes(&folder, &options)?;
    }
    if is_wanted("page") {
        time_pages(&folder)?;
    }
    if is_wanted("large") {
        time_large_pictures(&folder)?;
    }
    Ok(())
}

fn compare_shapes(folder: &Path, options: &EncodeOptions) -> Result<()> {
    let truths = truths()?;
    for levels in ["grey", "1-bit"] {
        println!("\n| {levels} | difference | potrace | ratio | bytes | potrace | ratio |");
        println!("|---|--:|--:|--:|--:|--:|--:|");
        let mut logs = [0.0; 2];
        for (name, truth) in &truths {
            let file = save(reduced(truth), levels, &folder.join(name.replace(' ', "-")))?;
            let (ours, theirs) = (tautline(&file, truth, options)?, potrace(&file, truth)?);
            let ratios =
                [ours.difference / theirs.difference, ours.bytes as f64 / theirs.bytes as f64];
            println!(
                "| {name} | {:.3} | {:.3} | {:.2} | {} | {} | {:.2} |",
                ours.difference, theirs.difference, ratios[0], ours.bytes, theirs.bytes, ratios[1]
            );
            logs = [logs[0] + ratios[0].ln(), logs[1] + ratios[1].ln()];
        }
        let [difference, bytes] = logs.map(|sum| (sum / truths.len() as f64).exp());
        println!("| geometric mean | | | {difference:.3} | | | {bytes:.3} |");
    }
    Ok(())
}

fn time_pages(folder: &Path) -> Result<()> {
    println!("\n| A4 page | CPU s | potrace | ratio | peak MB | bytes | potrace | ratio |");
    println!("|---|--:|--:|--:|--:|--:|--:|--:|");
    let page = text(font("Libertinus Serif")?, PAGE_EM, PAGE, 250.0)?;
    for levels in ["grey", "1-bit"] {
        let file = save(page.clone(), levels, &folder.join("page"))?;
        let (taut, svg) = (file.with_extension("taut"), file.with_extension("potrace.svg"));
        let (ours, megabytes) = timed(&ENCODE, &file, &taut)?;
        let (theirs, _) = timed(&["potrace", "--svg"], &file, &svg)?;
        let stored = std::fs::read(&taut)?;
        check(&std::fs::read(&file)?, &stored)?;
        let (bytes, rival) = (stored.len(), brotli_size(&minified(&svg)?)?);
        println!(
            "| {levels} | {ours:.2} | {theirs:.2} | {:.1} | {megabytes:.0} | {bytes} | {rival} | {:.2} |",
            ours / theirs,
            bytes as f64 / rival as f64
        );
    }
    Ok(())
}

fn time_large_pictures(folder: &Path) -> Result<()> {
    println!("\n| 12 megapixels | CPU s | peak MB | bytes |");
    println!("|---|--:|--:|--:|");
    let page = text(font("Libertinus Serif")?, 60.0, LARGE, 300.0)?;
    let art = icons(LARGE[0] / 4)?;
    let cover = |picture: &GrayImage, x, y| {
        picture.get_pixel_checked(x, y).map_or(0.0, |level| 1.0 - f32::from(level[0]) / 255.0)
    };
    let shaded = |x: u32, y: u32| {
        let light = (1.0 - 0.8 * cover(&page, x, y)) * (1.0 - x as f32 / 9000.0);
        [235.0, 228.0, 215.0].map(|paper| paper * light)
    };
    let logo = |x: u32, y: u32| {
        [x as f32 / 16.0, 60.0, 200.0].map(|ink| 255.0 + (ink - 255.0) * cover(&art, x, y))
    };
    let clouds = |x: u32, y: u32| {
        [50.0, 70.0, 110.0]
            .map(|pitch| 128.0 + 100.0 * (x as f32 / pitch).sin() * (y as f32 / pitch).cos())
    };
    let pictures: [(&str, &dyn Fn(u32, u32) -> _); 4] = [
        ("shaded-page.jpg", &shaded),
        ("gradient-icons.png", &logo),
        ("gradient-icons.jpg", &logo),
        ("clouds.jpg", &clouds),
    ];
    for (name, paint) in pictures {
        let (file, taut) = (folder.join(name), folder.join("large.taut"));
        let pixel = |x, y| paint(x, y).map(|level: f32| level as u8).into();
        RgbImage::from_fn(LARGE[0], LARGE[1], pixel).save(&file)?;
        let (seconds, megabytes) = timed(&ENCODE, &file, &taut)?;
        let stored = std::fs::read(&taut)?;
        check(&std::fs::read(&file)?, &stored)?;
        println!("| {name} | {seconds:.1} | {megabytes:.0} | {} |", stored.len());
    }
    Ok(())
}

fn tautline(file: &Path, truth: &GrayImage, options: &EncodeOptions) -> Result<Score> {
    let bitmap = std::fs::read(file)?;
    let stored = tautline::encode(&bitmap, options)?.document.to_bytes();
    let svg = check(&bitmap, &stored)?.to_svg()?;
    std::fs::write(file.with_extension("tautline.svg"), &svg)?;
    Ok(Score { difference: difference(svg.as_bytes(), truth)?, bytes: stored.len() })
}

/// The document in a stored file, if it keeps its bound.
fn check(bitmap: &[u8], stored: &[u8]) -> Result<Document> {
    let document = Document::from_bytes(stored)?;
    let holds = tautline::verify(bitmap, &document)?.within_bound;
    holds.then_some(document).ok_or_else(|| "the bound is broken".into())
}

/// Its difference is taken before SVGO rounds it, and its bytes after: both in its favour.
fn potrace(file: &Path, truth: &GrayImage) -> Result<Score> {
    let svg = file.with_extension("potrace.svg");
    run(Command::new("potrace").arg("--svg").arg(file).arg("-o").arg(&svg))?;
    let difference = difference(&std::fs::read(&svg)?, truth)?;
    Ok(Score { difference, bytes: brotli_size(&minified(&svg)?)? })
}

/// SVGO is slow, so its results are kept under the checksum of its input.
fn minified(svg: &Path) -> Result<Vec<u8>> {
    let kept = svg.with_extension(format!("{:08x}", crc32fast::hash(&std::fs::read(svg)?)));
    if !kept.exists() {
        run(Command::new("svgo")
            .args(["--multipass", "-p", "1", "-i"])
            .arg(svg)
            .arg("-o")
            .arg(&kept))?;
    }
    Ok(std::fs::read(kept)?)
}

fn brotli_size(bytes: &[u8]) -> Result<usize> {
    let mut writer = brotli::CompressorWriter::new(Vec::new(), 4096, 11, 24);
    writer.write_all(bytes)?;
    Ok(writer.into_inner().len())
}

/// Runs a command and gives what it wrote to standard error.
fn run(command: &mut Command) -> Result<String> {
    let output = command.output().map_err(|error| format!("cannot run {command:?}: {error}"))?;
    let messages = String::from_utf8_lossy(&output.stderr).into_owned();
    if output.status.success() { Ok(messages) } else { Err(messages.into()) }
}

/// User and system seconds, and peak megabytes.
fn timed(command: &[&str], input: &Path, output: &Path) -> Result<(f64, f64)> {
    let mut best = (f64::INFINITY, 0.0);
    for _ in 0..RUNS {
        let mut time = Command::new("time");
        let report =
            run(time.args(["-f", "%U %S %M"]).args(command).arg(input).arg("-o").arg(output))?;
        let numbers: Vec<f64> =
            report.split_whitespace().filter_map(|word| word.parse().ok()).collect();
        let &[.., user, system, kilobytes] = &numbers[..] else {
            return Err(report.into());
        };
        best = (best.0.min(user + system), kilobytes * 1024.0 / 1e6);
    }
    Ok(best)
}

fn difference(svg: &[u8], truth: &GrayImage) -> Result<f64> {
    let mut pixmap = paper([truth.width(), truth.height()])?;
    let tree = parse(svg)?;
    let scale = truth.width() as f32 / tree.size().width();
    resvg::render(&tree, Transform::from_scale(scale, scale), &mut pixmap.as_mut());
    let drawn = grey(&pixmap);
    let total: u64 = drawn.iter().zip(truth.iter()).map(|(a, b)| u64::from(a.abs_diff(*b))).sum();
    Ok(total as f64 / truth.len() as f64)
}

fn parse(svg: &[u8]) -> Result<usvg::Tree> {
    Ok(usvg::Tree::from_data(svg, &usvg::Options::default(), &usvg::Resolvers::default())?)
}

/// Each pixel is the mean of those that it covers.
fn reduced(truth: &GrayImage) -> GrayImage {
    GrayImage::from_fn(truth.width() / ZOOM, truth.height() / ZOOM, |x, y| {
        let level = |at: u32| truth.get_pixel(ZOOM * x + at % ZOOM, ZOOM * y + at / ZOOM)[0];
        let total: u32 = (0..ZOOM * ZOOM).map(|at| u32::from(level(at))).sum();
        [((total + ZOOM * ZOOM / 2) / (ZOOM * ZOOM)) as u8].into()
    })
}

/// Writes a PGM file, which both tracers read.
fn save(mut picture: GrayImage, levels: &str, stem: &Path) -> Result<PathBuf> {
    if levels == "1-bit" {
        picture.iter_mut().for_each(|level| *level = if *level < 128 { 0 } else { 255 });
    }
    let file = PathBuf::from(format!("{}-{levels}.pgm", stem.display()));
    let header = format!("P5 {} {} 255\n", picture.width(), picture.height());
    std::fs::write(&file, [header.as_bytes(), &picture].concat())?;
    Ok(file)
}

fn truths() -> Result<Vec<(String, GrayImage)>> {
    let faces = [
        ("Noto Sans", notosans::REGULAR_TTF),
        ("DejaVu Serif Italic", dejavu::serif::italic()),
        ("Libertinus Serif", font("Libertinus Serif")?),
    ];
    let mut truths = Vec::new();
    for (name, face) in faces {
        for (em, lines) in [(20, 6), (46, 4), (120, 2)] {
            let size = [16 * em, (lines + 1) * em * 5 / 4].map(|side| side * ZOOM);
            let em_drawn = (em * ZOOM) as f32;
            truths.push((format!("{name} {em} px"), text(face, em_drawn, size, 0.37 * em_drawn)?));
        }
    }
    for side in [48, 128, 320] {
        truths.push((format!("8 icons {side} px"), icons(side * ZOOM)?));
    }
    Ok(truths)
}

/// The regular face of one of the families in `typst-assets`.
fn font(family: &str) -> Result<&'static [u8]> {
    let is_wanted = |bytes: &&[u8]| {
        let Ok(face) = ttf_parser::Face::parse(bytes, 0) else {
            return false;
        };
        let mut names = face.names().into_iter().filter_map(|name| name.to_string());
        face.is_regular() && face.weight().to_number() == 400 && names.any(|name| name == family)
    };
    typst_assets::fonts().find(is_wanted).ok_or_else(|| format!("no font {family}").into())
}

/// Fills a sheet with text. The letters fall between the pixels, as in a scan.
fn text(font: &[u8], em: f32, size: [u32; 2], margin: f32) -> Result<GrayImage> {
    let (face, mut pixmap) = (ttf_parser::Face::parse(font, 0)?, paper(size)?);
    let scale = em / f32::from(face.units_per_em());
    let (mut x, mut y) = (margin, margin + 0.9 * em);
    for glyph in WORDS.chars().cycle().filter_map(|letter| face.glyph_index(letter)) {
        let advance = scale * f32::from(face.glyph_hor_advance(glyph).unwrap_or(0));
        if x + advance > size[0] as f32 - margin {
            (x, y) = (margin, y + 1.213 * em);
        }
        if y > size[1] as f32 - margin {
            break;
        }
        let mut pen = Pen(PathBuilder::new());
        face.outline_glyph(glyph, &mut pen);
        if let Some(path) = pen.0.finish() {
            let place = Transform::from_row(scale, 0.0, 0.0, -scale, x, y);
            pixmap.fill_path(&path, &Paint::default(), FillRule::Winding, place, None);
        }
        x += advance;
    }
    Ok(grey(&pixmap))
}

/// The icons in two rows, each in a square of `side`.
fn icons(side: u32) -> Result<GrayImage> {
    let mut pixmap = paper([4 * side, 2 * side])?;
    for (index, (style, name)) in (0..).zip(ICONS) {
        let tree = parse(icon(style, name)?.as_bytes())?;
        let scale = 0.87 * side as f32 / tree.size().width().max(tree.size().height());
        let [x, y] = [index % 4, index / 4].map(|cell| (cell as f32 + 0.07) * side as f32);
        resvg::render(
            &tree,
            Transform::from_row(scale, 0.0, 0.0, scale, x, y),
            &mut pixmap.as_mut(),
        );
    }
    Ok(grey(&pixmap))
}

fn paper([width, height]: [u32; 2]) -> Result<Pixmap> {
    let mut pixmap = Pixmap::new(width, height).ok_or("no such size")?;
    pixmap.fill(Color::WHITE);
    Ok(pixmap)
}

fn grey(pixmap: &Pixmap) -> GrayImage {
    let level = |x: u32, y: u32| pixmap.pixels()[(y * pixmap.width() + x) as usize].green();
    GrayImage::from_fn(pixmap.width(), pixmap.height(), |x, y| [level(x, y)].into())
}

struct Pen(PathBuilder);

impl ttf_parser::OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.0.close();
    }
}
