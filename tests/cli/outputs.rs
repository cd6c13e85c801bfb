//! How outputs are named, and what they may replace.

use crate::common::*;

#[test]
fn a_derived_name_is_the_inputs_with_another_extension() {
    let folder = Folder::new();
    folder.write("in/My.Font v1.2.bin", FONT);
    folder.write("in/bøat", PICTURE);
    let run = |words: &[&str]| Run::new(folder.command(PROGRAM).args(words).output().unwrap());
    run(&["encode", "in/My.Font v1.2.bin", "in/bøat"]).succeeds();
    run(&["decode", "in/My.Font v1.2.taut", "in/bøat.taut"]).succeeds();
    let fonts = ["My.Font v1.2.bin", "My.Font v1.2.taut", "My.Font v1.2.ttf"];
    assert_eq!(folder.list("in"), [fonts, ["bøat", "bøat.svg", "bøat.taut"]].concat());
}

#[test]
fn decoding_does_not_replace_the_original_without_force() {
    let folder = Folder::encoded();
    folder.refuses("decode font.taut", 1, &["font.ttf exists", "--force"]);
    folder.refuses("decode boat.taut -o .", 1, &["boat.svg exists", "--force"]);
    folder.refuses("encode boat.svg", 1, &["boat.taut exists", "--force"]);
    folder.run("decode boat.taut --force").succeeds();
    assert_ne!(folder.read("boat.svg"), PICTURE);
}

#[test]
fn a_named_output_is_replaced_without_asking() {
    let folder = Folder::encoded();
    folder.write("old.taut", [b'x'; 100_000]);
    folder.run("encode boat.svg -o old.taut").succeeds();
    assert_eq!(folder.read("old.taut"), folder.read("boat.taut"));
}

#[test]
fn an_input_is_never_replaced() {
    let folder = Folder::encoded();
    folder.write("polygon.json", POLYGON);
    folder.write("sub/picture.taut", PICTURE);
    for words in [
        "encode boat.svg -o boat.svg",
        "encode boat.svg -o sub/../boat.svg --force",
        "encode sub/picture.taut --force",
        "decode boat.taut -o ./boat.taut --format svg",
        "render boat.taut -o boat.taut --format png",
        "refine polygon.json -o polygon.json",
    ] {
        folder.refuses(words, 1, &["would replace an input"]);
    }
}

#[test]
fn encoding_does_not_write_a_taut_file_under_another_formats_name() {
    let folder = Folder::new();
    folder.refuses("encode font.ttf -o font.woff2", 2, &["font.woff2", "decode"]);
    folder.refuses("encode font.ttf -o boat.svg", 2, &["boat.svg", ".taut"]);
    folder.run("encode boat.svg -o boat.bin").succeeds();
    folder.run("encode boat.svg -o odd.svg --format taut").succeeds();
}

#[test]
fn a_folder_as_output_takes_the_derived_name() {
    let folder = Folder::new();
    folder.run("encode boat.svg -o new/deep/").succeeds();
    folder.run("encode font.ttf -o new").succeeds();
    assert_eq!(folder.list("new"), ["deep/boat.taut", "font.taut"]);
}

#[test]
fn a_named_output_needs_its_folder() {
    Folder::new().refuses("encode boat.svg -o absent/boat.taut", 1, &["there is no folder absent"]);
}

#[cfg(unix)]
#[test]
fn a_replaced_file_keeps_its_mode_and_a_link_stays_a_link() {
    use std::fs;
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::encoded();
    let mode = |name| fs::metadata(folder.path(name)).unwrap().permissions().mode();
    assert_eq!(mode("boat.taut"), mode("boat.svg"), "a new file has the usual mode");
    fs::set_permissions(folder.path("font.taut"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("font.taut", folder.path("link.taut")).unwrap();
    folder.run("encode boat.svg -o link.taut").succeeds();
    assert!(folder.path("link.taut").is_symlink());
    assert_eq!(folder.read("font.taut"), folder.read("boat.taut"));
    assert_eq!(mode("font.taut") & 0o777, 0o640);
    symlink("boat.svg", folder.path("alias.taut")).unwrap();
    folder.refuses("encode boat.svg -o alias.taut", 1, &["would replace an input"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_name_need_not_be_utf8_and_cannot_steer_the_terminal() {
    let folder = Folder::new();
    let run = folder.shell(r#"name=$'\xff\e[2J\nx'; mv boat.svg "$name.svg"; "$0" encode "$name.svg" && test -f "$name.taut""#);
    let line = run.succeeds().stdout;
    assert!(!line.contains('\x1b') && line.lines().count() == 1, "{line:?}");
}
