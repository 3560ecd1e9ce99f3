begin integer i, j, k, round; array g[1:40, 1:40, 1:40];
  for i := 1 step 1 until 40 do for j := 1 step 1 until 40 do for k := 1 step 1 until 40 do g[i, j, k] := i × j - k × k;
  for round := 1 step 1 until 60 do
    for i := 2 step 1 until 39 do for j := 2 step 1 until 39 do for k := 2 step 1 until 39 do
      g[i, j, k] := (g[i - 1, j, k] + g[i, j + 1, k] + g[i, j, k - 1] + g[i, j, k + 1])/4;
  outreal(1, g[20, 20, 20])
end
