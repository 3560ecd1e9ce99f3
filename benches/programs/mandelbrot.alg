begin integer i, j, n, total; real x, y, t, a, b;
  for i := 1 step 1 until 400 do for j := 1 step 1 until 400 do
  begin
    a := i/160 - 2; b := j/160 - 1.25; x := y := 0; n := 0;
    for n := n + 1 while n ≤ 100 ∧ x × x + y × y < 4 do begin t := x × x - y × y + a; y := 2 × x × y + b; x := t end;
    total := total + n
  end;
  outinteger(1, total)
end
