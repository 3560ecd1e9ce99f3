outreal(3.14)
