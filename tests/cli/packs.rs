//! `pack`, and what the other commands do with a pack.

use crate::common::*;

/// Holds `icons/`, with a font that is passed over, and `icons.taut`.
fn packed() -> Folder {
    let folder = Folder::new();
    folder.write("icons/boat.svg", PICTURE);
    folder.write("icons/sea/boat v1.2.svg", PICTURE);
    folder.write("icons/font.ttf", FONT);
    assert_holds(&folder.run("pack icons -o icons.taut").succeeds().stdout, &["2 pictures"]);
    folder
}

#[test]
fn a_pack_comes_back_as_a_folder_one_picture_or_a_sheet() {
    let folder = packed();
    folder.run("decode icons.taut -o out/").succeeds();
    assert_eq!(folder.list("out"), ["boat.svg", "sea/boat v1.2.svg"]);
    let alone =
        folder.pipe("decode - -o -", folder.run("encode boat.svg -o -").data).succeeds().stdout;
    assert_eq!(folder.text("out/boat.svg"), alone);
    assert_eq!(folder.run("decode icons.taut --name boat -o -").succeeds().stdout, alone);
    folder.run("decode icons.taut --name boat -o one").succeeds();
    assert_eq!(folder.list("one"), ["boat.svg"]);
    folder.run("decode icons.taut -o sprite.svg").succeeds();
    assert_holds(&folder.text("sprite.svg"), &[r#"<symbol id="sea/boat v1.2""#]);
    folder.run("render icons.taut -o all.png").succeeds();
    folder.run("render icons.taut --name boat -o boat.png").succeeds();
    assert_ne!(folder.read("all.png"), folder.read("boat.png"));
}

#[test]
fn decoding_spares_the_sources_and_names_what_is_not_there() {
    let folder = packed();
    folder.refuses("decode icons.taut", 1, &["boat.svg exists", "--force"]);
    folder.refuses("decode icons.taut --name ship -o ship.svg", 1, &["icons.taut", "\"ship\""]);
    folder.run("encode boat.svg").succeeds();
    folder.refuses("decode boat.taut --name boat -o x.svg", 1, &["not a pack"]);
}

#[cfg(unix)]
#[test]
fn a_link_in_the_folder_is_not_followed() {
    let folder = packed();
    folder.write("out/other.txt", "");
    folder.write("elsewhere/other.txt", "");
    std::os::unix::fs::symlink("../elsewhere", folder.path("out/sea")).unwrap();
    folder.run("decode icons.taut -o out --force").fails(1, &["sea is a link"]);
    assert_eq!(folder.list("elsewhere"), ["other.txt"]);
}

#[test]
fn verify_checks_the_whole_folder() {
    let folder = packed();
    assert_holds(&folder.run("verify icons icons.taut").succeeds().stdout, &["the bound holds"]);
    folder.write("icons/new.svg", PICTURE);
    folder.refuses("verify icons icons.taut", 1, &["\"new\" is not in the pack"]);
}

#[test]
fn a_clash_or_a_bad_input_is_named_and_nothing_is_written() {
    let folder = packed();
    folder.write("more/Boat.png", "");
    folder.refuses("pack icons more -o icons.taut", 1, &["Boat.png", "boat.svg", "clash"]);
    folder.refuses("pack icons font.ttf -o new.taut", 1, &["font.ttf", "only SVGs and bitmaps"]);
    folder.refuses("pack icons -o sprite.svg", 2, &["sprite.svg", "decode"]);
    folder.write("icons/cut.svg", "<svg");
    folder.refuses("pack icons -o icons.taut", 1, &["cut.svg"]);
}
