//! `gier test` passes nothing that it has not checked, loses no snapshot, and gives the same
//! verdicts with any number of jobs.

use crate::support::{Folder, json_lines};

const SQUARE: &str = "begin integer n; ininteger(0, n); outinteger(1, n * n) end";
const DOUBLE: &str = "begin integer n; ininteger(0, n); outinteger(1, n + n) end";
/// An endless loop, in which every few steps copy a large array.
const SLOW: &str = "begin integer array a[1:1000000]; procedure p(b); value b; integer array b; ;
    l: p(a); go to l end";

/// The exit, and each result as `file input verdict`.
fn verdicts(folder: &Folder, arguments: &str) -> (i32, String) {
    let done = folder.gier(&format!("test --format json {arguments}"));
    let words = |it: &serde_json::Value| {
        let fields = [&it["file"], &it["input"], &it["verdict"]];
        fields.iter().filter_map(|it| it.as_str()).collect::<Vec<_>>().join(" ").replace('\\', "/")
    };
    (done.exit, json_lines(&done.out).iter().map(words).collect::<Vec<_>>().join(", "))
}

#[test]
fn an_input_counts_in_any_letter_case() {
    for (name, case) in [("sol.three.IN", " three"), ("SOL.Three.In", " Three"), ("sol.IN", "")] {
        let folder =
            Folder::with(&[("sol.alg", SQUARE), ("w.alg", DOUBLE), ("sol.z.in", "2"), (name, "3")]);
        let expected = format!("w.alg{case} failed, w.alg z passed");
        assert_eq!(verdicts(&folder, "--against sol.alg w.alg"), (1, expected));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn names_that_differ_only_in_letter_case_stay_apart() {
    let inputs = [("a.x.in", "2"), ("a.x.IN", "3"), ("A.y.in", "4")];
    let folder = Folder::with(&[&inputs[..], &[("a.alg", SQUARE), ("A.alg", SQUARE)]].concat());
    assert_eq!(verdicts(&folder, "a.alg").1, "a.alg a.x.IN new, a.alg x new");
}

#[test]
fn a_file_that_is_nearly_an_input_gets_a_warning() {
    let near = ["sol.four.in.txt", "sol.in.txt", "sol_4.in", "sol4.in", "sol.input", "sol.alg.in"];
    let others = ["sol.txt", "sol.index", "sol2.alg", "sol2.in", "solving.md"];
    let folder = Folder::with(&[("sol.alg", SQUARE), ("sol.two.in", "2"), ("w.alg", SQUARE)]);
    near.iter().chain(&others).for_each(|name| folder.write(name, "4"));
    for line in ["test --against sol.alg w.alg", "test --bless sol.alg", "test sol.alg"] {
        let done = folder.gier(line);
        assert_eq!((done.exit, done.err.matches("warning").count()), (0, near.len()), "{line}");
        assert!(near.iter().all(|name| done.err.contains(&format!("`{name}`"))), "{}", done.err);
    }
}

#[test]
fn a_folder_with_no_source_is_a_failed_submission() {
    let folder = Folder::with(&[
        ("class/key/sol.alg", "1 + 1"),
        ("class/1/hw.alg", "2"),
        ("class/1/notes/plan.txt", ""),
        ("class/2/hw.alg.txt", "2"),
        ("class/3/deep/hw.pdf", ""),
        ("class/5.alg.txt", "2"),
        ("class/.git/config", ""),
    ]);
    std::fs::create_dir(folder.path("class/4")).unwrap();
    let all = "class/1/hw.alg passed, class/2 failed, class/3 failed, class/4 failed";
    for paths in ["class", "class/1 class/2 class/3 class/4"] {
        let arguments = format!("--against class/key/sol.alg {paths}");
        assert_eq!(verdicts(&folder, &arguments), (1, all.into()));
    }
    let done = folder.gier("test --against class/key/sol.alg class");
    assert!(done.out.contains("`hw.alg.txt`") && done.out.contains("hw.pdf`"), "{}", done.out);
    assert!(done.err.contains("5.alg.txt") && !done.err.contains("hw.alg.txt"), "{}", done.err);
}

#[test]
fn a_student_may_have_other_folders_beside_src() {
    let folder = Folder::with(&[
        ("sol.alg", "1 + 1"),
        ("class/1/src/hw.alg", "2"),
        ("class/1/src/notes/plan.txt", ""),
        ("class/2/src/hw.alg.txt", "2"),
        ("groups/monday/1/hw.alg", "2"),
        ("groups/src/1/hw.alg", "2"),
    ]);
    for empty in ["class/1/docs", "groups/monday/2", "groups/src/2"] {
        std::fs::create_dir(folder.path(empty)).unwrap();
    }
    let marks = |paths: &str| verdicts(&folder, &format!("--against sol.alg {paths}"));
    for paths in ["class", "class/1 class/2"] {
        assert_eq!(marks(paths), (1, "class/1/src/hw.alg passed, class/2 failed".into()));
    }
    assert_eq!(marks("class/1/src"), (0, "class/1/src/hw.alg passed".into()));
    let groups = "groups/monday/1/hw.alg passed, groups/monday/2 failed, \
                  groups/src/1/hw.alg passed, groups/src/2 failed";
    assert_eq!(marks("groups"), (1, groups.into()));
}

#[test]
fn blanks_in_a_string_are_part_of_an_order() {
    let printing = |text: &str| format!("begin outstring(1, \"{text}\") end");
    for (old, new) in [("a b", "a  b"), (" a", "  a"), ("\\\"; b", "\\\";  b"), ("\\\\ ", "\\\\  ")]
    {
        let folder = Folder::with(&[("a.alg", &printing(old))]);
        folder.gier("test --bless --keep orders a.alg");
        folder.write("a.alg.snap", folder.read("a.alg.snap").replace("pm ", "pm     "));
        assert_eq!(folder.gier("test a.alg").exit, 0, "{old}");
        folder.write("a.alg", printing(new));
        assert_eq!(folder.gier("test a.alg").exit, 1, "{new}");
    }
}

#[test]
fn a_finished_report_replaces_the_old_one() {
    let folder = Folder::with(&[("a.alg", "1"), ("bad.alg", "# gier: --nonsense\n1")]);
    folder.gier("test --bless a.alg");
    for other in ["bad.alg", "none.alg", "none.alg.snap", "--against a.alg none.alg"] {
        folder.write("report", "green");
        assert_eq!(folder.gier(&format!("test -o report a.alg {other}")).exit, 2);
        assert!(folder.read("report").contains("1 passed, 1 failed"), "{other}");
        let reason = if other == "bad.alg" { "--nonsense" } else { ": cannot read `none.alg" };
        assert!(folder.read("report").contains(reason), "{}", folder.read("report"));
    }
}

#[test]
fn a_run_that_is_out_of_time_fails_with_any_number_of_jobs() {
    let folder = Folder::with(&[("sol.alg", "1"), ("slow.alg", SLOW)]);
    for jobs in [1, 2] {
        let arguments = format!("-j {jobs} --timeout 0.5 --against sol.alg slow.alg sol.alg");
        assert_eq!(verdicts(&folder, &arguments), (1, "slow.alg failed, sol.alg passed".into()));
    }
    for bad in ["0", "nan", "soon"] {
        assert_eq!(folder.gier(&format!("test --timeout {bad} sol.alg")).exit, 2);
    }
}

#[test]
#[cfg(unix)]
fn a_pipe_or_a_broken_link_as_an_input_is_refused() {
    for make in ["mkfifo a.in", "mkfifo a.x.in", "ln -s gone a.in", "ln -s gone a.x.in"] {
        let folder = Folder::with(&[("a.alg", "1")]);
        folder.shell(make);
        for line in ["test --bless a.alg", "test --against a.alg a.alg"] {
            let done = folder.gier(line);
            assert!(done.exit == 2 && done.err.contains("cannot read `a."), "{make}: {}", done.err);
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_limit_on_memory_gives_the_same_verdicts_with_any_number_of_jobs() {
    for (limit, elements) in [(60_000, 10), (600_000, 3_500_000), (600_000, 50_000_000)] {
        let source = format!("begin integer array a[1:{elements}]; outinteger(1, 1) end");
        let folder = Folder::with(&[("sol.alg", &source)]);
        (0..40).for_each(|n| folder.write(&format!("class/{n}.alg"), &source));
        let done =
            folder.shell(&format!("ulimit -v {limit}; gier test -j 16 --against sol.alg class"));
        assert!(done.out.contains("40 passed, 0 failed"), "{}{}", done.out, done.err);
    }
}

#[test]
#[cfg(unix)]
fn a_signal_during_blessing_leaves_no_hidden_file() {
    use std::io::Read;
    use std::os::unix::process::ExitStatusExt;

    let folder = Folder::with(&[("z.alg", SLOW)]);
    for round in 0..10 {
        (0..200).for_each(|n| folder.write(&format!("{n}.alg"), round.to_string()));
        let jobs = if round % 2 == 0 { "-j1" } else { "-j4" };
        let mut command = crate::support::command(&folder.path(""));
        let mut child = command.args(["test", "--bless", jobs, "."]).spawn().unwrap();
        child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        folder.shell(&format!("kill -TERM {}", child.id()));
        assert_eq!(child.wait().unwrap().signal(), Some(15));
        assert_eq!(folder.shell("ls -A | grep '^[.]'").out, "");
    }
}

#[test]
fn a_run_that_is_out_of_time_is_never_blessed() {
    let folder = Folder::with(&[("a.alg", "1")]);
    folder.gier("test --bless a.alg");
    let before = folder.read("a.alg.snap");
    folder.write("a.alg", format!("comment gier: --timeout 0.1; {SLOW}"));
    let done = folder.gier("test --bless a.alg");
    assert!(done.exit == 1 && done.out.contains("ran out of time"), "{}{}", done.out, done.err);
    assert_eq!(folder.read("a.alg.snap"), before);
}

#[test]
fn a_snapshot_that_was_recorded_without_an_input_in_capitals_keeps_passing() {
    for (old, new) in [("a.x.in", "a.y.IN"), ("a.x.in", "a.IN"), ("notes", "a.IN")] {
        let folder = Folder::with(&[("a.alg", SQUARE), (old, "2")]);
        folder.gier("test --bless a.alg");
        folder.write(new, "3");
        let done = folder.gier("test a.alg");
        assert!(done.exit == 0 && done.err.contains(new), "{}{}", done.out, done.err);
        folder.gier("test --bless a.alg");
        folder.write(new, "4");
        assert_eq!(folder.gier("test a.alg").exit, 1, "{new}");
    }
}

#[test]
#[cfg(unix)]
fn a_linked_snapshot_is_blessed_only_with_the_same_inputs_and_libraries() {
    let source = "comment gier: --library f.alg;
        begin integer n; ininteger(0, n); outinteger(1, f(n)) end";
    let library = "integer procedure f(n); value n; integer n; f := n + 1;";
    let link = "mkdir o; ln -s ../a.alg ../a.alg.snap o";
    let cases = [
        ("ln -s a.alg b.alg; ln -s a.alg.snap b.alg.snap; echo 7 > b.x.in".into(), "b.alg", 2),
        (format!("{link}; ln -s ../f.alg o"), "o/a.alg", 2),
        (format!("{link}; ln -s ../a.x.in o; sed s/1/2/ f.alg > o/f.alg"), "o/a.alg", 2),
        (format!("{link}; ln -s ../f.alg ../a.x.in o; echo 5 > a.x.in"), "o/a.alg", 0),
    ];
    for (setup, linked, exit) in cases {
        let folder = Folder::with(&[("a.alg", source), ("f.alg", library), ("a.x.in", "2")]);
        folder.gier("test --bless a.alg");
        let before = folder.read("a.alg.snap");
        assert!(before.contains("|3"), "{before}");
        folder.shell(&setup);
        assert_eq!(folder.gier(&format!("test --bless {linked}")).exit, exit, "{setup}");
        assert_eq!(folder.read("a.alg.snap") == before, exit == 2, "{setup}");
        assert_eq!(folder.gier("test a.alg").exit, 0, "{setup}");
    }
}
