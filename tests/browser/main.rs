//! What Tautline writes, in the programs that must accept it: Chromium, Node and `ots-sanitize`.
//!
//! Without one of them its tests say that they were skipped. If `CI` is set they fail instead.

#![cfg(all(unix, feature = "convert"))]

mod chromium;
mod fonts;
#[cfg(feature = "cli")]
mod package;
mod pictures;
mod report;
mod sprites;
mod tools;
