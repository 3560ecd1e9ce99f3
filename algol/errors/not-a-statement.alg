begin
  2 + 2
end
