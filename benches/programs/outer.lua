local function paths(n)
  local count = 0
  local function walk(x, y)
    if x == n and y == n then count = count + 1
    else if x < n then walk(x + 1, y) end; if y < n then walk(x, y + 1) end end
  end
  walk(0, 0); return count
end
print(paths(12))
