begin integer n, state, total; switch next := one, two, five;
  state := 1;
top: n := n + 1;
  go to if n > 8000000 then done else next[state];
one: total := total + 1; state := 2; go to top;
two: total := total + 2; state := 3; go to top;
five: total := total + 5; state := 1; go to top;
done: outinteger(1, total)
end
