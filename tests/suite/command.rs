//! The command line: exit codes, streams, files and formats.

use std::io::{BufRead, BufReader, Read, Write};

use serde_json::json;
use unicode_width::UnicodeWidthStr;

use crate::support::{Folder, command, gier, json_lines, ok, root};

#[test]
fn exit_codes() {
    let cases = [
        ("run -e -3↑2", 0),
        ("run -e 1+true", 1),
        ("run -e a+1", 1),
        ("run", 2),
        ("run no-such.alg", 2),
        ("run src", 2),
        ("run --set y=1 -e x", 2),
        ("run --set x=one -e x", 2),
        ("run --set i=1.5 -e 'integer i; i'", 2),
        ("trace --lines 5..9 -e 1", 2),
        ("run -e 1÷0", 3),
        ("run --max-steps 50 -e 'l: goto l'", 3),
        ("trace --stage machine -e 'l: goto l'", 3),
        ("check no-such.alg -e 1+", 2),
    ];
    for (line, exit) in cases {
        let done = gier(line, "");
        assert_eq!(
            (done.exit, done.err.is_empty()),
            (exit, exit == 0),
            "gier {line}\n{}",
            done.err
        );
    }
}

#[test]
fn check_writes_json_for_each_file() {
    let folder = Folder::with(&[
        ("in/a.alg", "1\n ø + true"),
        ("in/b.alg", "Title\nbegin end"),
        ("in/notes.txt", "("),
    ]);
    folder.write("in/c.alg", b"\x7FELF\x02\x01\x01\0\0\0\0\0\0\0");
    let done = folder.gier("check --format json in");
    let found: Vec<_> = json_lines(&done.out)
        .iter()
        .map(|it| json!([it["severity"], it["code"], it["line"], it["column"]]))
        .collect();
    assert_eq!(
        found,
        [
            json!(["error", "operand-type", 2, 6]),
            json!(["warning", "title", 1, 1]),
            json!(["error", "binary-file", 1, 1])
        ]
    );
    assert_eq!(done.exit, 1);
}

#[test]
fn a_file_is_replaced_whole_or_not_at_all() {
    let folder = Folder::with(&[("out", "old"), ("good.alg", "1; 2"), ("bad.alg", "1; 1/0")]);
    assert_eq!((folder.gier("run bad.alg -o out").exit, folder.read("out")), (3, "old".into()));
    assert_eq!((folder.gier("run good.alg -o out").exit, folder.read("out")), (0, "1\n2\n".into()));
    assert_eq!(
        (folder.gier("run good.alg -o ./good.alg").exit, folder.read("good.alg")),
        (2, "1; 2".into())
    );
    assert_eq!(folder.gier("run good.alg -o nowhere/out").exit, 2);
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 3);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut child =
        command(root()).args(["run", "-e", "l: outinteger(1, 1); goto l"]).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let done = child.wait_with_output().unwrap();
    assert_eq!((done.status.code(), done.stderr), (Some(0), Vec::new()));
}

#[test]
fn a_prompt_is_shown_before_input_is_read() {
    let text = "integer i; outstring(1, \"n?\\n\"); ininteger(0, i); 2 × i";
    let mut child = command(root()).args(["run", "-e", text]).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert_eq!(lines.next().unwrap(), "n?");
    child.stdin.take().unwrap().write_all(b"21\n").unwrap();
    assert_eq!(lines.next().unwrap(), "42");
    assert!(child.wait().unwrap().success());
}

#[test]
fn statistics_count_the_listed_orders() {
    // pm gm pm gm, arnf arf grf arnf srf grf arnf dkf, hs print, zq
    let err = gier("run --stats -e 'a := 3; b := 1; (a + b)/(a - b)'", "").err;
    assert!(
        err.contains(
            "orders           14\nworking cells    2\norders executed  14\n  arnf           3\n"
        ),
        "{err}"
    );
}

#[test]
fn colour_comes_only_when_asked_for() {
    for line in ["trace -e 1+2", "run -e 1+"] {
        let shown = |flag| {
            let done = gier(&format!("{line} {flag}"), "");
            done.out + &done.err
        };
        assert!(!shown("").contains('\u{1B}') && shown("--color always").contains('\u{1B}'));
    }
}

