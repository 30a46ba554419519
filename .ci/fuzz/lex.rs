#![no_main]

libfuzzer_sys::fuzz_target!(|input: &str| balas::fuzzing::lex(input));
