# Working cells
#
# The GIER computer has no stack. It computes in one register, the accumulator: `R`, or `RF` when
# it holds a real. Pass 7 goes through the postfix with a stack that says where each operand is,
# and makes an order only when an operator needs one. When `c` needs the accumulator, the sum that
# is there moves to the working cell `w1`. The stage Machine then runs these orders.
#
# stage: pass7
# gier: --set a=1 --set b=2 --set c=3 --set d=4
real a, b, c, d
(a + b) × (c - d)
