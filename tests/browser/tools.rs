//! Finds the outside programs.

use std::io::{self, Write};
use std::path::PathBuf;
use std::{env, thread};

/// The first of `names` that is on `PATH`. If there is none, the test should return.
pub fn find(names: &[&str]) -> Option<PathBuf> {
    let path = env::var_os("PATH").unwrap_or_default();
    let places = |name| env::split_paths(&path).map(move |folder| folder.join(name));
    let found = names.iter().flat_map(places).find(|program| program.is_file());
    if found.is_none() {
        assert!(env::var_os("CI").is_none(), "{} is not on PATH, and CI needs it", names[0]);
        let test = thread::current().name().unwrap_or("a test").to_owned();
        // The test runner hides what `eprintln!` writes, but not this.
        let notice = format!("SKIPPED {test}: {} is not on PATH\n", names[0]);
        io::stderr().write_all(notice.as_bytes()).unwrap();
    }
    found
}
