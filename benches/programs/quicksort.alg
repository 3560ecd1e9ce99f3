begin integer i, seed, total; integer array v[1:600000];
  procedure swap(x, y); integer x, y; begin integer t; t := x; x := y; y := t end;
  procedure sort(a, low, high); value low, high; integer array a; integer low, high;
    if low < high then
    begin integer i, j, pivot;
      pivot := a[(low + high) ÷ 2]; i := low; j := high;
    up: if a[i] < pivot then begin i := i + 1; go to up end;
    down: if a[j] > pivot then begin j := j - 1; go to down end;
      if i ≤ j then begin swap(a[i], a[j]); i := i + 1; j := j - 1 end;
      if i ≤ j then go to up;
      sort(a, low, j); sort(a, i, high)
    end;
  seed := 1;
  for i := 1 step 1 until 600000 do
  begin seed := seed × 16807; v[i] := seed := seed - seed ÷ 2147483647 × 2147483647 end;
  sort(v, 1, 600000);
  for i := 1 step 1000 until 600000 do total := total + v[i];
  outinteger(1, total)
end
