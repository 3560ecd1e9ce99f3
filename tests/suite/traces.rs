//! What traces say: reasons, errors, frames and unknown values, and that tables fit.

use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use crate::support::{files, gier, json_lines, ok, read, root, words};

fn steps(flags: &str, text: &str) -> Vec<Value> {
    json_lines(&gier(&format!("trace --format json {flags} -"), text).out)
}

fn choices(text: &str) -> Vec<Value> {
    let lists = steps("", text).into_iter().filter_map(|step| step["choices"].as_array().cloned());
    lists.flatten().collect()
}

#[test]
fn a_choice_names_the_types_that_made_it() {
    // The Revised Report, 3.3.4.
    let cases = [
        ("i + a", "real+", json!(["integer", "real"]), "real", "a is real, so i is converted"),
        ("a × i", "real×", json!(["real", "integer"]), "real", "a is real, so i is converted"),
        ("i / i", "/", json!(["integer", "integer"]), "real", "always gives a real"),
        ("a ↑ i", "↑i", json!(["real", "integer"]), "real", "the exponent is an integer"),
        ("i ↑ a", "↑r", json!(["integer", "real"]), "real", "the exponent is real"),
        ("i < i", "integer<", json!(["integer", "integer"]), "Boolean", "both operands"),
        ("i := a", "round", json!(["real"]), "integer", "a is real"),
    ];
    for (text, operator, operands, result, why) in cases {
        let [choice] = &choices(&format!("integer i; real a; {text}"))[..] else {
            panic!("{text}")
        };
        assert_eq!(
            (&choice["operator"], &choice["operands"], &choice["result"]),
            (&json!(operator), &operands, &json!(result))
        );
        assert!(choice["why"].as_str().unwrap().contains(why), "{choice}");
    }
}

#[test]
fn each_unstacked_operator_has_its_row_with_both_priorities() {
    let table = ok("trace --format markdown -e 'a + b × c - d'", "");
    assert!(
        table.contains(
            "| - | real+ | 9 | real | real× | - has priority 9, so it unstacks ×, which has 10:"
        ),
        "{table}"
    );
    assert!(table.contains(
        "| real+ | - unstacks +, as both have priority 9 and equal priorities group to the left"
    ));
}

#[test]
fn the_step_that_finds_an_error_says_so() {
    let cases = [
        ("pass6", "Boolean p; 1 + 2 × p", "operand-type", "p is a Boolean"),
        ("pass6", "if 1 then 2 else 3", "operand-type", "1 is an integer"),
        ("eval", "integer i; i := 0; 1 ÷ i", "zero-divide", "division by zero"),
        ("machine", "integer i; i := 0; 1 ÷ i", "zero-divide", "division by zero"),
        ("eval", "begin array a[1:2]; a[3] := 0 end", "index", "3"),
    ];
    for (stage, text, code, why) in cases {
        let steps = steps(&format!("--stage {stage}"), text);
        let (last, others) = steps.split_last().unwrap();
        assert!(last["error"].as_str().unwrap().starts_with(code), "{last}");
        assert!(last["why"].as_str().unwrap().contains(why), "{last}");
        assert!(others.iter().all(|step| step["error"].is_null()));
        assert!(!gier(&format!("trace --stage {stage} -"), text).out.contains("faulty"));
    }
}

#[test]
fn frames_show_recursion_and_call_by_name() {
    for stage in ["eval", "machine"] {
        let deepest = |flags: &str, path: &str| {
            let steps = steps(&format!("--stage {stage} --frames {flags}"), &read(path));
            steps.into_iter().rev().max_by_key(|step| step["depth"].as_u64()).unwrap()
        };
        // f(2) calls f(1), which calls f(0). All three are declared in the main program.
        let step = deepest("", "algol/programs/factorial.alg");
        let calls = step["frames"].as_array().unwrap()[1..].iter();
        let calls: Vec<_> =
            calls.map(|it| json!([it["variables"]["n"], it["line"], it["enclosing"]])).collect();
        assert_eq!(calls, [json!(["2", 4, 0]), json!(["1", 3, 0]), json!(["0", 3, 0])]);
        assert_eq!(step["depth"], 3);
        let cut = deepest("--depth 2", "algol/programs/factorial.alg");
        assert_eq!(cut["frames"].as_array().unwrap()[..], step["frames"].as_array().unwrap()[2..]);

        let step = deepest("", "algol/programs/jensen.alg");
        assert_eq!(step["depth"], 2);
        assert_eq!(step["frames"][1]["names"]["term"], json!({"text": "i × i", "frame": 0}));
    }
}

