begin integer i, total;
  integer procedure ack(m, n); value m, n; integer m, n;
    ack := if m = 0 then n + 1 else if n = 0 then ack(m - 1, 1) else ack(m - 1, ack(m, n - 1));
  for i := 1 step 1 until 4 do total := total + ack(3, 8);
  outinteger(1, total)
end
