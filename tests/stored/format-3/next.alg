integer n; ininteger(0, n); 100 ÷ n
