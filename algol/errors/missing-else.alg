1 + (if true then 2)
