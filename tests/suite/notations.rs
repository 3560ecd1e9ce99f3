//! Translation, operator tables, grammars and closures. The examples are the papers' own.

mod courses;

use serde_json::{Value, json};

use crate::snapshots::compare;
use crate::support::{Done, Folder, files, gier, gier_in, json_lines, ok, root, words};

pub fn translated(flags: &str, from: &str, to: &str, text: &str) -> String {
    ok(&format!("translate {flags} --from {from} --to {to} -"), text).trim_end().into()
}

/// Runs a command in a folder where the file `file` holds `text`.
fn with_file(text: &str, line: &str, input: &str) -> Done {
    let folder = Folder::with(&[("file", text)]);
    gier_in(&folder.path(""), &line.split(' ').collect::<Vec<_>>(), input)
}

fn report(grammar: &str) -> Value {
    serde_json::from_str(&ok("grammar --format json -", grammar)).unwrap()
}

/// The signs of the relations from one operator to another.
fn relations(report: &Value, left: &str, right: &str) -> String {
    let holds =
        |sign: &&str| report["relations"].as_array().unwrap().contains(&json!([left, sign, right]));
    ["<", "=", ">", "|"].into_iter().filter(holds).collect()
}

#[test]
fn algol_goes_to_postfix_and_back_with_the_fewest_brackets() {
    let cases = [
        ("x + f(h, k, l) - y / z", "x f h k , l , ap + y z / -"),
        ("(a - (b - c)) × (a - b - c)", "a b c - - a b - c - ×"),
        ("a × (-b)", "a b neg ×"),
        ("c + (-a) × b < -(a × b) ↑ 2", "c a neg b × + a b × 2 ↑ neg <"),
        ("¬(¬p) ∧ (a < b) = c", "p ¬ ¬ a b < c = ∧"),
        (
            "if if p then q else r then (if p then 1 else 2) else if q then 3 else 4 + 5",
            "p q r if p 1 2 if q 3 4 5 + if if",
        ),
        ("(if p then a else b) + sqrt(if p then a else b)", "p a b if p a b if sqrt +"),
        ("x := m[i, j] := -1", "x m i j , sub 1 neg := :="),
    ];
    for (infix, postfix) in cases {
        assert_eq!(translated("", "infix", "postfix", infix), postfix);
        assert_eq!(translated("", "postfix", "infix", postfix), infix);
    }
    assert_eq!(translated("", "infix", "prefix", "(2 + 3) * 2"), "× + 2 3 2");
    assert_eq!(translated("", "prefix", "bracketed", "+ neg a sin b"), "((-a) + sin(b))");
}

#[test]
fn popovicis_example() {
    let (table, postfix) =
        ("--operators algol/notations/pascal.ops", "s1 s2 s3 s4 s5 w s6 s7 b s8 s9 = i i f");
    let infix = crate::support::read("algol/notations/pascal.txt");
    assert_eq!(translated(table, "infix", "postfix", &infix), postfix);
    assert_eq!(translated(table, "postfix", "bracketed", postfix), infix.trim_end());
    assert_eq!(
        translated(table, "postfix", "operands", postfix),
        "s1\ns2\ns3 s4 s5 w s6 s7 b s8 s9 = i i"
    );
}

#[test]
fn the_forth_converters_examples() {
    let expected = "2 3 + 4 1 + *\nA X X * * B X * + C +\nA invert C and B C invert and or A B invert and or\n";
    assert_eq!(
        ok(
            "translate --operators algol/notations/forth.ops --to postfix algol/notations/forth.txt",
            ""
        ),
        expected
    );
    assert_eq!(
        translated("--operators algol/notations/forth.ops", "infix", "postfix", "2*(x+1.5) - -4"),
        "2 x 1.5 + * -4 -"
    );
}

pub const SHAPES: &str = "
    sub    _ - _               priority 6
    neg    - _                 priority 8
    mul    _ * _               priority 7
    fact   _ !                 priority 9
    not    not _               priority 3
    abs    | _ |               priority 0
    pick   _ ? _ : _           priority 2
    when   if _ then _         priority 1
    either if _ then _ else _  priority 1
    max    max(_, _)           priority 0
    pair   [_ _]
    pi     π";

