//! Sources at the limits. A test thread has a small stack, so any recursion would show here.

use crate::support::{errors, prints};

const DEEPEST: usize = 100_000;

#[test]
fn brackets_nest_to_the_limit_and_no_further() {
    let nested = |depth| format!("x := 1; {}x{}", "x - (".repeat(depth), ")".repeat(depth));
    prints(&nested(DEEPEST), "1.0");
    assert_eq!(errors(&nested(DEEPEST + 1)), [format!("too-deep@1:{}", 8 + 5 * (DEEPEST + 1))]);
}

#[test]
fn blocks_nest_to_the_limit_and_no_further() {
    let nested = |depth| {
        format!(
            "{}outinteger(1, i){}",
            "begin integer i; i := 1; ".repeat(depth),
            " end".repeat(depth)
        )
    };
    prints(&nested(DEEPEST - 1), "1");
    assert!(matches!(&errors(&nested(DEEPEST + 1))[..], [only] if only.starts_with("too-deep")));
}

#[test]
fn everything_else_nests_as_deep() {
    let n = DEEPEST - 2;
    prints(&format!("{}7", "if false then 0 else ".repeat(n)), "7");
    prints(&format!("integer i; {}i := 5; i", "for i := 1 do ".repeat(n)), "5");
    prints(&format!("array a[0:0]; {}0{}", "a[".repeat(n), "]".repeat(n)), "0.0");
    prints(
        &format!(
            "integer procedure f(x); integer x; f := x + 1; {}0{}",
            "f(".repeat(n),
            ")".repeat(n)
        ),
        &n.to_string(),
    );
    prints(
        &format!(
            "{}outinteger(1, 3){}; p",
            "procedure p; begin ".repeat(n),
            "; p end".repeat(n).replacen("; p", "", 1)
        ),
        "3",
    );
}

#[test]
fn long_sums_and_many_names() {
    prints(&format!("x := 1; x{}", " + x".repeat(199_999)), "200000.0");
    let names: Vec<_> = (0..DEEPEST).map(|n| format!("v{n}")).collect();
    prints(
        &format!(
            "integer {}; {} := 2; {}",
            names.join(", "),
            names.join(" := "),
            names.join(" + ")
        ),
        "200000",
    );
}

#[test]
fn a_list_has_at_most_65535_members() {
    let array = |dimensions| format!("array a[{}]; 1", vec!["1:1"; dimensions].join(","));
    prints(&array(32_767), "1");
    assert!(errors(&array(32_768))[0].starts_with("too-many"));
}

#[test]
fn recursion_is_bounded_by_the_store_alone() {
    prints(
        "integer procedure f(n); value n; integer n; f := if n = 0 then 0 else 1 + f(n - 1); f(1000000)",
        "1000000",
    );
}

#[test]
fn a_run_of_one_unknown_character_is_one_mistake() {
    assert_eq!(errors(&"'".repeat(500_000)), ["unknown-character@1:1"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_system_that_refuses_memory_is_named() {
    let folder = crate::support::Folder::with(&[("sum.alg", &("1+".repeat(12 << 20) + "1"))]);
    let cases = [
        ("run sum.alg", 1),
        ("trace sum.alg", 1),
        ("translate --to postfix sum.alg", 1),
        ("run -e 'array a[1:100000000]'", 3),
        ("run -e 'procedure p; p; p'", 3),
        ("run -e 'procedure p; begin array a[1:100]; p end; p'", 3),
    ];
    for (line, exit) in cases {
        let done = folder.shell(&format!("ulimit -v 300000; gier {line}"));
        let names_it = done.err.contains("the system") && !done.err.contains("--max-memory");
        assert!(done.exit == exit && names_it, "{line}: {}", done.err);
    }
}

/// If each of the 400,000 sets of bounds were kept, they would need over 600 MB.
#[cfg(target_os = "linux")]
#[test]
fn an_own_array_whose_bounds_keep_changing_takes_constant_memory() {
    let bounds = vec!["i:i"; 50].join(", ");
    let text = format!(
        "begin integer i; for i := 1 step 1 until 400000 do begin own array a[{bounds}]; end; outinteger(1, i) end"
    );
    let done = crate::support::Folder::with(&[("own.alg", &text)])
        .shell("ulimit -v 200000; gier run own.alg");
    assert_eq!((done.exit, done.out.trim()), (0, "400001"), "{}", done.err);
}

#[test]
fn a_closure_of_many_levels_is_complete() {
    let table = "next _ + 1 means if x1 < 50000 then x1 + 1 else 1";
    let rows = crate::support::ok("closure --max-elements 50000 --operators - 1", table);
    assert_eq!(rows.lines().count(), 50_000);
}
