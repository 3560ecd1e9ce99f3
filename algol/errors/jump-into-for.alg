begin
  integer i;
  go to inside;
  for i := 1, 2 do inside: outinteger(1, i)
end