#[test]
fn runs_without_values_show_expressions() {
    let accumulators: Vec<_> = steps("--stage machine", "a + b × c")
        .iter()
        .map(|step| step["registers"]["RF"].clone())
        .collect();
    assert_eq!(accumulators[..3], ["b", "b×c", "a+(b×c)"]);
    assert_eq!(steps("--stage eval", "a + 2 × 3")[4]["stack"], json!(["a+6"]));
    assert_eq!(gier("run -e 'a + 1'", "").exit, 1);
    for stage in ["eval", "machine"] {
        let done = gier(&format!("trace --stage {stage} -"), "if a > 0 then 1 else 2");
        assert!(done.exit == 0 && done.err.contains("--set a="), "{}", done.err);
    }
}

#[test]
fn only_what_is_printed_may_lack_a_value() {
    let traced = |text| gier("trace --stage eval -", text);
    assert_eq!(traced("outreal(1, a + 1)").err, "");
    assert!(traced("fault(\"no\", a)").err.contains("--set a="));
}

#[test]
fn constants_have_orders_if_asked() {
    let orders = |flags| words(&ok(&format!("compile --emit code {flags} -e '(2 + 3) × 4'"), ""));
    assert!(orders("").contains("arn 20"));
    assert!(["arn 2", "ar 3", "ml 4"].iter().all(|order| orders("--no-fold").contains(order)));
    assert_eq!(ok("run --no-fold -e '(2 + 3) × 4'", ""), "20\n");
}

#[test]
fn a_register_is_shown_only_by_the_order_that_changes_it() {
    let table = ok("trace --stage machine --lines 2 -", "integer i; i := 3\ni + 1");
    assert!(table.contains("R := R + 1") && !table.contains("M ="), "{table}");
}

#[test]
fn markdown_has_columns_too() {
    let table = ok("trace --format markdown --layout columns -e 'a + b'", "");
    assert!(table.contains("| input | a | + | b | ; |"), "{table}");
}

/// Each order and each value of the JSON trace must stand on one line of the table.
#[test]
fn every_trace_of_every_example_fits_80_columns_whole() {
    for path in files("algol").iter().filter(|path| path.ends_with(".alg")) {
        let text = String::from_utf8_lossy(&std::fs::read(root().join(path)).unwrap()).into_owned();
        let flags = gier_algol::Source::new(path, &text).flags().unwrap().join(" ");
        let input =
            std::fs::read_to_string(root().join(path).with_extension("in")).unwrap_or_default();
        let flags =
            if flags.contains("--max-steps") { flags } else { format!("{flags} --max-steps 400") };
        let trace =
            |more: &str| gier(&format!("trace --stage all {flags} {more} {path}"), &input).out;
        let steps = json_lines(&trace("--format json"));
        for layout in ["--frames", "--layout columns"] {
            let table = trace(layout);
            assert_eq!(table.lines().find(|line| line.width() > 80), None, "{path}");
            for step in &steps {
                let orders =
                    step["orders"].as_array().into_iter().flatten().chain([&step["order"]]);
                let orders = orders.filter_map(Value::as_str).map(String::from);
                let top =
                    ["stack", "expressions"].map(|field| step[field].as_array()?.last()?.as_str());
                let value = match top {
                    [Some(value), Some(of)]
                        if value.parse::<i64>().is_ok() && value != of && layout == "--frames" =>
                    {
                        Some(format!("{value} ({of})"))
                    }
                    _ => None,
                };
                for whole in orders.chain(value).filter(|whole| whole.width() <= 16) {
                    assert!(table.contains(&whole), "{path} {layout}: {whole}\n{table}");
                }
            }
        }
    }
}

#[test]
fn a_page_imports_nothing() {
    let page = ok("trace --format html -", "1 + 2");
    assert!(page.contains("integer+"));
    assert!(!page.contains("@import") && !page.lines().any(|line| line.starts_with("import ")));
}

#[test]
fn a_power_is_explained_alike_whatever_stands_before_it() {
    let choices = |before| -> Vec<_> {
        let all = steps("--stage pass6", &format!("integer n; real x\n{before}\nx := 2↑n + 0.5"));
        all.iter().rev().take(2).map(|step| step["why"].clone()).collect()
    };
    assert_eq!(
        choices("procedure p(a); x := a + 1"),
        choices("procedure p(a); real a; x := a + 1")
    );
}

#[test]
fn a_table_shows_only_true_digits() {
    let table = ok("trace --stage eval -", "2/3; 1234567.875 + 0; -1/3000; 2e20/3");
    for shown in ["0.666666… ", "1234567.8… ", "-0.000333333… ", "6.66666…e19 "] {
        assert!(table.contains(shown), "{shown}\n{table}");
    }
}

/// What both runs print in a trace, in which variables may have no value.
fn printed_in_a_trace(text: &str) -> String {
    let [eval, machine] = ["eval", "machine"].map(|stage| {
        let steps = json_lines(&ok(&format!("trace --stage {stage} --format json -"), text));
        steps.iter().filter_map(|step| step["printed"].as_str()).collect::<String>()
    });
    assert_eq!(eval, machine, "{text}");
    eval.trim().into()
}

