begin
  comment Simpson's rule. The integrand is a procedure parameter, and
    may be a standard function. The integrals are 4, and nearly 2;
  real procedure simpson(f, a, b, n); value a, b, n;
    real procedure f; real a, b; integer n;
  begin
    real h, s; integer i;
    h := (b - a)/n;
    for i := 0 step 2 until n - 2 do
      s := s + f(a + i × h) + 4 × f(a + (i + 1) × h) + f(a + (i + 2) × h);
    simpson := s × h/3
  end;
  real procedure cube(x); value x; real x; cube := x↑3;
  outreal(1, simpson(cube, 0, 2, 2));
  outreal(1, simpson(sin, 0, 4 × arctan(1), 100))
end
