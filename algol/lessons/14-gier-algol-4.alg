# The compiler that shipped
#
# Naur’s note was a plan. GIER Algol 4, a later version of the finished compiler, kept the method
# and changed some details. Every conversion is a symbol of its own: `float` for the top operand,
# and `float2` for the one under it. And the base of a power is made real at once. So here `n↑m`
# is real, and the same formula now ends in `↑r`. Switch the machine below to compare.
#
# stage: pass6
# gier: --machine gier --set i=1 --set a=0.5 --set j=1 --set k=2 --set n=1 --set m=3
integer i, j, k, n, m; real a
((i + a)↑(j + k × n↑m))