#[test]
fn no_large_integer_is_taken_for_an_unknown_value() {
    // These have the bits of NaNs, as unknown values do.
    for high in [0x7FF8_0000_i64, 0x7FF9_A160, 0x7FFC_0000, 0x7FFF_FFFF] {
        let n = high << 32;
        let text = format!("integer i; i + 1; {n} + 1; {} + 2", n - 2);
        assert_eq!(printed_in_a_trace(&text), format!("i+1\n{}\n{n}", n + 1));
    }
}

#[test]
fn an_unknown_value_is_rounded_wherever_a_known_one_would_be() {
    let declarations = "real a; integer i, k; array v[1:1]; integer array n[1:1];
        real procedure half; half := a/2;
        integer procedure named(m); integer m; named := m × 2;
        real procedure inner(x); real x; inner := x;
        real procedure onward(m); integer m; onward := inner(m);
        integer procedure first(t); integer array t; first := t[1];
        integer procedure copied(t); value t; integer array t; copied := t[1];
        integer procedure result(f); integer procedure f; result := f;
        integer procedure untyped(u); untyped := u + 1;
        procedure set(x); real x; x := a;
        procedure both(u, w); u := w := a;";
    let cases = [
        ("named(a)", "round(a)×2"),
        ("named(a + 1)", "round(a+1)×2"),
        ("named(i)", "i×2"),
        ("onward(a)", "round(a)"),
        ("onward(i)", "i"),
        ("v[1] := a; first(v)", "round(a)"),
        ("v[1] := a; copied(v)", "round(a)"),
        ("result(half)", "round(a/2)"),
        ("untyped(a)", "round(a+1)"),
        ("untyped(i)", "i+1"),
        ("set(k); k", "round(a)"),
        ("set(n[1]); n[1]", "round(a)"),
        ("both(k, n[1]); k", "round(a)"),
    ];
    // The machine makes a constant real before it adds it.
    for (item, formula) in cases {
        for stage in ["eval", "machine"] {
            let command = format!("trace --stage {stage} --format json -");
            let steps = crate::support::ok(&command, &format!("{declarations} {item}"));
            let printed = format!("\"printed\":\"{formula}\\n\"");
            assert!(steps.replace(".0)", ")").contains(&printed), "{stage}: {item}");
        }
    }
}

#[test]
fn a_return_with_no_value_leaves_the_accumulator_as_it_is() {
    for call in ["p", "pass(p)", "pass(f)"] {
        let text = format!(
            "begin real x; procedure p; x := x + 1.5; real procedure f; f := x + 1.5;
            procedure pass(q); procedure q; q; {call} end"
        );
        let lines = crate::support::ok("trace --stage machine --format json -", &text);
        let last = lines.lines().rfind(|line| line.contains("\"order\":\"hr\"")).unwrap();
        assert!(last.contains("\"RF\":\"1.5\""), "{last}");
    }
}

#[test]
fn a_wide_cell_stays_in_its_column() {
    let text = "integer array anarraywithaverylongnameindeed[1:2]; anarraywithaverylongnameindeed[1] := 1 + 2 × 3 - 4; 1; 2; 3; 4; 5";
    let table = ok("trace --stage all -", text);
    let mut gaps = Vec::new();
    for line in table.lines() {
        if line.starts_with('─') {
            gaps = line.chars().enumerate().filter(|&(_, c)| c == ' ').map(|(at, _)| at).collect();
        } else if line.is_empty() {
            gaps.clear();
        } else if !line.starts_with("line ") && line.find(|c| c != ' ') != Some(4) {
            // A reason that has no room beside its row stands under it, four places in.
            assert!(
                gaps.iter().all(|&at| line.chars().nth(at).is_none_or(|c| c == ' ')),
                "{line}\n{table}"
            );
        }
    }
}

#[test]
fn reasons_say_what_things_are() {
    let cases = [
        (
            "pass7",
            "integer i; real a, b; (a + b)/i",
            "a+b moves to w1, since i needs the accumulator",
        ),
        ("pass7", "integer i; real x; x := i", "i is loaded into R; i is made real"),
        ("pass7", "array b[1:2]; b[1] := b[2] + 1", "the place of b[1] moves to w1"),
        ("pass6", "real a; procedure p(u); a := u/2; p(a)", "u has the type any"),
        ("pass6", "integer k; real x; x := 2↑k", "a negative exponent gives a real"),
        ("pass6", "begin own integer n; n := 1 end", "n is own"),
        ("eval", "1", "print ends a bare expression"),
        ("pass7", "integer i; if i > 0 then begin if i > 1 then i := 0 end", "both mark one order"),
    ];
    for (stage, text, piece) in cases {
        let steps = steps(&format!("--stage {stage}"), text);
        assert!(
            steps.iter().any(|step| step["why"].as_str().unwrap().contains(piece)),
            "{piece}: {steps:?}"
        );
    }
    for stage in ["eval", "machine"] {
        assert!(
            gier(&format!("trace --stage {stage} -"), "if a > 0 then 1 else 2")
                .err
                .contains("`a > 0`")
        );
    }
}
