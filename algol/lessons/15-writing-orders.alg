# Writing orders
#
# Take the place of pass 7, and write the orders for this formula, one a line. `arnf a` takes the
# real `a` into the accumulator. `arf b` adds `b` to it, `srf b` subtracts `b`, and `mkf b`
# multiplies by `b`. `grf w1` stores the accumulator in a working cell, and `hs print` prints it.
# Any orders that compute the formula are right. Wrong ones get values that show the mistake. To
# watch your own orders run, put them in the editor and choose the notation Orders.
#
# stage: pass7
# mode: practice
# gier: --set a=7 --set b=2 --set c=3 --set d=4
real a, b, c, d
(a - b) × (c + d)
