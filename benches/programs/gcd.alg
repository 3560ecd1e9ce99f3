begin integer i, j, total;
  integer procedure gcd(a, b); value a, b; integer a, b;
  begin integer r;
    for r := b while r ≠ 0 do begin b := a - a ÷ r × r; a := r end;
    gcd := a
  end;
  for i := 1 step 1 until 1400 do for j := 1 step 1 until 1400 do total := total + gcd(i, j);
  outinteger(1, total)
end
