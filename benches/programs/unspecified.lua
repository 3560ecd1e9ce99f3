local function f(x, y) return x * y + x end
local s = 0.0
for i = 1, 4000000 do s = s + f(i, 0.5) end
print(s)
