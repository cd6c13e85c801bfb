//! `-` is standard input or output.

use crate::common::*;

#[test]
fn a_pipe_gives_the_same_bytes_as_files_and_the_summary_moves_aside() {
    let folder = Folder::encoded();
    folder.write("polygon.json", POLYGON);
    for (command, input, format) in [
        ("encode", "font.ttf", "taut"),
        ("decode", "font.taut", "woff2"),
        ("decode", "boat.taut", "svg"),
        ("render", "boat.taut", "png"),
        ("refine", "polygon.json", "svg"),
    ] {
        let by_name = folder.run(&format!("{command} {input} -o out.{format}")).succeeds();
        let piped = folder.pipe(&format!("{command} - -o - --format {format}"), folder.read(input));
        assert_eq!(piped.data, folder.read(&format!("out.{format}")), "{}", piped.stderr);
        let has_summary = piped.succeeds().stderr.contains("standard input -> standard output");
        assert_eq!(has_summary, !by_name.stdout.is_empty());
    }
}

#[test]
fn without_a_format_a_font_comes_out_as_ttf_and_a_picture_as_svg() {
    let folder = Folder::encoded();
    for (name, format) in [("font.taut", "ttf"), ("boat.taut", "svg")] {
        let named = folder.run(&format!("decode {name} -o - --format {format}")).succeeds();
        assert_eq!(folder.pipe("decode - -o -", folder.read(name)).succeeds().data, named.data);
    }
}

#[test]
fn verify_reads_one_of_its_files_from_standard_input() {
    let folder = Folder::encoded();
    folder.pipe("verify - boat.taut", PICTURE).succeeds();
    folder.pipe("verify boat.svg -", folder.read("boat.taut")).succeeds();
    folder.pipe("verify - -", folder.read("boat.taut")).fails(2, &["standard input"]);
}

#[test]
fn standard_input_needs_a_named_output() {
    let folder = Folder::new();
    for words in ["encode -", "decode -", "encode - -o packed/", "encode - boat.svg -o packed"] {
        folder.refuses(words, 2, &["standard input has no name"]);
    }
    folder.refuses("encode - -o out.taut", 1, &["standard input: the file is empty"]);
}

#[cfg(target_os = "linux")]
#[test]
fn the_names_of_pipes_work_as_files() {
    let folder = Folder::encoded();
    let run = folder.shell(r#""$0" encode <(cat boat.svg) -o /dev/stdout | cat"#).succeeds();
    assert_eq!(run.data, folder.read("boat.taut"));
    assert_holds(&run.stderr, &["bytes"]);
}
