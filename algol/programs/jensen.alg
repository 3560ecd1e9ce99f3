begin
  comment Jensen's device. The term is called by name, so it is
    evaluated anew for each value of the index;
  integer i;
  real procedure sum(index, last, term); value last;
    integer index, last; real term;
  begin
    real s;
    for index := 1 step 1 until last do s := s + term;
    sum := s
  end;
  outreal(1, sum(i, 10, i × i));
  outreal(1, sum(i, 4, 1/i))
end
