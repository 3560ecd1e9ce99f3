//! The textbook's table, the trace with a table of operators, and prefix.

use proptest::prelude::*;
use serde_json::{Value, json};

use crate::random::Dice;
use crate::support::{Folder, gier, json_lines, ok, seeded, words};

/// The rows below the rule, with single blanks.
fn rows(line: &str, text: &str) -> Vec<String> {
    let out = gier(line, text).out;
    out.lines().skip_while(|line| !line.starts_with('─')).skip(1).map(words).collect()
}

#[test]
fn the_table_has_a_row_for_each_symbol_and_no_types() {
    let expected = ["i i", "+ + i", "2.5 + i 2.5", "× + × i 2.5", "a + × i 2.5 a", "; i 2.5 a × +"];
    assert_eq!(rows("trace --layout textbook -", "integer i; real a; i + 2.5 × a"), expected);
    let markdown = ok("trace --layout textbook --format markdown -", "a × b");
    assert!(markdown.contains(
        "| symbol | stack | postfix so far |\n|---|---|---|\n| a |  | a |\n| × | × | a |\n"
    ));
    assert_eq!(
        rows("trace --layout textbook --from postfix -", "2 3 + 4 ×"),
        ["2 2", "3 2 3", "+ 5", "4 5 4", "× 20"]
    );
    assert_eq!(rows("trace --layout textbook -", "1 + true").last().unwrap(), "; + 1 true (error)");
    assert_eq!(gier("trace --layout textbook --stage pass7 -e a", "").exit, 2);
}

#[test]
fn a_long_table_keeps_the_end_of_the_output() {
    let sum: Vec<_> = (1..=700).map(|n| format!("x{n}")).collect();
    let nested = format!("{}a{}", "(b + ".repeat(90), ")".repeat(90));
    for (text, end) in [(sum.join(" + "), "x699 + x700 +"), (nested, "+ + +")] {
        let out = ok("trace --layout textbook -", &text);
        assert!(out.lines().all(|line| line.chars().count() <= 80));
        let last = out.lines().last().unwrap();
        assert!(last.contains("… ") && last.ends_with(end), "{last}");
    }
}

#[test]
fn a_table_is_traced_in_every_layout_and_format() {
    for more in [
        "--layout rows",
        "--layout columns",
        "--layout textbook",
        "--format markdown",
        "--format markdown --layout columns",
        "--format html",
    ] {
        let out = ok(&format!("trace --operators textbook {more} -"), "-a ^ b\nc % d");
        assert!(out.contains("neg") && out.contains('%'), "{more}");
    }
    let folder = Folder::with(&[("textbook", "plus _ + _ priority 1")]);
    assert_eq!(folder.gier("translate --operators textbook --to postfix -e a+b").out, "a b plus\n");
}

#[test]
fn an_error_of_a_table_has_its_row() {
    for (text, symbol, code) in [
        ("a + * b", "*", "missing-operand"),
        ("(a + b", ";", "unclosed"),
        ("a b", "b", "missing-operator"),
        ("a)", ")", "unopened"),
    ] {
        let done = gier("trace --operators textbook --format json -", text);
        let last = json_lines(&done.out).pop().unwrap();
        assert_eq!((done.exit, &last["symbol"], &last["error"]), (1, &json!(symbol), &json!(code)));
        assert!(gier("trace --operators textbook -", text).out.contains("error: "));
    }
}

#[test]
fn a_pattern_of_several_words_waits_like_a_bracket() {
    let folder = Folder::with(&[
        ("t.ops", "cond if _ then _ else _ priority 1\nadd _ + _ priority 5\nfac _ ! priority 9"),
        ("s", "if p then a + b! else c"),
    ]);
    let steps = json_lines(&folder.gier("trace --operators t.ops --format json s").out);
    let shown: Vec<_> = steps
        .iter()
        .map(|it| json!([it["symbol"], it["operators"], it["priorities"], it["output"]]))
        .collect();
    assert_eq!(shown[2], json!(["then", ["then"], [0], []]));
    assert_eq!(shown[6], json!(["!", ["then", "+"], [0, 5], ["fac"]]));
    assert_eq!(shown[7], json!(["else", ["else"], [1], ["add"]]));
    assert_eq!(shown[9], json!([";", [], [], ["cond"]]));
}

