//! Turns yes-or-no decisions into bytes, in integers only.

mod ladder;
mod logistic;
mod predictor;
mod range;

pub(super) use ladder::{Question, code_magnitude, code_signed};
pub(crate) use predictor::{Predictor, Prior};
pub(super) use predictor::{address, hash};
pub(super) use range::{BitCoder, Decoder, Encoder};
pub(crate) use range::{Ledger, Part};
