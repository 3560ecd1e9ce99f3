//! Any bytes go through the decoder, the scanner and every pass, or through the reader of Polish
//! strings or of listings. Whatever compiles must run alike on both engines.

#![no_main]

use gier_algol::{Engine, Options, RunOptions, Source, compile};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let source = Source::decode("fuzz", bytes.to_vec());
    let options = match bytes.len() % 8 {
        0 => Options::new().postfix(),
        1 => Options::new().orders(),
        _ => Options::new(),
    };
    match compile(&source, &options) {
        Ok(program) => {
            let _ = (program.polish(), program.orders());
            let limits = RunOptions::new().max_memory(1 << 16);
            let run = |limits: RunOptions| {
                let mut output = Vec::new();
                let error = program.run(&limits, &mut &b"3 -1.5 x"[..], &mut output).err();
                error
                    .as_ref()
                    .is_none_or(|error| error.code() != "step-limit")
                    .then_some((output, error))
            };
            if let Some(evaluated) = run(limits.engine(Engine::Polish).max_steps(2000)) {
                assert_eq!(run(limits.max_steps(100_000)).as_ref(), Some(&evaluated));
                assert_eq!(run(limits), Some(evaluated));
            }
        }
        Err(error) => {
            for diagnostic in error.diagnostics().iter().take(3) {
                assert!(diagnostic.render(&source).contains("fuzz:"));
            }
        }
    }
});
