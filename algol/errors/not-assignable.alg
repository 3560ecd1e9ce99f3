procedure double(x); real x; x := 2 × x
double(3)
