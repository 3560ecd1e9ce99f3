//! `gier test`

use crate::support::{Folder, read};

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
    let folder = Folder::with(&[("a.alg", "1"), ("a.alg.snap", "gier snapshot, format 2\n")]);
    assert_eq!(
        (folder.gier("test --bless .").exit, folder.read("a.alg.snap")),
        (2, "gier snapshot, format 2\n".into())
    );
}

/// Files that a user of each format could have stored. They are never blessed again.
#[test]
fn stored_snapshots_still_pass() {
    let names = ["sum.alg", "sum.alg.snap"];
    let texts = names.map(|name| read(&format!("tests/stored/format-1/{name}")));
    let folder = Folder::with(&[(names[0], &texts[0]), (names[1], &texts[1])]);
    assert_eq!(summary(&folder, "test ."), (0, "1 passed, 0 failed".into()));
}
