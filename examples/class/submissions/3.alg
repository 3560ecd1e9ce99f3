begin integer n;
  ininteger(0, n);
  outinteger(1, (n↑3 + n↑2) ÷ (2 × n))
end
