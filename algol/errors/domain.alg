x := -4
sqrt(x)
