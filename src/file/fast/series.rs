//! Both directions of a model that codes items one after another.

use std::panic::{RefUnwindSafe, UnwindSafe};

use super::range::{Coder, Decoder, Encoder};
use crate::file::coding::{SeriesReader, SeriesWriter, Stream};
use crate::file::error::{Result, WELL_FORMED};
use crate::file::ledger::Ledger;

pub(crate) trait Series: Clone + Send + Sync + UnwindSafe + RefUnwindSafe + 'static {
    type Item;

    /// Sets how many points the following items may have.
    fn allow(&mut self, points: usize);

    /// Codes item `id`. A decoder passes `None`.
    fn code(
        &mut self,
        coder: &mut impl Coder,
        id: usize,
        known: Option<&Self::Item>,
    ) -> Result<Self::Item>;
}

/// Lets the documents' structure use a [`Series`].
#[derive(Clone, Debug)]
pub(super) struct Coded<S>(pub S);

impl<S: Series> SeriesReader<S::Item> for Coded<S> {
    fn begin<'a>(&mut self, bytes: &'a [u8], points: usize) -> Stream<'a> {
        self.0.allow(points);
        Decoder::new(bytes).0
    }

    fn read(&mut self, stream: &mut Stream, id: usize) -> Result<S::Item> {
        let mut decoder = Decoder(*stream);
        let item = self.0.code(&mut decoder, id, None);
        *stream = decoder.0;
        item
    }

    fn fork(&self) -> Box<dyn SeriesReader<S::Item>> {
        Box::new(self.clone())
    }
}

impl<S: Series> SeriesWriter<S::Item> for Coded<S> {
    fn write(&mut self, items: &[(usize, &S::Item)]) -> (Vec<u8>, Ledger) {
        self.0.allow(crate::limits::POINTS);
        let mut encoder = Encoder::new();
        for &(id, item) in items {
            self.0.code(&mut encoder, id, Some(item)).expect(WELL_FORMED);
        }
        encoder.finish()
    }

    fn fork(&self) -> Box<dyn SeriesWriter<S::Item>> {
        Box::new(self.clone())
    }
}
