//! Several inputs, and folders.

use crate::common::*;

fn project() -> Folder {
    let folder = Folder::new();
    folder.write("art/boat.svg", PICTURE);
    folder.write("art/deep/er/LOUD.SVG", PICTURE);
    folder.write("art/type/font.ttf", FONT);
    folder.write("art/notes.txt", "not a source");
    folder.write("art/package.json", "{}");
    folder.write("art/.cache/hidden.svg", PICTURE);
    folder
}

#[test]
fn a_folder_is_walked_and_its_tree_mirrored() {
    let folder = project();
    folder.run("encode art -o packed").succeeds();
    assert_eq!(folder.list("packed"), ["boat.taut", "deep/er/LOUD.taut", "type/font.taut"]);
    folder.run("decode packed -o restored").succeeds();
    assert_eq!(folder.list("restored"), ["boat.svg", "deep/er/LOUD.svg", "type/font.ttf"]);
    folder.run("decode packed -o forms --format json").succeeds();
    assert_eq!(folder.list("forms"), ["boat.json", "deep/er/LOUD.json", "type/font.json"]);
}

#[test]
fn without_a_folder_each_output_lies_beside_its_input() {
    let folder = project();
    folder.run("encode art").succeeds();
    assert!(folder.path("art/type/font.taut").is_file());
    folder.run("encode art").fails(1, &["boat.taut exists", "font.taut exists"]);
    folder.run("encode art --force").succeeds();
}

#[test]
fn lines_come_in_the_order_of_the_inputs_and_a_summary_ends_them() {
    let folder = Folder::new();
    let lines =
        folder.run("encode font.ttf boat.svg --threads 2").succeeds().stdout.replace(',', "");
    let stored = folder.read("font.taut").len() + folder.read("boat.taut").len();
    let summary = format!("2 of 2 files: {} -> {stored} bytes", FONT.len() + PICTURE.len());
    assert_eq!(lines.lines().count(), 3);
    for (line, start) in lines.lines().zip(["font.ttf", "boat.svg", &summary]) {
        assert!(line.starts_with(start), "{lines}");
    }
}

#[test]
fn one_bad_file_does_not_stop_the_rest() {
    let folder = project();
    folder.write("art/a-broken.svg", "<svg><path");
    let run =
        folder.run("encode absent.svg art -o packed").fails(1, &["absent.svg", "a-broken.svg"]);
    assert_holds(&run.stdout, &["3 of 5 files, 2 failed"]);
    assert_eq!(folder.list("packed"), ["boat.taut", "deep/er/LOUD.taut", "type/font.taut"]);
}

#[test]
fn inputs_of_one_name_get_distinct_outputs() {
    let folder = Folder::new();
    for name in ["site/a.woff", "site/a.woff2", "site/b.ttf"] {
        folder.write(name, FONT);
    }
    let run = folder.run("encode site -o packed").succeeds();
    assert_holds(&run.stderr, &["a.woff: another input has the same name", "a.woff2.taut"]);
    assert_eq!(folder.list("packed"), ["a.woff.taut", "a.woff2.taut", "b.taut"]);
    folder.run("verify site packed").succeeds();

    folder.write("art/boat.svg", PICTURE);
    folder.write("art/boat-2.svg", PICTURE);
    folder.run("encode boat.svg art -o boats").succeeds();
    assert_eq!(folder.list("boats"), ["boat-2.taut", "boat-3.taut", "boat.taut"]);
}

#[test]
fn a_format_applies_to_the_files_that_it_suits() {
    let folder = project();
    folder.run("encode art -o packed").succeeds();
    folder.run("decode packed -o out --format woff2").succeeds();
    assert_eq!(folder.list("out"), ["boat.svg", "deep/er/LOUD.svg", "type/font.woff2"]);
    assert!(folder.read("out/type/font.woff2").starts_with(b"wOF2"));
    folder.refuses("decode packed/boat.taut --format woff2", 1, &["not a font"]);
}

#[test]
fn verify_takes_two_folders_and_goes_on_after_a_failure() {
    let folder = project();
    folder.run("encode art -o packed").succeeds();
    assert_holds(&folder.run("verify art packed").succeeds().stdout, &["holds for 3 of 3 files"]);

    folder.write("art/new.svg", PICTURE);
    folder.write("packed/boat.taut", folder.read("packed/type/font.taut"));
    folder.write("packed/old.taut", "");
    let causes = ["new.taut", "do not belong together", "old.taut: not checked"];
    assert_holds(&folder.run("verify art packed").fails(1, &causes).stdout, &["for 2 of 4 files"]);
    let json = folder.run("verify art packed --json").fails(1, &[]).stdout;
    let report: serde_json::Value = serde_json::from_str(&json).unwrap();
    let each = report["files"].as_array().unwrap().iter().map(|file| file["within_bound"] == true);
    assert_eq!(Vec::from_iter(each), [false, true, false, true]);
    assert_eq!(report["within_bound"], false);
    folder.refuses("verify art packed/boat.taut", 1, &["two files or two folders"]);
}

#[test]
fn verify_takes_the_inputs_that_encode_or_pack_took() {
    let folder = project();
    folder.run("encode font.ttf art/deep -o packed").succeeds();
    let run = folder.run("verify font.ttf art/deep packed").succeeds();
    assert_holds(&run.stdout, &["holds for 2 of 2 files"]);
    folder.run("pack boat.svg art/deep -o both.taut").succeeds();
    folder.run("verify boat.svg art/deep both.taut").succeeds();
    folder.refuses("verify boat.svg both.taut", 1, &["er/LOUD"]);
    folder.refuses("verify font.ttf boat.svg packed/font.taut", 1, &["one source"]);
}

#[test]
fn several_inputs_do_not_go_into_one_file() {
    let folder = Folder::encoded();
    folder.refuses("encode font.ttf boat.svg -o both.taut", 2, &["both.taut", "folder"]);
    folder.refuses("encode font.ttf boat.svg -o font.taut", 2, &["font.taut", "folder"]);
    folder.refuses("encode font.ttf boat.svg -o -", 2, &["only one file"]);
    for name in ["both.ttf", "both.woff2", "both.json"] {
        folder.refuses(&format!("decode boat.taut font.taut -o {name}"), 2, &[name, "folder"]);
    }
}

#[test]
fn a_folder_with_nothing_to_convert_is_an_error() {
    let folder = Folder::new();
    folder.write("papers/notes.txt", "");
    folder.refuses("encode papers", 1, &["papers", ".svg"]);
    folder.refuses("decode papers", 1, &["papers", ".taut"]);
}

#[cfg(unix)]
#[test]
fn links_to_files_are_read_and_links_to_folders_are_not_followed() {
    let folder = Folder::new();
    folder.write("art/boat.svg", PICTURE);
    for (target, link) in
        [("..", "art/loop"), ("../font.ttf", "art/font.ttf"), ("gone", "art/lost.svg")]
    {
        std::os::unix::fs::symlink(target, folder.path(link)).unwrap();
    }
    folder.run("encode art -o packed").fails(1, &["lost.svg"]);
    assert_eq!(folder.list("packed"), ["boat.taut", "font.taut"]);
}
