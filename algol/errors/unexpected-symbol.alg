begin
  integer i;
  for i := 1 step 1 do stop
end
