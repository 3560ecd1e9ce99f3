procedure NLCR; outstring(1, "\n");

procedure TAB; outstring(1, "\t");

procedure SPACE(n); value n; integer n;
  for n := n step -1 until 1 do outstring(1, " ");

procedure PRINTTEXT(s); string s; outstring(1, s);

real procedure read;
begin real x; inreal(0, x); read := x end;

real procedure SUM(i, a, b, x); value b; integer i, a, b; real x;
begin
  real s;
  for i := a step 1 until b do s := s + x;
  SUM := s
end;

integer procedure EVEN(n); value n; integer n;
  EVEN := if n ÷ 2 × 2 = n then 1 else -1;
