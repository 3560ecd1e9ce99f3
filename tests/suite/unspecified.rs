//! Formal parameters with no specification, and other corners of the Revised Report. The comments in
//! the programs name its sections.

use crate::support::{fails, polish, prints};

#[test]
fn integer_or_real() {
    prints("begin
  comment The type of `x + y` is that of the actuals (3.3.4.1). 2↑53 + 1 is exact only as an integer;
  procedure sum(x, y); outreal(1, x + y);
  procedure exact(x, y); outinteger(1, x + y);
  sum(1, 2); sum(1, 0.5); sum(0.25, 0.5);
  exact(9007199254740992, 1); exact(2, 0.5)
end", "3 1.5 0.75 9007199254740993 3");
}

#[test]
fn divide() {
    prints("begin
  comment `÷` is right when the actual is an integer (3.3.4.2), also inside an expression;
  integer i;
  integer procedure half(n); half := n ÷ 2;
  integer procedure mid(a, b); mid := (a + b) ÷ 2;
  i := -7;
  outinteger(1, half(7)); outinteger(1, half(i)); outinteger(1, half(i × i)); outinteger(1, mid(3, 8))
end", "3 -3 24 5");
}

#[test]
fn assigned() {
    prints(
        "begin
  comment The conversion is that of the actual variable (4.2.4);
  integer i; real x; Boolean b; integer array a[1:2];
  procedure set(v, e); v := e;
  set(i, 2.5); set(x, 2.5); set(b, i > x); set(a[i - 1], -2.5); set(x, i);
  outinteger(1, i); outreal(1, x); outinteger(1, if b then 1 else 0); outinteger(1, a[2])
end",
        "3 3 1 -2",
    );
}

#[test]
fn label() {
    prints(
        "begin
  comment Labels and designational expressions, evaluated when the jump is made (3.5.3);
  integer i; switch s := a, b;
  procedure jump(l); begin i := i + 1; go to l end;
  i := 0; jump(a); outinteger(1, -1);
a: outinteger(1, i); jump(s[i]); outinteger(1, -2);
b: outinteger(1, i); jump(if i = 3 then c else a); outinteger(1, -3);
c: outinteger(1, i)
end",
        "1 2 3",
    );
}

#[test]
fn switch() {
    prints("begin
  comment A formal with a subscript is a switch after `go to`. One out of range does nothing (4.3.5);
  switch s := a, b;
  procedure choose(t, k); go to t[k];
  choose(s, 3); outinteger(1, 0); choose(s, 1.6);
a: outinteger(1, 1);
b: outinteger(1, 2)
end", "0 2");
}

#[test]
fn array() {
    prints(
        "begin
  comment Arrays of all three types through one formal;
  integer array n[1:2]; real array x[1:2]; Boolean array b[1:2];
  procedure fill(v, e); begin v[1] := e; v[2] := v[1] end;
  fill(n, 1.5); fill(x, 1.5); fill(b, true);
  outinteger(1, n[2]); outreal(1, x[2]); if b[2] then outinteger(1, 1)
end",
        "2 1.5 1",
    );
}

#[test]
fn string() {
    prints(
        r#"begin
  comment A string can only be passed on (4.7.5.1);
  procedure say(s); begin outstring(1, s); outinteger(1, length(s)) end;
  procedure twice(s); begin say(s); say(s) end;
  twice("ab")
end"#,
        "ab2 ab2",
    );
}

#[test]
fn procedure() {
    prints("begin
  comment One formal procedure stands for integer, real and standard functions, and for one with no type;
  integer procedure square(n); value n; integer n; square := n × n;
  real procedure half(x); half := x / 2;
  procedure show(x); outreal(1, x);
  procedure hello; outinteger(1, 0);
  procedure table(f); outreal(1, f(3) + f(1.4));
  procedure perform(p, x); p(x);
  procedure twice(p); begin p; p end;
  table(square); table(half); table(abs); table(entier);
  perform(show, 7); perform(square, 7); twice(hello)
end", "10 2.2 4.4 4 7 0 0");
}

#[test]
fn jensen() {
    prints("begin
  comment A formal is the controlled variable, an integer in one call and a real in the other (4.6.4.2);
  integer i; real x;
  real procedure sum(k, from, by, to, term);
  begin real s; s := 0; for k := from step by until to do s := s + term; sum := s end;
  outreal(1, sum(i, 1, 1, 4, i × i)); outreal(1, sum(x, 0, 0.5, 1, x)); outreal(1, sum(i, 0, 0.5, 2, i))
end", "30 1.5 3");
}

#[test]
fn man_or_boy() {
    prints(
        "begin
  comment Knuth's test, with only the value parameter specified;
  real procedure A(k, x1, x2, x3, x4, x5); value k; integer k;
  begin
    real procedure B; begin k := k - 1; B := A := A(k, B, x1, x2, x3, x4) end;
    if k ≤ 0 then A := x4 + x5 else B
  end;
  outreal(1, A(10, 1, -1, -1, 1, 0))
end",
        "-67",
    );
}

#[test]
fn numeric_label() {
    prints("begin
  comment An unsigned integer is a number or a label, as the body uses it (3.5.1). Knuth's trouble spot;
  procedure number(n); outinteger(1, n);
  procedure jump(l); go to l;
  number(17); jump(17); outinteger(1, 0);
17: outinteger(1, 1)
end", "17 1");
}

#[test]
fn recursion_changes_type() {
    prints("begin
  comment The type of `x` changes with the depth, and `÷` must not be refused in a branch that is not taken;
  procedure down(x, n); value n; integer n;
  begin outreal(1, x); if n = 2 then down(x ÷ 2, 1) else if n = 1 then down(x / 2, 0) end;
  down(7, 2)
end", "7 3 1.5");
}

#[test]
fn unused() {
    prints(
        r#"begin
  comment A formal that is never used takes anything, and nothing is evaluated;
  array a[1:1]; switch s := l;
  procedure ignore(x); outinteger(1, 1);
  ignore(1 ÷ 0); ignore("s"); ignore(a); ignore(s); ignore(l); ignore(sin); ignore(a[9]);
l: outinteger(1, 2)
end"#,
        "1 1 1 1 1 1 1 2",
    );
}

#[test]
fn misuse_divide_real() {
    fails(
        "begin
  comment `÷` is defined only for integers (3.3.4.2);
  integer procedure half(n); half := n ÷ 2;
  outinteger(1, half(6)); outinteger(1, half(6.0))
end",
        "misuse",
        "`n` has no specification, and here stands for `6.0`",
    );
}

#[test]
fn misuse_assign_expression() {
    fails(
        "begin
  comment A left part needs a variable (4.7.5.2);
  integer i;
  procedure set(v); v := 1;
  set(i); outinteger(1, i); set(i + 1)
end",
        "not-assignable",
        "stands for `i + 1`",
    );
}

#[test]
fn misuse_jump_to_number() {
    fails(
        "begin
  comment A variable is no label (3.5.1);
  integer i;
  procedure jump(l); go to l;
  i := 1; jump(m);
m: outinteger(1, 1); jump(i)
end",
        "misuse",
        "`l` has no specification, and here stands for `i`",
    );
}

#[test]
fn misuse_subscripts() {
    fails(
        "begin
  comment An array must have the right dimensions (4.7.5.3);
  array a[1:2], b[1:2, 1:2];
  procedure first(v); begin v[1] := 4; outreal(1, v[1]) end;
  first(a); first(b)
end",
        "subscript-count",
        "stands for `b`",
    );
}

#[test]
fn misuse_left_parts() {
    fails(
        "begin
  comment All left parts must have one type (4.2.4);
  integer i, j; real x;
  procedure both(a, b); a := b := 1.5;
  both(i, j); outinteger(1, i + j); both(i, x)
end",
        "misuse",
        "one type",
    );
}

#[test]
fn misuse_no_value() {
    fails(
        "begin
  comment A procedure with no type gives no value (5.4.4);
  procedure nothing; ;
  procedure show(x); outreal(1, x);
  show(1); show(nothing)
end",
        "misuse",
        "stands for `nothing`",
    );
}

#[test]
fn negative_exponent() {
    prints(
        "begin integer k; real x; for k := -2 step 1 until 1 do begin x := 2.5 × 10↑k; outreal(1, 10↑k); outreal(1, x) end end",
        "0.01 0.025 0.1 0.25 1 2.5 10 25",
    );
}

#[test]
fn negative_exponent_of_a_sum() {
    prints("begin integer k; k := 1; outreal(1, 10↑(-k - 1) × 0.5) end", "0.005");
}

#[test]
fn own_array_with_new_bounds() {
    prints(
        "begin integer procedure p(n); value n; integer n;
  begin own integer array v[n:5];
    if n = 3 then begin v[4] := p(1); outinteger(1, v[4]); outinteger(1, v[2]) end;
    p := 7 end;
  p(3)
end",
        "7 0",
    );
}

/// Each round makes a shape, so unused ones are freed many times while the place of `v[4]` waits.
#[test]
fn a_waiting_element_of_an_own_array_outlives_many_changes_of_its_bounds() {
    prints(
        "begin integer i;
  integer procedure p(n); value n; integer n;
  begin own integer array v[n:5];
    integer procedure rounds; begin for i := 1 step 1 until 30000 do p(-(i - i ÷ 7 × 7)); rounds := 7 end;
    if n = 3 then begin v[4] := rounds; outinteger(1, v[4]); outinteger(1, v[3]) end
  end;
  p(3)
end",
        "7 0",
    );
}

#[test]
fn rounding_is_passed_on() {
    prints(
        "begin array a[1:1];
  procedure q(x); real x; outreal(1, x);
  procedure p(v); integer array v; begin outreal(1, v[1]); q(v[1]) end;
  a[1] := 1.6; p(a)
end",
        "2 2",
    );
}

#[test]
fn jump_into_for_from_its_clause() {
    fails(
        "begin integer i;
  integer procedure f; begin f := 1; if i = 1 then go to m end;
  i := 0; for i := 1, f do m:
end",
        "jump-into-for",
        "`m`",
    );
}

#[test]
fn numeric_label_through_formal() {
    prints(
        "begin
  procedure relay(f); procedure f; f(30);
  procedure leave(l); label l; go to l;
  relay(leave); outinteger(1, 0);
30: outinteger(1, 1)
end",
        "1",
    );
}

#[test]
fn procedure_passed_on_as_typed() {
    prints(
        "begin integer procedure one; one := 1;
  procedure q(g); integer procedure g; outinteger(1, g);
  procedure p(h); procedure h; q(h);
  p(one)
end",
        "1",
    );
}

#[test]
fn entier_as_a_parameter() {
    prints(
        "begin procedure p(f); integer procedure f; outinteger(1, f(9007199254740993)); p(entier) end",
        "9007199254740993",
    );
}

#[test]
fn long_integers_outlive_many_others() {
    // 2↑60 waits in a box while 20,000 others are made and given up.
    prints("begin integer i, s; integer procedure many(x); for i := 1 step 1 until 20000 do s := x + i - x;
        procedure p(x); outinteger(1, x + many(x) + 1); p(2↑60) end", "1152921504606846977");
}

#[test]
fn a_power_is_real_only_where_it_is_next_made_real() {
    prints(
        "begin integer k; real x; procedure p(y); real y; outreal(1, y); k := -1;
        x := 10↑k; outreal(1, x); p(10↑k); outreal(1, 10↑k + (x + x)); outreal(1, 1/10↑k);
        outreal(1, if k < 0 then 10↑k else x); outreal(1, sqrt(4↑k)) end",
        "0.1 0.1 0.3 10 0.1 0.5",
    );
    fails("begin integer k; k := -1; k := 10↑k end", "domain", "write the base as a real");
    assert_eq!(polish("integer k; real x; x := 10↑k × x"), "x 10 k ↑i x real× :=");
}

#[test]
fn the_polish_string_shows_what_waits_for_the_run() {
    assert_eq!(
        polish("procedure p(v, e); v := -e + 1 + 0.5"),
        "procedure(p) v e any-neg 1 any+ 0.5 real+ := return"
    );
}

#[test]
fn what_is_passed_on_is_checked_where_it_is_used() {
    let head = "begin array a[1:1]; procedure r(x); real x; outreal(1, x); procedure s(v); array v; v[1] := 1;";
    for (body, actual) in [
        ("r(u)", "true"),
        ("r(u)", "a"),
        ("s(u)", "1"),
        ("u", "a"),
        ("go to u[1]", "a"),
        ("outstring(1, u)", "1"),
    ] {
        fails(
            &format!("{head} procedure p(u); {body}; p({actual}) end"),
            "misuse",
            "is needed here",
        );
    }
}

#[test]
fn the_branches_of_a_case_meet_as_those_of_an_if_do() {
    let program = |statement| {
        format!(
            "'begin' 'integer' n;
            'procedure' show(i, x); 'value' i; 'integer' i; {statement};
            n := -1; show(1, 7); show(2, 7) 'end'"
        )
    };
    // An integer stays one, so that ÷ takes it.
    prints(&program("outinteger(1, ('case' i 'of' (x, 9)) % 2)"), "3 4");
    prints(&program("outinteger(1, ('case' i 'of' (9, x, 2)) % 2)"), "4 3");
    // RR 3.3.4.3: 2↑(-1) is one half.
    prints(&program("outreal(1, 'case' i 'of' (2 ^ n, 1.5))"), "0.5 1.5");
}

#[test]
fn what_a_formal_stands_for_decides_whether_its_element_is_a_label() {
    let program = |relay: &str| {
        format!(
            "begin integer n;
  integer procedure two; begin n := n + 1; two := 2 end;
  switch ways := left, if two = 2 then right else left;
  procedure leave(l); go to l;
  procedure typed(l); label l; go to l;
  procedure valued(l); value l; label l; go to l;
  procedure onward(l); leave(l);
  procedure apply(q, t); q(t[2]);
  procedure relay(t, no); {relay};
  relay(ways, false); outinteger(1, 0); go to done;
left: outinteger(1, 1); go to done;
right: outinteger(1, 2);
done: outinteger(1, n)
end"
        )
    };
    // The switch is evaluated once, when the jump is made (3.5.3).
    let to_the_right = [
        "leave(t[2])",
        "onward((t[2]))",
        "apply(leave, t)",
        "apply(typed, t)",
        "apply(valued, t)",
        "leave(if no then t[1] else t[2])",
        "leave(if ¬no then t[2] else left)",
        "leave(if no then left else (if no then t[1] else t[2]))",
    ];
    for relay in to_the_right {
        prints(&program(relay), "2 1");
    }
    prints(&program("leave(t[3])"), "0 0");
    fails(&program("begin procedure set(v); v := 1; set(t[1]) end"), "not-assignable", "a switch");
    fails(&program("begin procedure show(v); outreal(1, v); show(t[1]) end"), "misuse", "a label");
}

#[test]
fn one_element_serves_an_array_and_a_switch_in_turn() {
    prints(
        "begin integer i; integer array a[1:2]; switch s := x, x;
  procedure use(x, jumps); if jumps then go to x else x := x + 7;
  procedure pass(t, jumps); use(t[2], jumps);
  for i := 1, 2 do pass(a, false);
  pass(s, true); outinteger(1, 0);
x: outinteger(1, a[2])
end",
        "14",
    );
}

#[test]
fn a_numeric_label_stays_both_label_and_number_through_a_conditional() {
    prints(
        "begin
            procedure leave(l); go to l;
            procedure show(x); outinteger(1, x + 1);
            procedure relay(p, a, b); p(if false then a else b);
            relay(show, 10, 20); relay(leave, 10, 20);
        10: outinteger(1, 0);
        20: outinteger(1, 2) end",
        "21 2",
    );
}