#[test]
fn operators_of_every_shape() {
    let cases = [
        ("- a ! - b", "a fact neg b sub"),
        ("a * not b - c", "a b c sub not mul"),
        ("a * (not b) - c", "a b not mul c sub"),
        ("| a - | b | | * π", "a b abs sub abs pi mul"),
        ("a ? b - c : max(d, e)", "a b c sub d e max pick"),
        ("if a then if b then c else d", "a b c d either when"),
        ("if a then (if b then c) else d", "a b c when d either"),
        ("[a ([b c])]", "a b c pair pair"),
    ];
    for (infix, postfix) in cases {
        assert_eq!(
            with_file(SHAPES, "translate --operators file --to postfix -", infix).out.trim_end(),
            postfix
        );
        assert_eq!(
            with_file(SHAPES, "translate --operators file --from postfix --to infix -", postfix)
                .out
                .trim_end(),
            infix
        );
    }
}

#[test]
fn a_number_is_one_operand_whatever_marks_it_holds() {
    let table = "add _ + _ priority 1\nsub _ - _ priority 1\nmul _ * _ priority 2";
    for (infix, postfix) in [("1e-3*2", "1e-3 2 mul"), ("2*(-3+a-1)", "2 -3 a add 1 sub mul")] {
        assert_eq!(
            with_file(table, "translate --operators file --to postfix -", infix).out.trim_end(),
            postfix
        );
    }
}

#[test]
fn an_associated_grammar_in_ascii_keeps_its_operators() {
    let done = with_file("E -> T | E ∨ T\nT -> a | T ⊃ a", "grammar --ascii --to postfix file", "");
    assert_eq!(done.out, "E -> T | E T '|'\nT -> a | T a '->'\n");
}

#[test]
fn faulty_sentences_and_tables_are_refused() {
    let sentences = [
        ("a -", "missing-operand"),
        ("(a", "unclosed"),
        ("a)", "unopened"),
        ("()", "missing-operand"),
        ("a b", "missing-operator"),
        ("a ? b", "unexpected-symbol"),
        ("max(a)", "unexpected-symbol"),
        ("a else b", "unexpected-symbol"),
        ("[a b] * c", "needs-brackets"),
    ];
    for (sentence, code) in sentences {
        let done = with_file(SHAPES, "translate --operators file --to postfix -", sentence);
        assert!(
            done.exit == 1 && done.err.contains(&format!("[{code}]")),
            "{sentence}\n{}",
            done.err
        );
    }
    for table in [
        "",
        "a",
        "a _",
        "a _ + _ priority",
        "a _ + _ priority x",
        "a _ + _ priorty 3",
        "a _ + _\na _ - _",
        "a _ + _\nb _ + _",
        "a ( _ )",
    ] {
        assert!(
            with_file(table, "translate --operators file --to postfix -", "x")
                .err
                .contains("[bad-table]"),
            "{table}"
        );
    }
    for (from, text) in [
        ("postfix", "a +"),
        ("postfix", "a b"),
        ("prefix", "+ a"),
        ("prefix", "+ a b c"),
        ("postfix", "a b ,"),
        ("postfix", "1 a ap"),
        ("infix", "goto l"),
        ("infix", "a × -b"),
    ] {
        assert_eq!(gier(&format!("translate --from {from} --to infix -"), text).exit, 1, "{text}");
    }
}

#[test]
fn translation_reaches_the_nesting_limit() {
    let nested = |depth| format!("{}a - a{}", "a - (".repeat(depth), ")".repeat(depth));
    for flags in ["", "--operators algol/notations/forth.ops"] {
        let prefix = translated(flags, "infix", "prefix", &nested(100_000));
        assert!(translated(flags, "prefix", "infix", &prefix) == nested(100_000));
        assert!(translated(flags, "prefix", "tree", &prefix).ends_with("(depth 100001) └── a"));
        assert!(
            gier(&format!("translate {flags} --to dot -"), &nested(100_001))
                .err
                .contains("[too-deep]")
        );
    }
}

