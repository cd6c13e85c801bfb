//! Makes the built-in statistics from the fonts and icons in the dev-dependency crates:
//!
//! ```text
//! cargo test --lib -- --ignored --nocapture training
//! ```
//!
//! It writes them to `target/priors/`. Those of a released model are frozen, so new ones are for
//! a new model number.

mod corpus;

use std::collections::BTreeMap;
use std::path::Path;

use crate::codec::training::{Lesson, Predictor, Prior};
use crate::document::{CharacterMap, Content, Typeface};
use crate::outline::Outline;

/// Glyphs in one lesson: about a small font's worth.
const GLYPHS_PER_LESSON: usize = 500;

/// How one prior is trained.
struct Course<'a> {
    file: &'static str,
    lessons: Vec<Lesson<'a>>,
    bias_bits: u32,
    passes: usize,
    /// The share of each lesson's change that is kept, at first and at last.
    pace: [f32; 2],
    /// The most evidence that a trained bias starts with. More makes it slower to adapt.
    firmness: f32,
}

impl Course<'_> {
    /// After each lesson the prior moves part of the way to where the lesson took it. That makes
    /// it a good place to adapt from (Reptile; Nichol, Achiam and Schulman, 2018).
    fn train(&self) -> Vec<u8> {
        let biases = 1 << self.bias_bits;
        let mut parameters = [vec![0.0; biases], vec![0.2; Predictor::WEIGHTS]].concat();
        let mut evidence = vec![0.0f32; biases];
        let (count, mut bytes) = (self.lessons.len(), 0);
        for round in 0..self.passes * count {
            let prior = Predictor::prior_bytes(&parameters, &evidence);
            let before = Predictor::new(Prior(&prior), 0);
            // A stride that is prime spreads like lessons apart.
            let (after, size) = self.lessons[round * 7919 % count].teach(Prior(&prior));
            let progress = round as f32 / (self.passes * count) as f32;
            let pace = self.pace[0] + (self.pace[1] - self.pace[0]) * progress;
            for (own, (before, after)) in
                parameters.iter_mut().zip(before.parameters().zip(after.parameters()))
            {
                *own += pace * (after - before);
            }
            for (own, (before, after)) in
                evidence.iter_mut().zip(before.evidence().zip(after.evidence()))
            {
                *own = (*own + pace * (after - before) * crate::tune(50, 0.3) as f32)
                    .min(self.firmness);
            }
            bytes = if round % count == 0 { size } else { bytes + size };
        }
        println!("{}: {count} lessons took {bytes} bytes in the last pass", self.file);
        Predictor::prior_bytes(&parameters, &evidence)
    }
}

#[test]
#[ignore = "a tool, not a check: it makes new statistics"]
fn training() {
    train();
}

pub(crate) fn train() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("target/priors");
    std::fs::create_dir_all(&folder).unwrap();
    let documents = corpus::documents();
    let (mut fonts, mut pictures) = (Vec::new(), Vec::new());
    for document in &documents {
        match &document.content {
            Content::Font(font) => {
                fonts.push((font, CharacterMap::parse(&font.tables[b"cmap"]).unwrap()))
            }
            Content::Picture(picture) => pictures.push(picture),
        }
    }
    std::fs::write(folder.join("glyph-names.txt"), usual_names(&fonts)).unwrap();

    let glyphs = fonts
        .iter()
        .flat_map(|(font, _)| font.glyphs.chunks(GLYPHS_PER_LESSON).take(5))
        .map(Lesson::Glyphs);
    let tables = fonts.iter().flat_map(|(font, map)| {
        [Lesson::Tables(&font.tables), Lesson::Characters(map, &font.glyph_names)]
    });
    let paths = pictures.iter().map(|picture| Lesson::Paths(&picture.outlines));
    let markup = pictures.iter().step_by(11).map(|picture| Lesson::Markup(&picture.markup));
    let t = |index: usize, default: f64| crate::tune(index, default) as f32;
    let courses = [
        Course {
            file: "paths.bin",
            lessons: paths.collect(),
            bias_bits: t(56, 17.0) as u32,
            passes: 2,
            pace: [t(51, 0.6), 0.02],
            firmness: t(52, 16.0),
        },
        Course {
            file: "glyphs.bin",
            lessons: glyphs.collect(),
            bias_bits: t(56, 17.0) as u32,
            passes: 3,
            pace: [t(53, 0.7), 0.05],
            firmness: t(54, 16.0),
        },
        Course {
            file: "tables.bin",
            lessons: tables.collect(),
            bias_bits: 15,
            passes: 3,
            pace: [0.6, 0.05],
            firmness: 4.0,
        },
        Course {
            file: "text.bin",
            lessons: markup.collect(),
            bias_bits: 14,
            passes: 1,
            pace: [t(55, 0.01), 0.0],
            firmness: 4.0,
        },
    ];
    crate::parallel::map(&courses, |course| {
        std::fs::write(folder.join(course.file), course.train()).unwrap()
    });
}

/// The name that most fonts give each character, where it is not just the character's number.
fn usual_names(fonts: &[(&Typeface<Outline>, CharacterMap)]) -> String {
    let mut votes: BTreeMap<u32, BTreeMap<&str, u32>> = BTreeMap::new();
    for (font, map) in fonts {
        for &(character, glyph) in
            map.unicode().iter().filter(|pair| !(0xE000..0xF900).contains(&pair.0))
        {
            let name = font.glyph_names.get(usize::from(glyph));
            if let Some(name) = name
                .filter(|name| !name.contains('.') && !name.ends_with(&format!("{character:04X}")))
            {
                *votes.entry(character).or_default().entry(name).or_default() += 1;
            }
        }
    }
    let line = |(character, names): (&u32, &BTreeMap<&str, u32>)| {
        let (name, _) =
            names.iter().filter(|(_, count)| **count >= 3).max_by_key(|(_, count)| **count)?;
        Some(format!("{character:X} {name}\n"))
    };
    votes.iter().filter_map(line).collect()
}
