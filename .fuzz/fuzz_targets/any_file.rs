#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| wscan::fuzzing::any_file(bytes));
