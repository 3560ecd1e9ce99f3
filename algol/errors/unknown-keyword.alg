begin
  intger n;
  n := 1
end
