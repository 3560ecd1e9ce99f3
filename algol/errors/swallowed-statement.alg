begin
  integer i;
  if i = 0 then begin i := 1 end
  i := i + 1;
  outinteger(1, i)
end
