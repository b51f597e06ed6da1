#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| binxml_fuzz::schema::xsd_bytes(data));
