//! Each command, given a bitmap.

use std::path::Path;

use assert_cmd::Command;

const SIGNATURE: &[u8] = include_bytes!("../../samples/signature.png");

fn folder() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("in.png"), SIGNATURE).unwrap();
    folder
}

/// All that the command prints, once it has ended with `status`.
#[track_caller]
fn run(folder: &Path, words: &str, status: i32) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tautline"));
    let ended = command.current_dir(folder).args(words.split(' ')).assert().code(status);
    let output = ended.get_output();
    String::from_utf8([&output.stdout[..], &output.stderr].concat()).unwrap()
}

#[test]
fn encode_reports_the_mode_and_verify_remembers_the_flags() {
    let folder = folder();
    for (flags, report) in [
        ("--force", "traced in two tones"),
        ("--colors 2", "traced in 2 colours"),
        ("--threshold 90 --speckle 30", "traced in two tones"),
        ("--invert", "traced in two tones"),
        ("--no-background", "0.00% of pixels wrong"),
        ("--speckle 1000000", "nothing was traced"),
    ] {
        let printed = run(folder.path(), &format!("encode in.png -o out.taut {flags}"), 0);
        assert!(printed.contains(report), "{flags}: {printed}");
        run(folder.path(), "verify in.png out.taut", 0);
    }
}

#[test]
fn trace_writes_the_svg_that_encode_and_decode_would() {
    let folder = folder();
    for words in ["trace in.png", "encode in.png", "decode in.taut -o decoded.svg"] {
        run(folder.path(), words, 0);
    }
    let read = |name| std::fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(read("in.svg"), read("decoded.svg"));
    assert!(run(folder.path(), "trace in.png", 1).contains("--force"));
    assert!(run(folder.path(), "trace in.svg -o again.svg", 1).contains("not a PNG"));
    assert!(run(folder.path(), "trace in.png -o in.taut", 2).contains("trace writes SVG"));
}

#[test]
fn verify_says_what_is_guaranteed_and_warns_of_a_wrong_trace() {
    let folder = folder();
    let encoding = run(folder.path(), "encode in.png --speckle 1500", 0);
    let verifying = run(folder.path(), "verify in.png in.taut", 0);
    assert!(encoding.contains("plainly unlike") && verifying.contains("plainly unlike"));
    assert!(verifying.contains("guaranteed: only that bound"), "{verifying}");
    assert!(run(folder.path(), "verify in.png in.taut --json", 0).contains("\"wrong_share\""));
}

#[test]
fn flags_that_cannot_work_are_misuse() {
    let folder = folder();
    for flags in
        ["--colors 0", "--colors 65", "--threshold 0", "--colors 4 --invert", "--pixels --two-tone"]
    {
        let printed = run(folder.path(), &format!("encode in.png {flags}"), 2);
        assert!(printed.contains(flags.split(' ').next().unwrap()), "{printed}");
    }
}

#[test]
fn render_draws_a_bitmap_as_it_draws_its_trace() {
    let folder = folder();
    for words in ["encode in.png", "render in.taut -o stored.png", "render in.png -o direct.png"] {
        run(folder.path(), words, 0);
    }
    let [source, stored, direct] = ["in.png", "stored.png", "direct.png"]
        .map(|name| image::open(folder.path().join(name)).unwrap().into_rgba8());
    assert_eq!(direct.dimensions(), source.dimensions());
    assert!(direct == stored);
}

#[test]
fn stats_and_compare_take_a_bitmap() {
    let folder = folder();
    assert!(run(folder.path(), "stats in.png", 0).contains("traced SVG + Brotli"));
    run(folder.path(), "compare in.png -o report.html", 0);
    let report = std::fs::read_to_string(folder.path().join("report.html")).unwrap();
    assert!(report.contains("in.png") && report.contains("chaikin"));
}
