//! Turns yes-or-no decisions into bytes, in integers only.

mod binarise;
mod logistic;
mod predictor;
mod range;

pub(super) use binarise::{Question, code_magnitude, code_signed};
pub(super) use predictor::address;
pub(crate) use predictor::hash;
pub(crate) use predictor::{Predictor, Prior};
pub(crate) use range::Encoder;
pub(super) use range::{BitCoder, Decoder};

pub(super) use crate::file::ledger::Part;
