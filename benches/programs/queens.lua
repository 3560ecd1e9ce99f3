local found, column, up, down = 0, {}, {}, {}
for i = 1, 22 do column[i] = false; up[i] = false; down[i] = false end
local function try(i)
  for j = 1, 11 do
    if not column[j] and not up[i + j] and not down[i - j + 11] then
      column[j] = true; up[i + j] = true; down[i - j + 11] = true
      if i == 11 then found = found + 1 else try(i + 1) end
      column[j] = false; up[i + j] = false; down[i - j + 11] = false
    end
  end
end
try(1); try(1); try(1); print(found)
