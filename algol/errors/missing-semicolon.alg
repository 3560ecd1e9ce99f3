begin
  real x, y;
  x := y
  y := 2
end
