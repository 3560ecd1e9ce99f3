# Naur’s example
#
# This is the last example of Naur’s note of 1962. Its base is real. Will it end in `↑i` or in
# `↑r`? Follow the type of the exponent on the type stack, from `n↑m` through `×` and `+`, until
# the last bracket unstacks the power. Then make `m` real, and see how far that change travels.
#
# stage: pass6
# gier: --set i=1 --set a=0.5 --set j=1 --set k=2 --set n=1 --set m=3
integer i, j, k, n, m; real a
((i + a)↑(j + k × n↑m))
