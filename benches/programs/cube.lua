local g = {}
for i = 1, 40 do g[i] = {}; for j = 1, 40 do g[i][j] = {}; for k = 1, 40 do g[i][j][k] = i * j - k * k + 0.0 end end end
for _ = 1, 60 do
  for i = 2, 39 do for j = 2, 39 do for k = 2, 39 do
    g[i][j][k] = (g[i - 1][j][k] + g[i][j + 1][k] + g[i][j][k - 1] + g[i][j][k + 1]) / 4
  end end end
end
print(g[20][20][20])
