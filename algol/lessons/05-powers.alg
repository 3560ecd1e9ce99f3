# Two kinds of power
#
# A power with an integer exponent is repeated multiplication, `↑i`. One with a real exponent
# needs a logarithm, `↑r`. So the type of the exponent alone chooses the operator. The result of
# `↑i` has the type of its base, and that of `↑r` is always real. Watch the type stack in each of
# the three lines.
#
# stage: pass6
# gier: --set n=3 --set m=2 --set a=0.5
integer n, m; real a
n↑m
a↑m
n↑a
