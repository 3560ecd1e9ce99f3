if true then 1 else false
