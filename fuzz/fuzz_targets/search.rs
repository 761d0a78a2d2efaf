//! Lets coverage steer the differential tests of search.

#![no_main]

#[expect(dead_code, reason = "a target uses only a part of the harness")]
#[path = "../../tests/search/harness/mod.rs"]
mod harness;

libfuzzer_sys::fuzz_target!(
    // libFuzzer's hook aborts at a panic, before the harness can shrink and save the case.
    init: drop(std::panic::take_hook()),
    |bytes: &[u8]| {
        let verdict = match bytes.first() {
            Some(first) if first % 8 == 7 => harness::general::unbounded::check(bytes).map(drop),
            Some(first) if first % 2 == 1 => harness::general::check(bytes).map(drop),
            _ => harness::check(bytes).map(drop),
        };
        if let Err(fault) = verdict {
            panic!("{fault}");
        }
    }
);
