begin
  real x;
  x = 1
end
