begin comment Reads n, and prints 1 + 2 + ... + n;
  integer n;
  ininteger(0, n);
  outinteger(1, n × (n + 1) ÷ 2)
end
