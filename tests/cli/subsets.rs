//! The flags that choose a subset.

use crate::common::*;

fn kept(folder: &Folder, flags: &str) -> String {
    let report = folder.run(&format!("stats font.ttf --json {flags}")).succeeds().stdout;
    let report: serde_json::Value = serde_json::from_str(&report).unwrap();
    report["files"][0]["unicode_range"].as_str().unwrap().to_owned()
}

#[test]
fn the_flags_repeat_and_add_up() {
    let folder = Folder::new();
    folder.write("site/deep/page.html", "&#x67;");
    folder.write("site/.hidden", "x");
    folder.write("site/font.ttf", FONT);
    folder.write("note.txt", "k\r\n");
    let flags =
        "--unicodes U+61-62 --unicodes 63 --text e --text f --text-from site --text-from note.txt";
    assert_eq!(kept(&folder, flags), "U+61-63,U+65-67,U+6B");
    assert_eq!(folder.run(&format!("encode font.ttf {flags}")).succeeds().stderr, "");
    folder.run("verify font.ttf font.taut").succeeds();
}

#[test]
fn the_summary_as_json_gives_the_characters_and_each_failure() {
    let folder = Folder::new();
    folder.write("bad.ttf", "");
    let run = folder.run("encode font.ttf bad.ttf --text cab永 --json").fails(1, &["bad.ttf"]);
    let [font, bad]: [serde_json::Value; 2] = serde_json::from_str(&run.stdout).unwrap();
    assert_eq!([&font["file"], &font["unicode_range"]], ["font.taut", "U+61-63"]);
    assert_eq!(font["bytes"], folder.read("font.taut").len());
    assert_holds(font["warnings"][0].as_str().unwrap(), &["lacks 1"]);
    assert_holds(bad["error"].as_str().unwrap(), &["bad.ttf", "empty"]);
    folder.refuses("encode font.ttf -o - --json", 2, &["--json", "standard output"]);
}

#[test]
fn text_that_cannot_be_used_is_named() {
    let folder = Folder::new();
    folder.refuses("encode font.ttf --unicodes latin", 2, &["latin", "U+20-7E"]);
    folder.refuses("encode font.ttf --text 永", 1, &["font.ttf", "none of", "U+6C38"]);
    folder.refuses("encode font.ttf --text-from nowhere", 1, &["nowhere"]);
    folder.write("site/old.txt", b"caf\xE9");
    folder.refuses("encode font.ttf --text-from site/old.txt", 1, &["old.txt", "line 1, column 4"]);
    folder.write("site/new.txt", "a");
    let run = folder.run("encode font.ttf --text-from site").succeeds();
    assert_holds(&run.stderr, &["warning", "old.txt", "UTF-8"]);
}
