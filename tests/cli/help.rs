//! Help, completions and the manual page.

use crate::common::*;

/// The subcommands that `--help` lists.
fn commands(folder: &Folder) -> Vec<String> {
    let help = folder.run("--help").succeeds().stdout;
    let list = help.split("Commands:\n").nth(1).unwrap().split("\n\n").next().unwrap();
    let names = list.lines().filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    let names: Vec<_> =
        names.filter(|name| !["", "help"].contains(name)).map(str::to_owned).collect();
    assert_holds(&names.join(" "), &["encode", "decode", "render", "verify", "refine"]);
    names
}

#[test]
fn each_command_has_an_example_and_a_place_in_the_manual() {
    let folder = Folder::new();
    for command in commands(&folder) {
        for flag in ["-h", "--help"] {
            let help = folder.run(&format!("{command} {flag}")).succeeds().stdout;
            let examples = help.split("\nExample").nth(1).unwrap_or_default();
            assert_holds(examples, &[&format!("\n  tautline {command} ")]);
        }
        assert_holds(include_str!("../../docs/cli.md"), &[&format!("tautline {command}")]);
    }
}

#[test]
fn the_help_of_pack_has_no_flags_for_fonts() {
    let help = Folder::new().run("pack --help").succeeds().stdout;
    assert!(help.contains("--strip") && !help.contains("--face"), "{help}");
}

#[test]
fn the_version_is_the_crates() {
    let line = Folder::new().run("--version").succeeds().stdout;
    assert_eq!(line.trim_end(), concat!("tautline ", env!("CARGO_PKG_VERSION")));
}

#[test]
fn completions_know_the_commands_and_flags() {
    let folder = Folder::new();
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let script = folder.run(&format!("completions {shell}")).succeeds().stdout;
        assert_holds(&script, &["encode", "refine", "tolerance", "threads"]);
    }
    folder.refuses("completions cmd", 2, &["bash"]);
}

#[cfg(target_os = "linux")]
#[test]
fn bash_completes_a_flag() {
    let script = r#"source <("$0" completions bash)
        COMP_WORDS=(tautline encode --tol) COMP_CWORD=2
        _tautline tautline --tol encode; echo "${COMPREPLY[@]}""#;
    assert_eq!(Folder::new().shell(script).succeeds().stdout, "--tolerance\n");
}

#[test]
fn the_manual_page_has_a_section_for_each_command() {
    let folder = Folder::new();
    let page = folder.run("man").succeeds().stdout;
    assert_holds(&page, &[".TH tautline 1", r"\-\-tolerance", "Exit status"]);
    for command in commands(&folder) {
        assert_holds(&page, &[&format!(".SH \"TAUTLINE {}\"", command.to_uppercase())]);
    }
}
