//! Model 0, the dense model: context mixing from large built-in statistics. It is frozen.
//!
//! `picture` and `font` write a body. They use the models in `shapes`, `bytes` and `scalars`,
//! which turn values into binary decisions for `entropy`.

mod bytes;
pub(crate) mod entropy;
pub(crate) mod font;
pub(crate) mod picture;
pub(crate) mod priors;
pub(crate) mod scalars;
mod shapes;

use super::error::{Damage, Result, WELL_FORMED};
