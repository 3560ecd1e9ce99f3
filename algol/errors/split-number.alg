begin integer i;
  for i := 1, 2
           3, 4 do outinteger(1, i)
end
