begin
  integer procedure paths(n); value n; integer n;
  begin integer count;
    procedure walk(x, y); value x, y; integer x, y;
      if x = n ∧ y = n then count := count + 1
      else begin if x < n then walk(x + 1, y); if y < n then walk(x, y + 1) end;
    walk(0, 0); paths := count
  end;
  outinteger(1, paths(12))
end
