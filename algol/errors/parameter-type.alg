procedure clear(a); array a; a[1] := 0
clear(5)
