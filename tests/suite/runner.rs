//! `gier test` with several inputs, against a solution, and for other programs to read.

use quick_xml::events::Event;

use crate::support::{Folder, json_lines};

const NEXT: &str = "integer n; ininteger(0, n); n + 1";

/// The exit, and each result as `file input verdict`, with the code of any error.
fn verdicts(folder: &Folder, arguments: &str) -> (i32, Vec<String>) {
    let done = folder.gier(&format!("test --format json {arguments}"));
    let words = |it: &serde_json::Value| {
        let fields = [&it["file"], &it["input"], &it["verdict"], &it["error"]["code"]];
        fields.iter().filter_map(|it| it.as_str()).collect::<Vec<_>>().join(" ").replace("./", "")
    };
    (done.exit, json_lines(&done.out).iter().map(words).collect())
}

#[test]
fn blessing_a_failure_names_the_input_that_was_looked_for() {
    let folder = Folder::with(&[("s.alg", NEXT), ("s.alg.in", "4")]);
    let done = folder.gier("test --bless s.alg");
    assert_eq!(done.exit, 0);
    assert!(
        done.err.contains("no `s.in`") && done.err.contains("rename `s.alg.in`"),
        "{}",
        done.err
    );
    folder.write("s.in", "4");
    let done = folder.gier("test --bless s.alg");
    assert!(done.err.is_empty() && done.out.contains("s.alg: 1 line of output"), "{}", done.out);
    folder.write("s.in", "four");
    assert!(
        folder
            .gier("test --bless s.alg")
            .err
            .contains("had output, which is replaced by a failure")
    );
}

#[test]
#[cfg(unix)]
fn a_shared_snapshot_is_never_written_through_its_link() {
    let folder =
        Folder::with(&[("key.alg", "42"), ("class/1.alg", "41"), ("class/2.alg", "6 × 7")]);
    folder.shell("gier test --bless --keep output key.alg; for n in 1 2; do ln -s ../key.alg.snap class/$n.alg.snap; done");
    let before = folder.read("key.alg.snap");
    assert_eq!(
        verdicts(&folder, "--bless class"),
        (2, vec!["class/1.alg failed".into(), "class/2.alg passed".into()])
    );
    assert_eq!(folder.read("key.alg.snap"), before);
}

#[test]
fn each_input_is_a_run_that_can_be_new_changed_or_gone() {
    let folder = Folder::with(&[
        ("s.alg", NEXT),
        ("s.a.in", "1"),
        ("s.b.in", "2"),
        ("s.c.in", "3"),
        ("s.2.alg", NEXT),
        ("s.2.in", "9"),
    ]);
    assert_eq!(verdicts(&folder, "s.alg").1, ["s.alg a new", "s.alg b new", "s.alg c new"]);
    folder.gier("test --bless --keep output .");
    assert!(folder.read("s.alg.snap").starts_with(
        "gier snapshot, format 3\nkeep output\n\n== run \"a\" ==\n\n== output ==\n|2|\n"
    ));
    folder.shell("echo 5 > s.b.in; mv s.c.in s.d.in");
    let expected =
        ["s.2.alg passed", "s.alg a passed", "s.alg b failed", "s.alg d new", "s.alg c failed"];
    assert_eq!(verdicts(&folder, "."), (1, expected.map(String::from).into()));
    assert!(folder.gier("test --format json .").out.contains("-|3|\\n+|6|"));
    assert_eq!(folder.gier("test . -o s.a.in").exit, 2);
    assert!(folder.gier("test --bless .").err.contains("no longer has the run `c`"));
    assert_eq!([folder.gier("test .").exit, folder.gier("test --keep output .").exit], [0, 0]);
}

#[test]
fn an_old_snapshot_keeps_its_run_until_it_is_blessed() {
    let old = "gier snapshot, format 2\nkeep output\n\n== output ==\n|2|\n";
    let folder =
        Folder::with(&[("s.alg", NEXT), ("s.in", "1"), ("s.more.in", "7"), ("s.alg.snap", old)]);
    assert_eq!(verdicts(&folder, "."), (0, vec!["s.alg passed".into()]));
    assert!(folder.gier("test .").err.contains("--bless would add 1 more input"));
    folder.gier("test --bless .");
    assert_eq!(verdicts(&folder, ".").1, ["s.alg passed", "s.alg more passed"]);
}

