begin
  comment Labels, a switch, and an own variable that counts the calls.
    From 6, the sequence reaches 1 in eight steps;
  integer n;
  switch parity := even, odd;
  integer procedure count; begin own integer calls; count := calls := calls + 1 end;
  n := 6;
next:
  outinteger(1, n);
  if n = 1 then go to done;
  count;
  go to parity[1 + n - n ÷ 2 × 2];
even: n := n ÷ 2; go to next;
odd: n := 3 × n + 1; go to next;
done:
  outstring(1, "in "); outinteger(1, count - 1); outstring(1, "steps\n")
end
