//! The GIER's numbers, and programs in the Flexowriter's spelling.

use gier_algol::{Machine, Options, RunOptions, Source};

use crate::support::{Folder, errors, fails, ok, output_with, prints, run_with};

/// Underlines each word that has a `$` before it.
pub fn tape(text: &str) -> String {
    let mut underlining = false;
    let typed = text.chars().flat_map(|c| {
        underlining = c == '$' || underlining && c.is_alphabetic();
        [(underlining && c != '$').then_some('_'), (c != '$').then_some(c)]
    });
    typed.flatten().collect()
}

fn on_gier(text: &str) -> String {
    output_with(text, &Options::new().machine(Machine::Gier), "")
}

pub fn exact_output(text: &str, input: &str) -> String {
    let (output, error) = run_with(&tape(text), &Options::new(), RunOptions::new(), input);
    assert_eq!(error, None);
    output
}

#[test]
fn our_solver_reaches_the_recorded_linpack_figures() {
    let recorded = "    5.6483        1.2591 '-6    3.7253 '-9   -1.7136 '-6    5.6624 '-7\n";
    for engine in ["machine", "polish"] {
        assert_eq!(
            ok(&format!("run --machine gier --engine {engine} algol/programs/lu.alg"), ""),
            recorded
        );
    }
}

#[test]
fn reals_are_cut_downward_in_constants_in_folding_and_at_run_time() {
    // 2↑30 / 3 = 357913941.33…, and the exponent of -1 is -1, whose low bits add 511/512 of a place to it.
    assert_eq!(
        on_gier("x := 3; (1/x) × 2↑30; ((-1)/x) × 2↑30; (-1/x) × 2↑30; ((-1)/3) × 2↑30"),
        "357913941.0 -357913941.0 -357913941.0 -357913941.0"
    );
    assert_eq!(
        on_gier("536870913.0; 536870913 + 0.0; epsilon = 2↑(-28); 1 + epsilon/2 > 1; 1e-160"),
        "536870912.0 536870912.0 true false 0.0"
    );
}

#[test]
fn an_operand_is_shifted_before_it_is_subtracted_and_a_tiny_one_is_left_out() {
    let text =
        "e := epsilon/2; 1 + e = 1; 1 - e = 1; 1 + (-0.75 × epsilon) = 1 - epsilon; 1 + (-e/4) = 1";
    assert_eq!(on_gier(text), "true true true true");
    assert_eq!(on_gier("x := 300000000.0; entier(x); entier(300000000.0)"), "300000000 300000000");
}

