integer i; real x;
i := 1 < 2
i := x := 1
