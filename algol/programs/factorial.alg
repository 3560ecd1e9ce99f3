begin
  integer procedure f(n); value n; integer n;
    f := if n = 0 then 1 else n × f(n - 1);
  outinteger(1, f(2))
end
