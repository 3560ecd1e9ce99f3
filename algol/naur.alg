# The last example of Peter Naur's note on pass 6, 21 May 1962.
integer i, j, k, n, m; real a;
i := 1; a := 0.5; j := 1; k := 2; n := 1; m := 3
((i + a)↑(j + k × n↑m))
