integer procedure factorial(n); value n; integer n;
  factorial := if n = 0 then 1 else n × factorial(n - 1)
factorial(20)
factorial(40)
