begin integer i, j, di, dj, n, round, alive; Boolean array old, new[0:61, 0:61];
  for i := 1 step 1 until 60 do for j := 1 step 1 until 60 do old[i, j] := (i × i + j × 7) ÷ 3 × 3 = i × i + j × 7;
  for round := 1 step 1 until 200 do
  begin
    for i := 1 step 1 until 60 do for j := 1 step 1 until 60 do
    begin
      n := 0;
      for di := -1, 0, 1 do for dj := -1, 0, 1 do if (di ≠ 0 ∨ dj ≠ 0) ∧ old[i + di, j + dj] then n := n + 1;
      new[i, j] := n = 3 ∨ n = 2 ∧ old[i, j]
    end;
    for i := 1 step 1 until 60 do for j := 1 step 1 until 60 do
    begin old[i, j] := new[i, j]; if old[i, j] then alive := alive + 1 end
  end;
  outinteger(1, alive)
end
