outinteger(2, 1)
