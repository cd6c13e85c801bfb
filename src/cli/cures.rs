//! The library says what is wrong with an input. Here the command that takes it is added.

use anyhow::anyhow;
use tautline::polygon::Polygon;
use tautline::{DecodeError, Error, Kind, PackError};

/// The error that `input` caused, with what to do instead if it was given to the wrong command.
pub fn added(error: anyhow::Error, input: &[u8]) -> anyhow::Error {
    let cause = error.downcast_ref::<Error>();
    let in_decoding = match cause {
        Some(Error::Decode(cause)) => Some(cause),
        _ => error.downcast_ref(),
    };
    let is_not_taut = matches!(in_decoding, Some(DecodeError::NotTaut));
    let is_unread = is_not_taut || matches!(cause, Some(Error::Json(_) | Error::NotASource));
    if is_unread && Polygon::from_json(input).is_ok() {
        anyhow!("this is a polygon, which `tautline refine` and `tautline compare` take")
    } else if is_not_taut {
        anyhow!(
            "{error}; `tautline encode` makes one of a font, an SVG, or a PNG, JPEG, GIF, BMP, \
             TIFF, WebP or PNM bitmap"
        )
    } else if is_unread && Kind::of(input).is_some() {
        anyhow!("{error}. `tautline info` describes it, and `encode --model` with -o recodes it")
    } else if matches!(in_decoding, Some(DecodeError::NoSuchPicture(_))) {
        anyhow!("{error}; `tautline info` lists the names, which have folders but no extension")
    } else if matches!(cause, Some(Error::Pack(PackError::NotOnePicture))) {
        anyhow!("{error}, with `tautline decode --name`")
    } else {
        error
    }
}
