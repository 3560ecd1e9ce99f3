//! `--each-line`, and the JSON of `compile`, `run` and `translate`.

use std::io::{BufRead, BufReader, Write};

use serde_json::{Value, json};

use crate::support::{Folder, command, gier, json_lines, root};

fn results(line: &str, input: &str) -> (i32, Vec<Value>) {
    let done = gier(line, input);
    (done.exit, json_lines(&done.out))
}

#[test]
fn each_line_is_a_source_with_its_own_number_and_names() {
    let (exit, found) = results(
        "compile --each-line --format json -",
        "integer a; a + 1\n\n(a\r\na + 1\n) + (\nx := 1",
    );
    assert_eq!(exit, 1);
    assert_eq!(
        found[0],
        json!({"line": 1, "polish": ["a", "1", "integer+"], "type": "integer", "orders": ["arn a", "ar 1", "hs print", "zq"]})
    );
    assert_eq!(found[1]["error"]["line"], 3);
    assert_eq!((&found[2]["line"], &found[2]["type"]), (&json!(4), &json!("real")));
    assert_eq!((found.len(), &found[4]["line"], &found[4]["type"]), (5, &json!(6), &Value::Null));
}

#[test]
fn a_line_gives_what_it_gives_alone() {
    let lines =
        ["2↑3↑2", "1 +", "a × 2", "1/0", "if a > 0 then 1 else 2.5", "7 ÷ 2", "outstring(1, “é”)"];
    for command in ["compile", "run", "translate --to prefix"] {
        let (exit, together) =
            results(&format!("{command} --each-line --format json -"), &lines.join("\n"));
        let mut worst = 0;
        for ((number, line), mut found) in (1..).zip(lines).zip(together) {
            let (exit, alone) = results(&format!("{command} --format json -"), line);
            assert_eq!(found["line"], number);
            found["line"] = 1.into();
            if let Some(error) = found.get_mut("error") {
                error["line"] = 1.into();
            }
            assert_eq!(found, alone[0], "{command} {line}");
            worst = worst.max(exit);
        }
        assert_eq!(exit, worst);
    }
}

#[test]
fn a_whole_source_gives_a_result_for_each_item_or_error() {
    let lines = |found: Vec<Value>| found.iter().map(|it| it["line"].clone()).collect::<Vec<_>>();
    assert_eq!(lines(results("compile --format json -", "real a\na + 1\n\na × 2").1), [2, 4]);
    assert_eq!(lines(results("compile --format json -", "1 + true\n2\n3 × false").1), [1, 3]);
    let (exit, found) = results("run --format json -", "6 × 7\n1/0");
    assert_eq!(
        (exit, &found[0]["output"], &found[0]["error"]["code"]),
        (3, &json!("42\n"), &json!("zero-divide"))
    );
}

#[test]
fn no_line_stops_the_rest_and_values_and_input_serve_all() {
    let lines = "l: go to l\na + 1\nb × 2\ninteger n; ininteger(0, n); outinteger(1, n)\ninteger n; ininteger(0, n); n + 1";
    let folder = Folder::with(&[("lines", lines), ("data", "7 8")]);
    let done = folder.shell("gier run --each-line --set a=1 --set b=2 lines < data -o out");
    assert_eq!((done.exit, &*folder.read("out")), (3, "2\n4\n7 \n8\n"));
    assert!(done.err.contains("step-limit") && done.err.contains("lines:1:"), "{}", done.err);
}

#[test]
fn lines_are_decoded_as_a_source_is() {
    let folder = Folder::with(&[]);
    folder.write(
        "wide",
        "\u{FEFF}2 × 3\r\n4 − 1".encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
    );
    folder.write("western", b"2 \xD7 3\r1\0\r4 - 1");
    for name in ["wide", "western"] {
        assert_eq!(folder.gier(&format!("run --each-line {name}")).out, "6\n3\n");
    }
}

#[test]
fn each_answer_comes_before_the_next_line_is_waited_for() {
    let mut child = command(root()).args(["run", "--each-line", "-"]).spawn().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for number in 1..4 {
        write!(child.stdin.as_ref().unwrap(), "{number} × 2\r\n\r\n").unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), (2 * number).to_string());
    }
    assert!(child.wait().unwrap().success());
}
