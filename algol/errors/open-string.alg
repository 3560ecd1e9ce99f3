begin
  outstring(1, "Hello);
  outinteger(1, 2)
end
