//! Orders that a user has written: `--from code`.

use gier_algol::{Options, RunOptions, Source, check};

use crate::support::{Folder, gier, json_lines, ok, run_with, words};

/// The listings here have `|` for a line break.
fn lines(listing: &str) -> String {
    listing.replace(" | ", "\n")
}

/// Returns the words that a listing prints, and then the code of its run-time error.
fn outcome(listing: &str, options: Options) -> String {
    let (output, fault) = run_with(&lines(listing), &options.orders(), RunOptions::new(), "");
    words(&(output + fault.map_or("", |it| it.code())))
}

#[test]
fn listings_run() {
    for (listing, expected) in [
        ("", ""),
        ("ARNF 3 # three | Mkf 2 | HS Print", "6.0"),
        (
            "grn s | arn 4 | a: | b: gr i | ar s | gr s | arn i | sr 1 | hv a nz | arn s | hs print",
            "10",
        ),
        ("hv end | hs print | zq | end:", ""),
        ("arn 2 | hc a1..a2 | a1: hs print | a2: arn 9 | hs print", "9"),
        ("arn 3 | hc a1..a2 | a1: hs print | a2: arn 9 | hs print", "3 9"),
        ("pm true | gm p | arn p | nb | hs print", "false"),
        ("grn w1 | arnf w1 | hs print | arn w1 | hs print", "0.0 0"),
        ("real w1 | arnf 2 | grf w1 | mkf w1 | hs print", "4.0"),
        // The negative of a real zero is zero, and is not negative.
        ("srnf 0 | ts LT | hs print | srnf 0 | hv a LZ | hs print | a: zq", "false"),
        ("arn -9223372036854775808 | ms -1", "overflow"),
        ("arn 1 | dl 0", "zero-divide"),
    ] {
        assert_eq!(outcome(listing, Options::new()), expected, "{listing}");
    }
}

#[test]
fn a_power_of_integers_takes_a_negative_exponent_only_if_it_is_made_real() {
    for (rest, expected) in [
        ("nkf | hs print", "0.25"),
        ("hs sqrt | hs print", "0.5"),
        ("gr w1 | arn 1 | hv a LT | arn 2 | a: arn w1 | nkf | hs print", "0.25"),
        ("pm 16.0 | gm q1 | nkf | hs power | hs print", "2.0"),
        ("hs print", "domain"),
        ("ar 1 | nkf | hs print", "domain"),
        ("gr w1 | nkf | hs print | arn w1 | hs print", "domain"),
        ("gr w1 | arn 1 | hv a NT | gr w1 | a: arn w1 | nkf | hs print", "domain"),
    ] {
        let listing = format!("pm 2 | gm q1 | arn -2 | hs power | {rest}");
        assert_eq!(outcome(&listing, Options::new()), expected, "{rest}");
    }
    let real_exponent = "pm 9 | gm q1 | arnf 0.5 | hs power | hs print";
    assert_eq!(outcome(real_exponent, Options::new()), "3.0");
}

#[test]
fn an_undeclared_name_has_the_type_of_its_order_or_else_of_its_value() {
    let set = |value| Options::new().set("v", value);
    assert_eq!(outcome("arnf v | hs print", set("2")), "2.0");
    assert_eq!(outcome("arn v | hs print", set("2")), "2");
    assert_eq!(outcome("arn v | hs print", set("true")), "true");
    assert_eq!(outcome("pm v | gm u | arnf u | hs print", set("2.5")), "2.5");
    assert_eq!(outcome("arn v | hs print", Options::new()), "no-value");
}

/// Asserts that a listing has one error, on this line, and that its text has these words.
#[track_caller]
fn is_refused(listing: &str, code: &str, line: usize, words: &str) {
    let source = Source::new("test", lines(listing));
    let found = check(&source, &Options::new().orders());
    let places: Vec<_> = found.iter().map(|it| (it.code(), source.locate(it).line)).collect();
    assert_eq!(places, [(code, line)], "{listing:.200}");
    let text = found[0].render(&source);
    assert!(text.contains(words), "{text}");
}

