local function midpoint(f, a, b, n)
  local h, s = (b - a) / n, 0.0
  for k = 1, n do s = s + f(a + (k - 0.5) * h) end
  return s * h
end
local function arc(x) return 4 / (1 + x ^ 2) end
print(midpoint(arc, 0.0, 1.0, 5000000))
