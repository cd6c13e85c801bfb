//! The `tautline` command, run as a user runs it.

#![cfg(feature = "cli")]

mod bad_input;
mod batches;
mod commands;
mod common;
mod cures;
mod help;
mod info;
#[cfg(target_os = "linux")]
mod limits;
mod models;
mod outputs;
mod packs;
mod pictures;
mod pipes;
mod subsets;
#[cfg(target_os = "linux")]
mod system;
#[cfg(target_os = "linux")]
mod terminal;
mod variable;
