begin
  real x;
  x := 1;
  real y;
  y := x
end
