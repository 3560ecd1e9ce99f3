# The roots of x↑2 - 5 × x + 6, typed in ASCII and with no declarations.
a := 1; b := -5; c := 6
d := b^2 - 4*a*c
if d >= 0 then (-b + sqrt(d))/(2*a) else 0
if d >= 0 then (-b - sqrt(d))/(2*a) else 0
