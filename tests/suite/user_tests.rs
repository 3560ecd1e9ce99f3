//! `gier test`

use crate::support::{Folder, ok, words};

fn summary(folder: &Folder, line: &str) -> (i32, String) {
    let done = folder.gier(line);
    (done.exit, done.out.lines().last().unwrap_or("").into())
}

#[test]
fn a_missing_or_changed_snapshot_fails_until_it_is_blessed() {
    let folder = Folder::with(&[("t/a.alg", "6 × 7"), ("t/deep/b.alg", "1 +")]);
    assert_eq!(summary(&folder, "test t"), (1, "0 passed, 2 failed".into()));
    assert!(!folder.path("t/a.alg.snap").exists());
    assert_eq!(summary(&folder, "test --bless t"), (0, "0 passed, 0 failed, 2 blessed".into()));
    assert_eq!(summary(&folder, "test t"), (0, "2 passed, 0 failed".into()));
    folder.write("t/a.alg", "6 × 8");
    let done = folder.gier("test t");
    assert!(done.exit == 1 && done.out.contains("\n-|42|\n+|48|\n"), "{}", done.out);
}

#[test]
fn a_snapshot_is_the_same_from_anywhere_and_with_any_line_ends() {
    let folder = Folder::with(&[("t/a.alg", "outstring(1, \"a \\r\\nb\")\n1/0\n")]);
    folder.gier(&format!("test --bless {}", folder.path("t").display()));
    let snapshot = folder.read("t/a.alg.snap");
    assert!(snapshot.contains("|a \\r|\n|b…\n") && snapshot.contains("┌─ a.alg:2:2"), "{snapshot}");
    for name in ["t/a.alg", "t/a.alg.snap"] {
        folder.write(name, folder.read(name).replace('\n', "\r\n"));
    }
    assert_eq!(summary(&folder, "test t/a.alg"), (0, "1 passed, 0 failed".into()));
}

#[test]
fn input_and_flags_come_from_beside_and_inside_the_source() {
    let source =
        "begin comment gier: --set n=6; integer n, m; ininteger(0, m); outinteger(1, n × m) end";
    let folder =
        Folder::with(&[("a.alg", source), ("a.in", "7"), ("b.alg", "# gier: --sett x=1\n1")]);
    let done = folder.gier("test --bless .");
    assert!(folder.read("a.alg.snap").contains("|42 …"));
    assert!(
        done.exit == 2
            && done.err.contains("--sett")
            && done.out.ends_with("1 failed, 1 blessed\n")
    );
}

#[test]
fn a_string_gives_no_flags_and_a_report_replaces_no_input() {
    let folder = Folder::with(&[("a.alg", "outstring(1, \"# gier: --nonsense\")"), ("a.in", "7")]);
    assert_eq!(folder.gier("test --bless .").exit, 0);
    for file in ["a.in", "a.alg.snap"] {
        let before = folder.read(file);
        assert_eq!(folder.gier(&format!("test . -o {file}")).exit, 2);
        assert_eq!(folder.read(file), before);
    }
}

#[test]
fn endless_runs_and_orphans_are_reported() {
    let folder = Folder::with(&[
        ("a.alg", "l: go to l"),
        ("b.alg", "l: 1; go to l"),
        ("c.alg", "1"),
        ("other.snap", "---"),
    ]);
    assert_eq!(folder.gier("test --bless .").out.matches("stopped at a limit").count(), 2);
    for name in ["a.alg", "b.alg"] {
        std::fs::remove_file(folder.path(name)).unwrap();
    }
    assert_eq!(summary(&folder, "test ."), (0, "1 passed, 0 failed, 2 orphaned snapshots".into()));
}

#[test]
fn a_snapshot_of_a_later_format_is_left_alone() {
    let folder = Folder::with(&[("a.alg", "1"), ("a.alg.snap", "gier snapshot, format 99\n")]);
    assert_eq!(
        (folder.gier("test --bless .").exit, folder.read("a.alg.snap")),
        (2, "gier snapshot, format 99\n".into())
    );
}

/// Files that a user of each format could have stored. They are never blessed again.
#[test]
fn stored_files_still_work() {
    for format in ["format-1", "format-2", "format-3"] {
        assert!(
            ok(&format!("test --strict tests/stored/{format}"), "").ends_with("passed, 0 failed\n")
        );
    }
    let postfix = |flag: &str, file: &str, text| {
        ok(&format!("translate --to postfix {flag} tests/stored/{file} -"), text)
    };
    assert_eq!(
        postfix("--operators", "tables/first.ops", "a - b - c × d"),
        "a b sub c d mul sub\n"
    );
    assert_eq!(postfix("--grammar", "tables/first.grammar", "s + s + s"), "s s + s +\n");
}

