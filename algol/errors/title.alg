Area of a square, second try

begin outinteger(1, 2 × 2) end
