//! A snapshot in `snapshots/` for each file in `algol/`: the report of `gier test`, and a trace.
//!
//! The files in `algol/errors/` must give the diagnostic that they are named for, and no others may
//! give any, so accepting a snapshot cannot hide a flip.

use std::io;

use gier_algol::{Options, RunOptions, Source};

use crate::support::{Folder, files, ok, read, root};

pub fn compare(name: &str, text: &str) {
    insta::with_settings!({ snapshot_path => "../../snapshots", prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(name.replace('/', "__"), text);
    });
}

#[test]
fn every_example() {
    let (folder, all) = (Folder::with(&[]), files("algol"));
    all.iter().for_each(|path| folder.write(path, std::fs::read(root().join(path)).unwrap()));
    assert_eq!(folder.gier("test --bless algol").exit, 0);
    for path in all.iter().filter(|path| path.ends_with(".alg")) {
        let name = path.trim_start_matches("algol/").trim_end_matches(".alg");
        let mut report = folder.read(&format!("{path}.snap"));
        if let Some(code) =
            name.strip_prefix("errors/").or(name.ends_with("-type-error").then_some("operand-type"))
        {
            assert!(report.contains(&format!("[{code}]")), "{report}");
        } else {
            assert!(!report.contains("error[") && !report.contains("warning["), "{report}");
            let text =
                String::from_utf8_lossy(&std::fs::read(root().join(path)).unwrap()).into_owned();
            let flags = gier_algol::Source::new(path, &text).flags().unwrap().join(" ");
            let stage = if name.starts_with("lessons/") {
                "pass6"
            } else if text.contains("end") || text.contains("_e_n_d") {
                "pass6 --lines ..14"
            } else {
                "all"
            };
            let input =
                std::fs::read_to_string(root().join(path).with_extension("in")).unwrap_or_default();
            let trace = ok(&format!("trace --stage {stage} {flags} {path}"), &input);
            report += &format!("\n== trace ==\n{trace}");
        }
        compare(name, &report);
    }
}

#[test]
fn naurs_example_in_the_other_layouts() {
    assert!(read("algol/naur.alg").lines().nth(3).unwrap().starts_with("(("));
    let flags = [
        "--layout columns --stage all",
        "--layout columns --types stack --plain",
        "--format markdown",
        "--ascii",
    ];
    let traces = flags.map(|flags| ok(&format!("trace --lines 4 {flags} algol/naur.alg"), ""));
    compare("layouts", &(traces.join("\n") + "\n" + &ok("compile algol/naur.alg", "")));
}

/// The diagnostics that no small file can show.
#[test]
fn made_diagnostics() {
    let refusal = |text: String| {
        let source = Source::new("made", text);
        gier_algol::check(&source, &Options::new())[0].render(&source)
    };
    compare("made/too-large", &refusal(" ".repeat((256 << 20) + 1)));
    compare("made/too-deep", &refusal("(".repeat(100_001)));
    compare("made/too-many", &refusal(format!("f({}1)", "1,".repeat(65_535))));
    for (code, listing) in [
        ("unknown-order", "arnf 1.5\nmfk 2"),
        ("bad-address", "arn 1\ngr 2"),
        ("not-stored", "arnf 1.5\ngrf w1\narf w2"),
    ] {
        let source = Source::new("made", listing);
        let found = gier_algol::check(&source, &Options::new().orders());
        compare(&format!("made/{code}"), &found[0].render(&source));
    }
    let source = Source::new("made", "6 × 7");
    let program = gier_algol::compile(&source, &Options::new()).unwrap();
    compare(
        "made/output",
        &program
            .run(&RunOptions::new(), &mut io::empty(), &mut &mut [0; 1][..])
            .unwrap_err()
            .render(&source),
    );
}
