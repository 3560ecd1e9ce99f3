begin
  integer i;
  for i := 1 step 1 until 3 do
  begin
    outinteger(1, (i + 1);
    outinteger(1, i)
end