#[test]
fn source_text_is_never_graphviz() {
    assert!(
        translated("--operators algol/notations/forth.ops", "postfix", "dot", r#"a"];\N"#)
            .contains(r#"[label="a\"];\\N", "#)
    );
}

#[test]
fn nummis_table() {
    let report = report(&crate::support::read("algol/notations/boolean.grammar"));
    let operators = ["≡", "⊃", "∨", "∧", "(", ")"];
    let rows =
        operators.map(|left| operators.map(|right| relations(&report, left, right)).join(","));
    assert_eq!(
        rows,
        [
            ">,,,,,>",
            ">|,<|,<|,<|,<|,>",
            ">|,|,<|,<|,<|,>",
            ">|,|,>|,<|,<|,>",
            "<,<,<,<,<,=",
            ">|,|,>|,|,|,>"
        ]
    );
    assert_eq!((relations(&report, "⊢", "⊣"), &report["precedence"]), ("=".into(), &json!(true)));
}

#[test]
fn partitions() {
    assert_eq!(report("S -> E\nE -> t | h t\nh -> E +")["operators"], json!(["h", "+"]));
    assert_eq!(report("S -> t + t")["operands"], json!(["S", "t"]));
    assert_eq!(report("S -> a b c | x\noperands: b")["operators"], json!(["a", "c"]));
    assert_eq!(report("S -> E | ( E )\nE -> s | E E")["obstacles"], json!(["E -> E E"]));
    assert_eq!(
        report("S -> E\nE -> t | h t\nh -> t + | h t +")["obstacles"],
        json!(["h -> h t +"])
    );
    assert_eq!(report("E -> s | E + E")["conflicts"][0]["relations"], json!(["<", ">"]));
}

#[test]
fn the_algol_grammar_agrees_with_pass_6() {
    let report = report(&crate::support::read("algol/notations/algol.grammar"));
    assert_eq!(report["precedence"], true);
    let operators: Vec<_> = "≡ ⊃ ∨ ∧ < ≤ = ≥ > ≠ + - × / ÷ ↑".split(' ').collect();
    // Pass 6 names the priority of each operator that it stacks.
    let priority = |op: &str| {
        let trace = ok(
            "trace --format json -",
            &if "≡⊃∨∧".contains(op) { format!("p {op} p") } else { format!("1 {op} 1") },
        );
        json_lines(&trace)[1]["priorities"][0].as_u64().unwrap()
    };
    let priorities: Vec<_> = operators.iter().map(|op| priority(op)).collect();
    for (left, a) in operators.iter().zip(&priorities) {
        assert_eq!(
            (relations(&report, ":=", left), relations(&report, "¬", left)),
            ("<".into(), if *a > 7 { "<" } else { ">" }.into())
        );
        for (right, b) in operators.iter().zip(&priorities) {
            let expected = if (*a, *b) == (8, 8) {
                ""
            } else if a >= b {
                ">"
            } else {
                "<"
            };
            assert_eq!(relations(&report, left, right), expected, "{left} {right}");
        }
    }
}

#[test]
fn an_associated_grammar_reads_the_translations() {
    for order in ["postfix", "prefix"] {
        let associated = ok(&format!("grammar --to {order} algol/notations/boolean.grammar"), "");
        let sentence =
            translated("--grammar algol/notations/boolean.grammar", "infix", order, "⊃∧λ(λ)∨λλλ≡");
        assert_eq!(
            with_file(&associated, &format!("translate --grammar file --to {order} -"), &sentence)
                .out
                .trim_end(),
            sentence
        );
    }
}

#[test]
fn operators_with_one_name_are_told_apart_only_where_they_must_be() {
    let grammar = "--grammar algol/notations/algol.grammar";
    assert_eq!(translated(grammar, "infix", "postfix", "name - number"), "name number -");
    // With one name, `s s (-) (-)` would be both `(s - (-s))` and `(-(s - s))`.
    let translate = |line, sentence| with_file("E -> s | ( E - E ) | ( - E )", line, sentence).out;
    assert_eq!(
        translate("translate --grammar file --to postfix -", "(s - (-s))"),
        "s s (-_) (_-_)\n"
    );
    assert_eq!(
        translate("translate --grammar file --from postfix --to infix -", "s s (_-_) (-_)"),
        "( - ( s - s ) )\n"
    );
}

#[test]
fn nothing_hangs_on_a_cyclic_or_ambiguous_grammar() {
    let translate = |grammar, sentence: &str| {
        with_file(grammar, "translate --grammar file --to postfix -", sentence)
    };
    assert_eq!(translate("A -> B | s\nB -> A | A !", "s ! !").out, "s ! !\n");
    let done = translate("E -> s | E + E", "s + s + s");
    assert!(
        done.err.contains("((s + s) + s)") && done.err.contains("(s + (s + s))"),
        "{}",
        done.err
    );
    assert!(
        translate("E -> s | E + E", &format!("s{}", " + s".repeat(4000)))
            .err
            .contains("[grammar-limit]")
    );
    assert_eq!(translate("E -> s | E + s", &format!("s{}", " + s".repeat(4000))).out.len(), 16_002);
}

#[test]
fn closures() {
    assert_eq!(
        words(&ok("closure --operators algol/notations/clock.ops 3", "")),
        "3 0 3 6 1 3 + 3 9 2 3 + (3 + 3) 0 2 3 + 3 + (3 + 3)"
    );
    let table = "half _ /2 priority 1 means if x1 > 1 then x1/2 else x1\nten ten means 10";
    assert_eq!(
        words(
            &with_file(table, "closure --operators file 4 2.0", "")
                .out
                .lines()
                .map(|line| line.split(' ').next().unwrap())
                .collect::<Vec<_>>()
                .join(" ")
        ),
        "4 2.0 1.0 10 5.0 2.5 1.25 0.625"
    );
    let done = with_file("add _ + _ means x1 + x2", "closure --operators file 1", "");
    assert!(
        done.exit == 3
            && done.out.lines().count() == 10_000
            && done.err.contains("more than 10000")
    );
    assert!(
        with_file("q _ / _ means x1 ÷ x2", "closure --operators file 0", "")
            .err
            .contains("file:1:18")
    );
    assert!(
        with_file("n - _ means -x2", "closure --operators file 1", "")
            .err
            .contains("not one of the operator's operands")
    );
}

#[test]
fn every_example() {
    for path in files("algol/notations").iter().filter(|path| !path.ends_with(".txt")) {
        let (stem, kind) = path.split_once('.').unwrap();
        let flag = if kind == "ops" { "--operators" } else { "--grammar" };
        let mut lines = Vec::new();
        if kind == "grammar" {
            lines.extend(
                ["", "--to postfix ", "--to prefix "].map(|to| format!("grammar {to}{path}")),
            );
        }
        if root().join(format!("{stem}.txt")).exists() {
            lines.extend(
                ["postfix", "prefix", "infix", "tree"]
                    .map(|to| format!("translate {flag} {path} --to {to} {stem}.txt")),
            );
        }
        let shown = |line: &String| {
            let done = gier(line, "");
            format!("$ gier {line}\n{}{}\n", done.out, done.err)
        };
        compare(stem.trim_start_matches("algol/"), &lines.iter().map(shown).collect::<String>());
    }
}

#[test]
fn made_diagnostics() {
    let cases = [
        ("bad-table", "add _ + _ priority high", "translate --operators file --to postfix -", "a"),
        ("bad-grammar", "S -> E\nE -> E + E", "grammar file", ""),
        (
            "grammar-limit",
            "E -> s | E !",
            "translate --grammar file --to postfix -",
            &format!("s{}", "!".repeat(10_000)),
        ),
        ("ambiguous", "E -> s | E + E", "translate --grammar file --to postfix -", "s + s + s"),
        ("name-clash", "b begin _ end", "translate --operators file --to postfix -", "begin b end"),
        ("not-translatable", "array a[1:2]\na[1]", "compile --emit forth file", ""),
        (
            "closure-limit",
            "next _ ' means x1 + 1",
            "closure --operators file --max-elements 5 0",
            "",
        ),
    ];
    for (code, file, line, input) in cases {
        compare(&format!("made/{code}"), &with_file(file, line, input).err);
    }
}

#[test]
fn run_and_translate_read_postfix_alike() {
    assert_eq!(ok("run --from postfix -", "3 -1 +"), "2\n");
    assert_eq!(ok("translate --from postfix --to infix -", "3 -1 +"), "3 + (-1)\n");
    assert_eq!(ok("translate --from prefix --to postfix -", "+ 3 -1"), "3 1 neg +\n");
}

#[test]
fn a_grammar_with_no_blanks_or_with_epsilon_gets_a_warning() {
    let said = |text| crate::support::gier("grammar -", text).err;
    for text in ["E -> E+E | id", "S -> aSb | c", "S -> AB\nA -> a\nB -> b"] {
        assert!(said(text).contains("blanks between"), "{text}");
    }
    assert!(said("L -> x + L | ε").contains("empty"));
    assert_eq!(said("E -> ID | E + 'E+E' | If E Else"), "");
}

#[test]
fn an_operator_may_group_to_the_right() {
    let translate = |from: &str, to: &str, text| {
        ok(
            &format!(
                "translate --operators tests/stored/tables/second.ops --from {from} --to {to} -"
            ),
            text,
        )
    };
    let cases = [
        ("p ^ q ^ r + s", "p q r power power s add"),
        ("(p ^ q) ^ r", "p q power r power"),
        ("(p + q) : r : s", "p q add r s cons cons"),
        ("p : q + r", "p q cons r add"),
    ];
    for (infix, postfix) in cases {
        assert_eq!(translate("infix", "postfix", infix).trim_end(), postfix);
        assert_eq!(translate("postfix", "infix", postfix).trim_end(), infix);
    }
}
