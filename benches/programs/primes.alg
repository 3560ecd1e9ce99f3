begin integer n, d, count; Boolean prime;
  for n := 2 step 1 until 400000 do
  begin
    prime := true; d := 1;
    for d := d + 1 while prime ∧ d × d ≤ n do if n ÷ d × d = n then prime := false;
    if prime then count := count + 1
  end;
  outinteger(1, count)
end
