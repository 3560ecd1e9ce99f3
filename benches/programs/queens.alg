begin integer found; Boolean array column[1:11], up[2:22], down[-10:10];
  procedure try(i); value i; integer i;
  begin integer j;
    for j := 1 step 1 until 11 do
      if ¬column[j] ∧ ¬up[i + j] ∧ ¬down[i - j] then
      begin
        column[j] := up[i + j] := down[i - j] := true;
        if i = 11 then found := found + 1 else try(i + 1);
        column[j] := up[i + j] := down[i - j] := false
      end
  end;
  try(1); try(1); try(1); outinteger(1, found)
end
