//! The browser package has tests of its own, in `web/test`. This runs them against the command.

use std::path::Path;
use std::process::Command;

use crate::{chromium, tools};

#[test]
fn the_browser_package_passes_its_tests() {
    let Some(npm) = tools::find(&["node"]).and_then(|_| tools::find(&["npm"])) else { return };
    // Without a browser the tests that need none still run. This only gives the notice.
    tools::find(&chromium::PROGRAMS);
    let package = Path::new(env!("CARGO_MANIFEST_DIR")).join("web");
    let run = |task: &str| {
        let mut command = Command::new(&npm);
        command.arg(task).current_dir(&package).env("TAUTLINE", env!("CARGO_BIN_EXE_tautline"));
        let output = command.output().unwrap();
        let said = [output.stdout, output.stderr].concat();
        assert!(output.status.success(), "npm {task}:\n{}", String::from_utf8_lossy(&said));
    };
    let changed = |file: &str| package.join(file).metadata().and_then(|file| file.modified()).ok();
    if changed("node_modules/.package-lock.json") < changed("package-lock.json") {
        run("ci");
    }
    run("test");
}
