begin integer i; real s;
  real procedure f(x, y); f := x × y + x;
  for i := 1 step 1 until 4000000 do s := s + f(i, 0.5);
  outreal(1, s)
end
