begin
  i, j;
  i := 1; j := i
end
