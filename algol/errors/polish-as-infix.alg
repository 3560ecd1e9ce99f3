a b + c d - /
