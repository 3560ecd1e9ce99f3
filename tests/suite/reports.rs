//! The reports of `gier test`: differences, renames, `--prune`, `--tolerance`, totals and JUnit.

use proptest::prelude::*;

use crate::support::{Folder, json_lines, seeded};

/// Applies a unified diff strictly: each line number, count and context line must be exact.
fn apply(difference: &str, old: &str) -> String {
    let old: Vec<_> = old.split_inclusive('\n').collect();
    let difference = difference.replace("\n\\ No newline at end of file\n", "\0");
    let mut lines = difference.split_inclusive(['\n', '\0']).map(|line| line.replace('\0', ""));
    assert!(lines.next().unwrap().starts_with("--- ") && lines.next().unwrap().starts_with("+++ "));
    let mut new: Vec<String> = Vec::new();
    let mut next = 0;
    while let Some(header) = lines.next() {
        let words: Vec<_> = header.split_whitespace().collect();
        assert!(words[0] == "@@" && words[3] == "@@", "{header}");
        let [before, after] = [words[1], words[2]].map(|range| {
            let (start, length) = range[1..].split_once(',').unwrap();
            let [start, length] = [start, length].map(|it| it.parse::<usize>().unwrap());
            let start = start - usize::from(length > 0);
            start..start + length
        });
        new.extend(old[next..before.start].iter().map(|line| line.to_string()));
        next = before.start;
        assert_eq!(new.len(), after.start, "{header}");
        while (next, new.len()) != (before.end, after.end) {
            let line = lines.next().unwrap();
            let (sign, text) = line.split_at(1);
            assert!(" -+".contains(sign), "{line}");
            if sign != "+" {
                assert_eq!(old[next], text);
                next += 1;
            }
            if sign != "-" {
                new.push(text.into());
            }
        }
    }
    new.concat() + &old[next..].concat()
}

/// The differences in the JSON report of a test.
fn differences(folder: &Folder, arguments: &str) -> Vec<String> {
    let results = json_lines(&folder.gier(&format!("test --format json {arguments}")).out);
    results.iter().filter_map(|it| it["difference"].as_str().map(String::from)).collect()
}

/// What the header of each hunk says after its line numbers.
fn origins(difference: &str) -> Vec<&str> {
    let headers = difference.lines().filter_map(|line| line.strip_prefix("@@ "));
    headers.map(|header| header.split_once("@@").unwrap().1.trim()).collect()
}

/// Blesses `a.alg` as `before`, changes it to `after`, and returns the report in text.
fn report_of_edit(keep: &str, before: &str, after: &str) -> String {
    let folder = Folder::with(&[("a.alg", before)]);
    folder.gier(&format!("test --bless --keep {keep} a.alg"));
    folder.write("a.alg", after);
    folder.gier("test a.alg").out
}

fn count_to(last: usize, value: &str) -> String {
    format!(
        "begin integer i;\nfor i := 1 step 1 until {last} do begin\noutinteger(1, {value});\n\
         outstring(1, \"\\n\") end end"
    )
}

