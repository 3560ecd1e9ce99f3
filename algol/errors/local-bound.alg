begin
  integer n;
  array a[1:n];
end
