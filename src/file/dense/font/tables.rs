//! The model of a font's other tables.

use crate::file::dense::bytes::{ByteModel, Table};
use crate::file::dense::entropy::{BitCoder, Predictor, Prior};
use crate::file::dense::scalars::Channel;
use crate::file::document::Tag;

pub(crate) struct TableCoder {
    pub predictor: Predictor,
    model: ByteModel<Table, { Table::CONTEXTS }>,
}

impl TableCoder {
    /// A coder with room for about `total` bytes.
    pub fn new(prior: Prior, total: usize) -> Self {
        let bits = (total + 1).ilog2();
        Self {
            predictor: Predictor::new(prior, (bits + 3).clamp(14, 22)),
            model: ByteModel::new(Table::default(), bits.clamp(10, 22)),
        }
    }

    /// Stops short if the stream runs out.
    pub fn code(
        &mut self,
        coder: &mut impl BitCoder,
        tag: Tag,
        known: &[u8],
        length: usize,
    ) -> Vec<u8> {
        self.model.begin_table(tag);
        let mut channel = Channel { coder, predictor: &mut self.predictor };
        let mut data = Vec::new();
        while data.len() < length && !channel.coder.is_overrun() {
            data.push(self.model.code(&mut channel, known.get(data.len()).copied().unwrap_or(0)));
        }
        data
    }
}
