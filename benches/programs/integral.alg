begin
  real procedure midpoint(f, a, b, n); value a, b, n; real procedure f; real a, b; integer n;
  begin integer k; real h, s;
    h := (b - a)/n;
    for k := 1 step 1 until n do s := s + f(a + (k - 0.5) × h);
    midpoint := s × h
  end;
  real procedure arc(x); value x; real x; arc := 4/(1 + x↑2);
  outreal(1, midpoint(arc, 0, 1, 5000000))
end
