# Types and conversion
#
# The machine has one order to add integers and another to add reals, so the compiler must choose.
# Each operand puts its type on the type stack, and a waiting operator takes along the type of its
# left operand. When it goes out, both types are known. Two integers give `integer×`, but an
# integer and a real give `real+`, which converts the integer. The type of the result goes back on
# the type stack.
#
# stage: pass6
# gier: --set i=3 --set j=4 --set a=0.5
integer i, j; real a
i × j + a
