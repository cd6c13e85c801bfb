//! `--model`, and files of the fast model in every command.

use crate::common::*;

#[test]
fn a_file_is_converted_between_models_without_fitting_again() {
    let folder = Folder::encoded();
    for name in ["font", "boat"] {
        folder.run(&format!("encode {name}.taut --model fast -o fast.taut")).succeeds();
        folder.run("encode fast.taut --model dense -o back.taut").succeeds();
        assert_ne!(folder.read("fast.taut"), folder.read("back.taut"));
        assert_eq!(folder.read("back.taut"), folder.read(&format!("{name}.taut")));
    }
}

#[test]
fn a_folder_without_sources_is_converted_whole() {
    let folder = Folder::new();
    folder.run("encode font.ttf boat.svg -o dense").succeeds();
    assert_holds(
        &folder.run("encode dense --model fast -o fast").succeeds().stdout,
        &["same outlines"],
    );
    assert_eq!(folder.list("fast"), ["boat.taut", "font.taut"]);
    folder.refuses("encode dense -o other", 1, &["no file that ends in .ttf"]);
}

#[test]
fn converting_needs_both_flags_and_takes_no_other() {
    let folder = Folder::encoded();
    folder.refuses("encode font.taut -o fast.taut", 1, &["font.taut", "--model"]);
    folder.refuses("encode font.taut --model fast -t 2 -o fast.taut", 1, &["only --model"]);
    folder.refuses("encode boat.svg font.taut --model fast", 2, &["-o"]);
}

#[test]
fn every_command_reads_a_fast_file_as_it_does_a_dense_one() {
    let folder = Folder::encoded();
    for (source, dense) in [("font.ttf", "font.taut"), ("boat.svg", "boat.taut")] {
        folder.run(&format!("encode {source} --model fast -o fast.taut")).succeeds();
        folder.run(&format!("verify {source} fast.taut")).succeeds();
        for command in ["decode", "render"] {
            let [fast, dense] = ["fast.taut", dense]
                .map(|file| folder.run(&format!("{command} {file} -o -")).succeeds().data);
            assert!(fast.len() > 500 && fast == dense, "{command} {source}");
        }
    }
}

#[test]
fn stats_shows_the_other_model_too() {
    let folder = Folder::new();
    for model in ["dense", "fast"] {
        folder.run(&format!("encode boat.svg --model {model} -o {model}.taut")).succeeds();
    }
    for (asked, other) in [("dense", "fast"), ("fast", "dense")] {
        let text = folder.run(&format!("stats boat.svg --model {asked}")).succeeds().stdout;
        let row = text.lines().find(|line| line.contains(&format!("--model {other}"))).unwrap();
        assert_holds(row, &[&format!(" {} ", folder.read(&format!("{other}.taut")).len())]);
    }
}
