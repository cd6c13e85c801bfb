//! Colour and progress appear on a terminal, and nowhere else. `script` provides the terminal.

use crate::common::*;

/// All that a script shows on a terminal. In it, `$T` is `tautline`.
fn screen(script: &str) -> String {
    let folder = Folder::new();
    let mut command = folder.command("script");
    command.envs([("T", PROGRAM), ("TERM", "xterm"), ("SHELL", "/bin/sh")]);
    let script = format!("stty cols 100 rows 30; {script}");
    Run::new(command.args(["--quiet", "--command", &script, "/dev/null"]).output().unwrap()).stdout
}

#[test]
fn errors_are_coloured_on_a_terminal_unless_no_color_is_set() {
    for words in ["encode absent", "encode --no-such-flag"] {
        for (setting, pipe, is_coloured) in [
            ("", "", true),
            ("NO_COLOR=", "", true),
            ("NO_COLOR=1", "", false),
            ("", "2>&1 | cat", false),
        ] {
            let screen = screen(&format!(r#"{setting} "$T" {words} {pipe}"#));
            assert_holds(&screen, &["error:"]);
            assert_eq!(
                screen.contains('\x1b'),
                is_coloured,
                "{setting} {words} {pipe}: {screen:?}"
            );
        }
    }
}

#[test]
fn long_work_shows_a_progress_bar_only_on_a_terminal() {
    // More than a pipe holds, so the wait starts only once the command is reading.
    let slow_input = "(head -c 100000 /dev/zero | tr '\\0' ' '; sleep 0.5; cat boat.svg)";
    for (ending, has_bar) in [("", true), ("--quiet", false), ("2>&1 | cat", false)] {
        let screen = screen(&format!(r#"{slow_input} | "$T" encode - -o out.taut {ending}; ls"#));
        assert_holds(&screen, &["out.taut"]);
        assert_eq!(screen.contains(" outlines"), has_bar, "{ending}: {screen:?}");
    }
}

#[test]
fn binary_data_is_not_written_to_a_terminal() {
    let screen =
        screen(r#""$T" encode boat.svg -o -; "$T" encode boat.svg -o - | "$T" decode - -o -"#);
    assert_holds(&screen, &["binary", "</svg>"]);
    assert!(!screen.contains('\u{FFFD}'), "{screen:?}");
}