#[test]
fn another_tools_snapshot_is_never_touched() {
    let folder = Folder::with(&[("r.txt", "1"), ("r.txt.snap", "theirs"), ("a.alg", "1")]);
    assert_eq!(summary(&folder, "test --bless ."), (0, "0 passed, 0 failed, 1 blessed".into()));
    folder.write("a.alg.snap", "theirs");
    for line in ["test --bless .", "test --bless r.txt", "test --bless r.txt.snap"] {
        assert!(folder.gier(line).err.contains("left alone"), "{line}");
    }
    assert_eq!([folder.read("r.txt.snap"), folder.read("a.alg.snap")], ["theirs"; 2]);
}

#[test]
fn no_source_is_a_failure_and_strict_fails_orphans() {
    let folder =
        Folder::with(&[("t/gone.alg.snap", "gier snapshot, format 1\n"), ("u/a.alg", "1")]);
    assert_eq!(folder.gier("test t").exit, 2);
    assert_eq!(
        [folder.gier("test --bless t u").exit, folder.gier("test --strict t u").exit],
        [0, 1]
    );
}

#[test]
fn errors_count_by_code_and_place_and_warnings_do_not_count() {
    let sources = [
        ("a.alg", "1 + true"),
        ("b.alg", "outstring(1, \"; \\\" ;\"); 1/0"),
        ("c.alg", "Title\nbegin end"),
    ];
    let folder = Folder::with(&sources);
    folder.gier("test --bless .");
    let with = |name: &str, from: &str, to: &str| {
        let text = folder.read(name);
        assert!(text.contains(from), "{text}");
        folder.write(name, text.replace(from, to));
        let exit = folder.gier("test .").exit;
        folder.write(name, text);
        exit
    };
    assert_eq!(with("a.alg.snap", "needs a number", "wants an amount"), 0);
    assert_eq!(with("a.alg.snap", "= hint", "= advice"), 0);
    assert_eq!(with("b.alg.snap", "division by zero", "no quotient"), 0);
    assert_eq!(with("b.alg.snap", "; stop", "; halt"), 0);
    assert_eq!(with("c.alg.snap", "warning[title]", "warning[other]"), 0);
    assert_eq!(with("c.alg.snap", "c.alg:1:1", "c.alg:2:1"), 0);
    assert_eq!(with("a.alg.snap", "a.alg:1:5", "a.alg:1:6"), 1);
    assert_eq!(with("a.alg.snap", "[operand-type]", "[undeclared]"), 1);
    assert_eq!(with("b.alg.snap", "[zero-divide]", "[overflow]"), 1);
    assert_eq!(with("b.alg.snap", "\" ;\"", "\" ;x\""), 1);
    assert_eq!(with("a.alg.snap", "== diagnostics ==", "<<<<<<< HEAD"), 1);
}

#[test]
fn output_alone_marks_homework() {
    let folder = Folder::with(&[("a.alg", "integer n; n := 6; n × 7")]);
    folder.gier("test --bless .");
    folder.write("a.alg", "integer six;\n\nsix := 6; 7 × six");
    assert_eq!([folder.gier("test .").exit, folder.gier("test --keep output .").exit], [1, 0]);
    folder.gier("test --bless --keep output .");
    assert_eq!(
        folder.read("a.alg.snap"),
        "gier snapshot, format 2\nkeep output\n\n== output ==\n|42|\n"
    );
    for (text, exit) in [("40 + 2", 0), ("41", 1), ("42; 1/0", 1), ("42 +", 1)] {
        folder.write("a.alg", text);
        assert_eq!(folder.gier("test .").exit, exit, "{text}");
    }
    assert!(folder.gier("test --keep polish .").out.contains("lacks a part"));
}

#[test]
fn a_comment_can_ask_for_the_steps_of_pass_6() {
    let folder = Folder::with(&[("a.alg", "# gier: --keep trace\ninteger i; real a; i + a")]);
    folder.gier("test --bless .");
    assert_eq!(
        words(&folder.read("a.alg.snap")),
        "gier snapshot, format 2 keep trace == trace == i │ │ integer │ i + │ integer+ │ │ \
         a │ integer+ │ real │ a ; │ │ real │ real+ == failure == error[no-value]"
    );
}

#[test]
fn a_run_longer_than_the_evaluator_checks_is_recorded_whole() {
    let text = "integer i, s; for i := 1 step 1 until 1000000 do s := s + i\ns\n";
    let folder = Folder::with(&[("long.alg", text)]);
    let done = folder.gier("test --bless long.alg");
    assert!(done.exit == 0 && !done.out.contains("stopped"), "{}", done.out);
    assert!(folder.read("long.alg.snap").contains("|500000500000|"));
}
