//! Reads any bytes that might be a DIMACS graph or CNF, in any encoding or archive.

#![no_main]

#[expect(dead_code, reason = "each target checks one of the properties")]
#[path = "../../tests/formats/properties.rs"]
mod properties;

use libfuzzer_sys::{Corpus, fuzz_target};

fuzz_target!(|bytes: &[u8]| -> Corpus {
    properties::read(bytes);
    // An input that has turned into another format is left to that format's target.
    let is_own = !bytes.contains(&b';') && !bytes.starts_with(b"<");
    if is_own { Corpus::Keep } else { Corpus::Reject }
});