#[test]
fn ascii_output_is_ascii() {
    for line in [
        "compile",
        "trace --stage all",
        "trace --layout columns",
        "trace --format json",
        "check --format json",
        "run",
    ] {
        let faulty = ("2 × å ∧ 1", 1);
        for (text, exit) in [("blå := 2; ¬(blå↑2 ≤ 3 × 4 ÷ 6); outstring(1, “å”)", 0), faulty]
        {
            let done = gier(&format!("{line} --ascii -"), text);
            let shown = done.out + &done.err;
            assert_eq!(done.exit, exit, "{line}\n{shown}");
            // Only `check` has nothing to say of a correct source.
            assert_eq!(shown.is_empty(), exit == 0 && line.starts_with("check"), "{line}");
            assert!(shown.is_ascii(), "{line}\n{shown}");
        }
    }
}

#[test]
fn each_stage_has_its_json_fields() {
    let steps = json_lines(&ok("trace --stage all --format json -", "x := 3\nx/8"));
    let find = |stage: &str, field: &str, value: &str| {
        steps.iter().find(|it| it["stage"] == stage && it[field] == value).unwrap()
    };
    assert!(steps.iter().all(|step| step["why"].as_str().is_some_and(|why| !why.is_empty())));
    assert_eq!(find("pass6", "symbol", "/")["operators"], json!(["real/"]));
    assert_eq!(find("eval", "symbol", "/")["stack"], json!(["0.375"]));
    assert_eq!(find("pass7", "symbol", "/")["orders"], json!(["arnf x", "dkf 8.0"]));
    assert_eq!(find("machine", "order", "gm x")["stored"], json!({"cell": "x", "value": "3.0"}));
    let divide = find("machine", "order", "dkf 8.0");
    assert_eq!(
        json!([divide["registers"]["RF"], divide["line"], divide["column"]]),
        json!(["0.375", 2, 2])
    );
}

#[test]
fn a_trace_of_a_faulty_source_stops_at_the_fault() {
    for (text, symbols) in [("1 + true × 2; 5", "1 + true ×"), ("(1 + 2; 5", "( 1 + 2")] {
        let done = gier("trace --format json -", text);
        let steps: Vec<_> = json_lines(&done.out)
            .iter()
            .map(|step| step["symbol"].as_str().unwrap().to_string())
            .collect();
        assert_eq!((done.exit, steps.join(" ")), (1, symbols.into()));
    }
}

#[test]
fn both_runs_of_a_trace_get_the_same_input() {
    let steps = json_lines(&ok(
        "trace --stage all --format json -e 'integer i; ininteger(0, i); i'",
        "17\n",
    ));
    assert_eq!(steps.iter().filter(|step| step["printed"] == "17\n").count(), 2);
}

#[test]
fn tables_fit_eighty_columns() {
    let text = format!("長さ := 1; {}長さ{}", "長さ × (2.5 + ".repeat(20), ")".repeat(20));
    for layout in ["rows", "columns"] {
        let trace = ok(&format!("trace --stage all --layout {layout} -"), &text);
        assert!(trace.lines().all(|line| line.width() <= 80), "{trace}");
    }
}

#[test]
fn lines_pick_a_part_of_the_source() {
    let steps = json_lines(&ok("trace --stage all --format json --lines 2..3 -", "1\n2\n3\n4"));
    let printed: String = steps.iter().filter_map(|step| step["printed"].as_str()).collect();
    assert!(steps.iter().all(|step| step["line"] == 2 || step["line"] == 3));
    assert_eq!(printed, "2\n3\n2\n3\n");
}

