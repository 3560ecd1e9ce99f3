begin integer n, i, s;
  ininteger(0, n); s := 0;
  for i := 1 step 1 until n do s := s + i;
  outinteger(1, s)
end
