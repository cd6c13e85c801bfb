//! The `tautline` command. Only this part of the crate touches files and the terminal.

mod batch;
mod compare;
mod cures;
mod decode;
mod encode;
mod files;
mod flags;
mod info;
mod naming;
mod pack;
mod refine;
mod render;
mod stats;
mod subset;
mod summary;
mod terminal;
mod trace;
mod unpack;
mod verify;

use std::num::NonZeroUsize;
use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand};

use terminal::Terminal;

/// With the system's allocator, page faults are a fifth of the time that a font takes to decode.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Stores fonts, SVG and traced pictures as subdivision outlines, small and within a stated error.
#[derive(Parser)]
#[command(
    version,
    max_term_width = 100,
    after_help = "\
Examples:
  tautline encode font.ttf icons/ -o packed/
  tautline decode packed/font.taut -o font.woff2

Exit status: 0 on success, 1 on failure, 2 on misuse."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,

    /// Print no progress, warnings or summaries; errors and requested reports still appear
    #[arg(short, long, global = true, help_heading = "General")]
    quiet: bool,

    /// How many threads to use [default: one for each core]
    #[arg(long, global = true, value_name = "N", help_heading = "General")]
    threads: Option<NonZeroUsize>,
}

#[derive(Subcommand)]
enum Command {
    Encode(encode::Encode),
    Pack(pack::Pack),
    Decode(decode::Decode),
    Trace(trace::Trace),
    Info(info::Info),
    Render(render::Render),
    Verify(verify::Verify),
    Stats(stats::Stats),
    Compare(compare::Compare),
    Refine(refine::Refine),
    /// Print completions for a shell
    #[command(
        after_help = "Example:\n  tautline completions bash > ~/.local/share/bash-completion/completions/tautline"
    )]
    Completions {
        /// The shell to complete for
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    #[command(after_help = "Example:\n  tautline man | man -l -")]
    Man,
}

/// The flags ask for something that cannot be done, whatever is in the files.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct Misuse(String);

/// A failure that has been reported already.
#[derive(Debug, thiserror::Error)]
#[error("failed")]
struct Reported;

fn main() -> ExitCode {
    let cli = Cli::parse();
    let terminal = Terminal::new(cli.quiet);
    match terminal::without_panics(|| run(cli, &terminal)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            terminal.error(&error);
            ExitCode::from(if error.is::<Misuse>() { 2 } else { 1 })
        }
    }
}

fn run(cli: Cli, terminal: &Terminal) -> Result<()> {
    /// More threads than this only cost memory.
    const MOST_THREADS: usize = 256;
    let threads = cli.threads.map_or(0, |threads| threads.get().min(MOST_THREADS));
    rayon::ThreadPoolBuilder::new().num_threads(threads).use_current_thread().build_global()?;
    match cli.command {
        Command::Encode(command) => command.run(terminal),
        Command::Pack(command) => command.run(terminal),
        Command::Decode(command) => command.run(terminal),
        Command::Trace(command) => command.run(terminal),
        Command::Info(command) => command.run(terminal),
        Command::Render(command) => command.run(terminal),
        Command::Verify(command) => command.run(terminal),
        Command::Stats(command) => command.run(terminal),
        Command::Compare(command) => command.run(terminal),
        Command::Refine(command) => command.run(terminal),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "tautline", &mut script);
            files::print(&script)
        }
        Command::Man => files::print(&manual()?),
    }
}

/// One page for the command, with a section for each subcommand.
fn manual() -> std::io::Result<Vec<u8>> {
    let mut command = Cli::command().disable_help_subcommand(true);
    command.build();
    let mut page = Vec::new();
    clap_mangen::Man::new(command.clone()).render(&mut page)?;
    for subcommand in command.get_subcommands() {
        let (man, mut section) = (clap_mangen::Man::new(subcommand.clone()), Vec::new());
        man.render_synopsis_section(&mut section)?;
        man.render_description_section(&mut section)?;
        man.render_options_section(&mut section)?;
        man.render_extra_section(&mut section)?;
        let section = String::from_utf8_lossy(&section).replace(".SH EXTRA\n", ".PP\n");
        let section = section.replace(".SH ", ".SS ");
        page.extend(
            format!(".SH \"TAUTLINE {}\"\n{section}", subcommand.get_name().to_uppercase()).bytes(),
        );
    }
    Ok(page)
}
