local function sort(a, low, high)
  if low < high then
    local t, middle = {}, (low + high) // 2
    sort(a, low, middle); sort(a, middle + 1, high)
    local i, j = low, middle + 1
    for k = 1, high - low + 1 do
      if j > high or i <= middle and a[i] <= a[j] then t[k] = a[i]; i = i + 1
      else t[k] = a[j]; j = j + 1 end
    end
    for k = low, high do a[k] = t[k - low + 1] end
  end
end
local v, seed = {}, 1
for i = 1, 400000 do seed = seed * 16807 % 2147483647; v[i] = seed end
sort(v, 1, 400000)
print(v[1000])
