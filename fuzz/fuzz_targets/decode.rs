//! Any bytes as a `.taut` file: as they are, and with the checksum repaired, so that the models see
//! the damage.

#![no_main]

use crc::{CRC_16_IBM_3740, CRC_32_ISO_HDLC, Crc};

/// A file up to this size ends in a CRC-16, and a longer one in a CRC-32.
const SHORT_FILE: usize = 1024;

static CRC_16: Crc<u16> = Crc::<u16>::new(&CRC_16_IBM_3740);
static CRC_32: Crc<u32> = Crc::<u32>::new(&CRC_32_ISO_HDLC);

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    tautline_fuzz::allow_caught_panics();
    let is_short = file.len() <= SHORT_FILE;
    let body = &file[..file.len().saturating_sub(if is_short { 2 } else { 4 })];
    let checksum: &[u8] = if is_short {
        &CRC_16.checksum(body).to_be_bytes()
    } else {
        &CRC_32.checksum(body).to_be_bytes()
    };
    let sealed = [body, checksum].concat();
    if sealed != file {
        tautline_fuzz::decode(file);
    }
    tautline_fuzz::decode(&sealed);
});
