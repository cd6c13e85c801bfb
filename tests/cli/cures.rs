//! A likely mistake gets an error that says what to do instead.

use crate::common::*;

const PNG: &[u8] = include_bytes!("../../samples/signature.png");

#[test]
fn an_output_without_its_flag_points_to_it() {
    let folder = Folder::encoded();
    folder.write("logo.png", PNG);
    folder.refuses("encode logo.png out.taut", 2, &["use -o out.taut"]);
    folder.refuses("encode logo.png boat.taut", 2, &["use -o boat.taut"]);
    folder.refuses("decode font.taut out.woff2", 2, &["use -o out.woff2"]);
    folder.refuses("trace logo.png out.svg", 2, &["use -o out.svg"]);
}

#[test]
fn the_wrong_command_points_to_the_right_one() {
    let folder = Folder::encoded();
    folder.write("logo.png", PNG);
    folder.refuses("encode logo.png -o logo.svg", 2, &["tautline trace"]);
    folder.refuses("encode font.ttf -o font.woff2", 2, &["tautline decode"]);
    folder.refuses("decode boat.taut -o x.png", 2, &["tautline render"]);
    folder.refuses("render boat.taut -o x.jpg", 2, &["x.jpg: only PNG", "end the name in .png"]);
    for command in ["decode -o out.woff2", "info"] {
        folder.refuses(&format!("{command} font.ttf"), 1, &["not a .taut file", "tautline encode"]);
    }
    folder.refuses("encode boat.svg logo.png -o both.taut", 2, &["a folder", "tautline pack"]);
    folder.refuses("encode font.taut -o again.taut", 1, &["tautline info", "--model"]);
    folder.write("mine.json", POLYGON);
    for command in ["encode", "render -o out.png", "stats"] {
        folder.refuses(&format!("{command} mine.json"), 1, &["a polygon", "tautline refine"]);
    }
}

#[test]
fn a_format_that_is_not_read_gets_the_list_of_those_that_are() {
    let folder = Folder::new();
    folder.write("photo.avif", b"\0\0\0\x1cftypavif\0\0\0\0avifmif1miaf");
    folder.write("icon.ico", [b"\0\0\x01\0\x01\0\x10\x10\0\0\x01\0\x20\0", PNG].concat());
    for name in ["photo.avif", "icon.ico"] {
        for command in ["encode", "trace", "stats", "render -o out.png", "compare --json"] {
            folder.refuses(&format!("{command} {name}"), 1, &[name, "PNG, JPEG, GIF"]);
        }
    }
}

#[cfg(feature = "trace")]
#[test]
fn a_png_whose_line_ends_were_converted_is_called_that() {
    let folder = Folder::new();
    for (name, ends) in [("unix.png", &b"\n\x1a\n"[..]), ("dos.png", b"\r\r\n\x1a\r\n")] {
        folder.write(name, [&PNG[..4], ends, &PNG[8..]].concat());
        folder.refuses(&format!("encode {name}"), 1, &[name, "PNG", "line ends"]);
    }
}

#[test]
fn a_scheme_may_be_named_in_any_case() {
    let folder = Folder::new();
    let refine = |name| folder.pipe(&format!("refine - -o - --scheme {name}"), POLYGON).succeeds();
    assert_eq!(refine("BSpline").stdout, refine("bspline").stdout);
}

#[test]
fn a_file_that_decoding_would_replace_may_be_an_original() {
    let folder = Folder::encoded();
    folder.refuses("decode font.taut", 1, &["font.ttf exists, and may be an original", "-o"]);
    folder.refuses("encode font.ttf", 1, &["font.taut exists; write elsewhere"]);
}

#[test]
fn a_slip_with_a_pack_points_to_the_way() {
    let folder = Folder::encoded();
    folder.write("icons/boat.svg", folder.read("boat.svg"));
    folder.run("pack icons -o icons.taut").succeeds();
    folder.refuses("decode icons.taut --name boat.svg -o x.svg", 1, &["tautline info"]);
    folder.refuses("compare icons.taut -o x.html", 1, &["tautline decode --name"]);
    folder.refuses("verify icons.taut icons", 1, &["give the source first"]);
}

#[test]
fn a_subset_flag_that_was_taken_for_another_gets_a_warning() {
    let folder = Folder::encoded();
    let warnings = |flags: &str| folder.run(&format!("encode font.ttf -o x.taut {flags}")).stderr;
    assert_holds(&warnings("--unicodes 0-9 --text A"), &["--text takes letters and digits"]);
    assert_holds(&warnings("--text boat.svg"), &["boat.svg", "--text-from"]);
    assert!(!warnings("--unicodes 0-7E --text A.").contains("--text"));
}

#[test]
fn a_parameter_may_be_a_fraction_as_in_the_help() {
    let folder = Folder::new();
    folder.write("mine.json", POLYGON);
    let refined = |omega: &str| {
        let flags = format!("--scheme four-point --param omega={omega}");
        folder.run(&format!("refine mine.json {flags} -o -")).succeeds().stdout
    };
    assert_eq!(refined("1/8"), refined("0.125"));
    assert_ne!(refined("1/8"), refined("1/16"));
}
