//! What the statistics are trained on.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::file::document::Document;
use crate::{EncodeOptions, encode, parallel};

/// Crates that hold icons as Rust constants, and how many icons to take from each.
const ICON_CRATES: [(&str, usize); 8] = [
    ("icondata_tb", 900),
    ("icondata_bs", 400),
    ("icondata_ri", 300),
    ("icondata_io", 300),
    ("icondata_bi", 400),
    ("icondata_ai", 200),
    ("icondata_oc", 200),
    ("icondata_wi", 100),
];

pub(super) struct Corpus {
    pub fonts: Vec<Document>,
    pub icons: Vec<Document>,
    pub traces: Vec<Document>,
}

impl Corpus {
    pub fn gather() -> Self {
        let fonts: Vec<&[u8]> = fonts().collect();
        let lettering: Vec<&[u8]> = fonts.iter().copied().step_by(2).collect();
        Self {
            fonts: fitted(&fonts),
            icons: fitted(&icons()),
            traces: fitted(&super::traces::sources(&lettering)),
        }
    }
}

fn fitted(sources: &[impl AsRef<[u8]> + Sync]) -> Vec<Document> {
    let options = EncodeOptions { strip: true, ..EncodeOptions::default() };
    parallel::map(sources, |source| encode(source.as_ref(), &options).unwrap().document)
}

fn icons() -> Vec<Vec<u8>> {
    let mut sources = Vec::new();
    let crates = crate_folders();
    for (name, count) in ICON_CRATES {
        let code = std::fs::read_to_string(crates[name].join("src/lib.rs")).unwrap();
        sources.extend(sample(code.split("pub static ").skip(1).map(icon).collect(), count));
    }
    for (style, count) in [("solid", 300), ("brands", 460)] {
        sources.extend(sample(files(&crates["font-awesome-as-a-crate"], style), count));
    }
    sources.extend(files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("samples"), ""));
    sources
}

fn fonts() -> impl Iterator<Item = &'static [u8]> {
    let others = [
        notosans::REGULAR_TTF,
        notosans::BOLD_ITALIC_TTF,
        notosans::ITALIC_TTF,
        dejavu::sans::regular(),
        dejavu::serif::regular(),
        dejavu::serif::italic(),
        damascene_fonts_inter::INTER_VARIABLE,
    ];
    typst_assets::fonts().chain(others)
}

/// Where Cargo has unpacked each crate.
fn crate_folders() -> BTreeMap<String, PathBuf> {
    let output = Command::new(env!("CARGO"))
        .args(["metadata", "--format-version=1", "--locked"])
        .output()
        .unwrap();
    let metadata: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let entry = |package: &serde_json::Value| {
        let manifest = Path::new(package["manifest_path"].as_str().unwrap());
        (package["name"].as_str().unwrap().to_owned(), manifest.parent().unwrap().to_owned())
    };
    metadata["packages"].as_array().unwrap().iter().map(entry).collect()
}

/// The SVG files under `root` whose folder's name ends in `folder`, in order of their paths.
fn files(root: &Path, folder: &str) -> Vec<Vec<u8>> {
    let mut paths: Vec<PathBuf> =
        std::fs::read_dir(root).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let is_wanted = |path: &Path| {
        root.to_string_lossy().ends_with(folder)
            && path.extension().is_some_and(|extension| extension == "svg")
    };
    let read = |path: &PathBuf| match path {
        _ if path.is_dir() => files(path, folder),
        _ if is_wanted(path) => vec![std::fs::read(path).unwrap()],
        _ => Vec::new(),
    };
    paths.iter().flat_map(read).collect()
}

fn sample(all: Vec<Vec<u8>>, count: usize) -> impl Iterator<Item = Vec<u8>> {
    assert!(!all.is_empty());
    let stride = (all.len() / count).max(1);
    all.into_iter().step_by(stride).take(count)
}

/// An SVG file from the source text of one icon constant.
fn icon(constant: &str) -> Vec<u8> {
    let between =
        |before: &str, after: &str| Some(constant.split_once(before)?.1.split_once(after)?.0);
    let attribute = |(field, name): (&str, &str)| {
        Some(format!(" {name}=\"{}\"", between(&format!(" {field}: Some(\""), "\"")?))
    };
    let fields = [
        ("view_box", "viewBox"),
        ("fill", "fill"),
        ("stroke", "stroke"),
        ("stroke_width", "stroke-width"),
        ("stroke_linecap", "stroke-linecap"),
        ("stroke_linejoin", "stroke-linejoin"),
    ];
    let attributes: String = fields.into_iter().filter_map(attribute).collect();
    let body = between("r###\"", "\"###").unwrap();
    format!("<svg xmlns=\"http://www.w3.org/2000/svg\"{attributes}>{body}</svg>").into_bytes()
}
