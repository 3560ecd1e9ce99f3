local function dot(a, b, n) local t = 0.0; for k = 1, n do t = t + a[k] * b[k] end; return t end
local function scale(a, f, n) for k = 1, n do a[k] = a[k] * f end end
local u, v, s = {}, {}, 0.0
for i = 1, 1000 do u[i] = i / 1000; v[i] = 1 - u[i] end
for _ = 1, 10000 do s = s + dot(u, v, 1000); scale(v, 0.9999, 1000) end
print(s)
