begin
  real x;
  x := 1 comment the first value;
  x := 2
end
