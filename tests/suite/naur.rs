//! The five tables of Naur's note of 21 May 1962. A stack is written bottom first, and `|` parts
//! the steps.

use serde_json::Value;

use crate::support::ok;

/// One field of a JSON trace at each step but the last, which ends the item.
fn row(flags: &str, source: &str, field: &str) -> String {
    let trace = ok(&format!("trace --format json --plain {flags} -"), source);
    let cell = |line: &str| match &serde_json::from_str::<Value>(line).unwrap()[field] {
        Value::Array(members) => {
            members.iter().map(|it| it.as_str().unwrap()).collect::<Vec<_>>().join(" ")
        }
        other => other.as_str().unwrap().into(),
    };
    let cells: Vec<_> = trace.lines().map(cell).collect();
    cells[..cells.len() - 1].join("|")
}

#[test]
fn evaluation_of_arithmetic() {
    let flags = "--stage eval --from postfix --set a=1 --set b=2 --set c=3 --set d=4";
    assert_eq!(row(flags, "a b + c d - /", "stack"), "1|1 2|3|3 3|3 3 4|3 -1|-3.0");
    assert_eq!(
        row(flags, "a b + c d - /", "expressions"),
        "a|a b|a+b|a+b c|a+b c d|a+b c-d|(a+b)/(c-d)"
    );
}

#[test]
fn evaluation_of_logic() {
    let flags = "--stage eval --from postfix --set a=false --set b=2 --set c=3";
    assert_eq!(row(flags, "a ¬ b c > ∧", "stack"), "false|true|true 2|true 2 3|true false|false");
}

#[test]
fn conversion() {
    let row = |field| row("--types stack", "((a+b)/(c-d))", field);
    assert_eq!(row("symbol"), "(|(|a|+|b|)|/|(|c|-|d|)|)");
    assert_eq!(row("operators"), "(|( (|( (|( ( +|( ( +|(|( /|( / (|( / (|( / ( -|( / ( -|( /|");
    assert_eq!(row("output"), "||a||b|+|||c||d|-|/");
}

#[test]
fn conversion_with_a_type_stack() {
    let row = |field| row("--types stack", "Boolean a; integer b; real c;\n(¬a ∧ b > c)", field);
    assert_eq!(row("operators"), "(|( ¬|( ¬|( ∧|( ∧|( ∧ >|( ∧ >|");
    assert_eq!(row("output"), "||a|¬|b||c|> ∧");
    assert_eq!(
        row("types"),
        "||Boolean|Boolean|Boolean integer|Boolean integer|Boolean integer real|Boolean"
    );
}

#[test]
fn conversion_with_attached_types() {
    let row = |field| row("", "integer i, j, k, n, m; real a;\n((i + a)↑(j + k × n↑m))", field);
    let operators = [
        "(",
        "( (",
        "( (",
        "( ( integer+",
        "( ( integer+",
        "(",
        "( real↑",
        "( real↑ (",
        "( real↑ (",
        "( real↑ ( integer+",
        "( real↑ ( integer+",
        "( real↑ ( integer+ integer×",
        "( real↑ ( integer+ integer×",
        "( real↑ ( integer+ integer× integer↑",
        "( real↑ ( integer+ integer× integer↑",
        "( real↑",
        "",
    ];
    assert_eq!(row("operators"), operators.join("|"));
    assert_eq!(row("output"), "||i||a|+|||j||k||n||m|↑i × +|↑i");
    assert_eq!(
        row("types"),
        "||integer||real|real|||integer||integer||integer||integer|integer|real"
    );
}
