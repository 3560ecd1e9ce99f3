# Call by name
#
# A parameter that is not listed after `value` is called by name. The call hands over a small
# routine, a thunk, which evaluates the parameter anew at each use, in the caller’s frame. So
# `term` is `i × i` for whatever `i` is just then, and the sum is 1 + 4 + 9. This trick is known
# as Jensen’s device.
#
# stage: eval
integer i;
integer procedure sum(k, term); integer k, term;
begin
  integer s; s := 0;
  for k := 1 step 1 until 3 do s := s + term;
  sum := s
end;
sum(i, i × i)
