local total = 0
for i = 1, 400 do for j = 1, 400 do
  local a, b, x, y, n = i / 160 - 2, j / 160 - 1.25, 0.0, 0.0, 1
  while n <= 100 and x * x + y * y < 4 do local t = x * x - y * y + a; y = 2 * x * y + b; x = t; n = n + 1 end
  total = total + n
end end
print(total)
