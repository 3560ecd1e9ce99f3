integer n
ininteger(0, n)
