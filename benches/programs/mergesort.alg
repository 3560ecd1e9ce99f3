begin integer i, seed; integer array v[1:400000];
  procedure sort(a, low, high); value low, high; integer low, high; integer array a;
    if low < high then
    begin integer middle, i, j, k; integer array t[low:high];
      middle := (low + high) ÷ 2; sort(a, low, middle); sort(a, middle + 1, high);
      i := low; j := middle + 1;
      for k := low step 1 until high do
        if (if j > high then true else if i > middle then false else a[i] ≤ a[j])
        then begin t[k] := a[i]; i := i + 1 end
        else begin t[k] := a[j]; j := j + 1 end;
      for k := low step 1 until high do a[k] := t[k]
    end;
  seed := 1;
  for i := 1 step 1 until 400000 do
  begin seed := seed × 16807; v[i] := seed := seed - seed ÷ 2147483647 × 2147483647 end;
  sort(v, 1, 400000);
  outinteger(1, v[1000])
end
