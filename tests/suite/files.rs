//! `-o` loses nothing, and a closed pipe changes no verdict.

use std::io::{BufRead, BufReader};

use crate::support::{Folder, command};

#[test]
fn a_file_that_the_shell_has_opened_is_added_to() {
    let folder = Folder::with(&[("log", "old\n")]);
    for way in ["/dev/stdout >> log", "/dev/stderr 2>> log", "/dev/fd/3 3>> log", "log >> log"] {
        assert_eq!(folder.shell(&format!("gier run -e 6 -o {way}")).exit, 0, "{way}");
    }
    assert_eq!(folder.read("log"), "old\n6\n6\n6\n6\n");
}

#[test]
fn an_input_is_never_replaced_by_any_of_its_names() {
    let folder = Folder::with(&[("s.alg", "6 × 7")]);
    let lines = [
        "run - -o s.alg < s.alg",
        "run -e 1 -o s.alg < s.alg",
        "run s.alg -o hard",
        "check s.alg -o soft",
    ];
    folder.shell("ln s.alg hard; ln -s s.alg soft");
    for line in lines {
        let done = folder.shell(&format!("gier {line}"));
        assert!(done.exit == 2 && done.err.contains("also an input"), "{line}: {}", done.err);
    }
    assert_eq!([folder.read("s.alg"), folder.read("hard")], ["6 × 7"; 2]);
}

#[test]
fn a_command_that_cannot_do_its_work_leaves_the_file() {
    let folder = Folder::with(&[("o", "old"), ("a.alg", "1")]);
    let cases = [
        ("check none.alg", 2),
        ("check a.alg none.alg", 2),
        ("test --against none.alg a.alg", 2),
        ("trace --set y=1 a.alg", 2),
        ("trace --stage eval -e 1+", 1),
    ];
    for (line, exit) in cases {
        assert_eq!(
            (folder.gier(&format!("{line} -o o")).exit, folder.read("o")),
            (exit, "old".into()),
            "{line}"
        );
    }
    assert_eq!((folder.gier("check a.alg -o o").exit, folder.read("o")), (0, String::new()));
}

#[test]
fn a_read_only_file_stays_and_a_dangling_link_is_followed() {
    let folder = Folder::with(&[("kept", "old")]);
    folder.shell("chmod a-w kept; ln -s new link; ln -s loop loop");
    let done = folder.gier("run -e 6 -o kept");
    assert!(done.exit == 2 && done.err.contains("read-only") && folder.read("kept") == "old");
    assert_eq!((folder.gier("run -e 6 -o link").exit, folder.read("new")), (0, "6\n".into()));
    assert_eq!(folder.gier("run -e 6 -o loop").exit, 2);
    assert!(folder.path("link").is_symlink() && folder.path("loop").is_symlink());
}

#[test]
fn a_signal_leaves_no_hidden_file() {
    let folder = Folder::with(&[("o", "old")]);
    folder.shell("mkfifo pipe");
    // In a background job SIGINT is ignored, by us and so by gier.
    let probe = std::process::Command::new("sh").args(["-c", "kill -INT $$"]).status().unwrap();
    for signal in ["-INT", "-TERM", "-KILL"].into_iter().skip(usize::from(probe.success())) {
        // The first file's error shows that the output is open. Then gier waits for the second.
        let mut child = command(&folder.path(""))
            .args(["test", "-o", "o", "none.alg", "pipe"])
            .spawn()
            .unwrap();
        let first = BufReader::new(child.stderr.take().unwrap()).lines().next().unwrap().unwrap();
        assert!(first.contains("none.alg"), "{first}");
        folder.shell(&format!("kill {signal} {}", child.id()));
        assert!(!child.wait().unwrap().success());
        assert_eq!(
            (folder.shell("ls -A").out, folder.read("o")),
            ("o\npipe\n".into(), "old".into())
        );
    }
}

#[test]
fn a_closed_pipe_changes_no_verdict() {
    let folder = Folder::with(&[("a.alg", "1"), ("b.alg", "2"), ("c.alg", "1 +")]);
    // The reader is gone before gier starts.
    let exit = |line: &str| {
        let (_, writer) = std::io::pipe().unwrap();
        command(&folder.path(""))
            .args(line.split(' '))
            .stdout(writer)
            .output()
            .unwrap()
            .status
            .code()
    };
    for line in ["test .", "check --format json .", "trace c.alg"] {
        assert_eq!(exit(line), Some(1), "{line}");
    }
    assert_eq!(exit("test --bless ."), Some(0));
    assert!(folder.gier("test .").out.ends_with("3 passed, 0 failed\n"));
}

#[test]
fn an_ignored_interrupt_stays_ignored_after_a_file_is_written() {
    let folder = Folder::with(&[("a.alg", "1")]);
    // gier blesses the first source, and then waits for the second.
    let line = "mkfifo b.alg; trap '' INT; \"$0\" test --bless a.alg b.alg >log & pid=$!
        until [ -e a.alg.snap ]; do sleep 0.01; done; kill -INT $pid; exec 3<>b.alg; sleep 0.5; echo 2 >&3; exec 3>&-; wait $pid";
    assert_eq!(folder.shell(line).exit, 0);
}
