#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| binxml_fuzz::message::document(data));
