local old, new, alive = {}, {}, 0
for i = 0, 61 do old[i], new[i] = {}, {}; for j = 0, 61 do old[i][j] = false; new[i][j] = false end end
for i = 1, 60 do for j = 1, 60 do old[i][j] = (i * i + j * 7) % 3 == 0 end end
for _ = 1, 200 do
  for i = 1, 60 do for j = 1, 60 do
    local n = 0
    for di = -1, 1 do for dj = -1, 1 do if (di ~= 0 or dj ~= 0) and old[i + di][j + dj] then n = n + 1 end end end
    new[i][j] = n == 3 or n == 2 and old[i][j]
  end end
  for i = 1, 60 do for j = 1, 60 do old[i][j] = new[i][j]; if old[i][j] then alive = alive + 1 end end end
end
print(alive)
