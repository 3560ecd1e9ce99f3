begin
  comment The sieve of Eratosthenes. An array in an inner block can take
    its bounds from the input;
  integer n;
  ininteger(0, n);
  begin
    Boolean array crossed[2:n];
    integer i, j;
    for i := 2 step 1 until n do
      if ¬crossed[i] then
      begin
        outinteger(1, i);
        for j := i × i step i until n do crossed[j] := true
      end
  end
end