#[test]
fn a_class_is_marked_with_the_solutions_flags_and_inputs() {
    let folder = Folder::with(&[
        ("key.alg", "# gier: --set k=2\ninteger k, n; ininteger(0, n); k × n"),
        ("key.a.in", "0"),
        ("key.b.in", "5"),
        (
            "blanks.alg",
            "integer k, n; ininteger(0, n); outinteger(1, n × k); outstring(1, \" \\n\\n\")",
        ),
        ("cheat.alg", "# gier: --set k=1 --nonsense\ninteger k, n; ininteger(0, n); k × k × n"),
        ("cheat.b.in", "1"),
        ("late.alg", "integer k, n; ininteger(0, n); k × n\n1/n"),
        ("wrong.alg", "integer k;\n\nk +"),
    ]);
    let expected = [
        "blanks.alg a passed",
        "blanks.alg b passed",
        "cheat.alg a passed",
        "cheat.alg b failed",
        "late.alg a failed zero-divide",
        "late.alg b failed",
        "wrong.alg a failed missing-operand",
        "wrong.alg b failed missing-operand",
    ];
    assert_eq!(verdicts(&folder, "--against key.alg ."), (1, expected.map(String::from).into()));
    let text = folder.gier("test --against key.alg .").out;
    assert!(text.contains("-10\n+20\n") && text.matches("3 │ k +").count() == 1, "{text}");
    assert_eq!(folder.shell("ls | wc -l").out.trim(), "8");
    let done = folder.gier("test --against late.alg .");
    assert!(
        done.exit == 2 && done.out.is_empty() && done.err.contains("solution `late.alg` fails")
    );
}

#[test]
fn the_commands_flags_win_over_comments() {
    let folder = Folder::with(&[
        ("a.alg", "# gier: --machine modern --library one.lib\nmaxint; f"),
        ("one.lib", "integer procedure f; f := 1;"),
        ("two.lib", "integer procedure f; f := 2;"),
        ("b.alg", "# gier: --max-steps 100000000000 --max-memory 1G\nprocedure p; p; p"),
    ]);
    folder.gier("test --bless --machine gier --library two.lib a.alg");
    assert!(folder.read("a.alg.snap").contains(&format!("|{}|\n|2|", (1u64 << 39) - 1)));
    assert_eq!(verdicts(&folder, "--max-steps 100 b.alg").1, ["b.alg new step-limit"]);
    assert!(folder.gier("test --max-memory 1M b.alg").out.contains("store of 1 MiB"));
}

#[test]
fn results_come_in_one_order_however_many_jobs_there_are() {
    let folder = Folder::with(&[("key.alg", "0")]);
    for number in 0..30 {
        let turns = if number % 7 == 0 { 1_000_000 } else { 1 };
        folder.write(
            &format!("c/{number:02}.alg"),
            format!("integer i; for i := 1 step 1 until {turns} do ; {}", number % 2),
        );
    }
    let expected: Vec<_> =
        (0..30).map(|it| format!("c/{it:02}.alg {}", ["passed", "failed"][it % 2])).collect();
    for jobs in [1, 3, 1000] {
        assert_eq!(verdicts(&folder, &format!("--jobs {jobs} --against key.alg c")).1, expected);
    }
}

#[test]
fn only_a_deep_recursion_gets_less_store_than_in_a_run() {
    let folder = Folder::with(&[
        ("deep.alg", "procedure p; begin array a[1:1000000]; p end; p"),
        ("large.alg", "begin array a[1:70000000]; a[70000000] := 1; outreal(1, a[70000000]) end"),
        ("key.alg", "1"),
    ]);
    assert_eq!(
        verdicts(&folder, "--against key.alg .").1,
        ["deep.alg failed memory-limit", "large.alg passed"]
    );
    assert!(folder.gier("test deep.alg").out.contains("store of 384 MiB"));
    // Eighty arrays of 8 MB, in a snapshot that was made with the store of a run.
    folder.write("deep.alg", "procedure p(n); value n; integer n; begin array a[1:1000000]; if n > 0 then p(n - 1) end; p(80); 1");
    folder.gier("test --bless --max-memory 2G deep.alg");
    assert_eq!(verdicts(&folder, "deep.alg").1, ["deep.alg passed"]);
}

