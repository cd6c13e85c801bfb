//! A scratch folder to run the command in.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_tautline");

pub const FONT: &[u8] = include_bytes!("../../samples/sample.ttf");
pub const PICTURE: &[u8] = include_bytes!("../../samples/boat.svg");
pub const POLYGON: &[u8] = include_bytes!("../../samples/polygon.json");

/// A font that always gives a warning.
pub const HINTED_FONT: &[u8] = font_test_data::TINOS_SUBSET;

pub struct Folder(tempfile::TempDir);

impl Folder {
    /// Holds `font.ttf` and `boat.svg`.
    pub fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("font.ttf", FONT);
        folder.write("boat.svg", PICTURE);
        folder
    }

    /// Holds `font.taut` and `boat.taut` too.
    pub fn encoded() -> Self {
        let folder = Self::new();
        folder.run("encode font.ttf boat.svg").succeeds();
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    #[track_caller]
    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    /// Every file below `name`, hidden ones too, in order.
    pub fn list(&self, name: &str) -> Vec<String> {
        let root = self.path(name);
        let entries = walkdir::WalkDir::new(&root).sort_by_file_name().into_iter().flatten();
        let relative = |entry: walkdir::DirEntry| {
            entry.path().strip_prefix(&root).unwrap().to_string_lossy().replace('\\', "/")
        };
        entries.filter(|entry| !entry.file_type().is_dir()).map(relative).collect()
    }

    /// A program that starts in this folder, with no settings for colour or backtraces.
    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path());
        for name in ["NO_COLOR", "CLICOLOR", "CLICOLOR_FORCE", "RUST_BACKTRACE"] {
            command.env_remove(name);
        }
        command
    }

    /// Runs `tautline` with these words as its arguments.
    pub fn run(&self, words: &str) -> Run {
        self.pipe(words, [])
    }

    /// The same, with `input` on standard input.
    pub fn pipe(&self, words: &str, input: impl Into<Vec<u8>>) -> Run {
        let mut command = assert_cmd::Command::from_std(self.command(PROGRAM));
        Run::new(command.args(words.split_whitespace()).write_stdin(input).output().unwrap())
    }

    /// Runs a script in which `"$0"` is `tautline`.
    #[cfg(target_os = "linux")]
    pub fn shell(&self, script: &str) -> Run {
        Run::new(self.command("bash").args(["-c", script, PROGRAM]).output().unwrap())
    }

    /// Asserts that the command fails with `status` and each of `words`, and changes no file.
    #[track_caller]
    pub fn refuses(&self, arguments: &str, status: i32, words: &[&str]) {
        let contents =
            || self.list("").into_iter().map(|name| (self.read(&name), name)).collect::<Vec<_>>();
        let before = contents();
        let run = self.run(arguments).fails(status, words);
        assert_eq!(run.stdout, "", "{arguments}");
        assert!(contents() == before, "{arguments} changed a file: {:?}", self.list(""));
    }
}

#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
    /// Standard output as it came.
    pub data: Vec<u8>,
}

impl Run {
    pub fn new(Output { status, stdout, stderr }: Output) -> Self {
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Self { status: status.code(), stdout: text(&stdout), stderr: text(&stderr), data: stdout }
    }

    #[track_caller]
    pub fn succeeds(self) -> Self {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        self
    }

    /// Asserts the exit status, and that standard error holds each of `words` and no panic.
    #[track_caller]
    pub fn fails(self, status: i32, words: &[&str]) -> Self {
        assert_eq!(self.status, Some(status), "{}", self.stderr);
        assert_holds(&self.stderr, words);
        assert!(!self.stderr.contains("panicked") && !self.stderr.contains("internal error"));
        self
    }
}

#[track_caller]
pub fn assert_holds(text: &str, words: &[&str]) {
    for word in words {
        assert!(text.contains(word), "{word:?} is not in: {text}");
    }
}