/// An item of an expression file. Items with different numbers have different values.
fn item(number: usize, shape: usize) -> String {
    let base = 1000 * (number + 1);
    match shape {
        0 => format!("{base} + 1"),
        1 => format!("{base} + abs(2)"),
        2 => format!("{base} - 3 × 5"),
        _ => format!("({base} + 4) × 1"),
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    /// The test knows which lines it has edited, so it knows which lines the hunks must name.
    #[test]
    fn hunks_name_the_edited_lines_and_lead_to_the_blessed_snapshot(
        items in prop::collection::vec((0..4usize, 0..3usize), 1..25),
        edits in prop::collection::vec((any::<prop::sample::Index>(), 1..4usize), 1..4),
        keep in prop::sample::select(&["polish", "output", "orders", "polish,orders,output,diagnostics"][..]),
    ) {
        let mut shapes: Vec<_> = items.iter().map(|&(shape, _)| shape).collect();
        let source = |shapes: &[usize]| -> String {
            let fillers = items.iter().map(|&(_, filler)| ["", "\n", "# a comment\n"][filler]);
            fillers.enumerate().map(|(n, filler)| format!("{filler}{}\n", item(n, shapes[n]))).collect()
        };
        let before = source(&shapes);
        for (index, step) in edits {
            let index = index.index(items.len());
            shapes[index] = (items[index].0 + step) % 4;
        }
        let after = source(&shapes);
        let edited: Vec<_> = (1..).zip(before.lines().zip(after.lines()))
            .filter(|(_, (old, new))| old != new)
            .map(|(number, (_, new))| (number, new))
            .collect();

        let folder = Folder::with(&[("a.alg", &before)]);
        folder.gier(&format!("test --bless --keep {keep} a.alg"));
        let stored = folder.read("a.alg.snap");
        folder.write("a.alg", &after);
        let difference = differences(&folder, "a.alg").remove(0);
        folder.gier("test --bless a.alg");
        prop_assert_eq!(apply(&difference, &stored), folder.read("a.alg.snap"));

        let mut named = Vec::new();
        for origin in origins(&difference) {
            let (first, others) = origin.split_once("  (and ").unwrap_or((origin, ""));
            let (name, quote) = first.split_once(": ").expect(&difference);
            let number = |name: &str| name.rsplit(' ').next().unwrap().parse::<usize>().unwrap();
            prop_assert_eq!(Some(quote), after.lines().nth(number(name) - 1));
            if name.starts_with("line") {
                named.push(number(name));
                named.extend(others.split_terminator([',', ')']).filter(|it| *it != " more").map(number));
            }
        }
        prop_assert_eq!(named[0], edited[0].0, "{}", difference);
        // Orders such as `hs print` recur, so a hunk may also add an order of a neighbouring item.
        if !keep.contains("orders") {
            prop_assert!(named.iter().all(|n| edited.iter().any(|it| it.0 == *n)), "{difference}");
        }
        if keep != "orders" {
            prop_assert!(edited.iter().all(|it| named.contains(&it.0)), "{difference}");
        }
    }
}

#[test]
fn each_part_of_a_snapshot_names_its_source_line() {
    let program = |last: &str| {
        format!(
            "begin integer i;\n  procedure p(x); value x; integer x;\n    outinteger(1, x);\n  \
             i := 0; outstring(1, \"å\\\\\\r\"); p(i);\n  {last}\nend"
        )
    };
    for (keep, last, origin) in [
        ("output", "outinteger(1, 8)", "line 5: outinteger(1, 8)"),
        ("output", "p(8)", "line 3: outinteger(1, x);"),
        ("polish", "outinteger(1, 8)", "line 5: outinteger(1, 8)"),
        ("orders", "outinteger(1, 8)", "line 5: outinteger(1, 8)"),
        ("trace", "outinteger(1, 8)", "line 5: outinteger(1, 8)"),
        ("diagnostics", "i := true", "line 5: i := true"),
        ("diagnostics,output", "outinteger(1, 7); p(1 ÷ i)", "line 5: outinteger(1, 7); p(1 ÷ i)"),
        ("output", "outinteger(1, 7); p(1 ÷ i)", "line 5: outinteger(1, 7); p(1 ÷ i)"),
    ] {
        let report = report_of_edit(keep, &program("outinteger(1, 7)"), &program(last));
        assert_eq!(origins(&report), [origin], "{report}");
    }
    assert_eq!(origins(&report_of_edit("output", "1\n2\n3", "1\n3")), ["before line 2: 3"]);
    assert_eq!(origins(&report_of_edit("output", "1\n2\n3", "1\n2")), ["after line 2: 2"]);
}

#[test]
fn output_from_a_library_names_the_librarys_line() {
    let folder = Folder::with(&[
        ("key.alg", "1"),
        ("a.alg", "show"),
        ("lib.alg", "procedure show;\noutinteger(1, 2);"),
    ]);
    let report = folder.gier("test --library lib.alg --against key.alg a.alg").out;
    assert_eq!(origins(&report), ["line 2 of lib.alg: outinteger(1, 2);"]);
}

#[test]
fn a_long_difference_shows_both_sides_and_is_whole_in_json() {
    let folder = Folder::with(&[
        ("key.alg", &count_to(1000, "i")),
        ("all.alg", &count_to(1000, "-i")),
        ("some.alg", &count_to(1000, "if i = i ÷ 10 × 10 then -i else i")),
    ]);
    let report = folder.gier("test --against key.alg all.alg").out;
    let middle = "\n-20\n… and 980 more removed lines\n+-1\n";
    assert!(report.contains(middle) && report.contains("+-20\n… and 980 more added"), "{report}");
    assert_eq!(origins(&report), ["line 3: outinteger(1, -i);"]);

    let report = folder.gier("test --against key.alg some.alg").out;
    let shown = report.matches("\n+-").count();
    assert!(report.contains(&format!("… and {} more changes\n", 100 - shown)), "{report}");

    let numbers = |sign: &str| (1..=1000).map(|i| format!("{sign}{i}\n")).collect::<String>();
    let difference = differences(&folder, "--against key.alg all.alg").remove(0);
    assert_eq!(apply(&difference, &numbers("")), numbers("-"));
}

#[test]
fn a_difference_applies_to_the_snapshot_file_and_makes_its_run_pass() {
    const NEXT: &str = "integer n; ininteger(0, n)\n10 ÷ n";
    type Change = fn(&Folder);
    let changes: [(&str, &str, Change); 8] = [
        ("", "b", |folder| folder.write("s.b.in", "5")),
        ("", "b", |folder| folder.write("s.b.in", "0")),
        ("--keep output ", "b", |folder| folder.write("s.b.in", "0")),
        ("", "aa", |folder| folder.write("s.aa.in", "5")),
        ("--keep trace,output ", "a", |_| {}),
        ("", "a", |folder| folder.write("s.alg", "1 +")),
        ("", "a", |folder| folder.write("s.alg.snap", "gier snapshot, format 3\nno line end")),
        ("", "a", |folder| std::fs::remove_file(folder.path("s.alg.snap")).unwrap()),
    ];
    for (flags, case, change) in changes {
        let folder = Folder::with(&[("s.alg", NEXT), ("s.a.in", "1"), ("s.b.in", "2")]);
        folder.gier("test --bless s.alg");
        change(&folder);
        let result = || {
            let results = json_lines(&folder.gier(&format!("test --format json {flags}s.alg")).out);
            results.into_iter().find(|it| it["input"] == case).unwrap()
        };
        let stored = std::fs::read_to_string(folder.path("s.alg.snap")).unwrap_or_default();
        folder.write("s.alg.snap", apply(result()["difference"].as_str().unwrap(), &stored));
        assert_eq!(result()["verdict"], "passed", "{}", folder.read("s.alg.snap"));
    }
}

#[test]
fn a_new_source_shows_a_few_lines() {
    let report = Folder::with(&[("a.alg", &count_to(100, "i"))]).gier("test a.alg").out;
    assert!(
        report.contains("+|5 |\n… and 95 more lines\n") && report.lines().count() < 12,
        "{report}"
    );
}

#[test]
fn a_source_with_an_orphans_results_is_probably_renamed() {
    let folder = Folder::with(&[("t/a.alg", "6 × 7"), ("t/b.alg", "1 +"), ("t/c.alg", "3")]);
    folder.gier("test --bless t");
    folder.gier("test --bless --keep output t/a.alg");
    for (old, new) in [("t/a.alg", "t/z.alg"), ("t/b.alg", "t/y.alg"), ("t/c.alg", "t/x.alg")] {
        std::fs::rename(folder.path(old), folder.path(new)).unwrap();
    }
    folder.write("t/x.alg", "4");
    for command in ["test t", "test --bless t"] {
        let report = folder.gier(command).out.replace('\\', "/");
        let has = |start: &str, end: &str| {
            report.lines().any(|line| line.contains(start) && line.ends_with(end))
        };
        assert!(has("t/z.alg: ", "(probably renamed from `t/a.alg`)"), "{report}");
        assert!(has("t/y.alg: ", "(probably renamed from `t/b.alg`)"), "{report}");
        assert!(has("t/a.alg.snap: ", "probably renamed to `t/z.alg`"), "{report}");
        assert_eq!(report.matches("renamed").count(), 4, "{report}");
    }
}

#[test]
fn pruning_deletes_and_lists_only_giers_orphans() {
    let folder = Folder::with(&[("a.alg", "1"), ("theirs.snap", "another tool's")]);
    folder.gier("test --bless .");
    for format in ["text", "json", "junit"] {
        folder.write("gone.alg.snap", "gier snapshot, format 1\n");
        let done = folder.gier(&format!("test --strict --prune --format {format} ."));
        let said = done.out + &done.err;
        assert!(
            done.exit == 0 && said.contains("gone.alg.snap") && said.contains("pruned"),
            "{said}"
        );
        let exists =
            ["gone.alg.snap", "a.alg.snap", "theirs.snap"].map(|it| folder.path(it).exists());
        assert_eq!(exists, [false, true, true]);
    }
}

#[test]
#[cfg(unix)]
fn pruning_spares_a_snapshot_that_is_still_in_use() {
    let folder = Folder::with(&[("key.alg", "1"), ("b.alg", "1"), ("far.alg", "1")]);
    folder.shell("gier test --bless key.alg far.alg; rm key.alg far.alg");
    folder.shell("ln -s key.alg.snap b.alg.snap; ln -s unmounted/far.alg far.alg");
    let done = folder.gier("test --prune .");
    assert!(done.exit == 2 && done.err.matches("cannot prune").count() == 2, "{}", done.err);
    assert!(folder.path("key.alg.snap").exists() && folder.path("far.alg.snap").exists());
}

#[test]
fn an_error_in_the_source_is_reported_once_and_without_inputs() {
    let folder =
        Folder::with(&[("a.alg", "1 +"), ("b.alg", "1 +"), ("b.1.in", "1"), ("b.2.in", "2")]);
    for command in ["--bless a.alg", "--bless b.alg", "--against a.alg b.alg"] {
        let said = folder.gier(&format!("test {command}")).err;
        assert!(said.matches("missing-operand").count() == 1 && !said.contains("input"), "{said}");
    }
}

#[test]
fn a_tolerance_lets_only_numbers_differ() {
    for (expected, found, tolerance, passes) in [
        ("0", "1e-10", "1e-9", true),
        ("0", "1e-8", "1e-9", false),
        ("1000", "1001", "0.001", true),
        ("1000", "1002", "0.001", false),
        ("1", "1.1", "0.1", true),
        ("1", "1.1001", "0.1", false),
        ("1", "-1", "0.1", false),
        ("x = 1.50", "x  =\\n+1.5", "0", true),
        ("0.0015 1500", "1.5₁₀-3 1.5'3", "0", true),
        ("9007199254740993", "9007199254740992", "0", false),
        ("x 1", "y 1", "9", false),
        ("1 2", "1", "9", false),
        ("1", "1 2", "9", false),
        ("1", "NaN", "9", false),
        ("inf", "1", "9", false),
    ] {
        let printing = |text: &str| format!("outstring(1, \"{text}\")");
        let folder = Folder::with(&[("key.alg", &printing(expected)), ("a.alg", &printing(found))]);
        folder.gier("test --bless --keep output key.alg");
        folder.write("a.alg.snap", folder.read("key.alg.snap"));
        for against in ["--against key.alg ", ""] {
            let done = folder.gier(&format!("test {against}--tolerance {tolerance} a.alg"));
            assert_eq!(done.exit, i32::from(!passes), "{expected}, {found}: {}", done.out);
            assert_eq!(done.out.contains(": word "), !passes, "{}", done.out);
        }
    }
    let folder = Folder::with(&[("key.alg", "1"), ("a.alg", "1; 1/0")]);
    for (tolerance, exit) in [("1", 1), ("-1", 2), ("NaN", 2), ("inf", 2)] {
        let done = folder.gier(&format!("test --against key.alg --tolerance={tolerance} a.alg"));
        assert_eq!(done.exit, exit, "{tolerance}");
    }
}

#[test]
fn marking_ends_with_each_submissions_total() {
    let folder = Folder::with(&[
        ("key.alg", "integer n; ininteger(0, n); n × n"),
        ("key.2.in", "2"),
        ("key.3.in", "3"),
        ("a.alg", "integer n; ininteger(0, n); n ↑ 2"),
        ("b.alg", "integer n; ininteger(0, n); n + n"),
    ]);
    let report = folder.gier("test --against key.alg a.alg b.alg lost.alg").out;
    let totals = "\n2 of 2  a.alg\n1 of 2  b.alg\n0 of 2  lost.alg\n\n3 passed, 2 failed\n";
    assert!(report.ends_with(totals), "{report}");
}

#[test]
fn junit_has_times_and_a_class_whose_package_is_the_folder() {
    let folder = Folder::with(&[("key.alg", "1"), ("week.1/a.b.alg", "1")]);
    for against in ["--against key.alg ", ""] {
        let xml = folder.gier(&format!("test {against}--format junit ./week.1")).out;
        assert!(xml.contains(r#"classname="week_1.a_b_alg""#), "{xml}");
        let times = xml.split(" time=\"").skip(1).map(|rest| rest.split('"').next().unwrap());
        assert_eq!(times.filter(|time| time.parse::<f64>().is_ok()).count(), 3, "{xml}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn sources_whose_names_are_not_utf8_stay_apart() {
    let folder = Folder::with(&[("key.alg", "1")]);
    folder.shell(r#"for n in 346 370; do echo '1 +' > "$(printf "s\\$n.alg")"; done"#);
    for command in [
        "check --format json .",
        "test .",
        "test --format json .",
        "test --format junit .",
        "test --against key.alg .",
        "test --bless .",
    ] {
        let done = folder.gier(command);
        let said = done.out + &done.err;
        let are_apart = said.contains(r"\xe6.alg") && said.contains(r"\xf8.alg");
        assert!(are_apart && !said.contains('\u{FFFD}'), "{command}: {said}");
    }
}

#[test]
fn a_run_that_fails_before_it_prints_has_empty_output_in_json() {
    let folder = Folder::with(&[("a.alg", "1/0")]);
    for flags in ["", "--each-line ", "--engine polish "] {
        let result =
            json_lines(&folder.gier(&format!("run {flags}--format json a.alg")).out).remove(0);
        assert!(result["output"] == "" && result["error"]["code"] == "zero-divide", "{result}");
    }
}