#[test]
fn mistakes_have_a_place_and_a_hint() {
    for (listing, code, line, words) in [
        ("arn i | arf a | hs print", "operand-type", 2, "`nkf` converts"),
        ("real a | arn a | ar 1", "operand-type", 2, "`arnf` is for reals"),
        ("integer i | arnf 1 | gr i", "operand-type", 3, "`tkf` rounds"),
        ("integer i | arnf 1 | grf i", "operand-type", 3, "round the accumulator with `tkf`"),
        ("real a | arn 1 | gr a", "operand-type", 3, "convert the accumulator with `nkf`"),
        ("real a | pm 1 | gm a", "operand-type", 3, "M holds an integer"),
        ("Boolean p | arn 1 | gr p", "operand-type", 3, "needs a Boolean"),
        ("arn 4 | hs sqrt", "operand-type", 2, "`nkf` converts"),
        ("arnf 4 | nkf", "operand-type", 2, "a real already"),
        ("arn 1 | ar 0.5", "operand-type", 2, "`arf` is for reals"),
        ("arn i | hv a LT | nkf | a: hs print", "operand-type", 4, "on one path"),
        ("arn 1 | a: ar 1 | nkf | hv a", "operand-type", 2, "on one path"),
        ("arf 1", "not-stored", 1, "the accumulator, which is empty"),
        ("gm x", "not-stored", 1, "`pm`"),
        ("arn 2 | hs power", "not-stored", 2, "`q1`"),
        ("arn i | hv a LT | gr w1 | a: arn w1", "not-stored", 4, "one of the paths"),
        ("again: hv agian", "undeclared", 1, "did you mean `again`"),
        ("a: zq | a: zq", "declared-twice", 2, "first declared here"),
        ("arn", "bad-address", 1, "lacks its address"),
        ("arn 1 | nkf x", "bad-address", 2, "takes no address"),
        ("arn a + b", "bad-address", 1, "one address"),
        ("a: hv a GT", "bad-address", 1, "`LT`"),
        ("hs sqr", "unknown-order", 1, "did you mean `sqrt`"),
        ("hs value a", "unknown-order", 1, "`hs value a` is an order for arrays"),
        ("gr (w1)", "unknown-order", 1, "`gr (w1)` is an order for arrays"),
        ("hs begin", "unknown-order", 1, "for blocks"),
        ("hr", "unknown-order", 1, "for procedures"),
        ("real array a[1:2]", "unexpected-symbol", 1, "only simple variables"),
        ("integer i; arn i", "unexpected-symbol", 1, "a line of its own"),
    ] {
        is_refused(listing, code, line, words);
    }
}

#[test]
fn a_listing_has_limits() {
    let cells: String = (1..=200).map(|number| format!("grn w{number}\n")).collect();
    let jumps: String = (0..49_800).map(|at| format!("L{at}: hv L{}\n", at + 1)).collect();
    let largest = format!("{cells}{jumps}L49800:");
    assert_eq!(outcome(&largest, Options::new()), "");
    is_refused(&format!("{largest} zq"), "too-large", 50_001, "50000 orders");
    is_refused(&format!("{cells}grn q1"), "too-large", 201, "200 cells");
}

#[test]
fn a_trace_keeps_each_cell_once() {
    let listing = lines("arn 3 | a: gr w7 | sr 1 | hv a NZ | ar w7 | hs print");
    let steps = json_lines(&ok("trace --from code --format json -", &listing));
    let last_read = steps.iter().find(|step| step["order"] == "ar w7").unwrap();
    assert_eq!((&last_read["line"], &last_read["registers"]["R"]), (&5.into(), &"1".into()));
    assert_eq!(last_read["cells"].to_string().matches("w7").count(), 1);
    for format in ["text", "markdown", "html"] {
        assert!(ok(&format!("trace --from code --format {format} -"), &listing).contains("ar w7"));
    }
}

#[test]
fn what_needs_a_polish_string_is_refused() {
    for line in ["compile", "run --engine polish", "trace --stage eval", "trace --layout textbook"]
    {
        let done = gier(&format!("{line} --from code -e zq"), "");
        assert!(done.exit == 2 && done.err.contains("listing"), "{line}: {}", done.err);
    }
}

#[test]
fn a_listing_can_be_a_test() {
    let listing =
        |order| lines(&format!("# gier: --from code --set a=6 | arn a | {order} | hs print"));
    let folder = Folder::with(&[("t/six.alg", &listing("ml 7"))]);
    assert_eq!(folder.gier("test --bless t").exit, 0);
    assert_eq!(folder.gier("test t").exit, 0);
    folder.write("t/six.alg", listing("ml 8"));
    let done = folder.gier("test t");
    assert!(done.exit == 1 && done.out.contains("42") && done.out.contains("48"), "{}", done.out);
}