#[test]
fn a_table_may_say_left_and_is_warned_of_other_words() {
    let line = "translate --operators tests/stored/tables/third.ops --to postfix -";
    assert_eq!(ok(line, "a - b - c ^ d ^ e"), "a b sub c d e power power sub\n");
    for options in ["precedence 1", "prec=1", "left", "7", "Priority 1 x", "binds 3"] {
        let folder = Folder::with(&[("t.ops", &format!("add _ + _ {options}"))]);
        let said = folder.gier("translate --operators t.ops --to postfix -e a").err;
        assert!(
            said.contains("is not an option") && said.contains("t.ops:1:11"),
            "{options}\n{said}"
        );
    }
    let folder = Folder::with(&[("t.ops", "w while _ do _ od\nf _ ! priority 3\nu _ is null")]);
    assert_eq!(folder.gier("translate --operators t.ops --to postfix -e a").err, "");
}

#[test]
fn prefix_is_read_wherever_postfix_is() {
    assert_eq!(
        ok("run --from prefix -", "- × + 2 3 4 6\n:= x := y 2\n+ x\n  neg sqrt y; ÷ 7 2"),
        format!("14\n{:?}\n3\n", 2.0 - 2f64.sqrt())
    );
    assert_eq!(ok("compile --from prefix --emit polish -", "/ a - b c"), "a b c real- /\n");
    assert_eq!(rows("trace --from prefix --layout textbook -", "- 5 3"), ["5 5", "3 5 3", "- 2"]);
    for (text, said) in [
        ("+ 1", "lacks an operand"),
        ("1 2 +", "complete before `2`"),
        ("+ 1; 2", "lacks an operand"),
    ] {
        let done = gier("check --from prefix -", text);
        assert!(done.exit == 1 && done.err.contains(said), "{}", done.err);
    }
}

/// The rows of the algorithm as textbooks give it.
fn by_hand(symbols: &[&str]) -> Vec<Value> {
    let priority = |op: &str| {
        ["(", "+-", "*/%", "neg", "^$"].iter().position(|level| level.contains(op)).unwrap()
    };
    let mut stack = Vec::new();
    let mut rows = Vec::new();
    for &symbol in symbols.iter().chain([&";"]) {
        let mut output = Vec::new();
        let least = match symbol {
            "a" | "(" | "neg" => usize::MAX,
            ")" | ";" => 1,
            "^" | "$" => priority(symbol) + 1,
            _ => priority(symbol),
        };
        while let Some(top) = stack.pop_if(|top: &mut &str| priority(top) >= least) {
            output.push(top);
        }
        match symbol {
            "a" => output.push(symbol),
            ")" | ";" => _ = stack.pop(),
            _ => stack.push(symbol),
        }
        rows.push(json!([stack, stack.iter().map(|op| priority(op)).collect::<Vec<_>>(), output]));
    }
    rows
}

fn formula(dice: &mut Dice, depth: u32, symbols: &mut Vec<&'static str>) {
    match if depth == 0 { 0 } else { dice.below(6) } {
        0 => symbols.push("a"),
        choice @ (1 | 2) => {
            symbols.push(if choice == 1 { "(" } else { "neg" });
            formula(dice, depth - 1, symbols);
            symbols.extend((choice == 1).then_some(")"));
        }
        _ => {
            formula(dice, depth - 1, symbols);
            symbols.push(dice.pick(&["+", "-", "*", "/", "%", "^", "$"]));
            formula(dice, depth - 1, symbols);
        }
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_steps_with_the_built_in_table_are_those_of_the_textbook(choices in Dice::strategy(80)) {
        let mut symbols = Vec::new();
        formula(&mut Dice::new(choices), 5, &mut symbols);
        let steps = json_lines(&ok("trace --operators textbook --format json -", &symbols.join(" ").replace("neg", "-")));
        let shown: Vec<_> = steps.iter().map(|it| json!([it["operators"], it["priorities"], it["output"]])).collect();
        prop_assert_eq!(shown, by_hand(&symbols));
    }
}
