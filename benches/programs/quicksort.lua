local function swap(a, i, j) a[i], a[j] = a[j], a[i] end
local function sort(a, low, high)
  if low < high then
    local pivot, i, j = a[(low + high) // 2], low, high
    repeat
      while a[i] < pivot do i = i + 1 end
      while a[j] > pivot do j = j - 1 end
      if i <= j then swap(a, i, j); i = i + 1; j = j - 1 end
    until i > j
    sort(a, low, j); sort(a, i, high)
  end
end
local v, seed, total = {}, 1, 0
for i = 1, 600000 do seed = seed * 16807 % 2147483647; v[i] = seed end
sort(v, 1, 600000)
for i = 1, 600000, 1000 do total = total + v[i] end
print(total)
