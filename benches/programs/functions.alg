begin integer i; real s, x;
  for i := 1 step 1 until 2000000 do
  begin x := i/1000; s := s + sqrt(x) × sin(x) + exp(-x) + abs(ln(x)) + entier(x) end;
  outreal(1, s)
end