#[test]
fn a_real_is_read_by_the_hardwares_steps() {
    // 5/10 is exact, but 5 × 0.1 is not, since 0.1 is cut. The sign comes last.
    let text = tape("$begin $real x; x := 0.1; write(|<d|>, $if read real = 0.5 $then 1 $else 0,
        $if read real = 5 * x & 5 * x < 0.5 $then 1 $else 0, $if read real = -(1/10) $then 1 $else 0,
        $if read real = 100 $then 1 $else 0, $if read real > 1'19 $then 1 $else 0) $end");
    let input = "0.5, 5'-1, -.1, '2, 12345678901234567890";
    assert_eq!(output_with(&text, &Options::new().machine(Machine::Gier), input), "11111");
}

#[test]
fn errors_carry_the_giers_alarms() {
    let cases = [
        ("maxint × 2", "mult"),
        ("1e150 × 1e150", "spill"),
        ("sqrt(-1)", "sqrt"),
        ("ln(-1)", "ln"),
        ("exp(400)", "exp"),
        ("array a[1:1]; a[2]", "index"),
    ];
    for (text, alarm) in cases {
        let error = run_with(text, &Options::new().machine(Machine::Gier), RunOptions::new(), "")
            .1
            .unwrap();
        assert!(
            error.render(&Source::new("test", text)).contains(&format!("alarm: {alarm}\n")),
            "{text}"
        );
    }
    assert_eq!(on_gier("maxint; -maxint - 1"), "549755813887 -549755813888");
    assert!(
        gier_algol::compile(
            &Source::new("test", "549755813888"),
            &Options::new().machine(Machine::Gier)
        )
        .is_err()
    );
}

#[test]
fn the_flexowriters_spelling_with_the_operating_systems_lines() {
    let text = "algol,$n<\n$begin_$integer i;#030 i := 2|&3 * 7 _: 4 + 1'1 + '1; $go $to l; $go_ $to l; l:
        $if -,(i _< 3) & (i _> 40 £ i |= 0) => $true _= $true $then write integer(|<p|>, i $mod 10) _#061xe_n_d;\nt<\n#011 1, 2;";
    assert_eq!(exact_output(text, ""), "4");
    let latin_1: Vec<u8> = tape(text).chars().map(|c| c as u8).collect();
    assert!(gier_algol::check(&Source::decode("test", latin_1), &Options::new()).is_empty());
}

#[test]
fn output() {
    let text = "$begin $Boolean l; l := |<-dd.d|>; write(l, 1.25, -3); writetext(|<<_,a|<b|>#064|>, |<<c|>);
        writechar(49); writechar(60); writechar(49); writechar(58); outchar(128 + 32); outsp(2); writecr;
        output(|<d.d|>, 0.5, outcr, outtext(|<<x|>), 2) $end";
    assert_eq!(exact_output(text, ""), "  1.3 -3.0 a|<b|>\ncaA+  \n .5\nx2.0");
}

#[test]
fn input() {
    let text = "$begin $integer i; $array a[1:2]; select(17); write integer(|<ddd|>, lyn, lyn, lyn, read integer, char);
        input(i, a); write(|<-ddd.d|>, i, a[1], a[2], read real, char, typechar) $end";
    assert_eq!(
        exact_output(text, "aB x = 12,7; -1.5'1 +.5\n'2#011\n"),
        "  49  60  50  12  27   7.0 -15.0   0.5 100.0  11.0  64.0"
    );
}

#[test]
fn a_blank_may_follow_a_sign_in_the_input() {
    let text = "$begin write(|<-ddd.d|>, read real, read real, read real) $end";
    assert_eq!(exact_output(text, "- 5, −2, 1' -1"), "  -5.0  -2.0   0.1");
}

#[test]
fn what_was_typed_with_the_punch_off_is_passed_over() {
    let text = "$begin #031 oops; #044 write(|<dddd|>, 12#03199#04434) $end";
    assert_eq!(exact_output(text, ""), "1234");
}

#[test]
fn case_chooses_an_expression_or_a_statement() {
    let text = "$begin $integer i; $for i := 1, 2, 3 $do $begin write(|<dd.d|>, 1 + ($case i $of (4, 0.5, $case 2 $of (0, i))));
        $case i $of $begin writetext($case 1 $of (|<<a|>)); ; $if i = 3 $then writetext(|<<c|>) $end $end $end";
    assert_eq!(exact_output(text, ""), " 5.0a 1.5 4.0c");
    fails(
        &tape("$begin write(|<d|>, $case 3 $of (1, 2)) $end"),
        "index",
        "case 3 is not among the 2",
    );
    prints(
        "begin integer case, of, mod; case := of := mod := 2; outinteger(1, case + of + mod) end",
        "6",
    );
}

#[test]
fn what_is_left_out_is_refused_by_name_and_nothing_else_is() {
    let cases = [
        ("$begin $real x; $code x; 1, 44;\n grf a1 ; store\n$e; x := 1 $end", "left-out@1:24"),
        ("$begin $array a[1:9]; to drum(a) $end", "left-out@1:31"),
        ("$begin $copy library< f(1) $end", "left-out@1:12"),
        ("typo<\n$b a10\n arn a1 ; $begin x := 1 $end\n$e", "left-out@2:1"),
    ];
    for (text, error) in cases {
        assert_eq!(errors(&tape(text)), [error], "{text}");
    }
}

#[test]
fn three_pieces_of_code_are_known_by_their_orders() {
    let clock = "$begin $real $procedure t; $code t; 1, 37;\n zl, grf p-1 ; the clock\n$e; write(|<d|>, t) $end";
    assert_eq!(exact_output(clock, ""), "0");
    // 5 + 10↑11 × 10↑11 = 25000000000 × (4 × 10↑11) + 5
    let long = "$begin $integer u, v, w, d; u := 5; v := w := 100000000000; d := 4 * w;
        $code u, w, v, d; 2, 44; 2, 44;\n arn a1, pm a3\n ml a2, dl p+a4\n gr a1, gm a3\n $e; write integer(|<d|>, u, v) $end";
    assert_eq!(exact_output(long, ""), " 25000000000 5");
    // The second number of Park and Miller's generator is 282475249.
    let random = "$begin $integer seed; $integer $procedure R(n); $value n; $integer n; $code n, seed;\n 3, 44;\n 2, 44;
        pm a2, mln re1\n dl re2, gm a2\n mln pa1, dl re2\n gr p-1, hv r3\ne1: qq 16807.39\ne2: qq 2147483647.39\n $e;
        seed := 1; write integer(|<d|>, R(1000), R(1000), seed) $end";
    assert_eq!(exact_output(random, ""), " 0 131 282475249");

    let changes = [
        (clock, "zl,", "zl 1,"),
        (clock, "p-1", "p-2"),
        (clock, "p-1", "p-1 MA"),
        (clock, " zl", " 12\n zl"),
        (clock, "$real", "$integer"),
        (long, "$integer u,", "$real u; $integer"),
        (random, "$value n;", ""),
        (long, "arn a1", "arn p+a1"),
        (long, "2, 44; 2, 44", "2, 44; 2, 45"),
        (long, "pm a3\n", "pm a3,"),
        (long, "pm a3", "pm p-1"),
        (long, "gm a3", "gm a5"),
        (random, "hv r3", "hv r2"),
        (random, "hv r3", "hv r-3"),
        (random, "hv r3", "hv 3"),
        (random, "hv r3", "hv r3 LT"),
        (random, "gm a2", "gm re1"),
        (random, "mln pa1", "mln a1"),
        (random, "e2: qq", "e1: qq"),
        (random, "16807.39", "16807.38"),
        (random, ".39\ne2:", ".39, "),
        (random, "647.39\n", "647.39\n 5\n"),
    ];
    for (text, right, wrong) in changes {
        let found = errors(&tape(&text.replacen(right, wrong, 1)));
        assert!(found.first().is_some_and(|it| it.starts_with("left-out")), "{wrong}: {found:?}");
    }
}

#[test]
fn a_tape_reads_its_own_data_if_it_is_given_none() {
    let text = "$begin $integer $array a[1:5]; $integer n;
        write integer(|<d|>, read general(a, _3 2 _7 27 _3 1 _7 64 _3 3 _7 0 _3 3 _7 0, n), n, a[2]) $end;\nrun<\n4,5\n6";
    assert_eq!(exact_output(text, ""), " 0 2 5");
    assert_eq!(exact_output(text, "1,2,3,4,5,6"), "-1 5 2");
}

#[test]
fn copy_inserts_a_text_from_a_library() {
    let library = tape(
        "ONE\n$integer $procedure one; one := 1;\n$finis\n#011TWO\n$copy ONE<\n$integer $procedure two; two := one + one;\n$finis\nLOOP\n$copy LOOP<\n$finis",
    );
    let folder = Folder::with(&[
        ("library.asc", &library),
        ("a.asc", &tape("$begin $copy TWO < write(|<d|>, two) $end")),
        ("b.asc", &tape("$begin $copy LOOP< $end")),
    ]);
    assert_eq!(folder.gier("run --library library.asc a.asc").out, "2");
    assert!(folder.gier("run --library library.asc b.asc").err.contains("copies itself"));
}

#[test]
fn a_power_of_integers_is_rounded_where_an_integer_is_demanded() {
    assert_eq!(on_gier("integer n; n := 5; 2↑n; 2↑n ÷ 2; (2↑n + 1) ÷ 3"), "32.0 16 11");
    // So is one with a formal that has no specification.
    for (power, half) in [
        ("g↑2", "4"),
        ("2↑g", "4"),
        ("g↑g", "13"),
        ("(g + 1)↑2", "8"),
        ("(2↑4 + g)", "9"),
        ("(g × 2↑4)", "24"),
        ("(-g↑2)", "-4"),
        ("(if g > 0 then g↑2 else 1)", "4"),
        ("g↑2↑2", "40"),
    ] {
        let text = format!("integer procedure f(g); f := {power} ÷ 2; f(3)");
        assert_eq!(on_gier(&text), half, "{power}");
    }
    // 6.25 is rounded to 6.
    assert_eq!(on_gier("integer procedure f(g); f := g↑2 ÷ 2; f(2.5)"), "3");
}

#[test]
fn a_string_for_a_layout_is_told_how_to_write_one() {
    let done = crate::support::gier("check --machine gier -", "begin write(\"ddd\", 3) end");
    assert!(
        done.err.contains("must be a layout") && done.err.contains("|<ddd.dd|>"),
        "{}",
        done.err
    );
}

#[test]
fn an_operand_of_any_length_is_whole_if_only_its_powers_are_real() {
    let options = gier_algol::Options::new().machine(gier_algol::Machine::Gier);
    let text = |operand: &str| format!("integer n; real x; n := 3; x := 2; ({operand}) ÷ 2");
    let ones = " + 1".repeat(5000);
    let whole = [
        (format!("2↑n{ones}"), "2504"),
        (format!("0{ones} - 2↑n↑2"), "2468"),
        (format!("-(if n < 0 then 1 else 2↑n){ones}"), "2496"),
        (format!("(if n > 0 then 2↑n else 1) × entier(x){ones}"), "2508"),
    ];
    for (operand, half) in whole {
        assert_eq!(crate::support::output_with(&text(&operand), &options, ""), half);
    }
    let real =
        ["x", "x↑n", "2↑x", "2↑(2↑n)", "2↑n/2", "n/2", "abs(2↑n)", "(if n > 0 then x else 2↑n)"];
    for operand in real {
        let source = gier_algol::Source::new("test", text(&format!("{operand}{ones} + 2↑n")));
        let found = gier_algol::check(&source, &options);
        assert!(found.iter().any(|it| it.code() == "operand-type"), "{operand}");
    }
}
