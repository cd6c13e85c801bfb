//! A full disk, a read-only folder, a closed pipe and signals leave no partial file.

use std::fs::{self, Permissions};
use std::io::{BufRead, BufReader};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;
use std::process::{Child, Stdio};

use crate::common::*;

#[test]
fn a_full_device_is_reported() {
    let folder = Folder::encoded();
    folder.refuses("encode boat.svg -o /dev/full", 1, &["/dev/full", "No space left"]);
    for words in ["decode boat.taut -o -", "verify boat.svg boat.taut", "man"] {
        let run = folder.shell(&format!(r#""$0" {words} > /dev/full"#));
        run.fails(1, &["standard output", "No space left"]);
    }
}

#[test]
fn a_write_that_fails_halfway_leaves_the_old_file() {
    let folder = Folder::encoded();
    let before = folder.list("");
    // With its signal ignored, the cap on file size fails a write as a full disk does.
    let run = folder.shell(r#"trap '' XFSZ; ulimit -f 1; "$0" decode font.taut -o font.ttf"#);
    run.fails(1, &["cannot write font.ttf", "too large"]);
    assert_eq!((folder.list(""), folder.read("font.ttf")), (before, FONT.to_vec()));
}

/// Runs the command as a user to whom modes apply.
fn run_unprivileged(folder: &Folder, words: &str) -> Run {
    const NOBODY: u32 = 65_534;
    let mut command = folder.command(PROGRAM);
    if fs::metadata(folder.path("")).unwrap().uid() == 0 {
        // That user may not be able to reach the build folder.
        folder.shell(r#"cp "$0" tautline && chmod 755 . tautline"#).succeeds();
        command = folder.command("./tautline");
        command.uid(NOBODY).gid(NOBODY);
    }
    Run::new(command.args(words.split(' ')).output().unwrap())
}

fn set_mode(folder: &Folder, name: &str, mode: u32) {
    fs::set_permissions(folder.path(name), Permissions::from_mode(mode)).unwrap();
}

#[test]
fn a_read_only_folder_is_reported() {
    let folder = Folder::new();
    folder.write("locked/old.taut", "old");
    set_mode(&folder, "locked", 0o555);
    for output in ["locked/old.taut", "locked/new.taut", "locked/deeper/"] {
        let run = run_unprivileged(&folder, &format!("encode boat.svg -o {output}"));
        let run = run.fails(1, &[output.trim_end_matches('/'), "Permission denied"]);
        assert!(!run.stderr.contains(".tautline-"), "{}", run.stderr);
    }
    set_mode(&folder, "locked", 0o755);
    assert_eq!(folder.list("locked"), ["old.taut"]);
    assert_eq!(folder.text("locked/old.taut"), "old");
}

#[test]
fn an_unreadable_folder_does_not_stop_a_batch() {
    let folder = Folder::new();
    folder.write("art/closed/secret.svg", PICTURE);
    folder.write("art/open.svg", PICTURE);
    set_mode(&folder, "art", 0o777);
    set_mode(&folder, "art/closed", 0o000);
    let run = run_unprivileged(&folder, "encode art");
    set_mode(&folder, "art/closed", 0o755);
    run.fails(1, &["art/closed", "Permission denied"]);
    assert!(folder.path("art/open.taut").is_file());
}

fn run_into_a_closed_pipe(folder: &Folder, words: &str) -> Run {
    let (reader, writer) = std::io::pipe().unwrap();
    // A program that another test is starting may hold the reader for a moment.
    drop(reader);
    while std::io::Write::write(&mut &writer, b".").is_ok() {}
    Run::new(folder.command(PROGRAM).args(words.split(' ')).stdout(writer).output().unwrap())
}

#[test]
fn a_closed_pipe_ends_the_command_in_silence() {
    let folder = Folder::encoded();
    for words in ["decode font.taut -o -", "verify boat.svg boat.taut", "man", "completions zsh"] {
        assert_eq!(run_into_a_closed_pipe(&folder, words).fails(1, &[]).stderr, "");
    }
}

#[test]
fn a_closed_pipe_for_the_summary_does_not_stop_the_work() {
    let folder = Folder::new();
    run_into_a_closed_pipe(&folder, "encode boat.svg font.ttf -o packed").succeeds();
    assert_eq!(folder.list("packed"), ["boat.taut", "font.taut"]);
}

/// A batch that has written its first file, and cannot end before `late.svg` is fed.
fn start_batch(folder: &Folder, signals: &[&str]) -> Child {
    (0..40).for_each(|index| folder.write(&format!("art/{index}.svg"), PICTURE));
    folder.shell("mkfifo late.svg").succeeds();
    let mut command = folder.command("env");
    command.args(signals).args([PROGRAM, "encode", "art", "late.svg", "-o", "packed"]);
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();
    child
}

#[test]
fn an_interrupted_batch_leaves_only_whole_files() {
    for signal in ["INT", "TERM"] {
        let folder = Folder::encoded();
        let mut child = start_batch(&folder, &["--default-signal"]);
        folder.shell(&format!("kill -{signal} {}", child.id())).succeeds();
        assert_eq!(child.wait().unwrap().code(), Some(130));
        assert!(!folder.list("packed").is_empty());
        for name in folder.list("packed") {
            assert!(name.ends_with(".taut"), "{name} is left behind");
            assert_eq!(folder.read(&format!("packed/{name}")), folder.read("boat.taut"));
        }
    }
}

#[test]
fn a_batch_under_nohup_outlives_a_hangup() {
    let folder = Folder::new();
    let mut child = start_batch(&folder, &["--default-signal", "--ignore-signal=HUP"]);
    folder.shell(&format!("kill -HUP {}; timeout 20 cp boat.svg late.svg", child.id()));
    assert!(child.wait().unwrap().success());
    assert_eq!(folder.list("packed").len(), 41);
}
