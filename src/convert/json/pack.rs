//! The readable form of a pack.

use serde::{Deserialize, Serialize};

use super::PictureForm;
use crate::convert::pack::{check_names, checked};
use crate::error::Error;
use crate::file::document::{Content, Pack};

#[derive(Deserialize, Serialize)]
#[serde(transparent)]
pub(super) struct PackForm(Vec<Entry>);

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    name: String,
    picture: PictureForm,
}

impl PackForm {
    pub fn new(pack: &Pack) -> Self {
        let entries = pack.pictures.iter();
        Self(
            entries
                .map(|(name, own)| Entry { name: name.clone(), picture: PictureForm::new(own) })
                .collect(),
        )
    }

    pub fn read(mut self) -> Result<Content, Error> {
        self.0.sort_by(|a, b| a.name.cmp(&b.name));
        check_names(self.0.iter().map(|entry| entry.name.as_str()))?;
        let read = |Entry { name, picture }| match picture.read() {
            Ok(picture) => Ok((name, picture)),
            Err(error) => Err(error.in_picture(&name)),
        };
        checked(self.0.into_iter().map(read).collect::<Result<_, _>>()?)
    }
}