#[test]
fn source_text_is_never_markdown() {
    let table = ok("trace --format markdown -", "outstring(1, “a|<b>*`_”)");
    assert!(table.contains(r#"| "a\|&lt;b&gt;\*\`\_" |"#), "{table}");
    let bars = |row: &str| row.replace("\\|", "").matches('|').count();
    assert!(table.lines().skip(2).all(|row| bars(row) == 8), "{table}");
}

#[test]
fn completions_know_the_commands() {
    for shell in ["bash", "zsh", "fish"] {
        assert!(ok(&format!("completions {shell}"), "").contains("max-memory"));
    }
}

#[test]
fn a_store_at_its_greatest_is_not_to_be_raised() {
    let refusal =
        |most: &str| gier(&format!("run --max-memory {most} -"), "array a[1:5000000000]").err;
    assert!(refusal("1G").contains("raise"));
    assert!(refusal("100G").contains("30 GiB") && !refusal("100G").contains("raise"));
}

#[test]
fn colour_may_stand_before_a_file_and_a_value_may_begin_with_any_sign() {
    let folder = Folder::with(&[("one.alg", "1"), ("t.ops", "same + _ means x1")]);
    for flag in ["--color", "--color never", "--color=auto"] {
        assert_eq!(folder.gier(&format!("run {flag} one.alg")).out, "1\n", "{flag}");
    }
    assert!(folder.gier("--color trace one.alg").out.contains('\u{1B}'));
    let rows = folder.gier("closure --operators t.ops -.5 -1e-3 -2 -1⏨2").out;
    let values: Vec<_> = rows.lines().filter_map(|row| row.split(' ').next()).collect();
    assert_eq!(values, ["-0.5", "-0.001", "-2", "-100.0"]);
}

#[test]
fn ascii_json_has_the_ascii_spellings() {
    let folder = Folder::with(&[
        ("sound.alg", "blå := 2 × 3; outstring(1, “a“×”b”)"),
        ("faulty×.alg", "2 × true"),
        ("sentence", "a × b"),
    ]);
    for (line, piece) in [
        ("compile sound.alg", r#""blU00E5","2","3","integer*""#),
        ("compile faulty×.alg", "`*` needs"),
        ("run sound.alg", r#"a\"*\"b"#),
        ("run faulty×.alg", "`*` needs"),
        ("check faulty×.alg", "`*` needs"),
        ("trace sound.alg", "integer*"),
        ("translate --to postfix sentence", "a b *"),
        ("test faulty×.alg", "faulty*.alg"),
    ] {
        let out = folder.gier(&format!("{line} --ascii --format json")).out;
        assert!(!json_lines(&out).is_empty(), "{line}");
        assert!(out.is_ascii() && out.contains(piece) && !out.contains("\\u"), "{line}\n{out}");
    }
}

#[test]
fn ascii_json_and_dot_stay_valid() {
    let report = ok("grammar --ascii --format json -", "E -> s | “ E ” | 𝔵 E");
    assert!(report.is_ascii());
    assert_eq!(
        json_lines(&report),
        json_lines(&ok("grammar --format json -", "E -> s | “ E ” | 𝔵 E"))
    );
    let folder = Folder::with(&[("t.ops", "“∧” _ + _"), ("s", "a + b")]);
    let dot = folder.gier("translate --ascii --operators t.ops --to dot s").out;
    assert!(dot.contains(r#"[label="\"&amp;\"", "#), "{dot}");
    assert_eq!(json_lines(&ok("trace --ascii --format json -", "outstring(1, “a“b”c”)")).len(), 7);
}

#[test]
fn rare_flags_and_the_names_of_libraries_are_only_in_the_long_help() {
    let words_of = |command: &str| -> Vec<String> {
        let help = gier(command, "").out;
        help.split([' ', '\n', ',', '.']).map(String::from).collect()
    };
    let short = words_of("run -h");
    let long = words_of("run --help");
    assert!(short.contains(&"--library".into()));
    for rare in gier_algol::Library::shipped_names().chain(["--max-memory", "--no-fold"]) {
        assert!(!short.contains(&rare.into()), "{rare}");
        assert!(long.contains(&rare.into()), "{rare}");
    }
}

#[test]
fn the_choice_of_colour_reaches_help_and_errors_of_usage() {
    assert!(gier("--color always --help", "").out.contains('\u{1B}'));
    assert!(gier("run --no-such-flag --color", "").err.contains('\u{1B}'));
    let forced = crate::support::command(crate::support::root())
        .env("CLICOLOR_FORCE", "1")
        .args(["--color=never", "--help"])
        .output();
    assert!(!forced.unwrap().stdout.contains(&0x1B));
}
