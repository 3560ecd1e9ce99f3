procedure show(x); outreal(1, x)