#[test]
fn junit_is_xml_whatever_the_users_text() {
    let hostile = "outstring(1, “]]> <&\"\u{1}\u{FFFF} ≤”)";
    let folder = Folder::with(&[
        ("key.alg", "1"),
        ("c/a<&\".alg", hostile),
        ("c/b.alg", "1"),
        ("c/c.alg", "1 ≤ true"),
    ]);
    for flags in ["--color always", "--ascii"] {
        let xml = folder.gier(&format!("test {flags} --against key.alg --format junit c")).out;
        assert!(
            !xml.contains(['\u{1}', '\u{1B}', '\u{FFFF}'])
                && xml.contains(r#"tests="3" failures="2""#),
            "{xml}"
        );
        let (mut reader, mut tags) = (quick_xml::Reader::from_str(&xml), 0);
        while let event = reader.read_event().unwrap()
            && event != Event::Eof
        {
            tags += usize::from(matches!(event, Event::Start(_) | Event::Empty(_)));
        }
        // The root, a suite and a case for each source, and two failures.
        assert_eq!(tags, 9, "{xml}");
    }
}

#[test]
#[cfg(unix)]
fn linked_folders_are_followed_once() {
    let folder = Folder::with(&[
        ("t/z/a.alg", "1"),
        ("t/.hidden/b.alg", "1"),
        ("far/c.alg", "1"),
        ("d.alg", "1"),
    ]);
    folder.shell("ln -s z t/again; ln -s ../far t/far; ln -s ../far t/far2; ln -s .. t/up; ln -s ../t far/back; ln -s self t/self");
    assert_eq!(verdicts(&folder, "t").1, ["t/far/c.alg new", "t/z/a.alg new"]);
}

#[test]
fn a_submissions_name_takes_no_input_from_the_solution_and_a_link_to_that_is_marked() {
    let folder = Folder::with(&[
        ("key.alg", NEXT),
        ("key.1.in", "1"),
        ("key.2.in", "2"),
        ("key.2.alg", "2"),
    ]);
    folder.shell("ln -s key.alg copy.alg");
    let marks =
        ["copy.alg 1 passed", "copy.alg 2 passed", "key.2.alg 1 passed", "key.2.alg 2 failed"];
    assert_eq!(verdicts(&folder, "--against key.alg .").1, marks);
}

#[test]
fn inputs_whose_names_are_not_utf8_stay_apart() {
    let folder = Folder::with(&[("s.alg", NEXT)]);
    folder.shell(r#"echo 1 > "$(printf 's.\346.in')"; echo 2 > "$(printf 's.\370.in')"; gier test --bless ."#);
    assert_eq!(verdicts(&folder, ".").1, [r"s.alg \xe6 passed", r"s.alg \xf8 passed"]);
}

#[test]
fn a_plain_input_that_is_gone_is_named() {
    let folder = Folder::with(&[("s.alg", NEXT), ("s.in", "1")]);
    let done = folder
        .shell("gier test --bless .; mv s.in s.a.in; gier test s.alg; gier test --bless s.alg");
    assert!(
        done.out.contains("there is no `s.in`")
            && done.err.contains("the run `s.in`, whose input is gone"),
        "{}",
        done.err
    );
}

#[test]
fn a_store_too_small_for_one_frame_is_an_error() {
    let folder = Folder::with(&[("s.alg", "# gier: --max-memory 2\n1 + 1")]);
    assert_eq!(verdicts(&folder, ".").1, ["s.alg new memory-limit"]);
    for command in ["run", "run --engine polish", "trace --stage all"] {
        let done = folder.gier(&format!("{command} --max-memory 2 s.alg"));
        assert!(done.exit == 3 && done.err.contains("memory-limit"), "{command}: {}", done.err);
    }
}

#[test]
fn a_result_replaces_no_library_and_no_snapshot() {
    let library = "integer procedure f; f := 1";
    let folder = Folder::with(&[("lib/f.alg", library), ("s.alg", "# gier: --library lib\nf")]);
    for command in [
        "run --library lib",
        "compile --library lib/f.alg",
        "check --library lib",
        "trace --library lib",
        "test",
    ] {
        assert_eq!(folder.gier(&format!("{command} -o lib/f.alg s.alg")).exit, 2, "{command}");
        assert_eq!(folder.read("lib/f.alg"), library);
    }
    assert_eq!(folder.gier("test --bless -o s.alg.snap s.alg").exit, 2);
    assert_eq!(folder.gier("test s.alg").exit, 0);
}
