begin integer i, round; real s; array u, v[1:1000];
  real procedure dot(a, b, n); value n; array a, b; integer n;
  begin integer k; real t; for k := 1 step 1 until n do t := t + a[k] × b[k]; dot := t end;
  procedure scale(a, f, n); value f, n; array a; real f; integer n;
  begin integer k; for k := 1 step 1 until n do a[k] := a[k] × f end;
  for i := 1 step 1 until 1000 do begin u[i] := i/1000; v[i] := 1 - u[i] end;
  for round := 1 step 1 until 10000 do begin s := s + dot(u, v, 1000); scale(v, 0.9999, 1000) end;
  outreal(1, s)
end
